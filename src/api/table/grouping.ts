import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import type { Column, Value } from "../../table/columns/index.js";
import { keyColumn, levelPositions, resetIndex } from "../../table/indexing.js";
import { type Groups, groupRows } from "../../table/keys/group.js";
import {
  aggregate,
  AGGREGATION_NAMES,
  type AggregationName,
  type Aggregator,
} from "../../table/reduce/aggregate.js";
import { type IndexLevel, RowIndex } from "../../table/row-index.js";
import type { RowFunction } from "../../table/row-view.js";
import { type Labelled, Table } from "../../table/table.js";
import { LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { columnFor, isValues, type Values } from "./inputs.js";
import { asTable } from "./results.js";

/** What rows are grouped by: a column or index level by name, a series, or a function of the row. */
export type GroupKey = string | Series | RowFunction;

/** One key, several, or an array with a value for each row. */
export type GroupKeys = GroupKey | readonly GroupKey[] | Values;

/** Options of `groupby`. */
export interface GroupByOptions {
  /** Group by these levels of the index, by name or position. */
  level?: string | number | readonly (string | number)[];
  /** Whether the keys become the index of a summary (the default) or its first columns. */
  as_index?: boolean;
  /** Whether groups come in the order of their keys (the default) or of their first rows. */
  sort?: boolean;
  /** Whether rows with a missing key are left out (the default). */
  dropna?: boolean;
}

/** A way to reduce a group's values to one: a name such as "mean", or a function of a series. */
export type Aggregation = AggregationName | ((values: Series) => Value);

/** The rows of a series or frame in groups. */
export interface Grouping {
  readonly groups: Groups;
  /** The key of each group. */
  readonly keys: RowIndex;
  /** The columns that are keys, and so are not summarised. */
  readonly keyColumns: readonly string[];
  readonly asIndex: boolean;
}

export function groupingOf(
  owner: object,
  by: unknown,
  options: GroupByOptions | undefined,
  call = "groupby",
): Grouping {
  if (isPlainObject(by) && options === undefined) [by, options] = [null, by];
  const {
    level,
    as_index = true,
    sort,
    dropna,
  } = checkOptions(call, options, { level: "any", as_index: "boolean", sort: "boolean", dropna: "boolean" });
  const table = asTable(owner);
  if ((by == null) === (level == null) || (Array.isArray(by) && by.length === 0 && table.size > 0)) {
    throw new GeonoteError(
      `${call} needs either keys, as in ${call}("region"), or a level of the index, as in ${call}({ level: 0 }).`,
    );
  }
  const isKey = (key: unknown): boolean =>
    typeof key === "function" ||
    isValues(key) ||
    table.columns.has(key as string) ||
    table.index.names.includes(key as string);
  const isKeyList = Array.isArray(by) && by.length > 0 && (by.length !== table.size || by.every(isKey));
  const given: unknown[] = by == null ? [] : isKeyList ? (by as unknown[]) : [by];
  const levelOf = (key: unknown): IndexLevel => {
    if (typeof key === "string") return keyColumn(table, key);
    if (typeof key !== "function" && !isValues(key))
      throw new GeonoteError(
        `${call}: a key must be a column's name, a Series or a function, but it is ${describeValue(key)}.`,
      );
    const read =
      typeof key === "function" && owner instanceof SeriesBase
        ? (row: Value, at: number): Value => key(row[table.names[0]], at)
        : key;
    return {
      name: key instanceof SeriesBase ? key[LABELLED].name : null,
      column: columnFor(read, table, `${call}: the key`),
    };
  };
  const levels =
    level == null
      ? given.map(levelOf)
      : levelPositions(table.index, [level].flat(), call).map((k) => table.index.levels[k]);
  const groups = groupRows(
    levels.map(({ column }) => column),
    { sort, dropna },
  );
  const keyColumns = table.names.filter((name) =>
    levels.some((key) => key.name === name && key.column === table.column(name)),
  );
  return { groups, keys: RowIndex.fromLevels(levels).take(groups.firstRows), keyColumns, asIndex: as_index };
}

/** Lets a user's function see each group as a `Series`. */
export function aggregatorOf(how: Aggregation): Aggregator {
  if (typeof how !== "function") return how;
  return (group) => {
    const result = how(wrapSeries(group));
    return result instanceof SeriesBase ? (result as Series).to_list() : result;
  };
}

export function aggregateBy(data: Labelled, groups: Groups, how: Aggregation): Column {
  return aggregate(data, groups, aggregatorOf(how));
}

export function nameOfAggregation(how: Aggregation, position: number): string {
  return typeof how === "function" ? how.name || `function_${position}` : how;
}

/** What `agg` computes: one way for every column, ways by column, or `{ new_name: [column, way] }`. */
export type AggregationPlan =
  | Aggregation
  | readonly Aggregation[]
  | Readonly<Record<string, Aggregation | readonly (Aggregation | (string & {}))[]>>;

export interface PlannedColumn {
  readonly name: string;
  readonly source: string;
  readonly how: Aggregation;
}

/** The columns that a plan makes from `table`. `names` are those that it applies to if it names none. */
export function plannedColumns(
  plan: AggregationPlan,
  table: Table,
  names: readonly string[],
): PlannedColumn[] {
  const entries: [string, unknown][] = isPlainObject(plan)
    ? Object.entries(plan)
    : names.map((name) => [name, plan]);
  return entries.flatMap(([name, ways]): PlannedColumn[] => {
    if (!Array.isArray(ways)) return [{ name, source: name, how: ways as Aggregation }];
    // A column may itself be called "count" or "size", so `{ n: ["count", "sum"] }` is read by what exists.
    const isNamed =
      isPlainObject(plan) &&
      ways.length === 2 &&
      (!table.columns.has(name) ||
        (table.columns.has(ways[0]) && (ways[0] === name || !AGGREGATION_NAMES.includes(ways[0]))));
    if (isNamed) return [{ name, source: ways[0], how: ways[1] }];
    return ways.map((how, k) => ({ name: `${name}_${nameOfAggregation(how, k)}`, source: name, how }));
  });
}

/** A table of one row for each group. */
export function summaryTable(
  { keys, asIndex }: Grouping,
  columns: (readonly [string, Column])[],
  geometry: string | null = null,
): Table {
  const table = new Table(columns, { index: keys, geometry });
  if (asIndex) return table;
  const free = keys.names.flatMap((name, k) => (name !== null && table.columns.has(name) ? [] : k));
  return resetIndex(table, { levels: free }).withIndex(RowIndex.range(table.size));
}
