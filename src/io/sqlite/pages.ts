import type { RowSink } from "./cells.js";

// Decodes table b-trees as https://www.sqlite.org/fileformat2.html describes them.

const INTERIOR_TABLE = 5;
const LEAF_TABLE = 13;
const PAGES_PER_FETCH = 512;
const INTEGER_WIDTHS = [0, 1, 2, 3, 4, 6, 8];

/** The pages of one database. */
export interface Pager {
  readonly pageCount: number;
  /** The bytes of a page that hold data. */
  readonly usableSize: number;
  /** For a database whose text is not UTF-8. */
  readonly decoder: { decode(bytes: Uint8Array): string } | null;
  /** The pages with these numbers, in that order. */
  fetch(numbers: readonly number[]): Buffer[];
}

/** Reads the rows of a table in the order of their ids, a batch at a time. */
export class TableScan {
  /** The numbers of the pages still to visit, the next one last. */
  private readonly pending: number[];
  private readonly fetched = new Map<number, Buffer>();
  private visited = 0;
  private page: Buffer = Buffer.alloc(0);
  private cell = 0;
  private cellCount = 0;
  /** Where `varint` goes on reading. */
  private at = 0;

  constructor(
    private readonly pager: Pager,
    rootPage: number,
  ) {
    this.pending = [rootPage];
  }

  /** Whether there is another row. */
  hasRow(): boolean {
    while (this.cell === this.cellCount) {
      if (this.pending.length === 0) return false;
      this.visit();
    }
    return true;
  }

  /** Gives the next row's id to `idSink`, and each of its values to the sink in the same place, if there is one. */
  readRow(idSink: RowSink | null, sinks: readonly (RowSink | null)[]): void {
    const { page } = this;
    this.at = page.readUInt16BE(8 + 2 * this.cell++);
    const length = this.varint(page);
    const idStart = this.at;
    const id = this.varint(page);
    if (Number.isSafeInteger(id)) idSink?.addInteger(id);
    else idSink?.addBigInteger(bigVarint(page, idStart));
    if (length <= this.pager.usableSize - 35) return this.readRecord(page, this.at, this.at + length, sinks);
    this.readRecord(this.withOverflow(length), 0, length, sinks);
  }

  private visit(): void {
    if (++this.visited > this.pager.pageCount) throw new Error("a table's pages form a loop");
    const number = this.pending.pop() as number;
    if (!this.fetched.has(number)) {
      const numbers = [
        number,
        ...this.pending.slice(-PAGES_PER_FETCH).filter((next) => !this.fetched.has(next)),
      ];
      this.pager.fetch(numbers).forEach((page, i) => this.fetched.set(numbers[i], page));
    }
    const page = this.fetched.get(number) as Buffer;
    this.fetched.delete(number);
    const count = page.readUInt16BE(3);
    if (page[0] === LEAF_TABLE) {
      [this.page, this.cell, this.cellCount] = [page, 0, count];
    } else if (page[0] === INTERIOR_TABLE) {
      this.pending.push(page.readUInt32BE(8));
      for (let cell = count - 1; cell >= 0; cell--)
        this.pending.push(page.readUInt32BE(page.readUInt16BE(12 + 2 * cell)));
    } else {
      throw new Error(`page ${number} is not part of a table`);
    }
  }

  /** Joins the start of a long record, which is in the cell, with the chain of pages that holds the rest. */
  private withOverflow(length: number): Buffer {
    const { usableSize, pageCount } = this.pager;
    if (length > usableSize * pageCount) throw new Error("a row is longer than the file");
    const least = Math.floor(((usableSize - 12) * 32) / 255) - 23;
    const fitted = least + ((length - least) % (usableSize - 4));
    const local = fitted <= usableSize - 35 ? fitted : least;
    const record = Buffer.allocUnsafe(length);
    let next = this.page.readUInt32BE(this.at + local);
    let filled = this.page.copy(record, 0, this.at, this.at + local);
    while (filled < length) {
      // A chain's pages nearly always follow one another, so the likely ones are fetched together.
      const first = next;
      const count = Math.min(
        Math.ceil((length - filled) / (usableSize - 4)),
        pageCount - first + 1,
        PAGES_PER_FETCH,
      );
      const pages = this.pager.fetch(Array.from({ length: Math.max(count, 1) }, (_, i) => first + i));
      for (let i = 0; i < pages.length && next === first + i; i++) {
        filled += pages[i].copy(record, filled, 4, usableSize);
        next = pages[i].readUInt32BE(0);
      }
    }
    return record;
  }

  private readRecord(bytes: Buffer, start: number, end: number, sinks: readonly (RowSink | null)[]): void {
    const { decoder } = this.pager;
    this.at = start;
    const headerEnd = start + this.varint(bytes);
    let at = headerEnd;
    for (let column = 0; column < sinks.length; column++) {
      // A row written before a column was added ends early.
      const type = this.at < headerEnd ? this.varint(bytes) : 0;
      const width = type >= 12 ? Math.floor((type - 12) / 2) : type === 7 ? 8 : (INTEGER_WIDTHS[type] ?? 0);
      if (at + width > end || end > bytes.length) throw new Error("a row runs past the end of its page");
      const sink = sinks[column];
      if (sink !== null) {
        if (type >= 12 && type % 2 === 1 && decoder !== null) {
          const text = Buffer.from(decoder.decode(bytes.subarray(at, at + width)));
          sink.addBytes(text, 0, text.length, true);
        } else if (type >= 12) sink.addBytes(bytes, at, at + width, type % 2 === 1);
        else if (type === 0) sink.addNull();
        else if (type === 7) sink.addFloat(bytes.readDoubleBE(at));
        else if (type === 6) sink.addBigInteger(bytes.readBigInt64BE(at));
        else sink.addInteger(type >= 8 ? type - 8 : bytes.readIntBE(at, width));
      }
      at += width;
    }
  }

  private varint(bytes: Buffer): number {
    let value = 0;
    for (let count = 0; count < 8; count++) {
      if (this.at >= bytes.length) throw new Error("a row runs past the end of its page");
      const byte = bytes[this.at++];
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    return value * 256 + bytes[this.at++];
  }
}

function bigVarint(bytes: Buffer, start: number): bigint {
  let value = 0n;
  for (let at = start; at < start + 8; at++) {
    value = (value << 7n) | BigInt(bytes[at] & 0x7f);
    if (bytes[at] < 0x80) return value;
  }
  return BigInt.asIntN(64, (value << 8n) | BigInt(bytes[start + 8]));
}
