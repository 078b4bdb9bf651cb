import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { IntList, sortStretch } from "../../support/arrays.js";
import type { BoxTree } from "./box-tree.js";
import { INTERIOR, type PointLocator } from "./point-locator.js";

const POINTS_PER_CELL = 1;
const MOST_CELLS = 2 ** 21;
/** Within this many cells of the grid, an edge's course can be followed with no rounding that matters. */
const SURE_REACH = 1e9;
const BANDS = 32;
const OUTSIDE = BANDS + 1;
const MOST_CANDIDATES = 24;
/** In place of a cell's list, when it has none and the tree must be asked. */
export const UNLISTED = -1;
/** In place of a cell's list, until it has been made. */
const CLEAR = 0;
const NEAR_EDGE = -2;

/**
 * Remembers, for each cell of a grid, the polygons that a point there may be in. In a run of cells that no edge
 * comes near, every point has the same answer, so only the first is tested.
 */
export class CellGrid {
  /** Each list is a count, then rows; `~row` marks a polygon that holds the whole cell. The first is empty. */
  readonly lists = new IntList();
  private readonly minX: number;
  private readonly minY: number;
  private readonly maxX: number;
  private readonly maxY: number;
  private readonly scale: number;
  private readonly columns: number;
  private readonly rows: number;
  /** The place of each cell's list. Empty when a grid would not pay. */
  private readonly cells: Int32Array;

  constructor(
    points: GeometryColumn,
    polygons: GeometryColumn,
    private readonly tree: BoxTree,
    private readonly locator: PointLocator,
  ) {
    const [minX, minY, maxX, maxY] = totalBounds(points);
    this.minX = Math.max(minX, tree.nodeBoxes[4]);
    this.minY = Math.max(minY, tree.nodeBoxes[5]);
    this.maxX = Math.min(maxX, tree.nodeBoxes[6]);
    this.maxY = Math.min(maxY, tree.nodeBoxes[7]);
    const width = this.maxX - this.minX;
    const height = this.maxY - this.minY;
    const cellCount = Math.min(points.size / POINTS_PER_CELL, MOST_CELLS);
    const side = Math.max(Math.sqrt((width * height) / cellCount), Math.max(width, height) / cellCount);
    const reach = Math.max(-this.minX, -this.minY, this.maxX, this.maxY);
    const pays = cellCount >= 16 && width >= 0 && height >= 0 && side > reach * 1e-12 && side < Infinity;
    this.scale = 1 / side;
    this.columns = pays ? Math.floor(width * this.scale) + 1 : 0;
    this.rows = pays ? Math.floor(height * this.scale) + 1 : 0;
    this.cells = new Int32Array(this.columns * this.rows);
    this.lists.push(0);
    if (pays) this.markEdges(polygons, points.size * 8);
  }

  /**
   * The points within the grid, from the bottom band to the top. Those of one band need the same few cells and
   * edges, which then stay in the processor's cache.
   */
  inBands(points: GeometryColumn): { rows: Int32Array; xy: Float64Array } {
    const { minX, minY, maxX, maxY } = this;
    const source = points.xy;
    const scale = this.columns === 0 ? 0 : BANDS / (this.rows / this.scale);
    const bands = new Uint8Array(points.vertexCount);
    const places = new Int32Array(OUTSIDE + 1);
    for (let at = 0; at < bands.length; at++) {
      const x = source[2 * at];
      const y = source[2 * at + 1];
      const isInside = x >= minX && x <= maxX && y >= minY && y <= maxY;
      places[(bands[at] = isInside ? ((y - minY) * scale) | 0 : OUTSIDE)]++;
    }
    let count = 0;
    for (let band = 0; band < OUTSIDE; band++) [places[band], count] = [count, count + places[band]];
    const rows = new Int32Array(count);
    const xy = new Float64Array(2 * count);
    const hasBlanks = points.vertexCount < points.size;
    for (let at = 0, row = 0; at < bands.length; at++, row++) {
      while (hasBlanks && points.isBlank(row)) row++;
      if (bands[at] === OUTSIDE) continue;
      const place = places[bands[at]]++;
      rows[place] = row;
      xy[2 * place] = source[2 * at];
      xy[2 * place + 1] = source[2 * at + 1];
    }
    return { rows, xy };
  }

