import { checkValue } from "../../support/options.js";
import {
  BoolColumn,
  type Column,
  columnFromValues,
  FloatColumn,
  GeoColumn,
  IntegerColumn,
  TemporalColumn,
  type Value,
  valuesOf,
} from "../columns/index.js";
import { numbersOf } from "../columns/numbers.js";
import { factorize } from "../keys/factorize.js";
import { type Groups, groupSizes, mapGroups, singleGroup } from "../keys/group.js";
import { rankValues } from "../keys/sort.js";
import type { RowIndex } from "../row-index.js";
import type { Labelled } from "../table.js";
import { countsOf, extremeRows, meansOf, productsOf, quantilesOf, sumsOf, variancesOf } from "./kernels.js";

/** The name of a way to reduce many values to one. All but "size" and "list" skip missing values. */
export type AggregationName =
  | "sum"
  | "prod"
  | "mean"
  | "median"
  | "std"
  | "var"
  | "sem"
  | "min"
  | "max"
  | "idxmin"
  | "idxmax"
  | "first"
  | "last"
  | "count"
  | "size"
  | "nunique"
  | "any"
  | "all"
  | "list";

export type Reducer = (data: Labelled, groups: Groups) => Column;

const REDUCERS: Record<AggregationName, Reducer> = {
  sum,
  prod: (data, groups) => total(data, groups, "prod"),
  mean: (data, groups) => average(data, "mean", (values) => meansOf(values, groups)),
  median: (data, groups) => average(data, "median", (values) => quantilesOf(values, groups, 0.5)),
  std: spread("std", 1),
  var: spread("var", 1),
  sem: ({ column, name }, groups) => {
    const values = numbersOf(column, "sem", name);
    const counts = countsOf(values, groups);
    return new FloatColumn(
      variancesOf(values, groups, 1).map((variance, id) => Math.sqrt(variance / counts[id])),
    );
  },
  min: ({ column }, groups) => column.take(extremeRows(orderedNumbers(column), groups, -1)),
  max: ({ column }, groups) => column.take(extremeRows(orderedNumbers(column), groups, 1)),
  idxmin: ({ column, index }, groups) => labelsAt(index, extremeRows(orderedNumbers(column), groups, -1)),
  idxmax: ({ column, index }, groups) => labelsAt(index, extremeRows(orderedNumbers(column), groups, 1)),
  first: ({ column }, groups) => column.take(endRows(column, groups, false)),
  last: ({ column }, groups) => column.take(endRows(column, groups, true)),
  count: ({ column }, groups) => new IntegerColumn(countWhere(groups, (row) => !column.isNull(row))),
  size: (_, groups) => new IntegerColumn(groupSizes(groups)),
  nunique: ({ column }, groups) => new IntegerColumn(distinctCounts(column, groups)),
  any: ({ column }, groups) =>
    flagCounts(
      countWhere(groups, (row) => Boolean(column.get(row))),
      true,
    ),
  all: ({ column }, groups) =>
    flagCounts(
      countWhere(groups, (row) => !(column.get(row) ?? true)),
      false,
    ),
  list: ({ column }, groups) => columnFromValues(mapGroups(groups, (rows) => valuesOf(column.take(rows)))),
};

export const AGGREGATION_NAMES = Object.keys(REDUCERS) as AggregationName[];

/** A name, or a function of one group's values. */
export type Aggregator = AggregationName | ((group: Labelled) => Value);

/** One value for each group. */
export function aggregate(data: Labelled, groups: Groups, how: Aggregator, call = "agg"): Column {
  if (typeof how !== "function") {
    checkValue(call, "the aggregation", how, AGGREGATION_NAMES);
    return REDUCERS[how](data, groups);
  }
  return inheritCrs(
    columnFromValues(mapGroups(groups, (rows) => how(takeLabelled(data, rows)))),
    data.column,
  );
}

/** One value for the whole column. */
export function reduceAll(data: Labelled, how: AggregationName | Reducer): Column {
  const group = singleGroup(data.column.size);
  return typeof how === "function" ? how(data, group) : aggregate(data, group, how);
}

export function takeLabelled({ name, column, index }: Labelled, rows: Int32Array): Labelled {
  return { name, column: column.take(rows), index: index.take(rows) };
}

/** Geometries that a callback made from those of `source` are in the same CRS. */
export function inheritCrs(result: Column, source: Column | undefined): Column {
  if (result.dtype !== "geometry" || result.crs !== null || source?.dtype !== "geometry") return result;
  return new GeoColumn(result.store, source.crs);
}

