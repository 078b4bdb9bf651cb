import { range } from "../support/arrays.js";
import { GeometryColumn } from "./column.js";
import { HAS_Z, POINT } from "./types.js";

/** A column of points over the given arrays, which are not copied. */
export function pointColumn(xy: Float64Array, z: Float64Array | null = null): GeometryColumn {
  const size = xy.length / 2;
  const offsets = range(0, size + 1);
  return new GeometryColumn({
    types: new Uint8Array(size).fill(POINT),
    rowOffsets: offsets,
    partOffsets: offsets,
    ringOffsets: offsets,
    xy,
    z,
    m: null,
    dims: z && new Uint8Array(size).fill(HAS_Z),
    nesting: null,
  });
}

/** Whether every row is a point that is not empty, so that row `i` is vertex `i`. */
export function isAllPoints(column: GeometryColumn): boolean {
  if (column.vertexCount !== column.size) return false;
  const { types } = column;
  for (let row = 0; row < types.length; row++) if (types[row] !== POINT) return false;
  return true;
}
