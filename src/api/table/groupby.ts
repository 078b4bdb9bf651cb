import { checkOptions, isPlainObject } from "../../support/options.js";
import type { Column } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import { countWithinGroups } from "../../table/distinct.js";
import { dropColumns } from "../../table/indexing.js";
import type { Reducer } from "../../table/reduce/aggregate.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { FrameBase, LABELLED, SeriesBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { GroupBy, GROUPING, type ReduceOptions, SOURCE, SUMMARISE } from "./groupby-base.js";
import {
  type Aggregation,
  aggregateBy,
  type AggregationPlan,
  type GroupByOptions,
  type Grouping,
  groupingOf,
  type GroupKeys,
  nameOfAggregation,
  plannedColumns,
  summaryTable,
} from "./grouping.js";
import type { Names } from "./inputs.js";
import { asTable, frameLike, reducibleNames } from "./results.js";
import { GROUPED } from "./window-methods.js";

/** The values of a series in groups. */
export class SeriesGroupBy<Data extends Series = Series, Summary = Series> extends GroupBy<
  Data,
  Summary,
  Summary
> {
  /** @internal */
  [SUMMARISE](reducer: Reducer, options: ReduceOptions): Summary {
    const { groups, keys, asIndex } = this[GROUPING];
    const data = this[SOURCE][LABELLED];
    if (options.numeric_only) numbersOf(data.column, "numeric_only", data.name);
    const column = reducer(data, groups);
    if (asIndex) return wrapSeries({ name: data.name, column, index: keys }) as Summary;
    const [name] = asTable(this[SOURCE]).names;
    return wrapFrame(summaryTable(this[GROUPING], [[name, column]], name)) as Summary;
  }

  /** Reduces each group: one way gives a series; `["min", "max"]` or `{ low: "min" }` give a frame. */
  agg(how: Aggregation): Summary;
  agg(ways: readonly Aggregation[] | Readonly<Record<string, Aggregation>>): DataFrame;
  agg(
    plan: Aggregation | readonly Aggregation[] | Readonly<Record<string, Aggregation>>,
  ): Summary | DataFrame {
    if (!Array.isArray(plan) && !isPlainObject(plan))
      return this[SUMMARISE]((data, groups) => aggregateBy(data, groups, plan as Aggregation), {});
    const ways = Array.isArray(plan)
      ? plan.map((how, k) => [nameOfAggregation(how, k), how])
      : Object.entries(plan);
    const columns = ways.map(([name, how]): [string, Column] => [
      name,
      aggregateBy(this[SOURCE][LABELLED], this[GROUPING].groups, how),
    ]);
    return wrapFrame(summaryTable(this[GROUPING], columns));
  }

  /** The distinct values of each group, as arrays. */
  unique(): Summary {
    return this.agg((values) => values.unique());
  }

  /** How often each value occurs in each group, or with `normalize` its share of the group. */
  value_counts(options?: { normalize?: boolean }): Summary {
    const { normalize } = checkOptions("value_counts", options, { normalize: "boolean" });
    const { groups, keys } = this[GROUPING];
    const counts = wrapSeries(countWithinGroups(this[SOURCE][LABELLED], groups, keys, normalize));
    return (this[GROUPING].asIndex ? counts : counts.reset_index()) as Summary;
  }

  /** The count, mean, standard deviation, least value, quartiles and greatest value of each group. */
  describe(): DataFrame {
    const quartile =
      (q: number): Aggregation =>
      (values) =>
        values.quantile(q);
    return this.agg({
      count: "count",
      mean: "mean",
      std: "std",
      min: "min",
      "25%": quartile(0.25),
      "50%": "median",
      "75%": quartile(0.75),
      max: "max",
    });
  }
}

/** The rows of a frame in groups. */
export class DataFrameGroupBy<Data extends DataFrame = DataFrame, OneColumn = Series> extends GroupBy<
  Data,
  DataFrame,
  OneColumn
> {
  /** @internal */
  constructor(source: Data, grouping: Grouping) {
    super(source, grouping, frameLike(source, dropColumns(source[TABLE], grouping.keyColumns)));
  }

  /** @internal */
  [SUMMARISE](reducer: Reducer, { numeric_only }: ReduceOptions, how?: string): DataFrame {
    const table = asTable(this[GROUPED].values);
    const columns = reducibleNames(table, numeric_only, how).map(
      (name) => [name, reducer(table.labelled(name), this[GROUPING].groups)] as const,
    );
    return wrapFrame(summaryTable(this[GROUPING], columns, table.geometryName));
  }

  /** One column in the same groups: Python's `df.groupby("a")["b"]`. */
  get(name: string): SeriesGroupBy<Series, OneColumn> {
    return new SeriesGroupBy(this[SOURCE].get(name), this[GROUPING]);
  }

  /** A geometry column in the same groups. */
  geo(name: string): SeriesGroupBy<GeoSeries, OneColumn> {
    return new SeriesGroupBy(this[SOURCE].geo(name), this[GROUPING]);
  }

  /** Some columns in the same groups: Python's `df.groupby("a")[["b", "c"]]`. */
  select(...names: Names[]): DataFrameGroupBy<Data, OneColumn> {
    return new DataFrameGroupBy(this[SOURCE].select(...names), { ...this[GROUPING], keyColumns: [] });
  }

  /**
   * Reduces each group to a row. `{ pop: "sum" }` keeps the column's name, `{ pop: ["min", "max"] }` gives
   * `pop_min` and `pop_max`, and `{ total: ["pop", "sum"] }` names the result. A function gets a series.
   */
  agg(plan: AggregationPlan): DataFrame {
    const table = this[SOURCE][TABLE];
    const names = reducibleNames(
      asTable(this[GROUPED].values),
      false,
      typeof plan === "string" ? plan : undefined,
    );
    const planned = plannedColumns(plan, table, names);
    const columns = planned.map(
      ({ name, source, how }) =>
        [name, aggregateBy(table.labelled(source), this[GROUPING].groups, how)] as const,
    );
    return wrapFrame(
      summaryTable(
        this[GROUPING],
        columns,
        planned.find(({ source }) => source === table.geometryName)?.name,
      ),
    );
  }
}

/** `groupby` of a series. */
export abstract class SeriesGrouping extends SeriesBase {
  /** Puts the values in groups by another series, an array, a function of the value or a level of the index. */
  groupby(by: GroupKeys | GroupByOptions | null, options?: GroupByOptions): SeriesGroupBy<this & Series> {
    return new SeriesGroupBy(this as this & Series, groupingOf(this, by, options));
  }
}

/** `groupby` of a frame. */
export abstract class FrameGrouping extends FrameBase {
  /** Puts rows with equal keys in groups, to be summarised: `df.groupby("region").agg({ pop: "sum" })`. */
  groupby(
    by: GroupKeys,
    options: GroupByOptions & { as_index: false },
  ): DataFrameGroupBy<this & DataFrame, DataFrame>;
  groupby(
    by: GroupKeys | GroupByOptions | null,
    options?: GroupByOptions,
  ): DataFrameGroupBy<this & DataFrame>;
  groupby(by: unknown, options?: GroupByOptions): DataFrameGroupBy<this & DataFrame, unknown> {
    return new DataFrameGroupBy(this as this & DataFrame, groupingOf(this, by, options));
  }
}
