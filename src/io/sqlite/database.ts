import { closeSync, existsSync, fstatSync, openSync, readSync, realpathSync } from "node:fs";
import { pathToFileURL } from "node:url";
import Connection from "libsql";
import { GeonoteError } from "../../support/errors.js";
import { type Value, valuesOf } from "../../table/columns/index.js";
import { CellSink } from "./cells.js";
import { type Pager, TableScan } from "./pages.js";
import { folded, sqlName, sqlText } from "./sql-text.js";

const MAGIC = "SQLite format 3\0";
const ENCODINGS = ["UTF-8", "UTF-8", "UTF-16le", "UTF-16be"];
const BUSY_TIMEOUT_MS = 5000;

/** The first 100 bytes of a file, and its size, if it is a database. */
export function databaseHeader(path: string): { bytes: Buffer; size: number } | null {
  if (!existsSync(path)) return null;
  const descriptor = openSync(path, "r");
  try {
    const stats = fstatSync(descriptor);
    const bytes = Buffer.alloc(100);
    if (stats.isFile()) readSync(descriptor, bytes);
    return bytes.toString("latin1", 0, 16) === MAGIC ? { bytes, size: stats.size } : null;
  } finally {
    closeSync(descriptor);
  }
}

/** The result of a query, kept in a temporary table. */
export interface Result {
  readonly names: readonly string[];
  readonly size: number;
  readonly scan: TableScan;
}

/**
 * A SQLite file. Values are decoded from the pages that SQLite hands over, because the driver makes an object
 * of each, cuts text at a NUL, and ends the process on text that is not UTF-8.
 */
export class Database {
  /** What to put before a name to mean this file. */
  readonly schema: string;
  private readonly connection: Connection.Database;
  private readonly encoding: string;
  private results = 0;

  /**
   * The driver keeps a connection's own file open until its statements are collected, so the file is attached
   * to one in memory. Only "query" opens it as `main`, which is what a user's SQL expects.
   */
  constructor(
    path: string,
    readonly label: string,
    purpose: "read" | "query" | "write" | "create",
  ) {
    const header = purpose === "create" ? null : databaseHeader(path);
    if (purpose !== "create" && header === null) throw new GeonoteError(`${label} is not a SQLite database.`);
    const pageSize = header?.bytes.readUInt16BE(16) ?? 1;
    if (header && header.size % (pageSize === 1 ? 65_536 : pageSize) !== 0)
      throw new Error("it ends in the middle of a page");
    this.encoding = ENCODINGS[header?.bytes[59] ?? 0] ?? "UTF-8";
    const address = `${pathToFileURL(path).href}?${header === null ? "mode=rwc" : accessFor(path, header.bytes, purpose === "write")}`;
    this.schema = purpose === "query" ? "main" : "store";
    this.connection = new Connection(purpose === "query" ? address : ":memory:");
    this.exec(
      `PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; PRAGMA foreign_keys = OFF; PRAGMA temp_store = FILE`,
    );
    if (purpose !== "query")
      this.exec(`PRAGMA encoding = '${this.encoding}'; ATTACH ${sqlText(address)} AS store`);
    this.exec(
      purpose === "write"
        ? "BEGIN IMMEDIATE"
        : purpose === "create"
          ? "PRAGMA store.journal_mode = OFF; BEGIN"
          : "BEGIN",
    );
  }

  /** Whatever was not committed is undone. */
  close(): void {
    try {
      if (this.connection.inTransaction) this.exec("ROLLBACK");
      if (this.schema !== "main") this.exec("DETACH store");
    } finally {
      this.connection.close();
    }
  }

  exec(sql: string): void {
    this.connection.exec(sql);
  }

  prepare(sql: string): Connection.Statement {
    return this.connection.prepare(sql);
  }

  run(sql: string, parameters: readonly unknown[] | object = []): void {
    this.prepare(sql).run(parameters);
  }

  /** A table of this file, as SQL. */
  table(name: string): string {
    return `${this.schema}.${sqlName(name)}`;
  }

