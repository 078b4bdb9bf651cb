import type { GeometryColumn } from "../../geometry/column.js";
import { POLYGON } from "../../geometry/types.js";
import { type Globe, RADIANS, wrapDegrees } from "./globe.js";

// Coordinates here are degrees, and an edge is the shortest way between its two vertices.

/** Two vertices of an array of coordinates. They are the same one for a point. */
export interface Edge {
  readonly xy: Float64Array;
  readonly from: number;
  readonly to: number;
}

const CLOSE_ENOUGH_METRES = 1e-7;
const MOST_STEPS = 20;

export function edgeToEdge(globe: Globe, a: Edge, b: Edge): number {
  if (a.from === a.to) return vertexToEdge(globe, a.xy, a.from, b);
  if (b.from === b.to) return vertexToEdge(globe, b.xy, b.from, a);
  // The third test tells a crossing from two edges on opposite sides of the Earth.
  const side = sideOf(globe, b.xy, b.from, a);
  const crosses =
    side !== 0 &&
    sideOf(globe, b.xy, b.to, a) === -side &&
    sideOf(globe, a.xy, a.to, b) === side &&
    sideOf(globe, a.xy, a.from, b) === -side;
  if (crosses) return 0;
  return Math.min(
    vertexToEdge(globe, a.xy, a.from, b),
    vertexToEdge(globe, a.xy, a.to, b),
    vertexToEdge(globe, b.xy, b.from, a),
    vertexToEdge(globe, b.xy, b.to, a),
  );
}

/** Slides along the edge to the foot of the perpendicular. Each step would be exact on a sphere. */
function vertexToEdge(globe: Globe, p: Float64Array, vertex: number, { xy, from, to }: Edge): number {
  let least = globe.distance(p, vertex, xy, from);
  if (from === to) return least;
  least = Math.min(least, globe.distance(p, vertex, xy, to));
  const edge = globe.course(xy[from * 2], xy[from * 2 + 1], xy, to);
  let along = edge.distance / 2;
  for (let step = 0; step < MOST_STEPS; step++) {
    const foot = globe.travel(xy[from * 2], xy[from * 2 + 1], edge.azimuth, along);
    const { distance, azimuth } = globe.course(foot.lon, foot.lat, p, vertex);
    // At an end the exact figure stands, so that edges which share a vertex tie.
    if (along > 0 && along < edge.distance) least = Math.min(least, distance);
    const arc = distance / globe.majorRadius;
    const slide = Math.atan2(Math.sin(arc) * Math.cos((azimuth - foot.azimuth) * RADIANS), Math.cos(arc));
    const next = Math.max(0, Math.min(edge.distance, along + slide * globe.majorRadius));
    if (Math.abs(next - along) < CLOSE_ENOUGH_METRES) break;
    along = next;
  }
  return least < CLOSE_ENOUGH_METRES ? 0 : least;
}

/** 1 if the vertex is to the right of the edge, -1 to the left. */
function sideOf(globe: Globe, p: Float64Array, vertex: number, { xy, from, to }: Edge): number {
  const headingTo = (q: Float64Array, end: number): number =>
    globe.course(xy[from * 2], xy[from * 2 + 1], q, end).azimuth;
  return Math.sign(wrapDegrees(headingTo(p, vertex) - headingTo(xy, to)));
}

/** Whether a vertex of `p` is inside one of the row's polygons. On an edge, the answer may be either. */
export function rowHolds(
  globe: Globe,
  column: GeometryColumn,
  row: number,
  p: Float64Array,
  vertex: number,
): boolean {
  const { rowOffsets, partOffsets } = column;
  for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
    if (column.partType(row, part) !== POLYGON) continue;
    let isInside = false;
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      if (ringHolds(globe, column, ring, p, vertex)) isInside = !isInside;
    }
    if (isInside) return true;
  }
  return false;
}

/** Counts the edges between the vertex and the North Pole. */
function ringHolds(
  globe: Globe,
  column: GeometryColumn,
  ring: number,
  p: Float64Array,
  vertex: number,
): boolean {
  const { ringOffsets, xy } = column;
  let isInside = poleInside(globe, column, ring) === 90;
  for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++) {
    const start = wrapDegrees(xy[to * 2 - 2] - p[vertex * 2]);
    const end = wrapDegrees(xy[to * 2] - p[vertex * 2]);
    const eastward = wrapDegrees(xy[to * 2] - xy[to * 2 - 2]);
    if (start > 0 === end > 0 || end > 0 !== eastward > 0 || Math.abs(end - start - eastward) > 180) continue;
    const lat = xy[to * 2 + 1];
    const isAtPole = Math.abs(lat) === 90 && lat === xy[to * 2 - 1];
    const passesNorth = isAtPole
      ? lat > 0
      : sideOf(globe, p, vertex, { xy, from: to - 1, to }) * eastward > 0;
    if (passesNorth) isInside = !isInside;
  }
  return isInside;
}

/** The latitude of the pole that a ring goes round, or 0 if it goes round neither. */
export function poleInside(globe: Globe, column: GeometryColumn, ring: number): number {
  const turn = turnOf(column, ring);
  if (Math.abs(turn) < 180) return 0;
  return turn > 0 === globe.signedArea(column, ring) > 0 ? 90 : -90;
}

/** The degrees that a ring travels eastward in all: 0, 360 or -360. */
export function turnOf({ ringOffsets, xy }: GeometryColumn, ring: number): number {
  let turn = 0;
  for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++)
    turn += wrapDegrees(xy[to * 2] - xy[to * 2 - 2]);
  return turn;
}
