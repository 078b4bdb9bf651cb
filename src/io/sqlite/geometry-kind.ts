import type { GeometryColumn } from "../../geometry/column.js";
import { HAS_M, HAS_Z, LINE_STRING, LINEAR_RING, MISSING, TYPE_NAMES, XY } from "../../geometry/types.js";
import { plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";

/** What a header declares of a layer's geometries. */
export interface GeometryKind {
  /** The type code that all rows share, or 0. */
  readonly type: number;
  /** The ordinates that some row has, and those that every row has. */
  readonly dims: number;
  readonly commonDims: number;
}

export function geometryKind(store: GeometryColumn): GeometryKind {
  let [type, dims, commonDims] = [-1, XY, HAS_Z | HAS_M];
  for (let row = 0; row < store.size; row++) {
    const own = store.types[row] === LINEAR_RING ? LINE_STRING : store.types[row];
    if (own === MISSING) continue;
    type = type === -1 || type === own ? own : 0;
    dims |= store.dimsOf(row);
    commonDims &= store.dimsOf(row);
  }
  return { type: Math.max(type, 0), dims, commonDims: commonDims & dims };
}

/** "POINT" and so on, or "GEOMETRY" for 0. */
export function sqlTypeName(type: number): string {
  return (TYPE_NAMES[type] ?? "Geometry").toUpperCase();
}

const READ_AS = [2, 2, 3, 5, 6];
const CURVE_NAMES = ["CIRCULARSTRING", "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE"];

/** The code of the type that a name such as "MULTIPOLYGON" is read as, or 0. */
export function typeNamed(name: string): number {
  const upper = name.toUpperCase();
  return (
    READ_AS[CURVE_NAMES.indexOf(upper)] ??
    Math.max(
      0,
      TYPE_NAMES.findIndex((known) => known?.toUpperCase() === upper),
    )
  );
}

/** How `list_layers` shows a type: "Point", "MultiPolygon Z", "Unknown". */
export function layerTypeName(type: number, dims: number): string {
  return type >= 1 && type <= 7 ? `${TYPE_NAMES[type]}${["", " Z", " M", " ZM"][dims]}` : "Unknown";
}

/** For formats in which a geometry needs a vertex. */
export function warnOfEmpties(store: GeometryColumn, format: string): void {
  let count = 0;
  for (let row = 0; row < store.size; row++) if (store.isBlank(row) && !store.isMissing(row)) count++;
  if (count === 0) return;
  warn(
    `${format} has no empty geometries, so ${plural(count, "row")} will read back as missing. GeoPackage keeps them.`,
  );
}
