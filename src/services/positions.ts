import { CRS } from "../crs/crs.js";
import { reprojectColumn } from "../crs/reproject.js";
import { GeometryBuilder } from "../geometry/builder.js";
import { POINT, TYPE_NAMES } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { GeoColumn } from "../table/columns/index.js";
import { malformed } from "./http/faults.js";
import type { LonLat } from "./provider.js";

/** Points in any CRS as longitudes and latitudes to a centimetre; `null` where missing or empty. */
export function positionsOf(call: string, what: string, { store, crs }: GeoColumn): (LonLat | null)[] {
  const other = store.types.findIndex((type, row) => type !== POINT && !store.isBlank(row));
  if (other >= 0) {
    throw new GeonoteError(
      `${call}: ${what} must be points, but the one at position ${other} is a ${TYPE_NAMES[store.types[other]]}. ` +
        "Use representative_point() or the centroid.",
    );
  }
  const degrees = crs === null ? store : reprojectColumn(store, crs, CRS.from_user_input(4326), { call });
  return Array.from(store.types, (_, row): LonLat | null => {
    if (store.isBlank(row)) return null;
    const [x, y] = degrees.xy.subarray(2 * degrees.firstVertex(row));
    if (Number.isNaN(x + y)) return null;
    if (isLonLat([x, y])) return [Number(x.toFixed(7)), Number(y.toFixed(7))];
    throw new GeonoteError(
      `${call}: (${x}, ${y}), at position ${row} of ${what}, is not a longitude and a latitude. ` +
        "Give the points their CRS with set_crs, and check the order of x and y.",
    );
  });
}

export function isLonLat(value: unknown): value is LonLat {
  if (!Array.isArray(value) || typeof value[0] !== "number" || typeof value[1] !== "number") return false;
  return Math.abs(value[0]) <= 180 && Math.abs(value[1]) <= 90;
}

/** A list of positions out of a reply, without any heights. */
export function checkedPath(value: unknown, fewest = 1): LonLat[] {
  if (!Array.isArray(value) || value.length < fewest || !value.every(isLonLat)) throw malformed();
  return value.map(([x, y]) => [x, y]);
}

/** A geometry of one type for each list of rings, or a missing one. */
export function columnOfRings(
  type: number,
  rows: readonly (LonLat[][] | undefined)[],
  epsg = 4326,
): GeoColumn {
  const builder = new GeometryBuilder(rows.length);
  for (const rings of rows) {
    if (rings === undefined) {
      builder.addMissing();
      continue;
    }
    builder.begin(type);
    for (const ring of rings) {
      for (const [x, y] of ring) builder.vertex(x, y);
      builder.endRing();
    }
    builder.end();
  }
  return new GeoColumn(builder.finish(), CRS.from_user_input(epsg));
}
