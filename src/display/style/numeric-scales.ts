import { classBounds, classOf } from "../../analysis/classify/schemes.js";
import { GeonoteError } from "../../support/errors.js";
import { type Scale, swatchScale } from "./coloring.js";
import { categoryColors, parseColormap, spreadColors } from "./colormap.js";
import { type Formatter, formatterFor, parseNumberFormat, roundTicks } from "./number-format.js";
import type { ColorOptions } from "./options.js";

/** With one more for "No data", a place in the palette still fits a byte. */
const RAMP_COLORS = 255;
const DAY = 86_400_000;

/** The least and greatest finite values; Infinity and -Infinity if there are none. */
export function finiteRange(values: ArrayLike<number>): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  return [min, max];
}

function formatter(call: string, { legend_kwds }: ColorOptions, shown: readonly number[]): Formatter {
  const fmt = legend_kwds?.fmt;
  return fmt == null ? formatterFor(shown) : parseNumberFormat(fmt, `${call}: legend_kwds.fmt`);
}

/** Colours along a ramp. With `dateOf`, the values are milliseconds. */
export function rampScale(
  call: string,
  values: Float64Array,
  options: ColorOptions,
  dateOf?: Formatter,
): Scale {
  const colormap = parseColormap(options.cmap ?? "viridis", `${call}: cmap`);
  const [least, greatest] = finiteRange(values);
  const min = options.vmin ?? Math.min(least, options.vmax ?? Infinity);
  const max = options.vmax ?? Math.max(greatest, min);
  if (!(min < max && Number.isFinite(max - min))) {
    const shown = least <= greatest ? [min] : [];
    const indices = Uint32Array.from(values, (value) => (Number.isNaN(value) ? shown.length : 0));
    const labels = shown.map(dateOf ?? formatter(call, options, shown));
    return swatchScale(spreadColors(colormap, shown.length), indices, labels);
  }

  const indices = new Uint32Array(values.length);
  const factor = RAMP_COLORS / (max - min);
  for (let row = 0; row < values.length; row++) {
    const place = (values[row] - min) * factor;
    indices[row] = place >= RAMP_COLORS ? RAMP_COLORS - 1 : place >= 0 ? place : place < 0 ? 0 : RAMP_COLORS;
  }
  const marks = dateOf ? timeTicks(min, max) : roundTicks(min, max, 5);
  const format = dateOf ?? formatter(call, options, marks);
  const ticks = marks.map((value) => {
    const beyond = value === min && least < min ? "≤ " : value === max && greatest > max ? "≥ " : "";
    return { position: (value - min) / (max - min), label: beyond + format(value) };
  });
  const palette = spreadColors(colormap, RAMP_COLORS);
  return { palette, indices, key: { kind: "ramp", colors: palette, ticks } };
}

function timeTicks(min: number, max: number): number[] {
  const unit = [DAY, DAY / 24, 60_000, 1000].find((length) => max - min >= 3 * length) ?? 1;
  const [first, last] = [Math.ceil(min / unit), Math.floor(max / unit)];
  return [...new Set([0, 1, 2, 3].map((i) => Math.round(first + ((last - first) * i) / 3) * unit))];
}

/** A colour for each class of a scheme. A class that no row is in keeps its colour and its entry. */
export function classScale(call: string, values: Float64Array, scheme: string, options: ColorOptions): Scale {
  const { vmin = -Infinity, vmax = Infinity, classification_kwds: settings } = options;
  const inRange =
    vmin === -Infinity && vmax === Infinity ? values : values.filter((v) => v >= vmin && v <= vmax);
  const bins = classBounds(call, inRange, scheme, options.k, settings);
  const [least, greatest] = finiteRange(values);
  if (bins.length === 0 && least <= greatest) {
    throw new GeonoteError(
      `${call}: no value is between vmin and vmax: they run from ${least} to ${greatest}.`,
    );
  }
  const indices = new Uint32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    indices[row] = Number.isNaN(values[row]) ? bins.length : classOf(bins, values[row]);
  }

  // The end classes take in the values beyond vmin and vmax, so their labels must too.
  const lowest = Math.min(settings?.lowest ?? options.vmin ?? Infinity, least);
  const edges = [lowest <= bins[0] ? lowest : -Infinity, ...bins];
  if (greatest > edges[bins.length]) edges[bins.length] = Infinity;
  const format = formatter(call, options, edges);
  const labels = bins.map((_, i) => classLabel(edges[i], edges[i + 1], i === 0, format, options));
  const colormap = parseColormap(options.cmap ?? "viridis", `${call}: cmap`);
  const colorsFor = colormap.kind === "set" ? categoryColors : spreadColors;
  return swatchScale(colorsFor(colormap, bins.length), indices, labels);
}

function classLabel(
  low: number,
  high: number,
  isFirst: boolean,
  format: Formatter,
  options: ColorOptions,
): string {
  if (low === -Infinity) return high === Infinity ? "All values" : `≤ ${format(high)}`;
  if (high === Infinity) return `${isFirst ? "≥" : ">"} ${format(low)}`;
  if (options.legend_kwds?.interval) return `${isFirst ? "[" : "("}${format(low)}, ${format(high)}]`;
  if (low === high) return format(high);
  return `${format(low)} ${low < 0 ? "to" : "–"} ${format(high)}`;
}
