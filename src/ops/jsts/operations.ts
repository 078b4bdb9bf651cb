import type { GeometryColumn } from "../../geometry/column.js";
import { POINT, POLYGON } from "../../geometry/types.js";
import { GeonoteError, messageOf, plural } from "../../support/errors.js";
import { vertexCount } from "../columnar/facts.js";
import { mapRows, withoutEmptyParts } from "../columnar/parts.js";
import { withZ } from "../columnar/vertices.js";
import type { Pairs } from "../index/pairs.js";
import { type RowNumbers, valueAt } from "../per-row.js";
import { requireKind } from "../type-checks.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import { appendJsts, type Jsts, jstsClass, toJsts } from "./convert.js";

const VariableBuffer = jstsClass("operation/buffer/VariableBuffer");
const Distance3DOp = jstsClass("operation/distance3d/Distance3DOp");
const LengthIndexedLine = jstsClass("linearref/LengthIndexedLine");

function attempt<T>(call: string, row: number, size: number, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new GeonoteError(`${call} failed${size > 1 ? ` at row ${row}` : ""}: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}

/** Buffers each row. An empty one gives an empty polygon, and a result of `null` is missing. */
function bufferRows(column: GeometryColumn, change: (geometry: Jsts, row: number) => Jsts): GeometryColumn {
  return mapRows(column, (builder, row) => {
    if (column.isBlank(row)) return builder.addEmpty(POLYGON);
    const result = attempt("variable_buffer", row, column.size, () => change(toJsts(column, row), row));
    if (result === null) builder.addMissing();
    else appendJsts(builder, result);
  });
}

/** Buffers whose width changes evenly from each line's start to its end. */
export function taperedBuffers(column: GeometryColumn, from: RowNumbers, to: RowNumbers): GeometryColumn {
  requireKind("variable_buffer", column, "single lines");
  const taper = (line: Jsts, row: number): Jsts => {
    const [start, end] = [valueAt(from, row), valueAt(to, row)];
    return Number.isNaN(start + end) ? null : VariableBuffer().buffer(line, start, end);
  };
  return bufferRows(column, taper);
}

/** Buffers with a width for each vertex. */
export function vertexBuffers(column: GeometryColumn, distances: Float64Array): GeometryColumn {
  requireKind("variable_buffer", column, "single lines");
  const widen = (line: Jsts, row: number): Jsts => {
    const count = vertexCount(column, row);
    if (count === distances.length) return VariableBuffer().buffer(line, [...distances]);
    throw new Error(
      `the line has ${plural(count, "vertex", "vertices")} but there are ${distances.length} distances. Give one for each vertex`,
    );
  };
  return bufferRows(column, widen);
}

/** Distances through space. A geometry without z is taken to lie at height 0. */
export function distances3d(left: GeometryColumn, right: GeometryColumn, pairs: Pairs): Float64Array {
  const [a, b] = [left, right].map((column) => withZ(withoutEmptyParts(column), 0));
  return Float64Array.from(pairs.left, (row, i) => {
    const other = pairs.right[i];
    if (a.isBlank(row) || b.isBlank(other)) return NaN;
    return attempt("distance_3d", i, pairs.left.length, () =>
      Distance3DOp().distance(toJsts(a, row), toJsts(b, other)),
    );
  });
}

/** For each of `rows`, the point at a distance along that line and an offset to its left. */
export function offsetPoints(
  column: GeometryColumn,
  rows: Int32Array,
  distances: RowNumbers,
  offsets: RowNumbers,
  normalized: boolean,
): GeometryColumn {
  const builder = new GeometryBuilder(rows.length);
  let line: Jsts;
  for (let i = 0; i < rows.length; i++) {
    const [row, distance, offset] = [rows[i], valueAt(distances, i), valueAt(offsets, i)];
    if (column.isBlank(row)) {
      if (column.isMissing(row)) builder.addMissing();
      else builder.addEmpty(POINT);
      continue;
    }
    if (row !== rows[i - 1]) line = new (LengthIndexedLine())(toJsts(column, row));
    if (Number.isNaN(distance + offset)) {
      builder.addMissing();
      continue;
    }
    const along = normalized ? distance * line.getEndIndex() : distance;
    const { x, y } = attempt("interpolate", i, rows.length, () => line.extractPoint(along, offset));
    builder.addPoint(x, y);
  }
  return builder.finish();
}
