import { escapeHtml } from "../../support/escape.js";
import type { MimeBundle } from "../../support/mime.js";
import type { Sheet, SheetColumn } from "./sheet.js";

const WIDE = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** The cells that text takes in a terminal. */
function cellsWide(text: string): number {
  return Array.from(text.replace(/\p{Mn}/gu, "").replace(WIDE, "  ")).length;
}

const hasHeader = ({ columns }: Sheet): boolean => columns.some(({ name }) => name !== "");

export function sheetText(sheet: Sheet): string {
  const columns = sheet.columns.map(({ name, texts, isNumeric }) => {
    const lines = [name, ...texts.map((text) => text ?? "null")];
    const width = lines.reduce((most, line) => Math.max(most, cellsWide(line)), 0);
    return lines.map((line) => {
      const space = " ".repeat(width - cellsWide(line));
      return isNumeric ? space + line : line + space;
    });
  });
  const lines = Array.from({ length: sheet.rowCount + 1 }, (_, row) =>
    columns
      .map((column) => column[row])
      .join("  ")
      .trimEnd(),
  );
  return [...lines.slice(hasHeader(sheet) ? 0 : 1), `[${sheet.footer}]`].join("\n");
}

/** The table sets no colours, so it takes those of a light or a dark page. */
export function sheetHtml(sheet: Sheet): string {
  const { columns, rowCount, footer } = sheet;
  const align = ({ isNumeric }: SheetColumn): string =>
    isNumeric ? "text-align:right" : "text-align:left;white-space:pre";
  const head = columns.map(
    (column) =>
      `<th style="${align(column)}" title="${escapeHtml(column.description)}">${escapeHtml(column.name)}</th>`,
  );
  const cell = (column: SheetColumn, row: number): string => {
    const [tag, text] = [column.isLabel ? "th" : "td", column.texts[row]];
    return `<${tag} style="${align(column)}">${text === null ? '<i style="opacity:0.6">null</i>' : escapeHtml(text)}</${tag}>`;
  };
  return [
    // The classes keep MathJax from reading "$5 to $9" as a formula.
    '<div class="tex2jax_ignore mathjax_ignore"><div style="overflow-x:auto">',
    '<table class="dataframe" style="margin:0;font-variant-numeric:tabular-nums">',
    ...(hasHeader(sheet) ? [`<thead><tr>${head.join("")}</tr></thead>`] : []),
    "<tbody>",
    ...Array.from(
      { length: rowCount },
      (_, row) => `<tr>${columns.map((column) => cell(column, row)).join("")}</tr>`,
    ),
    "</tbody></table></div>",
    `<p style="margin:4px 0 0;font-size:12px;opacity:0.7">${escapeHtml(footer)}</p></div>`,
  ].join("\n");
}

export function sheetBundle(sheet: Sheet): MimeBundle {
  return { "text/plain": sheetText(sheet), "text/html": sheetHtml(sheet) };
}
