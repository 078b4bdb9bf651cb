import { rowBounds } from "../../geometry/bounds.js";
import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { COLLECTION, HAS_Z, LINE_STRING, POINT, POLYGON } from "../../geometry/types.js";
import { mapRows } from "./parts.js";
import { turn } from "./segments.js";

/** Each row's bounding rectangle, or a point if its bounds are one. */
export function envelopes(column: GeometryColumn): GeometryColumn {
  const boxes = rowBounds(column);
  const add = (builder: GeometryBuilder, row: number): void => {
    if (column.isBlank(row)) return builder.addEmpty(POINT);
    const [minX, minY, maxX, maxY] = [
      boxes[4 * row],
      boxes[4 * row + 1],
      boxes[4 * row + 2],
      boxes[4 * row + 3],
    ];
    if (minX === maxX && minY === maxY) return builder.addPoint(minX, minY);
    builder.begin(POLYGON);
    builder.vertex(minX, minY);
    builder.vertex(maxX, minY);
    builder.vertex(maxX, maxY);
    builder.vertex(minX, maxY);
    builder.vertex(minX, minY);
    builder.end();
  };
  return mapRows(column, add, 5 * column.size);
}

/** Each row's convex hull, which like GEOS's runs clockwise from its lowest vertex. */
export function convexHulls(column: GeometryColumn): GeometryColumn {
  const { xy, z } = column;
  let order = new Int32Array(0);
  let hull = new Int32Array(0);
  const add = (builder: GeometryBuilder, row: number): void => {
    const start = column.firstVertex(row);
    const end = column.firstVertex(row + 1);
    if (order.length < end - start)
      [order, hull] = [new Int32Array(2 * (end - start)), new Int32Array(4 * (end - start))];
    let length = z === null && end - start <= FEW ? walkAround(xy, start, end, hull) : 0;
    if (length === 0) {
      const count = sortUpwards(xy, order, outerVertices(xy, start, end, order));
      if (count === 0) return builder.addEmpty(COLLECTION);
      length = wrap(xy, order, count, hull);
      // GEOS keeps the direction of a line that has only two distinct vertices.
      if (count === 2 && hull[0] > hull[1]) hull.copyWithin(0, 1, 3);
    }
    const dims = column.dimsOf(row) & HAS_Z;
    builder.begin(length === 1 ? POINT : length === 3 ? LINE_STRING : POLYGON, dims);
    for (let i = 0; i < (length === 3 ? 2 : length); i++) {
      const at = hull[i];
      if (dims) builder.vertexZM(xy[2 * at], xy[2 * at + 1], (z as Float64Array)[at], NaN);
      else builder.vertex(xy[2 * at], xy[2 * at + 1]);
    }
    builder.end();
  };
  return mapRows(column, add, Math.min(column.vertexCount, 16 * column.size));
}

const FEW = 48;

/**
 * The hull of a ring that goes once around the mean of its vertices, and so is already in the order that Graham's
 * scan needs. Returns the length of the closed hull, or 0 for any other vertices.
 */
function walkAround(xy: Float64Array, start: number, end: number, hull: Int32Array): number {
  const count = end - start - 1;
  if (count < 3 || xy[2 * start] !== xy[2 * end - 2] || xy[2 * start + 1] !== xy[2 * end - 1]) return 0;
  let lowest = start;
  let middleX = 0;
  let middleY = 0;
  for (let at = start; at < end - 1; at++) {
    const y = xy[2 * at + 1];
    middleX += xy[2 * at];
    middleY += y;
    if (y < xy[2 * lowest + 1] || (y === xy[2 * lowest + 1] && xy[2 * at] < xy[2 * lowest])) lowest = at;
  }
  const step = directionAround(xy, start, end, middleX / count, middleY / count);
  if (step === 0) return 0;
  hull[0] = lowest;
  let length = 1;
  for (let left = count, at = lowest; left > 0; left--) {
    at += step;
    if (at === end - 1) at = start;
    else if (at < start) at = end - 2;
    while (length >= 2 && turn(xy, hull[length - 2], hull[length - 1], at) <= 0) length--;
    hull[length++] = at;
  }
  return length;
}

