import { grown, trimmed } from "../../support/arrays.js";
import { StringColumn } from "../../table/columns/index.js";
import { DecimalScanner, POWERS } from "../text/decimal.js";
import { TextList } from "../text/text-list.js";
import type { MissingMarks } from "./marks.js";
import { cellText, type Dialect } from "./records.js";

const [LINE_FEED, RETURN, SPACE, MINUS, ZERO] = Buffer.from("\n\r -0");
const SEPARATORS = Buffer.from(",;\t|");

/** What `PlainRows.read` gives for text that it cannot take. */
export const IRREGULAR = -1;

/** Whether `PlainRows` knows the dialect. */
export function isPlainDialect({ separator, comment, isSpaced }: Dialect, point: number): boolean {
  return SEPARATORS.includes(separator) && separator !== point && comment < 0 && !isSpaced;
}

export interface PlainNumbers {
  /** NaN where missing. */
  readonly values: Float64Array;
  readonly areWhole: boolean;
}

/**
 * Finds and converts cells in one pass, for the usual file: one full row to a line, and columns that stay what
 * the first rows show. At anything else it gives up, and the text is read the thorough way.
 */
export class PlainRows {
  size = 0;
  /** The lines read, with the empty ones. */
  lines = 0;
  private capacity = 0;
  private readonly numbers: Float64Array[];
  private readonly codes: Int32Array[];
  /** `null` for a column of numbers. */
  private readonly texts: (TextList | null)[];
  private readonly hasFractions: Uint8Array;
  private readonly decimals: DecimalScanner;
  /** The bytes that end a cell. */
  private readonly stops = new Uint8Array(256);

  constructor(
    areText: readonly boolean[],
    private readonly dialect: Dialect,
    private readonly point: number,
    private readonly marks: MissingMarks,
  ) {
    this.numbers = areText.map(() => new Float64Array(0));
    this.codes = areText.map(() => new Int32Array(0));
    this.texts = areText.map((isText) => (isText ? new TextList() : null));
    this.hasFractions = new Uint8Array(areText.length);
    this.decimals = new DecimalScanner(point);
    for (const byte of [0, LINE_FEED, RETURN, dialect.separator]) this.stops[byte] = 1;
  }

  /** Reads the whole lines from `at` up to `end`, and gives `end` or `IRREGULAR`. `later` more bytes are to come. */
  read(bytes: Buffer, at: number, end: number, later: number): number {
    const [firstAt, firstRow] = [at, this.size];
    while (at < end && at !== IRREGULAR) {
      if (this.size === this.capacity) {
        const rowsPerByte = this.size - firstRow < 64 ? 0 : (this.size - firstRow) / (at - firstAt);
        this.makeRoom(this.size + 1024 + Math.floor(1.05 * rowsPerByte * (end - at + later)));
      }
      at = this.readLine(bytes, at, end);
    }
    return at;
  }

  numbersOf(column: number): PlainNumbers | null {
    if (this.texts[column] !== null) return null;
    return { values: trimmed(this.numbers[column], this.size), areWhole: this.hasFractions[column] === 0 };
  }

  textOf(column: number): StringColumn | null {
    const texts = this.texts[column];
    return texts && new StringColumn(trimmed(this.codes[column], this.size), texts.finish());
  }

  private makeRoom(rows: number): void {
    this.capacity = Math.max(rows, 2 * this.capacity);
    this.texts.forEach((texts, column) => {
      if (texts === null) this.numbers[column] = grown(this.numbers[column], this.capacity);
      else this.codes[column] = grown(this.codes[column], this.capacity);
    });
  }

