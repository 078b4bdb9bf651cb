import { range } from "../support/arrays.js";
import { describeValue, didYouMean, GeonoteError, plural } from "../support/errors.js";
import { describeLabel, levelColumns } from "./align.js";
import { type Column, columnFromValues, TemporalColumn, type Value } from "./columns/index.js";
import { trueRows } from "./columns/build.js";
import { compare } from "./compute/compare.js";
import { groupMembers, groupRows, type Members } from "./keys/group.js";
import { sortOrder } from "./keys/sort.js";
import { valueKey } from "./keys/value-key.js";
import type { RowIndex } from "./row-index.js";
import { parseIso } from "./time/iso.js";
import { instantsAt, offsetsOf } from "./time/zones.js";

interface LabelLookup extends Members {
  readonly ids: Map<string, number>;
}

// Built on first use, so that `loc` in a loop does not scan the index each time.
const lookups = new WeakMap<Column, LabelLookup>();

function cellKey(column: Column, row: number): string {
  return column instanceof TemporalColumn ? String(column.micros[row]) : valueKey(column.get(row));
}

function lookupOf(column: Column): LabelLookup {
  let lookup = lookups.get(column);
  if (lookup === undefined) {
    const groups = groupRows([column], { sort: false, dropna: false });
    const ids = new Map(Array.from(groups.firstRows, (row, id) => [cellKey(column, row), id]));
    lookups.set(column, (lookup = { ...groupMembers(groups), ids }));
  }
  return lookup;
}

/** A value as a column of one row. Beside a column of times, ISO text stands for a time in that column's zone. */
export function scalarBeside(column: Column, value: Value): Column {
  const time = column instanceof TemporalColumn && typeof value === "string" ? parseIso(value) : null;
  if (time === null) return columnFromValues([value]);
  if (column.dtype !== "instant" || time.dtype === "instant")
    return new TemporalColumn(time.dtype, Float64Array.of(time.micros));
  const [instant = NaN] = instantsAt(time.micros, offsetsOf(column.timeZone));
  return new TemporalColumn("instant", Float64Array.of(instant), column.timeZone);
}

function rowsHolding(column: Column, value: Value): Int32Array {
  const { ids, offsets, rows } = lookupOf(column);
  const id = ids.get(cellKey(scalarBeside(column, value), 0));
  return id === undefined ? new Int32Array(0) : rows.subarray(offsets[id], offsets[id + 1]);
}

/** The rows that have a label. With several levels, a label is an array of values for the leading ones. */
export function findLabel(index: RowIndex, label: Value): Int32Array {
  if (index.isRange)
    return Number.isInteger(label) && label >= 0 && label < index.size ? Int32Array.of(label) : range(0, 0);
  const columns = levelColumns(index);
  const parts: Value[] = columns.length > 1 && Array.isArray(label) ? label : [label];
  if (parts.length > columns.length || parts.length === 0) return range(0, 0);
  return parts.slice(1).reduce(
    (rows: Int32Array, part, k) => {
      const key = cellKey(scalarBeside(columns[k + 1], part), 0);
      return rows.filter((row) => cellKey(columns[k + 1], row) === key);
    },
    rowsHolding(columns[0], parts[0]),
  );
}

/** Like `findLabel`, but a label that no row has is an error. */
export function rowsOfLabel(index: RowIndex, label: Value, call: string): Int32Array {
  const rows = findLabel(index, label);
  if (rows.length > 0) return rows;
  const labels = Array.from(range(0, Math.min(index.size, 5000)), (row) => index.label(row));
  const texts = labels.filter((each) => typeof each === "string");
  let hint = typeof label === "string" ? didYouMean(label, texts) : "";
  if (typeof label === "number") hint = " To pick a row by position, use iloc().";
  else if (index.isRange)
    hint = " To pick rows by the values of a column, call set_index() first, or use filter().";
  const known = labels.slice(0, 5).map(describeLabel).join(", ") + (index.size > 5 ? ", ..." : "");
  throw new GeonoteError(
    `${call}: no row has the label ${describeLabel(label)}.${hint} ${index.size > 0 ? `The labels are ${known}` : "There are no rows"}.`.replace(
      /\.{4}$/,
      "...",
    ),
  );
}

/** The rows of each label in turn. */
export function rowsOfLabels(index: RowIndex, labels: readonly Value[], call: string): Int32Array {
  return new Int32Array(labels.flatMap((label) => Array.from(rowsOfLabel(index, label, call))));
}

/** A position from 0, where a negative one counts from the end. */
export function checkPosition(position: Value, size: number, call: string, noun = "row"): number {
  if (!Number.isInteger(position)) {
    throw new GeonoteError(
      `${call}: a position must be a whole number, but it is ${describeValue(position)}. To pick by label, use loc().`,
    );
  }
  if (position >= -size && position < size) return position < 0 ? position + size : position;
  throw new GeonoteError(
    `${call}: there is no ${noun} at position ${position}, among ${plural(size, noun)}. Positions count from 0.`,
  );
}

/** The rows of Python's `[start:stop:step]`. */
export function sliceRows(size: number, start?: number, stop?: number, step = 1): Int32Array {
  const [least, most] = step > 0 ? [0, size] : [-1, size - 1];
  const clamp = (at: number): number => Math.min(most, Math.max(least, at < 0 ? at + size : at));
  const first = start === undefined ? (step > 0 ? least : most) : clamp(start);
  const end = stop === undefined ? (step > 0 ? most : least) : clamp(stop);
  return new Int32Array(Math.max(0, Math.ceil((end - first) / step))).map((_, i) => first + i * step);
}

/**
 * The rows from one label to another, both included. In a sorted index the ends need not be labels, and a
 * date as `stop` stands for the whole of that day.
 */
export function rowsBetweenLabels(index: RowIndex, start: Value, stop: Value): Int32Array {
  const [column] = levelColumns(index);
  const isSorted = sortOrder([column]).every((row, i) => row === i);
  const countWhere = (comparison: "lt" | "le", label: Value): number =>
    trueRows(compare(comparison, column, scalarBeside(column, label).take(new Int32Array(column.size))))
      .length;
  const isDay =
    column instanceof TemporalColumn && typeof stop === "string" && parseIso(stop)?.dtype === "date";
  const last = isDay && isSorted ? `${stop}T23:59:59.999999` : stop;
  const from = start == null ? 0 : isSorted ? countWhere("lt", start) : rowsOfLabel(index, start, "loc")[0];
  if (stop == null) return range(from, index.size);
  return range(
    from,
    isSorted ? countWhere("le", last) : (rowsOfLabel(index, stop, "loc").at(-1) as number) + 1,
  );
}
