import { IntList } from "../../support/arrays.js";
import {
  asBuffer,
  type ByteSource,
  CHUNK_BYTES,
  damaged,
  readAll,
  Spare,
  viewOf,
} from "../source/byte-source.js";
import { FILE_CODE, HEADER_BYTES, shapeTypeName } from "./shape-types.js";

/** Where each record of a .shp starts and how long its content is, in 16-bit words as the format counts. */
interface RecordPlaces {
  readonly offsets: Int32Array;
  readonly lengths: Int32Array;
}

export async function readShpHeader(source: ByteSource): Promise<{ geometryType: string; size: number }> {
  const header = asBuffer(await source.slice(0, HEADER_BYTES));
  const geometryType = shapeTypeName(header.readInt32LE(32));
  if (header.readInt32BE(0) !== FILE_CODE || geometryType === undefined)
    throw damaged(source, "it does not start as a shapefile does");
  return { geometryType, size: header.readUInt32BE(24) * 2 };
}

/** The geometry records of a shapefile. */
export class ShpFile {
  readonly count: number;

  private constructor(
    private readonly source: ByteSource,
    private readonly places: RecordPlaces,
  ) {
    this.count = places.offsets.length;
  }

  /** An edited file may hold stale records, which only its .shx tells from the live ones. */
  static async open(source: ByteSource, shx: ByteSource | null): Promise<ShpFile> {
    const { size } = await readShpHeader(source);
    const places = shx ? await readIndex(shx) : await walkRecords(source, size);
    for (let record = 0; record < places.offsets.length; record++) {
      const start = places.offsets[record] * 2;
      if (start < HEADER_BYTES || places.lengths[record] < 0)
        throw damaged(shx ?? source, `record ${record} has an impossible place`);
      if (start + 8 + places.lengths[record] * 2 > source.size) {
        throw damaged(source, `it ends before shape ${record + 1} of ${places.offsets.length} does`);
      }
    }
    const total = places.lengths.reduce((sum, length) => sum + length * 2, 0);
    if (total > source.size) throw damaged(shx ?? source, "its records overlap");
    return new ShpFile(source, places);
  }

  /** The bytes that the records from `start` up to `end` take. */
  byteCount(start: number, end: number): number {
    return this.places.lengths.subarray(start, end).reduce((sum, length) => sum + length * 2, 0);
  }

  /** Calls `visit` with the content of each record from `start` up to `end`, loading a few megabytes at a time. */
  async visit(
    start: number,
    end: number,
    visit: (record: number, view: DataView, at: number, end: number) => void,
    loaded: (record: number) => void,
  ): Promise<void> {
    const { offsets, lengths } = this.places;
    const spare = new Spare();
    for (let record = start; record < end;) {
      const from = offsets[record] * 2;
      let to = from;
      let last = record;
      for (; last < end && offsets[last] * 2 >= from && offsets[last] * 2 - from < CHUNK_BYTES; last++) {
        to = Math.max(to, (offsets[last] + lengths[last]) * 2 + 8);
      }
      const view = viewOf(await this.source.slice(from, to, spare));
      try {
        for (; record < last; record++) {
          const at = offsets[record] * 2 + 8 - from;
          visit(record, view, at, at + lengths[record] * 2);
        }
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        const fault = error.message.includes("DataView") ? "too few bytes" : error.message;
        throw damaged(this.source, `shape ${record + 1} has ${fault}`, error);
      }
      loaded(record);
    }
  }
}

async function readIndex(shx: ByteSource): Promise<RecordPlaces> {
  const { size } = await readShpHeader(shx);
  if (size > shx.size || size < HEADER_BYTES)
    throw damaged(shx, "it is shorter than its header says (the shapefile also opens without it)");
  const view = viewOf(await readAll(shx));
  const offsets = new Int32Array(Math.floor((size - HEADER_BYTES) / 8));
  const lengths = new Int32Array(offsets.length);
  for (let record = 0; record < offsets.length; record++) {
    offsets[record] = view.getInt32(HEADER_BYTES + 8 * record);
    lengths[record] = view.getInt32(HEADER_BYTES + 8 * record + 4);
  }
  return { offsets, lengths };
}

async function walkRecords(source: ByteSource, size: number): Promise<RecordPlaces> {
  if (size > source.size || size < HEADER_BYTES) throw damaged(source, "it is shorter than its header says");
  const offsets = new IntList();
  const lengths = new IntList();
  for (let at = HEADER_BYTES; at < size;) {
    const from = at;
    const bytes = asBuffer(await source.slice(from, Math.max(from + 8, Math.min(size, from + CHUNK_BYTES))));
    while (at + 8 <= from + bytes.length) {
      const length = bytes.readInt32BE(at - from + 4);
      if (length < 2) throw damaged(source, `shape ${offsets.length + 1} has no length`);
      offsets.push(at / 2);
      lengths.push(length);
      at += 8 + length * 2;
    }
  }
  return { offsets: offsets.finish(), lengths: lengths.finish() };
}
