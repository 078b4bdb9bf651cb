import { areaUnder, encloses, movedTo, type Path, type Vertex } from "./paths.js";
import type { Region } from "./regions.js";

const samePlace = (a: Vertex, b: Vertex): boolean => a[0] === b[0] && a[1] === b[1];

/** The runs of a path that lie inside a region. */
export function clipPath(path: Path, region: Region, closed = true): Vertex[][] {
  const runs: Vertex[][] = [];
  for (let i = 1; i < path.length; i++) {
    const stretch = region.stretch(path[i - 1], path[i], closed);
    if (stretch === null) continue;
    const run = runs.at(-1);
    if (run !== undefined && samePlace(run[run.length - 1], stretch[0])) run.push(stretch[1]);
    else runs.push(stretch);
  }
  return runs;
}

/** Joins runs into rings, following the region's edge from where each one leaves to where the next comes in. */
function joinRuns(runs: readonly Path[], region: Region): Path[] {
  const { outline } = region;
  const unused = new Map(runs.map((run) => [run, region.position(run[0])]));
  const rings = [];
  for (const first of unused.keys()) {
    const ring: Vertex[] = [];
    let run = first;
    do {
      for (const vertex of run) ring.push(vertex);
      const last = run[run.length - 1];
      const exit = region.position(last);
      let shortest = Infinity;
      for (const [next, entry] of unused) {
        const way = entry - exit + (entry < exit ? outline.length : 0);
        if (way < shortest) [run, shortest] = [next, way];
      }
      if (shortest === Infinity) run = first;
      for (let corner = Math.floor(exit) + 1; corner < exit + shortest && shortest < Infinity; corner++) {
        const [x, y] = outline[corner % outline.length];
        ring.push(movedTo(last, x, y));
      }
      unused.delete(run);
    } while (run !== first);
    rings.push([...ring, ring[0]]);
  }
  return rings;
}

/** Whether a polygon in longitude and latitude holds a region's probe, on any turn of the globe. */
export function holdsProbe(
  rings: readonly Path[],
  { probe: [lon, lat] }: Region,
  turns: readonly number[],
): boolean {
  return turns.some((turn) => encloses(rings, lon + turn, lat));
}

/**
 * The rings of the part of a polygon that lies inside a region. All rings, given and returned, have the polygon
 * on their left. `isAround` says whether the polygon holds the region's edge, should it never cross it.
 */
export function clipRings(rings: readonly Path[], region: Region, isAround: () => boolean): Path[] {
  const whole: Path[] = [];
  const open: Path[] = [];
  for (const ring of rings) {
    const runs = clipPath(ring, region, false);
    const last = runs.at(-1);
    const closes = last !== undefined && samePlace(last[last.length - 1], runs[0][0]);
    if (closes && runs.length > 1) runs[0] = (runs.pop() as Vertex[]).concat(runs[0].slice(1));
    for (const run of runs) (samePlace(run[0], run[run.length - 1]) ? whole : open).push(run);
  }
  if (open.length > 0) return [...joinRuns(open, region), ...whole];
  return isAround() ? [[...region.outline, region.outline[0]], ...whole] : whole;
}

/** Sorts rings into polygons: each shell with its holes. */
export function polygonsOf(rings: readonly Path[], region: Region): Path[][] {
  const measured = rings.map((ring) => {
    const flat = ring.map((vertex) => region.flatten(vertex));
    return { rings: [ring], flat, area: -areaUnder(flat) };
  });
  const shells = measured.filter(({ area }) => area > 0).sort((a, b) => a.area - b.area);
  const strays = [];
  for (const hole of measured.filter(({ area }) => area < 0)) {
    // The middle of an edge, since a hole may touch its shell at a vertex.
    const [x, y] = [0, 1].map((axis) => (hole.flat[0][axis] + hole.flat[1][axis]) / 2);
    const shell = shells.find(({ flat }) => encloses([flat], x, y));
    if (shell === undefined) strays.push(hole);
    else shell.rings.push(hole.rings[0]);
  }
  return [...shells, ...strays].map((polygon) => polygon.rings);
}
