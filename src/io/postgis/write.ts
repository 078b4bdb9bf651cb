import { pipeline } from "node:stream/promises";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { crsLabel } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import { WkbWriter } from "../../geometry/codecs/wkb-writer.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Column, GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { asBuffer } from "../source/byte-source.js";
import {
  checkAppendedCrs,
  checkAppendedType,
  type IfExists,
  missingColumn,
  tableExists,
} from "../sqlite/appending.js";
import type { CellType } from "../sqlite/cells.js";
import { epsgCode } from "../sqlite/dialect.js";
import { storedField, warnOfLoss } from "../sqlite/fields.js";
import { geometryKind, sqlTypeName } from "../sqlite/geometry-kind.js";
import { sqlName } from "../sqlite/sql-text.js";
import { inTransaction } from "./connection.js";
import { crsOfSrid, declaredSrid } from "./read.js";
import type { PostgresConnection } from "./settings.js";
import { CELL_TYPES } from "./values.js";

export interface PostgisJob {
  readonly call: string;
  readonly name: string;
  readonly schema: string | undefined;
  readonly ifExists: IfExists;
  readonly spatialIndex: boolean;
}

/** A column on its way to the server, under the name that it has there. */
interface Target {
  readonly name: string;
  readonly column: Column;
  readonly srid: number;
}

const COLUMN_TYPES: Record<CellType, string> = {
  bool: "boolean",
  integer: "bigint",
  float: "double precision",
  text: "text",
  binary: "bytea",
  date: "date",
  datetime: "timestamp",
  instant: "timestamptz",
  json: "jsonb",
};
const ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const LONGEST_NAME = 63;
const CHUNK_LENGTH = 2 ** 18;

/** Writes a table with COPY, in one transaction. */
export function writePostgis(table: Table, connection: PostgresConnection, job: PostgisJob): Promise<void> {
  const { call, name, schema, ifExists } = job;
  return inTransaction(connection, call, "READ WRITE", async (client) => {
    const tooLong = [name, schema ?? "", ...table.names].find((own) => Buffer.byteLength(own) > LONGEST_NAME);
    if (tooLong !== undefined) {
      throw new GeonoteError(
        `${call}: PostgreSQL would cut the name ${quote(tooLong)} to ${LONGEST_NAME} bytes. Choose a shorter one.`,
      );
    }
    const {
      rows: [found],
    } = await client.query("SELECT to_regtype('geometry') AS geometry, current_schema() AS schema");
    if (found.geometry === null)
      throw new GeonoteError(
        `${call}: the database does not have PostGIS. Run CREATE EXTENSION postgis in it.`,
      );
    const relation = `${sqlName(schema ?? found.schema ?? "public")}.${sqlName(name)}`;
    const exists = (await client.query("SELECT to_regclass($1) AS id", [relation])).rows[0].id !== null;
    if (exists && ifExists === "fail") throw tableExists(call, name);
    const appends = exists && ifExists === "append";
    const targets = appends
      ? await appendTargets(client, table, relation, job)
      : await newTargets(client, table);
    if (!appends) {
      if (exists) await client.query(`DROP TABLE ${relation}`);
      await client.query(`CREATE TABLE ${relation} (${targets.map(definitionOf)})`);
    }
    const copy = copyFrom(`COPY ${relation} (${targets.map((target) => sqlName(target.name))}) FROM STDIN`);
    await pipeline(copyText(targets, table.size, call), client.query(copy));
    if (appends) return;
    for (const target of targets.filter(({ column }) => job.spatialIndex && column.dtype === "geometry")) {
      await client.query(`CREATE INDEX ON ${relation} USING gist (${sqlName(target.name)})`);
    }
    await client.query(`ANALYZE ${relation}`);
  });
}

async function newTargets(client: pg.Client, table: Table): Promise<Target[]> {
  const targets: Target[] = [];
  for (const [name, column] of table.columns) {
    const crs = column.dtype === "geometry" ? column.crs : null;
    const srid = await sridOf(client, crs);
    if (crs !== null && srid === 0) {
      warn(
        `The database has no SRID for ${crsLabel(crs)}, so ${quote(name)} is stored without a CRS. To keep one, call to_crs with an EPSG code first.`,
      );
    }
    targets.push({ name, column, srid });
  }
  return targets;
}

async function sridOf(client: pg.Client, crs: CRS | null): Promise<number> {
  if (crs === null) return 0;
  const code = epsgCode(crs);
  const id = code === null ? crs.to_authority()?.join(":") : `EPSG:${code}`;
  const sql = "SELECT min(srid) AS srid FROM spatial_ref_sys WHERE upper(auth_name) || ':' || auth_srid = $1";
  return (await client.query(sql, [id])).rows[0].srid ?? 0;
}

