export type { ConnectionSettings, PostgresConnection } from "../../io/postgis/settings.js";
export type {
  ArrowTable,
  GeometryEncoding,
  ReadSqlOptions,
  ToArrowOptions,
  ToFeatherOptions,
  ToParquetOptions,
  ToPostgisOptions,
  ToSqlOptions,
} from "./options.js";
export { read_feather, read_parquet, read_postgis, read_sql } from "./read.js";
