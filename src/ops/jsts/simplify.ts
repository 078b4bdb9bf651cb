import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { collectionMembers, concatGeometries, takeGeometries } from "../../geometry/rows.js";
import {
  COLLECTION,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
} from "../../geometry/types.js";
import { range } from "../../support/arrays.js";
import { mapRows } from "../columnar/parts.js";
import { type RowNumbers, valueAt } from "../per-row.js";
import { isValid, makeValid } from "../validity.js";
import { jstsClass } from "./convert.js";

// jsts's simplifier of whole geometries fails on points and repairs with buffer(0), so it is given only lines.
const lineSimplifier = jstsClass("simplify/VWLineSimplifier");
const coordinateClass = jstsClass("geom/Coordinate");

/** Visvalingam–Whyatt simplification. Rings that collapse are dropped, and polygons that tangle are repaired. */
export function simplifyByArea(column: GeometryColumn, tolerances: RowNumbers): GeometryColumn {
  const simpler = mapRows(column, (builder, row) => {
    const tolerance = valueAt(tolerances, row);
    if (Number.isNaN(tolerance)) builder.addMissing();
    else addSimplified(builder, column, row, tolerance);
  });
  const valid = isValid(simpler);
  const rows = range(0, simpler.size);
  const tangled = rows.filter(
    (row) => !valid[row] && [POLYGON, COLLECTION].includes(singleType(simpler.types[row])),
  );
  if (tangled.length === 0) return simpler;
  const repaired = makeValid(takeGeometries(simpler, tangled), "structure", false);
  tangled.forEach((row, i) => (rows[row] = simpler.size + i));
  return takeGeometries(concatGeometries([simpler, repaired]), rows);
}

function addSimplified(
  builder: GeometryBuilder,
  column: GeometryColumn,
  row: number,
  tolerance: number,
): void {
  const type = column.types[row];
  if (singleType(type) === POINT || column.isBlank(row)) return builder.addRow(column, row);
  // A ring may collapse to a line.
  builder.begin(type === LINEAR_RING ? LINE_STRING : type, column.dimsOf(row));
  if (type === COLLECTION) {
    const members = collectionMembers(column, row);
    for (let i = 0; i < members.size; i++) addSimplified(builder, members, i, tolerance);
    return builder.end();
  }
  const least = singleType(type) === POLYGON ? 4 : 2;
  for (let part = column.rowOffsets[row]; part < column.rowOffsets[row + 1]; part++) {
    const rings = Array.from(range(column.partOffsets[part], column.partOffsets[part + 1]), (ring) =>
      keptVertices(column, ring, tolerance),
    );
    if (rings.length === 0 || rings[0].length < least) continue;
    for (const kept of rings.filter((ring) => ring.length >= least)) {
      for (const at of kept) builder.copyVertices(column, at, at + 1);
      builder.endRing();
    }
    if (isMulti(type)) builder.endPart();
  }
  builder.end();
}

function keptVertices({ ringOffsets, xy }: GeometryColumn, ring: number, tolerance: number): number[] {
  const [first, end] = [ringOffsets[ring], ringOffsets[ring + 1]];
  const Coordinate = coordinateClass();
  // Each vertex carries its position as its z, which the simplifier does not look at.
  const line = Array.from(range(first, end), (at) => new Coordinate(xy[2 * at], xy[2 * at + 1], at));
  return lineSimplifier()
    .simplify(line, tolerance)
    .map(({ z }: { z: number }) => z);
}
