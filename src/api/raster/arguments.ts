import { pointColumn } from "../../geometry/points.js";
import type { Shapes } from "../../raster/placement.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { RowIndex } from "../../table/row-index.js";
import type { Geometries } from "../analysis/arguments.js";
import type { Geometry } from "../geometry/index.js";
import { FrameBase, SeriesBase } from "../internal.js";
import { geometriesOf } from "../unwrap.js";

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
  const given = Object.keys(options).filter((name) => options[name] !== undefined && options[name] !== false);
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