  private readLine(bytes: Buffer, start: number, end: number): number {
    const { texts } = this;
    const { separator } = this.dialect;
    let at = start;
    if (bytes[at] !== LINE_FEED && bytes[at] !== RETURN) {
      for (let column = 0; ; at++) {
        const list = texts[column];
        at = list === null ? this.readNumber(bytes, at, column) : this.readText(bytes, at, column, list);
        if (at === IRREGULAR) return at;
        if (++column === texts.length) break;
        if (bytes[at] !== separator) return IRREGULAR;
      }
      // Only separators make a blank row.
      if (at - start < texts.length) return IRREGULAR;
      this.size++;
    }
    this.lines++;
    if (at === end) return end;
    if (bytes[at] === RETURN) return at + (bytes[at + 1] === LINE_FEED ? 2 : 1);
    return bytes[at] === LINE_FEED ? at + 1 : IRREGULAR;
  }

  /** Most numbers have so few digits that they make a 32-bit integer, which is far quicker. */
  private readNumber(bytes: Buffer, start: number, column: number): number {
    const first = bytes[start] === MINUS ? start + 1 : start;
    let at = first;
    let digits = 0;
    let digit: number;
    for (; (digit = bytes[at] - ZERO) >>> 0 < 10; at++) digits = (Math.imul(digits, 10) + digit) | 0;
    const pointAt = at;
    if (bytes[at] === this.point)
      for (at++; (digit = bytes[at] - ZERO) >>> 0 < 10; at++) digits = (Math.imul(digits, 10) + digit) | 0;
    const isShort = pointAt > first && at - first <= (at > pointAt ? 10 : 9);
    if (!isShort || this.stops[bytes[at]] === 0) return this.readLongNumber(bytes, start, column);
    const size = at > pointAt ? digits / POWERS[at - pointAt - 1] : digits;
    this.numbers[column][this.size] = first > start ? -size : size;
    if (at > pointAt) this.hasFractions[column] = 1;
    else if (bytes[start] === ZERO && at - start > 1) return IRREGULAR;
    return at;
  }

  private readLongNumber(bytes: Buffer, start: number, column: number): number {
    const { decimals } = this;
    const number = (this.numbers[column][this.size] = decimals.scan(bytes, start));
    const { end } = decimals;
    if (number !== number || this.stops[bytes[end]] === 0)
      return this.readMissingNumber(bytes, start, column);
    if (!decimals.isWhole) this.hasFractions[column] = 1;
    else if (bytes[start] === ZERO && end - start > 1) return IRREGULAR;
    return end;
  }

  private readMissingNumber(bytes: Buffer, start: number, column: number): number {
    let end = start;
    while (this.stops[bytes[end]] === 0) end++;
    this.numbers[column][this.size] = NaN;
    if (end === start) return end;
    const isBare = bytes[start] !== SPACE && bytes[start] !== this.dialect.quote;
    return isBare && this.marks.amongNumbers.has(bytes.toString("utf8", start, end)) ? end : IRREGULAR;
  }

  private readText(bytes: Buffer, start: number, column: number, list: TextList): number {
    const { stops } = this;
    if (bytes[start] === this.dialect.quote) return this.readQuoted(bytes, start + 1, column, list);
    if (bytes[start] === SPACE) return IRREGULAR;
    let end = start;
    while (stops[bytes[end]] === 0) end++;
    this.codes[column][this.size] = this.marks.isMissingText(bytes, start, end)
      ? -1
      : list.add(bytes, start, end);
    return end;
  }

  private readQuoted(bytes: Buffer, start: number, column: number, list: TextList): number {
    const { quote } = this.dialect;
    let isDoubled = false;
    let end = start;
    for (; bytes[end] !== quote || bytes[end + 1] === quote; end++) {
      if (bytes[end] === 0 || bytes[end] === LINE_FEED) return IRREGULAR;
      if (bytes[end] !== quote) continue;
      isDoubled = true;
      end++;
    }
    let code = -1;
    if (isDoubled) {
      const text = Buffer.from(cellText(bytes, start, ~end, quote));
      code = list.add(text, 0, text.length);
    } else if (!this.marks.isMissingText(bytes, start, end)) {
      code = list.add(bytes, start, end);
    }
    this.codes[column][this.size] = code;
    return end + 1;
  }
}
