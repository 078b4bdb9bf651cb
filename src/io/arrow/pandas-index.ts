import { type Column, IntegerColumn } from "../../table/columns/index.js";
import { type IndexLevel, RowIndex } from "../../table/row-index.js";
import type { Table } from "../../table/table.js";
import type { Metadata } from "./geo-metadata.js";

// Row labels, stored the way pandas stores them: as last columns, named in the "pandas" metadata.

type StoredLevel = string | { name: string | null; start: number; step: number };

/** The row labels that a file describes. */
export class StoredIndex {
  private readonly levels: StoredLevel[];
  private readonly names: Map<string, unknown>;

  constructor(metadata: Metadata, fields: readonly string[]) {
    const pandas = JSON.parse(metadata.get("pandas") ?? "{}");
    const described: { name: unknown; field_name: string }[] = pandas.columns ?? [];
    this.names = new Map(described.map(({ name, field_name }) => [field_name, name]));
    this.levels = (pandas.index_columns ?? []).filter((level: StoredLevel) =>
      typeof level === "string"
        ? fields.includes(level)
        : level.start !== 0 || level.step !== 1 || level.name != null,
    );
  }

  holds(field: string): boolean {
    return this.levels.includes(field);
  }

  /** The labels of `size` rows from `firstRow` on. */
  of(columns: ReadonlyMap<string, Column>, firstRow: number, size: number): RowIndex {
    if (this.levels.length === 0) return RowIndex.range(size);
    return RowIndex.fromLevels(
      this.levels.map((level): IndexLevel => {
        if (typeof level !== "string") {
          const labels = new Float64Array(size).map((_, row) => level.start + (firstRow + row) * level.step);
          return { name: level.name, column: IntegerColumn.fromNumbers(labels) };
        }
        const name = String(this.names.get(level) ?? level);
        return {
          name: /^__index_level_\d+__$/.test(name) ? null : name,
          column: columns.get(level) as Column,
        };
      }),
    );
  }
}

/** The columns to store, labels last, and the "pandas" metadata. By default, 0, 1, 2, ... is not stored. */
export function withStoredIndex(
  table: Table,
  index: boolean | undefined,
): { columns: Map<string, Column>; pandas: string } {
  const columns = new Map(table.columns);
  const levelNames = new Map<string, string | null>();
  for (const [k, { name, column }] of ((index ?? !table.index.isRange) ? table.index.levels : []).entries()) {
    let field = name;
    for (let free = k; field === null || columns.has(field); free++) field = `__index_level_${free}__`;
    columns.set(field, column);
    levelNames.set(field, name);
  }
  const described = Array.from(columns, ([field, column]) => ({
    name: levelNames.has(field) ? levelNames.get(field) : field,
    field_name: field,
    pandas_type: "object",
    numpy_type: numpyType(column),
    metadata: null,
  }));
  return {
    columns,
    pandas: JSON.stringify({ index_columns: [...levelNames.keys()], column_indexes: [], columns: described }),
  };
}

/** Without a nullable type, pandas would turn integers with a gap into floats. */
function numpyType(column: Column): string {
  if (column.dtype === "integer") return column.validity === null ? "int64" : "Int64";
  if (column.dtype === "bool") return column.validity === null ? "bool" : "boolean";
  return "object";
}