  query(sql: string, parameters: readonly unknown[] | object = []): Result {
    const name = `geonote_result_${this.results++}`;
    this.run(`CREATE TEMP TABLE ${name} AS ${sql}`, parameters);
    const columns = this.plain(`SELECT CAST(name AS BLOB) FROM pragma_table_info('${name}', 'temp')`);
    const [[size, root]] = this.plain(
      `SELECT (SELECT max(_rowid_) FROM temp.${name}), rootpage FROM temp.sqlite_master WHERE name = '${name}'`,
    );
    const decoder = new TextDecoder(this.encoding);
    return {
      names: columns.map(([bytes]) => decoder.decode(bytes)),
      size: size ?? 0,
      scan: this.scan(root, "temp"),
    };
  }

  /** A small result, as an object for each row. */
  rows(sql: string, parameters: readonly unknown[] = []): Record<string, Value>[] {
    const { names, scan } = this.query(sql, parameters);
    const sinks = names.map((name) => new CellSink(name, null));
    while (scan.hasRow()) scan.readRow(null, sinks);
    const columns = sinks.map((sink) => valuesOf(sink.finish(this.label)));
    return columns[0].map((_, row) =>
      Object.fromEntries(names.map((name, at) => [folded(name), columns[at][row]])),
    );
  }

  /** The entry of a table or a view in the schema. */
  entry(name: string): { name: string; type: string; rootpage: number; sql: string } | undefined {
    const sql = `SELECT * FROM ${this.schema}.sqlite_master WHERE name = ? COLLATE NOCASE AND type IN ('table', 'view')`;
    return this.rows(sql, [name])[0] as never;
  }

  /** Every row of a table of metadata, or none if the file lacks it. */
  all(name: string): Record<string, Value>[] {
    return this.entry(name) ? this.rows(`SELECT * FROM ${this.table(name)}`) : [];
  }

  columns(table: string): { name: string; type: string; pk: number; hidden: number; dflt_value: unknown }[] {
    return this.rows("SELECT * FROM pragma_table_xinfo(?, ?) WHERE hidden != 1", [
      table,
      this.schema,
    ]) as never;
  }

  /** Reads the table whose tree starts at this page. */
  scan(rootPage: number, schema = this.schema): TableScan {
    const pages = this.prepare(
      `SELECT data FROM json_each(?) CROSS JOIN sqlite_dbpage('${schema}') ON pgno = value`,
    ).raw();
    const fetch = (numbers: readonly number[]): Buffer[] => {
      const found = pages.all([JSON.stringify(numbers)]) as [Buffer][];
      if (found.length !== numbers.length) throw new Error("a table points to a page that is not there");
      return found.map(([page]) => page);
    };
    const [first] = fetch([1]);
    const [[pageCount]] = this.plain(`PRAGMA ${schema}.page_count`);
    const decoder = this.encoding === "UTF-8" ? null : new TextDecoder(this.encoding);
    const pager: Pager = { pageCount, usableSize: first.length - first[20], fetch, decoder };
    return new TableScan(pager, rootPage);
  }

  /** For results that hold no text. */
  private plain(sql: string): Value[][] {
    return this.prepare(sql).raw().all([]) as Value[][];
  }
}

function accessFor(path: string, header: Buffer, writes: boolean): string {
  const has = (suffix: string): boolean => existsSync(realpathSync(path) + suffix);
  // A write that was killed has left a journal, which only a writer may roll back.
  if (writes || has("-journal")) return "mode=rw";
  // Reading a file in write-ahead mode would leave two more beside it.
  return header[18] === 2 && !has("-wal") ? "immutable=1" : "mode=ro";
}

/** An error of SQLite's that is no fault of the file's contents, in words; any other as it is. */
export function explainedError(error: unknown, label: string): unknown {
  const reason = {
    BUSY: "another program is writing to it. Close it there, and try again",
    READONLY: "you may not write to it. Work on a copy",
    CANTOPEN: "it cannot be opened. Check that you may use the file and its folder",
    FULL: "the disk is full. Free some space",
  }[/^SQLITE_([A-Z]+)/.exec((error as { code?: string }).code ?? "")?.[1] as string];
  return reason === undefined ? error : new GeonoteError(`Cannot use ${label}: ${reason}.`, { cause: error });
}
