import { POLYGON } from "../../geometry/types.js";
import { grown } from "../../support/arrays.js";
import { signedRingArea } from "../columnar/measures.js";
import { distanceFromSegment, turn } from "../columnar/segments.js";
import { isLonePath, type Shortcut } from "./shortcut.js";
import { isSimpleRing } from "./simple-ring.js";

const ROUND = 1;
// As fractions of the distance, with a margin: GEOS smooths over shallow dents, and merges close vertices.
const SHALLOWEST_DENT = 0.0101;
const SHORTEST_STEP = 0.0011;

let outline: Float64Array = new Float64Array(1024);
let count = 0;

/**
 * Grows a polygon without holes: each edge moves out, with an arc at each corner and a crossing at each dent.
 * If that outline does not touch itself, it is the buffer.
 */
export const growLonePolygon: Shortcut = (out, column, row, args) => {
  const [distance, quadSegs, , join, , singleSided] = args;
  if (join !== ROUND || singleSided || !(quadSegs >= 1 && quadSegs <= 128 && distance < 1e50)) return false;
  if (column.types[row] !== POLYGON || !isLonePath(column, row)) return false;
  const { xy } = column;
  const first = column.firstVertex(row);
  const last = column.firstVertex(row + 1) - 1;
  const area = signedRingArea(xy, first, last + 1);
  const reach = Math.abs(xy[2 * first]) + Math.abs(xy[2 * first + 1]);
  if (last - first < 3 || area === 0 || !(distance > 1e-9 * reach + 1e-50)) return false;

  const winding = Math.sign(area);
  count = 0;
  for (let at = first; at < last; at++) {
    if (outline.length < 2 * (count + 2 * quadSegs + 4))
      outline = grown(outline, 2 * (count + 2 * quadSegs + 4));
    if (!addCorner(xy, (at === first ? last : at) - 1, at, winding, distance, quadSegs)) return false;
  }
  add(outline[0], outline[1]);
  if (signedRingArea(outline, 0, count) * winding <= 0 || !hasLongSteps(distance)) return false;
  if (!isSimpleRing(outline, count)) return false;

  out.begin(POLYGON);
  out.reserve(count);
  // GEOS's shells run clockwise.
  for (let i = 0; i < count; i++) {
    const at = 2 * (winding < 0 ? i : count - 1 - i);
    out.vertex(outline[at], outline[at + 1]);
  }
  out.end();
  return true;
};

function add(x: number, y: number): void {
  outline[2 * count] = x;
  outline[2 * count++ + 1] = y;
}

/** `winding` is 1 for an anticlockwise ring, and -1 for a clockwise one. */
function addCorner(
  xy: Float64Array,
  before: number,
  at: number,
  winding: number,
  distance: number,
  quadSegs: number,
): boolean {
  const x = xy[2 * at];
  const y = xy[2 * at + 1];
  const inX = x - xy[2 * before];
  const inY = y - xy[2 * before + 1];
  const outX = xy[2 * at + 2] - x;
  const outY = xy[2 * at + 3] - y;
  const inLength = Math.sqrt(inX * inX + inY * inY);
  const outLength = Math.sqrt(outX * outX + outY * outY);
  const dent = turn(xy, before, at, at + 1) * winding;
  if (dent === 0) return false;
  // From the vertex to the two moved edges.
  let fromX = (winding * distance * inY) / inLength;
  let fromY = (-winding * distance * inX) / inLength;
  const toX = (winding * distance * outY) / outLength;
  const toY = (-winding * distance * outX) / outLength;
  const sine = Math.abs(inX * outY - inY * outX) / (inLength * outLength);
  const cosine = (inX * outX + inY * outY) / (inLength * outLength);

  if (dent > 0) {
    const setback = (distance * sine) / (1 + cosine);
    if (!(setback < 0.999 * Math.min(inLength, outLength)) || cosine < -0.999 || sine < 1e-4) return false;
    if (distanceFromSegment(xy, at, before, at + 1) < SHALLOWEST_DENT * distance) return false;
    add(x + (fromX + toX) / (1 + cosine), y + (fromY + toY) / (1 + cosine));
    return true;
  }

  const angle = Math.atan2(sine, cosine);
  const exactSteps = (angle * quadSegs) / (Math.PI / 2);
  const steps = Math.round(exactSteps);
  if (Math.abs(exactSteps - steps) > 0.4999) return false;
  add(x + fromX, y + fromY);
  if (steps > 1) {
    const stepCosine = Math.cos(angle / steps);
    const stepSine = winding * Math.sin(angle / steps);
    for (let step = 1; step < steps; step++) {
      const turnedX = fromX * stepCosine - fromY * stepSine;
      fromY = fromX * stepSine + fromY * stepCosine;
      fromX = turnedX;
      add(x + fromX, y + fromY);
    }
  }
  add(x + toX, y + toY);
  return true;
}

function hasLongSteps(distance: number): boolean {
  const least = (SHORTEST_STEP * distance) ** 2;
  for (let at = 2; at < 2 * count; at += 2) {
    const dx = outline[at] - outline[at - 2];
    const dy = outline[at + 1] - outline[at - 1];
    if (!(dx * dx + dy * dy > least)) return false;
  }
  return true;
}
