import { IntList } from "../../support/arrays.js";
import type { Value } from "./base.js";
import type { Column } from "./column.js";
import { columnFromValues } from "./from-values.js";
import { BoolColumn } from "./numeric.js";

/** A column that holds one value in every row. */
export function constantColumn(value: Value, size: number): Column {
  return columnFromValues([value]).take(new Int32Array(size));
}

/** A column of the same type as `like`, with every value missing. */
export function missingColumn(like: Column, size: number): Column {
  return like.take(new Int32Array(size).fill(-1));
}

export function isAllMissing(column: Column): boolean {
  for (let row = 0; row < column.size; row++) if (!column.isNull(row)) return false;
  return true;
}

export function flagsWhere(size: number, test: (row: number) => boolean): BoolColumn {
  const flags = new Uint8Array(size);
  for (let row = 0; row < size; row++) if (test(row)) flags[row] = 1;
  return new BoolColumn(flags);
}

export function rowsWhere(size: number, test: (row: number) => unknown): Int32Array {
  const rows = new IntList();
  for (let row = 0; row < size; row++) if (test(row)) rows.push(row);
  return rows.finish();
}

/** The rows that hold true. */
export function trueRows({ values }: BoolColumn): Int32Array {
  let count = 0;
  for (let row = 0; row < values.length; row++) count += values[row];
  const rows = new Int32Array(count);
  for (let row = 0, at = 0; at < count; row++) {
    rows[at] = row;
    at += values[row];
  }
  return rows;
}
