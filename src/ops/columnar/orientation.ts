import { orient2d } from "robust-predicates";

/**
 * Whether the closed ring from vertex `start` up to `end` runs anticlockwise, judged exactly by the turn at its
 * top. As in GEOS, a ring with no area does not.
 */
export function isAnticlockwise(xy: Float64Array, start: number, end: number): boolean {
  if (end - start < 4) return false;
  // The top is the last of the highest vertices that an edge climbs to.
  let top = start;
  for (let i = start + 1; i < end; i++) {
    if (xy[2 * i + 1] > xy[2 * i - 1] && xy[2 * i + 1] >= xy[2 * top + 1]) top = i;
  }
  if (top === start) return false;
  let topEnd = top === end - 1 ? start : top;
  while (xy[2 * topEnd + 3] === xy[2 * top + 1]) topEnd = topEnd + 2 === end ? start : topEnd + 1;
  if (xy[2 * topEnd] !== xy[2 * top]) return xy[2 * topEnd] < xy[2 * top];
  const [before, after] = [2 * top - 2, 2 * topEnd + 2];
  return orient2d(xy[before], xy[before + 1], xy[2 * top], xy[2 * top + 1], xy[after], xy[after + 1]) < 0;
}
