import { GeonoteError } from "../../support/errors.js";
import { INSPECT } from "../../support/mime.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { concatColumns } from "../../table/columns/concat.js";
import { FloatColumn, StringColumn } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import { alignFigures, correlation, describeValues, isQuantity, tableInfo } from "../../table/describe.js";
import { type CountOptions, countValues } from "../../table/distinct.js";
import { range } from "../../support/arrays.js";
import {
  aggregate,
  type AggregationName,
  reduceAll,
  type Reducer,
  spread,
} from "../../table/reduce/aggregate.js";
import { keyColumn } from "../../table/indexing.js";
import { type IndexLevel, RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { columnsNamed } from "./frame-values.js";
import type { ReduceOptions } from "./groupby-base.js";
import type { Names } from "./inputs.js";
import { indexOfNames, reducibleNames, seriesByName } from "./results.js";
import { quantileReducer, type SpreadOptions } from "./series-reductions.js";
import {
  checkPercentiles,
  type CorrelationOptions,
  COUNT_RULES,
  leading,
  type LeadingOptions,
} from "./series-summaries.js";

/** Options of a frame's reductions. */
export interface FrameReduceOptions extends ReduceOptions {
  /** 0 gives a value for each column (the default), and 1 a value for each row. */
  axis?: 0 | 1;
}

const RULES = { numeric_only: "boolean", axis: [0, 1] } as const;

function reduce(
  owner: FrameBase,
  call: string,
  options: FrameReduceOptions | undefined,
  reducer?: Reducer,
): Series {
  const { numeric_only, axis } = checkOptions(call, options, RULES);
  const table = owner[TABLE];
  const names = reducibleNames(table, numeric_only, call);
  const compute: Reducer = reducer ?? ((data, groups) => aggregate(data, groups, call as AggregationName));
  if (axis !== 1)
    return seriesByName(
      names,
      names.map((name) => reduceAll(table.labelled(name), compute)),
    );
  // The columns end to end, with each row's cells as a group.
  const cells = range(0, table.size * names.length);
  const column = concatColumns(columnsNamed(table, names), call);
  if (column.dtype === "mixed" && !["count", "nunique", "any", "all"].includes(call)) {
    throw new GeonoteError(
      `${call}: the columns hold different kinds of value. Choose some with select(), or pass { numeric_only: true }.`,
    );
  }
  const index = RowIndex.fromLevels([
    {
      name: null,
      column: new StringColumn(
        cells.map((cell) => cell / table.size),
        names,
      ),
    },
  ]);
  const groups = {
    ids: cells.map((cell) => cell % table.size),
    count: table.size,
    firstRows: range(0, table.size),
  };
  return wrapSeries({
    name: null,
    column: compute({ name: null, column, index }, groups),
    index: table.index,
  });
}

function reduceSpread(
  owner: FrameBase,
  call: "std" | "var",
  options?: FrameReduceOptions & SpreadOptions,
): Series {
  const { ddof = 1, ...rest } = checkOptions(call, options, { ...RULES, ddof: "count" });
  return reduce(owner, call, rest, spread(call, ddof));
}

/** Summaries of a frame. Reductions skip missing values and geometry columns. */
export abstract class FrameSummaries extends FrameBase {
  /** The total in each column, or with `{ axis: 1 }` in each row. */
  sum(options?: FrameReduceOptions): Series {
    return reduce(this, "sum", options);
  }

  /** The product in each column, or with `{ axis: 1 }` in each row. */
  prod(options?: FrameReduceOptions): Series {
    return reduce(this, "prod", options);
  }

  /** The average in each column, or with `{ axis: 1 }` in each row. */
  mean(options?: FrameReduceOptions): Series {
    return reduce(this, "mean", options);
  }

  /** The middle value in each column, or with `{ axis: 1 }` in each row. */
  median(options?: FrameReduceOptions): Series {
    return reduce(this, "median", options);
  }

  /** The least value in each column, or with `{ axis: 1 }` in each row. */
  min(options?: FrameReduceOptions): Series {
    return reduce(this, "min", options);
  }

  /** The greatest value in each column, or with `{ axis: 1 }` in each row. */
  max(options?: FrameReduceOptions): Series {
    return reduce(this, "max", options);
  }

  /** The label of the least value in each column, or with `{ axis: 1 }` in each row. */
  idxmin(options?: FrameReduceOptions): Series {
    return reduce(this, "idxmin", options);
  }

  /** The label of the greatest value in each column, or with `{ axis: 1 }` in each row. */
  idxmax(options?: FrameReduceOptions): Series {
    return reduce(this, "idxmax", options);
  }

  /** The number of values that are not missing in each column, or with `{ axis: 1 }` in each row. */
  count(options?: FrameReduceOptions): Series {
    return reduce(this, "count", options);
  }

  /** The number of distinct values in each column, or with `{ axis: 1 }` in each row. */
  nunique(options?: FrameReduceOptions): Series {
    return reduce(this, "nunique", options);
  }

  /** Whether some value is true in each column, or with `{ axis: 1 }` in each row. */
  any(options?: FrameReduceOptions): Series {
    return reduce(this, "any", options);
  }

  /** Whether every value is true in each column, or with `{ axis: 1 }` in each row. */
  all(options?: FrameReduceOptions): Series {
    return reduce(this, "all", options);
  }

  /** The standard deviation of each column, as a sample unless `ddof` is 0. */
  std(options?: FrameReduceOptions & SpreadOptions): Series {
    return reduceSpread(this, "std", options);
  }

  /** The variance of each column, as a sample unless `ddof` is 0. */
  var(options?: FrameReduceOptions & SpreadOptions): Series {
    return reduceSpread(this, "var", options);
  }

  /** The value below which a share `q` of each column lies. */
  quantile(q = 0.5, options?: FrameReduceOptions): Series {
    return reduce(this, "quantile", options, quantileReducer(q));
  }

  /** The count, mean, spread and quantiles of the columns of numbers and times. `{ include: "all" }` adds the rest. */
  describe(options?: { percentiles?: readonly number[]; include?: "all" }): DataFrame {
    const { percentiles, include } = checkOptions("describe", options, {
      percentiles: "any",
      include: ["all"],
    });
    const table = this[TABLE];
    const quantities = table.names.filter((name) => isQuantity(table.column(name)));
    const described = include || quantities.length === 0 ? table.names : quantities;
    const { names, columns } = alignFigures(
      described.map((name) => describeValues(table.labelled(name), checkPercentiles(percentiles))),
    );
    return wrapFrame(
      new Table(
        described.map((name, k) => [name, columns[k]]),
        { index: indexOfNames(names) },
      ),
    );
  }

  /** The size of the frame, and each column's type and number of values. It shows as text. */
  info(): { toString(): string } {
    const text = tableInfo(this[TABLE], "active_geometry_name" in this ? "GeoDataFrame" : "DataFrame");
    const report = { toString: () => text, [INSPECT]: () => text };
    return report;
  }

  /** The correlation of each pair of the columns that hold numbers. */
  corr(options?: CorrelationOptions): DataFrame {
    const { method = "pearson" } = checkOptions("corr", options, { method: ["pearson", "spearman"] });
    const names = reducibleNames(this[TABLE], true);
    const values = columnsNamed(this[TABLE], names).map((column) => numbersOf(column, "corr"));
    const columns = names.map(
      (name, k) =>
        [
          name,
          new FloatColumn(Float64Array.from(values, (other) => correlation(values[k], other, method))),
        ] as const,
    );
    return wrapFrame(new Table(columns, { index: indexOfNames(names) }));
  }

  /** How often each combination of values occurs in the given columns, or in all, the commonest first. */
  value_counts(subset: Names = this[TABLE].names, options?: CountOptions): Series {
    const keys = keysNamed(this, subset, "value_counts");
    return wrapSeries(countValues(keys, checkOptions("value_counts", options, COUNT_RULES)));
  }

  /** The `n` rows with the greatest values in some columns, from the greatest down. */
  nlargest(n: number, columns: Names, options?: LeadingOptions): this {
    return leading(
      this,
      "nlargest",
      n,
      keysNamed(this, columns, "nlargest").map(({ column }) => column),
      options,
    );
  }

  /** The `n` rows with the least values in some columns, from the least up. */
  nsmallest(n: number, columns: Names, options?: LeadingOptions): this {
    return leading(
      this,
      "nsmallest",
      n,
      keysNamed(this, columns, "nsmallest").map(({ column }) => column),
      options,
    );
  }
}

function keysNamed(owner: FrameBase, names: Names, call: string): IndexLevel[] {
  checkValue(call, "columns", names, "names");
  if (Array.isArray(names) && names.length === 0)
    throw new GeonoteError(`${call} needs at least one column.`);
  return [names].flat().map((name) => keyColumn(owner[TABLE], name));
}
