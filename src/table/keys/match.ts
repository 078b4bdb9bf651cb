import { range } from "../../support/arrays.js";
import { concatColumns } from "../columns/concat.js";
import type { Column } from "../columns/index.js";
import { groupMembers, groupRows, groupSizes } from "./group.js";
import { countingSort } from "./sort.js";

/** The rows of two sides, numbered together so that equal keys share an id. */
export interface SharedIds {
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly count: number;
}

/** Rows that go together. -1 stands for a side with no partner. */
export interface RowPairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export type JoinType = "inner" | "left" | "right" | "outer";

/** A missing key equals another missing key, as in pandas. With `sort`, ids rise with the keys. */
export function sharedIds(left: readonly Column[], right: readonly Column[], sort = false): SharedIds {
  const keys = left.map((column, k) => concatColumns([column, right[k]], "The keys"));
  const { ids, count } = groupRows(keys, { sort, dropna: false });
  return { left: ids.subarray(0, left[0].size), right: ids.subarray(left[0].size), count };
}

/** The pairs of rows with equal ids: in the order of the leading side, or of the ids if `byId`. */
export function pairRows(shared: SharedIds, how: JoinType, byId: boolean): RowPairs {
  const { left, right, count } = shared;
  if (how === "right") {
    const swapped = pairRows({ left: right, right: left, count }, "left", byId);
    return { left: swapped.right, right: swapped.left };
  }
  const { offsets, rows } = groupMembers({ ids: right, count });
  const least = how === "inner" ? 0 : 1;
  const leftSizes = how === "outer" ? groupSizes({ ids: left, count }) : null;
  const lonely = leftSizes ? rows.filter((row) => leftSizes[right[row]] === 0) : new Int32Array(0);
  let size = lonely.length;
  for (let row = 0; row < left.length; row++)
    size += Math.max(least, offsets[left[row] + 1] - offsets[left[row]]);
  const pairs = { left: new Int32Array(size).fill(-1), right: new Int32Array(size).fill(-1) };
  let at = 0;
  for (let row = 0; row < left.length; row++) {
    const start = offsets[left[row]];
    const end = offsets[left[row] + 1];
    if (start === end && least === 1) pairs.left[at++] = row;
    for (let i = start; i < end; i++) {
      pairs.left[at] = row;
      pairs.right[at++] = rows[i];
    }
  }
  pairs.right.set(lonely, at);
  if (!byId) return pairs;
  const ids = pairs.left.map((row, i) => (row < 0 ? right[pairs.right[i]] : left[row]));
  const order = countingSort(range(0, size), ids, count);
  return { left: order.map((i) => pairs.left[i]), right: order.map((i) => pairs.right[i]) };
}

/** The key of each pair: the left side's, or the right side's where the left has no row. */
export function pairedKeys(left: Column, right: Column, pairs: RowPairs): Column {
  if (!pairs.left.includes(-1)) return left.take(pairs.left);
  const rows = pairs.left.map((row, i) => (row < 0 ? left.size + pairs.right[i] : row));
  return concatColumns([left, right], "The keys").take(rows);
}
