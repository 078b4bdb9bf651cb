import { checkOptions, checkValue } from "../../support/options.js";
import { align } from "../../table/align.js";
import { rowsWhere } from "../../table/columns/build.js";
import { type Column, type Value, valuesOf } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import { correlation, describeValues } from "../../table/describe.js";
import {
  type CountOptions,
  countValues,
  duplicateFlags,
  type Keep,
  leadingRows,
} from "../../table/distinct.js";
import { levelPositions } from "../../table/indexing.js";
import { groupRows } from "../../table/keys/group.js";
import { sortOrder } from "../../table/keys/sort.js";
import { spreadLevels } from "../../table/reshape.js";
import { RowIndex } from "../../table/row-index.js";
import type { DataFrame } from "../data-frame.js";
import { LABELLED, SeriesBase, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { columnOn, hasLabels, type Scalar, type Values } from "./inputs.js";
import { asTable, seriesByName, takeRows, withValues } from "./results.js";
import { renumbered } from "./row-methods.js";
import { quantileReducer } from "./series-reductions.js";

/** Options of `nlargest` and `nsmallest`. */
export interface LeadingOptions {
  /** Which rows win a tie for the last place: the first (the default), the last, or all of them. */
  keep?: "first" | "last" | "all";
}

/** Options of `corr`. */
export interface CorrelationOptions {
  /** Of the values (the default), or of their ranks. */
  method?: "pearson" | "spearman";
}

export const KEEP = ["first", "last", false];
export const COUNT_RULES = {
  normalize: "boolean",
  sort: "boolean",
  ascending: "boolean",
  dropna: "boolean",
} as const;

export function leading<T extends object>(
  owner: T,
  call: "nlargest" | "nsmallest",
  n: number,
  keys: Column[],
  options?: LeadingOptions,
): T {
  checkValue(call, "n", n, "count");
  const { keep = "first" } = checkOptions(call, options, { keep: ["first", "last", "all"] });
  return takeRows(owner, leadingRows(keys, n, call === "nsmallest", keep));
}

export function checkPercentiles(percentiles: readonly number[] | undefined): number[] {
  const shares = [percentiles ?? [0.25, 0.5, 0.75]].flat();
  shares.forEach(quantileReducer);
  return shares;
}

/** Counting, ranking and summarising the values of a series. */
export abstract class SeriesSummaries extends SeriesBase {
  /** The distinct values as an array, in order of appearance. `null` is among them if any is missing. */
  unique(): Value[] {
    const { column } = this[LABELLED];
    return valuesOf(column.take(groupRows([column], { sort: false, dropna: false }).firstRows));
  }

  /** Whether no value appears twice. */
  get is_unique(): boolean {
    return !this.duplicated().any();
  }

  /** How often each value occurs, the commonest first. */
  value_counts(options?: CountOptions): Series {
    return wrapSeries(countValues([this[LABELLED]], checkOptions("value_counts", options, COUNT_RULES)));
  }

  /** The commonest value, or all that tie for it, in order. */
  mode(): Series {
    const counts = this.value_counts();
    const values = counts.filter(counts.eq(counts.max()).and(counts.gt(0))).index[LABELLED].column;
    return wrapSeries({
      name: this[LABELLED].name,
      column: values.take(sortOrder([values])),
      index: RowIndex.range(values.size),
    });
  }

  /** Whether each value has appeared before. `keep` may instead spare the "last" of each, or with `false` none. */
  duplicated(options?: { keep?: Keep }): Series {
    const { column } = this[LABELLED];
    return withValues(
      this,
      duplicateFlags(
        [column],
        column.size,
        checkOptions("duplicated", options, { keep: KEEP }).keep ?? "first",
      ),
    );
  }

  /** Without the values that `duplicated` marks. */
  drop_duplicates(options?: { keep?: Keep; ignore_index?: boolean }): this {
    const { keep, ignore_index } = checkOptions("drop_duplicates", options, {
      keep: KEEP,
      ignore_index: "boolean",
    });
    const flags = this.duplicated({ keep })[LABELLED].column;
    return renumbered(
      takeRows(
        this,
        rowsWhere(flags.size, (row) => !flags.get(row)),
      ),
      ignore_index,
    );
  }

  /** The `n` greatest values, from the greatest down. */
  nlargest(n = 5, options?: LeadingOptions): this {
    return leading(this, "nlargest", n, [this[LABELLED].column], options);
  }

  /** The `n` least values, from the least up. */
  nsmallest(n = 5, options?: LeadingOptions): this {
    return leading(this, "nsmallest", n, [this[LABELLED].column], options);
  }

  /** For numbers and times: the count, mean, spread and quantiles. For the rest: the count and the commonest value. */
  describe(options?: { percentiles?: readonly number[] }): Series {
    const { percentiles } = checkOptions("describe", options, { percentiles: "any" });
    const figures = describeValues(this[LABELLED], checkPercentiles(percentiles));
    return seriesByName([...figures.keys()], [...figures.values()], this[LABELLED].name);
  }

  /** The correlation with another series, over the labels at which both have a value. */
  corr(other: Values, options?: CorrelationOptions): Value {
    const { method = "pearson" } = checkOptions("corr", options, { method: ["pearson", "spearman"] });
    const data = this[LABELLED];
    const { left, right } = hasLabels(other)
      ? align(data, other[LABELLED])
      : { left: data.column, right: columnOn(other, data.index, "corr: the other side") };
    const result = correlation(numbersOf(left, "corr", data.name), numbersOf(right, "corr"), method);
    return Number.isNaN(result) ? null : result;
  }

  /** Spreads a level of the index, the last by default, over columns: a table from a groupby on two keys. */
  unstack(options?: { level?: string | number; fill_value?: Scalar }): DataFrame {
    const { level, fill_value } = checkOptions("unstack", options, { level: "any", fill_value: "any" });
    const table = asTable(this);
    const wide = wrapFrame(
      spreadLevels(table, levelPositions(table.index, [level ?? -1], "unstack"), "unstack"),
    );
    return fill_value == null ? wide : wide.fillna(fill_value);
  }
}
