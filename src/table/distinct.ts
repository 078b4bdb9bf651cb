import { range } from "../support/arrays.js";
import { flagsWhere } from "./columns/build.js";
import { concatColumns } from "./columns/concat.js";
import { type BoolColumn, type Column, FloatColumn, IntegerColumn, StringColumn } from "./columns/index.js";
import { groupRows, type Groups, groupSizes } from "./keys/group.js";
import { sortOrder } from "./keys/sort.js";
import { orderedNumbers, takeLabelled } from "./reduce/aggregate.js";
import { type IndexLevel, RowIndex } from "./row-index.js";
import type { Labelled } from "./table.js";

/** Which of a set of equal rows is not a duplicate: the first, the last, or none. */
export type Keep = "first" | "last" | false;

export function duplicateFlags(keys: readonly Column[], size: number, keep: Keep): BoolColumn {
  if (keys.length === 0) return flagsWhere(size, () => false);
  const groups = groupRows(keys, { sort: false, dropna: false });
  const { ids, firstRows } = groups;
  if (keep === "last") ids.forEach((id, row) => (firstRows[id] = row));
  if (keep !== false) return flagsWhere(size, (row) => firstRows[ids[row]] !== row);
  const sizes = groupSizes(groups);
  return flagsWhere(size, (row) => sizes[ids[row]] > 1);
}

/** Options of `value_counts`. */
export interface CountOptions {
  /** Give shares that add up to 1. */
  normalize?: boolean;
  /** Order by count (the default), or leave the values as they first appear. */
  sort?: boolean;
  /** Put the rarest first. */
  ascending?: boolean;
  /** Whether missing values are left out (the default). */
  dropna?: boolean;
}

/** How many rows hold each key. A category that no row holds counts 0. */
export function countValues(
  keys: readonly IndexLevel[],
  { normalize, sort = true, ascending = false, dropna = true }: CountOptions,
): Labelled {
  const [first] = keys;
  const categories = keys.length === 1 && first.column.dtype === "category" ? first.column.dictionary : null;
  const columns = categories
    ? [concatColumns([new StringColumn(range(0, categories.length), categories, "category"), first.column])]
    : keys.map(({ column }) => column);
  const groups = groupRows(columns, { sort: false, dropna });
  const counts = groupSizes(groups).map((count, id) => (id < (categories?.length ?? 0) ? count - 1 : count));
  const total = counts.reduce((sum, count) => sum + count, 0);
  const data = {
    ...tally(counts, normalize ? () => total : null),
    index: RowIndex.fromLevels(
      keys.map(({ name }, k) => ({ name, column: columns[k].take(groups.firstRows) })),
    ),
  };
  return sort ? takeLabelled(data, sortOrder([data.column], { ascending })) : data;
}

/** How often each value occurs in each group, the commonest first. `keys` labels the groups. */
export function countWithinGroups(
  { name, column }: Labelled,
  groups: Groups,
  keys: RowIndex,
  normalize = false,
): Labelled {
  const groupIds = new IntegerColumn(range(0, groups.count)).take(groups.ids);
  const pairs = groupRows([groupIds, column], { sort: false });
  const counts = groupSizes(pairs);
  const owners = pairs.firstRows.map((row) => groups.ids[row]);
  const totals = new Int32Array(groups.count);
  owners.forEach((id, pair) => (totals[id] += counts[pair]));
  const index = RowIndex.fromLevels([
    ...keys.take(owners).levels,
    { name, column: column.take(pairs.firstRows) },
  ]);
  const order = sortOrder([new IntegerColumn(owners), new IntegerColumn(counts)], {
    ascending: [true, false],
  });
  return takeLabelled({ ...tally(counts, normalize ? (pair) => totals[owners[pair]] : null), index }, order);
}

/** Counts, or their shares of a total. */
function tally(counts: Int32Array, totalAt: ((row: number) => number) | null): Omit<Labelled, "index"> {
  if (totalAt === null) return { name: "count", column: new IntegerColumn(counts) };
  return {
    name: "proportion",
    column: new FloatColumn(Float64Array.from(counts, (count, row) => count / totalAt(row))),
  };
}

/** The rows of the `n` least or greatest keys, in that order. `keep` says which rows win a tie for last place. */
export function leadingRows(
  keys: readonly Column[],
  n: number,
  ascending: boolean,
  keep: "first" | "last" | "all",
): Int32Array {
  const rowNumbers = new IntegerColumn(range(0, keys[0].size));
  const order =
    keep === "last"
      ? sortOrder([...keys, rowNumbers], { ascending: [...keys.map(() => ascending), false] })
      : sortOrder(keys, { ascending });
  let end = Math.min(n, order.length);
  if (keep === "all" && end > 0) {
    const values = keys.map(orderedNumbers);
    const last = order[end - 1];
    while (end < order.length && values.every((each) => Object.is(each[order[end]] + 0, each[last] + 0)))
      end++;
  }
  return order.slice(0, end);
}
