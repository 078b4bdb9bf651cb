import { rowBounds } from "../../geometry/bounds.js";
import { columnToPackedWkb } from "../../geometry/codecs/wkb-writer.js";
import { HAS_M } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import {
  BinaryColumn,
  type Column,
  FloatColumn,
  GeoColumn,
  StructColumn,
  validityWhere,
  valuesOf,
} from "../../table/columns/index.js";
import { valueKey } from "../../table/keys/value-key.js";
import type { Table } from "../../table/table.js";
import { BOX_SIDES, columnEntry, extensionMetadata } from "./geo-metadata.js";
import { jsonTextColumn, parseJson } from "./json-values.js";
import { EXTENSION_NAME, JSON_EXTENSION } from "./library.js";
import { NATIVE_ENCODINGS } from "./native-decode.js";
import { nativeLayout, type NativeLayout } from "./native-encode.js";
import { withStoredIndex } from "./pandas-index.js";
import type { PlainColumn } from "./to-data.js";

export interface EncodingOptions {
  index?: boolean;
  geometry_encoding?: "WKB" | "geoarrow";
  include_z?: boolean;
  /** Whether to add a column of each row's bounds. */
  covering?: boolean;
}

/** A column in a form that Arrow and Parquet hold. */
export interface StoredColumn {
  readonly name: string;
  readonly values: PlainColumn | NativeLayout;
  readonly metadata?: Map<string, string>;
}

export interface StoredTable {
  readonly columns: readonly StoredColumn[];
  readonly metadata: Map<string, string>;
}

export const ENCODINGS = ["WKB", "geoarrow"] as const;

/** Encodes geometries, mixed values and row labels, and describes them in the metadata. */
export function storedTable(table: Table, options: EncodingOptions): StoredTable {
  const { columns, pandas } = withStoredIndex(table, options.index);
  const stored: StoredColumn[] = [];
  const entries: [string, object][] = [];
  let covering: StoredColumn | undefined;
  for (const [name, column] of columns) {
    if (column.dtype !== "geometry") {
      stored.push(isPlain(column) ? { name, values: column } : asJson(name, column));
      continue;
    }
    const geometry = options.include_z === false ? withoutZ(column) : column;
    const layout =
      options.geometry_encoding === "geoarrow" ? nativeLayout(geometry.store, name, options.include_z) : null;
    const metadata = extensionMetadata(layout ? NATIVE_ENCODINGS[layout.type].name : "wkb", column.crs);
    stored.push({ name, values: layout ?? wkbColumn(geometry), metadata });
    const isCovered = options.covering && name === table.geometryName;
    if (isCovered) covering = coveringColumn(column, columns);
    entries.push([
      name,
      columnEntry(geometry, layout?.type ?? null, isCovered && covering ? covering.name : null),
    ]);
  }
  if (stored.length === 0) throw new GeonoteError("The frame has no columns, so there is nothing to store.");
  const metadata = new Map([["pandas", pandas]]);
  if (entries.length > 0) {
    const primary_column = table.geometryName ?? entries[0][0];
    metadata.set(
      "geo",
      JSON.stringify({ version: "1.1.0", primary_column, columns: Object.fromEntries(entries) }),
    );
  }
  return { columns: covering ? [...stored, covering] : stored, metadata };
}

function isPlain(column: Column): column is PlainColumn {
  if (column.dtype === "list") return isPlain(column.items);
  if (column.dtype === "struct") return column.fields.size > 0 && [...column.fields.values()].every(isPlain);
  return column.dtype !== "mixed" && column.dtype !== "geometry";
}

function asJson(name: string, column: Column): StoredColumn {
  const values = jsonTextColumn(column);
  const survives = (text: string | null, row: number): boolean =>
    text === null || valueKey(parseJson(text)) === valueKey(column.get(row));
  const loss = valuesOf(values).every(survives) ? "" : " Dates, bytes and geometries in it become text.";
  warn(
    `Column ${quote(name)} mixes types, so it is stored as JSON, which other programs may show as text.${loss}`,
  );
  return { name, values, metadata: new Map([[EXTENSION_NAME, JSON_EXTENSION]]) };
}

function wkbColumn({ store }: GeoColumn): BinaryColumn {
  const { offsets, bytes } = columnToPackedWkb(store);
  return new BinaryColumn(
    offsets,
    bytes,
    validityWhere(store.size, (row) => !store.isMissing(row)),
  );
}

function withoutZ({ store, crs }: GeoColumn): GeoColumn {
  return new GeoColumn(
    store.with({ z: null, dims: store.m && store.dims && store.dims.map((dims) => dims & HAS_M) }),
    crs,
  );
}

function coveringColumn({ store }: GeoColumn, taken: ReadonlyMap<string, unknown>): StoredColumn {
  let name = "bbox";
  while (taken.has(name)) name = `geometry_${name}`;
  const bounds = rowBounds(store);
  const side = (at: number): FloatColumn =>
    new FloatColumn(new Float64Array(store.size).map((_, row) => bounds[4 * row + at]));
  const validity = validityWhere(store.size, (row) => !store.isMissing(row));
  return {
    name,
    values: new StructColumn(store.size, new Map(BOX_SIDES.map((label, at) => [label, side(at)])), validity),
  };
}
