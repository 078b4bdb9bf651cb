import { GeonoteError } from "../../support/errors.js";
import type { GeometryColumn } from "../column.js";
import { RowWalker } from "../outline.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
  XY,
} from "../types.js";

export interface WkbWriteOptions {
  /** How Z and M are marked. The default is "iso"; an SRID needs "extended". */
  flavor?: "iso" | "extended";
  bigEndian?: boolean;
  /** Written into each geometry unless it is 0. */
  srid?: number;
  /** The most ordinates to write: 2, 3 or 4. */
  dimensions?: number;
  /** Write exactly these `HAS_Z` and `HAS_M` bits, with NaN where a row lacks the ordinate. */
  dims?: number;
}

/** The ordinates that remain when at most `dimensions` are written. Z goes before M. */
export function limitDims(dims: number, dimensions = 4): number {
  if (dimensions === 2) return XY;
  return dimensions === 3 && dims & HAS_Z ? HAS_Z : dims;
}

/** Writes the rows of one column as WKB. A missing row takes no bytes. */
export class WkbWriter {
  private readonly walker: RowWalker;
  private readonly littleEndian: boolean;
  private view: DataView = new DataView(new ArrayBuffer(0));
  private at = 0;
  private dims = XY;

  constructor(
    private readonly column: GeometryColumn,
    private readonly options: WkbWriteOptions = {},
  ) {
    this.walker = new RowWalker(column);
    this.littleEndian = !options.bigEndian;
  }

  byteLength(row: number): number {
    if (this.column.isMissing(row)) return 0;
    this.start(row);
    return this.geometryLength() + (this.options.srid ? 4 : 0);
  }

  /** Writes the row at `at`, where `byteLength(row)` bytes must be free, and returns where it ended. */
  write(row: number, view: DataView, at: number): number {
    if (this.column.isMissing(row)) return at;
    this.start(row);
    this.view = view;
    this.at = at;
    this.geometry(this.options.srid ?? 0);
    return this.at;
  }

  /** The row in bytes of its own, after `headroom` zero bytes for a format's header. */
  bytes(row: number, headroom = 0): Uint8Array {
    const bytes = new Uint8Array(headroom + this.byteLength(row));
    this.write(row, new DataView(bytes.buffer), headroom);
    return bytes;
  }

  hex(row: number): string {
    return Buffer.from(this.bytes(row).buffer).toString("hex").toUpperCase();
  }

  private start(row: number): void {
    this.dims = this.options.dims ?? limitDims(this.column.dimsOf(row), this.options.dimensions);
    this.walker.start(row);
  }

  private geometryLength(): number {
    this.walker.next();
    const { type, count, firstPart } = this.walker;
    let length = type === COLLECTION || isMulti(type) ? 9 : 0;
    if (type === COLLECTION) {
      for (let member = 0; member < count; member++) length += this.geometryLength();
      return length;
    }
    const { partOffsets, ringOffsets } = this.column;
    const vertexBytes = 16 + (this.dims & HAS_Z ? 8 : 0) + (this.dims & HAS_M ? 8 : 0);
    if (singleType(type) === POINT) return length + count * (5 + vertexBytes);
    const firstRing = partOffsets[firstPart];
    const endRing = partOffsets[firstPart + count];
    if (singleType(type) === POLYGON) length += 4 * (endRing - firstRing);
    return length + 9 * count + vertexBytes * (ringOffsets[endRing] - ringOffsets[firstRing]);
  }

  private geometry(srid: number): void {
    this.walker.next();
    const { type, count, firstPart } = this.walker;
    this.header(type === LINEAR_RING ? LINE_STRING : type, srid);
    if (type !== COLLECTION && !isMulti(type)) return this.part(type, firstPart);
    this.integer(count);
    for (let i = 0; i < count; i++) {
      if (type === COLLECTION) {
        this.geometry(0);
      } else {
        this.header(singleType(type), 0);
        this.part(singleType(type), firstPart + i);
      }
    }
  }

  private part(type: number, part: number): void {
    const { partOffsets, ringOffsets } = this.column;
    const firstRing = partOffsets[part];
    const endRing = partOffsets[part + 1];
    if (type === POLYGON) this.integer(endRing - firstRing);
    else if (firstRing === endRing && type === POINT) this.vertex(NaN, NaN, NaN, NaN);
    else if (firstRing === endRing) this.integer(0);
    for (let ring = firstRing; ring < endRing; ring++) {
      if (type !== POINT) this.integer(ringOffsets[ring + 1] - ringOffsets[ring]);
      this.vertices(ringOffsets[ring], ringOffsets[ring + 1]);
    }
  }

  private vertices(start: number, end: number): void {
    const { xy, z, m } = this.column;
    if (this.dims !== XY) {
      for (let i = start; i < end; i++) this.vertex(xy[2 * i], xy[2 * i + 1], z?.[i] ?? NaN, m?.[i] ?? NaN);
      return;
    }
    const { view, littleEndian } = this;
    let { at } = this;
    for (let i = start * 2; i < end * 2; i++, at += 8) view.setFloat64(at, xy[i], littleEndian);
    this.at = at;
  }

  private vertex(x: number, y: number, z: number, m: number): void {
    this.float(x);
    this.float(y);
    if (this.dims & HAS_Z) this.float(z);
    if (this.dims & HAS_M) this.float(m);
  }

  private header(type: number, srid: number): void {
    const { dims } = this;
    this.view.setUint8(this.at++, this.littleEndian ? 1 : 0);
    if (this.options.flavor !== "extended" && !this.options.srid) return this.integer(type + 1000 * dims);
    this.integer(
      type | (dims & HAS_Z ? 0x80000000 : 0) | (dims & HAS_M ? 0x40000000 : 0) | (srid ? 0x20000000 : 0),
    );
    if (srid) this.integer(srid);
  }

  private integer(value: number): void {
    this.view.setInt32(this.at, value, this.littleEndian);
    this.at += 4;
  }

  private float(value: number): void {
    this.view.setFloat64(this.at, value, this.littleEndian);
    this.at += 8;
  }
}

/** Every row's WKB laid end to end, as in an Arrow binary column. */
export function columnToPackedWkb(
  column: GeometryColumn,
  options: WkbWriteOptions = {},
): { bytes: Uint8Array; offsets: Int32Array } {
  const writer = new WkbWriter(column, options);
  const offsets = new Int32Array(column.size + 1);
  for (let row = 0, total = 0; row < column.size; row++) {
    offsets[row + 1] = total += writer.byteLength(row);
    if (total >= 2 ** 31) {
      throw new GeonoteError("The geometries take over 2 GB as WKB. Convert fewer rows at a time.");
    }
  }
  const bytes = new Uint8Array(offsets[column.size]);
  const view = new DataView(bytes.buffer);
  for (let row = 0; row < column.size; row++) writer.write(row, view, offsets[row]);
  return { bytes, offsets };
}
