import type { Value } from "./base.js";
import type { GeoColumn } from "./geo.js";
import type { BinaryColumn, ListColumn, MixedColumn, StructColumn } from "./nested.js";
import type { BoolColumn, FloatColumn, IntegerColumn } from "./numeric.js";
import type { StringColumn } from "./string.js";
import type { TemporalColumn } from "./temporal.js";

/** Any column. Switch on `dtype` to reach its arrays. */
export type Column =
  | BoolColumn
  | IntegerColumn
  | FloatColumn
  | StringColumn
  | TemporalColumn
  | BinaryColumn
  | ListColumn
  | StructColumn
  | MixedColumn
  | GeoColumn;

/** The name of a column's type. */
export type DType = Column["dtype"];

export function isNumeric(column: Column): column is IntegerColumn | FloatColumn {
  return column.dtype === "integer" || column.dtype === "float";
}

/** Every value of the column, as users see them. */
export function valuesOf(column: Column): Value[] {
  const values = new Array<Value>(column.size);
  for (let row = 0; row < column.size; row++) values[row] = column.get(row);
  return values;
}