async function appendTargets(
  client: pg.Client,
  table: Table,
  relation: string,
  { call, name: tableName }: PostgisJob,
): Promise<Target[]> {
  const { rows: columns } = await client.query(
    `SELECT attname AS name, atttypid AS type, atttypmod AS modifier, typname IN ('geometry', 'geography') AS spatial
     FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid WHERE attrelid = $1::regclass AND attnum > 0`,
    [relation],
  );
  const unclaimed = columns.filter((own) => own.spatial && !table.columns.has(own.name));
  const targets: Target[] = [];
  for (const [name, column] of table.columns) {
    const own =
      columns.find((other) => other.name === name) ??
      (name === table.geometryName && unclaimed.length === 1 && unclaimed[0]);
    if (!own)
      throw missingColumn(
        call,
        tableName,
        name,
        columns.map((other) => other.name),
      );
    let srid = 0;
    if (column.dtype === "geometry") {
      if (!own.spatial)
        throw new GeonoteError(
          `${call}: cannot append geometries to ${quote(name)}, which has another type. Replace the table.`,
        );
      const sample = `SELECT ST_SRID(${sqlName(own.name)}) AS srid FROM ${relation} WHERE ${sqlName(own.name)} IS NOT NULL LIMIT 1`;
      const wanted = await sridOf(client, column.crs);
      srid =
        own.modifier >= 0
          ? declaredSrid(own.modifier)
          : ((await client.query(sample)).rows[0]?.srid ?? wanted);
      if (srid !== wanted || srid === 0)
        checkAppendedCrs(call, tableName, await crsOfSrid(client, srid), column.crs);
    } else if (/^(date|datetime|instant)$/.test(CELL_TYPES[own.type]) && column.dtype !== "string") {
      // The server refuses other values that do not fit, but would quietly drop a time or an offset.
      checkAppendedType(call, tableName, storedField(name, column), CELL_TYPES[own.type]);
    }
    targets.push({ name: own.name, column, srid });
  }
  return targets;
}

function definitionOf({ name, column, srid }: Target): string {
  if (column.dtype === "geometry") return `${sqlName(name)} ${geometryType(name, column, srid)}`;
  return `${sqlName(name)} ${column.dtype === "duration" ? "interval" : COLUMN_TYPES[storedField(name, column).type]}`;
}

/** A type with a modifier fixes the ordinates, so a column that mixes them has only its SRID checked. */
function geometryType(name: string, { store }: GeoColumn, srid: number): string {
  const { type, dims, commonDims } = geometryKind(store);
  if (dims !== commonDims) return `geometry CHECK (ST_SRID(${sqlName(name)}) = ${srid})`;
  return `geometry(${sqlTypeName(type)}${["", "Z", "M", "ZM"][dims]}, ${srid})`;
}

function* copyText(targets: readonly Target[], size: number, call: string): Generator<string> {
  const encoders = targets.map((target) => encoderOf(target, call));
  let chunk = "";
  for (let row = 0; row < size; row++) {
    for (let at = 0; at < targets.length; at++) {
      chunk +=
        (targets[at].column.isNull(row) ? "\\N" : encoders[at](row)) +
        (at + 1 < targets.length ? "\t" : "\n");
    }
    if (chunk.length < CHUNK_LENGTH && row + 1 < size) continue;
    yield chunk;
    chunk = "";
  }
}

function encoderOf({ name, column, srid }: Target, call: string): (row: number) => string {
  if (column.dtype === "geometry") {
    const writer = new WkbWriter(column.store, { flavor: "extended", srid });
    return (row) => writer.hex(row);
  }
  if (column.dtype === "duration") return (row) => `${Math.round(column.micros[row])} microseconds`;
  if (column.dtype !== "instant") warnOfLoss(name, column, "PostgreSQL");
  else if (column.timeZone !== "UTC")
    warn(
      `PostgreSQL keeps the moments in ${quote(name)} but not their time zone, so they will read back in UTC.`,
    );
  const { cell } = storedField(name, column);
  return (row) => {
    const value = cell(row);
    if (typeof value === "object") return `\\\\x${asBuffer(value as Uint8Array).toString("hex")}`;
    if (typeof value !== "string") return String(value);
    if (value.includes("\0")) {
      throw new GeonoteError(
        `${call}: row ${row} of ${quote(name)} has a NUL character, which PostgreSQL's text cannot hold. Remove it first.`,
      );
    }
    return value.replace(/[\\\n\r\t]/g, (character) => ESCAPES[character]);
  };
}
