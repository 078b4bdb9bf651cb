import { existsSync } from "node:fs";
import { basename } from "node:path";
import { GeonoteError, listOf, quote } from "../support/errors.js";
import { checkOptions, isPlainObject } from "../support/options.js";
import { warn } from "../support/warnings.js";
import { type Column, StringColumn } from "../table/columns/index.js";
import { formatCell } from "../table/format.js";
import { resetIndex } from "../table/indexing.js";
import type { Table } from "../table/table.js";
import type { FormatName } from "./format.js";
import { formatOfDriver, formatOfExtension, writableExtensions, writerOf } from "./registry.js";
import { extensionOf, stemOf } from "./source/names.js";
import { pathOf } from "./source/open.js";

interface CoreWriteOptions {
  driver?: string;
  layer?: string;
  mode?: "w" | "a";
  index?: boolean;
}

/** Writes a table in the `format` that the call names, or else the one that `driver` or the extension does. */
export async function writeTable(
  table: Table,
  target: unknown,
  options: object | undefined,
  job: { call: string; format?: FormatName },
): Promise<void> {
  const { call } = job;
  const path = pathOf(target, call);
  const { driver } = isPlainObject(options)
    ? options
    : checkOptions<CoreWriteOptions>(call, options, { driver: "any" } as never);
  const format =
    job.format ?? (typeof driver === "string" ? formatOfDriver(driver, call) : formatOfPath(path, call));
  const writer = await writerOf(format, call);
  const rules = {
    ...(job.format ? {} : { driver: "string", layer: "string" }),
    ...(job.format && !writer.appends ? {} : { mode: ["w", "a"] }),
    index: "boolean",
    ...writer.options,
  };
  const given = checkOptions<CoreWriteOptions>(call, options, rules as never);
  if (given.layer !== undefined && !writer.namesLayers) {
    throw new GeonoteError(
      `${call}: ${format} has no named layers. Leave out layer, or write a GeoPackage (.gpkg).`,
    );
  }
  if (given.mode === "a" && !writer.appends && existsSync(path)) {
    throw new GeonoteError(
      `${call}: cannot append to ${format}. Read the file, concat([old, new]) and write that, or use a GeoPackage (.gpkg).`,
    );
  }
  if (!writer.keepsIndex) table = withIndexAsColumns(table, given.index);
  if (!writer.keepsGeometries) table = withOneGeometry(table, `${call}: ${format}`);
  await writer.write(table, path, {
    call,
    layer: given.layer ?? stemOf(basename(path).replace(/(?<=\.\w+)\.(gz|zip)$/i, "")),
    append: given.mode === "a" && writer.appends === true,
    index: given.index,
    options: Object.fromEntries(
      Object.entries(given).filter(([name]) => Object.hasOwn(writer.options ?? {}, name)),
    ),
  });
}

function formatOfPath(path: string, call: string): FormatName {
  const name = basename(path);
  const inner = formatOfExtension(name.replace(/\.gz$/i, ""));
  if (
    extensionOf(name) === ".zip" &&
    (formatOfExtension(stemOf(name)) ?? "ESRI Shapefile") === "ESRI Shapefile"
  )
    return "ESRI Shapefile";
  if (inner !== undefined && (extensionOf(name) !== ".gz" || /^(GeoJSON|CSV|WKT|GPX)/.test(inner)))
    return inner;
  throw new GeonoteError(
    `${call} cannot tell a format from the name ${quote(name)}. End it with one of ${writableExtensions()}, or give the driver option.`,
  );
}

/** By default, labels are kept unless they are mere row numbers. */
export function withIndexAsColumns(table: Table, index: boolean | undefined): Table {
  const isWorthKeeping = (): boolean =>
    !table.index.isRange &&
    table.index.levels.some(
      ({ name, column }, level) => name !== null || level > 0 || column.dtype !== "integer",
    );
  return (index ?? isWorthKeeping()) ? resetIndex(table) : table;
}

function withOneGeometry(table: Table, subject: string): Table {
  const others = table.names.filter(
    (name) => name !== table.geometryName && table.column(name).dtype === "geometry",
  );
  if (others.length === 0) return table;
  warn(
    `${subject} holds one geometry column, so ${listOf(others)} ${others.length === 1 ? "was" : "were"} written as WKT text. GeoParquet (.parquet) keeps them all.`,
  );
  return others.reduce((result, name) => result.withColumn(name, textColumn(table.column(name))), table);
}

/** Each value as text that loses nothing. */
export function textColumn(column: Column): StringColumn {
  return column instanceof StringColumn
    ? column
    : StringColumn.fromStrings(Array.from({ length: column.size }, (_, row) => formatCell(column, row)));
}
