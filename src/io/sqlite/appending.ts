import { crsLabel, sameCrs } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import { didYouMean, GeonoteError, listOf, quote } from "../../support/errors.js";
import type { CellType } from "./cells.js";
import type { StoredField } from "./fields.js";

// What appending to SQLite and to PostGIS share.

export type IfExists = "fail" | "replace" | "append";

export function tableExists(call: string, table: string): GeonoteError {
  return new GeonoteError(
    `${call}: there is a table ${quote(table)} already. Pass { if_exists: "replace" } or { if_exists: "append" }.`,
  );
}

export function checkAppendedCrs(call: string, table: string, own: CRS | null, added: CRS | null): void {
  if (sameCrs(own, added)) return;
  const [theirs, ours] = [own, added].map((crs) => (crs ? `is in ${crsLabel(crs)}` : "has no CRS"));
  const remedy = own && added ? "Reproject it with to_crs(...)" : "Make them agree with set_crs(...)";
  throw new GeonoteError(
    `${call}: cannot append, because ${quote(table)} ${theirs} and the frame ${ours}. ${remedy} first.`,
  );
}

export function missingColumn(
  call: string,
  table: string,
  name: string,
  names: readonly string[],
): GeonoteError {
  return new GeonoteError(
    `${call}: cannot append, because ${quote(table)} has no column ${quote(name)}.${didYouMean(name, names)} ` +
      `It has ${listOf(names, 30)}. Drop or rename the column, or replace the table.`,
  );
}

const ALSO_FITS: Partial<Record<CellType, CellType[]>> = {
  bool: ["integer"],
  integer: ["float"],
  date: ["datetime", "text"],
  datetime: ["text"],
  instant: ["text"],
  json: ["text"],
  text: ["json"],
};

/** Throws unless a column of the declared type keeps the field's values as they are. */
export function checkAppendedType(
  call: string,
  table: string,
  field: StoredField,
  declared: CellType | null,
): void {
  const { type, column } = field;
  if (declared === null || declared === type || ALSO_FITS[type]?.includes(declared)) return;
  for (let row = 0; row < column.size; row++) {
    if (column.isNull(row) || (declared === "integer" && Number.isSafeInteger(column.get(row)))) continue;
    throw new GeonoteError(
      `${call}: cannot append, because column ${quote(field.name)} is ${declared} in ${quote(table)} but ${column.dtype} in the frame. ` +
        "Convert it with astype(...), or replace the table.",
    );
  }
}
