import type { Column } from "../table/columns/index.js";
import { Table } from "../table/table.js";

/** Like `table.take`, but it copies nothing when every row is taken once, in order. */
export function takeRows(table: Table, rows: Int32Array): Table {
  if (rows.length !== table.size) return table.take(rows);
  for (let i = 0; i < rows.length; i++) if (rows[i] !== i) return table.take(rows);
  return table;
}

/** The given rows, with new values for one column. */
export function takeWith(table: Table, rows: Int32Array, name: string, values: Column): Table {
  const columns = Array.from(
    table.columns,
    ([own, column]) => [own, own === name ? values : column.take(rows)] as const,
  );
  return new Table(columns, { index: table.index.take(rows), geometry: table.geometryName });
}
