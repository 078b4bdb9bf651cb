import type { GeometryColumn } from "../geometry/column.js";
import { POINT, POLYGON } from "../geometry/types.js";
import { grown, sortStretch } from "../support/arrays.js";
import type { Grid } from "./grid.js";
import { turnsOf } from "./placement.js";

/**
 * Finds the cells of geometries that are given in columns and rows, as runs along each row. A position is
 * `row * (width + 1) + column`: the spare column keeps runs of different rows apart, so that a plain sort orders them.
 */
export class Scanner {
  private starts: Float64Array = new Float64Array(256);
  private ends: Float64Array = new Float64Array(256);
  /** The columns at which a polygon's edges cross the middle of each row, and where each row's are. */
  private crossings = new Int32Array(256);
  private readonly places: Int32Array;
  private count = 0;
  private readonly turns: number[];

  constructor(
    private readonly grid: Grid,
    private readonly shapes: GeometryColumn,
    private readonly allTouched: boolean,
  ) {
    this.turns = turnsOf(grid);
    this.places = new Int32Array(grid.height + 1);
  }

  /** Calls `visit` with each run of a row's cells, as indexes into a band. No cell comes twice. */
  scan(row: number, visit: (start: number, end: number) => void): void {
    const { shapes } = this;
    if (shapes.isBlank(row) || Number.isNaN(shapes.xy[2 * shapes.firstVertex(row)])) return;
    this.count = 0;
    for (let part = shapes.rowOffsets[row]; part < shapes.rowOffsets[row + 1]; part++)
      for (const shift of this.turns) this.addPart(shapes.partType(row, part), part, shift);

    const starts = sorted(this.starts.subarray(0, this.count));
    const ends = sorted(this.ends.subarray(0, this.count));
    for (let i = 0; i < starts.length; i++) {
      const start = starts[i];
      while (i + 1 < starts.length && starts[i + 1] <= ends[i]) i++;
      const spare = Math.floor(start / (this.grid.width + 1));
      visit(start - spare, ends[i] - spare);
    }
  }

