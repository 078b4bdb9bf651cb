import { groupMembers, type Groups } from "../keys/group.js";

// Reductions of floats by group. All skip NaN, and give NaN for a group with nothing to reduce.

export function countsOf(values: Float64Array, { ids, count }: Groups): Int32Array {
  const counts = new Int32Array(count);
  for (let row = 0; row < ids.length; row++)
    if (ids[row] >= 0 && !Number.isNaN(values[row])) counts[ids[row]]++;
  return counts;
}

/** Compensated sums, so that rounding does not build up over many rows. An empty group sums to 0. */
export function sumsOf(values: Float64Array, { ids, count }: Groups): Float64Array {
  const sums = new Float64Array(count);
  const lost = new Float64Array(count);
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const value = values[row];
    if (id < 0 || Number.isNaN(value)) continue;
    const before = sums[id];
    const after = before + value;
    const added = after - before;
    lost[id] += before - (after - added) + (value - added);
    sums[id] = after;
  }
  return sums.map((sum, id) => (Number.isFinite(sum) ? sum + lost[id] : sum));
}

export function meansOf(values: Float64Array, groups: Groups): Float64Array {
  const counts = countsOf(values, groups);
  return sumsOf(values, groups).map((sum, id) => sum / counts[id]);
}

export function productsOf(values: Float64Array, { ids, count }: Groups): Float64Array {
  const products = new Float64Array(count).fill(1);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] >= 0 && !Number.isNaN(values[row])) products[ids[row]] *= values[row];
  }
  return products;
}

export function variancesOf(values: Float64Array, groups: Groups, ddof: number): Float64Array {
  const { ids, count } = groups;
  const means = meansOf(values, groups);
  const counts = countsOf(values, groups);
  const squares = new Float64Array(count);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] >= 0 && !Number.isNaN(values[row]))
      squares[ids[row]] += (values[row] - means[ids[row]]) ** 2;
  }
  return squares.map((sum, id) => (counts[id] > ddof ? sum / (counts[id] - ddof) : NaN));
}

/** The first row of each group that holds its greatest (`sign` 1) or least (-1) value, or -1. */
export function extremeRows(values: Float64Array, { ids, count }: Groups, sign: 1 | -1): Int32Array {
  const rows = new Int32Array(count).fill(-1);
  const best = new Float64Array(count).fill(NaN);
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row];
    const value = values[row] * sign;
    if (id < 0 || value <= best[id] || Number.isNaN(value)) continue;
    best[id] = value;
    rows[id] = row;
  }
  return rows;
}

/** The values that are not NaN, in rising order. */
export function sortedNumbers(values: Float64Array): Float64Array {
  return sortInPlace(values.slice());
}

function sortInPlace(values: Float64Array): Float64Array {
  let end = values.sort().length;
  while (end > 0 && Number.isNaN(values[end - 1])) end--;
  return values.subarray(0, end);
}

/** Interpolates linearly between the two nearest values. */
export function quantileOfSorted(sorted: Float64Array, q: number): number {
  if (sorted.length === 0) return NaN;
  const position = (sorted.length - 1) * q;
  const low = sorted[Math.floor(position)];
  const high = sorted[Math.ceil(position)];
  const share = position - Math.floor(position);
  if (low === high) return low;
  if (!Number.isFinite(high - low)) return low + high;
  return share < 0.5 ? low + (high - low) * share : high - (high - low) * (1 - share);
}

export function quantilesOf(values: Float64Array, groups: Groups, q: number): Float64Array {
  const { offsets, rows } = groupMembers(groups);
  const gathered = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) gathered[i] = values[rows[i]];
  return new Float64Array(groups.count).map((_, id) =>
    quantileOfSorted(sortInPlace(gathered.subarray(offsets[id], offsets[id + 1])), q),
  );
}
