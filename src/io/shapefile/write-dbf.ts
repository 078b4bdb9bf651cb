import { GeonoteError, listOf, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type Column, type FloatColumn, IntegerColumn } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import { range } from "../../support/arrays.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { warnOfTextTypes } from "../tabular/losses.js";
import { encodeText, UTF8 } from "../text/encoding.js";
import { floatText } from "../text/output.js";
import { MAX_FILE_BYTES } from "./shape-types.js";

const NAME_BYTES = 10;
const TEXT_BYTES = 254;
const MAX_RECORD_BYTES = 65_535;
const MAX_FIELDS = 2046;
/** GDAL reads a wider whole number as a float. */
const INTEGER_DIGITS = 18;

interface Field {
  readonly type: "C" | "N" | "D" | "L";
  readonly width: number;
  readonly decimals: number;
  /** A character for each byte; empty for a missing value. */
  readonly cells: readonly string[];
}

/** The names as a .dbf holds them: 10 bytes at most, and distinct in any case. Those that fit stay as they are. */
export function dbfNames(names: readonly string[], encoding: string): string[] {
  const cut = (name: string, limit: number): string =>
    cutToBytes(name.replaceAll("\0", "_").trim() || "field", limit, encoding).trimEnd();
  const owners = new Map<string, string>();
  for (const name of names)
    if (cut(name, NAME_BYTES) === name && !owners.has(name.toLowerCase()))
      owners.set(name.toLowerCase(), name);
  return names.map((name) => {
    let short = cut(name, NAME_BYTES);
    for (let copy = 1; (owners.get(short.toLowerCase()) ?? name) !== name; copy++)
      short = `${cut(name, Math.min(8, NAME_BYTES - 1 - String(copy).length))}_${copy}`;
    owners.set(short.toLowerCase(), name);
    return short;
  });
}

function cutToBytes(text: string, limit: number, encoding: string): string {
  const characters = [...text.slice(0, 2 * limit)].slice(0, limit);
  while (encodeText(characters.join(""), encoding, () => quote(text)).length > limit) characters.pop();
  return characters.join("");
}

export function encodeDbf(
  given: readonly NamedColumn[],
  size: number,
  encoding: string,
  call: string,
): Buffer {
  const subject = `${call}: a shapefile`;
  // Many programs refuse a table with no columns.
  const columns: readonly NamedColumn[] =
    given.length > 0 ? given : [["FID", new IntegerColumn(range(0, size))]];
  const names = dbfNames(
    columns.map(([name]) => name),
    encoding,
  );
  const fields = columns.map(([name, column]) => fieldOf(column, encoding, `${call}: column ${quote(name)}`));
  const headerBytes = 32 * (fields.length + 1) + 1;
  const recordBytes = fields.reduce((sum, { width }) => sum + width, 1);
  if (
    fields.length > MAX_FIELDS ||
    recordBytes > MAX_RECORD_BYTES ||
    headerBytes + size * recordBytes >= MAX_FILE_BYTES
  ) {
    throw new GeonoteError(
      `${subject} holds at most 2,046 columns, 65,535 bytes a row and 2 GB of attributes, and this frame has more. Write a GeoPackage (.gpkg).`,
    );
  }
  const renames = columns.flatMap(([name], i) =>
    name === names[i] ? [] : `${quote(name)} is now ${quote(names[i])}`,
  );
  if (renames.length > 0)
    warn(
      `${subject} cuts column names to 10 characters and ignores their case: ${renames.join(", ")}. A GeoPackage (.gpkg) keeps long names.`,
    );
  warnOfTextTypes(columns, ["datetime", "instant", "duration", "binary", "list", "struct", "mixed"], subject);

  const bytes = Buffer.alloc(headerBytes + size * recordBytes + 1, " ").fill(0, 0, headerBytes);
  const today = new Date();
  bytes.set([3, today.getUTCFullYear() - 1900, today.getUTCMonth() + 1, today.getUTCDate()]);
  bytes.writeUInt32LE(size, 4);
  bytes.writeUInt16LE(headerBytes, 8);
  bytes.writeUInt16LE(recordBytes, 10);
  bytes[headerBytes - 1] = 0x0d;
  bytes[bytes.length - 1] = 0x1a;
  let offset = headerBytes + 1;
  fields.forEach(({ type, width, decimals, cells }, i) => {
    const descriptor = 32 * (i + 1);
    encodeText(names[i], encoding, () => quote(names[i])).copy(bytes, descriptor);
    bytes.set([type.charCodeAt(0), 0, 0, 0, 0, width, decimals], descriptor + 11);
    for (let row = 0; row < size; row++) {
      const cell = cells[row];
      const at = offset + row * recordBytes + (type === "N" ? width - cell.length : 0);
      for (let k = 0; k < cell.length; k++) bytes[at + k] = cell.charCodeAt(k);
    }
    offset += width;
  });
  return bytes;
}

