import { types } from "node:util";
import { columnOfViews, GeometryView } from "../../geometry/view.js";
import { checkLimit } from "../../support/limits.js";
import { isPlainObject } from "../../support/options.js";
import { CalendarDate, Duration, NaiveDateTime } from "../temporal-values.js";
import type { Value } from "./base.js";
import type { Column, DType } from "./column.js";
import { GeoColumn } from "./geo.js";
import { BinaryColumn, ListColumn, MixedColumn, StructColumn } from "./nested.js";
import { BoolColumn, FloatColumn, IntegerColumn } from "./numeric.js";
import { StringColumn } from "./string.js";
import { TemporalColumn } from "./temporal.js";
import { type Validity, validityWhere } from "./validity.js";

/** Whether a value counts as missing: `null`, `undefined` or NaN. */
export function isMissingValue(value: unknown): boolean {
  return value == null || value !== value;
}

/** A column of the narrowest type that holds the values without loss. They are copied. */
export function columnFromValues(values: ArrayLike<Value>, depth = 0): Column {
  if (types.isFloat64Array(values) || types.isFloat32Array(values))
    return new FloatColumn(new Float64Array(values));
  checkLimit("max_nesting", depth, () => `A value is nested ${depth} levels deep`);
  const validity = (): Validity => validityWhere(values.length, (row) => !isMissingValue(values[row]));
  const dtype = commonType(values);
  switch (dtype) {
    case "bool":
      return new BoolColumn(
        Uint8Array.from(values, (value) => (value ? 1 : 0)),
        validity(),
      );
    case "integer":
      return integerColumn(values, validity);
    case "float":
      return new FloatColumn(floatsOf(values, 1));
    case "string":
      return StringColumn.fromStrings(withNulls(values));
    case "date":
    case "datetime":
    case "instant":
    case "duration":
      return new TemporalColumn(dtype, floatsOf(values, 1000).map(Math.round));
    case "binary":
      return new BinaryColumn(
        spanOffsets(values),
        Buffer.concat(withNulls(values).filter(Boolean)),
        validity(),
      );
    case "list": {
      const items = withNulls(values).flatMap((list) => Array.from(list ?? []));
      return new ListColumn(spanOffsets(values), columnFromValues(items, depth + 1), validity());
    }
    case "struct":
      return structColumn(withNulls(values), validity(), depth);
    case "geometry":
      return new GeoColumn(columnOfViews(withNulls(values)), null);
    default:
      return new MixedColumn(withNulls(values));
  }
}

function typeOfValue(value: unknown): DType {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "integer" : "float";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "bigint") return BigInt.asIntN(64, value) === value ? "integer" : "mixed";
  if (value instanceof GeometryView) return "geometry";
  if (value instanceof CalendarDate) return "date";
  if (value instanceof NaiveDateTime) return "datetime";
  if (value instanceof Duration) return "duration";
  if (types.isDate(value)) return "instant";
  if (types.isUint8Array(value)) return "binary";
  if (Array.isArray(value) || types.isTypedArray(value)) return "list";
  return isPlainObject(value) ? "struct" : "mixed";
}

/** With no values at all, the type is float, as it is in pandas. */
function commonType(values: ArrayLike<unknown>): DType {
  let common: DType | undefined;
  let needsAllDigits = false;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (isMissingValue(value)) continue;
    if (typeof value === "bigint" && !Number.isSafeInteger(Number(value))) needsAllDigits = true;
    const type = typeOfValue(value);
    if (type === common) continue;
    const pair: string = common === undefined ? type : [common, type].sort().join();
    if (common === undefined) common = type;
    else if (pair === "float,integer") common = "float";
    else if (pair === "date,datetime") common = "datetime";
    else return "mixed";
  }
  return common === "float" && needsAllDigits ? "mixed" : (common ?? "float");
}

function withNulls(values: ArrayLike<Value>): Value[] {
  const copy = new Array<Value>(values.length);
  for (let row = 0; row < values.length; row++) copy[row] = isMissingValue(values[row]) ? null : values[row];
  return copy;
}

function floatsOf(values: ArrayLike<Value>, scale: number): Float64Array {
  const floats = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) floats[row] = Number(values[row] ?? NaN) * scale;
  return floats;
}

function integerColumn(values: ArrayLike<Value>, validity: () => Validity): IntegerColumn {
  const column = IntegerColumn.fromNumbers(floatsOf(values, 1));
  if (column.values instanceof Int32Array) return column;
  return new IntegerColumn(
    BigInt64Array.from(values, (value) => BigInt(value || 0)),
    validity(),
  );
}

function spanOffsets(values: ArrayLike<Value>): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  for (let row = 0; row < values.length; row++) offsets[row + 1] = offsets[row] + (values[row]?.length ?? 0);
  return offsets;
}

/** Objects with differing keys stay as they are: a struct would add the absent keys to each. */
function structColumn(objects: Value[], validity: Validity, depth: number): Column {
  const names = Object.keys(objects.find(Boolean));
  const hasSameKeys = (object: object): boolean =>
    Object.keys(object).length === names.length && names.every((name) => Object.hasOwn(object, name));
  if (names.length === 0 || !objects.every((object) => object === null || hasSameKeys(object))) {
    return new MixedColumn(objects);
  }
  const field = (name: string): Column =>
    columnFromValues(
      objects.map((object) => object?.[name]),
      depth + 1,
    );
  return new StructColumn(objects.length, new Map(names.map((name) => [name, field(name)])), validity);
}
