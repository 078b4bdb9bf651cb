import type { GeometryColumn } from "../../geometry/column.js";
import { HAS_Z, LINEAR_RING, POLYGON, XY } from "../../geometry/types.js";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { type RowNumbers, valueAt } from "../per-row.js";

export function withoutZM(column: GeometryColumn): GeometryColumn {
  return column.with({ z: null, m: null, dims: null });
}

/** Gives a z to the rows that have none. */
export function withZ(column: GeometryColumn, heights: RowNumbers): GeometryColumn {
  const z = column.z?.slice() ?? new Float64Array(column.vertexCount);
  for (let row = 0; row < column.size; row++) {
    if (!(column.dimsOf(row) & HAS_Z))
      z.fill(valueAt(heights, row), column.firstVertex(row), column.firstVertex(row + 1));
  }
  return column.with({
    z,
    dims: column.types.map((_, row) => (column.isMissing(row) ? XY : column.dimsOf(row) | HAS_Z)),
  });
}

/** The row of each vertex. */
export function vertexRows(column: GeometryColumn): Int32Array {
  const rows = new Int32Array(column.vertexCount);
  for (let row = 0; row < column.size; row++)
    rows.fill(row, column.firstVertex(row), column.firstVertex(row + 1));
  return rows;
}

/** Replaces all the vertices with those that `change` makes of them. Without `includeZ`, z is dropped. */
export function changeVertices(
  column: GeometryColumn,
  change: (positions: number[][]) => ArrayLike<ArrayLike<number>>,
  includeZ: boolean,
): GeometryColumn {
  const count = column.vertexCount;
  const positions = Array.from({ length: count }, (_, at) => {
    const position = [column.xy[2 * at], column.xy[2 * at + 1]];
    return includeZ ? [...position, column.z?.[at] ?? NaN] : position;
  });
  const changed = change(positions);
  if (changed?.length !== count) {
    throw new GeonoteError(
      `transform: the function was given ${plural(count, "position")} and must return as many, but it returned ` +
        `${describeValue(changed)}. It is called once for all, as in coords => coords.map(([x, y]) => [x + 1, y]).`,
    );
  }
  const xy = new Float64Array(2 * count);
  const z = includeZ && column.z ? new Float64Array(count) : null;
  for (let at = 0; at < count; at++) {
    const position = changed[at];
    if (
      position?.length !== (includeZ ? 3 : 2) ||
      typeof position[0] !== "number" ||
      typeof position[1] !== "number"
    ) {
      throw new GeonoteError(
        `transform: each position must be ${includeZ ? "[x, y, z]" : "[x, y]"}, but number ${at} is ${describeValue(position)}.`,
      );
    }
    xy[2 * at] = position[0];
    xy[2 * at + 1] = position[1];
    if (z !== null) z[at] = position[2];
  }
  closeRings(column, xy);
  const dims = z ? column.dims : column.m && (column.dims as Uint8Array).map((bits) => bits & ~HAS_Z);
  return column.with({ xy, z, dims });
}

/** A function that jitters vertices moves a ring's first and last apart. */
function closeRings(column: GeometryColumn, xy: Float64Array): void {
  const { rowOffsets, partOffsets, ringOffsets } = column;
  for (let row = 0; row < column.size; row++) {
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      const type = column.partType(row, part);
      if (type !== POLYGON && type !== LINEAR_RING) continue;
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        xy.copyWithin(2 * ringOffsets[ring + 1] - 2, 2 * ringOffsets[ring], 2 * ringOffsets[ring] + 2);
      }
    }
  }
}