function fieldOf(column: Column, encoding: string, subject: string): Field {
  const cellsOf = (textAt: (row: number) => string, missing = ""): string[] => {
    const cells = new Array<string>(column.size);
    for (let row = 0; row < column.size; row++) cells[row] = column.isNull(row) ? missing : textAt(row);
    return cells;
  };
  const plain = (row: number): string => formatCell(column, row) as string;
  switch (column.dtype) {
    case "bool":
      return {
        type: "L",
        width: 1,
        decimals: 0,
        cells: cellsOf((row) => (column.values[row] ? "T" : "F"), "?"),
      };
    case "integer": {
      const cells = cellsOf(plain);
      const width = widest(cells);
      if (width > INTEGER_DIGITS)
        warn(
          `${subject} has integers of over 18 characters, which other programs round when they read a shapefile. A GeoPackage (.gpkg) is safer.`,
        );
      return { type: "N", width: Math.max(width, INTEGER_DIGITS), decimals: 0, cells };
    }
    case "float":
      return floatField(
        column,
        cellsOf((row) => (Number.isFinite(column.values[row]) ? floatText(column.values[row]) : "")),
        subject,
      );
    case "date": {
      const cells = cellsOf((row) => plain(row).replaceAll("-", ""), "00000000");
      if (widest(cells) > 8)
        throw new GeonoteError(
          `${subject} has a date outside the years 0 to 9999, which a shapefile cannot hold. Write GeoParquet (.parquet).`,
        );
      return { type: "D", width: 8, decimals: 0, cells };
    }
    default:
      return textField(cellsOf(plain), encoding, subject);
  }
}

function widest(cells: readonly string[]): number {
  return cells.reduce((width, cell) => Math.max(width, cell.length), 1);
}

/** Numbers keep their shortest exact digits: readers parse the text, whatever decimals the field declares. */
function floatField({ values }: FloatColumn, cells: string[], subject: string): Field {
  if (values.includes(Infinity) || values.includes(-Infinity))
    warn(`${subject} has infinities, which a shapefile cannot hold. They were written as missing.`);
  return { type: "N", width: Math.max(24, widest(cells)), decimals: 15, cells };
}

function textField(cells: string[], encoding: string, subject: string): Field {
  const cutRows: number[] = [];
  const encoded = (text: string): string =>
    /^[ -~]*$/.test(text)
      ? text
      : (encoding === UTF8 ? Buffer.from(text) : encodeText(text, encoding, () => subject)).toString(
          "latin1",
        );
  cells.forEach((text, row) => {
    cells[row] = encoded(text);
    if (cells[row].length <= TEXT_BYTES) return;
    cells[row] = encoded(cutToBytes(text, TEXT_BYTES, encoding));
    cutRows.push(row);
  });
  if (cutRows.length > 0)
    warn(
      `${subject} has text of over 254 bytes, the most that a shapefile holds. It was cut short in rows ${listOf(cutRows, 5)}. A GeoPackage (.gpkg) keeps it whole.`,
    );
  // The spare room is for whoever edits the file.
  return { type: "C", width: Math.max(widest(cells), cells.length > 10_000 ? 1 : 80), decimals: 0, cells };
}
