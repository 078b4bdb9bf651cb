import { writeBounds } from "../../geometry/bounds.js";

/** Above this many vertices, a lone shell whose box holds a hole is taken to hold the hole. */
const TRUSTED_SHELL = 5000;

/** Twice the area of a ring, positive when it runs anticlockwise. */
export function windingArea(xy: Float64Array, start: number, end: number): number {
  const x0 = xy[2 * start];
  const y0 = xy[2 * start + 1];
  let sum = 0;
  for (let i = 2 * start + 2; i + 2 < 2 * end; i += 2) {
    sum += (xy[i] - x0) * (xy[i + 3] - y0) - (xy[i + 2] - x0) * (xy[i + 1] - y0);
  }
  return sum;
}

/**
 * Sorts a shape's rings into polygons, each a shell and then its holes. Shells run clockwise and holes the
 * other way, in any order; a "hole" that lies in no shell shows that the writer ignored this.
 */
export function groupRings(xy: Float64Array, starts: readonly number[]): number[][] {
  const rings = starts.slice(1).map((_, ring) => ring);
  const areas = rings.map((ring) => windingArea(xy, starts[ring], starts[ring + 1]));
  const polygons = new Map(rings.filter((ring) => !(areas[ring] > 0)).map((ring) => [ring, [ring]]));
  if (polygons.size === rings.length) return [...polygons.values()];
  const boxes = new Float64Array(rings.length * 4);
  for (const ring of rings) writeBounds(xy, starts[ring], starts[ring + 1], boxes, ring * 4);
  const boxHolds = (outer: number, inner: number): boolean =>
    boxes[outer * 4] <= boxes[inner * 4] &&
    boxes[outer * 4 + 1] <= boxes[inner * 4 + 1] &&
    boxes[outer * 4 + 2] >= boxes[inner * 4 + 2] &&
    boxes[outer * 4 + 3] >= boxes[inner * 4 + 3];
  const shells = [...polygons.keys()];
  const bySize = (a: number, b: number): number => Math.abs(areas[a]) - Math.abs(areas[b]);
  const ringAround = (ring: number, candidates: readonly number[]): number | undefined => {
    const around = candidates.filter((other) => boxHolds(other, ring)).sort(bySize);
    const isTrusted = (shell: number): boolean =>
      around.length === 1 &&
      areas[shell] < -Math.abs(areas[ring]) &&
      starts[shell + 1] - starts[shell] > TRUSTED_SHELL;
    return around.find((other) => isTrusted(other) || holds(xy, starts, other, ring));
  };
  const holes = rings.filter((ring) => areas[ring] > 0);
  const owners = holes.map((hole) => ringAround(hole, shells));
  if (owners.includes(undefined)) {
    // The winding cannot be trusted, so nesting decides: a ring directly inside a shell is its hole.
    const placed: number[] = [];
    polygons.clear();
    for (const ring of [...rings].sort(bySize).reverse()) {
      const polygon = polygons.get(ringAround(ring, placed) ?? -1);
      if (polygon) polygon.push(ring);
      else polygons.set(ring, [ring]);
      placed.push(ring);
    }
  } else {
    holes.forEach((hole, i) => polygons.get(owners[i] as number)?.push(hole));
  }
  const inOrder = (a: number, b: number): number => a - b;
  return [...polygons.keys()]
    .sort(inOrder)
    .map((shell) => [shell, ...(polygons.get(shell) as number[]).slice(1).sort(inOrder)]);
}

/** Whether the first vertex of `inner` that is not on `outer` is inside it. */
function holds(xy: Float64Array, starts: readonly number[], outer: number, inner: number): boolean {
  const [first, end] = [starts[outer], starts[outer + 1]];
  for (let vertex = starts[inner]; vertex < starts[inner + 1]; vertex++) {
    const x = xy[2 * vertex];
    const y = xy[2 * vertex + 1];
    let isInside = false;
    let isOn = false;
    for (let to = first, from = end - 1; to < end && !isOn; from = to++) {
      const [ax, ay, bx, by] = [xy[2 * from] - x, xy[2 * from + 1] - y, xy[2 * to] - x, xy[2 * to + 1] - y];
      const cross = ax * by - bx * ay;
      isOn = cross === 0 && ax * bx <= 0 && ay * by <= 0;
      if (ay > 0 !== by > 0 && cross > 0 === by > ay) isInside = !isInside;
    }
    if (!isOn) return isInside;
  }
  return true;
}
