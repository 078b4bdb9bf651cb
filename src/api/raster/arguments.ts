import type { CRS } from "../../crs/crs.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { pointColumn } from "../../geometry/points.js";
import type { Shapes } from "../../raster/placement.js";
import { describeValue, GeonoteError, quote } from "../../support/errors.js";
import { type Column, GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { Geometries } from "../analysis/arguments.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { Geometry } from "../geometry/index.js";
import { FrameBase, SeriesBase, wrapGeoFrame } from "../internal.js";
import { columnOn } from "../table/inputs.js";
import { geometriesOf, tableOf } from "../unwrap.js";

/** Where to take values: point geometries, or `[x, y]` pairs in the raster's CRS. */
export type SamplePoints = Geometry | Geometries | readonly (readonly number[])[];

/** How values are taken at points. */
export interface RasterSampleOptions {
  /** Counted from 1, which is the default. */
  band?: number;
  /** "nearest" (the default) takes the cell that holds the point; "bilinear" blends the four around it. */
  method?: "nearest" | "bilinear";
}

export const SAMPLE_RULES = { band: "integer", method: ["nearest", "bilinear"] } as const;

export type LabelledShapes = Shapes & { readonly index: RowIndex };

/** `what` names the argument in an error, as in "mask: shapes". */
export function shapesOf(value: unknown, what: string): LabelledShapes {
  const { column, index } = geometriesOf(value, what);
  return {
    store: column.store,
    crs: column.crs,
    index,
    isLayer: value instanceof FrameBase || value instanceof SeriesBase,
  };
}

export function samplePointsOf(value: unknown, what: string): LabelledShapes {
  if (!Array.isArray(value) || !(Array.isArray(value[0]) || typeof value[0] === "number"))
    return shapesOf(value, what);
  const odd = value.findIndex(
    (pair) => !Array.isArray(pair) || pair.length !== 2 || pair.some((part) => typeof part !== "number"),
  );
  if (odd >= 0)
    throw new GeonoteError(
      `${what} must be pairs, as in [[x, y]], but item ${odd} is ${describeValue(value[odd])}.`,
    );
  return {
    store: pointColumn(Float64Array.from(value.flat())),
    crs: null,
    index: RowIndex.positions(value.length),
    isLayer: false,
  };
}

/** A cell size, given as one number or as `[x, y]`. */
export function cellSizeOf(value: unknown, what: string): [x: number, y: number] {
  const sizes: unknown[] = Array.isArray(value) ? value : [value, value];
  if (sizes.length === 2 && sizes.every((size) => Number.isFinite(size) && Number(size) > 0))
    return sizes as [number, number];
  throw new GeonoteError(
    `${what} must be a number above 0, or two as [x, y], but it is ${describeValue(value)}.`,
  );
}

/** Throws if more than one of these options is given. */
export function atMostOne(call: string, options: Record<string, unknown>): void {
  const given = Object.keys(options).filter((name) => options[name] != null && options[name] !== false);
  if (given.length > 1)
    throw new GeonoteError(`${call}: ${given.join(" and ")} cannot be used together. Drop one.`);
}

/** A table from cell values to something, given as an object or a `Map`. */
export function valueTable(value: unknown, what: string): Map<number, unknown> {
  const entries =
    value instanceof Map
      ? [...value]
      : typeof value === "object" && value && !Array.isArray(value)
        ? Object.entries(value)
        : null;
  if (entries === null || entries.some(([key]) => Number.isNaN(Number(key)))) {
    throw new GeonoteError(
      `${what} must have cell values as its keys, as in { 11: ..., 41: ... }, but it is ${describeValue(value)}.`,
    );
  }
  return new Map(entries.map(([key, item]) => [Number(key), item]));
}

/** What an option stands for that is a column's name, or has a value for each row of the layer. */
export function columnNamedBy(layer: unknown, option: unknown, what: string): Column {
  const table = tableOf(layer, what);
  return typeof option === "string" ? table.column(option) : columnOn(option, table.index, what);
}

/** The table with more columns, none of which may replace one of its own. */
export function withNewColumns(
  call: string,
  table: Table,
  prefix: string | undefined,
  columns: readonly [string, Column][],
): GeoDataFrame {
  for (const [name, column] of columns) {
    const full = (prefix ?? "") + name;
    if (table.columns.has(full))
      throw new GeonoteError(
        `${call}: there is already a column ${quote(full)}. Name the new ones with a prefix, as in { prefix: "rain_" }.`,
      );
    table = table.withColumn(full, column);
  }
  return wrapGeoFrame(table);
}

export function frameOf(
  columns: Record<string, Column>,
  store: GeometryColumn,
  crs: CRS | null,
): GeoDataFrame {
  return wrapGeoFrame(
    new Table(Object.entries({ ...columns, geometry: new GeoColumn(store, crs) }), { geometry: "geometry" }),
  );
}
