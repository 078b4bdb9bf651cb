import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { concatTables, tablesSideBySide } from "../../table/concat.js";
import { renameColumns } from "../../table/indexing.js";
import { type MergeOptions, mergeTables } from "../../table/merge.js";
import { RowIndex } from "../../table/row-index.js";
import type { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { FrameBase, LABELLED, SeriesBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { indexFrom, listFrom, type Names, type Values } from "./inputs.js";
import { asTable, frameLike } from "./results.js";

/** How `join` pairs rows. */
export interface JoinOptions {
  /** Columns of this frame to match with the other's index. By default, index is matched with index. */
  on?: Names;
  /** Which rows to keep: all of this frame's by default. */
  how?: "left" | "right" | "inner" | "outer";
  /** An ending for this frame's columns that the other has too. */
  lsuffix?: string;
  /** An ending for the other frame's columns that this one has too. */
  rsuffix?: string;
  /** Order the result by key. */
  sort?: boolean;
}

/** How `concat` puts its parts together. */
export interface ConcatOptions {
  /** 0 stacks rows (the default); 1 sets columns side by side, pairing rows by label. */
  axis?: 0 | 1;
  /** Keep the columns (or, side by side, the rows) that any part has, or only those that all have. */
  join?: "outer" | "inner";
  /** Number the rows of the result 0, 1, 2, ... */
  ignore_index?: boolean;
  /** A label for each part: an outer level of the index, or the column names of series set side by side. */
  keys?: Values;
}

const JOINS = ["inner", "left", "right", "outer"];

function partOf(value: unknown, what: string): Table {
  if (value instanceof FrameBase || value instanceof SeriesBase) return asTable(value);
  throw new GeonoteError(`${what} must be a frame or a series, but it is ${describeValue(value)}.`);
}

/** Joining frames on keys. */
export abstract class FrameJoins extends FrameBase {
  /**
   * Pairs rows whose keys are equal: `counties.merge(rates, { on: "fips", how: "left" })`. If either side has
   * geometry the result is a `GeoDataFrame`. Numbers never match text, so such keys are an error.
   */
  merge(right: GeoDataFrame, options?: MergeOptions): GeoDataFrame;
  merge(right: DataFrame | Series, options?: MergeOptions): this;
  merge(right: DataFrame | Series, options?: MergeOptions): this | GeoDataFrame {
    const given = checkOptions("merge", options, {
      how: [...JOINS, "cross"],
      on: "names",
      left_on: "names",
      right_on: "names",
      left_index: "boolean",
      right_index: "boolean",
      suffixes: "any",
      sort: "boolean",
      indicator: "any",
      validate: ["one_to_one", "one_to_many", "many_to_one", "many_to_many", "1:1", "1:m", "m:1", "m:m"],
      unmatched: ["ignore", "warn", "raise"],
    });
    return frameLike(this, mergeTables(this[TABLE], partOf(right, "merge: the right side"), given));
  }

  /** Adds the columns of another frame or a series, matched on its index. */
  join(other: DataFrame | Series, options?: JoinOptions): this {
    const {
      on,
      how = "left",
      lsuffix = "",
      rsuffix = "",
      sort,
    } = checkOptions("join", options, {
      on: "names",
      how: JOINS,
      lsuffix: "string",
      rsuffix: "string",
      sort: "boolean",
    });
    const keys = { left_on: on, left_index: on === undefined, right_index: true };
    return frameLike(
      this,
      mergeTables(
        this[TABLE],
        partOf(other, "join: the other side"),
        { ...keys, how, sort, suffixes: [lsuffix, rsuffix] },
        "join",
      ),
    );
  }
}

/** The same as `left.merge(right, options)`. */
export function merge(left: DataFrame, right: GeoDataFrame, options?: MergeOptions): GeoDataFrame;
export function merge<Frame extends DataFrame>(
  left: Frame,
  right: DataFrame | Series,
  options?: MergeOptions,
): Frame;
export function merge(left: DataFrame, right: DataFrame | Series, options?: MergeOptions): DataFrame {
  return (left instanceof FrameBase ? left : wrapFrame(partOf(left, "merge: the left side"))).merge(
    right,
    options,
  );
}

/** Stacks frames or series, matching columns by name. Geometries must be in one CRS. */
export function concat(
  parts: readonly [GeoDataFrame, ...(DataFrame | Series)[]],
  options?: ConcatOptions,
): GeoDataFrame;
export function concat<Frame extends DataFrame>(parts: Iterable<Frame>, options?: ConcatOptions): Frame;
export function concat<Part extends Series>(
  parts: Iterable<Part>,
  options?: ConcatOptions & { axis?: 0 },
): Part;
export function concat(parts: Iterable<DataFrame | Series>, options?: ConcatOptions): DataFrame;
export function concat(parts: Iterable<DataFrame | Series>, options?: ConcatOptions): DataFrame | Series {
  const {
    axis = 0,
    join,
    ignore_index,
    keys,
  } = checkOptions("concat", options, {
    axis: [0, 1],
    join: ["outer", "inner"],
    ignore_index: "boolean",
    keys: "any",
  });
  const list = listFrom(parts, "concat: the first argument, as in concat([a, b]),");
  if (list.length === 0)
    throw new GeonoteError("concat needs at least one frame or series, but the array is empty.");
  let tables = list.map((part, i) => partOf(part, `concat: item ${i}`));
  const labels = keys == null ? null : indexFrom(keys, list.length, "concat: keys");
  const allSeries = list.every((part) => part instanceof SeriesBase);
  if (axis === 1) {
    if (labels && !allSeries)
      throw new GeonoteError(
        "concat: side by side, keys can only name series. Rename the frames' columns instead.",
      );
    let unnamed = 0;
    tables = tables.map((table, i) => {
      if (labels) return renameColumns(table, () => String(labels.label(i)));
      return list[i][LABELLED]?.name === null && table.geometryName === null
        ? renameColumns(table, () => String(unnamed++))
        : table;
    });
    return wrapFrame(tablesSideBySide(tables, join, ignore_index));
  }
  if (allSeries) tables = tables.map((table) => renameColumns(table, () => "values"));
  let table = concatTables(tables, { join, ignoreIndex: ignore_index });
  if (labels && !ignore_index) {
    const outer = labels.take(tables.flatMap((part, i) => new Array<number>(part.size).fill(i)));
    table = table.withIndex(RowIndex.fromLevels([...outer.levels, ...table.index.levels]));
  }
  if (!allSeries) return frameLike(list[0], table);
  const { name } = list[0][LABELLED];
  return wrapSeries({
    ...table.labelled("values"),
    name: list.every((part) => part[LABELLED].name === name) ? name : null,
  });
}
