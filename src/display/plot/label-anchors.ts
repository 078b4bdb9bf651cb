import type { GeometryColumn } from "../../geometry/column.js";
import { kindOf, type PartKind } from "../paint/look.js";
import { clipSegment, toPixels, type Viewport } from "../paint/viewport.js";
import { squaredDistanceToSegment } from "../thin.js";

/** A place for a label, in pixels. The higher its `merit`, the better it suits. */
export interface Anchor {
  readonly kind: PartKind;
  readonly x: number;
  readonly y: number;
  readonly merit: number;
}

const SCAN_LINES = 11;
/** Labels are wide, so room to the sides counts for less than it measures. */
const SQUEEZE = 0.6;

/** The best places to label what shows of a row, best first. */
export function anchorsOf(store: GeometryColumn, row: number, view: Viewport): Anchor[] {
  const anchors: Anchor[] = [];
  for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
    const rings: Float64Array[] = [];
    for (let ring = store.partOffsets[part]; ring < store.partOffsets[part + 1]; ring++) {
      rings.push(
        toPixels(store.xy.subarray(2 * store.ringOffsets[ring], 2 * store.ringOffsets[ring + 1]), view),
      );
    }
    if (rings.length === 0) continue;
    const kind = kindOf(store.partType(row, part));
    if (kind === "point") anchors.push({ kind, x: rings[0][0], y: rings[0][1], merit: 0 });
    else anchors.push(...(kind === "line" ? alongLine(rings[0], view) : withinPolygon(rings, view)));
  }
  return anchors
    .filter(({ x, y }) => x >= 0 && y >= 0 && x <= view.width && y <= view.height)
    .sort((a, b) => b.merit - a.merit)
    .slice(0, 6);
}

function alongLine(xy: Float64Array, { width, height }: Viewport): Anchor[] {
  const pieces: number[][] = [];
  let length = 0;
  for (let i = 2; i < xy.length; i += 2) {
    const [x, y, dx, dy] = [xy[i - 2], xy[i - 1], xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]];
    const seen = clipSegment(x, y, dx, dy, [0, 0, width, height]);
    if (seen === null) continue;
    const share = seen[1] - seen[0];
    const start = length;
    length += share * Math.hypot(dx, dy);
    if (length > start)
      pieces.push([start, length, x + dx * seen[0], y + dy * seen[0], dx * share, dy * share]);
  }
  if (pieces.length === 0) return [];
  return [0.5, 0.35, 0.65, 0.2, 0.8].map((share, i) => {
    const [start, end, x, y, dx, dy] = pieces.find((piece) => piece[1] >= share * length) as number[];
    const along = (share * length - start) / (end - start);
    return { kind: "line", x: x + dx * along, y: y + dy * along, merit: length * (1 - i / 10) };
  });
}

/** Points on level lines across the polygon, rated by their distance from its edges and the view's. */
function withinPolygon(rings: readonly Float64Array[], { width, height }: Viewport): Anchor[] {
  let [top, bottom] = [Infinity, -Infinity];
  for (let i = 1; i < rings[0].length; i += 2)
    [top, bottom] = [Math.min(top, rings[0][i]), Math.max(bottom, rings[0][i])];
  [top, bottom] = [Math.max(0, top), Math.min(height, bottom)];
  const squeezed = rings.map((ring) => ring.map((value, i) => (i % 2 === 0 ? value * SQUEEZE : value)));
  const anchors: Anchor[] = [];
  for (let line = 0; line < SCAN_LINES && top < bottom; line++) {
    const y = top + ((line + 0.5) * (bottom - top)) / SCAN_LINES;
    const span = widestSpan(rings, y, width);
    if (span === null) continue;
    for (const share of [0.5, 0.3, 0.7]) {
      const x = span[0] + share * (span[1] - span[0]);
      let nearest = Math.min(x * SQUEEZE, (width - x) * SQUEEZE, y, height - y) ** 2;
      for (const ring of squeezed) {
        for (let i = 2; i < ring.length; i += 2) {
          nearest = Math.min(nearest, squaredDistanceToSegment(x * SQUEEZE, y, ring, i - 2, i));
        }
      }
      const offCentre = Math.abs(share - 0.5) + Math.abs((line + 0.5) / SCAN_LINES - 0.5);
      anchors.push({ kind: "area", x, y, merit: nearest * (1 - offCentre / 5) });
    }
  }
  return anchors;
}

function widestSpan(rings: readonly Float64Array[], y: number, width: number): [number, number] | null {
  const crossings: number[] = [];
  for (const xy of rings) {
    for (let i = 2; i < xy.length; i += 2) {
      if (xy[i - 1] > y === xy[i + 1] > y) continue;
      const x = xy[i - 2] + ((y - xy[i - 1]) * (xy[i] - xy[i - 2])) / (xy[i + 1] - xy[i - 1]);
      crossings.push(Math.max(0, Math.min(width, x)));
    }
  }
  crossings.sort((a, b) => a - b);
  let widest: [number, number] | null = null;
  for (let i = 1; i < crossings.length; i += 2) {
    if (crossings[i] - crossings[i - 1] > (widest ? widest[1] - widest[0] : 0))
      widest = [crossings[i - 1], crossings[i]];
  }
  return widest;
}
