import type pg from "pg";
import { wkbBytes } from "../../geometry/codecs/wkb-reader.js";
import type { CRS } from "../../crs/crs.js";
import { describeValue, GeonoteError, messageOf, quote } from "../../support/errors.js";
import { GeoColumn } from "../../table/columns/index.js";
import { formatValue } from "../../table/format.js";
import { Table } from "../../table/table.js";
import { storedCrs } from "../arrow/stored-crs.js";
import { GeometrySink } from "../sqlite/geometry-sink.js";
import { chosenGeometry, onlySrid, type QueryOptions, withQueryOptions } from "../sqlite/query-options.js";
import { distinctNames, type NamedColumn } from "../tabular/assemble.js";
import { inTransaction } from "./connection.js";
import type { PostgresConnection } from "./settings.js";
import { columnFromTexts } from "./values.js";

const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** Runs a query, or reads the table or view of that name. The database is not changed. */
export function queryPostgis(
  sql: string,
  connection: PostgresConnection,
  options: QueryOptions,
  call: string,
): Promise<Table> {
  const { params = [], geom_col } = options;
  if (!Array.isArray(params)) {
    throw new GeonoteError(
      `${call}: params must be an array of the values of $1, $2, ..., but it is ${describeValue(params)}.`,
    );
  }
  return inTransaction(connection, call, "READ ONLY", async (client) => {
    const spatialTypes = await client.query(
      "SELECT oid FROM pg_type WHERE typname IN ('geometry', 'geography')",
    );
    const text = await selectFor(client, sql);
    const query = {
      text,
      values: params.map(parameter),
      rowMode: "array",
      types: AS_TEXT,
      queryMode: "extended",
    };
    const { fields, rows } = await client.query<(string | null)[]>(query as pg.QueryArrayConfig);
    const columns: NamedColumn[] = [];
    for (const [at, name] of distinctNames(
      fields.map((field) => field.name),
      "The result",
    ).entries()) {
      const { dataTypeID, dataTypeModifier } = fields[at];
      const texts = rows.map((row) => row[at]);
      const isSpatial = spatialTypes.rows.some(({ oid }) => oid === dataTypeID);
      if (isSpatial || name === geom_col) {
        const sink = geometriesFrom(name, texts, call);
        const srid = onlySrid(sink.srids, name, call) ?? (isSpatial ? declaredSrid(dataTypeModifier) : 0);
        columns.push([name, new GeoColumn(sink.finish("The result"), await crsOfSrid(client, srid))]);
      } else {
        columns.push([name, columnFromTexts(name, dataTypeID, texts)]);
      }
    }
    return withQueryOptions(
      new Table(columns, { geometry: chosenGeometry(columns, geom_col, call) }),
      options,
      call,
    );
  });
}

async function selectFor(client: pg.Client, sql: string): Promise<string> {
  const { rows } = await client.query(
    `SELECT c.oid::regclass::text AS name FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE relkind IN ('r', 'v', 'm', 'p', 'f') AND (relname = $1::text AND pg_table_is_visible(c.oid) OR nspname || '.' || relname = $1)`,
    [sql],
  );
  if (rows.length > 0) return `SELECT * FROM ${rows[0].name}`;
  return /^[\w.]+$/.test(sql)
    ? `SELECT * FROM ${sql
        .split(".")
        .map((name) => `"${name}"`)
        .join(".")}`
    : sql;
}

/** Geometries go as WKT, and dates as ISO 8601. */
function parameter(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(parameter);
  return typeof value !== "object" || value === null || ArrayBuffer.isView(value)
    ? value
    : formatValue(value);
}

function geometriesFrom(name: string, texts: readonly (string | null)[], call: string): GeometrySink {
  const sink = new GeometrySink(
    texts.length,
    texts.reduce((sum, text) => sum + (text?.length ?? 0) / 2, 0),
  );
  texts.forEach((text, row) => {
    if (text === null) return sink.addNull();
    try {
      const isWkt = !/^(\\x)?0[01]/.test(text);
      const bytes = isWkt ? Buffer.from(text) : wkbBytes(text);
      sink.addBytes(bytes, 0, bytes.length, isWkt);
    } catch (cause) {
      throw new GeonoteError(`${call}: row ${row} of ${quote(name)} is not a geometry: ${messageOf(cause)}`, {
        cause,
      });
    }
  });
  return sink;
}

/** The SRID in a type such as geometry(Point, 4326), or 0. */
export function declaredSrid(typeModifier: number): number {
  return typeModifier < 0 ? 0 : (typeModifier & 0x0fffff00) >> 8;
}

export async function crsOfSrid(client: pg.Client, srid: number): Promise<CRS | null> {
  if (srid === 0) return null;
  const [row] = (await client.query("SELECT * FROM spatial_ref_sys WHERE srid = $1", [srid])).rows;
  if (row === undefined) return storedCrs("The result", `EPSG:${srid}`);
  return storedCrs(
    "The result",
    /^(EPSG|ESRI)$/i.test(row.auth_name) && `${row.auth_name}:${row.auth_srid}`,
    row.srtext,
    row.proj4text,
  );
}
