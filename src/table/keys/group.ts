import type { Column } from "../columns/index.js";
import { factorize } from "./factorize.js";
import { type Groups, isDense, numberDense, numberPairs } from "./hash.js";
import { reorderGroups, sortOrder } from "./sort.js";

export type { Groups };

export interface GroupOptions {
  /** Whether groups are numbered in the order of their keys (the default) or of their first rows. */
  sort?: boolean;
  /** Whether rows with a missing key are in no group (the default), or missing is a key like any other. */
  dropna?: boolean;
}

/** Groups rows by one or more key columns. `key.take(groups.firstRows)` gives each group's key. */
export function groupRows(
  keys: readonly Column[],
  { sort = true, dropna = true }: GroupOptions = {},
): Groups {
  const groups = keys.map((key) => (dropna ? factorize(key) : withMissing(factorize(key)))).reduce(combine);
  if (!sort) return groups;
  return reorderGroups(groups, sortOrder(keys.map((key) => key.take(groups.firstRows))));
}

/** One group that holds every row, even when there are none. */
export function singleGroup(size: number): Groups {
  return { ids: new Int32Array(size), count: 1, firstRows: Int32Array.of(size > 0 ? 0 : -1) };
}

/** Group `g` holds `rows[offsets[g]]` up to but not including `rows[offsets[g + 1]]`, in their first order. */
export interface Members {
  readonly offsets: Int32Array;
  readonly rows: Int32Array;
}

export function groupMembers({ ids, count }: Pick<Groups, "ids" | "count">): Members {
  const offsets = new Int32Array(count + 1);
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) offsets[ids[row] + 1]++;
  for (let id = 0; id < count; id++) offsets[id + 1] += offsets[id];
  const next = offsets.slice(0, count);
  const rows = new Int32Array(offsets[count]);
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) rows[next[ids[row]]++] = row;
  return { offsets, rows };
}

/** What `visit` gives for the rows of each group. */
export function mapGroups<T>(groups: Groups, visit: (rows: Int32Array, id: number) => T): T[] {
  const { offsets, rows } = groupMembers(groups);
  return Array.from({ length: groups.count }, (_, id) =>
    visit(rows.subarray(offsets[id], offsets[id + 1]), id),
  );
}

export function groupSizes({ ids, count }: Pick<Groups, "ids" | "count">): Int32Array {
  const sizes = new Int32Array(count);
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) sizes[ids[row]]++;
  return sizes;
}

function withMissing(groups: Groups): Groups {
  const { ids, count } = groups;
  if (!ids.includes(-1)) return groups;
  for (let row = 0; row < ids.length; row++) ids[row]++;
  return numberDense(ids, 0, count + 1, ids);
}

function combine(a: Groups, b: Groups): Groups {
  const { ids } = a;
  if (isDense(a.count * b.count, ids.length)) {
    for (let row = 0; row < ids.length; row++) {
      ids[row] = ids[row] < 0 || b.ids[row] < 0 ? -1 : ids[row] * b.count + b.ids[row];
    }
    return numberDense(ids, 0, a.count * b.count, ids);
  }
  const words = new Int32Array(2 * ids.length);
  for (let row = 0; row < ids.length; row++) {
    words[2 * row] = ids[row];
    words[2 * row + 1] = b.ids[row];
    if (b.ids[row] < 0) ids[row] = -1;
  }
  return numberPairs(words, ids);
}
