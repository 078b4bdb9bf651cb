import { range, type Rows } from "../../support/arrays.js";
import type { ColumnBase } from "./base.js";
import { gatherInts } from "./gather.js";

/** The texts that a string column's codes point to. They may repeat, and some may be unused. */
export interface Dictionary {
  readonly length: number;
  at(code: number): string | undefined;
}

/** A dictionary in Arrow's UTF-8 layout, so that a reader need not make a string of every value. */
export class Utf8Dictionary implements Dictionary {
  readonly length: number;
  readonly bytes: Buffer;

  constructor(
    bytes: Uint8Array,
    readonly offsets: Int32Array,
  ) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.length = offsets.length - 1;
  }

  at(code: number): string {
    return this.bytes.toString("utf8", this.offsets[code], this.offsets[code + 1]);
  }
}

/**
 * Text as an Arrow dictionary array, so that filters and joins move only codes. The code -1 is missing.
 * In a "category" column the dictionary has no repeats, and its order is the order of the categories.
 */
export class StringColumn implements ColumnBase {
  readonly size: number;

  constructor(
    readonly codes: Int32Array,
    readonly dictionary: Dictionary,
    readonly dtype: "string" | "category" = "string",
  ) {
    this.size = codes.length;
  }

  static fromStrings(strings: ArrayLike<string | null | undefined>): StringColumn {
    const codes = range(0, strings.length);
    const dictionary = new Array<string>(strings.length);
    for (let row = 0; row < strings.length; row++) {
      dictionary[row] = strings[row] ?? "";
      if (strings[row] == null) codes[row] = -1;
    }
    return new StringColumn(codes, dictionary);
  }

  isNull(row: number): boolean {
    return this.codes[row] < 0;
  }

  get(row: number): string | null {
    return this.isNull(row) ? null : (this.dictionary.at(this.codes[row]) as string);
  }

  take(rows: Rows): StringColumn {
    return new StringColumn(gatherInts(this.codes, rows, -1), this.dictionary, this.dtype);
  }
}
