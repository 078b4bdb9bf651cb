import { CRS } from "../../crs/crs.js";
import { totalBounds } from "../../geometry/bounds.js";
import { WkbWriter } from "../../geometry/codecs/wkb-writer.js";
import { HAS_M, HAS_Z, POINT } from "../../geometry/types.js";
import { UNDEFINED_SRID } from "./catalog.js";
import type { Database } from "./database.js";
import { type Dialect, epsgCode, portableWkt } from "./dialect.js";
import { sqlTypeName } from "./geometry-kind.js";
import { sqlName } from "./sql-text.js";

// GeoPackage 1.3. The standard fixes these tables and triggers: https://www.geopackage.org/spec130/

const NOW = "strftime('%Y-%m-%dT%H:%M:%fZ','now')";
const SPEC = "http://www.geopackage.org/spec120/";
const FIRST_CUSTOM_SRID = 100_000;
const UNDEFINED_WKT =
  'LOCAL_CS["Undefined SRS",LOCAL_DATUM["unknown",32767],UNIT["unknown",0],AXIS["Easting",EAST],AXIS["Northing",NORTH]]';
const SLAB_BYTES = 2 ** 20;

const CORE_TABLES = `
  CREATE TABLE IF NOT EXISTS store.gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
  CREATE TABLE IF NOT EXISTS store.gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (${NOW}), min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
    srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
  CREATE TABLE IF NOT EXISTS store.gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
  CREATE TABLE IF NOT EXISTS store.gpkg_extensions (
    table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
    UNIQUE (table_name, column_name, extension_name))`;

const SCHEMA_TABLES = `
  CREATE TABLE store.gpkg_data_columns (
    table_name TEXT NOT NULL, column_name TEXT NOT NULL, name TEXT, title TEXT, description TEXT, mime_type TEXT,
    constraint_name TEXT, PRIMARY KEY (table_name, column_name), UNIQUE (table_name, name));
  CREATE TABLE IF NOT EXISTS store.gpkg_data_column_constraints (
    constraint_name TEXT NOT NULL, constraint_type TEXT NOT NULL, value TEXT, min NUMERIC, min_is_inclusive BOOLEAN,
    max NUMERIC, max_is_inclusive BOOLEAN, description TEXT, UNIQUE (constraint_name, constraint_type, value));
  INSERT INTO store.gpkg_extensions VALUES
    ('gpkg_data_columns', NULL, 'gpkg_schema', '${SPEC}#extension_schema', 'read-write'),
    ('gpkg_data_column_constraints', NULL, 'gpkg_schema', '${SPEC}#extension_schema', 'read-write')`;

