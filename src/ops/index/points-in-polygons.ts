import { rowBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { IntList, sortStretch } from "../../support/arrays.js";
import { binnedPointsInPolygons } from "./binned-points.js";
import { treeOf } from "./box-tree.js";
import { CellGrid, UNLISTED } from "./cell-grid.js";
import { type Pairs, sortByLeft } from "./pairs.js";
import { INTERIOR, locatorOf } from "./point-locator.js";

const MANY_POLYGONS = 1000;

/**
 * Each point with each polygon in which its location is among the `wanted` bits, in order of point, then
 * polygon. Rows of `points` are points or blank, and rows of `polygons` polygonal or blank.
 */
export function pointsInPolygons(points: GeometryColumn, polygons: GeometryColumn, wanted: number): Pairs {
  const areMany = polygons.size >= MANY_POLYGONS && polygons.size * 20 >= points.size;
  return (
    (areMany && binnedPointsInPolygons(points, polygons, wanted)) || lookUpPoints(points, polygons, wanted)
  );
}

function lookUpPoints(points: GeometryColumn, polygons: GeometryColumn, wanted: number): Pairs {
  const tree = treeOf(polygons);
  const locator = locatorOf(polygons);
  const boxes = rowBounds(polygons);
  const grid = new CellGrid(points, polygons, tree, locator);
  const left = new IntList(points.size);
  const right = new IntList(points.size);
  const found = new IntList();
  const { rows, xy } = grid.inBands(points);

  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const x = xy[2 * at];
    const y = xy[2 * at + 1];
    const list = grid.listAt(x, y);
    let candidates = grid.lists.values;
    let start = list + 1;
    let count: number;
    if (list === UNLISTED) {
      found.length = 0;
      tree.search(x, y, x, y, found);
      sortStretch(found.values, 0, found.length);
      candidates = found.values;
      start = 0;
      count = found.length;
    } else {
      count = candidates[list];
    }
    for (let i = start; i < start + count; i++) {
      let polygon = candidates[i];
      let location = INTERIOR;
      if (polygon < 0) {
        polygon = ~polygon;
      } else {
        const box = polygon * 4;
        if (x < boxes[box] || y < boxes[box + 1] || x > boxes[box + 2] || y > boxes[box + 3]) continue;
        location = locator.locate(polygon, x, y);
      }
      if ((location & wanted) === 0) continue;
      left.push(row);
      right.push(polygon);
    }
  }
  return sortByLeft({ left: left.finish(), right: right.finish() }, points.size);
}
