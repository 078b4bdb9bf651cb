import { GeometryMaker, depthOf } from "../../geometry/construct.js";
import { LINE_STRING, POINT, POLYGON } from "../../geometry/types.js";
import { viewOf } from "../../geometry/view.js";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import type { GeoSeries } from "../geo-series.js";
import { wrapSeries } from "../internal.js";
import { listFrom } from "../table/inputs.js";
import { geometriesOf } from "../unwrap.js";
import { type Numbers, numbersOf } from "./arguments.js";
import type { UnionAllOptions } from "./column-methods.js";
import type { SplitOptions } from "./combinations.js";
import type { Geometries } from "./conversions.js";
import { points_from_xy } from "./creation.js";
import { Geometry } from "./geometry.js";
import type { AlongOptions } from "./lines.js";
import { geometryList } from "./results.js";
import { type LineString, Point, type Polygon, type Position } from "./shapes.js";

function seriesOf(geometries: Geometries, call: string): GeoSeries {
  return wrapSeries(geometriesOf(geometries ?? [], `${call}: geometries`));
}

function oneOf(geometry: unknown, call: string): Geometry {
  if (geometry instanceof Geometry) return geometry;
  throw new GeonoteError(
    `${call}: expected one geometry, but found ${describeValue(geometry)}. A series has methods for its rows.`,
  );
}

/** Geometries merged into one. */
export function union_all(geometries: Geometries, options?: UnionAllOptions): Geometry {
  return seriesOf(geometries, "union_all").union_all(options);
}

/** The older name of `union_all`. */
export function unary_union(geometries: Geometries): Geometry {
  return union_all(geometries);
}

/** What lies in every one of the geometries. */
export function intersection_all(geometries: Geometries): Geometry {
  return seriesOf(geometries, "intersection_all").intersection_all();
}

/** A collection of the pieces left by cutting a line at points or lines, or a polygon along lines. */
export function split(
  geometry: Geometry,
  splitter: Geometry,
  options?: Pick<SplitOptions, "tolerance">,
): Geometry {
  return oneOf(geometry, "split").split(oneOf(splitter, "split"), options);
}

/** The stretch of a line between two distances along it: backwards if the second is less, a point if equal. */
export function substring(
  line: Geometry,
  start_dist: number,
  end_dist: number,
  options?: AlongOptions,
): Geometry {
  return oneOf(line, "substring").substring(start_dist, end_dist, options);
}

/** The point of each geometry that is nearest to the other. */
export function nearest_points(first: Geometry, second: Geometry): [Point, Point] {
  const line: Geometry | null = oneOf(first, "nearest_points").shortest_line(oneOf(second, "nearest_points"));
  if (line === null)
    throw new GeonoteError(
      `nearest_points: the ${first.is_empty ? "first" : "second"} geometry is empty, so it has no nearest point.`,
    );
  const [from, to] = line.coords;
  return [new Point(from[0], from[1]), new Point(to[0], to[1])];
}

/** One geometry if the input is nested as deeply as one needs, or else an array of them. */
function oneOrMany<T>(call: string, type: number, input: unknown, holes?: readonly unknown[]): T {
  const maker = new GeometryMaker(call);
  const items = input instanceof Geometry ? [] : listFrom(input, `${call}: coords`);
  if (input instanceof Geometry || (items.length > 0 && depthOf(items) <= (type === POINT ? 1 : 2))) {
    return viewOf(maker.add(type, input, holes).finish(), 0) as T;
  }
  items.forEach((item, row) => maker.add(type, item, holes?.[row]));
  return geometryList(maker.finish()) as T;
}

/** Positions cut into runs of equal `indices`, which must count up from 0. */
function runsOf(call: string, coords: unknown, indices: Numbers): unknown[][] {
  const positions = listFrom(coords, `${call}: coords`);
  const numbers = numbersOf(indices, `${call}: indices`);
  if (numbers.length !== positions.length) {
    throw new GeonoteError(
      `${call}: there are ${plural(positions.length, "position")} but ${numbers.length} indices. Give one for each.`,
    );
  }
  const runs: unknown[][] = [];
  numbers.forEach((run, at) => {
    if (run === runs.length) runs.push([]);
    if (run !== runs.length - 1 || run < 0)
      throw new GeonoteError(
        `${call}: indices must count up from 0 without gaps, but number ${at} is ${run}.`,
      );
    runs[run].push(positions[at]);
  });
  return runs;
}

/** Points from positions, or from arrays of x, y and perhaps z. For a series, see `points_from_xy`. */
export function points(coords: ArrayLike<number>): Point;
export function points(coords: readonly Position[]): Point[];
export function points(x: number, y: number, z?: number): Point;
export function points(x: Numbers, y: Numbers, z?: Numbers): Point[];
export function points(x: unknown, y?: number | Numbers, z?: number | Numbers): Point | Point[] {
  if (y === undefined) return oneOrMany("points", POINT, x);
  if (typeof x === "number") return new Point(x, y as number, z as number);
  return points_from_xy(x as Numbers, y as Numbers, { z: z as Numbers }).to_list();
}

/** A line from positions, or many from arrays of them. `indices` says which line each position belongs to. */
export function linestrings(
  coords: readonly ArrayLike<number>[],
  options: { indices: Numbers },
): LineString[];
export function linestrings(coords: readonly ArrayLike<number>[]): LineString;
export function linestrings(coords: readonly (readonly Position[])[]): LineString[];
export function linestrings(coords: unknown, options?: { indices?: Numbers }): LineString | LineString[] {
  const { indices } = checkOptions("linestrings", options, { indices: "any" });
  return oneOrMany(
    "linestrings",
    LINE_STRING,
    indices == null ? coords : runsOf("linestrings", coords, indices),
  );
}

/** A polygon from a ring, or many from an array of rings. `holes` holds its holes, or those of each. */
export function polygons(
  shell: readonly ArrayLike<number>[] | Geometry,
  options?: { holes?: readonly unknown[] },
): Polygon;
export function polygons(
  shells: readonly (readonly Position[] | Geometry)[],
  options?: { holes?: readonly unknown[] },
): Polygon[];
export function polygons(shells: unknown, options?: { holes?: readonly unknown[] }): Polygon | Polygon[] {
  const { holes } = checkOptions("polygons", options, { holes: "any" });
  return oneOrMany("polygons", POLYGON, shells, holes ?? undefined);
}
