// Warnings about a sheet that was read as it stands, but that would give a wrong sum or order.
import { quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type Column, StringColumn } from "../../table/columns/index.js";
import type { NamedColumn } from "./assemble.js";

/** A leading zero makes digits a code, such as 06037. */
export const CODE = /^\s*0\d+\s*$/;
const NUMBER = /^\s*[-+−]?(\d{1,3}([.,\s]\d{3})+|\d+)([.,]\d+)?\s*$/;
const TOTAL = /^\s*(grand total|totals?|totale|totaal|sum|summe|gesamt|insgesamt|итого|合計|合计):?\s*$/i;
/** Once words outnumber numbers by this many, a column is plainly text. */
const MOST_SURPLUS_WORDS = 20;

/** Warns of text that is mostly numbers. Whole numbers alone pass: stored as text, they are ids. */
export function warnOfNumbersInText(column: Column, name: string, label: string, missing: Set<string>): void {
  if (!(column instanceof StringColumn)) return;
  let surplus = 0;
  let word: string | undefined;
  let decimal: string | undefined;
  for (let row = 0; row < column.size; row++) {
    const cell = column.get(row);
    if (!cell || missing.has(cell)) continue;
    if (CODE.test(cell)) return;
    if (NUMBER.test(cell)) {
      surplus--;
      if (/[.,]/.test(cell)) decimal ??= cell;
    } else if (++surplus > MOST_SURPLUS_WORDS) return;
    else word ??= cell;
  }
  if (surplus >= 0 || (word ?? decimal) === undefined) return;
  const choice = (dtype: string): string => `{ dtype: { ${quote(name)}: "${dtype}" } }`;
  warn(
    word === undefined
      ? `${label}: column ${quote(name)} was left as text, though it holds numbers such as ${quote(decimal as string, 30)}. Store them as numbers, all written alike, or pass ${choice("string")} if they are text.`
      : `${label}: column ${quote(name)} is mostly numbers, but was left as text because of ${quote(word, 30)}. Correct that, list it in na_values, or pass ${choice("string")}.`,
  );
}

/** Warns of a last row labelled "Total", unless other rows are too, as in a table of categories. */
export function warnOfTotalRow([first]: readonly NamedColumn[], label: string): void {
  const column = first?.[1];
  if (!(column instanceof StringColumn) || column.size < 2) return;
  const last = column.get(column.size - 1);
  if (last === null || !TOTAL.test(last)) return;
  for (let row = 0; row < column.size - 1; row++) if (column.get(row) === last) return;
  warn(
    `${label}: the last row is labelled ${quote(last)}, so sums may count everything twice. Pass { skipfooter: 1 } to leave it out, or { skipfooter: 0 } if it is data.`,
  );
}
