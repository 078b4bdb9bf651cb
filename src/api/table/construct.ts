import { type CrsInput, crsOrNull } from "../../crs/crs.js";
import { crsLabel, sameCrs } from "../../crs/compare.js";
import { GeometryView } from "../../geometry/view.js";
import { describeValue, GeonoteError, plural, quote } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import { alignIndexes } from "../../table/align.js";
import { type Column, columnFromValues, GeoColumn, type Value } from "../../table/columns/index.js";
import { selectColumns } from "../../table/indexing.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf } from "../unwrap.js";
import { columnOn, hasLabels, indexFrom, isArray, isValues, type Values } from "./inputs.js";
import { asTable } from "./results.js";

/** What a frame is made from: columns by name, an array of rows (objects or arrays), a series or a frame. */
export type FrameData =
  Readonly<Record<string, Value>> | ReadonlyMap<string, Value> | readonly Value[] | DataFrame | Series;

/** Options for making a frame. */
export interface FrameOptions {
  /** A label for each row: 0, 1, 2, ... by default. */
  index?: Values;
  /** The columns to keep, in order, or the names of the columns when rows are arrays. */
  columns?: readonly string[];
}

export function tableFromData(data: unknown, { index: labels, columns }: FrameOptions, call: string): Table {
  const index = labels == null ? undefined : indexFrom(labels, null, `${call}: index`);
  const names = columns && [columns].flat();
  if (Array.isArray(data))
    return tableFromColumns(columnsOfRows(data, names, call), index ?? RowIndex.range(data.length), call);
  let table: Table;
  if (data instanceof FrameBase || data instanceof SeriesBase) {
    const source = asTable(data);
    if (data instanceof SeriesBase && data[LABELLED].name === null && names?.length === 1)
      return tableFromColumns([[names[0], data]], index, call);
    const series = source.names.map((name): [string, Series] => [name, wrapSeries(source.labelled(name))]);
    table = index ? tableFromColumns(series, index, call).withActiveGeometry(source.geometryName) : source;
  } else if (data == null || data instanceof Map || isPlainObject(data)) {
    const entries = data instanceof Map ? [...data] : Object.entries(data ?? {});
    if (entries.length === 0 && names)
      return tableFromColumns(
        names.map((name) => [name, null]),
        index ?? RowIndex.range(0),
        call,
      );
    table = tableFromColumns(entries, index, call);
  } else {
    throw new GeonoteError(
      `${call}: data must be columns, as in { a: [1, 2] }, an array of rows or a frame, but it is ${describeValue(data)}.`,
    );
  }
  return names ? selectColumns(table, names) : table;
}

function tableFromColumns(entries: [string, unknown][], index: RowIndex | undefined, call: string): Table {
  const values = entries.map(([, value]) => value);
  const labelled = values.filter(hasLabels).map((series) => series[LABELLED].index);
  if (labelled.length > 0) index ??= labelled.reduce((a, b) => alignIndexes(a, b).index);
  const first = values.find(isValues);
  if (index === undefined && first === undefined && entries.length > 0) {
    throw new GeonoteError(
      `${call}: every column is a single value, so the number of rows is unknown. For one row, put the object in an array: [{ ... }].`,
    );
  }
  const rows = index ?? RowIndex.range(isArray(first) ? first.length : (first?.size ?? 0));
  return new Table(
    entries.map(([name, value]) => [
      String(name),
      columnOn(value, rows, `${call}: column ${quote(String(name))}`),
    ]),
    { index: rows },
  );
}

