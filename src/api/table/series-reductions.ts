import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { columnFromValues, type Value } from "../../table/columns/index.js";
import {
  type AggregationName,
  quantile,
  reduceAll,
  type Reducer,
  spread,
} from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import { concatColumns } from "../../table/columns/concat.js";
import { LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";

export function quantileReducer(q: unknown): Reducer {
  if (typeof q === "number" && q >= 0 && q <= 1) return quantile(q);
  throw new GeonoteError(
    `quantile: q must be from 0 to 1, such as 0.9 for the 90th percentile, but it is ${describeValue(q)}.`,
  );
}

/** Options of `std` and `var`. */
export interface SpreadOptions {
  /** The divisor is the count less this: 1 (the default) for a sample, 0 for a whole population. */
  ddof?: number;
}

function reduce(owner: SeriesBase, how: AggregationName | Reducer): Value {
  return reduceAll(owner[LABELLED], how).get(0);
}

/** Ways to reduce a series to one value. All skip missing values, and give `null` if there is no answer. */
export abstract class SeriesReductions extends SeriesBase {
  /** The total, or the number of trues. It is 0 when there are no values. */
  sum(): Value {
    return reduce(this, "sum");
  }

  /** The product of the values. */
  prod(): Value {
    return reduce(this, "prod");
  }

  /** The average, skipping missing values. */
  mean(): Value {
    return reduce(this, "mean");
  }

  /** The middle value, or the average of the middle two. */
  median(): Value {
    return reduce(this, "median");
  }

  /** The least value. */
  min(): Value {
    return reduce(this, "min");
  }

  /** The greatest value. */
  max(): Value {
    return reduce(this, "max");
  }

  /** The label of the first row that holds the least value. */
  idxmin(): Value {
    return reduce(this, "idxmin");
  }

  /** The label of the first row that holds the greatest value. */
  idxmax(): Value {
    return reduce(this, "idxmax");
  }

  /** The standard error of the mean. */
  sem(): Value {
    return reduce(this, "sem");
  }

  /** The number of values that are not missing. */
  count(): number {
    return reduce(this, "count");
  }

  /** The number of distinct values, not counting missing ones. */
  nunique(): number {
    return reduce(this, "nunique");
  }

  /** Whether some value is true. */
  any(): boolean {
    return reduce(this, "any");
  }

  /** Whether every value that is not missing is true. */
  all(): boolean {
    return reduce(this, "all");
  }

  /** The standard deviation, of a sample unless `ddof` is 0. */
  std(options?: SpreadOptions): Value {
    return reduce(this, spread("std", checkOptions("std", options, { ddof: "count" }).ddof ?? 1));
  }

  /** The variance, of a sample unless `ddof` is 0. */
  var(options?: SpreadOptions): Value {
    return reduce(this, spread("var", checkOptions("var", options, { ddof: "count" }).ddof ?? 1));
  }

  /** The value below which a share `q` of the values lie, interpolated linearly. Several shares give a series. */
  quantile(q?: number): Value;
  quantile(q: readonly number[]): Series;
  quantile(q: number | readonly number[] = 0.5): Value {
    if (!Array.isArray(q)) return reduce(this, quantileReducer(q));
    const column = concatColumns(q.map((share) => reduceAll(this[LABELLED], quantileReducer(share))));
    return wrapSeries({
      name: this[LABELLED].name,
      column,
      index: RowIndex.fromLevels([{ name: null, column: columnFromValues(q) }]),
    });
  }
}
