import type { GeometryColumn } from "../geometry/column.js";
import { POINT, TYPE_NAMES } from "../geometry/types.js";
import { queryPairs, type Relation } from "../ops/index/query.js";
import { GeonoteError } from "../support/errors.js";

/** For each zone, how many of the points are in the relation with it. */
export function countPoints(zones: GeometryColumn, points: GeometryColumn, relation: Relation): Int32Array {
  requirePoints(
    "count_points",
    points,
    "Call it as zones.count_points(points); explode() splits a MultiPoint.",
  );
  const counts = new Int32Array(zones.size);
  const { right } = queryPairs(points, zones, relation);
  for (let i = 0; i < right.length; i++) counts[right[i]]++;
  return counts;
}

/** Throws unless every row is a point or blank. */
export function requirePoints(call: string, store: GeometryColumn, remedy: string): void {
  const row = store.types.findIndex((type, row) => type !== POINT && !store.isBlank(row));
  if (row >= 0)
    throw new GeonoteError(
      `${call}: expected points, but row ${row} is a ${TYPE_NAMES[store.types[row]]}. ${remedy}`,
    );
}
