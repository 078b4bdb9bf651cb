import {
  type Column,
  columnFromValues,
  StringColumn,
  type Value,
  valuesOf,
} from "../../table/columns/index.js";
import { jsonText } from "../../table/format.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;
/** Marks a whole number that crosses `JSON.parse` as text. It is a noncharacter, which text does not hold. */
const DIGITS = "\ufdd0";

/** `JSON.parse`, but a whole number past 2^53 is a bigint. */
export function parseJson(text: string): Value {
  if (!/\d{16}/.test(text)) return JSON.parse(text);
  const isLong = (token: string): boolean => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(
    text.replace(TOKEN, (token) => (isLong(token) ? `"${DIGITS}${token}"` : token)),
    (_, value) => (typeof value === "string" && value[0] === DIGITS ? BigInt(value.slice(1)) : value),
  );
}

/** The values that a column of JSON text spells. If any is not JSON, all stay text. */
export function parsedJsonColumn(texts: StringColumn): Column {
  try {
    return columnFromValues(valuesOf(texts).map((text) => (text === null ? null : parseJson(text))));
  } catch (error) {
    if (error instanceof SyntaxError) return texts;
    throw error;
  }
}

export function jsonTextColumn(column: Column): StringColumn {
  return StringColumn.fromStrings(valuesOf(column).map((value) => (value === null ? null : jsonText(value))));
}
