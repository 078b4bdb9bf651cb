import { type Column, columnFromValues, StringColumn, type Value } from "../../table/columns/index.js";
import { concatColumns } from "../../table/columns/concat.js";
import { takeLabelled } from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import { type Labelled, Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { FrameBase, LABELLED, SeriesBase, TABLE, wrapFrame, wrapGeoFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";

/** The series that a callback's results make. Untyped results may be geometries, so nothing is ruled out. */
export type SeriesOf<Result> = 0 extends 1 & Result
  ? Value
  : [NonNullable<Result>] extends [{ geom_type: string }]
    ? GeoSeries
    : Series;

/** A frame of the same class as `owner`: a `GeoDataFrame` stays one even when it loses its geometry. */
export function frameLike<T extends object>(owner: T, table: Table): T {
  return ("active_geometry_name" in owner ? wrapGeoFrame(table) : wrapFrame(table)) as T;
}

/** The series with other values under the same name and labels. */
export function withValues<T = Series>(owner: SeriesBase, column: Column): T {
  return wrapSeries({ ...owner[LABELLED], column }) as T;
}

/** A frame's table, or a series as a table of one column. */
export function asTable(owner: object): Table {
  if (owner instanceof FrameBase) return owner[TABLE];
  const { name, column, index } = (owner as SeriesBase)[LABELLED];
  const label = name ?? (column.dtype === "geometry" ? "geometry" : "0");
  return new Table([[label, column]], { index, geometry: label });
}

/** The inverse of `asTable`. */
export function fromTable<T extends object>(owner: T, table: Table): T {
  if (!(owner instanceof SeriesBase)) return frameLike(owner, table);
  return wrapSeries({ ...table.labelled(table.names[0]), name: owner[LABELLED].name }) as unknown as T;
}

/** The given rows of a series or frame. */
export function takeRows<T extends object>(owner: T, rows: Int32Array): T {
  if (owner instanceof SeriesBase) return wrapSeries(takeLabelled(owner[LABELLED], rows)) as unknown as T;
  return frameLike(owner, asTable(owner).take(rows));
}

/** A series or frame with each of its columns changed. */
export function mapColumns<T extends object>(owner: T, change: (data: Labelled) => Column): T {
  if (owner instanceof SeriesBase) return withValues<T>(owner, change(owner[LABELLED]));
  const table = asTable(owner);
  return frameLike(owner, table.withColumns(table.names.map((name) => [name, change(table.labelled(name))])));
}

export function indexOfNames(names: readonly string[], name: string | null = null): RowIndex {
  return RowIndex.fromLevels([{ name, column: StringColumn.fromStrings(names) }]);
}

/** A series of one value for each name, each given as a column of one row. */
export function seriesByName(
  names: readonly string[],
  cells: readonly Column[],
  name: string | null = null,
): Series {
  return wrapSeries({
    name,
    column: cells.length > 0 ? concatColumns(cells) : columnFromValues([]),
    index: indexOfNames(names),
  });
}

export function plainFrame(table: Table): DataFrame {
  return wrapFrame(table.withActiveGeometry(null));
}

/** The columns that a reduction applies to. Geometries are left out of any but those that pick or count. */
export function reducibleNames(table: Table, numericOnly = false, how = ""): string[] {
  const takesGeometry = ["first", "last", "count", "size", "nunique", "list"].includes(how);
  return table.names.filter((name) =>
    numericOnly ? "numbers" in table.column(name) : takesGeometry || table.column(name).dtype !== "geometry",
  );
}
