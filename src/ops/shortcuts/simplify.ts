import { LINE_STRING, POLYGON } from "../../geometry/types.js";
import { distanceFromSegment, doublesBack, segmentsMeet } from "../columnar/segments.js";
import { isLonePath, MOST_VERTICES, type Shortcut } from "./shortcut.js";

/** The vertices kept so far. */
const kept = new Int32Array(MOST_VERTICES);
let keptCount = 0;

/** Douglas–Peucker on a line or a polygon without holes, so long as no new segment touches the rest of it. */
export const simplifyLonePath: Shortcut = (out, column, row, args) => {
  const type = column.types[row];
  const tolerance = args[0];
  if ((type !== POLYGON && type !== LINE_STRING) || !(tolerance >= 0) || !isLonePath(column, row))
    return false;
  const { xy } = column;
  const first = column.firstVertex(row);
  const last = column.firstVertex(row + 1) - 1;
  const isClosed = xy[2 * first] === xy[2 * last] && xy[2 * first + 1] === xy[2 * last + 1];
  if (last - first < (isClosed ? 3 : 1)) return false;
  kept[0] = first;
  keptCount = 1;
  if (!keepStretch({ xy, first, last, isClosed, tolerance }, first, last, 1)) return false;
  if (isClosed && keptCount < 4) return false;
  if (type === POLYGON && !reviewSeam(xy, tolerance)) return false;
  out.begin(type);
  for (let i = 0; i < keptCount; i++) out.vertex(xy[2 * kept[i]], xy[2 * kept[i] + 1]);
  out.end();
  return true;
};

interface Path {
  readonly xy: Float64Array;
  readonly first: number;
  readonly last: number;
  readonly isClosed: boolean;
  readonly tolerance: number;
}

/** Keeps what is needed of the vertices after `from`, up to `to`. False means that GEOS must decide. */
function keepStretch(path: Path, from: number, to: number, depth: number): boolean {
  if (to > from + 1) {
    let furthest = from;
    let greatest = -1;
    for (let at = from + 1; at < to; at++) {
      const distance = distanceFromSegment(path.xy, at, from, to);
      if (distance <= greatest) continue;
      greatest = distance;
      furthest = at;
    }
    const mayCollapse = path.isClosed && keptCount < 4 && depth < 3;
    if (mayCollapse || greatest > path.tolerance) {
      return keepStretch(path, from, furthest, depth + 1) && keepStretch(path, furthest, to, depth + 1);
    }
    if (touchesRest(path, from, to)) return false;
  }
  kept[keptCount++] = to;
  return true;
}

/** Whether the chord meets the kept segments or the coming ones, other than where it joins them. */
function touchesRest({ xy, first, last, isClosed }: Path, from: number, to: number): boolean {
  for (let i = 1; i < keptCount; i++) {
    const joinsBefore = i === keptCount - 1;
    const joinsAfter = isClosed && i === 1 && to === last;
    if (joinsBefore && doublesBack(xy, kept[i - 1], from, to)) return true;
    if (joinsAfter && doublesBack(xy, from, to, kept[1])) return true;
    if (!joinsBefore && !joinsAfter && segmentsMeet(xy, from, to, kept[i - 1], kept[i])) return true;
  }
  for (let at = to; at < last; at++) {
    const joinsBefore = isClosed && at === last - 1 && from === first;
    if (joinsBefore && doublesBack(xy, at, from, to)) return true;
    if (at === to && doublesBack(xy, from, to, at + 1)) return true;
    if (!joinsBefore && at > to && segmentsMeet(xy, from, to, at, at + 1)) return true;
  }
  return false;
}

/** Drops the vertex at which a ring starts, if it too is within the tolerance. */
function reviewSeam(xy: Float64Array, tolerance: number): boolean {
  const before = kept[keptCount - 2];
  const after = kept[1];
  if (keptCount === 4 || distanceFromSegment(xy, kept[0], before, after) > tolerance) return true;
  if (doublesBack(xy, before, after, kept[2]) || doublesBack(xy, kept[keptCount - 3], before, after))
    return false;
  for (let i = 2; i < keptCount - 3; i++)
    if (segmentsMeet(xy, before, after, kept[i], kept[i + 1])) return false;
  kept[0] = before;
  keptCount--;
  return true;
}
