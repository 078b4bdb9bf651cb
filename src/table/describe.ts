import { plural } from "../support/errors.js";
import { concatColumns } from "./columns/concat.js";
import { type Column, columnFromValues, FloatColumn, isNumeric, TemporalColumn } from "./columns/index.js";
import { numbersOf } from "./columns/numbers.js";
import { countValues } from "./distinct.js";
import { singleGroup } from "./keys/group.js";
import { type AggregationName, reduceAll } from "./reduce/aggregate.js";
import { meansOf, quantileOfSorted, sortedNumbers } from "./reduce/kernels.js";
import { ranksOf } from "./compute/window.js";
import type { Labelled, Table } from "./table.js";

export function isQuantity(column: Column): boolean {
  return isNumeric(column) || column instanceof TemporalColumn;
}

/** The summary figures of a column by name, each as a column of one row. */
export function describeValues(data: Labelled, percentiles: readonly number[]): Map<string, Column> {
  const { column } = data;
  const figure = (name: AggregationName): [string, Column] => [name, reduceAll(data, name)];
  if (!isQuantity(column)) {
    const counts = countValues([{ name: null, column }], {});
    const top = [counts.index.size > 0 ? 0 : -1];
    return new Map([
      figure("count"),
      ["unique", reduceAll(data, "nunique")],
      ["top", counts.index.levels[0].column.take(top)],
      ["freq", counts.column.take(top)],
    ]);
  }
  const sorted = sortedNumbers("micros" in column ? column.micros : numbersOf(column, "describe"));
  const quantileAt = (q: number): Column => {
    const value = Float64Array.of(quantileOfSorted(sorted, q));
    return "micros" in column
      ? new TemporalColumn(
          column.dtype === "date" ? "datetime" : column.dtype,
          value.map(Math.round),
          column.timeZone,
        )
      : new FloatColumn(value);
  };
  const quantiles = [...percentiles]
    .sort((a, b) => a - b)
    .map((q): [string, Column] => [`${+(q * 100).toFixed(6)}%`, quantileAt(q)]);
  const spread = isNumeric(column) || column.dtype === "duration" ? [figure("std")] : [];
  return new Map([figure("count"), figure("mean"), ...spread, figure("min"), ...quantiles, figure("max")]);
}

/** The figures of several columns under one list of names, with missing values where a column has no such figure. */
export function alignFigures(summaries: readonly Map<string, Column>[]): {
  names: string[];
  columns: Column[];
} {
  const byLength = [...summaries].sort((a, b) => a.size - b.size);
  const names = [...new Set(byLength.flatMap((summary) => [...summary.keys()]))];
  return {
    names,
    columns: summaries.map((summary) =>
      concatColumns(names.map((name) => summary.get(name) ?? columnFromValues([null]))),
    ),
  };
}

/** The correlation of the rows in which both columns have a value. */
export function correlation(a: Float64Array, b: Float64Array, method: "pearson" | "spearman"): number {
  const isComplete = (_: number, row: number): boolean => !Number.isNaN(a[row]) && !Number.isNaN(b[row]);
  const [x, y] = [a, b].map((all) => {
    let values: Float64Array = all.filter(isComplete);
    const group = singleGroup(values.length);
    if (method === "spearman") values = numbersOf(ranksOf(new FloatColumn(values), group, {}), "corr");
    const [mean] = meansOf(values, group);
    return values.every((value) => value === values[0])
      ? values.fill(0)
      : values.map((value) => value - mean);
  });
  const dot = (u: Float64Array, v: Float64Array): number =>
    u.reduce((sum, value, i) => sum + value * v[i], 0);
  return Math.max(-1, Math.min(1, dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y))));
}

/** A table's size, index and columns, as aligned text. */
export function tableInfo(table: Table, kind: string): string {
  const rows = Array.from(table.columns, ([name, column], k) => {
    const crs =
      column.dtype === "geometry"
        ? ` (${name === table.geometryName ? "active, " : ""}${column.crs?.name ?? "no CRS"})`
        : "";
    return [String(k), name, String(reduceAll(table.labelled(name), "count").get(0)), column.dtype + crs];
  });
  const lines = [["#", "Column", "Non-null", "Type"], ...rows];
  const widths = lines[0].map((_, k) => Math.max(...lines.map((cells) => cells[k].length)));
  const index = table.index.isRange
    ? "0, 1, 2, ..."
    : table.index.levels.map(({ name, column }) => `${name ?? "unnamed"} (${column.dtype})`).join(", ");
  return [
    `${kind}: ${plural(table.size, "row")}, ${plural(table.columns.size, "column")}`,
    `Index: ${index}`,
    ...lines.map((cells) =>
      cells
        .map((cell, k) => (k % 2 === 0 ? cell.padStart(widths[k]) : cell.padEnd(widths[k])))
        .join("  ")
        .trimEnd(),
    ),
  ].join("\n");
}
