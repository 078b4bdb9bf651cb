import { rowBounds, totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { IntList } from "../../support/arrays.js";
import { groupStarts, orderOf, type Pairs, sortByLeft } from "./pairs.js";
import { locatorOf } from "./point-locator.js";

const POINTS_PER_CELL = 2;
/** For each point and polygon. Clustered points, or polygons that span the grid, would need far more. */
const MOST_STEPS = 16;

/**
 * What `pointsInPolygons` gives, for many small polygons: the points are sorted into cells, and each polygon
 * tests those under its box, so that no tree is built. `null` if the data does not suit that.
 */
export function binnedPointsInPolygons(
  points: GeometryColumn,
  polygons: GeometryColumn,
  wanted: number,
): Pairs | null {
  const bins = new PointBins(points);
  if (!bins.isUsable) return null;
  const { starts, order, xy, side } = bins;
  const boxes = rowBounds(polygons);
  const locator = locatorOf(polygons);
  const left = new IntList();
  const right = new IntList();
  let steps = MOST_STEPS * (points.size + polygons.size);
  for (let polygon = 0; polygon < polygons.size; polygon++) {
    const minX = boxes[4 * polygon];
    const minY = boxes[4 * polygon + 1];
    const maxX = boxes[4 * polygon + 2];
    const maxY = boxes[4 * polygon + 3];
    const firstColumn = bins.columnAt(minX);
    const endColumn = bins.columnAt(maxX) + 1;
    for (let row = bins.rowAt(minY), lastRow = bins.rowAt(maxY); row <= lastRow; row++) {
      const start = starts[row * side + firstColumn];
      const end = starts[row * side + endColumn];
      if ((steps -= 1 + end - start) < 0) return null;
      for (let slot = start; slot < end; slot++) {
        const x = xy[2 * slot];
        const y = xy[2 * slot + 1];
        if (!(x >= minX && x <= maxX && y >= minY && y <= maxY)) continue;
        if ((locator.locate(polygon, x, y) & wanted) === 0) continue;
        left.push(order[slot]);
        right.push(polygon);
      }
    }
  }
  return sortByLeft({ left: left.finish(), right: right.finish() }, points.size);
}

/** The points in the order of the cells of a square grid, row by row. */
class PointBins {
  readonly isUsable: boolean;
  readonly side: number;
  /** Cell to its first slot; slot to its row in the column, and to its place. */
  readonly starts: Int32Array;
  readonly order: Int32Array;
  readonly xy: Float64Array;
  private readonly minX: number;
  private readonly minY: number;
  private readonly scaleX: number;
  private readonly scaleY: number;

  constructor(points: GeometryColumn) {
    const [minX, minY, maxX, maxY] = totalBounds(points);
    this.side = Math.ceil(Math.sqrt(points.size / POINTS_PER_CELL));
    this.minX = minX;
    this.minY = minY;
    this.scaleX = this.side / (maxX - minX);
    this.scaleY = this.side / (maxY - minY);
    const area = this.scaleX * this.scaleY;
    this.isUsable = points.vertexCount === points.size && area > 0 && area < Infinity;
    const { xy } = points;
    const cells = new Int32Array(this.isUsable ? points.size : 0);
    for (let row = 0; row < cells.length; row++)
      cells[row] = this.rowAt(xy[2 * row + 1]) * this.side + this.columnAt(xy[2 * row]);
    this.starts = groupStarts(cells, this.side ** 2);
    this.order = orderOf(cells, this.side ** 2);
    this.xy = new Float64Array(2 * cells.length);
    for (let at = 0; at < this.xy.length; at++) this.xy[at] = xy[2 * this.order[at >> 1] + (at & 1)];
  }

  // These never fall as a coordinate rises, so a box misses no point. NaN gives 0.

  columnAt(x: number): number {
    return Math.max(0, Math.min(this.side - 1, (x - this.minX) * this.scaleX)) | 0;
  }

  rowAt(y: number): number {
    return Math.max(0, Math.min(this.side - 1, (y - this.minY) * this.scaleY)) | 0;
  }
}
