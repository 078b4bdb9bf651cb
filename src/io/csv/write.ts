import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { rowToWkt } from "../../geometry/codecs/index.js";
import { type Column, TemporalColumn } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import { formatIso } from "../../table/time/iso.js";
import type { Writer } from "../format.js";
import { readHead } from "../source/byte-source.js";
import { columnMismatch, inspectEarlier, tailOf } from "../tabular/append.js";
import { warnOfLostCrs, warnOfNamedZones } from "../tabular/losses.js";
import { encodeText, encodingOption, markedEncoding, UTF8 } from "../text/encoding.js";
import { floatText, rowChunks, writeText } from "../text/output.js";
import { TextWindow } from "../text/window.js";
import { characterOption, findDialect } from "./dialect.js";

export interface CsvWriteOptions {
  sep?: string;
  decimal?: string;
  na_rep?: string;
  header?: boolean;
  encoding?: string;
  escape_formulas?: boolean;
}

/** What a spreadsheet would run. A signed number is only a number. */
const FORMULA = /^(?![-+]?[\d.,]*(e[-+]?\d+)?$)(\s*[-+=@＝＋－＠]|[\t\r])/i;

/** A table as chunks of delimited text. */
export function* csvChunks(table: Table, options: CsvWriteOptions, call: string): Generator<string> {
  const { decimal = ".", na_rep = "", header = true, escape_formulas = true } = options;
  const sep = String.fromCharCode(characterOption("sep", options.sep ?? ","));
  characterOption("decimal", decimal);
  const quoted = (text: string): string =>
    text.includes(sep) || /["\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const guardedColumns = new Set<string>();
  let guardedCount = 0;
  const guarded = (text: string, name: string): string => {
    if (!escape_formulas || !FORMULA.test(text)) return text;
    guardedColumns.add(name);
    guardedCount++;
    return `'${text}`;
  };
  const textsOf = (name: string, column: Column): ((row: number) => string) => {
    if (column.dtype === "float")
      return (row) => floatText(column.values[row]).replace("Infinity", "inf").replace(".", decimal);
    if (column.dtype === "integer") return (row) => String(column.values[row]);
    if (column.dtype === "bool") return (row) => (column.values[row] ? "True" : "False");
    if (column.dtype === "geometry") return (row) => rowToWkt(column.store, row) as string;
    if (column instanceof TemporalColumn) return (row) => formatIso(column, column.micros[row], " ");
    return (row) => guarded(formatCell(column, row) as string, name);
  };
  const columns = Array.from(table.columns, ([name, column]) => ({ column, textAt: textsOf(name, column) }));
  warnOfLostCrs(table, `${call}: CSV`);
  warnOfNamedZones([...table.columns], `${call}: CSV`);
  if (header) yield `${table.names.map((name) => quoted(guarded(name, name))).join(sep)}\n`;
  yield* rowChunks(table.size, (row) => {
    let line = "";
    for (let i = 0; i < columns.length; i++)
      line += (i > 0 ? sep : "") + quoted(columns[i].column.isNull(row) ? na_rep : columns[i].textAt(row));
    // Quotes tell a row of missing values from a blank line.
    return line.length < columns.length ? `""${line}\n` : `${line}\n`;
  });
  if (guardedCount > 0) {
    warn(
      `${call}: a spreadsheet would run ${plural(guardedCount, "text")} in ${listOf(guardedColumns)} as a formula, so each was given a leading apostrophe. Pass { escape_formulas: false } to write text as it is.`,
    );
  }
}

export const CSV_WRITE_RULES = {
  sep: "string",
  decimal: "string",
  na_rep: "string",
  header: "boolean",
  encoding: "string",
  escape_formulas: "boolean",
} as const;

export const csvWriter: Writer<CsvWriteOptions> = {
  options: CSV_WRITE_RULES,
  keepsGeometries: true,
  appends: true,

  async write(table, path, request) {
    const { call, options } = request;
    const encoding = encodingOption(options.encoding) ?? UTF8;
    const sep =
      options.sep ?? (/\.(tsv|tab)(\.gz)?$/i.test(path) ? "\t" : /\.psv(\.gz)?$/i.test(path) ? "|" : ",");
    const earlier = await inspectEarlier(path, request, async (source) => {
      const window = new TextWindow(source, options.encoding);
      await window.slide(0);
      const own = findDialect(window, { sep }, 0).sample[0]?.cells ?? [];
      const areAlike =
        own.length === table.columns.size &&
        (options.header === false || table.names.every((name, i) => own[i].replace(/^'/, "") === name));
      if (!areAlike) throw columnMismatch(own, table.names, `${call}: ${source.label}`);
      const marked = markedEncoding(await readHead(source, 400));
      if (marked && marked !== UTF8)
        throw new GeonoteError(
          `${call}: cannot append to ${source.label}, which is in ${marked}. Save it as UTF-8 first.`,
        );
      return { size: source.size, isOpen: !/[\r\n]$/.test(await tailOf(source)) };
    });
    function* chunks(): Generator<Uint8Array> {
      if (earlier?.isOpen) yield Buffer.from("\n");
      if (!earlier && /(sig|bom)$|^utf-?(16|32)/i.test(options.encoding ?? ""))
        yield encodeText("\ufeff", encoding, () => call);
      for (const chunk of csvChunks(table, { ...options, sep, header: !earlier && options.header }, call))
        yield encodeText(chunk, encoding, () => `${call}: the frame`);
    }
    return writeText(path, chunks(), earlier?.size);
  },
};
