import type { GeometryColumn } from "../../geometry/column.js";
import { boundsCentres } from "./affine.js";

/** How far along a Hilbert curve of 4^level cells the middle of each row's bounds lies. */
export function hilbertDistances(
  column: GeometryColumn,
  level: number,
  extent?: ArrayLike<number>,
): Float64Array {
  const lastCell = 2 ** level - 1;
  const [xs, ys] = boundsCentres(column).map((values, axis) => {
    const low = extent?.[axis] ?? values.reduce((a, b) => Math.min(a, b), Infinity);
    const high = extent?.[axis + 2] ?? values.reduce((a, b) => Math.max(a, b), -Infinity);
    const scale = high === low ? 0 : lastCell / (high - low);
    return values.map((value) => Math.trunc(Math.min(lastCell, Math.max(0, (value - low) * scale))));
  });
  return xs.map((x, row) => alongCurve(x, ys[row], level));
}

function alongCurve(x: number, y: number, level: number): number {
  let distance = 0;
  for (let half = 1 << (level - 1); half > 0; half >>= 1) {
    const east = x & half ? 1 : 0;
    const north = y & half ? 1 : 0;
    distance += half * half * ((3 * east) ^ north);
    // The two southern quarters hold the curve mirrored in one diagonal or the other.
    if (north === 0) [x, y] = east ? [~y, ~x] : [y, x];
  }
  return distance;
}
