export interface Swatch {
  readonly label: string;
  readonly color: string;
}

interface LegendBase {
  readonly title: string | null;
  /** The "No data" entry, if any row needs it. */
  readonly missing: Swatch | null;
}

/** Classes or categories. Entry `i` explains palette index `i`. There may be very many categories. */
export interface SwatchLegend extends LegendBase {
  readonly kind: "swatches";
  readonly entries: readonly Swatch[];
}

/** A continuous scale. */
export interface RampLegend extends LegendBase {
  readonly kind: "ramp";
  /** Evenly spaced, from the low end to the high. */
  readonly colors: readonly string[];
  /** `position` runs from 0 at the low end to 1 at the high. */
  readonly ticks: readonly { readonly position: number; readonly label: string }[];
}

/** A legend as plain data. Its texts are the user's, so whoever shows them must escape them. */
export type Legend = SwatchLegend | RampLegend;

/** The colour of every row. */
export interface Coloring {
  /** `#rrggbb` or `#rrggbbaa`. */
  readonly palette: readonly string[];
  /** Each row's place in the palette; `null` when all rows take the first colour. */
  readonly indices: Uint32Array | null;
  /** The place in the palette of rows without a value, or -1. */
  readonly missingIndex: number;
  /** `null` unless the colours stand for values. */
  readonly legend: Legend | null;
}

export function uniformColoring(color: string): Coloring {
  return { palette: [color], indices: null, missingIndex: -1, legend: null };
}

/** Colours for the values that exist. Rows without one hold `palette.length`. */
export interface Scale {
  readonly palette: readonly string[];
  readonly indices: Uint32Array;
  readonly key: Omit<SwatchLegend, keyof LegendBase> | Omit<RampLegend, keyof LegendBase>;
}

export function swatchScale(
  palette: readonly string[],
  indices: Uint32Array,
  labels: readonly string[],
): Scale {
  const entries = palette.map((color, i) => ({ color, label: labels[i] }));
  return { palette, indices, key: { kind: "swatches", entries } };
}
