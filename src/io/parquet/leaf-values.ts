import type { SchemaElement } from "hyparquet";
import { alpDecode } from "hyparquet/src/alp.js";
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from "hyparquet/src/delta.js";
import { IntList } from "../../support/arrays.js";
import { decodeHybrid, unpackBits } from "./hybrid.js";

const WIDTHS: Record<string, number> = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

/** The values of a column chunk that are not null, gathered page by page. */
export type LeafValues = FixedValues | ByteValues;

export function leafValuesFor(element: SchemaElement, capacity: number): LeafValues {
  return element.type === "BYTE_ARRAY" ? new ByteValues(capacity) : new FixedValues(element, capacity);
}

function tooShort(): Error {
  return new Error("a page has fewer values than its header says");
}

function readerOf(page: Uint8Array): { view: DataView; offset: number } {
  return { view: new DataView(page.buffer, page.byteOffset, page.length), offset: 0 };
}

function decodeCodes(page: Uint8Array, codes: Int32Array, dictionarySize: number): void {
  decodeHybrid(page.subarray(1), page[0], codes);
  for (let i = 0; i < codes.length; i++) {
    if (codes[i] >>> 0 >= dictionarySize) throw new Error("a code is not in its dictionary");
  }
}

/** Copies the items at `positions` to `target`, end to end. A position of -1 leaves its place untouched. */
export function gatherItems(
  source: Uint8Array,
  width: number,
  positions: Int32Array,
  target: Uint8Array,
): void {
  const wordsOf = (bytes: Uint8Array): Int32Array =>
    new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);
  const [from, to, step] =
    width % 4 === 0 ? [wordsOf(source), wordsOf(target), width / 4] : [source, target, width];
  for (let i = 0; i < positions.length; i++) {
    if (positions[i] >= 0) for (let k = 0; k < step; k++) to[i * step + k] = from[positions[i] * step + k];
  }
}

/** Values of one width, end to end. A boolean takes a byte. */
export class FixedValues {
  readonly width: number;
  readonly bytes: Uint8Array;
  count = 0;
  private dictionary = new Uint8Array(0);

  constructor(
    private readonly element: SchemaElement,
    capacity: number,
  ) {
    this.width = WIDTHS[element.type ?? ""] ?? element.type_length;
    this.bytes = new Uint8Array(capacity * this.width);
  }

  addDictionary(page: Uint8Array, count: number): void {
    if (page.length < count * this.width) throw tooShort();
    this.dictionary = new Uint8Array(page.subarray(0, count * this.width));
  }

  addPage(page: Uint8Array, count: number, encoding: string): void {
    const { width } = this;
    const { type } = this.element;
    const target = this.bytes.subarray(this.count * width, (this.count += count) * width);
    if (encoding.endsWith("_DICTIONARY")) {
      const codes = new Int32Array(count);
      decodeCodes(page, codes, this.dictionary.length / width);
      gatherItems(this.dictionary, width, codes, target);
    } else if (type === "BOOLEAN") {
      if (encoding === "RLE") decodeHybrid(page.subarray(4), 1, target);
      else if (page.length * 8 < count) throw tooShort();
      else unpackBits(page, 0, 1, target, 0, count);
    } else if (encoding === "DELTA_BINARY_PACKED") {
      const integers = new (type === "INT32" ? Int32Array : BigInt64Array)(count);
      deltaBinaryUnpack(readerOf(page), count, integers);
      target.set(new Uint8Array(integers.buffer));
    } else if (encoding === "ALP") {
      const floats = alpDecode(readerOf(page), count, type as "FLOAT" | "DOUBLE") as Float64Array;
      target.set(new Uint8Array(floats.buffer, floats.byteOffset, floats.byteLength));
    } else if (encoding === "DELTA_BYTE_ARRAY") {
      target.set(Buffer.concat(deltaStrings(page, count, encoding)));
    } else if (page.length < target.length) {
      throw tooShort();
    } else if (encoding === "BYTE_STREAM_SPLIT") {
      for (let k = 0; k < width; k++)
        for (let i = 0; i < count; i++) target[i * width + k] = page[k * count + i];
    } else if (encoding === "PLAIN") {
      target.set(page.subarray(0, target.length));
    } else {
      throw new Error(`a page has the unknown encoding ${encoding}`);
    }
  }
}

/** Byte strings, left where they lie in their pages. Each value is the code of an entry; the dictionary's come first. */
export class ByteValues {
  readonly pages: Uint8Array[] = [];
  readonly entryPages = new IntList();
  readonly entryStarts = new IntList();
  readonly entryEnds = new IntList();
  readonly codes: Int32Array;
  count = 0;
  private dictionarySize = 0;

  constructor(capacity: number) {
    this.codes = new Int32Array(capacity);
  }

  entry(code: number): Uint8Array {
    return this.pages[this.entryPages.values[code]].subarray(
      this.entryStarts.values[code],
      this.entryEnds.values[code],
    );
  }

  addDictionary(page: Uint8Array, count: number): void {
    this.addPlainEntries(page, count);
    this.dictionarySize = count;
  }

  addPage(page: Uint8Array, count: number, encoding: string): void {
    const codes = this.codes.subarray(this.count, (this.count += count));
    if (encoding.endsWith("_DICTIONARY")) return decodeCodes(page, codes, this.dictionarySize);
    for (let i = 0; i < count; i++) codes[i] = this.entryEnds.length + i;
    if (encoding === "PLAIN") return this.addPlainEntries(page, count);
    const strings = deltaStrings(page, count, encoding);
    this.pages.push(Buffer.concat(strings));
    let at = 0;
    for (const { length } of strings) this.addEntry(at, (at += length));
  }

  private addPlainEntries(page: Uint8Array, count: number): void {
    this.pages.push(page);
    for (let i = 0, at = 0; i < count; i++) {
      const length = page[at] | (page[at + 1] << 8) | (page[at + 2] << 16) | (page[at + 3] << 24);
      if (length < 0 || at + 4 + length > page.length) throw tooShort();
      this.addEntry(at + 4, (at += 4 + length));
    }
  }

  private addEntry(start: number, end: number): void {
    this.entryPages.push(this.pages.length - 1);
    this.entryStarts.push(start);
    this.entryEnds.push(end);
  }
}

function deltaStrings(page: Uint8Array, count: number, encoding: string): Uint8Array[] {
  const strings = new Array<Uint8Array>(count);
  if (encoding === "DELTA_BYTE_ARRAY") deltaByteArray(readerOf(page), count, strings);
  else if (encoding === "DELTA_LENGTH_BYTE_ARRAY") deltaLengthByteArray(readerOf(page), count, strings);
  else throw new Error(`a page has the unknown encoding ${encoding}`);
  return strings;
}
