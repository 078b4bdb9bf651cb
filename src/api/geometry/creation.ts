import { type CrsInput, crsOrNull } from "../../crs/crs.js";
import { columnFromGeoJson, type GeoJsonGeometry } from "../../geometry/codecs/index.js";
import { GeometryMaker } from "../../geometry/construct.js";
import { pointColumn } from "../../geometry/points.js";
import { takeGeometries } from "../../geometry/rows.js";
import { COLLECTION, POLYGON, TYPE_NAMES } from "../../geometry/types.js";
import { viewOf } from "../../geometry/view.js";
import { warnIfNotLonLat } from "../../ops/columnar/degrees.js";
import { gathered, multiType } from "../../ops/columnar/parts.js";
import { range } from "../../support/arrays.js";
import { describeValue, GeonoteError, listOf, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { hasLabels } from "../table/inputs.js";
import { type Numbers, numbersOf } from "./arguments.js";
import { Geometry } from "./geometry.js";
import { subjectOf } from "./results.js";
import type { Polygon } from "./shapes.js";

/** A rectangle. Its ring runs anticlockwise from the lower right corner, unless `ccw` is false. */
export function box(
  minx: number,
  miny: number,
  maxx: number,
  maxy: number,
  options?: { ccw?: boolean },
): Polygon {
  const { ccw = true } = checkOptions("box", options, { ccw: "boolean" });
  if (Array.isArray(minx))
    throw new GeonoteError("box takes four numbers, not an array. Spread it: box(...bounds).");
  const corners = [
    [maxx, miny],
    [maxx, maxy],
    [minx, maxy],
    [minx, miny],
  ];
  return viewOf(
    new GeometryMaker("box").add(POLYGON, ccw ? corners : corners.reverse()).finish(),
    0,
  ) as Polygon;
}

/** The geometry that a GeoJSON geometry or feature describes. Its rings close themselves. */
export function shape(geojson: object): Geometry {
  if (geojson instanceof Geometry) return geojson;
  const geometry = viewOf(
    columnFromGeoJson([geojson], { source: "shape", onInvalid: "raise", closeRings: true }),
    0,
  );
  if (geometry === null) throw new GeonoteError("shape: expected a GeoJSON geometry, but found none.");
  return geometry as Geometry;
}

/** The geometry as a GeoJSON object: `{ type, coordinates }`. */
export function mapping(geometry: Geometry): GeoJsonGeometry {
  if (geometry instanceof Geometry) return geometry.toJSON();
  throw new GeonoteError(`mapping: expected one geometry, but found ${describeValue(geometry)}.`);
}

/** Geometries of one kind as one multi-geometry, unmerged. A lone one stays as it is, unless `multi` is true. */
export function collect(
  geometries: Geometry | readonly (Geometry | null)[] | Series | GeoDataFrame,
  options?: { multi?: boolean },
): Geometry {
  const { multi = false } = checkOptions("collect", options, { multi: "boolean" });
  const { store } = subjectOf(geometries, "collect: geometries");
  const present = [...new Set(store.types)].filter((type) => TYPE_NAMES[type] !== null);
  if (new Set(present.map(multiType)).size > 1) {
    throw new GeonoteError(
      `collect: the geometries must be of one kind, but there are ${listOf(present.map((type) => TYPE_NAMES[type]))}. ` +
        "Use new GeometryCollection(...) for a mixture.",
    );
  }
  const type = multiType(present[0] ?? COLLECTION);
  const asItIs = store.size === 1 && present.length === 1 && (!multi || present[0] === type);
  return viewOf(asItIs ? store : gathered(store, type), 0) as Geometry;
}

/** Coordinates, one for each row. Text that spells a number counts as one. */
export type Coordinates = Numbers | ArrayLike<string | number | null>;

export interface PointsOptions {
  /** A height for each point. */
  z?: Coordinates;
  /** The coordinate system, such as 4326 for longitude and latitude. */
  crs?: CrsInput | null;
}

/**
 * Points from their x (easting or longitude) and y (northing or latitude). They take the labels of `x` if it is a
 * series. A row that lacks x or y gives `null`.
 */
export function points_from_xy(x: Coordinates, y: Coordinates, options?: PointsOptions): GeoSeries;
export function points_from_xy(
  x: Coordinates,
  y: Coordinates,
  z: Coordinates,
  options?: PointsOptions,
): GeoSeries;
export function points_from_xy(x: Coordinates, y: Coordinates, ...rest: unknown[]): GeoSeries {
  const call = "points_from_xy";
  const thirdIsZ = rest[0] instanceof SeriesBase || Array.isArray(rest[0]) || ArrayBuffer.isView(rest[0]);
  const options = checkOptions(call, rest[thirdIsZ ? 1 : 0] as PointsOptions, { z: "any", crs: "any" });
  const z = thirdIsZ ? rest[0] : options.z;
  const xs = numbersOf(x, `${call}: x`);
  const ys = numbersOf(y, `${call}: y`);
  const zs = z == null ? null : numbersOf(z, `${call}: z`).slice();
  for (const [name, other] of [
    ["y", ys],
    ["z", zs],
  ] as const) {
    if (other === null || other.length === xs.length) continue;
    throw new GeonoteError(
      `${call}: x has ${plural(xs.length, "value")} but ${name} has ${other.length}. Give one of each for every point.`,
    );
  }
  const xy = new Float64Array(xs.length * 2);
  const lacking = interleave(xs, ys, xy);
  let store = pointColumn(xy, zs);
  if (lacking > 0) {
    const rows = range(0, xs.length).map((row) => (Number.isFinite(xs[row] + ys[row]) ? row : -1));
    store = takeGeometries(store, rows);
    warn(
      `${call}: x or y is missing in ${plural(lacking, "row")}, first in row ${rows.indexOf(-1)}. Their geometry is null.`,
    );
  }
  const crs = crsOrNull(options.crs);
  warnIfNotLonLat(call, store, crs);
  const index = hasLabels(x) ? x[LABELLED].index : RowIndex.positions(store.size);
  return wrapSeries({ name: null, column: new GeoColumn(store, crs), index });
}

/** Returns the number of pairs that are not finite. */
function interleave(xs: Float64Array, ys: Float64Array, xy: Float64Array): number {
  let lacking = 0;
  for (let i = 0; i < xs.length; i++) {
    xy[2 * i] = xs[i];
    xy[2 * i + 1] = ys[i];
    if (!Number.isFinite(xs[i] + ys[i])) lacking++;
  }
  return lacking;
}
