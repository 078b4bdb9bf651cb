import { GeometryMaker } from "../../geometry/construct.js";
import {
  COLLECTION,
  LINE_STRING,
  LINEAR_RING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  TYPE_NAMES,
} from "../../geometry/types.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { registerViewClass } from "../../geometry/view.js";
import type { Series } from "../series.js";
import { Geometry } from "./geometry.js";

/** `[x, y]`, `[x, y, z]`, `[x, y, z, m]` or a `Point`. */
export type Position = ArrayLike<number> | Geometry;

/** The vertices of a line or a ring: positions, a series of points, or another line. */
export type Path = Iterable<Position> | Series | Geometry;

function made(type: number, input: unknown, holes?: unknown): GeometryColumn {
  return new GeometryMaker(TYPE_NAMES[type] as string).add(type, input, holes).finish();
}

export interface Point {
  get geom_type(): "Point";
}

/** One position: `new Point(x, y)`. With degrees, x is the longitude. */
export class Point extends Geometry {
  constructor(x: number, y: number, z?: number, m?: number);
  constructor(position?: Position);
  constructor(...given: unknown[]) {
    while (given.length > 2 && given.at(-1) === undefined) given.pop();
    super(
      made(
        POINT,
        given.length > 1 || (typeof given[0] !== "object" && given[0] !== undefined) ? given : given[0],
      ),
      0,
    );
  }
}

export interface LineString {
  get geom_type(): "LineString" | "LinearRing";
}

/** Two or more positions joined by straight edges: `new LineString([[0, 0], [1, 1]])`. */
export class LineString extends Geometry {
  constructor(coordinates?: Path) {
    const isRing = new.target === LinearRing || new.target.prototype instanceof LinearRing;
    super(made(isRing ? LINEAR_RING : LINE_STRING, coordinates), 0);
  }
}

export interface LinearRing {
  /** Always "LinearRing". */
  get geom_type(): "LinearRing";
}

/** A line that returns to its start. The last position is added if it is not given. */
export class LinearRing extends LineString {}

export interface Polygon {
  get geom_type(): "Polygon";
}

/** An area within an outer ring, less any holes: `new Polygon(shell, [hole])`. Rings close themselves. */
export class Polygon extends Geometry {
  constructor(shell?: Path, holes?: Iterable<Path> | null) {
    super(made(POLYGON, shell, holes), 0);
  }

  /** A rectangle, starting from its lower left corner and running clockwise. */
  static from_bounds(xmin: number, ymin: number, xmax: number, ymax: number): Polygon {
    return new Polygon([
      [xmin, ymin],
      [xmin, ymax],
      [xmax, ymax],
      [xmax, ymin],
    ]);
  }
}

export interface MultiPoint {
  get geom_type(): "MultiPoint";
}

/** Several points as one geometry. */
export class MultiPoint extends Geometry {
  constructor(points?: Path) {
    super(made(MULTI_POINT, points), 0);
  }
}

export interface MultiLineString {
  get geom_type(): "MultiLineString";
}

/** Several lines as one geometry. */
export class MultiLineString extends Geometry {
  constructor(lines?: Iterable<Path> | Series | Geometry) {
    super(made(MULTI_LINE_STRING, lines), 0);
  }
}

export interface MultiPolygon {
  get geom_type(): "MultiPolygon";
}

/** Several polygons as one geometry. Each is a `Polygon`, or `[shell, holes]`. */
export class MultiPolygon extends Geometry {
  constructor(
    polygons?: Iterable<Geometry | Iterable<Position | Path | Iterable<Path>>> | Series | Geometry,
  ) {
    super(made(MULTI_POLYGON, polygons), 0);
  }
}

export interface GeometryCollection {
  get geom_type(): "GeometryCollection";
}

/** Geometries of any types as one geometry. */
export class GeometryCollection extends Geometry {
  constructor(geometries?: Iterable<Geometry> | Series | Geometry) {
    super(made(COLLECTION, geometries instanceof Geometry ? geometries.geoms : geometries), 0);
  }
}

// In the order of their type codes.
[
  Point,
  LineString,
  Polygon,
  MultiPoint,
  MultiLineString,
  MultiPolygon,
  GeometryCollection,
  LinearRing,
].forEach((viewClass, position) => registerViewClass(position + 1, viewClass));
