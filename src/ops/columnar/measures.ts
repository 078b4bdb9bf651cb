import type { GeometryColumn } from "../../geometry/column.js";
import { POLYGON } from "../../geometry/types.js";

// The sums run in GEOS's order, so that the results equal Shapely's to the last digit.

/** The area of the closed ring from vertex `start` up to `end`: positive if it runs anticlockwise. */
export function signedRingArea(xy: Float64Array, start: number, end: number): number {
  // Measuring x from the first vertex keeps the digits that large coordinates would cancel.
  const x0 = xy[2 * start];
  let sum = 0;
  for (let i = 2 * start + 2, last = 2 * end - 2; i < last; i += 2)
    sum += (xy[i] - x0) * (xy[i + 3] - xy[i - 1]);
  return sum / 2;
}

export function pathLength(xy: Float64Array, start: number, end: number): number {
  let sum = 0;
  for (let i = 2 * start, last = 2 * end - 2; i < last; i += 2) {
    const dx = xy[i + 2] - xy[i];
    const dy = xy[i + 3] - xy[i + 1];
    sum += Math.sqrt(dx * dx + dy * dy);
  }
  return sum;
}

/** The area of each row; NaN for a missing one. */
export function areas(column: GeometryColumn): Float64Array {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const result = new Float64Array(column.size);
  for (let row = 0; row < result.length; row++) {
    let total = column.isMissing(row) ? NaN : 0;
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      if (column.partType(row, part) !== POLYGON) continue;
      let area = 0;
      for (let shell = partOffsets[part], ring = shell; ring < partOffsets[part + 1]; ring++) {
        const size = Math.abs(signedRingArea(xy, ringOffsets[ring], ringOffsets[ring + 1]));
        area += ring === shell ? size : -size;
      }
      total += area;
    }
    result[row] = total;
  }
  return result;
}

/** The length of each row's lines and rings; NaN for a missing one. */
export function lengths(column: GeometryColumn): Float64Array {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const result = new Float64Array(column.size);
  for (let row = 0; row < result.length; row++) {
    let total = column.isMissing(row) ? NaN : 0;
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      let length = 0;
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        length += pathLength(xy, ringOffsets[ring], ringOffsets[ring + 1]);
      }
      total += length;
    }
    result[row] = total;
  }
  return result;
}
