import { clipTable, rowsInBox } from "../../analysis/clip.js";
import { explodeTable } from "../../analysis/explode.js";
import { relatedRows } from "../../analysis/sjoin.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import type { Geometry } from "../geometry/index.js";
import { fromTable } from "../table/results.js";
import { tableOf } from "../unwrap.js";
import {
  boundsOf,
  type Geometries,
  leadingArgument,
  otherGeometries,
  PREDICATE_RULES,
  type PredicateOptions,
  relationOf,
} from "./arguments.js";

/** Options of `sfilter`. */
export interface SfilterOptions extends PredicateOptions {
  /** Whether to keep instead the rows that relate to none. */
  invert?: boolean;
}

/** Options of `clip`. */
export interface ClipOptions {
  /** Whether to drop pieces of a lower dimension than their row, such as the line where a polygon touches the mask. */
  keep_geom_type?: boolean;
  /** Whether to sort the rows by position, which is the order they always come in. */
  sort?: boolean;
}

/** Options of `explode`. */
export interface ExplodeOptions {
  /** Whether to number the rows afresh. */
  ignore_index?: boolean;
  /** Whether to add an index level that numbers the parts of each row. */
  index_parts?: boolean;
}

/** `[low, high]`. A `null` end is open, and so are both if the whole span is `null`. */
export type Span = readonly (number | null | undefined)[] | null;

/** A polygon or other geometry, many of them, or `[minx, miny, maxx, maxy]`. */
export type Mask = Geometry | Geometries | ArrayLike<number>;

/**
 * The rows that relate to any geometry of `other`: by default, that intersect one.
 * @example sfilter(schools, flood_zones, { predicate: "within" })
 */
export function sfilter<T extends GeoDataFrame | GeoSeries>(
  layer: T,
  other: Geometry | Geometries,
  options?: SfilterOptions,
): T {
  const given = checkOptions("sfilter", options, { ...PREDICATE_RULES, invert: "boolean" });
  const table = tableOf(layer, "sfilter: layer");
  const { store, crs } = table.geometry();
  const { column } = otherGeometries("sfilter", "other", other, crs);
  const relation = relationOf("sfilter", { predicate: "intersects", ...given }, table.index);
  return fromTable(layer, table.take(relatedRows(store, column.store, relation, given.invert)));
}

/**
 * The rows that meet the mask, cut down to the part inside it.
 * @example clip(rivers, county)
 */
export function clip<T extends GeoDataFrame | GeoSeries>(layer: T, mask: Mask, options?: ClipOptions): T {
  const { keep_geom_type: keepsType = false } = checkOptions("clip", options, {
    keep_geom_type: "boolean",
    sort: "boolean",
  });
  const table = tableOf(layer, "clip: layer");
  const isBox =
    ArrayBuffer.isView(mask) || (Array.isArray(mask) && mask.some((item) => typeof item === "number"));
  const outline = isBox
    ? boundsOf("clip: mask", mask)
    : otherGeometries("clip", "mask", mask, table.geometry().crs).column.store;
  return fromTable(layer, clipTable(table, outline, keepsType));
}

export function selectBox<T extends object>(layer: T, x: Span, y: Span): T {
  const [[minX, maxX], [minY, maxY]] = [endsOf("x", x), endsOf("y", y)];
  const table = tableOf(layer, "cx");
  return fromTable(layer, table.take(rowsInBox(table.geometry().store, [minX, minY, maxX, maxY])));
}

function endsOf(axis: string, span: Span): [number, number] {
  const ends = span ?? [null, null];
  if (
    !Array.isArray(ends) ||
    ends.length !== 2 ||
    !ends.every((end) => end == null || (typeof end === "number" && !Number.isNaN(end)))
  ) {
    throw new GeonoteError(
      `cx: the ${axis} span must be [low, high], with null for an open end, but it is ${describeValue(span)}. Write cx([-50, 50], [-20, 20]).`,
    );
  }
  const [low, high] = [ends[0] ?? -Infinity, ends[1] ?? Infinity];
  return low <= high ? [low, high] : [high, low];
}

/**
 * A row for each part of each multi-geometry or collection. For a frame, `column` may name another geometry
 * column, or a column of arrays.
 */
export function explode<T extends GeoDataFrame | GeoSeries>(layer: T, options?: ExplodeOptions): T;
export function explode<T extends GeoDataFrame | GeoSeries>(
  layer: T,
  column: string | null,
  options?: ExplodeOptions,
): T;
export function explode<T extends object>(layer: T, ...rest: unknown[]): T {
  const [column, options] = leadingArgument(rest, "column");
  const given = checkOptions<ExplodeOptions>("explode", options, {
    ignore_index: "boolean",
    index_parts: "boolean",
  });
  const table = tableOf(layer, "explode: layer");
  if (column == null) table.geometry();
  const labels = given.ignore_index ? "fresh" : given.index_parts ? "numbered parts" : "repeated";
  return fromTable(layer, explodeTable(table, (column ?? table.geometryName) as string, labels));
}