function columnsOfRows(
  rows: Value[],
  names: readonly string[] | undefined,
  call: string,
): [string, unknown][] {
  const isRecord = (row: Value): boolean =>
    typeof row === "object" &&
    row !== null &&
    !isArray(row) &&
    !(row instanceof GeometryView) &&
    !(row instanceof Date) &&
    !(row instanceof Promise);
  if (rows.every(isRecord)) {
    const found = new Set<string>(names);
    if (!names) for (const row of rows) for (const name of Object.keys(row)) found.add(name);
    return Array.from(found, (name) => [
      name,
      rows.map((row) => (Object.hasOwn(row, name) ? row[name] : null)),
    ]);
  }
  const odd = rows.findIndex(
    (row) =>
      row instanceof Promise || isRecord(row) !== isRecord(rows[0]) || isArray(row) !== isArray(rows[0]),
  );
  if (odd >= 0)
    throw new GeonoteError(
      `${call}: the rows must be all objects or all arrays, but row ${odd} is ${describeValue(rows[odd])}.`,
    );
  const lists = rows.map((row) => (isArray(row) ? row : [row]));
  const width = lists.reduce((most, row) => Math.max(most, row.length), 0);
  if (names && names.length !== width) {
    throw new GeonoteError(
      `${call}: the rows have ${plural(width, "value")}, but columns has ${plural(names.length, "name")}. Give one name for each.`,
    );
  }
  return Array.from({ length: width }, (_, k) => [names?.[k] ?? String(k), lists.map((row) => row[k])]);
}

/** Makes a column, or new geometries, the active geometry. `crs` declares the CRS of geometries that have none. */
export function withGeometry(
  table: Table,
  geometry: unknown,
  crs: CrsInput | undefined,
  call: string,
): Table {
  const isName = typeof geometry === "string";
  const ownName = geometry instanceof SeriesBase && call === "set_geometry" ? geometry[LABELLED].name : null;
  const name = isName ? geometry : (ownName ?? table.geometryName ?? "geometry");
  if (table.size === 0 && table.columns.size === 0 && isValues(geometry))
    table = table.withIndex(geometriesOf(geometry, `${call}: geometry`).index);
  const source: Column = isName ? table.column(name) : columnOn(geometry, table.index, `${call}: geometry`);
  if (source.dtype === "string") {
    throw new GeonoteError(
      `${call}: ${isName ? `column ${quote(name)}` : "geometry"} holds text, not geometries. If it is WKT, read it with GeoSeries.from_wkt(df.get(${quote(name)})).`,
    );
  }
  const { column } = geometriesOf(
    wrapSeries({ name, column: source, index: table.index }),
    `${call}: ${isName ? `column ${quote(name)}` : "geometry"}`,
  );
  const declared = crsOrNull(crs);
  if (declared !== null && column.crs !== null && !sameCrs(declared, column.crs)) {
    throw new GeonoteError(
      `${call}: the geometries are in ${crsLabel(column.crs)}, but crs is ${crsLabel(declared)}. ` +
        "Leave crs out, then reproject with to_crs(), or relabel with set_crs(crs, { allow_override: true }).",
    );
  }
  const inherited = isName || table.geometryName === null ? null : table.geometry().crs;
  return table
    .withColumn(name, new GeoColumn(column.store, column.crs ?? declared ?? inherited))
    .withActiveGeometry(name);
}

/** The values and labels that a series is made from. */
export function seriesFromData(
  data: unknown,
  labels: unknown,
  call: string,
): { column: Column; index: RowIndex } {
  if (data instanceof Map || isPlainObject(data)) {
    const entries = data instanceof Map ? [...data] : Object.entries(data);
    const index = indexFrom(
      entries.map(([label]) => label),
      null,
      call,
    );
    data = wrapSeries({ name: null, column: columnFromValues(entries.map(([, value]) => value)), index });
  }
  if (data instanceof Set) data = [...data];
  let index: RowIndex;
  if (labels !== undefined) index = indexFrom(labels, null, `${call}: index`);
  else if (hasLabels(data)) index = data[LABELLED].index;
  else index = RowIndex.range(isArray(data) ? data.length : isValues(data) ? (data as Series).size : 1);
  return { column: columnOn(data, index, `${call}: data`), index };
}
