import { range } from "../support/arrays.js";
import { GeonoteError } from "../support/errors.js";
import { describeLabel } from "./align.js";
import { concatColumns } from "./columns/concat.js";
import { StringColumn } from "./columns/index.js";
import { formatCell } from "./format.js";
import { dropColumns, selectColumns } from "./indexing.js";
import { groupRows } from "./keys/group.js";
import { RowIndex } from "./row-index.js";
import { Table } from "./table.js";

/**
 * Spreads the given levels of the index over columns, which are named by their labels joined with "_", after
 * the old column's name if there are several.
 */
export function spreadLevels(table: Table, moved: readonly number[], call: string): Table {
  const { levels } = table.index;
  const kept = levels.filter((_, k) => !moved.includes(k));
  if (kept.length === 0)
    throw new GeonoteError(`${call} needs an index of two or more levels, as groupby(["a", "b"]) gives.`);
  const down = groupRows(
    kept.map(({ column }) => column),
    { dropna: false },
  );
  const across = groupRows(
    moved.map((k) => levels[k].column),
    { dropna: false },
  );
  if (down.count * across.count > 2 ** 28) {
    throw new GeonoteError(
      `${call} would make ${down.count} rows by ${across.count} columns. Choose keys with fewer distinct values.`,
    );
  }
  const cells = Array.from(across.firstRows, () => new Int32Array(down.count).fill(-1));
  for (let row = 0; row < table.size; row++) {
    if (cells[across.ids[row]][down.ids[row]] >= 0) {
      throw new GeonoteError(
        `${call}: more than one row has the keys ${describeLabel(table.index.label(row))}. Use pivot_table() to combine them.`,
      );
    }
    cells[across.ids[row]][down.ids[row]] = row;
  }
  const labels = Array.from(across.firstRows, (row) =>
    moved.map((k) => formatCell(levels[k].column, row) ?? "null").join("_"),
  );
  const columns = [...table.columns].flatMap(([name, column]) =>
    labels.map(
      (label, id) => [table.columns.size > 1 ? `${name}_${label}` : label, column.take(cells[id])] as const,
    ),
  );
  return new Table(columns, { index: RowIndex.fromLevels(kept).take(down.firstRows) });
}

/** Stacks the `values` columns into one, beside their names and the repeated `ids` columns. */
export function meltTable(
  table: Table,
  ids: string[],
  values: string[] | undefined,
  names: [string, string],
): Table {
  const stacked = values
    ? dropColumns(
        selectColumns(table, values),
        ids.filter((id) => values.includes(id)),
      )
    : dropColumns(table, ids);
  const cells = range(0, table.size * stacked.columns.size);
  const repeated = selectColumns(table, ids).take(cells.map((cell) => cell % table.size));
  const variable = new StringColumn(
    cells.map((cell) => cell / table.size),
    stacked.names,
  );
  return repeated.withColumns([
    ...repeated.columns,
    [names[0], variable],
    [names[1], concatColumns([...stacked.columns.values()], "melt")],
  ]);
}
