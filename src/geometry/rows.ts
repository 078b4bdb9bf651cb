import { type NumberArray, range, type Rows } from "../support/arrays.js";
import { GeometryBuilder } from "./builder.js";
import { GeometryColumn } from "./column.js";
import { isAllPoints, pointColumn } from "./points.js";
import { COLLECTION, HAS_M, HAS_Z } from "./types.js";

/** The given rows, in that order. -1 gives a missing geometry. */
export function takeGeometries(column: GeometryColumn, rows: Rows): GeometryColumn {
  // The test for points reads the whole column, which a few rows do not repay.
  if (
    rows.length * 16 > column.size &&
    column.dims === null &&
    column.grids === null &&
    isAllPoints(column) &&
    !rows.includes(-1)
  ) {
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
  if (columns.every(({ dims, nesting, grids }) => (dims ?? nesting ?? grids) === null))
    return concatPlain(columns);
  const builder = new GeometryBuilder(
    columns.reduce((sum, column) => sum + column.size, 0),
    columns.reduce((sum, column) => sum + column.vertexCount, 0),
  );
  for (const column of columns) for (let row = 0; row < column.size; row++) builder.addRow(column, row);
  return builder.finish();
}

/** Joins whole arrays, which is enough when there is nothing beside x and y. */
function concatPlain(columns: readonly GeometryColumn[]): GeometryColumn {
  return new GeometryColumn({
    types: joinArrays(
      Uint8Array,
      columns.map((column) => column.types),
    ),
    rowOffsets: joinOffsets(columns.map((column) => column.rowOffsets)),
    partOffsets: joinOffsets(columns.map((column) => column.partOffsets)),
    ringOffsets: joinOffsets(columns.map((column) => column.ringOffsets)),
    xy: joinArrays(
      Float64Array,
      columns.map((column) => column.xy),
    ),
    z: null,
    m: null,
    dims: null,
    nesting: null,
  });
}

export function joinArrays<T extends NumberArray>(
  type: new (length: number) => T,
  arrays: readonly NumberArray[],
): T {
  const joined = new type(arrays.reduce((sum, array) => sum + array.length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}

function joinOffsets(lists: readonly Int32Array[]): Int32Array {
  const joined = new Int32Array(lists.reduce((sum, list) => sum + list.length - 1, 1));
  let at = 0;
  for (const list of lists)
    for (let i = 1, base = joined[at]; i < list.length; i++) joined[++at] = base + list[i];
  return joined;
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
  return withOwnDims(builder.finish());
}

/** A row has one set of ordinates, so members that lack z or m hold NaN there. Taken out, they lack it again. */
function withOwnDims(members: GeometryColumn): GeometryColumn {
  const { z, m } = members;
  const dims = members.dims?.map((bits, row) => {
    const has = (values: Float64Array | null): boolean =>
      !values?.subarray(members.firstVertex(row), members.firstVertex(row + 1)).every(Number.isNaN);
    return members.isBlank(row) ? bits : bits & ((has(z) ? HAS_Z : 0) | (has(m) ? HAS_M : 0));
  });
  return dims ? members.with({ dims }) : members;
}
