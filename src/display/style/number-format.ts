import type * as D3Format from "d3-format";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { lazyModule } from "../../support/lazy.js";

/** How to write a number: as in Python ("{:,.0f} km", "{:.0%}", "%.1f"), or with a function. */
export type NumberFormat = string | ((value: number) => string);

export type Formatter = (value: number) => string;

const d3Format = lazyModule<typeof D3Format>("d3-format");

export function parseNumberFormat(fmt: unknown, what: string): Formatter {
  if (typeof fmt === "function") return (value) => String(fmt(value));
  if (typeof fmt === "string") {
    const braces = /^(.*?)\{[x0]?(?::([^}]*))?\}(.*)$/s.exec(fmt);
    const match = braces ?? /^(.*?)%([+\d.]*[defg])(.*)$/s.exec(fmt);
    const [, before, specifier, after] = match ?? ["", "", fmt, ""];
    const literal = (text: string): string => (braces ? text : text.replaceAll("%%", "%"));
    try {
      const format = d3Format().format((specifier ?? "").replace(/g$/, "~g"));
      return (value) => literal(before) + format(value) + literal(after);
    } catch {
      // The message below says more than d3's.
    }
  }
  throw new GeonoteError(
    `${what} must be a format such as "{:,.0f}" or "{:.1%}", or a function, but it is ${describeValue(fmt)}.`,
  );
}

const SUFFIXES = [
  [1e12, "T"],
  [1e9, "B"],
  [1e6, "M"],
] as const;

/** Digits with a true minus sign and, if `grouped`, commas between the thousands. */
export function fixed(value: number, decimals: number, grouped: boolean): string {
  const [whole, fraction] = Math.abs(value).toFixed(Math.min(decimals, 20)).split(".");
  const digits =
    (grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole) + (fraction ? `.${fraction}` : "");
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** The fewest decimals, up to `most`, that write every value exactly. */
export function decimalsFor(values: readonly number[], most: number): number {
  const isExact = (value: number, decimals: number): boolean =>
    Math.abs(Number(value.toFixed(decimals)) - value) <= Math.abs(value) * 1e-13;
  let decimals = 0;
  while (decimals < Math.min(most, 20) && !values.every((value) => isExact(value, decimals))) decimals++;
  return decimals;
}

/** The shortest way to write these rising numbers that keeps two digits of each difference between them. */
export function formatterFor(numbers: readonly number[]): Formatter {
  const values = [...new Set(numbers.filter(Number.isFinite))];
  const largest = Math.max(0, ...values.map(Math.abs));
  const gap = Math.min(largest / 10 || 1, ...values.slice(1).map((value, i) => Math.abs(value - values[i])));
  const decimalsIn = (unit: number, shown: number[]): number =>
    decimalsFor(
      shown.map((value) => value / unit),
      1 - Math.floor(Math.log10(gap / unit)),
    );
  if (largest >= 1e15 || (largest > 0 && largest < 1e-5)) {
    const digits = Math.min(15, Math.ceil(Math.log10(largest / gap)) + 1);
    return (value) =>
      value === 0
        ? "0"
        : value
            .toExponential(digits)
            .replace(/\.?0+e/, "e")
            .replace(/^-/, "−");
  }
  const decimals = decimalsIn(1, values);
  const plain: Formatter = (value) => fixed(value, decimals, largest >= 10_000);
  if (largest < 1e7) return plain;

  // Millions and beyond are abbreviated, each to the digits that tell it from its own neighbours.
  return (value) => {
    const [unit, suffix] = SUFFIXES.find(([size]) => Math.abs(value) >= size) ?? [1, ""];
    const nearest = Math.min(
      Math.abs(value) / 10,
      ...values.map((other) => Math.abs(other - value) || Infinity),
    );
    const own = decimalsFor([value / unit], 1 - Math.floor(Math.log10(nearest / unit)));
    return own > 4 ? plain(value) : fixed(value / unit, own, true) + suffix;
  };
}

/** The step of 1, 2 or 5 times a power of ten that is nearest to `rough`. */
export function roundStep(rough: number): number {
  const power = 10 ** Math.floor(Math.log10(rough));
  const ratio = rough / power;
  return power * (ratio >= 7.07 ? 10 : ratio >= 3.16 ? 5 : ratio >= 1.41 ? 2 : 1);
}

/** The multiples of `step` from `min` to `max`. */
export function multiplesOf(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const count = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length: count }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

/** About `count` round numbers from `min` to `max`. */
export function roundTicks(min: number, max: number, count: number): number[] {
  return max > min ? multiplesOf(roundStep((max - min) / count), min, max) : [min];
}
