import { GeonoteError, plural } from "../../support/errors.js";
import { INSPECT } from "../../support/mime.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import { describeLabel } from "../../table/align.js";
import { rowsWhere } from "../../table/columns/build.js";
import { concatColumns } from "../../table/columns/concat.js";
import { type Column, columnFromValues, IntegerColumn, type Value } from "../../table/columns/index.js";
import { positionsInGroup } from "../../table/compute/window.js";
import { groupMembers, groupSizes, mapGroups } from "../../table/keys/group.js";
import { rowsOfLabel } from "../../table/lookup.js";
import {
  aggregate,
  type AggregationName,
  inheritCrs,
  type Reducer,
  spread,
  takeLabelled,
} from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import type { Labelled } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, LABELLED, SeriesBase, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { concat } from "./combine.js";
import { tableFromData } from "./construct.js";
import { type Aggregation, aggregateBy, type Grouping, summaryTable } from "./grouping.js";
import { columnOn } from "./inputs.js";
import { asTable, fromTable, mapColumns, takeRows } from "./results.js";
import { quantileReducer, type SpreadOptions } from "./series-reductions.js";
import { GROUPED, type Grouped, WindowMethods } from "./window-methods.js";

export const SOURCE: unique symbol = Symbol("source");
export const GROUPING: unique symbol = Symbol("grouping");
export const SUMMARISE: unique symbol = Symbol("summarise");

/** Options of the reductions of frames and groups. */
export interface ReduceOptions {
  /** Leave out the columns that do not hold numbers. */
  numeric_only?: boolean;
}

function reduce<Summary>(
  owner: GroupBy<Series | DataFrame, Summary, unknown>,
  how: AggregationName,
  options?: ReduceOptions,
): Summary {
  return owner[SUMMARISE](
    (data, groups) => aggregate(data, groups, how),
    checkOptions(how, options, { numeric_only: "boolean" }),
    how,
  );
}

function countsColumn(counts: Int32Array): Column {
  return IntegerColumn.fromNumbers(Float64Array.from(counts, (count) => (count < 0 ? NaN : count)));
}

/** Rows in groups. `Data` is what was grouped, `Summary` has a row for each group, `Sizes` a count for each. */
export abstract class GroupBy<Data extends Series | DataFrame, Summary, Sizes> extends WindowMethods<Data> {
  /** @internal */
  readonly [SOURCE]: Data;
  /** @internal */
  readonly [GROUPING]: Grouping;
  /** @internal */
  readonly [GROUPED]: Grouped;

  /** @internal */
  constructor(source: Data, grouping: Grouping, values: Data = source) {
    super();
    this[SOURCE] = source;
    this[GROUPING] = grouping;
    this[GROUPED] = { values, groups: grouping.groups };
  }

  /** @internal */
  abstract [SUMMARISE](reducer: Reducer, options: ReduceOptions, how?: string): Summary;

  /** The number of groups. */
  get ngroups(): number {
    return this[GROUPING].groups.count;
  }

  /** The number of rows in each group. */
  size(): Sizes {
    const { groups, keys, asIndex } = this[GROUPING];
    const column = new IntegerColumn(groupSizes(groups));
    const name = this[SOURCE] instanceof SeriesBase ? this[SOURCE][LABELLED].name : null;
    return (
      asIndex
        ? wrapSeries({ name, column, index: keys })
        : wrapFrame(summaryTable(this[GROUPING], [["size", column]]))
    ) as Sizes;
  }

  /** The total of each group. */
  sum(options?: ReduceOptions): Summary {
    return reduce(this, "sum", options);
  }

  /** The product of each group. */
  prod(options?: ReduceOptions): Summary {
    return reduce(this, "prod", options);
  }

  /** The average of each group, skipping missing values. */
  mean(options?: ReduceOptions): Summary {
    return reduce(this, "mean", options);
  }

  /** The middle value of each group. */
  median(options?: ReduceOptions): Summary {
    return reduce(this, "median", options);
  }

  /** The least value of each group. */
  min(options?: ReduceOptions): Summary {
    return reduce(this, "min", options);
  }

