import type { Rules } from "../../support/options.js";

/** Where a PostgreSQL server is. What is left out comes from PGHOST, PGPASSWORD and the like. */
export interface ConnectionSettings {
  /** A name, an address, or the folder of a socket. */
  host?: string;
  /** 5432 by default. */
  port?: number;
  /** The name of the database. */
  database?: string;
  /** The role to log in as. */
  user?: string;
  /** It never appears in an error. */
  password?: string;
  /** `true`, or Node's TLS options, such as `{ ca }`. */
  ssl?: boolean | object;
}

/** A URL such as "postgresql://user:password@localhost/database", or its parts. */
export type PostgresConnection = string | URL | ConnectionSettings;

export const SETTING_RULES: Rules<ConnectionSettings> = {
  host: "string",
  port: "count",
  database: "string",
  user: "string",
  password: "string",
  ssl: "any",
};
