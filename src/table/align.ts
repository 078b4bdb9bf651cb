import { describeValue, GeonoteError, plural } from "../support/errors.js";
import { type Column, columnFromValues, IntegerColumn, type Value } from "./columns/index.js";
import { groupSizes } from "./keys/group.js";
import { pairedKeys, pairRows, type SharedIds, sharedIds } from "./keys/match.js";
import { RowIndex } from "./row-index.js";
import type { Labelled } from "./table.js";

/** Two indexes lined up. The rows to take from a side are `null` when it is in order already. */
export interface Alignment {
  readonly index: RowIndex;
  readonly left: Int32Array | null;
  readonly right: Int32Array | null;
}

export function levelColumns(index: RowIndex): Column[] {
  return index.levels.map((level) => level.column);
}

/** Whether two indexes hold the same labels in the same order, whatever their names. */
export function sameLabels(a: RowIndex, b: RowIndex): boolean {
  if (a.size !== b.size) return false;
  if (a === b || a.size === 0 || (a.isRange && b.isRange)) return true;
  if (a.names.length !== b.names.length) return false;
  const others = levelColumns(b);
  return levelColumns(a).every((column, k) => sameValues(column, others[k]));
}

/** Whether two columns of one size hold equal values, with missing values in the same rows. */
export function sameValues(a: Column, b: Column): boolean {
  if (a === b) return true;
  if (a instanceof IntegerColumn && b instanceof IntegerColumn) {
    for (let row = 0; row < a.size; row++) if (a.get(row) !== b.get(row)) return false;
    return true;
  }
  const { left, right } = sharedIds([a], [b]);
  return left.every((id, row) => id === right[row]);
}

function labelIds(a: RowIndex, b: RowIndex, sort: boolean): SharedIds {
  if (a.names.length === b.names.length) return sharedIds(levelColumns(a), levelColumns(b), sort);
  throw new GeonoteError(
    `An index of ${plural(a.names.length, "level")} cannot be lined up with one of ${b.names.length}. ` +
      "Call reset_index() and merge on the columns, or pass to_list() to pair rows by position.",
  );
}

/** Lines up as pandas does: equal indexes row by row, others on the sorted union of their labels. */
export function alignIndexes(a: RowIndex, b: RowIndex, sort = true): Alignment {
  if (sameLabels(a, b)) return { index: a, left: null, right: null };
  const pairs = pairRows(labelIds(a, b, sort), "outer", true);
  const others = b.levels;
  const levels = a.levels.map(({ name, column }, k) => ({
    name: name === others[k].name ? name : null,
    column: pairedKeys(column, others[k].column, pairs),
  }));
  return { index: RowIndex.fromLevels(levels), ...pairs };
}

/** Both columns on one index, with missing values where a side lacks the label. */
export function align<A extends Column, B extends Column>(
  a: Labelled<A>,
  b: Labelled<B>,
): { index: RowIndex; left: A; right: B } {
  const { index, left, right } = alignIndexes(a.index, b.index);
  return {
    index,
    left: left ? (a.column.take(left) as A) : a.column,
    right: right ? (b.column.take(right) as B) : b.column,
  };
}

/** For each label of `target`, its row in `source`, or -1; `null` if the two are equal already. */
export function rowsForLabels(source: RowIndex, target: RowIndex, what: string): Int32Array | null {
  if (sameLabels(source, target)) return null;
  const { left, right, count } = labelIds(source, target, false);
  const sizes = groupSizes({ ids: left, count });
  const repeated = left.findIndex((id) => sizes[id] > 1);
  if (repeated >= 0) {
    throw new GeonoteError(
      `${what} cannot be lined up by label, because the label ${String(source.label(repeated))} appears more ` +
        "than once in it. Call reset_index({ drop: true }) on both sides, or pass to_list() to pair rows by position.",
    );
  }
  const rowOfId = new Int32Array(count).fill(-1);
  for (let row = 0; row < left.length; row++) rowOfId[left[row]] = row;
  return right.map((id) => rowOfId[id]);
}

/** The values for the labels of `target`, missing where `data` lacks the label. */
export function reindexed<C extends Column>(data: Labelled<C>, target: RowIndex, what: string): C {
  const rows = rowsForLabels(data.index, target, what);
  return rows ? (data.column.take(rows) as C) : data.column;
}

/** An index of the given labels. Arrays of one length, as labels, give several levels. */
export function indexFromLabels(labels: ArrayLike<Value>, name: string | null = null): RowIndex {
  const all = Array.from(labels);
  const depth = Array.isArray(all[0]) ? all[0].length : 0;
  if (depth < 2 || !all.every((label) => Array.isArray(label) && label.length === depth)) {
    return RowIndex.fromLevels([{ name, column: columnFromValues(labels) }]);
  }
  return RowIndex.fromLevels(
    all[0].map((_: Value, k: number) => ({
      name: null,
      column: columnFromValues(all.map((label) => label[k])),
    })),
  );
}

/** Throws unless the index has a label for each of `size` rows. */
export function checkIndexSize(index: RowIndex, size: number, what: string): RowIndex {
  if (index.size === size) return index;
  throw new GeonoteError(
    `${what} has ${plural(index.size, "label")}, but there ${size === 1 ? "is" : "are"} ${plural(size, "row")}. Give one label for each row.`,
  );
}

/** A label in a few words, for a message. */
export function describeLabel(label: Value): string {
  if (Array.isArray(label)) return `[${label.map(describeLabel).join(", ")}]`;
  return typeof label === "string"
    ? JSON.stringify(label)
    : typeof label?.valueOf?.() === "object"
      ? describeValue(label)
      : String(label);
}
