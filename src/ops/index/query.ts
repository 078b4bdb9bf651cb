import { writeBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { POINT } from "../../geometry/types.js";
import { IntList, sortStretch } from "../../support/arrays.js";
import { testPairs } from "../predicates.js";
import { hasTree, treeOf } from "./box-tree.js";
import { holdsOnly, holdsOnlyPoints } from "./nearest.js";
import { filterPairs, type Pairs, sortByLeft, swapSides } from "./pairs.js";
import { BOUNDARY, INTERIOR, isPolygonal } from "./point-locator.js";
import { pointsInPolygons } from "./points-in-polygons.js";
import { RowDistance } from "./row-distance.js";
import { visitOrder } from "./visit-order.js";

/** The relations that a spatial index can find. */
export type SpatialPredicate =
  | "intersects"
  | "within"
  | "contains"
  | "contains_properly"
  | "covers"
  | "covered_by"
  | "overlaps"
  | "crosses"
  | "touches"
  | "dwithin";

type Topological = Exclude<SpatialPredicate, "dwithin">;

/** Where the point must lie when it is the left geometry, and when it is the right one, beside a polygon. */
const POINT_LOCATIONS: Record<Topological, readonly [asLeft: number, asRight: number]> = {
  intersects: [INTERIOR | BOUNDARY, INTERIOR | BOUNDARY],
  within: [INTERIOR, 0],
  contains: [0, INTERIOR],
  contains_properly: [0, INTERIOR],
  covers: [0, INTERIOR | BOUNDARY],
  covered_by: [INTERIOR | BOUNDARY, 0],
  overlaps: [0, 0],
  crosses: [0, 0],
  touches: [BOUNDARY, BOUNDARY],
};

export const SPATIAL_PREDICATES = [...Object.keys(POINT_LOCATIONS), "dwithin"] as readonly SpatialPredicate[];

/** A predicate, or for `dwithin` its distance: one, or one for each left row. With `null`, boxes need only meet. */
export type Relation = Topological | { readonly within: number | Float64Array } | null;

/** Every pair of rows in the relation, in order of left row, then right. Blank rows are in none. */
export function queryPairs(left: GeometryColumn, right: GeometryColumn, relation: Relation): Pairs {
  if (relation === null) return boxPairs(left, right, 0);
  if (typeof relation === "object") return pairsWithin(left, right, relation.within);
  const [asLeft, asRight] = POINT_LOCATIONS[relation];
  if (suitsGrid(left, right)) return pointsInPolygons(left, right, asLeft);
  if (suitsGrid(right, left)) return sortByLeft(swapSides(pointsInPolygons(right, left, asRight)), left.size);
  const candidates = boxPairs(left, right, 0);
  // Two points whose boxes meet are the same point, and each is the other's interior.
  if (holdsOnlyPoints(left) && holdsOnlyPoints(right))
    return filterPairs(candidates, () => ((asLeft | asRight) & INTERIOR) !== 0);
  const passes = testPairs(relation, left, right, candidates);
  return filterPairs(candidates, (i) => passes[i] !== 0);
}

/** Whether passing over all the points beats a search, as it does unless they are indexed or few. */
function suitsGrid(points: GeometryColumn, polygons: GeometryColumn): boolean {
  const isWorthIt = !hasTree(points) && points.size >= 64 && points.size * 8 >= polygons.size;
  return isWorthIt && holdsOnlyPoints(points) && holdsOnly(polygons, isPolygonal);
}

/** The pairs whose boxes come within `reach` of each other. */
function boxPairs(left: GeometryColumn, right: GeometryColumn, reach: number | Float64Array): Pairs {
  const indexesLeft =
    typeof reach === "number" && !hasTree(right) && (hasTree(left) || left.size * 2 < right.size);
  if (indexesLeft) return sortByLeft(swapSides(searchAll(right, left, reach)), left.size);
  return searchAll(left, right, reach);
}

function searchAll(input: GeometryColumn, indexed: GeometryColumn, reach: number | Float64Array): Pairs {
  const tree = treeOf(indexed);
  const left = new IntList();
  const right = new IntList();
  const box = new Float64Array(4);
  for (const row of visitOrder(input, tree)) {
    writeBounds(input.xy, input.firstVertex(row), input.firstVertex(row + 1), box, 0);
    const margin = (typeof reach === "number" ? reach : reach[row]) * (1 + 1e-9);
    tree.search(box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin, right);
    sortStretch(right.values, left.length, right.length);
    while (left.length < right.length) left.push(row);
  }
  return sortByLeft({ left: left.finish(), right: right.finish() }, input.size);
}

function pairsWithin(left: GeometryColumn, right: GeometryColumn, reach: number | Float64Array): Pairs {
  const candidates = boxPairs(left, right, reach);
  const distance = new RowDistance(left, right);
  return filterPairs(candidates, (i) => {
    const limit = typeof reach === "number" ? reach : reach[candidates.left[i]];
    return distance.between(candidates.left[i], candidates.right[i], limit) <= limit;
  });
}

/** The test for a nearest search that passes over copies of the input. It is asked only about rows that touch. */
export function sameShapeTest(
  left: GeometryColumn,
  right: GeometryColumn,
): (leftRow: number, rightRow: number) => boolean {
  return (leftRow, rightRow) => {
    if (left.types[leftRow] === POINT && right.types[rightRow] === POINT) return true;
    const boxes = new Float64Array(8);
    writeBounds(left.xy, left.firstVertex(leftRow), left.firstVertex(leftRow + 1), boxes, 0);
    writeBounds(right.xy, right.firstVertex(rightRow), right.firstVertex(rightRow + 1), boxes, 4);
    if (![0, 1, 2, 3].every((side) => boxes[side] === boxes[side + 4])) return false;
    return (
      testPairs("equals", left, right, {
        left: Int32Array.of(leftRow),
        right: Int32Array.of(rightRow),
      })[0] === 1
    );
  };
}
