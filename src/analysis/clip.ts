import { totalBounds } from "../geometry/bounds.js";
import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { takeGeometries } from "../geometry/rows.js";
import { type Bounds, LINE_STRING, POINT, POLYGON } from "../geometry/types.js";
import { positionsWhere } from "../ops/index/pairs.js";
import { clipByRect, combinePairs, unionAll } from "../ops/set-operations.js";
import { GeoColumn } from "../table/columns/index.js";
import type { Table } from "../table/table.js";
import { dimensionOf, keepParts, replaceRows } from "./parts.js";
import { relatedRows } from "./sjoin.js";
import { takeWith } from "./take.js";

/** The rows that meet the mask, in their order, cut down to it. */
export function clipTable(table: Table, mask: GeometryColumn | Bounds, keepsType: boolean): Table {
  const { store, crs } = table.geometry();
  const outline = Array.isArray(mask) ? boxColumn(mask) : mask;
  const rows = relatedRows(store, outline, "intersects");
  const met = takeGeometries(store, rows);
  const cut = positionsWhere(met.size, (row) => met.types[row] !== POINT);
  if (cut.length === 0) return table.take(rows);

  let pieces: GeometryColumn;
  if (Array.isArray(mask)) {
    pieces = clipByRect(takeGeometries(met, cut), mask);
  } else {
    const whole = mask.size === 1 ? mask : unionAll(mask, { call: "clip" });
    pieces = combinePairs(
      "intersection",
      store,
      whole,
      { left: cut.map((i) => rows[i]), right: new Int32Array(cut.length) },
      undefined,
      "clip",
    );
  }
  const clipped = replaceRows(met, cut, pieces);
  const isOwnKind = (row: number, part: number): boolean =>
    [-1, dimensionOf(clipped.partType(row, part))].includes(dimensionOf(met.types[row]));
  const result = keepsType ? keepParts(clipped, isOwnKind).store : clipped;
  const kept = positionsWhere(result.size, (row) => !result.isBlank(row));
  return takeWith(
    table,
    kept.map((row) => rows[row]),
    table.geometryName as string,
    new GeoColumn(takeGeometries(result, kept), crs),
  );
}

/** The rows that meet a box, whole. An open side is the layer's own. */
export function rowsInBox(store: GeometryColumn, box: Bounds): Int32Array {
  const [minX, minY, maxX, maxY] = totalBounds(store);
  const shared: Bounds = [
    Math.max(box[0], minX),
    Math.max(box[1], minY),
    Math.min(box[2], maxX),
    Math.min(box[3], maxY),
  ];
  if (!(shared[0] <= shared[2] && shared[1] <= shared[3])) return new Int32Array(0);
  return relatedRows(store, boxColumn(shared), "intersects");
}

/** A box with no width or height is a line or a point, which unlike a flat polygon is valid. */
function boxColumn([minX, minY, maxX, maxY]: Bounds): GeometryColumn {
  const builder = new GeometryBuilder();
  const sides = (minX < maxX ? 1 : 0) + (minY < maxY ? 1 : 0);
  const corners = [
    [minX, minY],
    [maxX, minY],
    [maxX, maxY],
    [minX, maxY],
    [minX, minY],
  ];
  builder.begin([POINT, LINE_STRING, POLYGON][sides]);
  for (const [x, y] of [[corners[0]], [corners[0], corners[2]], corners][sides]) builder.vertex(x, y);
  builder.end();
  return builder.finish();
}
