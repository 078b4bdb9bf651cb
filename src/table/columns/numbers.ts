import { GeonoteError, quote } from "../../support/errors.js";
import { isAllMissing } from "./build.js";
import type { Column } from "./column.js";
import type { StringColumn } from "./string.js";

/** `column "pop"`, or `the series` when it has no name. */
export function describeColumn(name: string | null): string {
  return name === null ? "the series" : `column ${quote(name)}`;
}

/** What a column holds, as a plural: "text", "dates". */
export const CONTENTS: Record<Column["dtype"], string> = {
  bool: "true and false",
  integer: "numbers",
  float: "numbers",
  string: "text",
  category: "categories",
  date: "dates",
  datetime: "datetimes with no zone",
  instant: "instants with a zone",
  duration: "durations",
  binary: "bytes",
  list: "lists",
  struct: "objects",
  mixed: "values of mixed types",
  geometry: "geometries",
};

/** The values as floats, NaN where missing. Throws, naming `call` and the column, unless they are numbers. */
export function numbersOf(column: Column, call: string, name: string | null = null): Float64Array {
  if ("numbers" in column) return column.numbers();
  if (isAllMissing(column)) return new Float64Array(column.size).fill(NaN);
  const remedy = ["string", "category", "mixed"].includes(column.dtype)
    ? "Convert it with to_numeric(), or leave it out."
    : "Leave it out, or choose another column.";
  throw new GeonoteError(
    `${call} needs numbers, but ${describeColumn(name)} holds ${CONTENTS[column.dtype]}. ${remedy}`,
  );
}

export function isText(column: Column): column is StringColumn {
  return column.dtype === "string" || column.dtype === "category";
}

/** Columns of one family can hold equal values. A mixed column can hold anything. */
export function areComparable(a: Column, b: Column): boolean {
  const familyOf = (column: Column): string =>
    "numbers" in column
      ? "number"
      : isText(column)
        ? "text"
        : column.dtype === "date"
          ? "datetime"
          : column.dtype;
  return (
    familyOf(a) === familyOf(b) || [a, b].some((column) => column.dtype === "mixed" || isAllMissing(column))
  );
}

/** The call that would make two columns of different families comparable. */
export function conversionAdvice(a: Column, b: Column): string {
  const times = [a, b].filter((column) => "micros" in column).length;
  if (times === 2)
    return "Give the times a zone with dt.tz_localize(zone), or drop it with dt.tz_localize(null).";
  if (times === 1) return "Convert the other side with to_datetime() or to_timedelta().";
  return 'Convert one side with astype("string") or to_numeric().';
}
