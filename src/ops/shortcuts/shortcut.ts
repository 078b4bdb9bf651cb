import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { XY } from "../../geometry/types.js";

/**
 * Adds the geometry that GEOS would give for a row, where that is plain to see, and says whether it did. On
 * anything delicate it adds nothing, and the row goes to GEOS.
 */
export type Shortcut = (out: GeometryBuilder, column: GeometryColumn, row: number, args: number[]) => boolean;

/** The shortcuts compare segments pair by pair, which beyond this size is slower than GEOS's indexes. */
export const MOST_VERTICES = 512;

/** Whether the row is one short, flat line or ring, with ordinary numbers and no precision grid. */
export function isLonePath(column: GeometryColumn, row: number): boolean {
  const { rowOffsets, partOffsets, xy } = column;
  if (partOffsets[rowOffsets[row + 1]] - partOffsets[rowOffsets[row]] !== 1) return false;
  const start = column.firstVertex(row);
  const end = column.firstVertex(row + 1);
  if (end - start > MOST_VERTICES || column.dimsOf(row) !== XY || column.grids !== null) return false;
  for (let at = 2 * start; at < 2 * end; at++) if (!(Math.abs(xy[at]) < 1e50)) return false;
  return true;
}
