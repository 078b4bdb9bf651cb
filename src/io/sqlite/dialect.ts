import type { CRS } from "../../crs/crs.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError } from "../../support/errors.js";
import type { SpatialColumn } from "./catalog.js";
import type { CellType } from "./cells.js";
import type { Database } from "./database.js";
import type { StoredField } from "./fields.js";
import type { GeometryKind } from "./geometry-kind.js";

/** How one kind of spatial database keeps its metadata and its geometries. */
export interface Dialect {
  readonly name: string;
  readonly keyName: string;
  readonly geometryName: string;
  readonly columnTypes: Readonly<Record<CellType, string>>;
  /** Makes the tables of metadata that are not there yet. */
  prepare(database: Database, isSpatial: boolean): void;
  /** The SRID of a CRS, which is added if the database lacks it. */
  sridOf(database: Database, crs: CRS | null): number;
  /** Describes a new table in the metadata. */
  register(
    database: Database,
    table: string,
    fields: readonly StoredField[],
    geometry: (SpatialColumn & GeometryKind) | null,
  ): void;
  /** Makes an empty R-tree, and the triggers by which other programs keep it and the column right. */
  addIndexAndTriggers(database: Database, spatial: SpatialColumn, key: string): void;
  indexName(table: string, column: string): string;
  /** Makes the metadata admit geometries of another kind. */
  widen(database: Database, spatial: SpatialColumn, kind: GeometryKind): void;
  /** Notes that rows were added. */
  touch(database: Database, table: string, store: GeometryColumn | null): void;
  encoder(
    store: GeometryColumn,
    bounds: Float64Array,
    spatial: SpatialColumn,
  ): (row: number) => Uint8Array | null;
}

/** The EPSG code to store. Longitude and latitude on WGS 84 is 4326 under any name. */
export function epsgCode(crs: CRS): number | null {
  return crs.equals(4326) ? 4326 : crs.to_epsg();
}

/** WKT 1, which every program reads, unless it cannot say the same. */
export function portableWkt(crs: CRS): string {
  const older = unlessRefused(() => crs.to_wkt("WKT1_GDAL"));
  return older !== "" && (epsgCode(crs) !== null || crs.equals(older)) ? older : crs.to_wkt();
}

/** The text, or none where a CRS has no such form. */
export function unlessRefused(write: () => string): string {
  try {
    return write();
  } catch (error) {
    if (error instanceof GeonoteError) return "";
    throw error;
  }
}
