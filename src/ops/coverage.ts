import type { GeometryColumn } from "../geometry/column.js";
import { collectionMembers, takeGeometries } from "../geometry/rows.js";
import { allRows, geosGeometries } from "./geos/drivers.js";
import type { OperationName } from "./geos/operations.js";
import { requireKind } from "./type-checks.js";

/** Runs an operation that takes all the polygons at once and gives a geometry for each. */
function overCoverage(
  call: string,
  operation: OperationName,
  column: GeometryColumn,
  ...args: number[]
): GeometryColumn {
  const members = collectionMembers(geosGeometries(call, operation, allRows(column), ...args), 0);
  let next = 0;
  return takeGeometries(
    members,
    Int32Array.from(column.types, (_, row) => (column.isMissing(row) ? -1 : next++)),
  );
}

/** Simplifies each shared edge once, so that neighbours still meet. */
export function simplifyCoverage(
  column: GeometryColumn,
  tolerance: number,
  simplifyBoundary: boolean,
): GeometryColumn {
  requireKind("simplify_coverage", column, "polygons");
  return overCoverage("simplify_coverage", "coverageSimplify", column, tolerance, Number(!simplifyBoundary));
}

/** For each row, its edges that overlap a neighbour or fail to match one. */
export function coverageFaults(call: string, column: GeometryColumn, gapWidth: number): GeometryColumn {
  return overCoverage(call, "coverageFaults", column, gapWidth);
}
