import pg from "pg";
import {
  type Column,
  columnFromValues,
  FloatColumn,
  StringColumn,
  TemporalColumn,
  type Value,
} from "../../table/columns/index.js";
import { decimalsFrom } from "../arrow/scalars.js";
import { CellSink, type CellType } from "../sqlite/cells.js";

/** By the numbers of PostgreSQL's built-in types. Any other is read as its text. */
export const CELL_TYPES: Readonly<Record<number, CellType>> = {
  16: "bool",
  17: "binary",
  20: "integer",
  21: "integer",
  23: "integer",
  26: "integer",
  114: "json",
  3802: "json",
  700: "float",
  701: "float",
  1082: "date",
  1114: "datetime",
  1184: "instant",
};
const NUMERIC = 1700;
const INTERVAL = 1186;
const INTEGER_ARRAY = 1016;
/** Arrays of booleans, integers, floats and text. */
const ARRAYS = [1000, 1005, 1007, INTEGER_ARRAY, 1021, 1022, 1231, 1009, 1014, 1015];

/** A column from the texts that the server sent. */
export function columnFromTexts(name: string, typeId: number, texts: readonly (string | null)[]): Column {
  if (typeId === NUMERIC) return numerics(name, texts);
  if (typeId === INTERVAL) return intervals(texts);
  if (ARRAYS.includes(typeId)) {
    const parse: (text: string) => Value = pg.types.getTypeParser(typeId);
    const exact = (item: Value): Value => (Array.isArray(item) ? item.map(exact) : item && BigInt(item));
    return columnFromValues(
      texts.map((text) => text && (typeId === INTEGER_ARRAY ? exact(parse(text)) : parse(text))),
    );
  }
  const type = CELL_TYPES[typeId];
  if (type === undefined) return StringColumn.fromStrings(texts);
  const sink = new CellSink(name, type);
  for (const text of texts) {
    if (text === null) sink.addNull();
    else if (type === "bool") sink.addInteger(text === "t" ? 1 : 0);
    else if (type === "float") sink.addFloat(Number(text));
    else if (type === "integer") sink.addBigInteger(BigInt(text));
    else {
      const bytes = type === "binary" ? Buffer.from(text.slice(2), "hex") : Buffer.from(text);
      sink.addBytes(bytes, 0, bytes.length, type !== "binary");
    }
  }
  const column = sink.finish("The result");
  // The offsets are only the connection's own.
  return column.dtype === "instant" ? new TemporalColumn("instant", column.micros) : column;
}

function numerics(name: string, texts: readonly (string | null)[]): Column {
  if (texts.some((text) => text?.endsWith("Infinity")))
    return new FloatColumn(Float64Array.from(texts, (text) => Number(text ?? NaN)));
  const parts = texts.map((text) => (text === null || text === "NaN" ? null : text.split(".")));
  const scale = parts.reduce((most, digits) => Math.max(most, digits?.[1]?.length ?? 0), 0);
  return decimalsFrom(
    parts.map((digits) => digits && BigInt(digits[0] + (digits[1] ?? "").padEnd(scale, "0"))),
    scale,
    name,
  );
}

/** Months and years have no one length, so a column with any stays ISO 8601 text. */
function intervals(texts: readonly (string | null)[]): Column {
  const micros = new Float64Array(texts.length).fill(NaN);
  for (const [row, text] of texts.entries()) {
    if (text === null) continue;
    const match = /^P(?:(-?\d+)D)?T?(?:(-?\d+)H)?(?:(-?\d+)M(?<=T.*))?(?:(-?[\d.]+)S)?$/.exec(text);
    if (match === null) return StringColumn.fromStrings(texts);
    const [days, hours, minutes, seconds] = match.slice(1).map((digits) => Number(digits ?? 0));
    micros[row] = ((days * 24 + hours) * 60 + minutes) * 6e7 + Math.round(seconds * 1e6);
  }
  return new TemporalColumn("duration", micros);
}
