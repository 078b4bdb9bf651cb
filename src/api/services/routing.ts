import type { IsochroneOptions } from "../../services/routing/isochrones.js";
import type { MatrixOptions, RouteOptions } from "../../services/routing/options.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import type { Geometry } from "../geometry/geometry.js";
import { wrapFrame, wrapGeoFrame } from "../internal.js";
import { tableOf } from "../unwrap.js";

/** One point or many, in any CRS. Without a CRS they are longitudes and latitudes. */
export type Points = GeoDataFrame | GeoSeries | Geometry | readonly (Geometry | null)[];

/**
 * Finds the route from each origin to each destination with a web service. Each row has the labels and columns
 * of both ends, `distance` (metres), `duration` (seconds), `status` and the line, in EPSG:4326. Answers are kept
 * on disk, so running it again asks only for what is new.
 *
 * ```ts
 * const walks = await route(home, libraries, { provider: "osrm", profile: "foot-walking" });
 * ```
 */
export async function route(
  origins: Points,
  destinations: Points,
  options?: RouteOptions,
): Promise<GeoDataFrame> {
  const { routeTable } = await import("../../services/routing/route.js");
  return wrapGeoFrame(
    await routeTable(
      tableOf(origins, "route: origins"),
      tableOf(destinations, "route: destinations"),
      options,
    ),
  );
}

/**
 * The `distance` and `duration` from each origin to each destination: the rows of `route` without their lines,
 * in far fewer requests.
 */
export async function travel_matrix(
  origins: Points,
  destinations: Points,
  options?: MatrixOptions,
): Promise<DataFrame> {
  const { matrixTable } = await import("../../services/routing/matrix.js");
  const from = tableOf(origins, "travel_matrix: origins");
  return wrapFrame(await matrixTable(from, tableOf(destinations, "travel_matrix: destinations"), options));
}

/**
 * The area that can be reached from each point within each range, in seconds, from OpenRouteService. There is
 * a row for each point and range, in EPSG:4326; a longer range's area includes the shorter ones.
 *
 * ```ts
 * const zones = await isochrones(stations, [600, 300], { profile: "foot-walking" });
 * ```
 */
export async function isochrones(
  points: Points,
  ranges: number | readonly number[],
  options?: IsochroneOptions,
): Promise<GeoDataFrame> {
  const { isochroneTable } = await import("../../services/routing/isochrones.js");
  return wrapGeoFrame(await isochroneTable(tableOf(points, "isochrones: points"), ranges, options));
}
