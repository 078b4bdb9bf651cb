import { fromArrow } from "../../io/arrow/from-arrow.js";
import type { PostgresConnection } from "../../io/postgis/settings.js";
import type { Source } from "../../io/source/open.js";
import { describeValue, GeonoteError, messageOf } from "../../support/errors.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import type { ReadFilters } from "../files/options.js";
import { readFrame } from "../files/read.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { wrapGeoFrame } from "../internal.js";
import type { ArrowTable, ReadSqlOptions } from "./options.js";

/**
 * Reads GeoParquet or plain Parquet: a file, a URL, bytes or a partitioned folder. Only the columns and row groups
 * that the options call for are fetched.
 *
 * @example
 * const downtown = await read_parquet("buildings.parquet", { bbox: [-71.42, 41.81, -71.4, 41.83] });
 */
export function read_parquet(source: Source, options?: ReadFilters): Promise<GeoDataFrame> {
  return readFrame("read_parquet", source, options, "Parquet");
}

/** Reads a Feather file, which is Arrow's IPC file, or an Arrow IPC stream. */
export function read_feather(source: Source, options?: ReadFilters): Promise<GeoDataFrame> {
  return readFrame("read_feather", source, options, "Arrow");
}

/** What `GeoDataFrame.from_arrow` does. */
export function frameFromArrow(table: ArrowTable, options?: { geometry?: string }): GeoDataFrame {
  const { geometry } = checkOptions("from_arrow", options, { geometry: "string" });
  if (!Array.isArray(table?.schema?.fields)) {
    throw new GeonoteError(
      `from_arrow: expected a Table or a RecordBatch of the apache-arrow package, but found ${describeValue(table)}. For a file or its bytes, use read_feather.`,
    );
  }
  let converted;
  try {
    converted = fromArrow(table.schema, table.batches ?? [table]);
  } catch (cause) {
    throw cause instanceof GeonoteError
      ? cause
      : new GeonoteError(`from_arrow: ${messageOf(cause)}.`, { cause });
  }
  if (geometry !== undefined && converted.column(geometry).dtype !== "geometry") {
    throw new GeonoteError(
      `from_arrow: geometry names a column that has no GeoArrow type. Leave it out, and convert the column with GeoSeries.from_wkb.`,
    );
  }
  return wrapGeoFrame(geometry === undefined ? converted : converted.withActiveGeometry(geometry));
}

function queryOptions(call: string, sql: unknown, options: ReadSqlOptions | undefined): ReadSqlOptions {
  checkValue(call, "sql", sql, "string");
  const given = checkOptions(call, options, {
    geom_col: "string",
    crs: "any",
    index_col: "names",
    params: "any",
  });
  const params = given.params ?? undefined;
  if (params !== undefined && !Array.isArray(params) && !isPlainObject(params)) {
    throw new GeonoteError(`${call}: params must be an array of values, but it is ${describeValue(params)}.`);
  }
  return { ...given, params };
}

/**
 * Runs a SELECT on a SQLite, SpatiaLite or GeoPackage file, or reads the table or view of that name. Geometry
 * columns come with their CRS. The file is never changed.
 *
 * @example
 * const towns = await read_sql("SELECT * FROM towns WHERE pop > ?", "places.gpkg", { params: [5000] });
 */
export async function read_sql(
  sql: string,
  database: Source,
  options?: ReadSqlOptions,
): Promise<GeoDataFrame> {
  const given = queryOptions("read_sql", sql, options);
  const { querySqlite } = await import("../../io/sqlite/query.js");
  return wrapGeoFrame(await querySqlite(sql, database, given, "read_sql"));
}

/**
 * Runs a query on PostGIS, or reads the table or view of that name. Geometry columns come with their CRS.
 *
 * @example
 * const towns = await read_postgis("SELECT * FROM towns WHERE pop > $1", url, { params: [5000] });
 */
export async function read_postgis(
  sql: string,
  con: PostgresConnection,
  options?: ReadSqlOptions,
): Promise<GeoDataFrame> {
  const given = queryOptions("read_postgis", sql, options);
  const { queryPostgis } = await import("../../io/postgis/read.js");
  return wrapGeoFrame(await queryPostgis(sql, con, given, "read_postgis"));
}
