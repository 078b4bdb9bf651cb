import { quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Column } from "../../table/columns/index.js";
import { formatCell, jsonText } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import type { CellType } from "./cells.js";

export type Cell = number | bigint | string | Uint8Array | null;

/** A column as the formats that are written row by row hold it: numbers, bytes, or text. */
export interface StoredField {
  readonly name: string;
  readonly type: CellType;
  readonly column: Column;
  cell(row: number): Cell;
}

/** The columns beside the active geometry. It warns of whatever `format` will not give back as it was. */
export function storedFields(table: Table, format: string): StoredField[] {
  const attributes = [...table.columns].filter(([name]) => name !== table.geometryName);
  return attributes.map(([name, column]) => {
    warnOfLoss(name, column, format);
    return storedField(name, column);
  });
}

export function warnOfLoss(name: string, column: Column, format: string): void {
  const loss = lossOf(quote(name), column);
  if (loss !== null) warn(`${format} ${loss}. to_parquet keeps more.`);
}

function lossOf(name: string, column: Column): string | null {
  if (column.dtype === "duration")
    return `has no type for durations, so column ${name} is stored as text such as "PT90S"`;
  if (column.dtype === "geometry") return `holds one geometry column, so ${name} is stored as WKT text`;
  if (column.dtype === "mixed")
    return `has one type to a column, so the mixed values of ${name} are stored as JSON`;
  if (column.dtype === "instant" && !/^(UTC|[+-].*)$/.test(column.timeZone)) {
    return `has no names for time zones, so column ${name} keeps its offsets, but not ${quote(column.timeZone)}`;
  }
  return suitsJson(column) || (column.dtype !== "list" && column.dtype !== "struct")
    ? null
    : `stores lists and objects as JSON, so the dates, bytes and geometries in column ${name} become text`;
}

function suitsJson(column: Column): boolean {
  if (column.dtype === "list") return suitsJson(column.items);
  if (column.dtype === "struct") return [...column.fields.values()].every(suitsJson);
  return ["bool", "integer", "float", "string", "category", "mixed"].includes(column.dtype);
}

export function storedField(name: string, column: Column): StoredField {
  const field = (type: CellType, value: (row: number) => Cell): StoredField => ({
    name,
    type,
    column,
    cell: (row) => (column.isNull(row) ? null : value(row)),
  });
  switch (column.dtype) {
    case "bool":
    case "integer":
    case "float":
      return field(column.dtype, (row) => column.values[row]);
    case "binary":
      return field("binary", (row) => column.bytes.subarray(column.offsets[row], column.offsets[row + 1]));
    case "date":
    case "datetime":
    case "instant":
      return field(column.dtype, (row) => formatCell(column, row));
    case "list":
    case "struct":
    case "mixed":
      return field("json", (row) => jsonText(column.get(row)));
    case "string":
    case "category":
      return field("text", (row) => column.get(row));
    default:
      return field("text", (row) => formatCell(column, row));
  }
}
