import type { GeometryBuilder } from "../../geometry/builder.js";
import {
  type Bounds,
  HAS_M,
  HAS_Z,
  LINE_STRING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  XY,
} from "../../geometry/types.js";
import { PathWriter } from "../tabular/paths.js";
import { groupRings } from "./rings.js";
import {
  hasZ,
  LINE_SHAPE,
  MULTI_PATCH,
  MULTI_POINT_SHAPE,
  NO_MEASURE_BELOW,
  NULL_SHAPE,
  POINT_SHAPE,
  shapeTypeName,
  WITH_Z,
} from "./shape-types.js";

const [TRIANGLE_STRIP, TRIANGLE_FAN, , INNER_RING, FIRST_RING, RING] = [0, 1, 2, 3, 4, 5];

/** Whether the box of the shape at `at` meets `box`. */
export function shapeMeets(view: DataView, at: number, box: Bounds): boolean {
  const type = view.getInt32(at, true);
  if (type === NULL_SHAPE) return false;
  const upper = at + (type !== MULTI_PATCH && type % 10 === POINT_SHAPE ? 4 : 20);
  return !(
    view.getFloat64(at + 4, true) > box[2] ||
    view.getFloat64(at + 12, true) > box[3] ||
    view.getFloat64(upper, true) < box[0] ||
    view.getFloat64(upper + 8, true) < box[1]
  );
}

/** Decodes the records of a .shp into a builder. A record that contradicts itself is a `RangeError`. */
export class ShapeDecoder {
  readonly paths: PathWriter;
  private view: DataView = new DataView(new ArrayBuffer(0));
  /** Where the open shape's ordinates start; -1 for those that it lacks. */
  private xyAt = 0;
  private zAt = -1;
  private mAt = -1;
  private dims = XY;

  constructor(readonly builder: GeometryBuilder) {
    this.paths = new PathWriter(builder);
  }

  add(view: DataView, at: number, end: number): void {
    this.view = view;
    const type = view.getInt32(at, true);
    if (type === NULL_SHAPE) return this.builder.addMissing();
    if (shapeTypeName(type) === undefined) throw new RangeError(`the unknown shape type ${type}`);
    const kind = type === MULTI_PATCH ? type : type % 10;
    if (kind === POINT_SHAPE) {
      this.locate(type, at + 4, 1, 0, end);
      return this.addPoints(POINT, Number.isNaN(view.getFloat64(at + 4, true)) ? 0 : 1);
    }
    const count = view.getInt32(at + (kind === MULTI_POINT_SHAPE ? 36 : 40), true);
    const parts = kind === MULTI_POINT_SHAPE ? 0 : view.getInt32(at + 36, true);
    if (count < 0 || parts < 0) throw new RangeError("a negative count");
    this.locate(
      type,
      at + (kind === MULTI_POINT_SHAPE ? 40 : 44) + parts * (kind === MULTI_PATCH ? 8 : 4),
      count,
      16,
      end,
    );
    if (count === 0) return this.builder.addMissing();
    if (kind === MULTI_POINT_SHAPE) return this.addPoints(MULTI_POINT, count);
    if (parts <= 1 && kind !== MULTI_PATCH) {
      this.builder.begin(kind === LINE_SHAPE ? LINE_STRING : POLYGON, this.dims);
      this.addPath(0, count, kind !== LINE_SHAPE);
      return this.builder.end();
    }
    const starts = Array.from({ length: parts + 1 }, (_, part) =>
      part < parts ? view.getInt32(at + 44 + 4 * part, true) : count,
    );
    if (starts.some((start, part) => start < (starts[part - 1] ?? 0)))
      throw new RangeError("parts that are out of order");
    if (kind === MULTI_PATCH) this.addPatches(starts, at + 44 + 4 * parts);
    else if (kind === LINE_SHAPE) this.addLines([...new Set(starts)]);
    else this.addPolygons([...new Set(starts)], count);
  }

