import { readFileSync } from "node:fs";
import { describeValue, didYouMean, GeonoteError, quote } from "../../support/errors.js";
import { lazy } from "../../support/lazy.js";
import { blend, parseColor } from "./color.js";

/** Colours to blend between (a ramp), or to hand out one by one (a set). */
export interface Colormap {
  readonly kind: "ramp" | "set" | "list";
  readonly colors: readonly string[];
}

const named = lazy(() => {
  const table: Record<"ramps" | "sets", Record<string, string>> = JSON.parse(
    readFileSync(new URL("colormaps.json", import.meta.url), "utf8"),
  );
  const entries = (kind: "ramp" | "set"): [string, { kind: "ramp" | "set"; digits: string }][] =>
    Object.entries(table[`${kind}s`]).map(([name, digits]) => [name, { kind, digits }]);
  return new Map([...entries("ramp"), ...entries("set")]);
});

/** The colormap of a matplotlib or ColorBrewer name, reversed by `_r`, or of a list of colours. */
export function parseColormap(cmap: unknown, what: string): Colormap {
  if (Array.isArray(cmap) && cmap.length > 0) {
    return { kind: "list", colors: cmap.map((color, i) => parseColor(color, `${what}[${i}]`)) };
  }
  if (typeof cmap !== "string") {
    throw new GeonoteError(
      `${what} must be a name such as "viridis" or an array of colours, but it is ${describeValue(cmap)}.`,
    );
  }
  const name = cmap.replace(/_r$/, "");
  const found = named().get(name);
  if (found === undefined) {
    throw new GeonoteError(
      `${what}: there is no colormap ${quote(cmap)}.${didYouMean(name, named().keys())} ` +
        'The names are matplotlib\'s, such as "viridis", "OrRd", "RdBu", "terrain" and "Set2"; "_r" reverses one.',
    );
  }
  const colors = (found.digits.match(/.{6}/g) as string[]).map((digits) => `#${digits}`);
  return { kind: found.kind, colors: name === cmap ? colors : colors.reverse() };
}

/** `count` colours spread from one end of the colormap to the other. */
export function spreadColors({ kind, colors }: Colormap, count: number): string[] {
  return Array.from({ length: count }, (_, i) => {
    const share = count === 1 ? 0.5 : i / (count - 1);
    if (kind === "set") return colors[Math.min(colors.length - 1, Math.floor(share * colors.length))];
    const position = share * (colors.length - 1);
    const below = Math.floor(position);
    return below === position ? colors[below] : blend(colors[below], colors[below + 1], position - below);
  });
}

/** A colour for each category: spread along a ramp, or in turn from a set or list, which repeats if it must. */
export function categoryColors(colormap: Colormap, count: number): string[] {
  const { kind, colors } = colormap;
  if (kind === "ramp") return spreadColors(colormap, count);
  return Array.from({ length: count }, (_, i) => colors[i % colors.length]);
}
