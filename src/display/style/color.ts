import type * as D3Color from "d3-color";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { lazyModule } from "../../support/lazy.js";

/**
 * A colour: a CSS name or code ("tomato", "#1f77b4", "rgb(0, 90, 50)"), "none", one of matplotlib's short forms
 * ("k", "C1", "tab:blue", the grey "0.8"), or red, green, blue and optional alpha from 0 to 1.
 */
export type Color = string | readonly number[];

/** Red, green, blue and alpha, each from 0 to 255. */
export type Rgba = [red: number, green: number, blue: number, alpha: number];

export const TRANSPARENT = "#00000000";

const TABLEAU = {
  blue: "#1f77b4",
  orange: "#ff7f0e",
  green: "#2ca02c",
  red: "#d62728",
  purple: "#9467bd",
  brown: "#8c564b",
  pink: "#e377c2",
  gray: "#7f7f7f",
  olive: "#bcbd22",
  cyan: "#17becf",
};
const CYCLE = Object.values(TABLEAU);
const LETTERS = { b: "#0000ff", g: "#008000", r: "#ff0000", c: "#00bfbf", m: "#bf00bf", y: "#bfbf00" };

const SHORT_FORMS = new Map<string, string>([
  ...Object.entries({ ...LETTERS, k: "#000000", w: "#ffffff", none: TRANSPARENT, transparent: TRANSPARENT }),
  ...Object.entries(TABLEAU).map(([name, code]): [string, string] => [`tab:${name}`, code]),
  ...CYCLE.map((code, i): [string, string] => [`c${i}`, code]),
  ["tab:grey", TABLEAU.gray],
]);

const d3Color = lazyModule<typeof D3Color>("d3-color");

/** The colour of the nth layer or series that was given none. */
export function cycleColor(position: number): string {
  return CYCLE[position % CYCLE.length];
}

/** The colour as `#rrggbb` or `#rrggbbaa`, or `null` if the value is not a colour. */
export function tryColor(value: unknown): string | null {
  if (Array.isArray(value)) {
    const fits = value.every((part) => typeof part === "number" && part >= 0 && part <= 1);
    if (!fits || value.length < 3 || value.length > 4) return null;
    return hexOf([value[0] * 255, value[1] * 255, value[2] * 255, (value[3] ?? 1) * 255]);
  }
  if (typeof value !== "string") return null;
  const text = value.trim().toLowerCase();
  if (/^#[\da-f]{6}$/.test(text)) return text;
  if (/^(0?\.\d+|0|1(\.0*)?)$/.test(text)) return tryColor([Number(text), Number(text), Number(text)]);
  const short = SHORT_FORMS.get(text);
  if (short !== undefined) return short;
  const parsed = d3Color()
    .color(text.replace(/^[a-z ]+$/, (name) => name.replaceAll(" ", "")))
    ?.rgb();
  return parsed ? hexOf([parsed.r || 0, parsed.g || 0, parsed.b || 0, parsed.opacity * 255]) : null;
}

/** The colour as `#rrggbb` or `#rrggbbaa`, which is safe in any markup. `what` is as in "plot: edgecolor". */
export function parseColor(value: unknown, what: string): string {
  const color = tryColor(value);
  if (color !== null) return color;
  throw new GeonoteError(
    `${what} must be a colour, such as "tomato", "#1f77b4", [0.1, 0.5, 0.7] or "none", but it is ${describeValue(value)}.`,
  );
}

/** The channels of a colour that `parseColor` gave. */
export function rgbaOf(hex: string): Rgba {
  const channel = (at: number): number => parseInt(hex.slice(at, at + 2) || "ff", 16);
  return [channel(1), channel(3), channel(5), channel(7)];
}

export function hexOf(rgba: readonly number[]): string {
  const digits = rgba.map((part) =>
    Math.max(0, Math.min(255, Math.round(part)))
      .toString(16)
      .padStart(2, "0"),
  );
  return `#${digits.slice(0, digits[3] === "ff" ? 3 : 4).join("")}`;
}

/** The colour a share of the way from one to another. */
export function blend(from: string, to: string, share: number): string {
  const end = rgbaOf(to);
  return hexOf(rgbaOf(from).map((part, i) => part + (end[i] - part) * share));
}

/** The colour with its opacity multiplied by `alpha`. However faint, it does not round to invisible. */
export function faded(hex: string, alpha: number): string {
  if (alpha === 1) return hex;
  const [red, green, blue, opacity] = rgbaOf(hex);
  return hexOf([red, green, blue, opacity * alpha > 0 ? Math.max(1, opacity * alpha) : 0]);
}

export function isInvisible(hex: string): boolean {
  return hex.length === 9 && hex.endsWith("00");
}

/** Whether a light line shows better on this colour than a dark one. */
export function isDark(hex: string): boolean {
  const [red, green, blue] = rgbaOf(hex);
  return 0.299 * red + 0.587 * green + 0.114 * blue < 110;
}
