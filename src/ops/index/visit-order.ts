import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { range } from "../../support/arrays.js";
import type { BoxTree } from "./box-tree.js";
import { orderOf } from "./pairs.js";

const FITS_IN_CACHE = 20_000;
const ROWS_PER_CELL = 32;

/** The order in which to look a column's rows up in a tree: neighbours together, if the tree outgrows the cache. */
export function visitOrder(column: GeometryColumn, tree: BoxTree): Int32Array {
  if (Math.min(column.size, tree.size) < FITS_IN_CACHE) return range(0, column.size);
  const [minX, minY, maxX, maxY] = totalBounds(column);
  const side = Math.ceil(Math.sqrt(column.size / ROWS_PER_CELL));
  const scaleX = (side - 1) / (maxX - minX);
  const scaleY = (side - 1) / (maxY - minY);
  const cells = new Int32Array(column.size);
  const { xy } = column;
  for (let row = 0; row < column.size; row++) {
    const at = column.firstVertex(row) * 2;
    cells[row] = (((xy[at + 1] - minY) * scaleY) | 0) * side + (((xy[at] - minX) * scaleX) | 0);
  }
  return orderOf(cells, side * side);
}