  /** The greatest value of each group. */
  max(options?: ReduceOptions): Summary {
    return reduce(this, "max", options);
  }

  /** The label of the row that holds each group's least value. */
  idxmin(options?: ReduceOptions): Summary {
    return reduce(this, "idxmin", options);
  }

  /** The label of the row that holds each group's greatest value. */
  idxmax(options?: ReduceOptions): Summary {
    return reduce(this, "idxmax", options);
  }

  /** The first value of each group that is not missing. */
  first(options?: ReduceOptions): Summary {
    return reduce(this, "first", options);
  }

  /** The last value of each group that is not missing. */
  last(options?: ReduceOptions): Summary {
    return reduce(this, "last", options);
  }

  /** The standard error of each group's mean. */
  sem(options?: ReduceOptions): Summary {
    return reduce(this, "sem", options);
  }

  /** The number of values in each group that are not missing. */
  count(options?: ReduceOptions): Summary {
    return reduce(this, "count", options);
  }

  /** The number of distinct values in each group. */
  nunique(options?: ReduceOptions): Summary {
    return reduce(this, "nunique", options);
  }

  /** Whether some value of each group is true. */
  any(options?: ReduceOptions): Summary {
    return reduce(this, "any", options);
  }

  /** Whether every value of each group is true. */
  all(options?: ReduceOptions): Summary {
    return reduce(this, "all", options);
  }

  /** The standard deviation of each group, as a sample unless `ddof` is 0. */
  std(options?: SpreadOptions & ReduceOptions): Summary {
    const { ddof = 1, ...rest } = checkOptions("std", options, { ddof: "count", numeric_only: "boolean" });
    return this[SUMMARISE](spread("std", ddof), rest);
  }

  /** The variance of each group, as a sample unless `ddof` is 0. */
  var(options?: SpreadOptions & ReduceOptions): Summary {
    const { ddof = 1, ...rest } = checkOptions("var", options, { ddof: "count", numeric_only: "boolean" });
    return this[SUMMARISE](spread("var", ddof), rest);
  }

  /** The value below which a share `q` of each group lies. */
  quantile(q = 0.5, options?: ReduceOptions): Summary {
    return this[SUMMARISE](
      quantileReducer(q),
      checkOptions("quantile", options, { numeric_only: "boolean" }),
    );
  }

  /**
   * A value for each row from its group: an aggregation such as "mean", or a function of the group's series that
   * gives one value or one for each row.
   */
  transform(how: Aggregation): Data {
    const { groups } = this[GROUPING];
    return mapColumns(this[GROUPED].values as Data, (data) =>
      typeof how === "function"
        ? transformed(data, this[GROUPING], how)
        : aggregateBy(data, groups, how).take(groups.ids),
    );
  }

  /**
   * Calls a function with each group and its key. Values give a series, and objects a frame, with a row for each
   * group. Series and frames are stacked under the keys.
   */
  apply<Result>(compute: (group: Data, key: Value) => Result): Result extends DataFrame ? Result : Value {
    checkValue("apply", "the argument", compute, "function");
    return combined(
      Array.from(this, ([key, group]) => compute(group, key)),
      this[SOURCE],
      this[GROUPING],
    );
  }

  /** The rows of the groups for which a function is true. */
  filter(test: (group: Data, key: Value) => unknown): Data {
    checkValue("filter", "the argument", test, "function");
    const kept = Array.from(this, ([key, group]) => test(group, key));
    if (kept.some((verdict) => verdict instanceof SeriesBase)) {
      throw new GeonoteError(
        "filter: the function must give true or false for a whole group, but it gave a Series. End it with any() or all().",
      );
    }
    const { ids } = this[GROUPING].groups;
    return takeRows(
      this[SOURCE],
      rowsWhere(ids.length, (row) => kept[ids[row]]),
    );
  }

  /** The first `n` rows of each group, in their first order. */
  head(n = 5): Data {
    return endsOf(this, n, "head");
  }

  /** The last `n` rows of each group, in their first order. */
  tail(n = 5): Data {
    return endsOf(this, n, "tail");
  }

