import { range } from "../../support/arrays.js";

/** Rows of two columns, matched up: `left[i]` goes with `right[i]`. */
export interface Pairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The distance of each pair, from a search for nearest rows. */
  readonly distances?: Float64Array;
}

export function swapSides({ left, right, distances }: Pairs): Pairs {
  return { left: right, right: left, distances };
}

/** Where the pairs of each row start, once they are in the order of `rows`. One more entry marks the end. */
export function groupStarts(rows: Int32Array, rowCount: number): Int32Array {
  const starts = new Int32Array(rowCount + 1);
  for (let i = 0; i < rows.length; i++) starts[rows[i] + 1]++;
  for (let row = 0; row < rowCount; row++) starts[row + 1] += starts[row];
  return starts;
}

/** The positions of `keys`, from 0 up to `keyCount`, in rising order. Equal keys keep their order. */
export function orderOf(keys: Int32Array, keyCount: number): Int32Array {
  if (keyCount > keys.length * 32) return range(0, keys.length).sort((a, b) => keys[a] - keys[b] || a - b);
  const next = groupStarts(keys, keyCount);
  const order = new Int32Array(keys.length);
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return order;
}

/** The pairs at the given positions. */
export function takePairs(pairs: Pairs, positions: Int32Array): Pairs {
  const left = new Int32Array(positions.length);
  const right = new Int32Array(positions.length);
  for (let i = 0; i < positions.length; i++) {
    left[i] = pairs.left[positions[i]];
    right[i] = pairs.right[positions[i]];
  }
  if (pairs.distances === undefined) return { left, right };
  const distances = new Float64Array(positions.length);
  for (let i = 0; i < positions.length; i++) distances[i] = pairs.distances[positions[i]];
  return { left, right, distances };
}

/** In order of the left row. The pairs of one row keep their order. */
export function sortByLeft(pairs: Pairs, leftSize: number): Pairs {
  const { left } = pairs;
  for (let i = 1; i < left.length; i++)
    if (left[i] < left[i - 1]) return takePairs(pairs, orderOf(left, leftSize));
  return pairs;
}

/** The positions from 0 up to `count` that pass the test. */
export function positionsWhere(count: number, passes: (position: number) => boolean): Int32Array {
  const positions = new Int32Array(count);
  let kept = 0;
  for (let i = 0; i < count; i++) if (passes(i)) positions[kept++] = i;
  return positions.subarray(0, kept);
}

export function filterPairs(pairs: Pairs, passes: (position: number) => boolean): Pairs {
  const positions = positionsWhere(pairs.left.length, passes);
  return positions.length === pairs.left.length ? pairs : takePairs(pairs, positions);
}
