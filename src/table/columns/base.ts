import type { Rows } from "../../support/arrays.js";

/** A value out of a column. It is `any` so that a notebook can use it without a cast. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Value = any;

/** What every column has. Columns are immutable; `dtype` tells the kinds apart. */
export interface ColumnBase {
  readonly size: number;
  isNull(row: number): boolean;
  /** The row's value as users see it, `null` if missing. Loops over many rows read the arrays instead. */
  get(row: number): Value;
  /** The given rows, in that order. -1 gives a missing value. */
  take(rows: Rows): ColumnBase;
}
