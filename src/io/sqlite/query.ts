import { isUtf8 } from "node:buffer";
import { types } from "node:util";
import { describeValue, didYouMean, GeonoteError, listOf, messageOf, quote } from "../../support/errors.js";
import { type BinaryColumn, type Column, GeoColumn } from "../../table/columns/index.js";
import { formatValue } from "../../table/format.js";
import { Table } from "../../table/table.js";
import { damaged } from "../source/byte-source.js";
import { openSource } from "../source/open.js";
import { distinctNames } from "../tabular/assemble.js";
import { crsOfSrid, findSpatial, jsonColumns, layerNames, spatialColumns } from "./catalog.js";
import { CellSink } from "./cells.js";
import type { Database } from "./database.js";
import { GeometrySink, isGeoPackageBlob } from "./geometry-sink.js";
import { chosenGeometry, onlySrid, type QueryOptions, withQueryOptions } from "./query-options.js";
import { using } from "./read.js";
import { isSpatiaLiteBlob } from "./spatialite-blob.js";
import { cellTypeOf, folded, sqlName } from "./sql-text.js";

const QUOTED_OR_COMMENT = /'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|\/\*[^]*?\*\//g;

/** Runs a SELECT, or reads the table or view of that name. The file is not changed. */
export async function querySqlite(
  sql: string,
  input: unknown,
  options: QueryOptions,
  call: string,
): Promise<Table> {
  const source = await openSource(input, call);
  try {
    const tables: Table[] = [];
    for await (const table of using(source, (database) => [run(database, sql, options, call)], "query"))
      tables.push(table);
    return withQueryOptions(tables[0], options, call);
  } catch (error) {
    throw error instanceof GeonoteError ? error : damaged(source, messageOf(error), error);
  } finally {
    await source.close();
  }
}

function run(database: Database, text: string, options: QueryOptions, call: string): Table {
  const { label } = database;
  const spatial = spatialColumns(database);
  const sql = selectFor(database, text, call);
  let result, origins;
  try {
    result = database.query(sql, parametersFor(sql, options.params, call));
    const [{ schema }] = database.rows("SELECT CAST(group_concat(sql) AS BLOB) AS schema FROM sqlite_master");
    origins = schema === null || isUtf8(schema) ? database.prepare(sql).columns() : [];
  } catch (cause) {
    if ((cause as { code?: string }).code !== "SQLITE_ERROR") throw cause;
    throw new GeonoteError(`${call}: ${messageOf(cause)}.${advice(database, messageOf(cause))}`, { cause });
  }
  const names = distinctNames(
    result.names.map((name, at) => origins[at]?.name ?? name),
    "The result",
  );
  const json = new Map(
    [...new Set(origins.map(({ table }) => table))].map((table) => [
      table,
      table ? jsonColumns(database, table) : [],
    ]),
  );
  const sinks = names.map((name, at) => {
    const { table = null, column, type = null } = origins[at] ?? {};
    return new CellSink(name, json.get(table)?.includes(column as string) ? "json" : cellTypeOf(type));
  });
  while (result.scan.hasRow()) result.scan.readRow(null, sinks);

  const columns = sinks.map((sink, at): [string, Column] => {
    const values = sink.finish(label);
    const { table, column } = origins[at] ?? {};
    const declared = findSpatial(spatial, table ?? "").find(
      (own) => folded(own.column) === folded(column ?? ""),
    );
    const isGeometry =
      declared || sink.name === options.geom_col || (values.dtype === "binary" && holdsGeometries(values));
    return [sink.name, isGeometry ? geometriesIn(database, sink.name, values, declared?.srid, call) : values];
  });
  return new Table(columns, { geometry: chosenGeometry(columns, options.geom_col, call) });
}

