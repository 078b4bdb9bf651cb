import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import {
  BoolColumn,
  type Column,
  FloatColumn,
  IntegerColumn,
  MICROS_PER_DAY,
  StringColumn,
  TemporalColumn,
  validityWhere,
} from "../../table/columns/index.js";
import { viewOf } from "../source/byte-source.js";
import { exactIntegers } from "../tabular/integers.js";
import { DecimalScanner } from "../text/decimal.js";
import { unfinishedBytes } from "../text/encoding.js";
import { TextList } from "../text/text-list.js";

export interface DbfField {
  readonly name: string;
  readonly type: string;
  /** Its place within a record. */
  readonly offset: number;
  readonly width: number;
  readonly decimals: number;
}

/** Records in memory, and where each wanted one starts. */
export interface DbfRecords {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly label: string;
}

const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;
const JULIAN_DAY_OF_1970 = 2_440_588;

/** A field's values. Text comes in the file's own encoding. */
export function decodeField(records: DbfRecords, field: DbfField, mayBeUtf8: boolean): Column {
  const { bytes, starts } = records;
  const each = (read: (at: number) => number): Float64Array =>
    Float64Array.from(starts, (start) => read(start + field.offset));
  switch (`${field.type}${"IBYT".includes(field.type) ? field.width : ""}`) {
    case "C":
    case "V":
      return textColumn(records, field, mayBeUtf8);
    case "N":
    case "F":
      return numberColumn(records, field);
    case "D":
      return dateColumn(records, field);
    case "L": {
      const marks = each((at) => "fn ty".indexOf(String.fromCharCode(bytes[at] | 0x20)));
      const validity = validityWhere(starts.length, (row) => marks[row] >= 0 && marks[row] !== 2);
      return new BoolColumn(
        Uint8Array.from(marks, (mark) => Number(mark > 2)),
        validity,
      );
    }
    // The binary types of Visual FoxPro.
    case "I4":
      return IntegerColumn.fromNumbers(each((at) => bytes.readInt32LE(at)));
    case "B8":
      return new FloatColumn(each((at) => bytes.readDoubleLE(at)));
    case "Y8":
      return new FloatColumn(each((at) => Number(bytes.readBigInt64LE(at)) / 1e4));
    case "T8":
      return new TemporalColumn(
        "datetime",
        each(
          (at) =>
            ((bytes.readInt32LE(at) || NaN) - JULIAN_DAY_OF_1970) * MICROS_PER_DAY +
            bytes.readInt32LE(at + 4) * 1000,
        ),
      );
    default:
      if (!/[A-Z@+]/.test(field.type))
        throw new GeonoteError(
          `${records.label} is damaged: column ${quote(field.name)} has no known type. Export it again.`,
        );
      warn(
        `${records.label}: column ${quote(field.name)} has the dBASE type ${field.type} (a memo or binary field), which is not read. It is left empty.`,
      );
      return StringColumn.fromStrings(new Array(starts.length));
  }
}

function textColumn(
  { bytes, starts }: DbfRecords,
  { offset, width }: DbfField,
  mayBeUtf8: boolean,
): StringColumn {
  const texts = new TextList();
  const view = viewOf(bytes);
  const codes = new Int32Array(starts.length);
  for (let row = 0; row < starts.length; row++) {
    let start = starts[row] + offset;
    const limit = start + width;
    let end = limit;
    while (end - 4 >= start && view.getInt32(end - 4, true) === FOUR_SPACES) end -= 4;
    while (end > start && bytes[end - 1] === SPACE) end--;
    // Some writers end a text with a zero byte and leave rubbish after it.
    for (let at = start; at < end; at++) if (bytes[at] === 0) end = at;
    while (end > start && bytes[end - 1] === SPACE) end--;
    while (start < end && bytes[start] === SPACE) start++;
    // A writer that cuts text to the field's width may cut a character in two.
    if (end === limit && mayBeUtf8) end -= unfinishedBytes(bytes, end);
    codes[row] = start >= end ? -1 : texts.add(bytes, start, end);
  }
  return new StringColumn(codes, texts.finish());
}

function numberColumn(records: DbfRecords, field: DbfField): Column {
  const { bytes, starts } = records;
  const { offset, width } = field;
  const numbers = new Float64Array(starts.length);
  const scanner = new DecimalScanner();
  // Fields touch, so each is copied out to give its digits an end.
  const cell = Buffer.alloc(width + 1);
  const view = viewOf(bytes);
  let areWhole = field.decimals === 0;
  for (let row = 0; row < starts.length; row++) {
    let at = starts[row] + offset;
    const end = at + width;
    while (at + 4 <= end && view.getInt32(at, true) === FOUR_SPACES) at += 4;
    while (at < end && bytes[at] === SPACE) at++;
    let length = 0;
    while (at < end) cell[length++] = bytes[at++];
    cell[length] = 0;
    numbers[row] = scanner.scan(cell, 0);
    if (cell[scanner.end] > SPACE) numbers[row] = oddNumber(records, field, row);
    if (areWhole && !Number.isNaN(numbers[row])) areWhole = scanner.isWhole && cell[scanner.end] <= SPACE;
  }
  return (
    (areWhole && exactIntegers(numbers, (row) => /[-+]?\d+/.exec(textAt(records, field, row))?.[0] ?? "")) ||
    new FloatColumn(numbers)
  );
}

function oddNumber(records: DbfRecords, field: DbfField, row: number): number {
  const text = textAt(records, field, row);
  if (/^(\*+|[-+]?nan|null|-?1\.#(qnan|ind)\d*)$/i.test(text)) return NaN;
  if (/^[-+]?(inf(inity)?|1\.#inf\d*)$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?\d*,\d+(e[-+]?\d+)?$/i.test(text)
    ? Number(text.replace(",", "."))
    : unreadable(records, field, text, "numbers");
}

function dateColumn(records: DbfRecords, field: DbfField): Column {
  const known = new Map<string, number>();
  const micros = Float64Array.from(records.starts, (_, row) => {
    const text = textAt(records, field, row);
    if (!known.has(text))
      known.set(
        text,
        /^[0*\s]*$/.test(text) ? NaN : (dayOf(text) ?? unreadable(records, field, text, "dates")),
      );
    return known.get(text) as number;
  });
  return new TemporalColumn("date", micros);
}

function dayOf(text: string): number | null {
  const iso = text.replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  const day = new Date(/^\d{4}-\d\d-\d\d$/.test(iso) ? iso : NaN);
  return day.toJSON()?.startsWith(iso) ? day.getTime() * 1000 : null;
}

function textAt({ bytes, starts }: DbfRecords, { offset, width }: DbfField, row: number): string {
  return bytes
    .toString("latin1", starts[row] + offset, starts[row] + offset + width)
    .replaceAll("\0", " ")
    .trim();
}

const reported = new WeakSet<DbfField>();

function unreadable({ label }: DbfRecords, field: DbfField, text: string, kind: string): number {
  if (!reported.has(field))
    warn(
      `${label}: column ${quote(field.name)} is for ${kind} but holds ${quote(text)}. Such values were read as missing.`,
    );
  reported.add(field);
  return NaN;
}
