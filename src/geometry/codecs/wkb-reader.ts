import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { GeometryBuilder } from "../builder.js";
import type { GeometryColumn } from "../column.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  LINE_STRING,
  MULTI_LINE_STRING,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  singleType,
  XY,
} from "../types.js";
import { addArc, type Position } from "./arcs.js";
import {
  checkNesting,
  closesRings,
  type DecodeOptions,
  decodeRows,
  decodeValues,
  HOLES_WITHOUT_SHELL,
  lineProblem,
  ringProblem,
} from "./decode.js";

const CIRCULAR_STRING = 8;
const COMPOUND_CURVE = 9;
const CURVE_POLYGON = 10;
const LAST_CURVED = 12;

/** What each WKB type is stored as. 15 to 17 are PolyhedralSurface, TIN and Triangle. */
const STORED_TYPES = [
  ...[0, 1, 2, 3, 4, 5, 6, 7, LINE_STRING, LINE_STRING, POLYGON, MULTI_LINE_STRING, MULTI_POLYGON],
  ...[0, 0, MULTI_POLYGON, MULTI_POLYGON, POLYGON],
];

export interface WkbReadOptions extends DecodeOptions {
  /** Turn arcs into short straight pieces, rather than refuse them. */
  linearize?: boolean;
}

/** Appends ISO or extended WKB to a builder. After it throws, call the builder's `abandonRow` to carry on. */
export class WkbReader {
  /** The SRID of the latest geometry, or 0 if it had none. */
  srid = 0;
  /** How many of the geometries so far had a curved type. The caller should warn if any did. */
  curvedCount = 0;

  private bytes: Uint8Array = new Uint8Array(0);
  private view: DataView = new DataView(this.bytes.buffer);
  private start = 0;
  private at = 0;
  private end = 0;
  private littleEndian = true;
  private dims = XY;
  private curved = false;

  constructor(
    private readonly builder: GeometryBuilder,
    private readonly options: WkbReadOptions = {},
  ) {}

