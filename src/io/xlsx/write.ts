import writeXlsxFile, { type Cell } from "write-excel-file/node";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError, plural, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { needsAllDigits } from "../../table/columns/concat.js";
import { formatCell } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import type { Writer } from "../format.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { warnOfLostCrs, warnOfTextTypes } from "../tabular/losses.js";
import { lossReporter, xmlSafe } from "../xml/fields.js";

const MAX_ROWS = 1_048_575;
const MAX_COLUMNS = 16_384;
const MAX_CHARACTERS = 32_767;
/** Excel's calendar is right from here on. */
const FIRST_MICROS = Date.UTC(1900, 2, 1) * 1000;

/** The library numbers its formats from 100, but a workbook's own start at 164: below that, GDAL sees no dates. */
const OWN_FORMAT_IDS = {
  files: {
    transform: {
      "xl/styles.xml": {
        transform: (xml: string): string =>
          xml.replace(/(?<=numFmtId=")1\d\d(?=")/g, (id) => String(Number(id) + 64)),
      },
    },
  },
};

/** In a workbook, _x0041_ stands for "A", and XML would turn a bare return into a line feed. */
function escaped(text: string): string {
  return text.replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_").replaceAll("\r", "_x000D_");
}

/** Text always goes in as a text cell, which no spreadsheet runs as a formula. */
function cellsOf([name, column]: NamedColumn, subject: string): (row: number) => Cell {
  const onLoss = lossReporter(name, subject);
  const text = (row: number): Cell => {
    const value = xmlSafe(formatCell(column, row) as string, onLoss);
    if (value.length <= MAX_CHARACTERS) return { type: String, value: escaped(value) };
    const remedy =
      column.dtype === "geometry" ? "simplify() the geometries or drop the column" : "Shorten it";
    throw new GeonoteError(
      `${subject} holds 32,767 characters in a cell, but row ${row} of ${quote(name)} has ${value.length.toLocaleString("en-US")}. ${remedy}, or write CSV or a GeoPackage.`,
    );
  };
  if (column.dtype === "float")
    return (row) => (Number.isFinite(column.values[row]) ? column.values[row] : text(row));
  if (column.dtype === "bool" || (column.dtype === "integer" && !needsAllDigits(column)))
    return (row) => column.get(row) as number | boolean;
  const isTime = column.dtype === "date" || column.dtype === "datetime";
  if (isTime && !column.micros.some((micros) => micros < FIRST_MICROS)) {
    const format = column.dtype === "date" ? "yyyy-mm-dd" : "yyyy-mm-dd hh:mm:ss";
    if (column.micros.some((micros) => micros % 1000))
      warn(`${subject} keeps times to the millisecond, so those in ${quote(name)} were rounded.`);
    return (row) => ({ type: Date, value: new Date(Math.round(column.micros[row] / 1000)), format });
  }
  if (isTime || column.dtype === "integer")
    warn(
      `${subject} has no ${isTime ? "dates before March 1900" : "integers past 2^53"}, so column ${quote(name)} was written as text.`,
    );
  return text;
}

/** Writes a workbook with a sheet for each table. */
export async function writeWorkbook(
  sheets: readonly (readonly [name: string, table: Table])[],
  path: string,
  call: string,
): Promise<void> {
  const subject = `${call}: xlsx`;
  const names = sheets.map(([name]) => name.toLowerCase());
  const contents = sheets.map(([sheet, table], i) => {
    if (!/^[^\\/?*:[\]\p{Cc}]{1,31}$/u.test(sheet) || /^'|'$/.test(sheet) || names.indexOf(names[i]) !== i) {
      throw new GeonoteError(
        `${call}: a sheet needs a name of its own, of 1 to 31 characters without \\ / ? * : [ ], but this is ${quote(sheet)}.`,
      );
    }
    if (table.size > MAX_ROWS || table.columns.size > MAX_COLUMNS) {
      throw new GeonoteError(
        `${subject} holds 1,048,575 rows and 16,384 columns, but this frame has ${plural(table.size, "row")} and ${plural(table.columns.size, "column")}. Write CSV or Parquet.`,
      );
    }
    const columns = [...table.columns];
    warnOfLostCrs(table, subject);
    warnOfTextTypes(columns, ["instant", "duration", "binary", "list", "struct", "mixed"], subject);
    const cells = columns.map((column) => cellsOf(column, subject));
    const header = columns.map(([name]): Cell => ({
      type: String,
      value: escaped(xmlSafe(name, lossReporter(name, subject))),
      fontWeight: "bold",
    }));
    const rows = Array.from({ length: table.size }, (_, row) =>
      cells.map((cell, k) => (columns[k][1].isNull(row) ? null : cell(row))),
    );
    // A date in a narrow column shows as ####.
    const widths = columns.map(([name, { dtype }]) => ({
      width: Math.min(40, Math.max(name.length + 2, dtype === "datetime" ? 20 : 12)),
    }));
    return { sheet, data: [header, ...rows], columns: widths, stickyRowsCount: 1 };
  });
  await writeFileAtomically(path, await writeXlsxFile(contents, { features: [OWN_FORMAT_IDS] }).toBuffer());
}

export const xlsxWriter: Writer = {
  namesLayers: true,
  keepsGeometries: true,
  write: (table, path, { call, layer }) =>
    writeWorkbook([[layer.replace(/[\\/?*:[\]']/g, "_").slice(0, 31) || "Sheet1", table]], path, call),
};
