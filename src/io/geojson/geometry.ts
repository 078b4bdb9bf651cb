import { GeometryBuilder } from "../../geometry/builder.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  LINE_STRING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  POINT,
  POLYGON,
  TYPE_NAMES,
} from "../../geometry/types.js";
import { PathWriter } from "../tabular/paths.js";
import { CLOSE_ARRAY, CLOSE_OBJECT, type JsonCursor, OPEN_ARRAY, OPEN_OBJECT } from "./cursor.js";

export const TYPE = Buffer.from("type");
export const COORDINATES = Buffer.from("coordinates");
export const GEOMETRIES = Buffer.from("geometries");
const TYPES = TYPE_NAMES.slice(POINT, COLLECTION + 1).map((name) => Buffer.from(name as string));

/** The type code that the latest string names, or 0. */
export function geometryTypeAt(cursor: JsonCursor): number {
  for (let i = 0; i < TYPES.length; i++) if (cursor.textIs(TYPES[i])) return i + POINT;
  const name = cursor.text().toLowerCase();
  return TYPES.findIndex((type) => type.toString().toLowerCase() === name) + POINT;
}

/** Decodes GeoJSON geometries from bytes straight into a builder. */
export class GeometryParser {
  readonly builder = new GeometryBuilder(64, 1024);
  readonly paths = new PathWriter(this.builder);

  constructor(private readonly cursor: JsonCursor) {}

  /** Reads a geometry and leaves it to be ended, or abandoned. It is false for `null` or `{}`. */
  begin(depth = 0): boolean {
    const { cursor } = this;
    if (cursor.peek() !== OPEN_OBJECT) {
      const start = cursor.at;
      if (cursor.value() === null) return false;
      cursor.at = start;
      cursor.fail("a geometry");
    }
    cursor.checkDepth(depth);
    if (!cursor.enter(OPEN_OBJECT)) return false;
    let type = 0;
    let bodyAt = -1;
    let isBegun = false;
    do {
      cursor.key();
      if (cursor.textIs(TYPE)) {
        cursor.string();
        type = geometryTypeAt(cursor);
        if (type === 0) {
          cursor.at = cursor.textStart;
          cursor.fail("a GeoJSON geometry type, such as Point or MultiPolygon");
        }
      } else if (isBegun || !(cursor.textIs(COORDINATES) || cursor.textIs(GEOMETRIES))) {
        cursor.skip();
      } else if (type === 0) {
        bodyAt = cursor.at;
        cursor.skip();
      } else {
        this.body(type, depth);
        isBegun = true;
      }
    } while (cursor.more(CLOSE_OBJECT));
    if (isBegun) return true;
    if (type === 0 || bodyAt < 0) cursor.fail('a geometry with "type" and "coordinates"');
    const end = cursor.at;
    cursor.at = bodyAt;
    this.body(type, depth);
    cursor.at = end;
    return true;
  }

  private body(type: number, depth: number): void {
    const { builder, cursor } = this;
    builder.begin(type);
    if (cursor.peek() === 0x6e && cursor.value() === null) return;
    if (type === POINT) return this.position(true);
    if (type === LINE_STRING) return this.path(false);
    if (type === POLYGON) return this.rings();
    for (let has = cursor.enter(OPEN_ARRAY); has; has = cursor.more(CLOSE_ARRAY)) {
      if (type === COLLECTION) {
        if (this.begin(depth + 1)) builder.end();
        continue;
      }
      if (type === MULTI_POINT) this.position(true);
      else if (type === MULTI_LINE_STRING) this.path(false);
      else this.rings();
      builder.endPart();
    }
  }

  private rings(): void {
    const { cursor } = this;
    for (let has = cursor.enter(OPEN_ARRAY); has; has = cursor.more(CLOSE_ARRAY)) this.path(true);
  }

  private path(isRing: boolean): void {
    const { cursor } = this;
    this.paths.begin();
    for (let has = cursor.enter(OPEN_ARRAY); has; has = cursor.more(CLOSE_ARRAY)) this.position(false);
    this.paths.end(isRing);
  }

  private position(mayBeEmpty: boolean): void {
    const { cursor } = this;
    if (!cursor.enter(OPEN_ARRAY)) return mayBeEmpty ? undefined : cursor.fail("a position with x and y");
    const x = this.ordinate();
    if (!cursor.more(CLOSE_ARRAY)) cursor.fail("a position with x and y");
    const y = this.ordinate();
    const isBlank = x !== x || y !== y;
    if (isBlank && !mayBeEmpty) cursor.fail("numbers for x and y");
    if (!cursor.more(CLOSE_ARRAY)) return isBlank ? undefined : this.builder.vertex(x, y);
    const extra: number[] = [];
    do extra.push(this.ordinate());
    while (cursor.more(CLOSE_ARRAY));
    const [z, m = NaN] = extra;
    if (isBlank) return;
    this.builder.addDims((z === z ? HAS_Z : 0) | (m === m ? HAS_M : 0));
    this.paths.vertex(x, y, z, m);
  }

  private ordinate(): number {
    const { cursor } = this;
    cursor.peek();
    const number = cursor.number();
    return number === number ? number : this.oddOrdinate();
  }

  /** Some writers quote their numbers, or write null for one they lack. */
  private oddOrdinate(): number {
    const { cursor } = this;
    const start = cursor.at;
    const value = cursor.value();
    if (value === null) return NaN;
    if (typeof value !== "object" && /\d|Inf/.test(value) && !Number.isNaN(Number(value)))
      return Number(value);
    cursor.at = start;
    return cursor.fail("a coordinate (is the nesting right for this geometry type?)");
  }
}
