import { grown, IntList, trimmed } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { Utf8Dictionary } from "../../table/columns/index.js";

/** Collects texts as bytes, end to end, for the dictionary of a string column. */
export class TextList {
  private bytes: Uint8Array;
  private length = 0;
  private readonly offsets: IntList;

  constructor(count = 8, byteCount = 64) {
    this.bytes = new Uint8Array(byteCount);
    this.offsets = new IntList(count + 1);
    this.offsets.push(0);
  }

  /** Adds a text and returns its code. */
  add(source: Uint8Array, start: number, end: number): number {
    let at = this.length;
    this.length += end - start;
    if (this.length >= 2 ** 31)
      throw new GeonoteError("A column holds over 2 GB of text. Read the file in parts, with read_batches.");
    if (this.length > this.bytes.length) this.bytes = grown(this.bytes, this.length);
    const { bytes } = this;
    if (end - start > 48) bytes.set(source.subarray(start, end), at);
    else while (start < end) bytes[at++] = source[start++];
    this.offsets.push(this.length);
    return this.offsets.length - 2;
  }

  finish(): Utf8Dictionary {
    return new Utf8Dictionary(trimmed(this.bytes, this.length), this.offsets.finish());
  }
}