  /** Finds the ordinates. Z and M each follow a range of `rangeBytes`, and M may be left out. */
  private locate(type: number, xyAt: number, count: number, rangeBytes: number, end: number): void {
    let next = xyAt + 16 * count;
    this.xyAt = xyAt;
    this.zAt = this.mAt = -1;
    if (hasZ(type) && count > 0) next = (this.zAt = next + rangeBytes) + 8 * count;
    if (next > end) throw new RangeError("more points than it has room for");
    if (type > WITH_Z && next + rangeBytes + 8 * count <= end) {
      for (let i = 0; i < count && this.mAt < 0; i++) {
        if (this.view.getFloat64(next + rangeBytes + 8 * i, true) > NO_MEASURE_BELOW)
          this.mAt = next + rangeBytes;
      }
    }
    this.dims = (this.zAt < 0 ? XY : HAS_Z) | (this.mAt < 0 ? XY : HAS_M);
  }

  private addVertex(i: number): void {
    const { view, xyAt, zAt, mAt } = this;
    const z = zAt < 0 ? NaN : view.getFloat64(zAt + 8 * i, true);
    const m = mAt < 0 ? NaN : view.getFloat64(mAt + 8 * i, true);
    this.paths.vertex(
      view.getFloat64(xyAt + 16 * i, true),
      view.getFloat64(xyAt + 16 * i + 8, true),
      z,
      m > NO_MEASURE_BELOW ? m : NaN,
    );
  }

  private addPoints(type: number, count: number): void {
    this.builder.begin(type, this.dims);
    for (let i = 0; i < count; i++) {
      this.addVertex(i);
      if (type === MULTI_POINT) this.builder.endPart();
    }
    this.builder.end();
  }

  private addPath(start: number, end: number, isRing: boolean): void {
    this.paths.begin();
    if (this.dims === XY) this.builder.readVertices(this.view, this.xyAt + 16 * start, end - start);
    else for (let i = start; i < end; i++) this.addVertex(i);
    this.paths.end(isRing);
  }

  private addLines(starts: number[]): void {
    this.builder.begin(MULTI_LINE_STRING, this.dims);
    for (let part = 0; part + 1 < starts.length; part++) {
      this.addPath(starts[part], starts[part + 1], false);
      this.builder.endPart();
    }
    this.builder.end();
  }

  private addPolygons(starts: number[], count: number): void {
    const xy = new Float64Array(count * 2);
    for (let i = 0; i < xy.length; i++) xy[i] = this.view.getFloat64(this.xyAt + 8 * i, true);
    const polygons = groupRings(xy, starts);
    this.builder.begin(polygons.length === 1 ? POLYGON : MULTI_POLYGON, this.dims);
    for (const rings of polygons) {
      for (const ring of rings) this.addPath(starts[ring], starts[ring + 1], true);
      if (polygons.length > 1) this.builder.endPart();
    }
    this.builder.end();
  }

  /** A multipatch becomes a MultiPolygon of its faces. */
  private addPatches(starts: number[], typesAt: number): void {
    const { builder } = this;
    const typeOf = (part: number): number =>
      part + 1 < starts.length ? this.view.getInt32(typesAt + 4 * part, true) & 0xf : -1;
    builder.begin(MULTI_POLYGON, this.dims);
    for (let part = 0; part + 1 < starts.length; part++) {
      const type = typeOf(part);
      if (type === TRIANGLE_STRIP || type === TRIANGLE_FAN) {
        for (let last = starts[part] + 2; last < starts[part + 1]; last++) {
          const first = type === TRIANGLE_FAN ? starts[part] : last - 2;
          for (const corner of [first, last - 1, last, first]) this.addVertex(corner);
          builder.endPart();
        }
        continue;
      }
      this.addPath(starts[part], starts[part + 1], true);
      for (; typeOf(part + 1) === (type === FIRST_RING ? RING : INNER_RING); part++)
        this.addPath(starts[part + 1], starts[part + 2], true);
      builder.endPart();
    }
    builder.end();
  }
}
