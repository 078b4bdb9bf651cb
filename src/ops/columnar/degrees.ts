import type { CRS } from "../../crs/crs.js";
import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { warn } from "../../support/warnings.js";

const warned = new WeakMap<GeometryColumn, Set<string>>();

/** Whether this is the first time that the column earns the named warning. */
function isFirst(column: GeometryColumn, name: string): boolean {
  const names = warned.get(column) ?? new Set();
  if (names.has(name)) return false;
  warned.set(column, names.add(name));
  return true;
}

/** Warns, once for each column and call, that a planar measure is being taken in degrees. */
export function warnIfDegrees(call: string, column: GeometryColumn, crs: CRS | null): void {
  if (!crs?.is_geographic || !isFirst(column, call)) return;
  const geodesic = ["area", "length", "distance", "buffer"].includes(call)
    ? `, or use geodesic.${call} for metres on the ellipsoid`
    : "";
  warn(
    `${call}: the geometries are in a geographic CRS (${crs.name}), so this works in degrees as if they were flat. ` +
      `Project them first, as in gdf.to_crs(gdf.estimate_utm_crs())${geodesic}.`,
  );
}

/** Warns, once for each column, when geometries said to be in degrees have latitudes that cannot be. */
export function warnIfNotLonLat(call: string, column: GeometryColumn, crs: CRS | null): void {
  if (!crs?.is_geographic) return;
  const [minX, minY, maxX, maxY] = totalBounds(column);
  const latitude = Math.abs(minY) > Math.abs(maxY) ? minY : maxY;
  const pole = crs.axis_info[0]?.unit_name === "grad" ? 100 : 90;
  if (!(Math.abs(latitude) > pole + 1e-6) || !isFirst(column, "latitude")) return;
  const swapFits = Math.max(-minX, maxX) <= pole && Math.abs(latitude) <= 360;
  const advice = swapFits
    ? "Are x and y swapped? x is the longitude and y the latitude, as in points_from_xy(longitude, latitude)."
    : "The coordinates may be in a projected CRS: declare that one instead.";
  warn(`${call}: y reaches ${latitude}, but a latitude lies between -${pole} and ${pole}. ${advice}`);
}
