import { describeValue, GeonoteError, plural, quote } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { distinctNames } from "./assemble.js";

/** What CSV files and spreadsheets have in common. */
export interface SheetOptions {
  header?: number | null;
  names?: readonly string[];
  skiprows?: number;
  skipfooter?: number;
  dtype?: string | Readonly<Record<string, string>>;
  na_values?: string | number | readonly (string | number)[];
  keep_default_na?: boolean;
  parse_dates?: boolean | readonly string[];
  dayfirst?: boolean;
  date_format?: string;
}

export const SHEET_RULES: Rules<SheetOptions> = {
  header: "any",
  names: "names",
  skiprows: "count",
  skipfooter: "count",
  dtype: "any",
  na_values: "any",
  keep_default_na: "boolean",
  parse_dates: "any",
  dayfirst: "boolean",
  date_format: "string",
};

const MAX_TITLE_ROWS = 40;
const MISSING_MARKS = [
  "#N/A",
  "#N/A N/A",
  "#NA",
  "<NA>",
  "N/A",
  "n/a",
  "NULL",
  "null",
  "NaN",
  "nan",
  "-NaN",
  "-nan",
  "1.#IND",
  "-1.#IND",
  "1.#QNAN",
  "-1.#QNAN",
];
/** Missing among numbers, but among text they are Namibia and an answer to a question. */
const DOUBTFUL_MARKS = ["NA", "None"];

/** The texts that stand for a missing value. */
export function missingMarks({ na_values = [], keep_default_na = true }: SheetOptions): {
  amongText: Set<string>;
  amongNumbers: Set<string>;
} {
  const given = [na_values ?? []].flat();
  if (given.some((mark) => typeof mark === "object"))
    throw new GeonoteError(
      `na_values must be a value or an array of values, but it is ${describeValue(na_values)}.`,
    );
  const amongText = new Set([...given.map(String), ...(keep_default_na ? MISSING_MARKS : [])]);
  return { amongText, amongNumbers: new Set([...amongText, ...(keep_default_na ? DOUBTFUL_MARKS : [])]) };
}

const isNumberLike = (cell: string): boolean => /^\s*[-+]?[\d.,]*\d\s*$/.test(cell);
const filledIn = (cells: readonly string[]): number => cells.filter((cell) => cell.trim() !== "").length;

/** The columns' names, and which of the first rows, none of them blank, is the first of the data. */
export function findHeader(
  rows: readonly (readonly string[])[],
  options: SheetOptions,
  label: string,
): { names: string[]; firstRow: number } {
  const { header = options.names ? null : undefined, names } = options;
  if (header != null && !(Number.isInteger(header) && header >= 0)) {
    throw new GeonoteError(
      `header must be the position of a row, or null if there is none, but it is ${describeValue(header)}.`,
    );
  }
  const at = header === null ? -1 : (header ?? (options.skiprows === undefined ? titleRows(rows) : 0));
  if (rows.length <= Math.max(0, at))
    throw new GeonoteError(`${label} has ${at > 0 ? `no row ${at} to be its header` : "no rows to read"}.`);
  if (header === undefined && at > 0) {
    warn(
      `${label}: ${plural(at, "row")} above the column names ${at === 1 ? "was" : "were"} skipped, starting with ${quote(rows[0].join(" ").trim(), 40)}. To choose the header yourself, give skiprows.`,
    );
  }
  const cells = at < 0 ? [] : rows[at].map((cell) => cell.trim());
  if (
    header === undefined &&
    cells.filter(isNumberLike).length >= Math.max(1, cells.length / 2) &&
    cells.some((cell) => isNumberLike(cell) && !/^(\d|\d{4})$/.test(cell))
  ) {
    warn(
      `${label}: the first row was taken for column names, but it looks like data. If it is, pass { header: null } or give names.`,
    );
  }
  // Spreadsheets pad their rows with empty cells, which make no columns.
  const usedBy = (row: readonly string[]): number =>
    row.reduce((used, cell, i) => (cell.trim() === "" ? used : i + 1), 0);
  const used = rows.slice(Math.max(0, at)).reduce((most, row) => Math.max(most, usedBy(row)), 0);
  const found = Array.from({ length: at < 0 ? used : Math.min(cells.length, used) }, (_, i) =>
    at < 0 ? String(i) : cells[i] || `Unnamed: ${i}`,
  );
  if (names && [names].flat().length < found.length)
    throw new GeonoteError(
      `${label} has ${plural(found.length, "column")}, but names has ${[names].flat().length}. Give a name for each.`,
    );
  return { names: distinctNames(names ? [names].flat() : found, label), firstRow: at + 1 };
}

/** Counts the rows above the header: those much emptier than the table, with a row of text below them. */
function titleRows(rows: readonly (readonly string[])[]): number {
  const counts = rows.map(filledIn);
  const typical = [...counts].sort((a, b) => a - b)[Math.floor(counts.length * 0.75)] ?? 0;
  const isTitle = (cells: readonly string[], row: number): boolean => {
    if (cells[0].startsWith("#") && counts[row] < typical) return true;
    // An unnamed first column is an index that pandas or R wrote.
    if (cells[0].trim() === "" && counts[row] >= typical - 1) return false;
    return (
      (counts[row] === 1 && typical > 1) || (counts[row] === 2 && typical > 3) || counts[row] < typical / 3
    );
  };
  const at = rows.findIndex((cells, row) => !isTitle(cells, row));
  const isHeader =
    at > 0 &&
    at <= MAX_TITLE_ROWS &&
    rows[at].every((cell) => !isNumberLike(cell) || /^\d{4}$/.test(cell)) &&
    !rows[at].every(isNumberLike);
  return isHeader ? at : 0;
}
