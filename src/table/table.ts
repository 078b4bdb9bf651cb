import type { Rows } from "../support/arrays.js";
import { didYouMean, GeonoteError, listOf, plural, quote } from "../support/errors.js";
import type { Column, GeoColumn, Value } from "./columns/index.js";
import { RowIndex } from "./row-index.js";

/** The data of a series. */
export interface Labelled<C extends Column = Column> {
  readonly name: string | null;
  readonly column: C;
  readonly index: RowIndex;
}

export interface TableOptions {
  /** 0, 1, 2, ... by default. A table with rows and no columns needs one. */
  index?: RowIndex;
  /** The name of the active geometry column. */
  geometry?: string | null;
}

/** The data of a frame: named columns of one length, their row labels, and which geometry column is active. */
export class Table {
  readonly columns: ReadonlyMap<string, Column>;
  readonly index: RowIndex;
  /** `null` unless it names a geometry column of this table. */
  readonly geometryName: string | null;

  constructor(columns: Iterable<readonly [string, Column]>, { index, geometry = null }: TableOptions = {}) {
    const byName = new Map<string, Column>();
    for (const [name, column] of columns) {
      index ??= RowIndex.range(column.size);
      if (byName.has(name))
        throw new GeonoteError(`Two columns are named ${quote(name)}. Rename one of them.`);
      if (column.size !== index.size) {
        throw new GeonoteError(
          `Column ${quote(name)} has ${plural(column.size, "value")}, but the frame has ` +
            `${plural(index.size, "row")}. Give one value for each row.`,
        );
      }
      byName.set(name, column);
    }
    this.columns = byName;
    this.index = index && !index.isPositional ? index : RowIndex.range(index?.size ?? 0);
    this.geometryName = geometry !== null && byName.get(geometry)?.dtype === "geometry" ? geometry : null;
  }

  get size(): number {
    return this.index.size;
  }

  get names(): string[] {
    return [...this.columns.keys()];
  }

  /** The named column, or an error that suggests the nearest name. */
  column(name: string): Column {
    const column = this.columns.get(name);
    if (column !== undefined) return column;
    const hint = this.index.names.includes(name)
      ? " It is the index: call reset_index() to make it a column."
      : didYouMean(String(name), this.names);
    const choices =
      this.columns.size > 0 ? `The columns are ${listOf(this.names, 30)}.` : "There are no columns.";
    throw new GeonoteError(`There is no column ${quote(String(name))}.${hint} ${choices}`);
  }

  /** The active geometry column, or an error that says how to get one. */
  geometry(): GeoColumn {
    if (this.geometryName !== null) return this.column(this.geometryName) as GeoColumn;
    const candidate = this.names.find((name) => this.column(name).dtype === "geometry");
    const remedy =
      candidate === undefined
        ? 'Make one from coordinates, as in df.set_geometry(points_from_xy(df.get("lon"), df.get("lat"), { crs: 4326 })), ' +
          'or from text with GeoSeries.from_wkt(df.get("wkt")).'
        : `Choose one with set_geometry(${quote(candidate)}).`;
    throw new GeonoteError(`This frame has no active geometry column. ${remedy}`);
  }

  labelled(name: string): Labelled {
    return { name, column: this.column(name), index: this.index };
  }

  /** The row as an object. */
  row(row: number): Record<string, Value> {
    return Object.fromEntries(Array.from(this.columns, ([name, column]) => [name, column.get(row)]));
  }

  /** The given rows, with their labels. -1 gives a row of missing values. */
  take(rows: Rows): Table {
    const columns = Array.from(this.columns, ([name, column]) => [name, column.take(rows)] as const);
    return new Table(columns, { index: this.index.take(rows), geometry: this.geometryName });
  }

  /** Other columns on the same rows. The active geometry stays active if it is among them. */
  withColumns(columns: Iterable<readonly [string, Column]>): Table {
    return new Table(columns, { index: this.index, geometry: this.geometryName });
  }

  /** Adds a column at the end, or replaces one in its place. */
  withColumn(name: string, column: Column): Table {
    return this.withColumns(new Map(this.columns).set(name, column));
  }

  withIndex(index: RowIndex): Table {
    return new Table(this.columns, { index, geometry: this.geometryName });
  }

  withActiveGeometry(name: string | null): Table {
    return new Table(this.columns, { index: this.index, geometry: name });
  }
}
