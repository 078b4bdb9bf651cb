import { orient2d } from "robust-predicates";

// Points are vertex numbers in `xy`.

/** Positive for a turn to the right at `b`, and exactly 0 on a straight line. */
export function turn(xy: Float64Array, a: number, b: number, c: number): number {
  const left = (xy[2 * a + 1] - xy[2 * c + 1]) * (xy[2 * b] - xy[2 * c]);
  const right = (xy[2 * a] - xy[2 * c]) * (xy[2 * b + 1] - xy[2 * c + 1]);
  // Far from a straight line, the plain determinant has the right sign and saves a call.
  if (Math.abs(left - right) > 1e-15 * Math.abs(left + right)) return left - right;
  return orient2d(xy[2 * a], xy[2 * a + 1], xy[2 * b], xy[2 * b + 1], xy[2 * c], xy[2 * c + 1]);
}

/** Whether the segments `a`-`b` and `c`-`d` have a point in common. */
export function segmentsMeet(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  if (lieApart(xy[2 * a + 1], xy[2 * b + 1], xy[2 * c + 1], xy[2 * d + 1])) return false;
  if (lieApart(xy[2 * a], xy[2 * b], xy[2 * c], xy[2 * d])) return false;
  return !onOneSide(xy, a, b, c, d) && !onOneSide(xy, c, d, a, b);
}

function lieApart(a: number, b: number, c: number, d: number): boolean {
  return a < c ? a < d && b < c && b < d : a > c && a > d && b > c && b > d;
}

function onOneSide(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  const first = turn(xy, a, b, c);
  return first > 0 ? turn(xy, a, b, d) > 0 : first < 0 && turn(xy, a, b, d) < 0;
}

/** Whether the path `a`, `b`, `c` stands still or doubles back on itself. */
export function doublesBack(xy: Float64Array, a: number, b: number, c: number): boolean {
  const onward =
    (xy[2 * b] - xy[2 * a]) * (xy[2 * c] - xy[2 * b]) +
    (xy[2 * b + 1] - xy[2 * a + 1]) * (xy[2 * c + 1] - xy[2 * b + 1]);
  return onward <= 0 && turn(xy, a, b, c) === 0;
}

/** The distance of `p` from the segment `a`-`b`, in GEOS's order of arithmetic, so that ties fall the same way. */
export function distanceFromSegment(xy: Float64Array, p: number, a: number, b: number): number {
  const dx = xy[2 * b] - xy[2 * a];
  const dy = xy[2 * b + 1] - xy[2 * a + 1];
  let px = xy[2 * p] - xy[2 * a];
  let py = xy[2 * p + 1] - xy[2 * a + 1];
  const squared = dx * dx + dy * dy;
  const along = (px * dx + py * dy) / squared;
  if (along > 0 && along < 1) return Math.abs((px * dy - py * dx) / squared) * Math.sqrt(squared);
  if (along >= 1) {
    px = xy[2 * p] - xy[2 * b];
    py = xy[2 * p + 1] - xy[2 * b + 1];
  }
  return Math.sqrt(px * px + py * py);
}