  /** Appends the geometry that begins at `start`, and returns where it ended. */
  read(bytes: Uint8Array, start = 0, end = bytes.length): number {
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }
    this.start = this.at = start;
    this.end = Math.min(end, bytes.length);
    this.srid = 0;
    this.curved = false;
    this.geometry(0);
    if (this.curved) this.curvedCount++;
    return this.at;
  }

  private geometry(depth: number): void {
    const { builder } = this;
    const code = this.header();
    const type = STORED_TYPES[code];
    builder.begin(type, this.dims);
    if (type === COLLECTION) {
      checkNesting(depth + 1);
      for (let left = this.count(9); left > 0; left--) this.geometry(depth + 1);
    } else if (type <= POLYGON) {
      this.part(code);
    } else {
      for (let left = this.count(9); left > 0; left--) {
        this.part(this.memberHeader(singleType(type)));
        builder.endPart();
      }
    }
    builder.end();
  }

  private part(code: number): void {
    const { builder } = this;
    const first = builder.vertexCount;
    if (code === POINT) {
      this.need(this.vertexBytes());
      // An empty point is written as NaN, NaN.
      if (Number.isNaN(this.float(this.at)) && Number.isNaN(this.float(this.at + 8)))
        this.at += this.vertexBytes();
      else this.vertices(1);
    } else if (STORED_TYPES[code] === LINE_STRING) {
      this.curve(code, first);
      this.check(lineProblem(builder, first));
    } else {
      for (let ring = 0, rings = this.count(4); ring < rings; ring++) {
        const start = builder.vertexCount;
        this.curve(code === CURVE_POLYGON ? this.memberHeader(LINE_STRING) : LINE_STRING, start);
        if (ring > 0 && start === first && builder.vertexCount > start) this.check(HOLES_WITHOUT_SHELL);
        this.check(ringProblem(builder, start, closesRings(this.options)));
        builder.endRing();
      }
    }
  }

  /** Adds to the line that began at vertex `first`. */
  private curve(code: number, first: number): void {
    if (code === COMPOUND_CURVE) {
      for (let left = this.count(9); left > 0; left--) {
        const member = this.memberHeader(LINE_STRING);
        if (member === COMPOUND_CURVE) this.check("a compound curve holds another");
        this.curve(member, first);
      }
      return;
    }
    const { builder } = this;
    let count = this.count(this.vertexBytes());
    if (count === 0) return;
    // Each piece of a compound curve starts where the last one ended.
    const continues = builder.vertexCount > first;
    if (code === CIRCULAR_STRING) {
      if (count < 3 || count % 2 === 0) this.check(`a circular string has ${plural(count, "point")}`);
      let from = this.position();
      if (!continues) builder.vertexZM(...from);
      for (; count > 1; count -= 2) addArc(builder, from, this.position(), (from = this.position()));
    } else {
      if (continues) this.at += this.vertexBytes();
      this.vertices(continues ? count - 1 : count);
    }
  }

  private vertices(count: number): void {
    if (this.dims === XY && this.littleEndian) {
      this.builder.readVertices(this.view, this.at, count);
      this.at += 16 * count;
    } else {
      for (let i = 0; i < count; i++) this.builder.vertexZM(...this.position());
    }
  }

  private position(): Position {
    const { at, dims } = this;
    this.at += this.vertexBytes();
    const z = dims & HAS_Z ? this.float(at + 16) : NaN;
    return [this.float(at), this.float(at + 8), z, dims & HAS_M ? this.float(this.at - 8) : NaN];
  }

  private header(): number {
    this.need(5);
    const order = this.bytes[this.at];
    if (order > 1) this.check(`the byte order is ${order}, but must be 0 or 1`);
    this.littleEndian = order === 1;
    const word = this.view.getUint32(this.at + 1, this.littleEndian);
    const isoCode = word & 0x0fffffff;
    const code = isoCode % 1000;
    if (isoCode >= 4000 || !STORED_TYPES[code]) this.check(`${isoCode} is not a geometry type`);
    this.dims = (isoCode / 1000) | 0 | (word & 0x80000000 ? HAS_Z : 0) | (word & 0x40000000 ? HAS_M : 0);
    if (code >= CIRCULAR_STRING && code <= LAST_CURVED) {
      if (!this.options.linearize)
        this.check("the geometry is curved (PostGIS's ST_CurveToLine straightens it)");
      this.curved = true;
    }
    this.at += 5;
    if (word & 0x20000000) {
      this.need(4);
      this.srid ||= this.view.getInt32(this.at, this.littleEndian);
      this.at += 4;
    }
    return code;
  }

  private memberHeader(expected: number): number {
    const code = this.header();
    if (STORED_TYPES[code] !== expected)
      this.check(`a part has type ${code}, but must have type ${expected}`);
    if (this.dims !== XY) this.builder.addDims(this.dims);
    return code;
  }

  /** Reads a count, and makes sure that so many items could fit in the bytes that are left. */
  private count(leastBytesEach: number): number {
    this.need(4);
    const count = this.view.getUint32(this.at, this.littleEndian);
    this.at += 4;
    this.need(count * leastBytesEach);
    return count;
  }

  private float(at: number): number {
    return this.view.getFloat64(at, this.littleEndian);
  }

  private vertexBytes(): number {
    return 16 + (this.dims & HAS_Z ? 8 : 0) + (this.dims & HAS_M ? 8 : 0);
  }

  private need(bytes: number): void {
    const left = this.end - this.at;
    if (bytes > left)
      this.check(`it ends early, with ${plural(left, "byte")} left where ${bytes} are needed`);
  }

  private check(problem: string | null): void {
    if (problem !== null) throw new GeonoteError(`Invalid WKB at byte ${this.at - this.start}: ${problem}.`);
  }
}

/** The bytes of a value that is WKB, or WKB written in hexadecimal. */
export function wkbBytes(value: unknown): Uint8Array {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (typeof value !== "string") {
    throw new GeonoteError(`WKB must be bytes or hexadecimal text, but it is ${describeValue(value)}.`);
  }
  const digits = value.trim().replace(/^(\\x|0x)/, "");
  const bad = digits.search(/[^0-9a-f]/i);
  if (bad < 0 && digits.length % 2 === 0) return Buffer.from(digits, "hex");
  const problem = bad < 0 ? "has an odd number of digits" : `is not hexadecimal at character ${bad + 1}`;
  const hint = /^[a-z]+.*[( ]/i.test(digits) ? " For well-known text, call from_wkt." : "";
  throw new GeonoteError(`Invalid WKB: ${describeValue(value)} ${problem}.${hint}`);
}

/** A column from WKB values, each bytes or hexadecimal text. */
export function columnFromWkb(values: ArrayLike<unknown>, options: WkbReadOptions = {}): GeometryColumn {
  return decodeValues(values, options, (builder) => {
    const reader = new WkbReader(builder, options);
    return (value) => reader.read(wkbBytes(value));
  });
}

/** A column from WKB laid end to end, as in an Arrow binary column. A row without bytes is missing. */
export function columnFromPackedWkb(
  bytes: Uint8Array,
  offsets: ArrayLike<number>,
  options: WkbReadOptions = {},
): GeometryColumn {
  const size = offsets.length - 1;
  const length = Math.min(bytes.length, offsets[size] - offsets[0]);
  const builder = new GeometryBuilder(size, Math.max(0, (length - 5 * size) >> 4));
  const reader = new WkbReader(builder, options);
  const decodeRow = (row: number): void => {
    if (offsets[row] === offsets[row + 1]) builder.addMissing();
    else reader.read(bytes, offsets[row], offsets[row + 1]);
  };
  return decodeRows(size, options, decodeRow, builder);
}
