import { TEXT_RULES } from "../../io/csv/rules.js";
import type { FormatName } from "../../io/format.js";
import { readTable } from "../../io/read.js";
import type { Source } from "../../io/source/open.js";
import { SHEET_RULES } from "../../io/tabular/sheet.js";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { dropColumns, indexOfLevels, selectColumns } from "../../table/indexing.js";
import type { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { wrapFrame } from "../internal.js";
import type { ReadCsvOptions, ReadExcelOptions, TableOptions } from "./options.js";

const TABLE_RULES = { ...SHEET_RULES, usecols: "any", nrows: "count", index_col: "any" } as const;

async function readPlain(
  call: string,
  format: FormatName,
  source: Source,
  options: TableOptions,
  preset: object = {},
): Promise<DataFrame> {
  const { usecols, nrows, index_col, ...rest } = options;
  const columns =
    Array.isArray(usecols) && usecols.every((key) => typeof key === "string") ? usecols : undefined;
  let table = await readTable(
    source,
    { ...rest, columns, rows: nrows },
    { call, format, preset: { ...preset, isPlain: true } },
  );
  if (usecols != null && !columns) table = selectColumns(table, namesOf(table, usecols, `${call}: usecols`));
  if (index_col == null || index_col === false) return wrapFrame(table);
  const keys = namesOf(table, index_col, `${call}: index_col`);
  const levels = keys.map((name) => ({
    name: /^Unnamed: \d+$/.test(name) ? null : name,
    column: table.column(name),
  }));
  return wrapFrame(dropColumns(table, keys).withIndex(indexOfLevels(levels, table.size)));
}

function namesOf(table: Table, keys: unknown, what: string): string[] {
  return [keys].flat().map((key) => {
    const name = typeof key === "number" ? table.names[key] : key;
    if (typeof name === "string") return name;
    throw new GeonoteError(
      `${what} takes names, or positions among the ${plural(table.columns.size, "column")} counted from 0, but found ${describeValue(key)}.`,
    );
  });
}

/**
 * Reads delimited text as a plain table; `read` also makes geometries of it. The separator, the encoding, decimal
 * commas and title rows are detected, and codes such as 06037 stay text.
 *
 * @example
 * const readings = await read_csv("readings.csv", { parse_dates: ["day"], dayfirst: true });
 */
export async function read_csv(source: Source, options?: ReadCsvOptions): Promise<DataFrame> {
  return readPlain(
    "read_csv",
    "CSV",
    source,
    checkOptions("read_csv", options, { ...TEXT_RULES, ...TABLE_RULES }),
  );
}

/** Reads one sheet of an .xlsx workbook as a plain table; `read` also makes geometries of it. `list_layers` names the sheets. */
export async function read_excel(source: Source, options?: ReadExcelOptions): Promise<DataFrame> {
  const { sheet_name, ...rest } = checkOptions("read_excel", options, { sheet_name: "any", ...TABLE_RULES });
  if (sheet_name !== undefined && typeof sheet_name !== "string" && typeof sheet_name !== "number") {
    throw new GeonoteError(
      `read_excel: sheet_name must be one name or position, but it is ${describeValue(sheet_name)}. To read every sheet, go through list_layers(...).`,
    );
  }
  return readPlain("read_excel", "XLSX", source, rest, { sheet_name });
}
