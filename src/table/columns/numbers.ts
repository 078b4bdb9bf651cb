import { GeonoteError, quote } from "../../support/errors.js";
import { isAllMissing } from "./build.js";
import type { Column } from "./column.js";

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
