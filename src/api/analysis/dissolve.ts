import { mergeGroups } from "../../analysis/dissolve.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { GeoColumn } from "../../table/columns/index.js";
import { singleGroup } from "../../table/keys/group.js";
import { AGGREGATION_NAMES } from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { wrapGeoFrame } from "../internal.js";
import {
  aggregateBy,
  type AggregationPlan,
  type GroupByOptions,
  type Grouping,
  groupingOf,
  type GroupKeys,
  plannedColumns,
  summaryTable,
} from "../table/grouping.js";
import { reducibleNames } from "../table/results.js";
import { tableOf } from "../unwrap.js";
import { leadingArgument } from "./arguments.js";

/** What `groupby` takes, or `null` to merge all rows. */
export type DissolveKeys = GroupKeys | null;

/** Options of `dissolve`. */
export interface DissolveOptions extends GroupByOptions {
  /**
   * What becomes of the other columns: "first" by default. An object says so column by column, and drops the
   * rest. An array gives a column for each, such as `pop_sum` and `pop_max`.
   */
  aggfunc?: AggregationPlan;
  /** Whether to drop the columns that are not numbers. */
  numeric_only?: boolean;
  /** "unary" (the default) takes anything; "coverage" needs polygons that do not overlap. */
  method?: "unary" | "coverage" | "disjoint_subset";
  /** Rounds coordinates to multiples of this, which closes hairline gaps between neighbours. */
  grid_size?: number | null;
}

/**
 * Merges the geometries of the rows that share a key, or of all rows, and aggregates the other columns.
 * @example dissolve(countries, "continent", { aggfunc: { pop_est: "sum" } })
 */
export function dissolve(
  frame: GeoDataFrame,
  options?: DissolveOptions & { by?: DissolveKeys },
): GeoDataFrame;
export function dissolve(frame: GeoDataFrame, by: DissolveKeys, options?: DissolveOptions): GeoDataFrame;
export function dissolve(frame: GeoDataFrame, ...rest: unknown[]): GeoDataFrame {
  const [by, options] = leadingArgument(rest, "by");
  const given = checkOptions<DissolveOptions>("dissolve", options, {
    aggfunc: "any",
    as_index: "boolean",
    level: "any",
    sort: "boolean",
    dropna: "boolean",
    numeric_only: "boolean",
    method: ["unary", "coverage", "disjoint_subset"],
    grid_size: "positive",
  });
  const table = tableOf(frame, "dissolve: frame");
  const { store, crs } = table.geometry();
  const geometry = table.geometryName as string;
  const { level, sort, dropna, as_index: asIndex = true, method } = given;
  const grouping =
    by == null && level == null
      ? oneGroup(table.size, asIndex)
      : groupingOf(wrapGeoFrame(table), by, { level, sort, dropna, as_index: asIndex }, "dissolve");
  const aggfunc = given.aggfunc ?? "first";
  const names = reducibleNames(table, given.numeric_only, typeof aggfunc === "string" ? aggfunc : undefined);
  const others = names.filter((name) => name !== geometry && !grouping.keyColumns.includes(name));
  const columns = plannedColumns(aggfunc, table, others).map(({ name, source, how }) => {
    if (typeof how !== "function") checkValue("dissolve", "aggfunc", how, AGGREGATION_NAMES);
    return [name, aggregateBy(table.labelled(source), grouping.groups, how)] as const;
  });
  const merged = mergeGroups(store, grouping.groups, {
    call: "dissolve",
    method,
    gridSize: given.grid_size ?? undefined,
  });
  return wrapGeoFrame(summaryTable(grouping, [[geometry, new GeoColumn(merged, crs)], ...columns], geometry));
}

function oneGroup(size: number, asIndex: boolean): Grouping {
  const count = Math.min(1, size);
  return { groups: { ...singleGroup(size), count }, keys: RowIndex.range(count), keyColumns: [], asIndex };
}
