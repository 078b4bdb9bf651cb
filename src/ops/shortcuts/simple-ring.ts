import { grown } from "../../support/arrays.js";
import { doublesBack, segmentsMeet } from "../columnar/segments.js";

/** The vertices at which the ring turns from eastwards to westwards, or back. */
let turns: Int32Array = new Int32Array(64);

/**
 * Whether the closed ring of the first `count` vertices never touches itself. A stretch that keeps heading east,
 * or west, cannot, and two such stretches are compared in one sweep.
 */
export function isSimpleRing(xy: Float64Array, count: number): boolean {
  const last = count - 1;
  if (turns.length < count) turns = grown(turns, count);
  let stretches = 0;
  for (let at = 0, heading = 0; at < last; at++) {
    const step = xy[2 * at + 2] - xy[2 * at];
    if (step * heading > 0) continue;
    if (doublesBack(xy, (at || last) - 1, at, at + 1)) return false;
    turns[stretches++] = at;
    heading = step;
  }
  turns[stretches] = last;
  for (let i = 0; i < stretches; i++) {
    for (let j = i + 1; j < stretches; j++) {
      if (stretchesMeet(xy, turns[i], turns[i + 1], turns[j], turns[j + 1], last)) return false;
    }
  }
  return true;
}

function stretchesMeet(
  xy: Float64Array,
  a0: number,
  a1: number,
  b0: number,
  b1: number,
  last: number,
): boolean {
  const aStep = xy[2 * a0] <= xy[2 * a1] ? 1 : -1;
  const bStep = xy[2 * b0] <= xy[2 * b1] ? 1 : -1;
  const aEnd = aStep > 0 ? a1 : a0;
  const bEnd = bStep > 0 ? b1 : b0;
  let a = a0 + a1 - aEnd;
  let b = b0 + b1 - bEnd;
  if (xy[2 * aEnd] < xy[2 * b] || xy[2 * bEnd] < xy[2 * a]) return false;
  while (a !== aEnd && b !== bEnd) {
    const apart = Math.min(b, b + bStep) - Math.min(a, a + aStep);
    if (apart !== 1 && apart !== last - 1 && segmentsMeet(xy, a, a + aStep, b, b + bStep)) return true;
    if (xy[2 * (a + aStep)] < xy[2 * (b + bStep)]) a += aStep;
    else b += bStep;
  }
  return false;
}
