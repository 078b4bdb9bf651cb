import { writeBounds } from "../../geometry/bounds.js";
import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { type Bounds, MULTI_POLYGON, POLYGON } from "../../geometry/types.js";
import { signedRingArea } from "../../ops/columnar/measures.js";
import { INTERIOR, locatorOf } from "../../ops/index/point-locator.js";

export function isRectangle(column: GeometryColumn, row: number): boolean {
  const first = column.firstVertex(row);
  if (column.types[row] !== POLYGON || column.firstVertex(row + 1) - first !== 5) return false;
  const [x0, y0, x1, y1, x2, y2, x3, y3] = column.xy.subarray(first * 2, first * 2 + 8);
  if (x0 === x2 || y0 === y2 || !Number.isFinite(x0 + y0 + x2 + y2)) return false;
  return (
    (x0 === x1 && y1 === y2 && x2 === x3 && y3 === y0) || (y0 === y1 && x1 === x2 && y2 === y3 && x3 === x0)
  );
}

/** Where a ring passes through the rectangle's outline. */
interface Crossing {
  /** From 0 to 4, clockwise from the lower left corner, one for each side. */
  readonly position: number;
  readonly x: number;
  readonly y: number;
  /** The step of the walk round the ring at which the crossing edge ends. */
  readonly step: number;
  readonly enters: boolean;
  /** The next crossing along the ring for one that enters, and along the outline for one that leaves. */
  next?: Crossing;
}

/**
 * Intersects valid polygons with rectangles, which is all that an overlay with a square grid needs. It takes only
 * clear cases, and declines when a hole is involved or a vertex or corner comes within rounding of an edge.
 */
export class RectangleCutter {
  private readonly ringBoxes: Float64Array;
  /** 1 for each ring that runs clockwise, -1 for the others. */
  private readonly directions: Int8Array;

  constructor(private readonly column: GeometryColumn) {
    const { ringOffsets, xy } = column;
    this.directions = new Int8Array(ringOffsets.length - 1);
    this.ringBoxes = new Float64Array(this.directions.length * 4);
    for (let ring = 0; ring < this.directions.length; ring++) {
      writeBounds(xy, ringOffsets[ring], ringOffsets[ring + 1], this.ringBoxes, ring * 4);
      this.directions[ring] = signedRingArea(xy, ringOffsets[ring], ringOffsets[ring + 1]) < 0 ? 1 : -1;
    }
  }

  /** Adds the row's part inside the box to `out`, or returns false and adds nothing. */
  addCut(out: GeometryBuilder, row: number, box: Bounds): boolean {
    const { column } = this;
    const { rowOffsets, partOffsets } = column;
    const wholeParts: number[] = [];
    const shells: number[][] = [];
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      const shell = partOffsets[part];
      if (shell === partOffsets[part + 1] || !this.meets(shell, box)) continue;
      if (this.isWithin(shell, box)) {
        wholeParts.push(part);
        continue;
      }
      for (let hole = shell + 1; hole < partOffsets[part + 1]; hole++)
        if (this.meets(hole, box)) return false;
      if (!this.cutShell(shell, box, shells)) return false;
    }
    const [minX, minY, maxX, maxY] = box;
    if (
      wholeParts.length + shells.length === 0 &&
      locatorOf(column).locate(row, (minX + maxX) / 2, (minY + maxY) / 2) === INTERIOR
    ) {
      shells.push([minX, minY, minX, maxY, maxX, maxY, maxX, minY]);
    }
    const isMulti = wholeParts.length + shells.length > 1;
    out.begin(isMulti ? MULTI_POLYGON : POLYGON);
    for (const part of wholeParts) {
      out.copyRings(column, part);
      if (isMulti) out.endPart();
    }
    for (const shell of shells) {
      for (let at = 0; at < shell.length; at += 2) out.vertex(shell[at], shell[at + 1]);
      out.vertex(shell[0], shell[1]);
      if (isMulti) out.endPart();
    }
    out.end();
    return true;
  }

  private meets(ring: number, box: Bounds): boolean {
    const own = this.ringBoxes;
    return (
      own[ring * 4] <= box[2] &&
      own[ring * 4 + 1] <= box[3] &&
      own[ring * 4 + 2] >= box[0] &&
      own[ring * 4 + 3] >= box[1]
    );
  }

  private isWithin(ring: number, box: Bounds): boolean {
    const own = this.ringBoxes;
    return (
      own[ring * 4] >= box[0] &&
      own[ring * 4 + 1] >= box[1] &&
      own[ring * 4 + 2] <= box[2] &&
      own[ring * 4 + 3] <= box[3]
    );
  }

  /** Walks the ring clockwise, and joins each place where it leaves to the next where it comes back. */
  private cutShell(ring: number, box: Bounds, shells: number[][]): boolean {
    const { ringOffsets, xy } = this.column;
    const edgeCount = ringOffsets[ring + 1] - ringOffsets[ring] - 1;
    const stride = this.directions[ring] * 2;
    const start = (stride > 0 ? ringOffsets[ring] : ringOffsets[ring + 1] - 1) * 2;
    const crossings = findCrossings(xy, start, stride, edgeCount, box);
    if (crossings === null || !linkCrossings(crossings)) return false;

    const corners = [box[0], box[1], box[0], box[3], box[2], box[3], box[2], box[1]];
    const unused = new Set(crossings.filter((crossing) => crossing.enters));
    for (let entry of unused) {
      const shell: number[] = [];
      while (unused.delete(entry)) {
        const exit = entry.next as Crossing;
        shell.push(entry.x, entry.y);
        for (let step = entry.step; step % edgeCount !== exit.step % edgeCount; step++) {
          const at = start + (step % edgeCount) * stride;
          shell.push(xy[at], xy[at + 1]);
        }
        shell.push(exit.x, exit.y);
        entry = exit.next as Crossing;
        const end = entry.position + (entry.position < exit.position ? 4 : 0);
        for (let corner = Math.ceil(exit.position); corner < end; corner++)
          shell.push(corners[(corner % 4) * 2], corners[(corner % 4) * 2 + 1]);
      }
      shells.push(shell);
    }
    return true;
  }
}