  private addPart(type: number, part: number, shift: number): void {
    const { xy, partOffsets, ringOffsets } = this.shapes;
    if (shift !== 0 && !this.reaches(part, shift)) return;
    if (type === POLYGON) this.addInterior(part, shift);
    if (type === POLYGON && !this.allTouched) return;
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      const [first, last] = [2 * ringOffsets[ring], 2 * ringOffsets[ring + 1] - 2];
      if (type === POINT) this.addCell(Math.floor(xy[first + 1]), Math.floor(xy[first] + shift));
      for (let i = first; i < last; i += 2) {
        if (this.allTouched)
          this.addTouched(xy[i] + shift, xy[i + 1], xy[i + 2] + shift, xy[i + 3], type === POLYGON);
        else this.addThinLine(xy[i + 2] + shift, xy[i + 3], xy[i] + shift, xy[i + 1]);
      }
    }
  }

  private reaches(part: number, shift: number): boolean {
    const { xy, partOffsets, ringOffsets } = this.shapes;
    for (let i = 2 * ringOffsets[partOffsets[part]]; i < 2 * ringOffsets[partOffsets[part + 1]]; i += 2)
      if (shift > 0 ? xy[i] + shift < this.grid.width : xy[i] + shift >= 0) return true;
    return false;
  }

  /** The cells whose centres are inside. A centre on an edge goes to one side only. */
  private addInterior(part: number, shift: number): void {
    const { xy, partOffsets, ringOffsets } = this.shapes;
    const { width } = this.grid;
    const [top, bottom] = this.makeRoomForCrossings(part);
    const { crossings, places } = this;
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      for (let i = 2 * ringOffsets[ring]; i < 2 * ringOffsets[ring + 1] - 2; i += 2) {
        const upper = xy[i + 1] < xy[i + 3] ? i : i + 2;
        const lower = 2 * i + 2 - upper;
        const dx = xy[lower] - xy[upper];
        const dy = xy[lower + 1] - xy[upper + 1];
        for (let row = this.rowBelow(xy[upper + 1]), end = this.rowBelow(xy[lower + 1]); row < end; row++) {
          const x = ((row + 0.5 - xy[upper + 1]) * dx) / dy + xy[upper] + shift;
          crossings[places[row]++] = Math.max(0, Math.min(width, Math.floor(x + 0.5)));
        }
      }
    }
    for (let row = top, start = 0; row < bottom; start = places[row++]) {
      sortStretch(crossings, start, places[row]);
      const origin = row * (width + 1);
      for (let i = start; i < places[row]; i += 2)
        this.push(origin + crossings[i], origin + crossings[i + 1]);
    }
    places.fill(0, top, bottom + 1);
  }

  /** Sets `places` to where each row's crossings will start, and gives the range of rows that the part spans. */
  private makeRoomForCrossings(part: number): [top: number, bottom: number] {
    const { xy, partOffsets, ringOffsets } = this.shapes;
    const { places } = this;
    let top = this.grid.height;
    let bottom = 0;
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      for (let i = 2 * ringOffsets[ring]; i < 2 * ringOffsets[ring + 1] - 2; i += 2) {
        const first = this.rowBelow(Math.min(xy[i + 1], xy[i + 3]));
        const end = this.rowBelow(Math.max(xy[i + 1], xy[i + 3]));
        places[first]++;
        places[end]--;
        top = Math.min(top, first);
        bottom = Math.max(bottom, end);
      }
    }
    let count = 0;
    for (let row = top, edges = 0; row < bottom; row++) {
      edges += places[row];
      places[row] = count;
      count += edges;
    }
    if (count > this.crossings.length) this.crossings = grown(this.crossings, count);
    return [top, bottom];
  }

  /** The first row whose centre is at or below `y`. */
  private rowBelow(y: number): number {
    return Math.max(0, Math.min(this.grid.height, Math.ceil(y - 0.5))) | 0;
  }

  /** Every cell that a segment passes through. A polygon's edge that runs between cells enters neither. */
  private addTouched(x0: number, y0: number, x1: number, y1: number, isEdge: boolean): void {
    const [top, bottom] = [Math.min(y0, y1), Math.max(y0, y1)];
    const least = isEdge ? 0 : 1;
    const end = Math.min(this.grid.height, Math.max(Math.ceil(bottom), Math.floor(top) + least));
    const xAt = (y: number): number => (y === y1 ? x1 : x0 + ((y - y0) * (x1 - x0)) / (y1 - y0));
    for (let row = Math.max(0, Math.floor(top)); row < end; row++) {
      const from = y0 === y1 ? x0 : xAt(Math.max(top, row));
      const to = xAt(Math.min(bottom, row + 1));
      const left = Math.floor(Math.min(from, to));
      this.addRun(row, left, Math.max(Math.ceil(Math.max(from, to)), left + least));
    }
  }

  /** Bresenham's line between the cells of both ends, computed only where it can be on the grid. */
  private addThinLine(x0: number, y0: number, x1: number, y1: number): void {
    const [from, to] = [[x0, y0].map(Math.floor), [x1, y1].map(Math.floor)];
    const long = Math.abs(to[0] - from[0]) >= Math.abs(to[1] - from[1]) ? 0 : 1;
    const [steps, rise] = [Math.abs(to[long] - from[long]), to[1 - long] - from[1 - long]];
    const last = Math.min(Math.max(from[long], to[long]), long === 0 ? this.grid.width : this.grid.height);
    for (let at = Math.max(0, Math.min(from[long], to[long])); at <= last; at++) {
      const risen = steps === 0 ? 0 : Math.ceil(Math.abs((at - from[long]) * rise) / steps - 0.5);
      const other = from[1 - long] + Math.sign(rise) * risen;
      if (long === 0) this.addCell(other, at);
      else this.addCell(at, other);
    }
  }

  private addCell(row: number, col: number): void {
    if (row >= 0 && row < this.grid.height) this.addRun(row, col, col + 1);
  }

  private addRun(row: number, from: number, to: number): void {
    const { width } = this.grid;
    this.push(row * (width + 1) + Math.max(0, from), row * (width + 1) + Math.min(width, to));
  }

  private push(start: number, end: number): void {
    if (start >= end) return;
    if (this.count === this.starts.length) {
      this.starts = grown(this.starts, this.count + 1);
      this.ends = grown(this.ends, this.count + 1);
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }
}

/** The runs of a single polygon come in order already. */
function sorted(positions: Float64Array): Float64Array {
  for (let i = 1; i < positions.length; i++) if (positions[i] < positions[i - 1]) return positions.sort();
  return positions;
}
