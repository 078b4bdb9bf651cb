import { GeonoteError } from "../../support/errors.js";
import { finiteRange } from "../style/numeric-scales.js";
import type { HistogramOptions } from "./chart-options.js";
import { badValue, parsePair } from "./parse.js";

const MOST_BINS = 10_000;

/** The edges of bins that the samples share, as NumPy places them. */
export function histogramEdges(
  call: string,
  samples: readonly Float64Array[],
  { bins = 10, range }: HistogramOptions,
): number[] {
  const isRising =
    Array.isArray(bins) &&
    bins.length > 1 &&
    bins.every((edge, i) => Number.isFinite(edge) && (i === 0 || edge > bins[i - 1]));
  if (isRising && range != null)
    throw new GeonoteError(`${call}: bins gives the edges, so range has no effect. Drop one.`);
  if (isRising) return [...bins];
  if (typeof bins !== "number" || !Number.isInteger(bins) || bins < 1 || bins > MOST_BINS) {
    throw badValue(`${call}: bins`, "a whole number from 1 to 10,000, or an array of rising edges", bins);
  }
  const expected = "a least and a greatest value, such as [0, 100]";
  let [min, max] =
    range == null ? finiteRange(samples.flatMap(finiteRange)) : parsePair(range, `${call}: range`, expected);
  if (min > max && range != null) throw badValue(`${call}: range`, expected, range);
  if (min > max) [min, max] = [0, 1];
  if (min === max) [min, max] = [min - 0.5, max + 0.5];
  return Array.from({ length: bins + 1 }, (_, i) => (i === bins ? max : min + i * ((max - min) / bins)));
}

/** The count in each bin, or its density. A value on an edge is in the bin above, except on the last edge. */
export function histogram(sample: Float64Array, edges: readonly number[], density = false): number[] {
  const counts = new Array<number>(edges.length - 1).fill(0);
  let total = 0;
  for (let row = 0; row < sample.length; row++) {
    const value = sample[row];
    if (!(value >= edges[0] && value <= edges[counts.length])) continue;
    let low = 0;
    for (let high = counts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (value >= edges[middle]) low = middle;
      else high = middle - 1;
    }
    counts[low]++;
    total++;
  }
  return density ? counts.map((count, bin) => count / (total || 1) / (edges[bin + 1] - edges[bin])) : counts;
}
