import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { concatGeometries, takeGeometries } from "../geometry/rows.js";
import { range } from "../support/arrays.js";
import { COLLECTION, MISSING, MULTI_POINT, POINT, POLYGON, singleType } from "../geometry/types.js";

/** 0 for points, 1 for lines, 2 for polygons, and -1 for a collection or a missing geometry. */
export function dimensionOf(type: number): number {
  if (type === MISSING || type === COLLECTION) return -1;
  const single = singleType(type);
  return single === POINT ? 0 : single === POLYGON ? 2 : 1;
}

export const DIMENSION_NAMES = ["points", "lines", "polygons"];

/** The dimensions that rows of the column have, collections aside. */
export function dimensionsIn(column: GeometryColumn): number[] {
  const seen = [false, false, false];
  for (let row = 0; row < column.size; row++) {
    const dimension = dimensionOf(column.types[row]);
    if (dimension >= 0 && !column.isBlank(row)) seen[dimension] = true;
  }
  return [0, 1, 2].filter((dimension) => seen[dimension]);
}

export interface KeptParts {
  /** The same rows. One that lost everything is missing. */
  readonly store: GeometryColumn;
  readonly droppedParts: number;
}

/** Keeps the parts that pass the test. A collection that is left with one kind of part becomes that kind. */
export function keepParts(column: GeometryColumn, keeps: (row: number, part: number) => boolean): KeptParts {
  const { rowOffsets } = column;
  const isKept = new Uint8Array(rowOffsets[column.size]);
  let droppedParts = 0;
  for (let row = 0; row < column.size; row++) {
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      if (keeps(row, part)) isKept[part] = 1;
      else droppedParts++;
    }
  }
  if (droppedParts === 0 && column.nesting === null) return { store: column, droppedParts };
  const builder = new GeometryBuilder(column.size, column.vertexCount);
  for (let row = 0; row < column.size; row++) {
    const parts: number[] = [];
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) if (isKept[part]) parts.push(part);
    const isWhole =
      parts.length === rowOffsets[row + 1] - rowOffsets[row] && column.types[row] !== COLLECTION;
    if (isWhole) builder.addRow(column, row);
    else addGathered(builder, column, row, parts);
  }
  return { store: builder.finish(), droppedParts };
}

function addGathered(builder: GeometryBuilder, column: GeometryColumn, row: number, parts: number[]): void {
  if (parts.length === 0) return builder.addMissing();
  const dims = column.dimsOf(row);
  const addSingle = (part: number): void =>
    builder.addParts(column.partType(row, part), dims, column, part, 1);
  if (parts.length === 1) return addSingle(parts[0]);
  const [dimension, ...others] = new Set(parts.map((part) => dimensionOf(column.partType(row, part))));
  builder.begin(others.length > 0 ? COLLECTION : MULTI_POINT + dimension, dims);
  for (const part of parts) {
    if (others.length > 0) {
      addSingle(part);
    } else {
      builder.copyRings(column, part);
      builder.endPart();
    }
  }
  builder.end();
}

export function keepDimension(column: GeometryColumn, dimension: number): KeptParts {
  return keepParts(column, (row, part) => dimensionOf(column.partType(row, part)) === dimension);
}

/** The column with the given rows replaced by those of `replacements`, in order. */
export function replaceRows(
  store: GeometryColumn,
  rows: Int32Array,
  replacements: GeometryColumn,
): GeometryColumn {
  const places = range(0, store.size);
  rows.forEach((row, i) => (places[row] = store.size + i));
  return takeGeometries(concatGeometries([store, replacements]), places);
}