  /** The place in `lists` of the list for a point within the grid, or `UNLISTED`. */
  listAt(x: number, y: number): number {
    if (this.columns === 0) return UNLISTED;
    const cell = (((y - this.minY) * this.scale) | 0) * this.columns + (((x - this.minX) * this.scale) | 0);
    const list = this.cells[cell];
    if (list === NEAR_EDGE) return (this.cells[cell] = this.listCandidates(cell));
    return list === CLEAR ? this.listRun(cell, x, y) : list;
  }

  private listCandidates(cell: number): number {
    const { lists, scale } = this;
    const list = lists.length;
    lists.push(0);
    // The margin is far more than the rounding in a point's cell number.
    const left = this.minX + ((cell % this.columns) - 0.01) / scale;
    const bottom = this.minY + (Math.floor(cell / this.columns) - 0.01) / scale;
    this.tree.search(left, bottom, left + 1.02 / scale, bottom + 1.02 / scale, lists);
    if (lists.length - list > MOST_CANDIDATES) {
      lists.length = list;
      return UNLISTED;
    }
    sortStretch(lists.values, list + 1, lists.length);
    lists.values[list] = lists.length - list - 1;
    return list;
  }

  private listRun(cell: number, x: number, y: number): number {
    const { lists, cells } = this;
    const list = lists.length;
    lists.push(0);
    this.tree.search(x, y, x, y, lists);
    const { values, length: end } = lists;
    sortStretch(values, list + 1, end);
    lists.length = list + 1;
    for (let i = list + 1; i < end; i++)
      if (this.locator.locate(values[i], x, y) === INTERIOR) lists.push(~values[i]);
    values[list] = lists.length - list - 1;
    const rowStart = cell - (cell % this.columns);
    for (let at = cell; at < rowStart + this.columns && cells[at] === CLEAR; at++) cells[at] = list;
    for (let at = cell - 1; at >= rowStart && cells[at] === CLEAR; at--) cells[at] = list;
    return list;
  }

  /**
   * Marks the cells under each edge's box, or for a long edge those along its course. Cell numbers
   * never fall as a coordinate rises, so none is missed.
   */
  private markEdges({ ringOffsets, xy }: GeometryColumn, budget: number): void {
    const { minX, minY, scale, columns, rows, cells } = this;
    for (let ring = 0; ring < ringOffsets.length - 1; ring++) {
      for (let at = ringOffsets[ring] * 2; at < ringOffsets[ring + 1] * 2 - 2; at += 2) {
        const x0 = (xy[at] - minX) * scale;
        const y0 = (xy[at + 1] - minY) * scale;
        const x1 = (xy[at + 2] - minX) * scale;
        const y1 = (xy[at + 3] - minY) * scale;
        const left = Math.max(0, Math.floor(Math.min(x0, x1)));
        const right = Math.min(columns - 1, Math.floor(Math.max(x0, x1)));
        const bottom = Math.max(0, Math.floor(Math.min(y0, y1)));
        const top = Math.min(rows - 1, Math.floor(Math.max(y0, y1)));
        if (left > right || bottom > top) continue;
        const size = Math.abs(x0) + Math.abs(y0) + Math.abs(x1) + Math.abs(y1);
        if (!(budget >= 0 && size < Infinity)) return void cells.fill(NEAR_EDGE);
        const isFollowed = top - bottom > 2 && right - left > 2 && size < SURE_REACH;
        const slope = (x1 - x0) / (y1 - y0);
        for (let row = bottom | 0; row <= top; row++) {
          const middle = x0 + (row + 0.5 - y0) * slope;
          const reach = 0.51 * Math.abs(slope) + 0.01;
          const first = (isFollowed ? Math.max(left, Math.min(columns, middle - reach)) : left) | 0;
          const last = isFollowed ? Math.min(right, middle + reach) : right;
          for (let column = first; column <= last; column++) cells[row * columns + column] = NEAR_EDGE;
          budget -= 1 + Math.max(0, last - first);
        }
      }
    }
  }
}
