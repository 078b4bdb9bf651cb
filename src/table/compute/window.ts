import { range } from "../../support/arrays.js";
import {
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  TemporalColumn,
} from "../columns/index.js";
import { numbersOf } from "../columns/numbers.js";
import { groupMembers, type Groups } from "../keys/group.js";
import { sortOrder } from "../keys/sort.js";
import { orderedNumbers } from "../reduce/aggregate.js";
import type { Labelled } from "../table.js";

// Each gives a value for every row from the other rows of its group. A row in no group gets a missing value.

/** For each row, the row `periods` before it in its group, or -1. */
export function shiftedRows(groups: Groups, periods: number): Int32Array {
  const { offsets, rows } = groupMembers(groups);
  const sources = new Int32Array(groups.ids.length).fill(-1);
  for (let id = 0; id < groups.count; id++) {
    const end = offsets[id + 1] + Math.min(0, periods);
    for (let at = offsets[id] + Math.max(0, periods); at < end; at++) sources[rows[at]] = rows[at - periods];
  }
  return sources;
}

/** How many rows of its group come before each row, or after it; -1 for a row in no group. */
export function positionsInGroup({ ids, count }: Groups, fromEnd = false): Int32Array {
  const seen = new Int32Array(count);
  const positions = new Int32Array(ids.length);
  for (let i = 0; i < ids.length; i++) {
    const row = fromEnd ? ids.length - 1 - i : i;
    positions[row] = ids[row] < 0 ? -1 : seen[ids[row]]++;
  }
  return positions;
}

/** Running sums or products, which pass over missing values. */
export function runningTotal(
  { column, name }: Labelled,
  { ids, count }: Groups,
  call: "cumsum" | "cumprod",
): Column {
  const isSum = call === "cumsum";
  const isDuration = isSum && column.dtype === "duration";
  const totals = new Float64Array(count).fill(isSum ? 0 : 1);
  const running = (isDuration ? column.micros : numbersOf(column, call, name)).map((value, row) => {
    if (ids[row] < 0 || Number.isNaN(value)) return NaN;
    return isSum ? (totals[ids[row]] += value) : (totals[ids[row]] *= value);
  });
  if (isDuration) return new TemporalColumn("duration", running);
  const reaches = (limit: number): boolean => running.some((total) => Math.abs(total) >= limit);
  if ((column.dtype !== "integer" && column.dtype !== "bool") || reaches(2 ** 63))
    return new FloatColumn(running);
  if (!reaches(2 ** 52)) return IntegerColumn.fromNumbers(running);
  const exact = new Array<bigint>(count).fill(isSum ? 0n : 1n);
  return columnFromValues(
    Array.from(ids, (id, row) => {
      if (Number.isNaN(running[row])) return null;
      return isSum ? (exact[id] += BigInt(column.values[row])) : (exact[id] *= BigInt(column.values[row]));
    }),
  );
}

/** The greatest (`sign` 1) or least (-1) value so far. */
export function runningExtreme(column: Column, { ids, count }: Groups, sign: 1 | -1): Column {
  const values = orderedNumbers(column);
  const best = new Int32Array(count).fill(-1);
  return column.take(
    ids.map((id, row) => {
      if (id < 0 || Number.isNaN(values[row])) return -1;
      if (best[id] < 0 || values[row] * sign > values[best[id]] * sign) best[id] = row;
      return best[id];
    }),
  );
}

/** Fills gaps with the nearest value before them, or after them, at most `limit` rows away. */
export function carry(column: Column, { ids, count }: Groups, backwards: boolean, limit = Infinity): Column {
  const last = new Int32Array(count).fill(-1);
  const gaps = new Int32Array(count);
  const sources = new Int32Array(ids.length).fill(-1);
  for (let i = 0; i < ids.length; i++) {
    const row = backwards ? ids.length - 1 - i : i;
    const id = ids[row];
    if (id < 0) continue;
    if (column.isNull(row)) gaps[id]++;
    else [last[id], gaps[id]] = [row, 0];
    if (gaps[id] <= limit) sources[row] = last[id];
  }
  return column.take(sources);
}

/** Options of `rank`. */
export interface RankOptions {
  /** The rank of ties: their average (the default), lowest or highest, in row order, or with no gaps after. */
  method?: "average" | "min" | "max" | "first" | "dense";
  /** Whether the least value has rank 1 (the default). */
  ascending?: boolean;
  /** Give ranks as shares, up to 1. */
  pct?: boolean;
}

export function ranksOf(
  column: Column,
  groups: Groups,
  { method = "average", ascending = true, pct = false }: RankOptions,
): Column {
  const values = orderedNumbers(column);
  const order = sortOrder([column], { ascending }).filter((row) => !Number.isNaN(values[row]));
  const members = groupMembers({ ids: order.map((row) => groups.ids[row]), count: groups.count });
  const ranks = new Float64Array(column.size).fill(NaN);
  for (const id of range(0, groups.count)) {
    const rows = members.rows.subarray(members.offsets[id], members.offsets[id + 1]).map((at) => order[at]);
    let dense = 0;
    for (let start = 0, end = 0; start < rows.length; start = end) {
      while (end < rows.length && values[rows[end]] === values[rows[start]]) end++;
      const shared = { average: (start + 1 + end) / 2, min: start + 1, max: end, dense: ++dense };
      for (let at = start; at < end; at++) ranks[rows[at]] = method === "first" ? at + 1 : shared[method];
    }
    if (pct) for (const row of rows) ranks[row] /= method === "dense" ? dense : rows.length;
  }
  return new FloatColumn(ranks);
}