  /** The position of each row within its group, from 0. */
  cumcount(): Series {
    return wrapSeries({
      name: null,
      column: countsColumn(positionsInGroup(this[GROUPING].groups)),
      index: asTable(this[SOURCE]).index,
    });
  }

  /** The number of each row's group, from 0. */
  ngroup(): Series {
    return wrapSeries({
      name: null,
      column: countsColumn(this[GROUPING].groups.ids),
      index: asTable(this[SOURCE]).index,
    });
  }

  /** The rows of one group. With several keys, give an array. */
  get_group(key: Value): Data {
    const { groups, keys } = this[GROUPING];
    const wanted = new Set(rowsOfLabel(keys, key, "get_group"));
    return takeRows(
      this[SOURCE],
      rowsWhere(groups.ids.length, (row) => wanted.has(groups.ids[row])),
    );
  }

  /** Goes through the keys and groups, as in `for (const [key, group] of df.groupby("region"))`. */
  *[Symbol.iterator](): IterableIterator<[Value, Data]> {
    const { groups, keys } = this[GROUPING];
    const { offsets, rows } = groupMembers(groups);
    for (let id = 0; id < groups.count; id++)
      yield [keys.label(id), takeRows(this[SOURCE], rows.subarray(offsets[id], offsets[id + 1]))];
  }

  /** What a groupby shows before it has been summarised. */
  [INSPECT](): string {
    return `${plural(this.ngroups, "group")} of ${plural(this[SOURCE].size, "row")}. Summarise them with size(), mean() or agg().`;
  }
}

function endsOf<Data extends Series | DataFrame>(
  owner: GroupBy<Data, unknown, unknown>,
  n: number,
  call: "head" | "tail",
): Data {
  checkValue(call, "n", n, "integer");
  const positions = positionsInGroup(owner[GROUPING].groups, (call === "tail") !== n < 0);
  return takeRows(
    owner[SOURCE],
    rowsWhere(positions.length, (row) =>
      n < 0 ? positions[row] >= -n : positions[row] >= 0 && positions[row] < n,
    ),
  );
}

function transformed(data: Labelled, { groups, keys }: Grouping, compute: (values: Series) => Value): Column {
  const sources = new Int32Array(data.column.size).fill(-1);
  let at = 0;
  const parts = mapGroups(groups, (rows, id) => {
    const group = takeLabelled(data, rows);
    for (const row of rows) sources[row] = at++;
    return inheritCrs(
      columnOn(
        compute(wrapSeries(group)),
        group.index,
        `transform: the result for ${describeLabel(keys.label(id))}`,
      ),
      data.column,
    );
  });
  return concatColumns(parts).take(sources);
}

function combined(results: Value[], source: object, grouping: Grouping): Value {
  const { keys, asIndex } = grouping;
  const isPart = (result: unknown): boolean => result instanceof FrameBase || result instanceof SeriesBase;
  if (results.some(isPart)) {
    const parts = results.filter((result) => result != null);
    const whole = concat(parts);
    const table = asTable(whole);
    const ids = results.flatMap((result, id) => new Array<number>(result?.size ?? 0).fill(id));
    return asIndex
      ? fromTable(
          whole,
          table.withIndex(RowIndex.fromLevels([...keys.take(ids).levels, ...table.index.levels])),
        )
      : whole;
  }
  const from = asTable(source);
  const geometry = from.geometryName === null ? undefined : from.geometry();
  if (results.some(isPlainObject)) {
    const rows = tableFromData(
      results.map((result) => result ?? {}),
      {},
      "apply",
    );
    const columns = Array.from(
      rows.columns,
      ([name, column]) => [name, inheritCrs(column, geometry)] as const,
    );
    return wrapFrame(
      summaryTable(grouping, columns, columns.find(([, column]) => column.dtype === "geometry")?.[0]),
    );
  }
  const column = inheritCrs(columnFromValues(results), geometry);
  const name = source instanceof SeriesBase ? source[LABELLED].name : null;
  if (asIndex) return wrapSeries({ name, column, index: keys });
  return wrapFrame(
    summaryTable(
      grouping,
      [...asTable(wrapSeries({ name, column, index: keys })).columns],
      name ?? "geometry",
    ),
  );
}
