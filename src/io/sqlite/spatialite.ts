import { HAS_M, HAS_Z } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Database } from "./database.js";
import { type Dialect, epsgCode, portableWkt, unlessRefused } from "./dialect.js";
import { geoPackage } from "./geopackage.js";
import { warnOfEmpties } from "./geometry-kind.js";
import { encodeSpatiaLite, hasNestedMembers } from "./spatialite-blob.js";
import { folded, sqlName, sqlText } from "./sql-text.js";

// The metadata of SpatiaLite 4 and later, which its functions find by the names of the tables and columns.

const FIRST_CUSTOM_SRID = 900_914;

/** What SpatiaLite keeps on each geometry column, beside the two names that identify it. */
const DETAILS = {
  "": "geometry_type INTEGER NOT NULL, coord_dimension INTEGER NOT NULL, srid INTEGER NOT NULL, spatial_index_enabled INTEGER NOT NULL",
  _auth: "read_only INTEGER NOT NULL, hidden INTEGER NOT NULL",
  _statistics:
    "last_verified TIMESTAMP, row_count INTEGER, extent_min_x DOUBLE, extent_min_y DOUBLE, extent_max_x DOUBLE, extent_max_y DOUBLE",
  _field_infos:
    "ordinal INTEGER NOT NULL, column_name TEXT NOT NULL, null_values INTEGER, integer_values INTEGER, double_values INTEGER, " +
    "text_values INTEGER, blob_values INTEGER, max_size INTEGER, integer_min INTEGER, integer_max INTEGER, double_min DOUBLE, double_max DOUBLE",
};

function createMetadata(database: Database): void {
  database.exec(`
    CREATE TABLE store.spatial_ref_sys (
      srid INTEGER NOT NULL PRIMARY KEY, auth_name TEXT NOT NULL, auth_srid INTEGER NOT NULL,
      ref_sys_name TEXT NOT NULL DEFAULT 'Unknown', proj4text TEXT NOT NULL, srtext TEXT NOT NULL DEFAULT 'Undefined');
    INSERT INTO store.spatial_ref_sys (srid, auth_name, auth_srid, ref_sys_name, proj4text)
      VALUES (-1, 'NONE', -1, 'Undefined - Cartesian', ''), (0, 'NONE', 0, 'Undefined - Geographic Long/Lat', '');
    CREATE TABLE store.geometry_columns_time (
      f_table_name TEXT NOT NULL, f_geometry_column TEXT NOT NULL, last_insert TIMESTAMP, last_update TIMESTAMP,
      last_delete TIMESTAMP, PRIMARY KEY (f_table_name, f_geometry_column));
    CREATE TABLE store.views_geometry_columns (
      view_name TEXT NOT NULL, view_geometry TEXT NOT NULL, view_rowid TEXT NOT NULL, f_table_name TEXT NOT NULL,
      f_geometry_column TEXT NOT NULL, read_only INTEGER NOT NULL, PRIMARY KEY (view_name, view_geometry));
    CREATE TABLE store.virts_geometry_columns (
      virt_name TEXT NOT NULL, virt_geometry TEXT NOT NULL, geometry_type INTEGER NOT NULL, coord_dimension INTEGER NOT NULL,
      srid INTEGER NOT NULL, PRIMARY KEY (virt_name, virt_geometry))`);
  for (const [suffix, columns] of Object.entries(DETAILS)) {
    const key = `f_table_name, f_geometry_column${suffix === "_field_infos" ? ", ordinal, column_name" : ""}`;
    database.exec(`
      CREATE TABLE store.geometry_columns${suffix} (
        f_table_name TEXT NOT NULL, f_geometry_column TEXT NOT NULL, ${columns}, PRIMARY KEY (${key}));
      CREATE VIEW store.vector_layers${suffix} AS
        SELECT 'SpatialTable' AS layer_type, f_table_name AS table_name, f_geometry_column AS geometry_column,
          ${columns.replace(/ [A-Z ]+/g, "")} FROM geometry_columns${suffix}`);
  }
  // CREATE VIRTUAL TABLE would need the extension itself.
  database.exec(`
    PRAGMA writable_schema = ON;
    INSERT INTO store.sqlite_master
      VALUES ('table', 'SpatialIndex', 'SpatialIndex', 0, 'CREATE VIRTUAL TABLE SpatialIndex USING VirtualSpatialIndex()');
    PRAGMA writable_schema = OFF`);
}

