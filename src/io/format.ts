import type { CRS } from "../crs/crs.js";
import type { Bounds } from "../geometry/types.js";
import type { Rule } from "../support/options.js";
import type { Table } from "../table/table.js";
import type { ByteSource } from "./source/byte-source.js";
import type { Condition } from "./where/condition.js";

/** A format, by the name of its GDAL driver where it has one. */
export type FormatName =
  | "ESRI Shapefile"
  | "DBF"
  | "GeoJSON"
  | "GeoJSONSeq"
  | "TopoJSON"
  | "CSV"
  | "WKT"
  | "XLSX"
  | "KML"
  | "GPX"
  | "GPKG"
  | "SQLite"
  | "FlatGeobuf"
  | "Parquet"
  | "Arrow"
  | "OpenFileGDB"
  | "GML"
  | "MapInfo File"
  | "DXF";

export interface LayerInfo {
  readonly name: string;
  /** Such as "Point", "MultiPolygon Z" or "Unknown"; `null` for a table without geometry. */
  readonly geometryType: string | null;
}

/**
 * What the caller wants. `columns`, `bbox` and `where` are hints: a reader uses them to do less work, may
 * return more than they select, and must not return less. The core then applies them exactly.
 */
export interface ReadRequest<Options = Record<string, unknown>> {
  /** The public call, for messages. */
  readonly call: string;
  /** A name from `listLayers`. `null` unless the reader says that it `hasLayers`. */
  readonly layer: string | null;
  /** The columns needed beside the active geometry, `where`'s included. Some may not exist. `null` is all. */
  readonly columns: ReadonlySet<string> | null;
  /** Only given to a reader that `skipsRows`, and never with a filter. `end` may be `Infinity`. */
  readonly rows: { readonly start: number; readonly end: number } | null;
  /** The box that wanted geometries meet, in the CRS that is passed. */
  readonly bbox: ((crs: CRS | null) => Bounds) | null;
  readonly where: Condition | null;
  /** Roughly how many rows to yield at a time. `Infinity` when the caller will keep them all. */
  readonly batchSize: number;
  /** The reader's own options, already checked against its rules. */
  readonly options: Options;
  /** Reports the share of the work done so far, from 0 to 1, and throws if the user has interrupted. */
  progress(fraction: number): void;
}

export interface Reader<Options = Record<string, unknown>> {
  readonly options?: Readonly<Record<string, Rule>>;
  /** Whether a file may hold several layers. If so, the core chooses one from `listLayers`. */
  readonly hasLayers?: boolean;
  /** Whether it decides what to read when no layer is asked for. It is then given `null`. */
  readonly choosesLayer?: boolean;
  /** Whether a later table may have columns that the earlier ones lack. */
  readonly hasNoSchema?: boolean;
  /** Whether it yields exactly `request.rows`. */
  readonly skipsRows?: boolean;
  /** Without it, a file is one layer named after it, and the core reads it to find its geometry type. */
  listLayers?(source: ByteSource): Promise<LayerInfo[]>;
  /**
   * Yields at least one table, if only an empty one, so that the columns are known. Tables with the default
   * index are renumbered. An error that is not a `GeonoteError` is reported as damage to the file.
   */
  read(source: ByteSource, request: ReadRequest<Options>): AsyncIterable<Table>;
}

export interface WriteRequest<Options = Record<string, unknown>> {
  readonly call: string;
  /** The layer that was asked for, or the file's name without its extension. */
  readonly layer: string;
  /** Only ever true for a writer that `appends`. */
  readonly append: boolean;
  /** The `index` option. Unless the writer `keepsIndex`, the core has already acted on it. */
  readonly index: boolean | undefined;
  /** The writer's own options, already checked against its rules. */
  readonly options: Options;
}

export interface Writer<Options = Record<string, unknown>> {
  readonly options?: Readonly<Record<string, Rule>>;
  /** Whether the format has a place for the name in the `layer` option. */
  readonly namesLayers?: boolean;
  /** Whether it handles `mode: "a"` itself. */
  readonly appends?: boolean;
  /** Whether it stores row labels itself. Otherwise those worth keeping arrive as the first columns. */
  readonly keepsIndex?: boolean;
  /** Whether it stores several geometry columns. Otherwise the others arrive as WKT, after a warning. */
  readonly keepsGeometries?: boolean;
  /** Writes all or nothing: see `replaceFile`. */
  write(table: Table, path: string, request: WriteRequest<Options>): Promise<void>;
}

/** Loads a format's code on first use. */
export interface FormatLoader {
  readonly reader?: () => Promise<Reader<object>>;
  readonly writer?: () => Promise<Writer<object>>;
}
