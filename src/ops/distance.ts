import type { GeometryColumn } from "../geometry/column.js";
import { POINT } from "../geometry/types.js";
import type { Pairs } from "./index/pairs.js";
import { RowDistance } from "./index/row-distance.js";
import { type RowNumbers, valueAt } from "./per-row.js";

/**
 * The least distance within each pair; NaN if either is missing or empty. A distance over `bounds` may be
 * given as any number over it, which is quicker.
 */
export function pairDistances(
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
  bounds: RowNumbers = Infinity,
): Float64Array {
  const distances = new Float64Array(pairs.left.length);
  let ruler: RowDistance | undefined;
  for (let i = 0; i < distances.length; i++) {
    const a = pairs.left[i];
    const b = pairs.right[i];
    if (left.isBlank(a) || right.isBlank(b)) {
      distances[i] = NaN;
    } else if (left.types[a] === POINT && right.types[b] === POINT) {
      const dx = left.xy[2 * left.firstVertex(a)] - right.xy[2 * right.firstVertex(b)];
      const dy = left.xy[2 * left.firstVertex(a) + 1] - right.xy[2 * right.firstVertex(b) + 1];
      distances[i] = Math.sqrt(dx * dx + dy * dy);
    } else {
      distances[i] = (ruler ??= new RowDistance(left, right)).between(a, b, valueAt(bounds, i));
    }
  }
  return distances;
}

export function pairsWithin(
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
  limits: RowNumbers,
): Uint8Array {
  const distances = pairDistances(left, right, pairs, limits);
  return new Uint8Array(distances.length).map((_, i) => Number(distances[i] <= valueAt(limits, i)));
}
