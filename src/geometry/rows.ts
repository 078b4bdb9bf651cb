import { range, type Rows } from "../support/arrays.js";
import { GeometryBuilder } from "./builder.js";
import type { GeometryColumn } from "./column.js";
import { isAllPoints, pointColumn } from "./points.js";
import { COLLECTION } from "./types.js";

/** The given rows, in that order. -1 gives a missing geometry. */
export function takeGeometries(column: GeometryColumn, rows: Rows): GeometryColumn {
  // The test for points reads the whole column, which a few rows do not repay.
  if (rows.length * 16 > column.size && column.dims === null && isAllPoints(column) && !rows.includes(-1)) {
    return takePoints(column.xy, rows);
  }
  let vertices = 0;
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] >= 0) vertices += column.firstVertex(rows[i] + 1) - column.firstVertex(rows[i]);
  }
  const builder = new GeometryBuilder(rows.length, vertices);
  for (let i = 0; i < rows.length; i++) {
    if (rows[i] < 0) builder.addMissing();
    else builder.addRow(column, rows[i]);
  }
  return builder.finish();
}

function takePoints(source: Float64Array, rows: Rows): GeometryColumn {
  const xy = new Float64Array(rows.length * 2);
  for (let i = 0; i < rows.length; i++) {
    xy[2 * i] = source[2 * rows[i]];
    xy[2 * i + 1] = source[2 * rows[i] + 1];
  }
  return pointColumn(xy);
}

export function sliceGeometries(column: GeometryColumn, start: number, end: number): GeometryColumn {
  return start === 0 && end === column.size ? column : takeGeometries(column, range(start, end));
}

export function concatGeometries(columns: readonly GeometryColumn[]): GeometryColumn {
  if (columns.length === 1) return columns[0];
  const builder = new GeometryBuilder(
    columns.reduce((sum, column) => sum + column.size, 0),
    columns.reduce((sum, column) => sum + column.vertexCount, 0),
  );
  for (const column of columns) for (let row = 0; row < column.size; row++) builder.addRow(column, row);
  return builder.finish();
}

/** One row for each direct member of a collection or part of a multi-geometry. A simple one gives itself. */
export function collectionMembers(column: GeometryColumn, row: number): GeometryColumn {
  const builder = new GeometryBuilder();
  if (column.types[row] === COLLECTION) {
    builder.addMembers(column, row);
  } else {
    for (let part = column.rowOffsets[row]; part < column.rowOffsets[row + 1]; part++) {
      builder.addParts(column.partType(row, part), column.dimsOf(row), column, part, 1);
    }
  }
  return builder.finish();
}
