import { writeBounds } from "../geometry/bounds.js";
import type { GeometryColumn } from "../geometry/column.js";
import { POLYGON } from "../geometry/types.js";
import { type Grid, type Window, windowOver } from "./grid.js";
import { turnsOf } from "./placement.js";

const STRIP_CELLS = 2 ** 20;
/** Less of a cell than this is rounding error. */
const NOISE = 1e-11;

/**
 * Finds the share of each cell that a polygon covers. Each edge adds the area to its right, signed by its
 * direction, as differences along the row; a running sum then gives the shares.
 */
export class Coverage {
  private differences = new Float64Array(0);
  private readonly box = new Float64Array(4);
  private readonly turns: number[];

  /** `shapes` are in columns and rows. */
  constructor(
    private readonly grid: Grid,
    private readonly shapes: GeometryColumn,
  ) {
    this.turns = turnsOf(grid);
  }

  /** Calls `visit` with runs of cells, as indexes into a band, and the share of each that the row's polygons cover. */
  scan(row: number, visit: (start: number, end: number, share: number) => void): void {
    const { shapes, box, grid } = this;
    writeBounds(shapes.xy, shapes.firstVertex(row), shapes.firstVertex(row + 1), box, 0);
    for (const shift of this.turns) {
      const window = windowOver(grid, [box[0] + shift, box[1], box[2] + shift, box[3]]);
      if (window === null) continue;
      const step = Math.ceil(STRIP_CELLS / window.width);
      for (let done = 0; done < window.height; done += step) {
        const strip = { ...window, row: window.row + done, height: Math.min(step, window.height - done) };
        this.addRings(row, { ...strip, col: strip.col - shift });
        this.emit(strip, visit);
      }
    }
  }

  private addRings(row: number, strip: Window): void {
    const { xy, rowOffsets, partOffsets, ringOffsets } = this.shapes;
    const size = (strip.width + 1) * strip.height;
    if (this.differences.length < size) this.differences = new Float64Array(size);
    else this.differences.fill(0, 0, size);
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      if (this.shapes.partType(row, part) !== POLYGON) continue;
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        const [first, last] = [2 * ringOffsets[ring], 2 * ringOffsets[ring + 1] - 2];
        let area = 0;
        for (let i = first; i < last; i += 2)
          area += (xy[i] + xy[i + 2] - 2 * xy[first]) * (xy[i + 1] - xy[i + 3]);
        const sign = area > 0 === (ring === partOffsets[part]) ? 1 : -1;
        for (let i = first; i < last; i += 2) {
          const { col, row: top } = strip;
          this.addEdge(strip, xy[i] - col, xy[i + 1] - top, xy[i + 2] - col, xy[i + 3] - top, sign);
        }
      }
    }
  }

  private addEdge(strip: Window, x0: number, y0: number, x1: number, y1: number, sign: number): void {
    if (y0 === y1) return;
    const [top, bottom] = [Math.max(0, Math.min(y0, y1)), Math.min(strip.height, Math.max(y0, y1))];
    const slope = (x1 - x0) / (y1 - y0);
    for (let row = Math.floor(top); row < bottom; row++) {
      const [upper, lower] = [Math.max(top, row), Math.min(bottom, row + 1)];
      const [from, to] = [x0 + (upper - y0) * slope, x0 + (lower - y0) * slope];
      const drop = (lower - upper) * (y1 > y0 ? sign : -sign);
      this.addPiece(row * (strip.width + 1), strip.width, Math.min(from, to), Math.max(from, to), drop);
    }
  }

  /** A piece of an edge within one row, which drops by `drop` between `left` and `right`. */
  private addPiece(rowStart: number, width: number, left: number, right: number, drop: number): void {
    const { differences } = this;
    if (right <= 0) differences[rowStart] += drop;
    if (right <= 0 || left >= width) return;
    if (left < 0) differences[rowStart] += (drop * -left) / (right - left);
    const last = Math.min(width - 1, Math.floor(right));
    for (let col = Math.max(0, Math.floor(left)); col <= last; col++) {
      const [from, to] = [Math.max(left, col), Math.min(right, col + 1)];
      const part = left === right ? drop : (drop * (to - from)) / (right - left);
      const middle = (from + to) / 2 - col;
      differences[rowStart + col] += part * (1 - middle);
      differences[rowStart + col + 1] += part * middle;
    }
  }

  private emit(strip: Window, visit: (start: number, end: number, share: number) => void): void {
    const { differences } = this;
    for (let row = 0; row < strip.height; row++) {
      const [from, to] = [row * (strip.width + 1), (strip.row + row) * this.grid.width + strip.col];
      for (let col = 0, share = 0; col < strip.width;) {
        const start = col;
        share += differences[from + col++];
        while (col < strip.width && differences[from + col] === 0) col++;
        if (share > NOISE) visit(to + start, to + col, share > 1 - NOISE ? 1 : share);
      }
    }
  }
}
