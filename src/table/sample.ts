import { range } from "../support/arrays.js";
import { GeonoteError, plural } from "../support/errors.js";
import { seededRandom } from "../support/random.js";
import type { Column } from "./columns/index.js";
import { numbersOf } from "./columns/numbers.js";
import { roundHalfEven } from "./compute/arithmetic.js";

interface Draw {
  n?: number;
  frac?: number;
  replace?: boolean;
  weights?: Column | null;
  random_state?: number;
}

/** Rows drawn at random from `size`. */
export function sampleRows(
  size: number,
  { n, frac, replace = false, weights, random_state }: Draw,
): Int32Array {
  if (frac !== undefined && (n !== undefined || frac < 0))
    throw new GeonoteError("sample: give either n, or a frac of 0 or more.");
  const count = frac === undefined ? (n ?? 1) : roundHalfEven(frac * size);
  const chances = weights ? numbersOf(weights, "sample").map((weight) => weight || 0) : null;
  if (chances?.some((chance) => chance < 0 || chance === Infinity))
    throw new GeonoteError("sample: weights must be finite, and 0 or more.");
  const rows = chances ? range(0, size).filter((row) => chances[row] > 0) : range(0, size);
  if (count > rows.length && (!replace || rows.length === 0)) {
    throw new GeonoteError(
      `sample: cannot draw ${plural(count, "row")} from ${rows.length}. Draw fewer, or pass { replace: true }.`,
    );
  }
  const random = seededRandom(random_state);
  if (chances)
    return replace ? drawWeighted(rows, chances, count, random) : raceWeighted(rows, chances, count, random);
  if (replace) return new Int32Array(count).map(() => random() * size);
  for (let i = 0; i < count; i++) {
    const other = i + Math.floor(random() * (size - i));
    [rows[i], rows[other]] = [rows[other], rows[i]];
  }
  return rows.slice(0, count);
}

function drawWeighted(
  rows: Int32Array,
  chances: Float64Array,
  count: number,
  random: () => number,
): Int32Array {
  let total = 0;
  const ends = Float64Array.from(rows, (row) => (total += chances[row]));
  return new Int32Array(count).map(
    () => rows[Math.min(rows.length - 1, countBelow(ends, random() * total, true))],
  );
}

/** Each row waits an exponential time at its own rate; the first to arrive are a draw without replacement. */
function raceWeighted(
  rows: Int32Array,
  chances: Float64Array,
  count: number,
  random: () => number,
): Int32Array {
  const waits = chances.map((chance) => -Math.log(1 - random()) / chance);
  return rows.sort((a, b) => waits[a] - waits[b]).slice(0, count);
}

/** How many of the sorted values are below `value`, or at it too if `inclusive`. */
export function countBelow(sorted: ArrayLike<number>, value: number, inclusive: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value || (inclusive && sorted[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}
