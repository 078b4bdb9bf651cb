import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { LINE_STRING, POINT } from "../../geometry/types.js";

/** One line of a column, measured from its start. */
export class MeasuredLine {
  /** The distance of each vertex along the line. */
  private readonly along: Float64Array;

  constructor(
    private readonly column: GeometryColumn,
    private readonly start: number,
    end: number,
    private readonly dims: number,
  ) {
    const { xy } = column;
    this.along = new Float64Array(end - start);
    for (let i = 1, at = 2 * start; i < end - start; i++, at += 2) {
      this.along[i] =
        this.along[i - 1] + Math.sqrt((xy[at + 2] - xy[at]) ** 2 + (xy[at + 3] - xy[at + 1]) ** 2);
    }
  }

  get length(): number {
    return this.along[this.along.length - 1];
  }

  /** Adds the stretch between two distances, backwards if `to` is the lesser, or a point if they are equal. */
  addStretch(builder: GeometryBuilder, from: number, to: number): void {
    const { along } = this;
    builder.begin(from === to ? POINT : LINE_STRING, this.dims);
    this.addPosition(builder, from);
    if (from !== to) {
      const [low, high] = from < to ? [from, to] : [to, from];
      const inner: number[] = [];
      for (let i = this.edgeAt(low); along[i] < high; i++) if (along[i] > low) inner.push(this.start + i);
      for (const at of from < to ? inner : inner.reverse()) builder.copyVertices(this.column, at, at + 1);
      this.addPosition(builder, to);
    }
    builder.end();
  }

  /** The distance of the first place where the line comes within `tolerance` of a position, or NaN. */
  locate(x: number, y: number, tolerance: number): number {
    const { along } = this;
    const { xy } = this.column;
    for (let i = 0, at = 2 * this.start; i + 1 < along.length; i++, at += 2) {
      // A vertex is preferred, so that a cut leaves no sliver beside it.
      if (Math.hypot(x - xy[at], y - xy[at + 1]) <= tolerance) return along[i];
      if (Math.hypot(x - xy[at + 2], y - xy[at + 3]) <= tolerance) return along[i + 1];
      const [dx, dy] = [xy[at + 2] - xy[at], xy[at + 3] - xy[at + 1]];
      const t = ((x - xy[at]) * dx + (y - xy[at + 1]) * dy) / (dx * dx + dy * dy);
      const gap = Math.abs((x - xy[at]) * dy - (y - xy[at + 1]) * dx) / Math.hypot(dx, dy);
      if (t > 0 && t < 1 && gap <= tolerance) return along[i] + t * (along[i + 1] - along[i]);
    }
    return NaN;
  }

  /** The last vertex at or before a distance. */
  private edgeAt(distance: number): number {
    let [low, high] = [0, this.along.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.along[middle] <= distance) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private addPosition(builder: GeometryBuilder, distance: number): void {
    const { along, column } = this;
    const i = this.edgeAt(distance);
    const at = this.start + i;
    if (along[i] === distance) return builder.copyVertices(column, at, at + 1);
    const t = (distance - along[i]) / (along[i + 1] - along[i]);
    const between = (values: Float64Array | null, a: number, b: number): number =>
      values === null ? NaN : values[a] + t * (values[b] - values[a]);
    builder.vertexZM(
      between(column.xy, 2 * at, 2 * at + 2),
      between(column.xy, 2 * at + 1, 2 * at + 3),
      between(column.z, at, at + 1),
      between(column.m, at, at + 1),
    );
  }
}

/** The line that is one part of a row. */
export function measuredPart(column: GeometryColumn, row: number, part: number): MeasuredLine {
  const { partOffsets, ringOffsets } = column;
  return new MeasuredLine(
    column,
    ringOffsets[partOffsets[part]],
    ringOffsets[partOffsets[part + 1]],
    column.dimsOf(row),
  );
}
