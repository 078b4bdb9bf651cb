import { rowBounds } from "../../geometry/bounds.js";
import { GeonoteError, quote } from "../../support/errors.js";
import type { GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import {
  checkAppendedCrs,
  checkAppendedType,
  type IfExists,
  missingColumn,
  tableExists,
} from "./appending.js";
import { crsOfSrid, findSpatial, type SpatialColumn, spatialColumns } from "./catalog.js";
import type { Database } from "./database.js";
import type { Dialect } from "./dialect.js";
import { type StoredField, storedFields } from "./fields.js";
import { geometryKind, sqlTypeName } from "./geometry-kind.js";
import { insertRows } from "./insert.js";
import { extendRTree, packRTree } from "./rtree.js";
import { cellTypeOf, folded, sqlName } from "./sql-text.js";

export interface LayerJob {
  readonly call: string;
  readonly name: string;
  readonly ifExists: IfExists;
  readonly spatialIndex: boolean;
}

const RESERVED =
  /^(sqlite_|gpkg_|rtree_|(views_|virts_)?geometry_columns|vector_layers|spatial_ref_sys$|spatialindex$|$)/;
/** The tables of metadata that may mention a layer. */
const MENTIONS = {
  table_name: [
    "contents",
    "geometry_columns",
    "extensions",
    "data_columns",
    "ogr_contents",
    "metadata_reference",
  ].map((name) => `gpkg_${name}`),
  f_table_name: ["", "_auth", "_statistics", "_field_infos", "_time"].map(
    (suffix) => `geometry_columns${suffix}`,
  ),
};

/** Writes one table of a database, within the caller's transaction. */
export class LayerWriter {
  private readonly fields: StoredField[];
  private readonly geometry: GeoColumn | null;

  constructor(
    private readonly database: Database,
    private readonly dialect: Dialect,
    private readonly table: Table,
    private readonly job: LayerJob,
  ) {
    this.fields = storedFields(table, dialect.name);
    this.geometry = table.geometryName === null ? null : table.geometry();
  }

  async write(): Promise<void> {
    const { database, dialect, job } = this;
    this.checkNames();
    dialect.prepare(database, this.geometry !== null);
    const existing = database.entry(job.name);
    if (existing && job.ifExists === "fail") throw tableExists(job.call, existing.name);
    const isTiles = database
      .all("gpkg_tile_matrix_set")
      .some((row) => folded(row.table_name) === folded(job.name));
    if (existing?.type === "view" || isTiles) {
      throw new GeonoteError(
        `${job.call}: ${quote(job.name)} is a ${isTiles ? "raster" : "view"} in ${database.label}. Choose another name.`,
      );
    }
    if (existing && job.ifExists === "append") await this.append();
    else {
      if (existing) this.drop();
      await this.create();
    }
    dialect.touch(database, job.name, this.geometry?.store ?? null);
  }

  private checkNames(): void {
    const { call, name } = this.job;
    if (RESERVED.test(folded(name)))
      throw new GeonoteError(
        `${call}: the database keeps the name ${quote(name)} for itself. Choose another.`,
      );
    const seen = new Map<string, string>();
    for (const field of this.fields) {
      const other = seen.get(folded(field.name));
      if (other !== undefined) {
        throw new GeonoteError(
          `${call}: to SQLite, the columns ${quote(other)} and ${quote(field.name)} have the same name. Rename one of them.`,
        );
      }
      seen.set(folded(field.name), field.name);
    }
  }

  private freeName(wanted: string): string {
    let name = wanted;
    for (let copy = 1; this.fields.some((field) => folded(field.name) === name); copy++)
      name = `${wanted}_${copy}`;
    return name;
  }

  private drop(): void {
    const { database, job } = this;
    for (const { index } of findSpatial(spatialColumns(database), job.name)) {
      if (index !== null) database.run(`DROP TABLE IF EXISTS ${database.table(index)}`);
    }
    database.run(`DROP TABLE ${database.table(job.name)}`);
    for (const [column, tables] of Object.entries(MENTIONS)) {
      for (const table of tables.filter((name) => database.entry(name))) {
        database.run(`DELETE FROM ${database.table(table)} WHERE ${column} = ? COLLATE NOCASE`, [job.name]);
      }
    }
  }

  private async create(): Promise<void> {
    const { database, dialect, geometry, job } = this;
    const [key, column] = [dialect.keyName, dialect.geometryName].map((name) => this.freeName(name));
    const spatial = geometry && {
      ...geometryKind(geometry.store),
      table: job.name,
      column,
      srid: dialect.sridOf(database, geometry.crs),
      index: job.spatialIndex ? dialect.indexName(job.name, column) : null,
    };
    const needsKey = spatial !== null || dialect.name === "GeoPackage" || this.fields.length === 0;
    const definitions = [
      ...(needsKey ? [`${sqlName(key)} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL`] : []),
      ...this.fields.map(({ name, type }) => `${sqlName(name)} ${dialect.columnTypes[type]}`),
      ...(spatial ? [`${sqlName(column)} ${sqlTypeName(spatial.type)}`] : []),
    ];
    database.run(`CREATE TABLE ${database.table(job.name)} (${definitions.join(", ")})`);
    dialect.register(database, job.name, this.fields, spatial);
    const bounds = await this.insert(spatial, spatial === null && this.fields.length === 0 ? 1n : null);
    if (spatial === null) return;
    dialect.addIndexAndTriggers(database, spatial, key);
    if (spatial.index !== null) await packRTree(database, spatial.index, bounds);
  }

  private async append(): Promise<void> {
    const { database, geometry, job } = this;
    const { call, name } = job;
    const columns = database.columns(name);
    const [spatial = null] = findSpatial(spatialColumns(database), name);
    for (const field of this.fields) {
      const own = columns.find((column) => folded(column.name) === folded(field.name));
      if (own === undefined)
        throw missingColumn(
          call,
          name,
          field.name,
          columns.map((column) => column.name),
        );
      if (own.pk && geometry && /^integer$/i.test(own.type)) {
        throw new GeonoteError(
          `${call}: ${quote(name)} numbers its rows itself, in ${quote(own.name)}. Drop or rename that column.`,
        );
      }
      const declared = cellTypeOf(own.type);
      // DATETIME holds text, with an offset or without.
      checkAppendedType(
        call,
        name,
        field,
        declared === "datetime" && field.type === "instant" ? "instant" : declared,
      );
    }
    if (geometry === null)
      return void (await this.insert(null, this.fields.length === 0 ? this.nextId() : null));
    if (spatial === null)
      throw new GeonoteError(
        `${call}: cannot append geometries to ${quote(name)}, which has none. Replace the table.`,
      );
    checkAppendedCrs(call, name, crsOfSrid(database, spatial.srid), geometry.crs);
    if (geometry.store.types.some(Boolean))
      this.dialect.widen(database, spatial, geometryKind(geometry.store));

    // These triggers call functions that only GDAL and SpatiaLite have, so their work is done here.
    const triggers = database
      .rows(
        "SELECT name, sql FROM store.sqlite_master WHERE type = 'trigger' AND tbl_name = ? COLLATE NOCASE",
        [name],
      )
      .filter(({ sql }) => /\b(ST_\w+|GPKG_\w+|GeometryConstraints|RTreeAlign) ?\(/i.test(sql));
    for (const trigger of triggers) database.run(`DROP TRIGGER ${database.table(trigger.name)}`);
    const firstId = this.nextId();
    const bounds = await this.insert(spatial, firstId);
    if (spatial.index !== null && database.entry(spatial.index))
      await extendRTree(database, spatial.index, bounds, firstId);
    for (const { sql } of triggers) database.run(sql.replace(/^CREATE TRIGGER\s+/i, "$&store."));
  }

  /** The id of a deleted row is not given out again. */
  private nextId(): bigint {
    const { database, job } = this;
    const [{ last }] = database.rows(`SELECT max(_rowid_) AS last FROM ${database.table(job.name)}`);
    const issued =
      database.all("sqlite_sequence").find((row) => folded(row.name) === folded(job.name))?.seq ?? 0;
    return BigInt(issued > (last ?? 0) ? issued : (last ?? 0)) + 1n;
  }

  /** Inserts the rows, and returns their bounds. Without `firstId`, SQLite numbers them. */
  private async insert(spatial: SpatialColumn | null, firstId: bigint | null): Promise<Float64Array> {
    const { database, geometry } = this;
    const cells = new Map<string, (row: number) => unknown>(
      this.fields.map(({ name, cell }) => [sqlName(name), cell]),
    );
    const bounds = geometry ? rowBounds(geometry.store) : new Float64Array(0);
    if (geometry && spatial)
      cells.set(sqlName(spatial.column), this.dialect.encoder(geometry.store, bounds, spatial));
    if (firstId !== null) cells.set("_rowid_", (row) => firstId + BigInt(row));
    await insertRows(database, database.table(this.job.name), [...cells.keys()], this.table.size, [
      ...cells.values(),
    ]);
    return bounds;
  }
}
