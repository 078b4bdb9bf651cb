import { types } from "node:util";
import { GeometryView } from "../geometry/view.js";
import { type Column, TemporalColumn, type Value } from "./columns/index.js";
import { Duration } from "./temporal-values.js";
import { formatIso } from "./time/iso.js";

/**
 * A row's value as text that loses nothing, or `null` if it is missing: ISO 8601 times in the column's zone,
 * every digit of a number, WKT for a geometry, hexadecimal for bytes and JSON for lists and objects.
 */
export function formatCell(column: Column, row: number): string | null {
  if (column.isNull(row)) return null;
  return column instanceof TemporalColumn
    ? formatIso(column, column.micros[row])
    : formatValue(column.get(row));
}

/** The same for a value on its own. */
export function formatValue(value: Value): string {
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof GeometryView || value instanceof Duration) return String(value);
  if (types.isDate(value)) return String(value.toJSON());
  if (types.isUint8Array(value)) return Buffer.from(value).toString("hex");
  return jsonText(value);
}

/** JSON for any value out of a column. A bigint keeps its digits, and NaN and infinities become null. */
export function jsonText(value: Value): string {
  if (typeof value === "bigint") return String(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "null";
  if (
    value instanceof GeometryView ||
    value instanceof Duration ||
    types.isDate(value) ||
    types.isUint8Array(value)
  ) {
    return JSON.stringify(formatValue(value));
  }
  if (Array.isArray(value) || types.isTypedArray(value)) {
    return `[${Array.from(value as ArrayLike<Value>, (item) => jsonText(item)).join()}]`;
  }
  return `{${Object.entries(value)
    .map(([name, item]) => `${JSON.stringify(name)}:${jsonText(item)}`)
    .join()}}`;
}
