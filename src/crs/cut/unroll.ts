import { areaUnder, movedTo, type Path, shifted, type Vertex, xRange } from "./paths.js";
import { SLACK } from "./regions.js";

// The globe unrolled: longitudes run on past 180, so that no edge jumps across the map.

const onSeam = (vertex: Vertex | undefined): boolean =>
  vertex === undefined || Math.abs(Math.abs(vertex[0]) - 180) <= SLACK;

/** Whether the edge that ends at `i` is the top or bottom of a map, or a whole parallel. */
function spansWorld(path: Path, i: number, isRing: boolean): boolean {
  if (Math.abs(Math.abs(path[i][0] - path[i - 1][0]) - 360) > 2 * SLACK) return false;
  const before = path[i - 2] ?? (isRing ? path.at(-2) : undefined);
  const after = path[i + 1] ?? (isRing ? path[1] : undefined);
  return Math.abs(path[i][1]) > 89.99 || !onSeam(path[i]) || (onSeam(before) && onSeam(after));
}

/** Takes an edge that spans more than `longest` degrees of longitude to go the other way round. */
export function unrolled(path: Path, longest: number, isRing: boolean): Path {
  let turn = 0;
  return path.map((vertex, i) => {
    const run = i === 0 ? 0 : vertex[0] - path[i - 1][0];
    if (Math.abs(run) > longest && !spansWorld(path, i, isRing)) turn -= 360 * Math.round(run / 360);
    return movedTo(vertex, vertex[0] + turn);
  });
}

/** How far east an unrolled ring ends from where it began: 0, unless it goes round a pole. */
export const winding = (ring: Path): number =>
  360 * Math.round((ring[ring.length - 1][0] - ring[0][0]) / 360);

const meanLatitude = (ring: Path): number => areaUnder(ring) / winding(ring);

/** The ring repeated `copies` times each way, and closed beyond the pole at the latitude `lid`. */
function closedOverPole(ring: Path, copies: number, lid: number): Path {
  const [turn, home] = [winding(ring), -360 * Math.round(ring[0][0] / 360)];
  const path = Array.from({ length: 2 * copies + 1 }, (_, i) =>
    shifted(ring.slice(1), home + (i - copies) * turn),
  ).flat();
  const [first, last] = [path[0], path[path.length - 1]];
  return [...path, movedTo(last, last[0], lid), movedTo(first, first[0], lid), first];
}

/**
 * An unrolled polygon as an ordinary one in the plane, with its inside on the left of every ring. One that goes
 * round a pole covers longitudes -180 to 180 and more. `pole` is 1 or -1 if it is known which pole is inside.
 */
export function planarPolygon([shell, ...holes]: readonly Path[], pole: number | undefined): Path[] {
  let rings: Path[];
  const [west, east] = xRange(shell);
  if (winding(shell) === 0) {
    // A hole belongs on the same turn as its shell.
    const turn = (hole: Path): number =>
      360 * Math.round((west + east - xRange(hole)[0] - xRange(hole)[1]) / 720);
    rings = [shell, ...holes.filter((hole) => winding(hole) === 0).map((hole) => shifted(hole, turn(hole)))];
  } else {
    const inner = holes.find((hole) => winding(hole) !== 0);
    const side =
      pole ?? (Math.sign(inner ? meanLatitude(inner) - meanLatitude(shell) : meanLatitude(shell)) || 1);
    const copies = (hole: Path): Path[] =>
      winding(hole) === 0
        ? [-360, 0, 360].map((turn) => shifted(hole, turn))
        : [closedOverPole(hole, 2, side * 95)];
    rings = [closedOverPole(shell, 3, side * 100), ...holes.flatMap(copies)];
  }
  return rings.map((ring, i) => (areaUnder(ring) < 0 === (i === 0) ? ring : ring.toReversed()));
}

/** The multiples of 360 that bring some of a path between -180 and 180. */
export function turnsOf(path: Path): number[] {
  const [west, east] = xRange(path);
  const first = Math.floor((west + 180 + SLACK) / 360);
  const last = Math.ceil((east - 180 - SLACK) / 360);
  if (last < first) return [Math.abs(west) <= 180 + SLACK ? 0 : -360 * first];
  return Array.from({ length: last - first + 1 }, (_, i) => -360 * (first + i));
}
