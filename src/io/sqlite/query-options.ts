import type { CrsInput } from "../../crs/crs.js";
import { didYouMean, GeonoteError, listOf, quote } from "../../support/errors.js";
import { GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import { declaredCrs, type NamedColumn } from "../tabular/assemble.js";

// What queries of SQLite and of PostGIS share.

export interface QueryOptions {
  geom_col?: string;
  crs?: CrsInput;
  index_col?: string | readonly string[];
  params?: readonly unknown[] | Readonly<Record<string, unknown>>;
}

/** The geometry column to make active: the one asked for, or else the first. */
export function chosenGeometry(
  columns: readonly NamedColumn[],
  asked: string | undefined,
  call: string,
): string | undefined {
  const names = columns.map(([name]) => name);
  if (asked === undefined) return columns.find(([, column]) => column.dtype === "geometry")?.[0];
  if (names.includes(asked)) return asked;
  throw new GeonoteError(
    `${call}: geom_col is ${quote(asked)}, but the result has ${listOf(names, 30)}.${didYouMean(asked, names)}`,
  );
}

/** The SRID that a column's geometries share, if they have any. */
export function onlySrid(srids: ReadonlySet<number>, column: string, call: string): number | undefined {
  if (srids.size <= 1) return [...srids][0];
  throw new GeonoteError(
    `${call}: ${quote(column)} mixes the SRIDs ${listOf(srids)}, but a column has one CRS. Select the rows of one at a time, or transform them in the query.`,
  );
}

/** Applies `crs` and `index_col`. */
export function withQueryOptions(table: Table, { crs, index_col }: QueryOptions, call: string): Table {
  if (crs != null) {
    if (table.geometryName === null) {
      throw new GeonoteError(
        `${call}: crs was given, but the result has no geometry column. Name one with geom_col.`,
      );
    }
    const { store, crs: own } = table.geometry();
    table = table.withColumn(table.geometryName, new GeoColumn(store, declaredCrs(own, crs, "The result")));
  }
  const labels = [index_col ?? []].flat();
  if (labels.length === 0) return table;
  const index = RowIndex.fromLevels(labels.map((name) => ({ name, column: table.column(name) })));
  return new Table(
    [...table.columns].filter(([name]) => !labels.includes(name)),
    { index, geometry: table.geometryName },
  );
}
