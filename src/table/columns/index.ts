export type { Value } from "./base.js";
export { type Column, type DType, isNumeric, valuesOf } from "./column.js";
export { columnFromValues, isMissingValue } from "./from-values.js";
export { GeoColumn } from "./geo.js";
export { BinaryColumn, ListColumn, MixedColumn, StructColumn } from "./nested.js";
export { BoolColumn, FloatColumn, IntegerColumn } from "./numeric.js";
export { type Dictionary, StringColumn, Utf8Dictionary } from "./string.js";
export { MICROS_PER_DAY, TemporalColumn, type TemporalType } from "./temporal.js";
export { isValid, type Validity, validityWhere } from "./validity.js";
