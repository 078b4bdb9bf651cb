import readXlsxFile from "read-excel-file/node";
import { quote } from "../../support/errors.js";
import { setHost } from "../../support/host.js";
import { checkLimit } from "../../support/limits.js";
import { warn } from "../../support/warnings.js";
import {
  type Column,
  columnFromValues,
  MICROS_PER_DAY,
  StringColumn,
  type Value,
} from "../../table/columns/index.js";
import { formatValue } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import { CalendarDate, NaiveDateTime } from "../../table/temporal-values.js";
import type { Reader } from "../format.js";
import { asBuffer, type ByteSource, readAll } from "../source/byte-source.js";
import { openZip } from "../source/zip.js";
import { featureTable, geometryTypeOf, type NamedColumn } from "../tabular/assemble.js";
import { chooseLayer } from "../tabular/choose-layer.js";
import { ColumnTypes } from "../tabular/column-types.js";
import { warnOfNumbersInText, warnOfTotalRow } from "../tabular/doubts.js";
import { GEOMETRY_RULES, GeometryFinder, type GeometryOptions } from "../tabular/find-geometry.js";
import { findHeader, missingMarks, SHEET_RULES, type SheetOptions } from "../tabular/sheet.js";

interface XlsxOptions extends SheetOptions, GeometryOptions {
  /** Set by `read_excel`, which looks for no geometry and calls a layer a sheet. */
  isPlain?: boolean;
  sheet_name?: string | number;
}

type Sheets = { sheet: string; data: Value[][] }[];

const parsed = new WeakMap<ByteSource, Sheets>();

async function readSheets(source: ByteSource): Promise<Sheets> {
  if (parsed.has(source)) return parsed.get(source) as Sheets;
  // The library unpacks with no limit and no checksums, so the parts are tried here first.
  const archive = await openZip(source);
  let size = 0;
  for (const name of archive.names.filter((member) => /\.(xml|rels)$/i.test(member))) {
    const part = await archive.open(name);
    await part.close();
    checkLimit(
      "max_unpacked_bytes",
      (size += part.size),
      () => `${source.label} unpacks to ${size.toLocaleString("en-US")} bytes or more`,
    );
  }
  const sheets: Sheets = await readXlsxFile(asBuffer(await readAll(source)), { trim: false });
  parsed.set(source, sheets);
  return sheets;
}

/** A spreadsheet's times have no zone. One at midnight is a day. */
function plainValue(value: Value): Value {
  if (!(value instanceof Date)) return value === "" ? null : (value ?? null);
  // A time is stored as a fraction of a day, which is a hair off the second.
  const second = Math.round(value.getTime() / 1000) * 1000;
  const time = Math.abs(second - value.getTime()) <= 1 ? second : value.getTime();
  // Excel's day 0 stands for a time of day on its own.
  if (time < Date.UTC(1899, 11, 31) && time >= Date.UTC(1899, 11, 30))
    return new Date(time).toISOString().slice(11, 19);
  return new (time % (MICROS_PER_DAY / 1000) === 0 ? CalendarDate : NaiveDateTime)(time);
}

function sheetTable(data: Value[][], options: XlsxOptions, label: string): Table {
  const rows = data
    .slice(options.skiprows ?? 0)
    .map((row) => row.map(plainValue))
    .filter((row) => row.some((value) => value !== null));
  if (rows.length === 0) return featureTable([], null, 0, label);
  const textOf = (value: Value): string => (value === null ? "" : formatValue(value));
  // A table need not start in column A.
  const margin = rows.reduce(
    (least, row) =>
      Math.min(
        least,
        row.findIndex((value) => value !== null),
      ),
    Infinity,
  );
  const width =
    rows.reduce(
      (most, row) => row.reduce((used, value, i) => (value === null ? used : Math.max(used, i + 1)), most),
      0,
    ) - margin;
  const header = findHeader(
    rows.slice(0, 200).map((row) => row.slice(margin).map(textOf)),
    options,
    label,
  );
  const names = Array.from(
    { length: Math.max(width, header.names.length) },
    (_, i) => header.names[i] ?? `Unnamed: ${i}`,
  );
  const body = rows.slice(header.firstRow, Math.max(0, rows.length - (options.skipfooter ?? 0)));
  const types = new ColumnTypes(options, names, label);
  const marks = missingMarks(options);
  const columnAt = (name: string, i: number): Column => {
    const values = body.map((row) => row[margin + i] ?? null);
    const isText =
      values.some((value) => typeof value === "string" && !marks.amongNumbers.has(value)) ||
      values.every((value) => typeof value === "string");
    const missing = isText ? marks.amongText : marks.amongNumbers;
    const kept = values.map((value) => (missing.has(textOf(value)) ? null : value));
    const column = columnFromValues(kept);
    if (column.dtype !== "mixed") return column;
    if (types.wantsText(name))
      return StringColumn.fromStrings(kept.map((value) => (value === null ? null : textOf(value))));
    warn(
      `${label}: column ${quote(name)} mixes kinds of cell, such as the text ${quote(textOf(kept.find((value) => typeof value === "string") ?? null), 30)} among numbers or dates. Give its dtype, or list such texts in na_values.`,
    );
    return column;
  };
  const columns = names.map((name, i): NamedColumn => [name, types.apply(name, columnAt(name, i))]);
  for (const [name, column] of columns)
    if (!types.wantsText(name)) warnOfNumbersInText(column, name, label, marks.amongNumbers);
  if (options.skipfooter === undefined) warnOfTotalRow(columns, label);
  const table = featureTable(columns, null, body.length, label);
  return options.isPlain ? table : new GeometryFinder(options, label).apply(table);
}

export const xlsxReader: Reader<XlsxOptions> = {
  options: { ...SHEET_RULES, ...GEOMETRY_RULES },
  hasLayers: true,
  choosesLayer: true,

  async listLayers(source) {
    const sheets = await readSheets(source);
    // What there is to say of a sheet is said when it is read.
    const restore = setHost({ warn: () => {} });
    try {
      return sheets.map(({ sheet, data }) => ({
        name: sheet,
        geometryType: geometryTypeOf(sheetTable(data, { on_invalid: "ignore" }, source.label)),
      }));
    } finally {
      restore();
    }
  },

  async *read(source, { layer, options }) {
    const sheets = await readSheets(source);
    const isAsked = (layer ?? options.sheet_name) !== undefined;
    const filled = sheets.filter(({ data }) => isAsked || data.length > 0);
    const choices = filled.length > 0 ? filled : sheets.slice(0, 1);
    const at = chooseLayer(
      choices.map(({ sheet }) => sheet),
      layer ?? options.sheet_name,
      source.label,
      options.isPlain ? "sheet_name" : "layer",
    );
    yield sheetTable(choices[at].data, options, source.label);
  },
};
