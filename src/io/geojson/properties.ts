import { grown, trimmed } from "../../support/arrays.js";
import { GeonoteError, plural } from "../../support/errors.js";
import {
  BoolColumn,
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  StringColumn,
  validityWhere,
  type Value,
} from "../../table/columns/index.js";
import { temporalFromIso } from "../../table/time/iso.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { TextList } from "../text/text-list.js";
import { type JsonCursor, QUOTE } from "./cursor.js";

const [WHOLE, FRACTION, TEXT, FLAG, OTHER] = [1, 2, 4, 8, 16];
const MANY_COLUMNS = 1000;
const MAX_SPARSE_CELLS = 1e8;

/** The values of one property. Setting a row twice is harmless, so a feature may be parsed again. */
export class PropertyValues {
  private kinds = new Uint8Array(16);
  /** A number, a flag, or a place in `texts` or `others`. */
  private numbers = new Float64Array(16);
  private readonly texts = new TextList();
  private readonly others: Value[] = [];

  read(cursor: JsonCursor, row: number): void {
    if (row >= this.kinds.length) this.makeRoom(row + 1);
    if (cursor.peek() === QUOTE) {
      cursor.string();
      const unescaped = cursor.hasEscapes ? Buffer.from(cursor.text()) : null;
      return this.set(
        row,
        TEXT,
        unescaped
          ? this.texts.add(unescaped, 0, unescaped.length)
          : this.texts.add(cursor.bytes, cursor.textStart, cursor.textEnd),
      );
    }
    const start = cursor.at;
    const number = cursor.number();
    if (number === number && (!cursor.decimals.isWhole || Number.isSafeInteger(number)))
      return this.set(row, cursor.decimals.isWhole ? WHOLE : FRACTION, number);
    cursor.at = start;
    const value = cursor.value();
    if (value === null) this.set(row, 0, 0);
    else if (typeof value === "boolean") this.set(row, FLAG, Number(value));
    else if (typeof value === "number") this.set(row, FRACTION, value);
    else this.set(row, OTHER, this.others.push(value) - 1);
  }

  finish(size: number): Column {
    if (size > this.kinds.length) this.makeRoom(size);
    const { kinds } = this;
    const numbers = trimmed(this.numbers, size);
    let seen = 0;
    for (let row = 0; row < size; row++) {
      seen |= kinds[row];
      if (kinds[row] === 0) numbers[row] = NaN;
    }
    if (seen === WHOLE) return IntegerColumn.fromNumbers(numbers);
    if ((seen & ~WHOLE) === FRACTION) return new FloatColumn(numbers);
    if (seen === FLAG)
      return new BoolColumn(
        new Uint8Array(numbers),
        validityWhere(size, (row) => kinds[row] !== 0),
      );
    const texts = this.texts.finish();
    if ((seen & ~TEXT) === 0) {
      const codes = new Int32Array(size);
      for (let row = 0; row < size; row++) codes[row] = kinds[row] === 0 ? -1 : numbers[row];
      const column = new StringColumn(codes, texts);
      const first = column.get(
        Math.max(
          0,
          codes.findIndex((code) => code >= 0),
        ),
      );
      return (size > 0 && /^\d{4}-/.test(first ?? "") && temporalFromIso(column)) || column;
    }
    return columnFromValues(
      Array.from(numbers, (number, row) =>
        kinds[row] === TEXT
          ? texts.at(number)
          : kinds[row] === OTHER
            ? this.others[number]
            : kinds[row] === FLAG
              ? number === 1
              : number,
      ),
    );
  }

  private set(row: number, kind: number, number: number): void {
    this.kinds[row] = kind;
    this.numbers[row] = number;
  }

  private makeRoom(size: number): void {
    this.kinds = grown(this.kinds, size);
    this.numbers = grown(this.numbers, size);
  }
}

interface Property {
  readonly key: Uint8Array;
  /** `null` if it is not wanted. */
  values: PropertyValues | null;
  /** The property that followed it last time, which nearly always does again. */
  next?: Property;
}

/** Turns the members of JSON objects into columns. */
export class PropertyColumns {
  private readonly byName = new Map<string, Property>();
  private readonly start: Property = { key: new Uint8Array(), values: null };
  private previous = this.start;
  private count = 0;

  constructor(
    private readonly wanted: ReadonlySet<string> | null,
    private readonly label: string,
  ) {}

  beginRow(): void {
    this.previous = this.start;
  }

  /** Reads the value of the key that the cursor has just passed. */
  read(cursor: JsonCursor, row: number, isNeeded = false): void {
    let property = this.previous.next;
    if (property === undefined || !cursor.textIs(property.key))
      property = this.previous.next = this.find(cursor, row, isNeeded);
    this.previous = property;
    if (property.values === null) cursor.skip();
    else property.values.read(cursor, row);
  }

  /** The columns so far. They start again empty, and stay in the same order. */
  finish(size: number): NamedColumn[] {
    this.checkSize(size);
    const columns: NamedColumn[] = [];
    for (const [name, property] of this.byName) {
      if (property.values === null) continue;
      columns.push([name, property.values.finish(size)]);
      property.values = new PropertyValues();
    }
    return columns;
  }

  private find(cursor: JsonCursor, row: number, isNeeded: boolean): Property {
    const name = cursor.text();
    let property = this.byName.get(name);
    if (property === undefined) {
      const values = isNeeded || (this.wanted?.has(name) ?? true) ? new PropertyValues() : null;
      this.byName.set(
        name,
        (property = { key: Buffer.from(cursor.bytes.subarray(cursor.textStart, cursor.textEnd)), values }),
      );
      if (values) this.count++;
      this.checkSize(row);
    }
    return property;
  }

  private checkSize(rows: number): void {
    if (this.count < MANY_COLUMNS || this.count * rows < MAX_SPARSE_CELLS) return;
    throw new GeonoteError(
      `${this.label} has at least ${plural(this.count, "different property", "different properties")} in ${plural(rows, "feature")}, too many to hold. Name those you need in the columns option.`,
    );
  }
}
