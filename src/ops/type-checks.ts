import type { GeometryColumn } from "../geometry/column.js";
import {
  LINE_STRING,
  LINEAR_RING,
  MISSING,
  MULTI_LINE_STRING,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  TYPE_NAMES,
} from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";

const KINDS = {
  points: [[POINT], "Use centroid or representative_point() to get points."],
  lines: [[LINE_STRING, LINEAR_RING, MULTI_LINE_STRING], "A polygon's boundary is a line."],
  "single lines": [
    [LINE_STRING, LINEAR_RING],
    "Join a MultiLineString with line_merge(), or split it with explode().",
  ],
  polygons: [[POLYGON, MULTI_POLYGON], "Keep the polygons with filter(), or make some with buffer()."],
} as const;

/** Throws unless every row that is not missing or empty is of the kind that `call` needs. */
export function requireKind(
  call: string,
  column: GeometryColumn,
  kind: keyof typeof KINDS,
  role = "geometry",
): void {
  const [types, remedy] = KINDS[kind];
  const row = column.types.findIndex(
    (type, row) => type !== MISSING && !(types as readonly number[]).includes(type) && !column.isBlank(row),
  );
  if (row < 0) return;
  const which = column.size > 1 ? `the ${role} in row ${row}` : `the ${role}`;
  throw new GeonoteError(
    `${call} needs ${kind}, but ${which} is a ${TYPE_NAMES[column.types[row]]}. ${remedy}`,
  );
}
