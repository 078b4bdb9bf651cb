import { setImmediate } from "node:timers/promises";
import type { CRS } from "../../crs/crs.js";
import { GeonoteError, messageOf, quote } from "../../support/errors.js";
import { GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import type { Table } from "../../table/table.js";
import type { Reader, ReadRequest } from "../format.js";
import { type ByteSource, localFile } from "../source/byte-source.js";
import { featureTable, type NamedColumn } from "../tabular/assemble.js";
import { columnsIn } from "../where/condition.js";
import { crsOfSrid, findSpatial, jsonColumns, layerNames, spatialColumns } from "./catalog.js";
import { CellSink } from "./cells.js";
import { Database, explainedError } from "./database.js";
import { layerTypeName } from "./geometry-kind.js";
import { GeometrySink } from "./geometry-sink.js";
import type { TableScan } from "./pages.js";
import { cellTypeOf, folded, sqlFilter, sqlName } from "./sql-text.js";

const ROWS_PER_PAUSE = 16_384;

type Options = { fid_as_index?: boolean; encodingOf?: (text: Buffer) => string };

/** GeoPackage, SpatiaLite and plain SQLite. */
export const sqliteReader: Reader<Options> = {
  options: { fid_as_index: "boolean" },
  hasLayers: true,
  skipsRows: true,
  async listLayers(source) {
    const layers = [];
    for await (const layer of using(source, describeLayers)) layers.push(layer);
    return layers;
  },
  read: (source, request) =>
    using(source, (database) => new LayerReader(database, request).tables(source.size)),
};

/** What `visit` yields, with the source open as a database. */
export async function* using<T>(
  source: ByteSource,
  visit: (database: Database) => Iterable<T> | AsyncIterable<T>,
  purpose: "read" | "query" = "read",
): AsyncGenerator<T> {
  const { path, release } = await localFile(source);
  let database: Database | undefined;
  try {
    yield* visit((database = new Database(path, source.label, purpose)));
  } catch (error) {
    throw explainedError(error, source.label);
  } finally {
    database?.close();
    await release();
  }
}

function describeLayers(database: Database): { name: string; geometryType: string | null }[] {
  const spatial = spatialColumns(database);
  return layerNames(database, spatial).map((name) => {
    const [column] = findSpatial(spatial, name);
    return { name, geometryType: column ? layerTypeName(column.type, column.dims) : null };
  });
}

/** Reads one table or view. */
class LayerReader {
  private readonly name: string;
  private readonly columns: ReturnType<Database["columns"]>;
  private readonly types: Map<string, ReturnType<typeof cellTypeOf>>;
  /** The CRS of each geometry column, the active one first. */
  private readonly geometries = new Map<string, CRS | null>();
  private readonly index: string | null;
  /** The column that stands for the row's id. */
  private readonly key: string | undefined;
  private readonly wanted: string[];

  constructor(
    private readonly database: Database,
    private readonly request: ReadRequest<Options>,
  ) {
    this.name = request.layer as string;
    this.columns = this.explainingViews(() => database.columns(this.name));
    const json = jsonColumns(database, this.name);
    this.types = new Map(
      this.columns.map(({ name, type }) => [name, json.includes(name) ? "json" : cellTypeOf(type)]),
    );
    const spatial = findSpatial(spatialColumns(database), this.name);
    for (const { column, srid } of spatial) {
      const own = this.columns.find(({ name }) => folded(name) === folded(column));
      if (own === undefined)
        throw new Error(`the geometry column ${quote(column)} of ${quote(this.name)} is missing`);
      this.geometries.set(own.name, crsOfSrid(database, srid));
    }
    this.index = spatial[0]?.index ?? null;
    const keys = this.columns.filter(({ pk }) => pk > 0);
    this.key = keys.length === 1 && /^integer$/i.test(keys[0].type) ? keys[0].name : undefined;
    if (request.options.fid_as_index && this.key === undefined) {
      throw new GeonoteError(
        `${request.call}: ${quote(this.name)} has no integer primary key. Leave out fid_as_index.`,
      );
    }
    const isListed =
      spatial.length > 0 || database.all("gpkg_contents").some((row) => row.table_name === this.name);
    const [active] = this.geometries.keys();
    const isWanted = (name: string): boolean =>
      name === active ||
      (name === this.key && request.options.fid_as_index) ||
      (request.columns?.has(name) ??
        (name !== this.key || !isListed || (!!request.where && columnsIn(request.where).includes(name))));
    this.wanted = [...this.types.keys()].filter(isWanted);
  }

  async *tables(fileSize: number): AsyncGenerator<Table> {
    const { batchSize, progress } = this.request;
    const { scan, layout, size, idColumn } = this.explainingViews(() => this.open());
    const [active] = this.geometries.keys();
    // Most of a file of lines or polygons is usually their vertices, and a good guess saves regrowing.
    const isWhole = size <= batchSize && fileSize < Math.min(2 ** 30, 4096 * size);
    let done = 0;
    do {
      const rows = Math.min(size - done, batchSize, fileSize >> 3);
      const sinks = new Map(
        this.wanted.map((name) => [
          name,
          this.geometries.has(name)
            ? new GeometrySink(rows, isWhole && name === active ? fileSize * 0.7 : 16 * rows)
            : new CellSink(name, this.types.get(name) ?? null, this.request.options.encodingOf),
        ]),
      );
      const placed = layout.map((name) => (name === idColumn ? null : (sinks.get(name) ?? null)));
      const idSink = (idColumn !== undefined && sinks.get(idColumn)) || null;
      let count = 0;
      for (; count < batchSize && scan.hasRow(); count++) {
        scan.readRow(idSink, placed);
        if (++done % ROWS_PER_PAUSE === 0) {
          await setImmediate();
          progress(done / size);
        }
      }
      yield this.table(sinks, count);
    } while (scan.hasRow());
  }

  /** The table's own pages if all its rows are wanted and lie there whole; otherwise the result of a query. */
  private open(): { scan: TableScan; layout: string[]; size: number; idColumn?: string } {
    const { database, request } = this;
    const table = database.table(this.name);
    const entry = database.entry(this.name);
    const parameters: unknown[] = [];
    const filters = [
      request.where && sqlFilter(request.where, this.types, parameters),
      entry?.type === "table" && this.boxFilter(parameters),
    ].filter(Boolean);
    const isSimple =
      entry?.rootpage &&
      !/\bWITHOUT\b|\bDESC\b/i.test(entry.sql) &&
      !this.columns.some((column) => column.hidden || column.dflt_value !== null);
    if (isSimple && filters.length === 0 && request.rows === null) {
      const [{ size }] = database.rows(`SELECT count(*) AS size FROM ${table}`);
      return {
        scan: database.scan(entry.rootpage),
        layout: [...this.types.keys()],
        size,
        idColumn: this.key,
      };
    }
    const { start = 0, end = Infinity } = request.rows ?? {};
    const sql =
      `SELECT ${this.wanted.map((name, at) => `${sqlName(name)} AS c${at}`).join() || "NULL"} FROM ${table} ` +
      `${entry?.type === "table" ? "NOT INDEXED" : ""} WHERE ${filters.join(" AND ") || "1"} LIMIT ${end === Infinity ? -1 : Math.max(0, end - start)} OFFSET ${start}`;
    return { ...database.query(sql, parameters), layout: this.wanted };
  }

  private boxFilter(parameters: unknown[]): string | null {
    const { database, index, request } = this;
    if (request.bbox === null || index === null || !database.entry(index)) return null;
    const box = request.bbox([...this.geometries.values()][0]).map((edge) => `?${parameters.push(edge)}`);
    const [id, minX, maxX, minY, maxY] = database.columns(index).map(({ name }) => sqlName(name));
    const meets = `${maxX} >= ${box[0]} AND ${maxY} >= ${box[1]} AND ${minX} <= ${box[2]} AND ${minY} <= ${box[3]}`;
    return `_rowid_ IN (SELECT ${id} FROM ${database.table(index)} WHERE ${meets})`;
  }

  private table(sinks: ReadonlyMap<string, CellSink | GeometrySink>, size: number): Table {
    const { label } = this.database;
    const [active] = this.geometries.keys();
    const labels = this.request.options.fid_as_index ? this.key : undefined;
    const all = Array.from(sinks, ([name, sink]): NamedColumn => [
      name,
      sink instanceof CellSink
        ? sink.finish(label)
        : new GeoColumn(sink.finish(label), this.geometries.get(name) ?? null),
    ]);
    const named = new Map(all);
    const table = featureTable(
      all.filter(([name]) => name !== active && name !== labels),
      (named.get(active) as GeoColumn) ?? null,
      size,
      label,
    );
    return labels === undefined
      ? table
      : table.withIndex(RowIndex.fromLevels([{ name: "fid", column: named.get(labels) as never }]));
  }

  private explainingViews<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      if (!/no such (function|module)/.test(messageOf(cause))) throw cause;
      throw new GeonoteError(
        `${quote(this.name)} in ${this.database.label} needs a SQLite extension (${messageOf(cause)}). Read the tables that it draws on instead.`,
        { cause },
      );
    }
  }
}
