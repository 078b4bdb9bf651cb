import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import { dropColumns, keyColumn, levelPositions, resetIndex, selectColumns } from "../../table/indexing.js";
import { checkPosition } from "../../table/lookup.js";
import { RowIndex } from "../../table/row-index.js";
import type { Row, RowFunction } from "../../table/row-view.js";
import { FrameBase, SeriesBase, TABLE, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { indexFrom, type Names, type Values } from "./inputs.js";
import {
  type Label,
  type LabelSlice,
  pickByLabel,
  pickByPosition,
  positionsOf,
  type Slice,
} from "./locate.js";
import { frameLike } from "./results.js";
import { filtered, SORT_RULES, sortedBy, type SortOptions } from "./row-methods.js";

/** Options of a frame's `reset_index`. */
export interface ResetIndexOptions {
  /** Discard the labels rather than keep them as columns. */
  drop?: boolean;
  /** The levels to move, by name or position: all by default. */
  level?: string | number | readonly (string | number)[];
  /** Names for the new columns. */
  names?: Names;
}

/** Picking, ordering and labelling the rows of a frame. */
export abstract class FrameRows extends FrameBase {
  /**
   * Picks by label: `loc("Bronx")` is a row object and `loc("Bronx", "pop")` one value. Several labels, a
   * repeated label, a mask or `{ start, stop }` give a frame, or a series if one column is named.
   */
  loc(label: Label | readonly Value[], columns?: Names): Value;
  loc(rows: Series | LabelSlice | RowFunction, column: string): Series;
  loc(rows: Series | LabelSlice | RowFunction, columns?: readonly string[]): this;
  loc(key: unknown, columns?: Names): Value {
    if (columns === undefined) return pickByLabel(this, key);
    checkValue("loc", "the column", columns, "names");
    const table = this[TABLE];
    return pickByLabel(
      this,
      key,
      typeof columns === "string"
        ? wrapSeries(table.labelled(columns))
        : frameLike(this, selectColumns(table, columns)),
    );
  }

  /**
   * Picks by position from 0: `iloc(0)` is the first row as an object, and `iloc(0, 2)` its third value. An array
   * or `{ start, stop, step }` picks several rows or columns.
   */
  iloc(position: number, columns?: readonly number[] | Slice): Row;
  iloc(position: number, column: number): Value;
  iloc(positions: Values | Slice, column: number): Series;
  iloc(positions: Values | Slice, columns?: readonly number[] | Slice): this;
  iloc(key: unknown, columns?: number | readonly number[] | Slice): Value {
    if (columns === undefined) return pickByPosition(this, key);
    const table = this[TABLE];
    const { names } = table;
    if (typeof columns !== "object")
      return pickByPosition(
        wrapSeries(table.labelled(names[checkPosition(columns, names.length, "iloc", "column")])),
        key,
      );
    const picked = Array.from(positionsOf(columns, names.length, "column"), (k) => names[k]);
    return pickByPosition(frameLike(this, selectColumns(table, picked)), key);
  }

  /** The rows where a mask is true, or for which a function is: `filter((row) => row.pop > 1e6)`. */
  filter(mask: Values | RowFunction<unknown>): this {
    return filtered(this, mask);
  }

  /** The rows in the order of one or more columns. Ties keep their order, and missing values come last. */
  sort_values(by: Names, options?: SortOptions): this {
    checkValue("sort_values", "by", by, "names");
    const keys = [by].flat().map((name) => keyColumn(this[TABLE], name).column);
    return sortedBy(this, keys, checkOptions("sort_values", options, SORT_RULES), "sort_values");
  }

  /** Labels the rows by columns, which leave the frame unless `drop` is false, or by a series. `append` keeps the old labels too. */
  set_index(keys: Names | Series, options?: { drop?: boolean; append?: boolean }): this {
    const { drop = true, append = false } = checkOptions("set_index", options, {
      drop: "boolean",
      append: "boolean",
    });
    const table = this[TABLE];
    const names = keys instanceof SeriesBase ? [] : [keys].flat();
    checkValue("set_index", "keys", names, "names");
    const given =
      keys instanceof SeriesBase
        ? indexFrom(keys, table.size, "set_index: the series").levels
        : names.map((name) => ({ name, column: table.column(name) }));
    if (given.length === 0)
      throw new GeonoteError(
        "set_index needs at least one column. To number the rows afresh, use reset_index().",
      );
    const index = RowIndex.fromLevels([...(append ? table.index.levels : []), ...given]);
    return frameLike(this, dropColumns(table, drop ? names : []).withIndex(index));
  }

  /** Numbers the rows 0, 1, 2, ... and makes the old labels the first columns. */
  reset_index(options?: ResetIndexOptions): this {
    const { drop, level, names } = checkOptions("reset_index", options, {
      drop: "boolean",
      level: "any",
      names: "names",
    });
    const levels =
      level == null ? undefined : levelPositions(this[TABLE].index, [level].flat(), "reset_index");
    return frameLike(
      this,
      resetIndex(this[TABLE], { drop, levels, names: names === undefined ? undefined : [names].flat() }),
    );
  }
}
