import { rowBounds } from "../../geometry/bounds.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import { POINT } from "../../geometry/types.js";
import { holdsOnly } from "../../ops/index/nearest.js";
import { type Pairs, positionsWhere, takePairs } from "../../ops/index/pairs.js";
import { isPolygonal } from "../../ops/index/point-locator.js";
import { queryPairs } from "../../ops/index/query.js";
import { combinePairs } from "../../ops/set-operations.js";
import { IntList } from "../../support/arrays.js";
import { isRectangle, RectangleCutter } from "./rectangle-cut.js";

/** Geometries, each with the rows that it came from. */
export interface Intersections extends Pairs {
  readonly store: GeometryColumn;
}

/** What each pair of rows has in common, where that is anything. Polygons must be valid. */
export function intersectLayers(
  left: GeometryColumn,
  right: GeometryColumn,
  gridSize?: number,
): Intersections {
  // A cut by a rectangle finds out for itself whether the two meet.
  const cuts =
    gridSize === undefined &&
    holdsOnly(left, isPolygonal) &&
    holdsOnly(right, isPolygonal) &&
    (isGrid(left) || isGrid(right));
  const pairs = queryPairs(left, right, cuts ? null : "intersects");
  const addCut = cuts ? cutterOf(left, right) : null;
  const quick = new GeometryBuilder();
  const open = new IntList();
  const places = new Int32Array(pairs.left.length);
  for (let i = 0; i < places.length; i++) {
    const leftRow = pairs.left[i];
    const rightRow = pairs.right[i];
    places[i] = quick.size;
    const isPlain = gridSize === undefined && (left.dimsOf(leftRow) | right.dimsOf(rightRow)) === 0;
    if (isPlain && left.types[leftRow] === POINT) quick.addRow(left, leftRow);
    else if (isPlain && right.types[rightRow] === POINT) quick.addRow(right, rightRow);
    else if (!(isPlain && addCut?.(quick, leftRow, rightRow))) open.push(i);
  }
  const positions = open.finish();
  positions.forEach((position, i) => (places[position] = quick.size + i));
  const all = concatGeometries([
    quick.finish(),
    combinePairs("intersection", left, right, takePairs(pairs, positions), gridSize),
  ]);
  const kept = positionsWhere(places.length, (i) => !all.isBlank(places[i]));
  return {
    ...takePairs(pairs, kept),
    store: takeGeometries(
      all,
      kept.map((i) => places[i]),
    ),
  };
}

function isGrid(column: GeometryColumn): boolean {
  for (let row = 0; row < column.size; row++)
    if (!column.isBlank(row) && !isRectangle(column, row)) return false;
  return true;
}

function cutterOf(
  left: GeometryColumn,
  right: GeometryColumn,
): (out: GeometryBuilder, leftRow: number, rightRow: number) => boolean {
  const isRightGrid = isGrid(right);
  const cutter = new RectangleCutter(isRightGrid ? left : right);
  const boxes = rowBounds(isRightGrid ? right : left);
  return (out, leftRow, rightRow) => {
    const at = (isRightGrid ? rightRow : leftRow) * 4;
    return cutter.addCut(out, isRightGrid ? leftRow : rightRow, [
      boxes[at],
      boxes[at + 1],
      boxes[at + 2],
      boxes[at + 3],
    ]);
  };
}
