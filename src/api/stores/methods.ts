import { ENCODINGS } from "../../io/arrow/stored-table.js";
import { toArrow } from "../../io/arrow/to-arrow.js";
import type { PostgresConnection } from "../../io/postgis/settings.js";
import { pathOf } from "../../io/source/open.js";
import type { LayerJob } from "../../io/sqlite/layer-writer.js";
import { withIndexAsColumns, writeTable } from "../../io/write.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { resetIndex } from "../../table/indexing.js";
import type { Table } from "../../table/table.js";
import { FrameBase, SeriesBase, TABLE } from "../internal.js";
import { tableOf } from "../unwrap.js";
import type {
  ArrowTable,
  ToArrowOptions,
  ToFeatherOptions,
  ToParquetOptions,
  ToPostgisOptions,
  ToSqlOptions,
} from "./options.js";

const GEOMETRY_RULES = {
  geometry_encoding: ENCODINGS,
  interleaved: "boolean",
  include_z: "boolean",
} as const;
const SQL_RULES = {
  if_exists: ["fail", "replace", "append"],
  index: "boolean",
  index_label: "names",
  spatial_index: "boolean",
} as const;

export abstract class FrameStoreMethods extends FrameBase {
  /**
   * The frame as a table of the `apache-arrow` package, with GeoArrow types for its geometries.
   *
   * @example
   * GeoDataFrame.from_arrow(gdf.to_arrow({ geometry_encoding: "geoarrow" }));
   */
  to_arrow(options?: ToArrowOptions): ArrowTable {
    return toArrow(this[TABLE], checkOptions("to_arrow", options, { index: "boolean", ...GEOMETRY_RULES }));
  }

  /** Writes GeoParquet 1.1, or plain Parquet without geometries. It keeps every column type, every CRS and the index. */
  to_parquet(path: string | URL, options?: ToParquetOptions): Promise<void> {
    return writeTable(this[TABLE], path, options, { call: "to_parquet", format: "Parquet" });
  }

  /** Writes a Feather file, or an Arrow stream if the name ends in ".arrows". It keeps what `to_parquet` keeps. */
  to_feather(path: string | URL, options?: ToFeatherOptions): Promise<void> {
    return writeTable(this[TABLE], path, options, { call: "to_feather", format: "Arrow" });
  }

  /**
   * Writes a table to a SQLite file, in one transaction, and leaves its other tables as they are. Geometries are
   * stored as SpatiaLite's, or as GeoPackage's in a GeoPackage.
   *
   * @example
   * await towns.to_sql("towns", "places.sqlite", { if_exists: "replace" });
   */
  async to_sql(name: string, database: string | URL, options?: ToSqlOptions): Promise<void> {
    const call = "to_sql";
    const given = checkOptions(call, options, SQL_RULES);
    const path = pathOf(database, call);
    const table = withLabels(call, this[TABLE], given);
    const { writeLayer } = await import("../../io/sqlite/write.js");
    await writeLayer(table, path, jobOf(call, name, given));
  }
}

export abstract class GeoFrameStoreMethods extends FrameBase {
  /**
   * Writes a table to PostGIS, in one transaction, with a spatial index.
   *
   * @example
   * await towns.to_postgis("towns", "postgresql://me:secret@localhost/gis", { if_exists: "append" });
   */
  async to_postgis(name: string, con: PostgresConnection, options?: ToPostgisOptions): Promise<void> {
    const call = "to_postgis";
    const given = checkOptions(call, options, { schema: "string", ...SQL_RULES });
    const { writePostgis } = await import("../../io/postgis/write.js");
    await writePostgis(withLabels(call, this[TABLE], given), con, {
      ...jobOf(call, name, given),
      schema: given.schema,
    });
  }
}

export abstract class GeoSeriesStoreMethods extends SeriesBase {
  /** The geometries as an `apache-arrow` table of one column, whose field holds the GeoArrow type and the CRS. */
  to_arrow(options?: Omit<ToArrowOptions, "index">): ArrowTable {
    return toArrow(tableOf(this, "to_arrow"), {
      ...checkOptions("to_arrow", options, GEOMETRY_RULES),
      index: false,
    });
  }
}

function jobOf(
  call: string,
  name: string,
  { if_exists = "fail", spatial_index = true }: ToSqlOptions,
): LayerJob {
  checkValue(call, "name", name, "string");
  return { call, name, ifExists: if_exists, spatialIndex: spatial_index };
}

function withLabels(call: string, table: Table, { index, index_label }: ToSqlOptions): Table {
  if (index_label === undefined) return withIndexAsColumns(table, index);
  const names = [index_label].flat();
  const wanted = index === false ? 0 : table.index.names.length;
  if (names.length === wanted) return resetIndex(table, { names });
  throw new GeonoteError(
    `${call}: index_label has ${plural(names.length, "name")}, but ${plural(wanted, "level")} of the index will be stored.`,
  );
}