/** 1 if every edge plainly turns clockwise about the point and they go round once, -1 if anticlockwise, or 0. */
function directionAround(xy: Float64Array, start: number, end: number, x: number, y: number): number {
  let turns = 0;
  let crossings = 0;
  let fromX = xy[2 * start] - x;
  let fromY = xy[2 * start + 1] - y;
  for (let at = start + 1; at < end; at++) {
    const toX = xy[2 * at] - x;
    const toY = xy[2 * at + 1] - y;
    const left = fromY * toX;
    const right = fromX * toY;
    if (!(Math.abs(left - right) > 1e-15 * Math.abs(left + right))) return 0;
    turns += left > right ? 1 : -1;
    crossings += Number(fromY > 0) ^ Number(toY > 0);
    fromX = toX;
    fromY = toY;
  }
  return crossings === 2 && Math.abs(turns) === end - start - 1 ? Math.sign(turns) : 0;
}

/** Lists the vertices, leaving out those of a large row that lie within its four extreme ones. */
function outerVertices(xy: Float64Array, start: number, end: number, order: Int32Array): number {
  let [west, north, east, south] = [start, start, start, start];
  const many = end - start > FEW;
  for (let at = start; many && at < end; at++) {
    if (xy[2 * at] < xy[2 * west]) west = at;
    if (xy[2 * at] > xy[2 * east]) east = at;
    if (xy[2 * at + 1] < xy[2 * south + 1]) south = at;
    if (xy[2 * at + 1] > xy[2 * north + 1]) north = at;
  }
  let count = 0;
  for (let at = start; at < end; at++) {
    const inside =
      many &&
      turn(xy, west, north, at) > 0 &&
      turn(xy, north, east, at) > 0 &&
      turn(xy, east, south, at) > 0 &&
      turn(xy, south, west, at) > 0;
    if (!inside && Number.isFinite(xy[2 * at] + xy[2 * at + 1])) order[count++] = at;
  }
  return count;
}

/** Sorts vertices by y and then x, and returns how many remain once repeats are dropped. */
function sortUpwards(xy: Float64Array, order: Int32Array, count: number): number {
  if (count > FEW) {
    order.subarray(0, count).sort((a, b) => xy[2 * a + 1] - xy[2 * b + 1] || xy[2 * a] - xy[2 * b] || a - b);
  } else {
    for (let i = 1; i < count; i++) {
      const at = order[i];
      const x = xy[2 * at];
      const y = xy[2 * at + 1];
      let j = i;
      for (; j > 0; j--) {
        const before = order[j - 1];
        const height = xy[2 * before + 1];
        if (height < y || (height === y && xy[2 * before] <= x)) break;
        order[j] = before;
      }
      order[j] = at;
    }
  }
  let kept = Math.min(count, 1);
  for (let i = 1; i < count; i++) {
    const at = order[i];
    const last = order[kept - 1];
    if (xy[2 * at + 1] !== xy[2 * last + 1] || xy[2 * at] !== xy[2 * last]) order[kept++] = at;
  }
  return kept;
}

/** Andrew's monotone chain: up the left side, then down the right. Returns the length of the closed ring. */
function wrap(xy: Float64Array, order: Int32Array, count: number, hull: Int32Array): number {
  let length = 0;
  for (let i = 0; i < count; i++) {
    while (length >= 2 && turn(xy, hull[length - 2], hull[length - 1], order[i]) <= 0) length--;
    hull[length++] = order[i];
  }
  for (let i = count - 2, top = length; i >= 0; i--) {
    while (length > top && turn(xy, hull[length - 2], hull[length - 1], order[i]) <= 0) length--;
    hull[length++] = order[i];
  }
  return length;
}
