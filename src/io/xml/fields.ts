import { GeonoteError, plural, quote } from "../../support/errors.js";
import { escapeHtml } from "../../support/escape.js";
import { warn } from "../../support/warnings.js";
import { type Column, columnFromValues, FloatColumn, StringColumn } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import { temporalFromIso } from "../../table/time/iso.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { exactIntegers } from "../tabular/integers.js";
import { floatText } from "../text/output.js";

/** What a file says of a field. Whatever it says, values that do not fit stay text. */
export type FieldType = "text" | "float" | "bool" | undefined;

const NUMBER = /^[-+]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[-+]?\d+)?$|^-?Infinity$/i;
const MAX_CELLS = 2e8;

/** Gathers named texts, row by row, into typed columns. */
export class TextFields {
  private readonly fields = new Map<string, (string | null)[]>();

  /** The `first` names are columns even if no row has them. */
  constructor(first: readonly string[] = []) {
    for (const name of first) this.fields.set(name, []);
  }

  set(name: string, row: number, text: string | null): void {
    if (!this.fields.has(name)) this.fields.set(name, []);
    (this.fields.get(name) as (string | null)[])[row] ??= text;
  }

  finish(size: number, typeOf: (name: string) => FieldType, label: string): NamedColumn[] {
    if (size * this.fields.size > MAX_CELLS)
      throw new GeonoteError(
        `${label} has ${plural(this.fields.size, "different field")} in ${plural(size, "feature")}, too many to hold. Read one layer at a time.`,
      );
    return Array.from(this.fields, ([name, texts]) => [
      name,
      typedColumn(
        Array.from({ length: size }, (_, row) => texts[row] ?? null),
        typeOf(name),
      ),
    ]);
  }
}

function typedColumn(texts: (string | null)[], type: FieldType): Column {
  const allAre = (pattern: RegExp): boolean => texts.every((text) => text === null || pattern.test(text));
  const column = StringColumn.fromStrings(texts);
  if (type !== "float" && !texts.some(Boolean)) return column;
  if (type === "text") return column;
  if (allAre(type === "bool" ? /^(true|false|0|1)$/i : /^(true|false)$/) && type !== "float")
    return columnFromValues(texts.map((text) => text && /^[t1]/i.test(text)));
  if (!allAre(NUMBER)) return temporalFromIso(column) ?? column;
  const numbers = Float64Array.from(texts, (text) => Number(text ?? NaN));
  return type !== "float" && allAre(/^[-+]?\d+$/)
    ? (exactIntegers(numbers, (row) => texts[row] as string) ?? column)
    : new FloatColumn(numbers);
}

// eslint-disable-next-line no-control-regex
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/g;

/** Text without the characters that XML cannot hold. `onLoss` is called if there were any. */
export function xmlSafe(text: string, onLoss: () => void): string {
  const safe = text.replace(FORBIDDEN, "\ufffd");
  if (safe !== text) onLoss();
  return safe;
}

export function xmlText(text: string, onLoss: () => void = () => {}): string {
  return escapeHtml(xmlSafe(text, onLoss)).replaceAll("\r", "&#13;");
}

/** Warns, the first time that it is called, that a column lost characters. */
export function lossReporter(name: string, subject: string): () => void {
  let hasWarned = false;
  return () => {
    if (!hasWarned)
      warn(
        `${subject} cannot hold the control characters in column ${quote(name)}, so they were written as "\ufffd".`,
      );
    hasWarned = true;
  };
}

/** Gives a row's value as XML text between two tags, or nothing if it is missing. */
export function taggedCells(
  [name, column]: NamedColumn,
  open: string,
  close: string,
  subject: string,
): (row: number) => string {
  const onLoss = lossReporter(name, subject);
  const textAt = (row: number): string =>
    column.dtype === "float"
      ? floatText(column.values[row])
      : xmlText(formatCell(column, row) as string, onLoss);
  return (row) => (column.isNull(row) ? "" : open + textAt(row) + close);
}
