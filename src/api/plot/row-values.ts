import { tryColor } from "../../display/style/color.js";
import type { ColorSource } from "../../display/style/colorize.js";
import type { ColorOptions } from "../../display/style/options.js";
import { GeonoteError, plural, quote } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import type { Column } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { labelledOf } from "../unwrap.js";

/** Values with the name that a legend or an axis gives them. */
export interface NamedValues {
  readonly name: string | null;
  readonly column: Column;
}

/** A column or a level of the index, if the table has one of that name. */
export function namedColumn(table: Table, name: string): Column | undefined {
  if (table.columns.has(name) || !table.index.names.includes(name)) return table.columns.get(name);
  return table.index.levels.find((level) => level.name === name)?.column;
}

/** What an option that takes a column's name, a series or an array stands for. */
export function rowValues(table: Table, option: unknown, what: string): NamedValues {
  if (typeof option === "string")
    return { name: option, column: namedColumn(table, option) ?? table.column(option) };
  const { name, column } = labelledOf(option, what);
  if (column.size === table.size) return { name, column };
  throw new GeonoteError(
    `${what} has ${plural(column.size, "value")}, but there are ${plural(table.size, "row")}. Give one for each row.`,
  );
}

/** The arguments of `call(column, options)` or `call(options)` as one object, still to be checked. */
export function withColumn<T extends ColorOptions>(call: string, first: unknown, options: T | undefined): T {
  if (options !== undefined && !isPlainObject(options)) return options;
  if (first == null) return options ?? ({} as T);
  if (isPlainObject(first)) return Object.assign({}, first, options);
  if (options?.column == null) return { ...options, column: first } as T;
  throw new GeonoteError(`${call}: the column is given twice, first and as an option. Give it once.`);
}

/** What `colorize` needs of a table, for these options. `color` may name a column that holds colours. */
export function colorSource(call: string, table: Table, { column, color }: ColorOptions): ColorSource {
  const values = column == null ? null : rowValues(table, column, `${call}: column`);
  const isPerRow =
    color != null &&
    tryColor(color) === null &&
    (typeof color === "string"
      ? table.columns.has(color)
      : !Array.isArray(color) || typeof color[0] !== "number");
  const colors =
    isPerRow && typeof color !== "number" ? rowValues(table, color, `${call}: color`).column : null;
  if (typeof color === "string" && colors?.size && !colors.isNull(0) && tryColor(colors.get(0)) === null) {
    throw new GeonoteError(
      `${call}: the column ${quote(color)} holds no colours. To colour by its values, use { column: ${quote(color)} }.`,
    );
  }
  return { size: table.size, values: values?.column ?? null, name: values?.name ?? null, colors };
}
