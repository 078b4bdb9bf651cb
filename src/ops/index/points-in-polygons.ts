import { rowBounds, totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { IntList } from "../../support/arrays.js";
import { binnedPointsInPolygons } from "./binned-points.js";
import { type BoxTree, treeOf } from "./box-tree.js";
import { type Pairs, sortStretch } from "./pairs.js";
import { INTERIOR, locatorOf, type PointLocator } from "./point-locator.js";

const MANY_POLYGONS = 1000;
const POINTS_PER_CELL = 12;
const MOST_CELLS = 2 ** 20;
const MOST_CANDIDATES = 24;
/** In place of a cell's list, when it has none and the tree must be asked. */
const UNLISTED = -1;

/**
 * Each point with each polygon in which its location is among the `wanted` bits, in order of point, then
 * polygon. Rows of `points` are points or blank, and rows of `polygons` polygonal or blank.
 */
export function pointsInPolygons(points: GeometryColumn, polygons: GeometryColumn, wanted: number): Pairs {
  const areMany = polygons.size >= MANY_POLYGONS && polygons.size * 20 >= points.size;
  return (
    (areMany && binnedPointsInPolygons(points, polygons, wanted)) || lookUpPoints(points, polygons, wanted)
  );
}

function lookUpPoints(points: GeometryColumn, polygons: GeometryColumn, wanted: number): Pairs {
  const tree = treeOf(polygons);
  const locator = locatorOf(polygons);
  const boxes = rowBounds(polygons);
  const grid = new CellGrid(points, polygons, tree, locator);
  const left = new IntList(points.size);
  const right = new IntList(points.size);
  const found = new IntList();
  const { xy } = points;
  const hasBlanks = points.vertexCount < points.size;

  for (let row = 0, at = 0; row < points.size; row++) {
    if (hasBlanks && points.isBlank(row)) continue;
    const x = xy[at++];
    const y = xy[at++];
    const list = grid.listAt(x, y);
    let candidates = grid.lists.values;
    let start = list + 1;
    let count: number;
    if (list === UNLISTED) {
      found.length = 0;
      tree.search(x, y, x, y, found);
      sortStretch(found.values, 0, found.length);
      candidates = found.values;
      start = 0;
      count = found.length;
    } else {
      count = candidates[list];
    }
    for (let i = start; i < start + count; i++) {
      let polygon = candidates[i];
      let location = INTERIOR;
      if (polygon < 0) {
        polygon = ~polygon;
      } else {
        const box = polygon * 4;
        if (x < boxes[box] || y < boxes[box + 1] || x > boxes[box + 2] || y > boxes[box + 3]) continue;
        location = locator.locate(polygon, x, y);
      }
      if ((location & wanted) === 0) continue;
      left.push(row);
      right.push(polygon);
    }
  }
  return { left: left.finish(), right: right.finish() };
}

/**
 * Remembers, for each cell of a grid, the polygons that a point there may be in. In a cell that no edge comes
 * near, every point has the same answer, so only the first is tested.
 */
class CellGrid {
  /** Each list is a count, then rows; `~row` marks a polygon that holds the whole cell. The first is empty. */
  readonly lists = new IntList();
  private readonly minX: number;
  private readonly minY: number;
  private readonly maxX: number;
  private readonly maxY: number;
  private readonly scale: number;
  private readonly columns: number;
  private readonly rows: number;
  /** The place of each cell's list, 0 until it has been made. Empty when a grid would not pay. */
  private readonly cells: Int32Array;
  private readonly nearEdge: Uint8Array;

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
    this.nearEdge = new Uint8Array(this.cells.length);
    this.lists.push(0);
    if (pays) this.markEdges(polygons, points.size * 8);
  }

  /** The place in `lists` of the list for a point, or `UNLISTED`. */
  listAt(x: number, y: number): number {
    if (!(x >= this.minX && x <= this.maxX && y >= this.minY && y <= this.maxY)) return 0;
    if (this.columns === 0) return UNLISTED;
    const cell = (((y - this.minY) * this.scale) | 0) * this.columns + (((x - this.minX) * this.scale) | 0);
    return this.cells[cell] || (this.cells[cell] = this.makeList(cell, x, y));
  }

  private makeList(cell: number, x: number, y: number): number {
    const { lists, scale } = this;
    const list = lists.length;
    lists.push(0);
    if (this.nearEdge[cell]) {
      // The margin is far more than the rounding in a point's cell number.
      const left = this.minX + ((cell % this.columns) - 0.01) / scale;
      const bottom = this.minY + (Math.floor(cell / this.columns) - 0.01) / scale;
      this.tree.search(left, bottom, left + 1.02 / scale, bottom + 1.02 / scale, lists);
      if (lists.length - list > MOST_CANDIDATES) {
        lists.length = list;
        return UNLISTED;
      }
      sortStretch(lists.values, list + 1, lists.length);
    } else {
      this.tree.search(x, y, x, y, lists);
      const { values, length: end } = lists;
      sortStretch(values, list + 1, end);
      lists.length = list + 1;
      for (let i = list + 1; i < end; i++)
        if (this.locator.locate(values[i], x, y) === INTERIOR) lists.push(~values[i]);
    }
    lists.values[list] = lists.length - list - 1;
    return list;
  }

  /** Marks the cells under each edge's box. Cell numbers never fall as a coordinate rises, so none is missed. */
  private markEdges({ ringOffsets, xy }: GeometryColumn, budget: number): void {
    const { minX, minY, scale, columns, rows, nearEdge } = this;
    for (let ring = 0; ring < ringOffsets.length - 1; ring++) {
      for (let at = ringOffsets[ring] * 2; at < ringOffsets[ring + 1] * 2 - 2; at += 2) {
        const left = Math.max(0, Math.floor((Math.min(xy[at], xy[at + 2]) - minX) * scale));
        const right = Math.min(columns - 1, Math.floor((Math.max(xy[at], xy[at + 2]) - minX) * scale));
        const bottom = Math.max(0, Math.floor((Math.min(xy[at + 1], xy[at + 3]) - minY) * scale));
        const top = Math.min(rows - 1, Math.floor((Math.max(xy[at + 1], xy[at + 3]) - minY) * scale));
        if (left > right || bottom > top) continue;
        budget -= (right - left + 1) * (top - bottom + 1);
        if (!(budget >= 0)) return void nearEdge.fill(1);
        for (let row = bottom | 0; row <= top; row++) {
          for (let column = left | 0; column <= right; column++) nearEdge[row * columns + column] = 1;
        }
      }
    }
  }
}
