import type { GeometryColumn } from "../../geometry/column.js";

/** x, y, z and m, of which the last two may be NaN. */
export type Vertex = readonly [x: number, y: number, z: number, m: number];
/** A line, or a ring that repeats its first vertex. */
export type Path = readonly Vertex[];

export function pathsOfPart({ partOffsets, ringOffsets, xy, z, m }: GeometryColumn, part: number): Path[] {
  const paths = [];
  for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
    const path: Vertex[] = [];
    for (let i = ringOffsets[ring]; i < ringOffsets[ring + 1]; i++)
      path.push([xy[2 * i], xy[2 * i + 1], z?.[i] ?? NaN, m?.[i] ?? NaN]);
    paths.push(path);
  }
  return paths;
}

export function between(a: Vertex, b: Vertex, t: number): Vertex {
  if (t === 0 || t === 1) return t === 0 ? a : b;
  return [
    a[0] + t * (b[0] - a[0]),
    a[1] + t * (b[1] - a[1]),
    a[2] + t * (b[2] - a[2]),
    a[3] + t * (b[3] - a[3]),
  ];
}

export const movedTo = (vertex: Vertex, x: number, y = vertex[1]): Vertex => [x, y, vertex[2], vertex[3]];

export const shifted = (path: Path, by: number): Path =>
  path.map((vertex) => movedTo(vertex, vertex[0] + by));

/** A stray coordinate must not fill the memory with vertices. */
const MOST_PIECES = 100_000;

/** The path with no edge longer than `step`. */
export function densified(path: Path, step: number): Path {
  const out = path.slice(0, 1);
  for (let i = 1; i < path.length; i++) {
    const length = Math.sqrt((path[i][0] - path[i - 1][0]) ** 2 + (path[i][1] - path[i - 1][1]) ** 2);
    const pieces = Number.isFinite(length) ? Math.min(Math.ceil(length / step), MOST_PIECES) : 1;
    for (let piece = 1; piece < pieces; piece++) out.push(between(path[i - 1], path[i], piece / pieces));
    out.push(path[i]);
  }
  return out;
}

/** The path after `move` has had its interleaved x, y. Vertices that become NaN are left out. */
export function mapped(path: Path, move: (xy: Float64Array) => Float64Array): Path {
  const xy = new Float64Array(path.length * 2);
  path.forEach((vertex, i) => {
    xy[2 * i] = vertex[0];
    xy[2 * i + 1] = vertex[1];
  });
  const moved = move(xy);
  return path
    .map((vertex, i) => movedTo(vertex, moved[2 * i], moved[2 * i + 1]))
    .filter((vertex) => Number.isFinite(vertex[0] + vertex[1]));
}

export function xRange(path: Path): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const vertex of path) {
    least = Math.min(least, vertex[0]);
    most = Math.max(most, vertex[0]);
  }
  return [least, most];
}

/** The area between a path and y = 0. For a ring it is the ring's area, positive if it runs clockwise. */
export function areaUnder(path: Path): number {
  let sum = 0;
  for (let i = 1; i < path.length; i++) sum += (path[i][0] - path[i - 1][0]) * (path[i][1] + path[i - 1][1]);
  return sum / 2;
}

export function encloses(rings: readonly Path[], x: number, y: number): boolean {
  let inside = false;
  for (const ring of rings) {
    for (let i = 1; i < ring.length; i++) {
      const [a, b] = [ring[i - 1], ring[i]];
      if (a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1])) inside = !inside;
    }
  }
  return inside;
}