/** The labels as one column, of arrays if there are several levels. */
export function labelColumn(index: RowIndex): Column {
  if (index.names.length === 1) return index.levels[0].column;
  return columnFromValues(Array.from({ length: index.size }, (_, row) => index.label(row)));
}

export function quantile(q: number): Reducer {
  return (data, groups) => average(data, "quantile", (values) => quantilesOf(values, groups, q));
}

export function spread(kind: "std" | "var", ddof: number): Reducer {
  return ({ column, name }, groups) => {
    const isTime = kind === "std" && column instanceof TemporalColumn;
    const variances = variancesOf(isTime ? column.micros : numbersOf(column, kind, name), groups, ddof);
    if (kind === "var") return new FloatColumn(variances);
    const deviations = variances.map(Math.sqrt);
    return isTime ? new TemporalColumn("duration", deviations.map(Math.round)) : new FloatColumn(deviations);
  };
}

/** Floats that are in the same order as the column's values. */
export function orderedNumbers(column: Column): Float64Array {
  if ("micros" in column) return column.micros;
  if ("numbers" in column && !(column.values instanceof BigInt64Array)) return column.numbers();
  return Float64Array.from(rankValues(column).ids, (rank) => (rank < 0 ? NaN : rank));
}

function labelsAt(index: RowIndex, rows: Int32Array): Column {
  return labelColumn(index.take(rows));
}

function average(
  { column, name }: Labelled,
  call: string,
  reduce: (values: Float64Array) => Float64Array,
): Column {
  if (!(column instanceof TemporalColumn)) return new FloatColumn(reduce(numbersOf(column, call, name)));
  const dtype = column.dtype === "date" ? "datetime" : column.dtype;
  return new TemporalColumn(dtype, reduce(column.micros).map(Math.round), column.timeZone);
}

function sum(data: Labelled, groups: Groups): Column {
  const { column } = data;
  if (column.dtype === "duration") return new TemporalColumn("duration", sumsOf(column.micros, groups));
  // As in pandas, which dissolve({ aggfunc: "sum" }) relies on for frames that have a text column.
  if (column.dtype === "string")
    return columnFromValues(mapGroups(groups, (rows) => valuesOf(column.take(rows)).join("")));
  return total(data, groups, "sum");
}

function total({ column, name }: Labelled, groups: Groups, kind: "sum" | "prod"): Column {
  const values = numbersOf(column, kind, name);
  const totals = (kind === "sum" ? sumsOf : productsOf)(values, groups);
  if (column.dtype !== "integer" && column.dtype !== "bool") return new FloatColumn(totals);
  const isWide = column.values instanceof BigInt64Array && values.some((value) => Math.abs(value) >= 2 ** 53);
  if (!isWide && totals.every(Number.isSafeInteger)) return IntegerColumn.fromNumbers(totals);
  if (totals.some((value) => !(Math.abs(value) < 2 ** 63))) return new FloatColumn(totals);
  const exact = new Array<bigint>(groups.count).fill(kind === "sum" ? 0n : 1n);
  groups.ids.forEach((id, row) => {
    if (id < 0 || column.isNull(row)) return;
    const value = BigInt(column.values[row]);
    exact[id] = kind === "sum" ? exact[id] + value : exact[id] * value;
  });
  return columnFromValues(exact);
}

function endRows(column: Column, { ids, count }: Groups, last: boolean): Int32Array {
  const rows = new Int32Array(count).fill(-1);
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] >= 0 && (last || rows[ids[row]] < 0) && !column.isNull(row)) rows[ids[row]] = row;
  }
  return rows;
}

function countWhere({ ids, count }: Groups, test: (row: number) => boolean): Int32Array {
  const counts = new Int32Array(count);
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0 && test(row)) counts[ids[row]]++;
  return counts;
}

function flagCounts(counts: Int32Array, whenSome: boolean): BoolColumn {
  return new BoolColumn(Uint8Array.from(counts, (count) => (count > 0 === whenSome ? 1 : 0)));
}

function distinctCounts(column: Column, groups: Groups): Int32Array {
  const { ids, count } = factorize(column);
  const lastGroup = new Int32Array(count).fill(-1);
  const counts = mapGroups(groups, (rows, group) => {
    let distinct = 0;
    for (const row of rows) {
      if (ids[row] < 0 || lastGroup[ids[row]] === group) continue;
      lastGroup[ids[row]] = group;
      distinct++;
    }
    return distinct;
  });
  return new Int32Array(counts);
}
