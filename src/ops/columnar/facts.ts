import type { GeometryColumn, Nesting } from "../../geometry/column.js";
import { isAllPoints } from "../../geometry/points.js";
import {
  COLLECTION,
  LINE_STRING,
  LINEAR_RING,
  MULTI_LINE_STRING,
  POINT,
  POLYGON,
} from "../../geometry/types.js";
import { isAnticlockwise } from "./orientation.js";

/** Something that can be read off one row. */
export type RowFact<T> = (column: GeometryColumn, row: number) => T;

export function flagsOf(column: GeometryColumn, test: RowFact<boolean>): Uint8Array {
  const flags = new Uint8Array(column.size);
  for (let row = 0; row < flags.length; row++) if (test(column, row)) flags[row] = 1;
  return flags;
}

export function countsOf(column: GeometryColumn, count: RowFact<number>): Int32Array {
  const counts = new Int32Array(column.size);
  for (let row = 0; row < counts.length; row++) counts[row] = count(column, row);
  return counts;
}

export function isLine(type: number): boolean {
  return type === LINE_STRING || type === LINEAR_RING;
}

export const isEmpty: RowFact<boolean> = (column, row) => !column.isMissing(row) && column.isBlank(row);

export const isClosed: RowFact<boolean> = (column, row) => {
  const { types, rowOffsets, partOffsets, ringOffsets, xy } = column;
  if (types[row] === LINEAR_RING) return true;
  if ((types[row] !== LINE_STRING && types[row] !== MULTI_LINE_STRING) || column.isBlank(row)) return false;
  for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
    const first = 2 * ringOffsets[partOffsets[part]];
    const last = 2 * ringOffsets[partOffsets[part + 1]] - 2;
    if (last < first || xy[first] !== xy[last] || xy[first + 1] !== xy[last + 1]) return false;
  }
  return true;
};

export const isCcw: RowFact<boolean> = (column, row) =>
  isLine(column.types[row]) &&
  isClosed(column, row) &&
  isAnticlockwise(column.xy, column.firstVertex(row), column.firstVertex(row + 1));

export const vertexCount: RowFact<number> = (column, row) =>
  column.firstVertex(row + 1) - column.firstVertex(row);

/** The number of direct members; a simple geometry is its own one member. */
export const memberCount: RowFact<number> = (column, row) => {
  if (column.types[row] !== COLLECTION) return column.rowOffsets[row + 1] - column.rowOffsets[row];
  const { outline, outlineOffsets } = column.nesting as Nesting;
  return outline[outlineOffsets[row] + 1];
};

export const holeCount: RowFact<number> = (column, row) => {
  if (column.types[row] !== POLYGON) return 0;
  const part = column.rowOffsets[row];
  return Math.max(0, column.partOffsets[part + 1] - column.partOffsets[part] - 1);
};

export type Axis = "x" | "y" | "z" | "m";

/** One ordinate of each point; NaN for any other row. */
export function pointOrdinates(column: GeometryColumn, axis: Axis): Float64Array {
  const result = new Float64Array(column.size);
  const planar = axis === "x" || axis === "y";
  const source = planar ? column.xy : column[axis];
  if (source === null) return result.fill(NaN);
  const stride = planar ? 2 : 1;
  const offset = axis === "y" ? 1 : 0;
  if (isAllPoints(column)) {
    for (let row = 0; row < result.length; row++) result[row] = source[stride * row + offset];
    return result;
  }
  for (let row = 0; row < result.length; row++) {
    const isPoint = column.types[row] === POINT && !column.isBlank(row);
    result[row] = isPoint ? source[stride * column.firstVertex(row) + offset] : NaN;
  }
  return result;
}