/** As a share of a side, how far apart things must be for their order to be beyond doubt. */
const CLEARANCE = 1e-7;

/** The crossings in order along the ring, or `null` if one is in doubt. */
function findCrossings(
  xy: Float64Array,
  start: number,
  stride: number,
  edgeCount: number,
  box: Bounds,
): Crossing[] | null {
  const [minX, minY, maxX, maxY] = box;
  const margin = Math.min(maxX - minX, maxY - minY) * CLEARANCE;
  if (margin < Math.max(-minX, -minY, maxX, maxY) * 1e-14) return null;
  const crossings: Crossing[] = [];
  for (let step = 0, at = start, before = 0; step <= edgeCount; step++, at += stride) {
    const x = xy[at];
    const y = xy[at + 1];
    const beyond = (x < minX ? 1 : 0) | (y > maxY ? 2 : 0) | (x > maxX ? 4 : 0) | (y < minY ? 8 : 0);
    if (Math.abs(Math.min(x - minX, maxX - x, y - minY, maxY - y)) < margin) return null;
    if (step > 0 && beyond !== before && (beyond & before) === 0) {
      const count = crossings.length;
      for (let turn = 0; turn < 8; turn++) {
        const enters = turn < 4;
        if (((enters ? before : beyond) & (1 << (turn & 3))) === 0) continue;
        if (!addCrossing(crossings, xy, at - stride, at, box, turn & 3, step, enters)) return null;
      }
      const ends = (before === 0 ? 1 : 0) + (beyond === 0 ? 1 : 0);
      if ((crossings.length - count + ends) % 2 !== 0) return null;
    }
    before = beyond;
  }
  return crossings;
}

/** Adds the crossing of an edge with the line of a side, if it is on the side. Returns false near a corner. */
function addCrossing(
  crossings: Crossing[],
  xy: Float64Array,
  a: number,
  b: number,
  box: Bounds,
  side: number,
  step: number,
  enters: boolean,
): boolean {
  const fixed = side % 2;
  const free = 1 - fixed;
  const level = box[side === 0 ? 0 : side === 1 ? 3 : side === 2 ? 2 : 1];
  // Always from the same end, so that polygons which share the edge get the very same point.
  const low = xy[a + fixed] < xy[b + fixed] ? a : b;
  const high = a + b - low;
  const value =
    xy[low + free] +
    (xy[high + free] - xy[low + free]) * ((level - xy[low + fixed]) / (xy[high + fixed] - xy[low + fixed]));
  const share = (value - box[free]) / (box[free + 2] - box[free]);
  if (Math.abs(share) < CLEARANCE || Math.abs(share - 1) < CLEARANCE) return false;
  if (share > 0 && share < 1) {
    const position = side + (side < 2 ? share : 1 - share);
    crossings.push({
      position,
      x: fixed === 0 ? level : value,
      y: fixed === 0 ? value : level,
      step,
      enters,
      next: undefined,
    });
  }
  return true;
}

function linkCrossings(crossings: Crossing[]): boolean {
  const around = [...crossings].sort((a, b) => a.position - b.position);
  for (let i = 0; i < crossings.length; i++) {
    const next = (i + 1) % crossings.length;
    if (crossings[i].enters === crossings[next].enters || around[i].enters === around[next].enters)
      return false;
    if (Math.abs(around[next].position - around[i].position) < CLEARANCE) return false;
    if (crossings[i].enters) crossings[i].next = crossings[next];
    if (!around[i].enters) around[i].next = around[next];
  }
  return true;
}
