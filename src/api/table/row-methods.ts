import { range } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { levelColumns, rowsForLabels } from "../../table/align.js";
import { trueRows } from "../../table/columns/build.js";
import type { Column } from "../../table/columns/index.js";
import { levelPositions } from "../../table/indexing.js";
import { sortOrder } from "../../table/keys/sort.js";
import { sliceRows } from "../../table/lookup.js";
import { RowIndex } from "../../table/row-index.js";
import { sampleRows } from "../../table/sample.js";
import { explode, type ExplodeOptions } from "../analysis/selection.js";
import { FrameBase, wrapGeoFrame } from "../internal.js";
import { columnOn, type Index, indexFrom, maskFor, type Values, wrapIndex } from "./inputs.js";
import { asTable, fromTable, takeRows } from "./results.js";

/** How to sort. */
export interface SortOptions {
  /** Rising (the default) or falling, for all keys or for each. */
  ascending?: boolean | readonly boolean[];
  /** Where missing values go: "last" by default. */
  na_position?: "first" | "last";
  /** Number the rows of the result 0, 1, 2, ... */
  ignore_index?: boolean;
}

/** Which rows `sample` draws. */
export interface SampleOptions {
  /** How many rows to draw: 1 by default. */
  n?: number;
  /** The share of the rows to draw, instead of `n`. */
  frac?: number;
  /** Whether a row may be drawn more than once. */
  replace?: boolean;
  /** The chance of each row, in proportion: a column's name or the values. */
  weights?: string | Values;
  /** A seed. The same one gives the same rows, though not those that pandas draws. */
  random_state?: number;
  /** Number the rows of the result 0, 1, 2, ... */
  ignore_index?: boolean;
}

export const SORT_RULES = {
  ascending: "any",
  na_position: ["first", "last"],
  ignore_index: "boolean",
} as const;

export function renumbered<T extends object>(owner: T, ignoreIndex = false): T {
  const table = asTable(owner);
  return ignoreIndex ? fromTable(owner, table.withIndex(RowIndex.range(table.size))) : owner;
}

export function sortedBy<T extends object>(owner: T, keys: Column[], options: SortOptions, call: string): T {
  const { ascending = true, na_position, ignore_index } = options;
  for (const each of [ascending].flat()) checkValue(call, "ascending", each, "boolean");
  if (typeof ascending !== "boolean" && ascending.length !== keys.length) {
    throw new GeonoteError(
      `${call}: ascending has ${ascending.length} entries for ${keys.length} keys. Give one for each key, or one for all.`,
    );
  }
  if (keys.length === 0) return renumbered(owner, ignore_index);
  return renumbered(
    takeRows(owner, sortOrder(keys, { ascending, nullsFirst: na_position === "first" })),
    ignore_index,
  );
}

export function filtered<T extends object>(owner: T, mask: unknown, call = "filter"): T {
  return takeRows(owner, trueRows(maskFor(mask, owner, `${call}: the mask`)));
}

/** What series and frames do alike with whole rows. */
export abstract class RowMethods {
  /** The number of rows. */
  get size(): number {
    return asTable(this).size;
  }

  /** Whether there are no rows. To find empty geometries, use `is_empty`. */
  get empty(): boolean {
    return this.size === 0;
  }

  /** The labels of the rows, as a series. With several levels, each label is an array. */
  get index(): Index {
    return wrapIndex(asTable(this).index);
  }

  /** The first `n` rows, or all but the last `-n`. */
  head(n = 5): this {
    checkValue("head", "n", n, "integer");
    return takeRows(this, sliceRows(this.size, 0, n));
  }

  /** The last `n` rows, or all but the first `-n`. */
  tail(n = 5): this {
    checkValue("tail", "n", n, "integer");
    return takeRows(this, n === 0 ? range(0, 0) : sliceRows(this.size, -n));
  }

  /** Rows drawn at random: `sample(3)`, or `sample({ frac: 0.1, random_state: 1 })`. */
  sample(n?: number | SampleOptions, options?: SampleOptions): this {
    const given = checkOptions<SampleOptions>("sample", typeof n === "object" ? n : { n, ...options }, {
      n: "count",
      frac: "number",
      replace: "boolean",
      weights: "any",
      random_state: "integer",
      ignore_index: "boolean",
    });
    const table = asTable(this);
    const weights =
      typeof given.weights === "string"
        ? table.column(given.weights)
        : given.weights && columnOn(given.weights, table.index, "sample: weights");
    return renumbered(takeRows(this, sampleRows(table.size, { ...given, weights })), given.ignore_index);
  }

  /** The rows in the order of their labels, or of the given levels of the index. */
  sort_index(options?: SortOptions & { level?: string | number | readonly (string | number)[] }): this {
    const { level, ...rest } = checkOptions("sort_index", options, { ...SORT_RULES, level: "any" });
    const { index } = asTable(this);
    const columns = levelColumns(index);
    const leading = level == null ? [] : levelPositions(index, [level].flat(), "sort_index");
    const order =
      Array.isArray(rest.ascending) && level != null
        ? leading
        : [...new Set([...leading, ...columns.keys()])];
    return sortedBy(
      this,
      order.map((k) => columns[k]),
      rest,
      "sort_index",
    );
  }

  /** The rows with the given labels, in that order. A label that no row has gives missing values. */
  reindex(labels: Values): this {
    const table = asTable(this);
    let index = indexFrom(labels, null, "reindex: labels");
    const { names } = table.index;
    if (names.length === index.names.length) {
      index = RowIndex.fromLevels(
        index.levels.map(({ name, column }, k) => ({ name: name ?? names[k], column })),
      );
    }
    const rows = rowsForLabels(table.index, index, "reindex: the data");
    return fromTable(this, (rows ? table.take(rows) : table).withIndex(index));
  }

  /** Names the index, or each of its levels. */
  rename_axis(name: string | null | readonly (string | null)[]): this {
    const table = asTable(this);
    const names = [name].flat();
    const { levels } = table.index;
    checkValue(
      "rename_axis",
      "name",
      names.filter((each) => each !== null),
      "names",
    );
    if (names.length !== levels.length)
      throw new GeonoteError(
        `rename_axis: give one name for each level of the index, which has ${levels.length}.`,
      );
    return fromTable(
      this,
      table.withIndex(RowIndex.fromLevels(levels.map(({ column }, k) => ({ name: names[k], column })))),
    );
  }

  /** A row for each item of a series of arrays, or of a frame's `column`. An empty array gives a missing value. */
  explode(options?: ExplodeOptions): this;
  explode(column: string | null, options?: ExplodeOptions): this;
  explode(column?: unknown, options?: ExplodeOptions): this {
    const table = asTable(this);
    if (typeof column === "object" && column !== null) [column, options] = [null, column];
    if (column == null && this instanceof FrameBase)
      throw new GeonoteError('explode needs the name of a column of arrays, as in explode("tags").');
    return fromTable(
      this,
      asTable(explode(wrapGeoFrame(table), (column ?? table.names[0]) as string, options)),
    );
  }

  /** The same data. Nothing changes in place, so a copy is never needed. */
  copy(): this {
    return fromTable(this, asTable(this));
  }

  /** Calls a function on the whole series or frame, to keep a chain of calls going. */
  pipe<Result>(step: (data: this) => Result): Result {
    checkValue("pipe", "the step", step, "function");
    return step(this);
  }
}
