import type { CrsInput } from "../../crs/crs.js";
import type { Value } from "../../table/columns/index.js";

/** A `Table` of the `apache-arrow` package. */
export type ArrowTable = Value;

/** How geometries are stored: as WKB, which holds any mix, or as GeoArrow's lists of coordinates, for one kind. */
export type GeometryEncoding = "WKB" | "geoarrow";

/** The options of `to_arrow`. */
export interface ToArrowOptions {
  /** Whether to store the row labels. By default they are stored unless they are 0, 1, 2, ... */
  index?: boolean;
  /** "WKB" by default. */
  geometry_encoding?: GeometryEncoding;
  /** With "geoarrow": x and y in one array, which copies nothing, rather than one array each. The default is true. */
  interleaved?: boolean;
  /** `false` leaves Z out. With "geoarrow", `true` adds it as NaN where there is none. */
  include_z?: boolean;
}

/** The options of `to_feather`. */
export interface ToFeatherOptions extends Pick<ToArrowOptions, "index" | "geometry_encoding"> {
  /** "lz4" by default. "zstd" needs Node 22.15. */
  compression?: "lz4" | "zstd" | "uncompressed";
}

/** The options of `to_parquet`. */
export interface ToParquetOptions extends Pick<ToArrowOptions, "index" | "geometry_encoding"> {
  /** "snappy" by default. "zstd" needs Node 22.15. */
  compression?: "snappy" | "gzip" | "brotli" | "lz4" | "zstd" | "none" | null;
  /** Whether to store each row's bounds, so that a `bbox` read can skip row groups. The default is true. */
  write_covering_bbox?: boolean;
  /** The rows in a group, which is the least that a reader fetches: 65,536 by default. */
  row_group_size?: number;
}

/** The options of `read_sql` and `read_postgis`. */
export interface ReadSqlOptions {
  /** The column to make the geometry, which may hold WKB or WKT. By default, the first geometry column. */
  geom_col?: string;
  /** The CRS of geometries that name none. It does not reproject. */
  crs?: CrsInput;
  /** The columns to use as row labels. */
  index_col?: string | readonly string[];
  /** Values for the query's placeholders: `?` or `:name` in SQLite, `$1` in PostgreSQL. They are never read as SQL. */
  params?: readonly unknown[] | Readonly<Record<string, unknown>>;
}

/** The options of `to_sql`. */
export interface ToSqlOptions {
  /** What to do if the table exists. The default is "fail". */
  if_exists?: "fail" | "replace" | "append";
  /** Whether to store the row labels as columns. By default they are stored unless they are mere row numbers. */
  index?: boolean;
  /** The names of those columns. */
  index_label?: string | readonly string[];
  /** Whether a new table gets a spatial index. The default is true. */
  spatial_index?: boolean;
}

/** The options of `to_postgis`. */
export interface ToPostgisOptions extends ToSqlOptions {
  /** The schema of the table. By default, the connection's own, which is usually "public". */
  schema?: string;
}
