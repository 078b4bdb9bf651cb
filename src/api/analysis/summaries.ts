import { interpolateAreas } from "../../analysis/area-interpolate.js";
import { countPoints } from "../../analysis/count-points.js";
import { distanceTable } from "../../analysis/distance-matrix.js";
import { pointsToLines } from "../../analysis/points-to-lines.js";
import { checkOptions } from "../../support/options.js";
import { IntegerColumn } from "../../table/columns/index.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import type { Geometry } from "../geometry/index.js";
import { wrapFrame, wrapGeoFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf, tableOf } from "../unwrap.js";
import { type Geometries, leadingArgument, namesOf, otherGeometries, relationOf } from "./arguments.js";

/** Options of `count_points`. */
export interface CountPointsOptions {
  /** "intersects" (the default) counts points on the boundary too, "within" does not, "dwithin" adds those nearby. */
  predicate?: "intersects" | "within" | "dwithin";
  /** For "dwithin", in the units of the CRS. */
  distance?: number;
}

/** Options of `distance_matrix`. */
export interface DistanceMatrixOptions {
  /** Whether to measure in metres on the ellipsoid, rather than in the units of the CRS. */
  geodesic?: boolean;
}

/** Options of `points_to_lines`. */
export interface PointsToLinesOptions {
  /** The columns that say which line a point is on. Without them, all are on one. */
  by?: string | readonly string[];
  /** The columns that put the points of a line in order. Without them, it is the order of the rows. */
  order_by?: string | readonly string[];
}

/** Options of `area_interpolate`. */
export interface AreaInterpolateOptions {
  /** Totals, such as a population. Each is shared out by area. */
  extensive_variables?: string | readonly string[];
  /** Rates, such as a density. Each is averaged by area. */
  intensive_variables?: string | readonly string[];
  /** Whether a source that is only partly covered still gives away its whole total. By default it does not. */
  allocate_total?: boolean;
}

/**
 * How many of the points are in each zone.
 * @example boroughs.assign({ stations: count_points(boroughs, stations) })
 */
export function count_points(zones: Geometries, points: Geometries, options?: CountPointsOptions): Series {
  const given = checkOptions("count_points", options, {
    predicate: ["intersects", "within", "dwithin"],
    distance: "number",
  });
  const { column, index } = geometriesOf(zones, "count_points: zones");
  const other = otherGeometries("count_points", "points", points, column.crs);
  const relation = relationOf("count_points", { predicate: "intersects", ...given }, other.index);
  return wrapSeries({
    name: "count",
    column: new IntegerColumn(countPoints(column.store, other.column.store, relation)),
    index,
  });
}

/** The distance from every geometry to every one of `other`, or to each other. Columns are named by the labels of `other`. */
export function distance_matrix(layer: Geometries, options?: DistanceMatrixOptions): DataFrame;
export function distance_matrix(
  layer: Geometries,
  other: Geometry | Geometries,
  options?: DistanceMatrixOptions,
): DataFrame;
export function distance_matrix(layer: Geometries, ...rest: unknown[]): DataFrame {
  const [other, options] = leadingArgument(rest, "other");
  const { geodesic = false } = checkOptions<DistanceMatrixOptions>("distance_matrix", options, {
    geodesic: "boolean",
  });
  const from = geometriesOf(layer, "distance_matrix: layer");
  const to = otherGeometries("distance_matrix", "other", other ?? layer, from.column.crs);
  return wrapFrame(distanceTable(from, to, to.crs, geodesic));
}

/**
 * Joins points up into lines: a row for each group, with the `by` columns and the line.
 * @example points_to_lines(fixes, { by: "animal", order_by: "time" })
 */
export function points_to_lines(
  points: GeoDataFrame | GeoSeries,
  options?: PointsToLinesOptions,
): GeoDataFrame {
  const { by, order_by: orderBy } = checkOptions("points_to_lines", options, {
    by: "names",
    order_by: "names",
  });
  return wrapGeoFrame(
    pointsToLines(tableOf(points, "points_to_lines: points"), namesOf(by), namesOf(orderBy)),
  );
}

/**
 * The target polygons, with columns of the source polygons carried over by the area that they share.
 * @example area_interpolate(tracts, hexagons, { extensive_variables: "population" })
 */
export function area_interpolate(
  source: GeoDataFrame,
  target: Geometries,
  options: AreaInterpolateOptions,
): GeoDataFrame {
  const call = "area_interpolate";
  const given = checkOptions(call, options, {
    extensive_variables: "names",
    intensive_variables: "names",
    allocate_total: "boolean",
  });
  return wrapGeoFrame(
    interpolateAreas(tableOf(source, `${call}: source`), tableOf(target, `${call}: target`), {
      extensive: namesOf(given.extensive_variables),
      intensive: namesOf(given.intensive_variables),
      allocatesTotal: given.allocate_total,
    }),
  );
}
