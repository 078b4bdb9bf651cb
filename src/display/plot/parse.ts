import { describeValue, GeonoteError, listOf } from "../../support/errors.js";
import { POINT_SIZE } from "../paint/viewport.js";
import { isInvisible, parseColor } from "../style/color.js";
import type { Font, Panel } from "./model.js";
import type { LegendLayout, TextOptions } from "./options.js";
import { INK } from "./text.js";

// `what` names the option in an error, as in "plot: figsize".

export function badValue(what: string, expected: string, value: unknown): GeonoteError {
  const found = Array.isArray(value) && value.length > 0 ? `[${listOf(value, 6)}]` : describeValue(value);
  return new GeonoteError(`${what} must be ${expected}, but it is ${found}.`);
}

export function parsePair(value: unknown, what: string, expected: string): [number, number] {
  if (Array.isArray(value) && value.length === 2 && value.every(Number.isFinite)) return [value[0], value[1]];
  throw badValue(what, expected, value);
}

export function parseFigsize(value: unknown, what: string): [number, number] {
  const expected = "a width and a height in inches, from 0.5 to 200, such as [8, 6]";
  const size = parsePair(value, what, expected);
  if (size.some((inches) => inches < 0.5 || inches > 200)) throw badValue(what, expected, value);
  return size;
}

export function parseAlpha(value: number | undefined, what: string): number | undefined {
  if (value === undefined || (value >= 0 && value <= 1)) return value;
  throw badValue(what, "from 0 to 1", value);
}

/** A line's width in pixels, from points. */
export function parseWidth(value: unknown, what: string): number {
  if (typeof value === "number" && value >= 0 && value <= 200) return value * POINT_SIZE;
  throw badValue(what, "a width in points, from 0 to 200", value);
}

export function parseAspect(value: unknown, what: string): Panel["aspect"] {
  if (value === "auto" || value === "equal") return value;
  if (typeof value === "number" && value > 0 && value < Infinity) return value;
  throw badValue(what, '"equal", "auto" or a number above 0', value);
}

const DASHES: [names: string[], lengths: number[]][] = [
  [["-", "solid"], []],
  [
    ["--", "dashed"],
    [4, 2.5],
  ],
  [
    ["-.", "dashdot"],
    [6, 2, 1, 2],
  ],
  [
    [":", "dotted"],
    [1, 2],
  ],
];

export function parseLineStyle(value: unknown, what: string): readonly number[] {
  if (value == null) return [];
  const named = DASHES.find(([names]) => names.includes(value as string));
  if (named) return named[1];
  const isLength = (each: unknown): boolean => typeof each === "number" && each >= 0.1 && each < Infinity;
  if (Array.isArray(value) && value.length % 2 === 0 && value.every(isLength)) return [...value];
  throw badValue(what, '"-", "--", "-.", ":" or lengths on and off, such as [4, 2]', value);
}

export function parseFont(
  { fontsize, color = INK, fontweight, halo = "#ffffffdd" }: TextOptions,
  call: string,
): Font {
  const rim = parseColor(halo, `${call}: halo`);
  return {
    size: fontsize ? fontsize * POINT_SIZE : 11.5,
    color: parseColor(color, `${call}: color`),
    bold: fontweight === "bold",
    halo: isInvisible(rim) ? undefined : rim,
  };
}

/** The options that place a legend, out of those that may also word it. */
export function parseLegendLayout(options: LegendLayout, call: string): LegendLayout {
  const { loc, bbox_to_anchor: anchor, orientation, shrink, ncols, frameon, fontsize } = options;
  const bbox_to_anchor =
    anchor == null
      ? undefined
      : parsePair(anchor, `${call}: bbox_to_anchor`, "an x and a y, such as [1, 0.5]");
  const layout = { loc, bbox_to_anchor, orientation, shrink, ncols, frameon, fontsize };
  return Object.fromEntries(Object.entries(layout).filter(([, value]) => value !== undefined));
}
