import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { concatColumns } from "../../table/columns/concat.js";
import { formatValue } from "../../table/format.js";
import { Table } from "../../table/table.js";
import { keyColumn, selectColumns } from "../../table/indexing.js";
import { meltTable, spreadLevels } from "../../table/reshape.js";
import { type IndexLevel, RowIndex } from "../../table/row-index.js";
import { range } from "../../support/arrays.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, TABLE, wrapFrame } from "../internal.js";
import type { AggregationPlan } from "./grouping.js";
import type { Names, Scalar } from "./inputs.js";
import { frameLike, indexOfNames, plainFrame, reducibleNames } from "./results.js";
import { renumbered } from "./row-methods.js";

/** Which columns give the rows, columns and cells of a wide table. */
export interface PivotOptions {
  /** The columns whose values label the rows. */
  index?: Names;
  /** The columns whose values name the new columns. */
  columns?: Names;
  /** The columns that fill the cells: all the others by default. With several, new names start with theirs. */
  values?: Names;
}

/** Options of `pivot_table`. */
export interface PivotTableOptions extends PivotOptions {
  /** How the rows of one cell are combined, as in `agg`: "mean" by default. */
  aggfunc?: AggregationPlan;
  /** What goes in cells that have no value. */
  fill_value?: Scalar;
}

/** Options of `melt`. */
export interface MeltOptions {
  /** The columns that are repeated beside each value. */
  id_vars?: Names;
  /** The columns to stack: all the others by default. */
  value_vars?: Names;
  /** The name of the column of old names: "variable" by default. */
  var_name?: string;
  /** The name of the column of values: "value" by default. */
  value_name?: string;
  /** Whether the rows are numbered afresh (the default) or repeat their labels. */
  ignore_index?: boolean;
}

const PIVOT_RULES = { index: "names", columns: "names", values: "names" } as const;

/** Between long and wide tables. */
export abstract class FrameReshaping extends FrameBase {
  /** A summary with a row for each value of `index` and a column for each value of `columns`. */
  pivot_table(options: PivotTableOptions): DataFrame {
    const {
      index = [],
      columns = [],
      values,
      aggfunc,
      fill_value,
    } = checkOptions("pivot_table", options, { ...PIVOT_RULES, aggfunc: "any", fill_value: "any" });
    const [down, across] = [[index].flat(), [columns].flat()];
    if (down.length === 0)
      throw new GeonoteError(
        'pivot_table needs an index, as in { index: "region", columns: "year", values: "pop" }.',
      );
    const keys = [...down, ...across];
    const grouped = plainFrame(this[TABLE]).groupby(keys);
    const names =
      values === undefined
        ? reducibleNames(this[TABLE]).filter((name) => !keys.includes(name))
        : [values].flat();
    const summary =
      aggfunc === "size"
        ? grouped.size().to_frame("size")
        : grouped.select(names.sort()).agg(aggfunc ?? "mean");
    const long = summary.dropna({ how: "all" })[TABLE];
    let wide = wrapFrame(
      across.length > 0 ? spreadLevels(long, [...range(down.length, keys.length)], "pivot_table") : long,
    );
    if (fill_value != null) wide = wide.fillna(fill_value);
    return wide.size > 0 ? wide.dropna({ axis: 1, how: "all" }) : wide;
  }

  /** Like `pivot_table`, for data with one row for each cell: nothing is combined. */
  pivot(options: PivotOptions): DataFrame {
    const { index, columns = [], values } = checkOptions("pivot", options, PIVOT_RULES);
    const table = this[TABLE];
    const levelsOf = (names: Names): IndexLevel[] => [names].flat().map((name) => keyColumn(table, name));
    const down = index === undefined ? table.index.levels : levelsOf(index);
    const levels = [...down, ...levelsOf(columns)];
    if (levels.length === down.length)
      throw new GeonoteError(
        'pivot needs columns, as in { index: "region", columns: "year", values: "pop" }.',
      );
    const names =
      values === undefined
        ? table.names.filter((name) => !levels.some((level) => level.name === name))
        : [values].flat();
    return wrapFrame(
      spreadLevels(
        selectColumns(table, names).withIndex(RowIndex.fromLevels(levels)),
        [...range(down.length, levels.length)],
        "pivot",
      ),
    );
  }

  /** The frame turned over: its columns become rows, and its labels the names of columns. */
  transpose(): DataFrame {
    const table = this[TABLE];
    const cells = concatColumns([...table.columns.values()], "transpose");
    const columns = Array.from(range(0, table.size), (row) => {
      const name = [table.index.label(row)].flat().map(formatValue).join("_");
      return [name, cells.take(table.names.map((_, k) => k * table.size + row))] as const;
    });
    return wrapFrame(new Table(columns, { index: indexOfNames(table.names) }));
  }

  /** Stacks columns into one of names and one of values. Keep the geometry by naming it in `id_vars`. */
  melt(options?: MeltOptions): this {
    const {
      id_vars = [],
      value_vars,
      var_name = "variable",
      value_name = "value",
      ignore_index = true,
    } = checkOptions("melt", options, {
      id_vars: "names",
      value_vars: "names",
      var_name: "string",
      value_name: "string",
      ignore_index: "boolean",
    });
    const long = meltTable(
      this[TABLE],
      [id_vars].flat(),
      value_vars === undefined ? undefined : [value_vars].flat(),
      [var_name, value_name],
    );
    return renumbered(frameLike(this, long), ignore_index);
  }
}