export const geoPackage: Dialect = {
  name: "GeoPackage",
  keyName: "fid",
  geometryName: "geom",
  columnTypes: {
    bool: "BOOLEAN",
    integer: "INTEGER",
    float: "REAL",
    text: "TEXT",
    binary: "BLOB",
    date: "DATE",
    datetime: "DATETIME",
    instant: "DATETIME",
    json: "TEXT",
  },

  prepare(database) {
    const isNew = !database.entry("gpkg_contents");
    database.exec(CORE_TABLES);
    if (!isNew) return;
    database.exec("PRAGMA store.application_id = 0x47504B47; PRAGMA store.user_version = 10300");
    addSystem(database, "Undefined Cartesian SRS", -1, "NONE", -1, "undefined");
    addSystem(database, "Undefined geographic SRS", 0, "NONE", 0, "undefined");
    this.sridOf(database, new CRS(4326));
  },

  sridOf(database, crs) {
    const code = crs === null ? UNDEFINED_SRID : epsgCode(crs);
    const authority = crs === null ? "GDAL" : code === null ? "NONE" : "EPSG";
    const definition = crs === null ? UNDEFINED_WKT : portableWkt(crs);
    const systems = database.all("gpkg_spatial_ref_sys");
    const known = systems.find((row) =>
      code === null
        ? row.definition === definition
        : row.organization.toUpperCase() === authority && row.organization_coordsys_id === code,
    );
    if (known) return known.srs_id;
    let srid = code ?? FIRST_CUSTOM_SRID;
    while (systems.some((row) => row.srs_id === srid)) srid = Math.max(srid + 1, FIRST_CUSTOM_SRID);
    addSystem(database, crs?.name ?? "Undefined SRS", srid, authority, code ?? srid, definition);
    return srid;
  },

  register(database, table, fields, geometry) {
    database.run(
      "INSERT INTO store.gpkg_contents (table_name, data_type, identifier, srs_id) " +
        "VALUES (?1, ?2, nullif(?1, (SELECT identifier FROM store.gpkg_contents WHERE identifier = ?1)), ?3)",
      [table, geometry ? "features" : "attributes", geometry?.srid ?? null],
    );
    for (const { name } of fields.filter(({ type }) => type === "json")) {
      if (!database.entry("gpkg_data_columns")) database.exec(SCHEMA_TABLES);
      database.run(
        "INSERT INTO store.gpkg_data_columns (table_name, column_name, mime_type) VALUES (?, ?, 'application/json')",
        [table, name],
      );
    }
    if (geometry === null) return;
    // 0 is never, 1 is always, and 2 is sometimes.
    const presence = (bit: number): number => (geometry.commonDims & bit ? 1 : geometry.dims & bit ? 2 : 0);
    const values = [
      table,
      geometry.column,
      sqlTypeName(geometry.type),
      geometry.srid,
      presence(HAS_Z),
      presence(HAS_M),
    ];
    database.run("INSERT INTO store.gpkg_geometry_columns VALUES (?, ?, ?, ?, ?, ?)", values);
  },

  indexName: (table, column) => `rtree_${table}_${column}`,

  addIndexAndTriggers(database, { table, column, index }, key) {
    if (index === null) return;
    const [t, g, id, tree] = [table, column, key, index].map(sqlName);
    const [present, absent] = [
      `NEW.${g} NOTNULL AND NOT ST_IsEmpty(NEW.${g})`,
      `NEW.${g} ISNULL OR ST_IsEmpty(NEW.${g})`,
    ];
    const box = ["MinX", "MaxX", "MinY", "MaxY"].map((side) => `ST_${side}(NEW.${g})`);
    const add = `INSERT OR REPLACE INTO ${tree} VALUES (NEW.${id}, ${box});`;
    const remove = `DELETE FROM ${tree} WHERE id = OLD.${id};`;
    const triggers = {
      insert: `INSERT ON ${t} WHEN (${present}) BEGIN ${add}`,
      update1: `UPDATE OF ${g} ON ${t} WHEN OLD.${id} = NEW.${id} AND (${present}) BEGIN ${add}`,
      update2: `UPDATE OF ${g} ON ${t} WHEN OLD.${id} = NEW.${id} AND (${absent}) BEGIN ${remove}`,
      update3: `UPDATE ON ${t} WHEN OLD.${id} != NEW.${id} AND (${present}) BEGIN ${remove} ${add}`,
      update4: `UPDATE ON ${t} WHEN OLD.${id} != NEW.${id} AND (${absent}) BEGIN DELETE FROM ${tree} WHERE id IN (OLD.${id}, NEW.${id});`,
      delete: `DELETE ON ${t} WHEN OLD.${g} NOT NULL BEGIN ${remove}`,
    };
    database.run(`CREATE VIRTUAL TABLE store.${tree} USING rtree(id, minx, maxx, miny, maxy)`);
    for (const [suffix, body] of Object.entries(triggers))
      database.run(`CREATE TRIGGER ${database.table(`${index}_${suffix}`)} AFTER ${body} END`);
    database.run(
      `INSERT INTO store.gpkg_extensions VALUES (?, ?, 'gpkg_rtree_index', '${SPEC}#extension_rtree', 'write-only')`,
      [table, column],
    );
  },

  widen(database, { table, type }, kind) {
    const presence = (name: string, bit: number): string =>
      kind.commonDims & bit ? `iif(${name} = 1, 1, 2)` : kind.dims & bit ? "2" : `iif(${name} = 0, 0, 2)`;
    const typeName = type === kind.type ? "geometry_type_name" : "'GEOMETRY'";
    database.run(
      `UPDATE store.gpkg_geometry_columns SET geometry_type_name = ${typeName}, z = ${presence("z", HAS_Z)}, m = ${presence("m", HAS_M)} WHERE table_name = ?`,
      [table],
    );
  },

  touch(database, table, store) {
    const update = (changes: string, values: readonly number[] = []): void =>
      database.run(`UPDATE store.gpkg_contents SET ${changes} WHERE table_name = ?1 COLLATE NOCASE`, [
        table,
        ...values,
      ]);
    update(`last_change = ${NOW}`);
    if (store === null || store.vertexCount === 0) return;
    // An extent that is not known stays so, unless these are the only rows.
    const [{ size }] = database.rows(`SELECT count(*) AS size FROM ${database.table(table)}`);
    const sides = ["min_x", "min_y", "max_x", "max_y"].map((side, at) =>
      size === store.size ? `${side} = ?${at + 2}` : `${side} = ${side.slice(0, 3)}(${side}, ?${at + 2})`,
    );
    update(sides.join(), totalBounds(store));
  },

  encoder(store, bounds, { srid }) {
    const writer = new WkbWriter(store);
    let [view, at] = [new DataView(new ArrayBuffer(0)), 0];
    return (row) => {
      if (store.isMissing(row)) return null;
      const isEmpty = store.isBlank(row);
      const hasEnvelope = !isEmpty && store.types[row] !== POINT;
      const length = 40 + writer.byteLength(row);
      if (at + length > view.byteLength)
        [view, at] = [new DataView(new ArrayBuffer(Math.max(length, SLAB_BYTES))), 0];
      const start = at;
      // "GP", version 0, then flags: little-endian, with an envelope, empty.
      view.setUint32(at, 0x47500001 | (hasEnvelope ? 0x02 : 0) | (isEmpty ? 0x10 : 0));
      view.setInt32(at + 4, srid, true);
      at += 8;
      for (let side = 0; hasEnvelope && side < 4; side++, at += 8)
        view.setFloat64(at, bounds[4 * row + (side >> 1) + 2 * (side & 1)], true);
      at = writer.write(row, view, at);
      return Buffer.from(view.buffer, start, at - start);
    };
  },
};

function addSystem(
  database: Database,
  ...values: [name: string, srid: number, authority: string, code: number, wkt: string]
): void {
  const hasWkt2 = database.columns("gpkg_spatial_ref_sys").some(({ name }) => name === "definition_12_063");
  database.run(
    `INSERT INTO store.gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition${hasWkt2 ? ", definition_12_063" : ""}) ` +
      `VALUES (?, ?, ?, ?, ?${hasWkt2 ? ", 'undefined'" : ""})`,
    values,
  );
}
