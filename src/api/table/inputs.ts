import { types } from "node:util";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { checkIndexSize, describeLabel, indexFromLabels, rowsForLabels } from "../../table/align.js";
import { constantColumn, flagsWhere } from "../../table/columns/build.js";
import {
  type BoolColumn,
  type Column,
  columnFromValues,
  type Value,
  valuesOf,
} from "../../table/columns/index.js";
import { flagsOf } from "../../table/compute/compare.js";
import { scalarBeside } from "../../table/lookup.js";
import { labelColumn } from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import { mapRows, rowCaller, type RowFunction, valueCaller } from "../../table/row-view.js";
import type { Labelled, Table } from "../../table/table.js";
import { FrameBase, LABELLED, SeriesBase, TABLE, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";

// `what` names the argument in an error, as in "filter: the mask".

/** A series, or a plain or typed array. */
export type Values = Series | ArrayLike<Value>;

/** A single value of any type but a function. */
export type Scalar = string | number | bigint | boolean | object | null | undefined;

/** One column name, or several. */
export type Names = string | readonly string[];

/** The labels of the rows: a series, with the name of each level. */
export type Index = Series & {
  /** The name of each level of the index. */
  readonly names: (string | null)[];
};

const indexes = new WeakMap<object, RowIndex>();

export function wrapIndex(index: RowIndex): Index {
  const { names } = index;
  const series = wrapSeries({
    name: names.length === 1 ? names[0] : null,
    column: labelColumn(index),
    index,
  });
  indexes.set(series, index);
  return Object.defineProperty(series, "names", { value: names }) as Index;
}

export function isArray(value: unknown): value is ArrayLike<Value> {
  return Array.isArray(value) || types.isTypedArray(value);
}

export function isValues(value: unknown): value is Values {
  return value instanceof SeriesBase || isArray(value);
}

/** Whether values are paired with rows by label. Those of an array or an index are paired by position. */
export function hasLabels(value: unknown): value is Series {
  return value instanceof SeriesBase && !indexes.has(value) && !value[LABELLED].index.isPositional;
}

/** The values of a series, an array, a set or any other iterable but text. */
export function listFrom(value: unknown, what: string): Value[] {
  if (value instanceof SeriesBase) return valuesOf(value[LABELLED].column);
  if (
    typeof value === "object" &&
    value !== null &&
    Symbol.iterator in value &&
    !(value instanceof FrameBase)
  ) {
    return Array.from(value as Iterable<Value>);
  }
  throw new GeonoteError(`${what} must be an array or a Series, but it is ${describeValue(value)}.`);
}

/** The index that an `index` option describes. It must have `size` labels, if that is given. */
export function indexFrom(labels: unknown, size: number | null, what: string): RowIndex {
  let index = indexes.get(labels as object);
  if (labels instanceof SeriesBase)
    index ??= RowIndex.fromLevels([{ name: labels[LABELLED].name, column: labels[LABELLED].column }]);
  index ??= indexFromLabels(listFrom(labels, what));
  return size === null ? index : checkIndexSize(index, size, what);
}

/** A value for each label: from a series by label, from an array by position, or one value for all. */
export function columnOn(value: unknown, index: RowIndex, what: string, beside?: Column): Column {
  if (hasLabels(value)) return pairedByLabel(value[LABELLED], index, what);
  if (value instanceof FrameBase || value instanceof Promise || typeof value === "function") {
    const hint = value instanceof FrameBase ? " Pick one of its columns with get()." : "";
    throw new GeonoteError(
      `${what} must be a Series, an array or a single value, but it is ${describeValue(value)}.${hint}`,
    );
  }
  if (!isValues(value))
    return beside
      ? scalarBeside(beside, value).take(new Int32Array(index.size))
      : constantColumn(value, index.size);
  const column = value instanceof SeriesBase ? value[LABELLED].column : columnFromValues(value);
  if (column.size === index.size) return column;
  throw new GeonoteError(
    `${what} has ${plural(column.size, "value")} for ${plural(index.size, "row")}. Give one value for each row, or a single value.`,
  );
}

function pairedByLabel(data: Labelled, index: RowIndex, what: string): Column {
  const rows = rowsForLabels(data.index, index, what);
  if (rows === null) return data.column;
  if (rows.length > 0 && data.index.size > 0 && rows.every((row) => row < 0)) {
    warn(
      `${what} is all missing, because a Series is paired with rows by label, and its labels (such as ${describeLabel(data.index.label(0))}) ` +
        `are none of the rows' (such as ${describeLabel(index.label(0))}). Pass to_list() to pair by position, or look values up with map() or merge().`,
    );
  }
  return data.column.take(rows);
}

/** Like `columnOn`, and a function is called for each row. */
export function columnFor(value: unknown, table: Table, what: string): Column {
  return typeof value === "function"
    ? mapRows(table, value as RowFunction)
    : columnOn(value, table.index, what);
}

/** Which rows a mask, or a test of each row or value, picks. */
export function maskFor(mask: unknown, owner: object, what: string): BoolColumn {
  const { index } = owner instanceof FrameBase ? owner[TABLE] : (owner as SeriesBase)[LABELLED];
  if (typeof mask === "function") {
    const test = mask as RowFunction;
    const verdictAt =
      owner instanceof FrameBase
        ? rowCaller(owner[TABLE], test)
        : valueCaller((owner as SeriesBase)[LABELLED], test);
    return flagsWhere(index.size, (row) => {
      const verdict = verdictAt(row);
      if (!(verdict instanceof SeriesBase || verdict instanceof Promise)) return verdict;
      throw new GeonoteError(
        `${what} must give true or false for one row, but it gave ${describeValue(verdict)}.`,
      );
    });
  }
  if (!isValues(mask)) {
    const hint =
      typeof mask === "boolean"
        ? " JavaScript's > and === do not work on a series: use gt(), eq() and the like."
        : "";
    throw new GeonoteError(
      `${what} must be a Series or an array of true and false, or a function, but it is ${describeValue(mask)}.${hint}`,
    );
  }
  if (!hasLabels(mask)) return flagsOf(columnOn(mask, index, what), what);
  const flags = flagsOf(mask[LABELLED].column, what);
  const rows = rowsForLabels(mask[LABELLED].index, index, what);
  if (rows === null) return flags;
  if (!rows.includes(-1)) return flags.take(rows);
  throw new GeonoteError(
    `${what} has no value for the row labelled ${describeLabel(index.label(rows.indexOf(-1)))}. ` +
      "Make it from the same rows, or pass to_list() to pair rows by position.",
  );
}