function selectFor(database: Database, text: string, call: string): string {
  if (database.entry(text)) return `SELECT * FROM ${sqlName(text)}`;
  const bare = text.replace(QUOTED_OR_COMMENT, " ");
  if (/^\s*(SELECT|WITH|VALUES)\b[^;]*[;\s]*$/i.test(bare)) return text;
  const tables = layerNames(database, spatialColumns(database));
  throw new GeonoteError(
    `${call} takes one SELECT, or the name of a table or a view, but found ${quote(text)}.${didYouMean(text, tables)} ` +
      `${database.label} has ${listOf(tables, 30) || "no tables"}.`,
  );
}

function advice(database: Database, message: string): string {
  const table = /^no such table: (.*)/.exec(message)?.[1];
  if (table === undefined) {
    return /no such function/.test(message)
      ? " SpatiaLite's functions are not loaded: select the geometry, and call the frame's methods."
      : "";
  }
  const tables = layerNames(database, spatialColumns(database));
  return `${didYouMean(table, tables)} ${database.label} has ${listOf(tables, 30) || "no tables"}.`;
}

/** SQLite would take a parameter that is left out as NULL, and quietly find no rows. */
function parametersFor(sql: string, given: QueryOptions["params"] = [], call: string): unknown[] {
  const bare = sql.replace(QUOTED_OR_COMMENT, " ");
  const slots: string[] = [];
  for (const [mark] of bare.matchAll(/\?\d*|(?<![\w$])[:@$][\p{L}\d_]+/gu)) {
    if (/^\?\d/.test(mark)) slots.length = Math.max(slots.length, Math.min(Number(mark.slice(1)), 32_767));
    else if (mark === "?" || !slots.includes(mark)) slots.push(mark);
  }
  const values = Array.isArray(given)
    ? given
    : Array.from(slots, (mark) => Object.getOwnPropertyDescriptor(given, mark?.slice(1))?.value);
  if (values.length !== slots.length || values.includes(undefined)) {
    throw new GeonoteError(
      `${call}: the query has the parameters [${Array.from(slots, (mark) => mark ?? "?").join(", ")}], but params is ${describeValue(given)}. ` +
        "Give an array with a value for each ?, or an object with one for each :name.",
    );
  }
  return values.map((value) => {
    if (typeof value === "boolean" || Number.isSafeInteger(value)) return BigInt(value);
    if (typeof value === "bigint") return BigInt.asIntN(64, value) === value ? value : Number(value);
    if (types.isUint8Array(value)) return Buffer.from(value);
    return value === null || typeof value === "number" ? value : formatValue(value);
  });
}

function holdsGeometries(column: BinaryColumn): boolean {
  const { bytes, offsets } = column;
  let found = false;
  for (let row = 0; row < column.size; row++) {
    if (column.isNull(row)) continue;
    if (![isGeoPackageBlob, isSpatiaLiteBlob].some((test) => test(bytes, offsets[row], offsets[row + 1])))
      return false;
    found = true;
  }
  return found;
}

function geometriesIn(
  database: Database,
  name: string,
  values: Column,
  declaredSrid: number | undefined,
  call: string,
): GeoColumn {
  const sink = new GeometrySink(values.size, 0);
  for (let row = 0; row < values.size; row++) {
    const value = values.get(row);
    const isWkt = typeof value === "string" && !/^0[01][\da-f]+$/i.test(value);
    try {
      const bytes = typeof value === "string" ? Buffer.from(value, isWkt ? "utf8" : "hex") : value;
      if (value === null) sink.addNull();
      else if (types.isUint8Array(bytes)) sink.addBytes(bytes, 0, bytes.length, isWkt);
      else sink.addInteger();
    } catch (cause) {
      throw new GeonoteError(
        `${call}: row ${row} of ${quote(name)} is not WKB, WKT or a database's geometry: ${messageOf(cause)}`,
        { cause },
      );
    }
  }
  return new GeoColumn(
    sink.finish(database.label),
    crsOfSrid(database, onlySrid(sink.srids, name, call) ?? declaredSrid ?? 0),
  );
}
