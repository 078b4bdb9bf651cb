import { isAscii } from "node:buffer";
import { plural } from "../../support/errors.js";
import { StringColumn, Utf8Dictionary } from "../../table/columns/index.js";
import { asBuffer, type ByteSource, damaged } from "../source/byte-source.js";
import type { NamedColumn } from "../tabular/assemble.js";
import { decodeText, UTF8 } from "../text/encoding.js";
import { dbfEncoding, type EncodingChoice } from "./dbf-encoding.js";
import { type DbfField, decodeField } from "./dbf-values.js";

const DELETED = 0x2a;
const END_OF_FIELDS = 0x0d;

/** A dBASE table: the attributes of a shapefile. */
export class DbfFile {
  private constructor(
    private readonly source: ByteSource,
    readonly count: number,
    readonly recordBytes: number,
    private readonly headerBytes: number,
    /** Their names have a character for each byte, until the encoding is known. */
    private readonly fields: readonly DbfField[],
    private readonly encodingOf: EncodingChoice,
  ) {}

  static async open(source: ByteSource, encoding: string | undefined): Promise<DbfFile> {
    const start = asBuffer(await source.slice(0, 32));
    const count = start.readUInt32LE(4);
    const headerBytes = start.readUInt16LE(8);
    const recordBytes = start.readUInt16LE(10);
    if (headerBytes < 32 || recordBytes === 0)
      throw damaged(source, "it does not start as a dBASE table does");
    if (headerBytes + count * recordBytes > source.size) {
      const room = Math.max(0, Math.floor((source.size - headerBytes) / recordBytes));
      throw damaged(source, `its header promises ${plural(count, "record")}, but it has room for ${room}`);
    }
    const fields = readFields(asBuffer(await source.slice(0, headerBytes)), recordBytes, source);
    return new DbfFile(
      source,
      count,
      recordBytes,
      headerBytes,
      fields,
      await dbfEncoding(source, start[29], encoding),
    );
  }

  async load(start: number, end: number): Promise<Buffer> {
    const at = (record: number): number => this.headerBytes + record * this.recordBytes;
    return asBuffer(await this.source.slice(at(start), at(end)));
  }

  /** Whether a record among the loaded ones is marked as deleted. */
  isDeleted(bytes: Buffer, record: number): boolean {
    return bytes[record * this.recordBytes] === DELETED;
  }

  /** The columns of some of the loaded records. It may give more columns than are `wanted`. */
  decode(bytes: Buffer, rows: Int32Array, wanted: ReadonlySet<string> | null): NamedColumn[] {
    const records = { bytes, starts: rows.map((row) => row * this.recordBytes), label: this.source.label };
    const stems = wanted && new Set([...wanted].flatMap((name) => [name, name.replace(/\.\d+$/, "")]));
    const fields = this.fields.filter(({ name }) => !stems || stems.has(name) || /[\x80-\xff]/.test(name));
    const names = fields.map(({ name }) => Buffer.from(name, "latin1"));
    const columns = fields.map((field) => decodeField(records, field, false));
    const foreign = columns.map((column) => foreignText(column instanceof StringColumn ? column : null));
    const encoding = this.encodingOf(sampleOf(names, foreign));
    return fields.map((field, i) => {
      const name = decodeText(names[i], encoding).replace(/\ufffd$/, "");
      const text = foreign[i];
      if (text === null) return [name, columns[i]];
      if (encoding === UTF8) return [name, decodeField(records, field, true)];
      const strings = Array.from({ length: text.length }, (_, code) =>
        decodeText(bytesAt(text, code), encoding),
      );
      return [name, new StringColumn((columns[i] as StringColumn).codes, strings)];
    });
  }
}

function readFields(header: Buffer, recordBytes: number, source: ByteSource): DbfField[] {
  const places: number[] = [];
  for (let at = 32; at + 32 <= header.length && header[at] !== END_OF_FIELDS; at += 32) places.push(at);
  // Some writers give long text a second byte of width, in the place of the decimals.
  const hasLongText = places.reduce((sum, at) => sum + header[at + 16], 1) + 256 <= recordBytes;
  let offset = 1;
  const fields = places.map((at) => {
    const type = String.fromCharCode(header[at + 11]).toUpperCase();
    const width = type === "C" && hasLongText ? header.readUInt16LE(at + 16) : header[at + 16];
    const name = header
      .toString("latin1", at, at + 11)
      .split("\0")[0]
      .replace(/ +$/, "");
    offset += width;
    return { name, type, offset: offset - width, width, decimals: header[at + 17] };
  });
  if (offset > recordBytes) throw damaged(source, "its columns are wider than its records");
  // The type "0" is FoxPro's hidden field of flags.
  return fields.filter(({ type }) => type !== "0");
}

function foreignText(column: StringColumn | null): Utf8Dictionary | null {
  const text = column?.dictionary;
  return text instanceof Utf8Dictionary && !isAscii(text.bytes) ? text : null;
}

function bytesAt({ bytes, offsets }: Utf8Dictionary, code: number): Buffer {
  return bytes.subarray(offsets[code], offsets[code + 1]);
}

/** Some of the texts that are not ASCII, with spaces between. */
function sampleOf(names: Buffer[], columns: (Utf8Dictionary | null)[]): Buffer {
  const texts = names.filter((name) => !isAscii(name));
  for (const column of columns) {
    for (let code = 0, taken = 0; column && code < column.length && taken < 2000; code++) {
      const text = bytesAt(column, code);
      if (isAscii(text)) continue;
      texts.push(text);
      taken++;
    }
  }
  return Buffer.concat(texts.flatMap((text) => [text, Buffer.from(" ")]));
}
