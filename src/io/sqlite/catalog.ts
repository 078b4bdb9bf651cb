import type { CRS } from "../../crs/crs.js";
import { HAS_M, HAS_Z } from "../../geometry/types.js";
import type { Value } from "../../table/columns/index.js";
import { storedCrs } from "../arrow/stored-crs.js";
import type { Database } from "./database.js";
import { typeNamed } from "./geometry-kind.js";
import { folded } from "./sql-text.js";

/** A geometry column that the database's metadata describes. */
export interface SpatialColumn {
  readonly table: string;
  readonly column: string;
  readonly type: number;
  readonly dims: number;
  readonly srid: number;
  /** The name that its R-tree has, if it has one. */
  readonly index: string | null;
}

/** GDAL's stand-in for no CRS, in a GeoPackage. */
export const UNDEFINED_SRID = 99_999;

/** What older GDAL adds to a GeoPackage with no features, to make it valid. */
const PLACEHOLDER = "ogr_empty_table";

const OWN_TABLES = new RegExp(
  "^(sqlite_|gpkg_|gpkgext_|rtree_|idx_|spatial_ref_sys|(views_|virts_)?geometry_columns|geom_cols_ref_sys$|vector_(layers|coverages)|" +
    "raster_coverages|spatialite_history$|sql_statements_log$|data_licenses$|spatialindex$|elementarygeometries$|knn2?$|" +
    "se_|iso_metadata|wms_get|wms_(ref_sys|settings)$|stored_(procedures|variables)$|rl2map_|layer_(params|statistics|styles)$)",
);

export function isGeoPackage(database: Database): boolean {
  return database.entry("gpkg_contents") !== undefined;
}

/** The geometry columns of a GeoPackage, of any version of SpatiaLite, or of GDAL's plain SQLite. */
export function spatialColumns(database: Database): SpatialColumn[] {
  if (isGeoPackage(database)) {
    return database.all("gpkg_geometry_columns").map((row) => ({
      table: row.table_name,
      column: row.column_name,
      type: typeNamed(row.geometry_type_name),
      dims: (row.z && HAS_Z) | (row.m && HAS_M),
      srid: row.srs_id,
      index: `rtree_${row.table_name}_${row.column_name}`,
    }));
  }
  const tables = database.all("geometry_columns").map(spatiaLiteColumn);
  const views = database.all("views_geometry_columns").flatMap((row) => {
    const base = findSpatial(tables, row.f_table_name).find(
      ({ column }) => folded(column) === folded(row.f_geometry_column),
    );
    return base ? [{ ...base, table: row.view_name, column: row.view_geometry, index: null }] : [];
  });
  return [...tables, ...views];
}

function spatiaLiteColumn(row: Record<string, Value>): SpatialColumn {
  const code = row.geometry_type ?? typeNamed(row.type);
  const named = { "3": HAS_Z, XYZ: HAS_Z, XYM: HAS_M, "4": HAS_Z | HAS_M, XYZM: HAS_Z | HAS_M }[
    String(row.coord_dimension)
  ];
  return {
    table: row.f_table_name,
    column: row.f_geometry_column,
    type: code % 1000,
    dims: code >= 1000 ? Math.floor(code / 1000) & 3 : (named ?? 0),
    srid: row.srid ?? 0,
    index: row.spatial_index_enabled === 1 ? `idx_${row.f_table_name}_${row.f_geometry_column}` : null,
  };
}

export function findSpatial(columns: readonly SpatialColumn[], table: string): SpatialColumn[] {
  return columns.filter((column) => folded(column.table) === folded(table));
}

/** The tables and views that hold the user's data, those with geometries first. */
export function layerNames(database: Database, spatial: readonly SpatialColumn[]): string[] {
  const entries = database.rows(
    `SELECT name, sql FROM ${database.schema}.sqlite_master WHERE type IN ('table', 'view')`,
  );
  const spelled = new Map<string, string>(entries.map(({ name }) => [folded(name), name]));
  const contents = database.all("gpkg_contents");
  const isVector = ({ data_type }: Record<string, Value>): boolean =>
    /^(features|attributes|aspatial)$/.test(data_type);
  const listed = contents.filter(isVector).map((row) => row.table_name);
  const others = new Set(contents.map((row) => folded(row.table_name)));
  const unlisted = entries.filter(
    ({ name, sql }) =>
      !OWN_TABLES.test(folded(name)) && !others.has(folded(name)) && !/^CREATE VIRTUAL/i.test(sql),
  );
  const hasGeometry = (name: string): boolean => findSpatial(spatial, name).length > 0;
  const names = [
    ...listed.filter(hasGeometry),
    ...spatial.map(({ table }) => table),
    ...listed,
    ...unlisted.map(({ name }) => name),
  ];
  return [...new Set(names.flatMap((name) => spelled.get(folded(name)) ?? []))].filter(
    (name) => name !== PLACEHOLDER,
  );
}

export function crsOfSrid(database: Database, srid: number): CRS | null {
  if (!(srid > 0)) return null;
  const [table, key] = isGeoPackage(database)
    ? ["gpkg_spatial_ref_sys", "srs_id"]
    : ["spatial_ref_sys", "srid"];
  const [row] = database.entry(table)
    ? database.rows(`SELECT * FROM ${database.table(table)} WHERE ${key} = ?`, [srid])
    : [];
  if (row === undefined) return storedCrs(database.label, `EPSG:${srid}`);
  if (/^undefined/i.test(row.srs_name ?? "")) return null;
  const authority = String(row.organization ?? row.auth_name).toUpperCase();
  const code =
    /^(EPSG|ESRI|OGC|IGNF)$/.test(authority) &&
    `${authority}:${row.organization_coordsys_id ?? row.auth_srid}`;
  const texts = [row.definition_12_063, row.definition, row.srtext, row.srs_wkt, row.proj4text];
  return storedCrs(database.label, code, ...texts.filter((text) => !/^undefined$/i.test(text)));
}

/** The columns of a table that a GeoPackage marks as JSON. */
export function jsonColumns(database: Database, table: string): string[] {
  return database
    .all("gpkg_data_columns")
    .filter((row) => folded(row.table_name) === folded(table) && row.mime_type === "application/json")
    .map((row) => row.column_name);
}
