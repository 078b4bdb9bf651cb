import type { GeometryColumn } from "./column.js";
import type { Bounds } from "./types.js";

/** Four numbers for each row: minx, miny, maxx, maxy. They are NaN for an empty or missing row. */
export function rowBounds(column: GeometryColumn): Float64Array {
  const bounds = new Float64Array(column.size * 4);
  for (let row = 0, start = 0; row < column.size; row++) {
    const end = column.firstVertex(row + 1);
    writeBounds(column.xy, start, end, bounds, row * 4);
    start = end;
  }
  return bounds;
}

/** The bounds of the whole column; NaN when it has no vertices. */
export function totalBounds(column: GeometryColumn): Bounds {
  const bounds = new Float64Array(4);
  writeBounds(column.xy, 0, column.vertexCount, bounds, 0);
  return [bounds[0], bounds[1], bounds[2], bounds[3]];
}

/** Writes the bounds of the vertices from `start` up to `end` into `out`, beginning at `at`. */
export function writeBounds(
  xy: Float64Array,
  start: number,
  end: number,
  out: Float64Array,
  at: number,
): void {
  let minX = Infinity;
  let minY = Infinity;
  let maxX = -Infinity;
  let maxY = -Infinity;
  for (let i = start * 2; i < end * 2; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    if (x < minX) minX = x;
    if (x > maxX) maxX = x;
    if (y < minY) minY = y;
    if (y > maxY) maxY = y;
  }
  const found = minX <= maxX && minY <= maxY;
  out[at] = found ? minX : NaN;
  out[at + 1] = found ? minY : NaN;
  out[at + 2] = found ? maxX : NaN;
  out[at + 3] = found ? maxY : NaN;
}
