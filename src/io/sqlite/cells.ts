import { isUtf8 } from "node:buffer";
import { grown, trimmed } from "../../support/arrays.js";
import { quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import {
  BinaryColumn,
  BoolColumn,
  type Column,
  FloatColumn,
  IntegerColumn,
  MixedColumn,
  StringColumn,
  TemporalColumn,
  type Utf8Dictionary,
  type Value,
  validityWhere,
} from "../../table/columns/index.js";
import { temporalFromIso } from "../../table/time/iso.js";
import { parsedJsonColumn } from "../arrow/json-values.js";
import { asBuffer } from "../source/byte-source.js";
import { decodeText } from "../text/encoding.js";
import { TextList } from "../text/text-list.js";

/** The type that a database or a header declares for a column. */
export type CellType =
  "bool" | "integer" | "float" | "text" | "binary" | "date" | "datetime" | "instant" | "json";

/** Takes the values of one column, row after row. */
export interface RowSink {
  addNull(): void;
  addInteger(value: number): void;
  addBigInteger(value: bigint): void;
  addFloat(value: number): void;
  addBytes(bytes: Uint8Array, start: number, end: number, isText: boolean): void;
}

const [NULL, INTEGER, FLOAT, TEXT, BYTES] = [0, 1, 2, 4, 8];

/** Collects a column. In SQLite any value may turn up under any declared type, so what is there decides. */
export class CellSink implements RowSink {
  size = 0;
  private kinds = new Uint8Array(256);
  /** A number, or the code of some bytes. */
  private numbers = new Float64Array(256);
  private readonly longs = new Map<number, bigint>();
  private readonly texts = new TextList();
  private seen = NULL;

  constructor(
    readonly name: string,
    private readonly declared: CellType | null,
    /** Names the encoding of text that is not UTF-8, for a source that may hold such text. */
    private readonly encodingOf?: (text: Buffer) => string,
  ) {}

  private add(kind: number, value: number): void {
    if (this.size === this.kinds.length) {
      this.kinds = grown(this.kinds, this.size + 1);
      this.numbers = grown(this.numbers, this.size + 1);
    }
    this.seen |= kind;
    this.kinds[this.size] = kind;
    this.numbers[this.size++] = value;
  }

  addNull(): void {
    this.add(NULL, NaN);
  }

  addInteger(value: number): void {
    this.add(INTEGER, value);
  }

  addBigInteger(value: bigint): void {
    if (!Number.isSafeInteger(Number(value))) this.longs.set(this.size, value);
    this.add(INTEGER, Number(value));
  }

  addFloat(value: number): void {
    this.add(Number.isNaN(value) ? NULL : FLOAT, value);
  }

  addBytes(bytes: Uint8Array, start: number, end: number, isText: boolean): void {
    this.add(isText ? TEXT : BYTES, this.texts.add(bytes, start, end));
  }

  finish(label: string): Column {
    const { declared, size, longs } = this;
    const numbers = trimmed(this.numbers, size);
    const validity = (): Uint8Array | null => validityWhere(size, (row) => this.kinds[row] !== NULL);
    const seen = this.seen || (declared === null ? FLOAT : (KIND_OF[declared] ?? TEXT));
    if (seen === INTEGER && declared === "bool" && !numbers.some((value) => value < 0 || value > 1)) {
      return new BoolColumn(new Uint8Array(numbers), validity());
    }
    if (seen === INTEGER && declared !== "float" && longs.size === 0)
      return IntegerColumn.fromNumbers(numbers);
    if (seen === INTEGER && declared !== "float" && [...longs.values()].every((value) => value < 2n ** 63n)) {
      return new IntegerColumn(
        BigInt64Array.from(numbers, (value, row) => longs.get(row) ?? BigInt(value || 0)),
        validity(),
      );
    }
    // SQLite stores a whole float as an integer.
    if (seen < TEXT && (longs.size === 0 || declared === "float")) return new FloatColumn(numbers);

    const dictionary = this.texts.finish();
    if (seen !== TEXT && seen !== BYTES) return this.mixed(dictionary);
    const codes = new Int32Array(size);
    for (let row = 0; row < size; row++) codes[row] = this.kinds[row] === NULL ? -1 : numbers[row];
    if (seen === BYTES) return new BinaryColumn(dictionary.offsets, dictionary.bytes).take(codes);
    if (!isUtf8(dictionary.bytes)) {
      if (this.encodingOf) return this.fromText(recoded(codes, dictionary, this.encodingOf), label);
      warn(
        `${label} has text in column ${quote(this.name)} that is not UTF-8. Its unreadable characters show as \ufffd.`,
      );
    }
    return this.fromText(new StringColumn(codes, dictionary), label);
  }

  private fromText(texts: StringColumn, label: string): Column {
    const { declared } = this;
    if (declared === "json") return parsedJsonColumn(texts);
    if (declared !== "date" && declared !== "datetime" && declared !== "instant") return texts;
    if (this.seen === NULL) return new TemporalColumn(declared, new Float64Array(this.size).fill(NaN));
    const times = temporalFromIso(texts);
    if (times !== null) return times;
    warn(
      `${label} declares column ${quote(this.name)} to hold dates, but they are not all ISO 8601, or only some ` +
        "have a time zone. It was read as text, which to_datetime converts.",
    );
    return texts;
  }

  private mixed(dictionary: Utf8Dictionary): MixedColumn {
    const valueAt = (row: number): Value => {
      const [kind, number] = [this.kinds[row], this.numbers[row]];
      if (kind === TEXT) return dictionary.at(number);
      if (kind === BYTES) return new BinaryColumn(dictionary.offsets, dictionary.bytes).get(number);
      return kind === NULL ? null : (this.longs.get(row) ?? number);
    };
    return new MixedColumn(Array.from({ length: this.size }, (_, row) => valueAt(row)));
  }
}

function recoded(
  codes: Int32Array,
  { bytes, offsets }: Utf8Dictionary,
  encodingOf: (text: Buffer) => string,
): StringColumn {
  const all = asBuffer(bytes);
  const encoding = encodingOf(all);
  const textAt = (code: number): string =>
    decodeText(all.subarray(offsets[code], offsets[code + 1]), encoding);
  return StringColumn.fromStrings(Array.from(codes, (code) => (code < 0 ? null : textAt(code))));
}

const KIND_OF: Partial<Record<CellType, number>> = {
  bool: INTEGER,
  integer: INTEGER,
  float: FLOAT,
  binary: BYTES,
};
