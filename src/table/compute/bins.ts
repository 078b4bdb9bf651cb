import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { type Column, columnFromValues, IntegerColumn, StringColumn, type Value } from "../columns/index.js";
import { quantileOfSorted, sortedNumbers } from "../reduce/kernels.js";
import { countBelow } from "../sample.js";
import { roundTo } from "./arithmetic.js";

/** What the bins are called. */
export interface BinOptions {
  /** A label for each bin, or `false` for its number from 0. By default, its interval, such as "(0, 10]". */
  labels?: readonly Value[] | false;
  /** The decimals of the edges in the default labels: 3, or more if that is too few to tell them apart. */
  precision?: number;
  /** Whether a repeated edge is an error (the default) or is dropped. */
  duplicates?: "raise" | "drop";
}

/** Options of `cut`. */
export interface CutOptions extends BinOptions {
  /** Whether a bin holds its upper edge (the default) or its lower one. */
  right?: boolean;
  /** Whether the first bin holds its lower edge too. */
  include_lowest?: boolean;
}

function evenSteps(low: number, high: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, k) => (k === count ? high : low + k * ((high - low) / count)));
}

/** Edges of equal width. As in pandas, the open end moves out by a thousandth of the range. */
export function equalEdges(values: Float64Array, count: number, right: boolean): number[] {
  const sorted = sortedNumbers(values);
  const [low, high] = [sorted[0], sorted[sorted.length - 1]];
  if (!Number.isFinite(high - low))
    throw new GeonoteError(
      "cut: the values have no finite range to divide. Give the edges, as in cut(values, [0, 10, 100]).",
    );
  const margin = 0.001 * (high - low || Math.abs(low) || 1);
  if (low === high) return evenSteps(low - margin, high + margin, count);
  const edges = evenSteps(low, high, count);
  edges[right ? 0 : count] += right ? -margin : margin;
  return edges;
}

export function quantileEdges(values: Float64Array, q: number | readonly number[]): number[] {
  const sorted = sortedNumbers(values);
  if (sorted.length === 0) throw new GeonoteError("qcut: there are no values to take quantiles of.");
  if (typeof q !== "number") return q.map((share) => quantileOfSorted(sorted, share));
  // An edge that falls on a value is that value: k / q in floats may land just short of it.
  const last = sorted.length - 1;
  return Array.from({ length: q + 1 }, (_, k) =>
    (last * k) % q === 0 ? sorted[(last * k) / q] : quantileOfSorted(sorted, k / q),
  );
}

/** The bin of each value; missing if it is outside them all. */
export function binValues(
  values: Float64Array,
  given: readonly number[],
  options: CutOptions,
  call: string,
): Column {
  const { right = true, include_lowest = false, labels, duplicates = "raise" } = options;
  const edges = given.length === 2 ? given : [...new Set(given)];
  if (edges.length < given.length && duplicates === "raise") {
    throw new GeonoteError(
      `${call}: the edges ${listOf(given)} repeat. Use fewer bins, or pass { duplicates: "drop" }.`,
    );
  }
  if (
    edges.length < 2 ||
    edges.some((edge, k) => typeof edge !== "number" || !(edge >= (edges[k - 1] ?? -Infinity)))
  ) {
    throw new GeonoteError(
      `${call}: the edges must be two or more rising numbers, but they are ${listOf(edges)}.`,
    );
  }
  const bins = new Int32Array(values.length).map((_, row) => {
    const below = include_lowest && values[row] === edges[0] ? 1 : countBelow(edges, values[row], !right);
    return below === edges.length ? -1 : below - 1;
  });
  if (labels === false)
    return IntegerColumn.fromNumbers(Float64Array.from(bins, (bin) => (bin < 0 ? NaN : bin)));
  const names = labels ?? intervalNames(edges, options);
  if (!Array.isArray(names) || names.length !== edges.length - 1) {
    throw new GeonoteError(
      `${call}: labels must be false, or an array with one label for each of the ${plural(edges.length - 1, "bin")}.`,
    );
  }
  const isCategorical =
    names.every((name) => typeof name === "string") && new Set(names).size === names.length;
  return isCategorical ? new StringColumn(bins, [...names], "category") : columnFromValues(names).take(bins);
}

function intervalNames(
  edges: readonly number[],
  { right = true, include_lowest, precision = 3 }: CutOptions,
): string[] {
  const roundedTo = (decimals: number): number[] =>
    edges.map((edge) =>
      roundTo(
        edge,
        edge !== 0 && Math.abs(edge) < 1 ? decimals - 1 - Math.floor(Math.log10(Math.abs(edge))) : decimals,
      ),
    );
  while (precision < 17 && new Set(roundedTo(precision)).size < new Set(edges).size) precision++;
  const shown = roundedTo(precision);
  return shown
    .slice(1)
    .map(
      (high, k) =>
        `${!right || (include_lowest && k === 0) ? "[" : "("}${shown[k]}, ${high}${right ? "]" : ")"}`,
    );
}
