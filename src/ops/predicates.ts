import { rowBounds } from "../geometry/bounds.js";
import type { GeometryColumn } from "../geometry/column.js";
import { POINT } from "../geometry/types.js";
import { IntList } from "../support/arrays.js";
import { eachPair, geosFlags } from "./geos/drivers.js";
import { type Pairs, takePairs } from "./index/pairs.js";
import { BOUNDARY, EXTERIOR, INTERIOR, isPolygonal, locatorOf } from "./index/point-locator.js";

/** For each predicate, where a point must lie if it is on the left of a polygon, and if it is on the right. */
export const PLACES = {
  intersects: [INTERIOR | BOUNDARY, INTERIOR | BOUNDARY],
  disjoint: [EXTERIOR, EXTERIOR],
  within: [INTERIOR, 0],
  contains: [0, INTERIOR],
  contains_properly: [0, INTERIOR],
  covered_by: [INTERIOR | BOUNDARY, 0],
  covers: [0, INTERIOR | BOUNDARY],
  touches: [BOUNDARY, BOUNDARY],
  overlaps: [0, 0],
  crosses: [0, 0],
  equals: [0, 0],
};

export type Predicate = keyof typeof PLACES;

/** Whether `predicate(left, right)` holds for each pair. It is false where either is missing. */
export function testPairs(
  predicate: Predicate,
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
  call: string = predicate,
): Uint8Array {
  const flags = new Uint8Array(pairs.left.length);
  const [pointOnLeft, pointOnRight] = PLACES[predicate];
  const undecided = new IntList();
  let leftBoxes: Float64Array | undefined;
  let rightBoxes: Float64Array | undefined;
  for (let i = 0; i < flags.length; i++) {
    const a = pairs.left[i];
    const b = pairs.right[i];
    if (left.isMissing(a) || right.isMissing(b)) continue;
    if (left.isBlank(a) || right.isBlank(b)) {
      undecided.push(i);
    } else if (left.types[a] === POINT && isPolygonal(right.types[b])) {
      flags[i] = Number((locate(left, a, right, b) & pointOnLeft) !== 0);
    } else if (right.types[b] === POINT && isPolygonal(left.types[a])) {
      flags[i] = Number((locate(right, b, left, a) & pointOnRight) !== 0);
    } else if (areApart((leftBoxes ??= rowBounds(left)), 4 * a, (rightBoxes ??= rowBounds(right)), 4 * b)) {
      flags[i] = Number(predicate === "disjoint");
    } else {
      undecided.push(i);
    }
  }
  const positions = undecided.finish();
  const answers = geosFlags(call, predicate, eachPair(left, right, takePairs(pairs, positions)));
  for (let i = 0; i < positions.length; i++) flags[positions[i]] = answers[i];
  return flags;
}

function locate(points: GeometryColumn, point: number, polygons: GeometryColumn, polygon: number): number {
  const at = 2 * points.firstVertex(point);
  return locatorOf(polygons).locate(polygon, points.xy[at], points.xy[at + 1]);
}

function areApart(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  return a[i] > b[j + 2] || a[i + 2] < b[j] || a[i + 1] > b[j + 3] || a[i + 3] < b[j + 1];
}
