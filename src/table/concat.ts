import { GeonoteError, quote } from "../support/errors.js";
import { rowsForLabels } from "./align.js";
import { missingColumn, rowsWhere } from "./columns/build.js";
import { concatColumns } from "./columns/concat.js";
import type { Column } from "./columns/index.js";
import { RowIndex } from "./row-index.js";
import { Table } from "./table.js";

export { concatColumns };

export interface ConcatTablesOptions {
  /** Whether to number the rows afresh. */
  ignoreIndex?: boolean;
  /** "outer" keeps every column, with missing values where a table lacks it; "inner" keeps the shared ones. */
  join?: "outer" | "inner";
}

/** Tables one below the other, with columns matched by name. The first active geometry stays active. */
export function concatTables(tables: readonly Table[], options: ConcatTablesOptions = {}): Table {
  const { ignoreIndex = false, join = "outer" } = options;
  const models = new Map<string, Column>();
  for (const table of tables)
    for (const [name, column] of table.columns) if (!models.has(name)) models.set(name, column);
  const columns = [...models]
    .filter(([name]) => join === "outer" || tables.every((table) => table.columns.has(name)))
    .map(([name, model]) => {
      const parts = tables.map((table) => table.columns.get(name) ?? missingColumn(model, table.size));
      return [name, concatColumns(parts, `concat of column ${quote(name)}`)] as const;
    });
  const index = ignoreIndex
    ? RowIndex.range(tables.reduce((sum, table) => sum + table.size, 0))
    : concatIndexes(tables.map((table) => table.index));
  return new Table(columns, {
    index,
    geometry: tables.find((table) => table.geometryName !== null)?.geometryName,
  });
}

/** A level keeps its name only if every index agrees on it. */
export function concatIndexes(all: readonly RowIndex[]): RowIndex {
  const filled = all.filter((index) => index.size > 0);
  if (filled.length <= 1) return filled[0] ?? all[0] ?? RowIndex.range(0);
  const levels = filled.map((index) => index.levels);
  if (levels.some((each) => each.length !== levels[0].length)) {
    throw new GeonoteError(
      "concat: the indexes have different numbers of levels. Pass { ignore_index: true }, or call reset_index() first.",
    );
  }
  return RowIndex.fromLevels(
    levels[0].map(({ name }, k) => ({
      name: levels.every((each) => each[k].name === name) ? name : null,
      column: concatColumns(levels.map((each) => each[k].column)),
    })),
  );
}

/** Tables side by side, with rows paired by label. With `numberColumns` the columns are named 0, 1, 2, ... */
export function tablesSideBySide(
  tables: readonly Table[],
  join: "outer" | "inner" = "outer",
  numberColumns = false,
): Table {
  const what = "concat: a part";
  const index = tables
    .map((table) => table.index)
    .reduce((labels, other) => {
      const rows = join === "inner" ? rowsForLabels(other, labels, what) : rowsForLabels(labels, other, what);
      if (rows === null) return labels;
      if (join === "inner") return labels.take(rowsWhere(rows.length, (row) => rows[row] >= 0));
      return concatIndexes([labels, other.take(rowsWhere(rows.length, (row) => rows[row] < 0))]);
    });
  const columns = tables.flatMap((table) => {
    const rows = rowsForLabels(table.index, index, what);
    return [...(rows ? table.take(rows) : table).columns];
  });
  const geometry = tables.find((table) => table.geometryName !== null)?.geometryName;
  return new Table(
    columns.map(([name, column], k) => [numberColumns ? String(k) : name, column]),
    { index, geometry },
  );
}