export const spatiaLite: Dialect = {
  name: "SQLite",
  keyName: "ogc_fid",
  geometryName: "geometry",
  // GDAL takes INTEGER for 32 bits, and SQLite would turn the JSON text "1" into a number unless the type says TEXT.
  columnTypes: {
    ...geoPackage.columnTypes,
    integer: "BIGINT",
    bool: "INTEGER_BOOLEAN",
    float: "FLOAT",
    json: "JSON_TEXT",
  },

  prepare(database, isSpatial) {
    if (!isSpatial) return;
    if (!database.entry("geometry_columns")) return createMetadata(database);
    const names = database.columns("geometry_columns").map(({ name }) => name);
    if (names.includes("geometry_type") && names.includes("spatial_index_enabled")) return;
    throw new GeonoteError(
      `${database.label} keeps geometries in an older layout, which geonote only reads. Write to a new file.`,
    );
  },

  sridOf(database, crs) {
    if (crs === null) return -1;
    const [code, wkt] = [epsgCode(crs), portableWkt(crs)];
    const match = code === null ? "srtext = ?" : "lower(auth_name) = 'epsg' AND auth_srid = ?";
    const [known] = database.rows(`SELECT srid FROM store.spatial_ref_sys WHERE ${match}`, [code ?? wkt]);
    if (known) return known.srid;
    const [{ last, taken }] = database.rows(
      "SELECT max(srid) AS last, max(srid = ?) AS taken FROM store.spatial_ref_sys",
      [code],
    );
    const srid = code !== null && !taken ? code : Math.max(last + 1, FIRST_CUSTOM_SRID);
    const values = [
      srid,
      code === null ? "NONE" : "epsg",
      code ?? srid,
      crs.name,
      unlessRefused(() => crs.to_proj4()),
      wkt,
    ];
    database.run("INSERT INTO store.spatial_ref_sys VALUES (?, ?, ?, ?, ?, ?)", values);
    return srid;
  },

  register(database, table, _, geometry) {
    if (geometry === null) return;
    const { type, dims, commonDims, srid, index } = geometry;
    if (dims !== commonDims)
      warn(
        `SpatiaLite gives every geometry of ${quote(table)} the same ordinates, so those without Z or M get NaN.`,
      );
    const names = [folded(table), folded(geometry.column)];
    const ordinates = 2 + (dims & HAS_Z ? 1 : 0) + (dims & HAS_M ? 1 : 0);
    database.run("INSERT INTO store.geometry_columns VALUES (?, ?, ?, ?, ?, ?)", [
      ...names,
      type + 1000 * dims,
      ordinates,
      srid,
      index ? 1 : 0,
    ]);
    database.run("INSERT INTO store.geometry_columns_auth VALUES (?, ?, 0, 0)", names);
    for (const details of ["statistics", "time"]) {
      database.run(
        `INSERT INTO store.geometry_columns_${details} (f_table_name, f_geometry_column) VALUES (?, ?)`,
        names,
      );
    }
  },

  indexName: (table, column) => `idx_${table}_${column}`,

  addIndexAndTriggers(database, { table, column, index }) {
    const [t, g] = [table, column].map(sqlName);
    const check =
      `SELECT RAISE(ROLLBACK, 'The geometry has another type or SRID than its column') WHERE NOT EXISTS (SELECT 1 FROM geometry_columns ` +
      `WHERE f_table_name = ${sqlText(folded(table))} AND f_geometry_column = ${sqlText(folded(column))} ` +
      `AND GeometryConstraints(NEW.${g}, geometry_type, srid) = 1);`;
    const triggers: Record<string, string> = {
      ggi: `BEFORE INSERT ON ${t} BEGIN ${check}`,
      ggu: `BEFORE UPDATE OF ${g} ON ${t} BEGIN ${check}`,
    };
    if (index !== null) {
      const remove = (row: string): string => `DELETE FROM ${sqlName(index)} WHERE pkid = ${row}._rowid_;`;
      const add = `${remove("NEW")} SELECT RTreeAlign(${sqlText(index)}, NEW._rowid_, NEW.${g});`;
      triggers.gii = `AFTER INSERT ON ${t} BEGIN ${add}`;
      triggers.giu = `AFTER UPDATE OF ${g} ON ${t} BEGIN ${add}`;
      triggers.gid = `AFTER DELETE ON ${t} BEGIN ${remove("OLD")}`;
      database.run(`CREATE VIRTUAL TABLE ${database.table(index)} USING rtree(pkid, xmin, xmax, ymin, ymax)`);
    }
    for (const [prefix, body] of Object.entries(triggers))
      database.run(`CREATE TRIGGER ${database.table(`${prefix}_${table}_${column}`)} ${body} END`);
  },

  widen(database, { table, column, type, dims }, kind) {
    if (kind.dims !== dims || kind.commonDims !== dims) {
      throw new GeonoteError(
        `Cannot append to ${quote(table)}: the new geometries must have Z and M exactly where its own do. Use force_2d() or force_3d() first.`,
      );
    }
    if (type === kind.type) return;
    database.run(
      "UPDATE store.geometry_columns SET geometry_type = ? WHERE f_table_name = ? AND f_geometry_column = ?",
      [1000 * dims, table, column],
    );
  },

  touch(database, table, store) {
    if (store === null) return;
    const stale =
      "last_verified = NULL, row_count = NULL, extent_min_x = NULL, extent_min_y = NULL, extent_max_x = NULL, extent_max_y = NULL";
    database.run(`UPDATE store.geometry_columns_statistics SET ${stale} WHERE f_table_name = ?`, [
      folded(table),
    ]);
  },

  encoder(store, bounds, { dims, srid }) {
    warnOfEmpties(store, "SpatiaLite");
    if (store.types.some((_, row) => hasNestedMembers(store, row))) {
      warn(
        "SpatiaLite's collections hold only points, lines and polygons, so multi-part members were split into their parts.",
      );
    }
    return (row) =>
      store.isBlank(row)
        ? null
        : encodeSpatiaLite(store, row, dims, srid, bounds.subarray(4 * row, 4 * row + 4));
  },
};
