import { GeometryView } from "../../geometry/view.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import { rowsWhere, trueRows } from "../../table/columns/build.js";
import { type Column, columnFromValues, isNumeric, type Value } from "../../table/columns/index.js";
import { roundColumn } from "../../table/compute/arithmetic.js";
import { cast, type CastType } from "../../table/compute/cast.js";
import { isIn } from "../../table/compute/compare.js";
import { missingFlags } from "../../table/compute/fill.js";
import { duplicateFlags, type Keep } from "../../table/distinct.js";
import { mapRows, type Row } from "../../table/row-view.js";
import type { Labelled, Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, LABELLED, SeriesBase, TABLE, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { filledColumn, replacedColumn, type Replacements, sameData } from "./cells.js";
import { tableFromData } from "./construct.js";
import { listFrom, type Names, type Scalar } from "./inputs.js";
import { frameLike, mapColumns, plainFrame, seriesByName, type SeriesOf, takeRows } from "./results.js";
import { renumbered } from "./row-methods.js";
import { KEEP } from "./series-summaries.js";

/** Which rows `dropna` removes. */
export interface DropMissingOptions {
  /** The columns to look at: all by default. */
  subset?: Names;
  /** Drop a row if "any" of those values is missing (the default), or only if "all" are. */
  how?: "any" | "all";
  /** Instead of `how`: keep the rows that have at least this many values. */
  thresh?: number;
  /** 1 drops columns instead of rows. */
  axis?: 0 | 1;
  /** Number the rows of the result 0, 1, 2, ... */
  ignore_index?: boolean;
}

/** Which rows count as duplicates. */
export interface DuplicateOptions {
  /** The columns to compare: all by default. */
  subset?: Names;
  /** Which of a set of equal rows is spared: the "first" (the default), the "last", or with `false` none. */
  keep?: Keep;
}

export function columnsNamed(table: Table, names: Names = table.names): Column[] {
  return [names].flat().map((name) => table.column(name));
}

/** Changes every column with one setting, or the columns that an object names with a setting each. */
function byColumn<T extends FrameBase>(
  owner: T,
  settings: unknown,
  change: (data: Labelled, setting: Value) => Column,
): T {
  if (settings instanceof SeriesBase) settings = (settings as Series).to_dict();
  if (!isPlainObject(settings)) return mapColumns(owner, (data) => change(data, settings));
  const named = new Map<string | null, unknown>(Object.entries(settings));
  columnsNamed(owner[TABLE], Object.keys(settings));
  return mapColumns(owner, (data) =>
    named.has(data.name) ? change(data, named.get(data.name)) : data.column,
  );
}

/** Changing, converting and filling the values of a frame. */
export abstract class FrameValues extends FrameBase {
  /** Converts columns by name, as in `astype({ fips: "string" })`, or all of them. */
  astype(dtypes: CastType | Readonly<Record<string, CastType>>): this {
    return byColumn(this, dtypes, ({ column, name }, dtype) => cast(column, dtype, name));
  }

  /** Rounds the columns of numbers, or those that an object names. Halves go to the even neighbour. */
  round(decimals: number | Readonly<Record<string, number>> = 0): this {
    return byColumn(this, decimals, ({ column, name }, places) => {
      checkValue("round", "decimals", places, "integer");
      return isNumeric(column) || typeof decimals !== "number" ? roundColumn(column, places, name) : column;
    });
  }

  /** Whether each value is missing. `isna().sum()` counts them by column. */
  isna(): DataFrame {
    return plainFrame(mapColumns(this, ({ column }) => missingFlags(column))[TABLE]);
  }

  /** Whether each value is present. */
  notna(): DataFrame {
    return plainFrame(mapColumns(this, ({ column }) => missingFlags(column, false))[TABLE]);
  }

  /** Whether each value is one of `values`. */
  isin(values: Iterable<Value>): DataFrame {
    const choices = columnFromValues(listFrom(values, "isin: values"));
    return plainFrame(mapColumns(this, ({ column }) => isIn(column, choices))[TABLE]);
  }

  /** Fills missing values: by column, as in `fillna({ pop: 0 })`, or with one value. Only a geometry fills geometries. */
  fillna(value: Scalar): this {
    const isForAll = !isPlainObject(value) && !(value instanceof SeriesBase);
    return byColumn(this, value, (data, fill) =>
      isForAll && (data.column.dtype === "geometry") !== fill instanceof GeometryView
        ? data.column
        : filledColumn(data, fill),
    );
  }

  /** Swaps whole values for others in every column, as in `replace(-999, null)`, or by column: `replace({ kind: { a: "b" } })`. */
  replace(from: Replacements | Scalar, to?: Scalar): this {
    const isByColumn =
      isPlainObject(from) &&
      (to !== undefined || Object.values(from).some((each) => isPlainObject(each) || each instanceof Map));
    if (isByColumn) return byColumn(this, from, ({ column }, olds) => replacedColumn(column, olds, to));
    return mapColumns(this, ({ column }) =>
      column.dtype === "geometry" ? column : replacedColumn(column, from, to),
    );
  }

  /** Without the rows that have missing values. */
  dropna(options?: DropMissingOptions): this {
    const { subset, how, thresh, axis, ignore_index } = checkOptions("dropna", options, {
      subset: "names",
      how: ["any", "all"],
      thresh: "count",
      axis: [0, 1],
      ignore_index: "boolean",
    });
    if (how !== undefined && thresh !== undefined)
      throw new GeonoteError("dropna: give either how or thresh, but not both.");
    if (axis === 1 && subset !== undefined)
      throw new GeonoteError(
        "dropna: subset names the columns to look at when rows are dropped. Leave it out with { axis: 1 }.",
      );
    const table = this[TABLE];
    const isKept = (present: number, all: number): boolean =>
      present >= (thresh ?? (how === "all" ? 1 : all));
    if (axis === 1) {
      const kept = [...table.columns].filter(([, column]) =>
        isKept(trueRows(missingFlags(column, false)).length, table.size),
      );
      return renumbered(frameLike(this, table.withColumns(kept)), ignore_index);
    }
    const columns = columnsNamed(table, subset);
    const present = new Int32Array(table.size);
    for (const column of columns)
      for (let row = 0; row < table.size; row++) if (!column.isNull(row)) present[row]++;
    return renumbered(
      takeRows(
        this,
        rowsWhere(table.size, (row) => isKept(present[row], columns.length)),
      ),
      ignore_index,
    );
  }

  /** Whether each row repeats an earlier one. Geometries are equal when their coordinates are, in the same order. */
  duplicated(options?: DuplicateOptions): Series {
    const { subset, keep = "first" } = checkOptions("duplicated", options, { subset: "names", keep: KEEP });
    const table = this[TABLE];
    return wrapSeries({
      name: null,
      column: duplicateFlags(columnsNamed(table, subset), table.size, keep),
      index: table.index,
    });
  }

  /** Without the rows that `duplicated` marks. The columns to compare may come first: `drop_duplicates("id")`. */
  drop_duplicates(
    subset?: Names | (DuplicateOptions & { ignore_index?: boolean }),
    options?: DuplicateOptions & { ignore_index?: boolean },
  ): this {
    const merged = (isPlainObject(subset) ? subset : { subset, ...options }) as NonNullable<typeof options>;
    const { ignore_index, ...rest } = checkOptions("drop_duplicates", merged, {
      subset: "names",
      keep: KEEP,
      ignore_index: "boolean",
    });
    const flags = this.duplicated(rest)[LABELLED].column;
    return renumbered(
      takeRows(
        this,
        rowsWhere(flags.size, (row) => !flags.get(row)),
      ),
      ignore_index,
    );
  }

  /**
   * Calls a function with each column as a series, or with `{ axis: 1 }` with each row. One value each gives a
   * series; a series for each column, or an object for each row, gives a frame.
   */
  apply<Result>(
    compute: (row: Row, position: number) => Result,
    options: { axis: 1 },
  ): Result extends { geom_type: string } | string | number | boolean | null ? SeriesOf<Result> : Value;
  apply(compute: (column: Series) => Value, options?: { axis?: 0 }): Value;
  apply(compute: (item: Value, position: number) => Value, options?: { axis?: 0 | 1 }): Value {
    checkValue("apply", "the first argument", compute, "function");
    const table = this[TABLE];
    if (checkOptions("apply", options, { axis: [0, 1] }).axis === 1) {
      const column = mapRows(table, compute);
      if (column.dtype === "struct") return plainFrame(table.withColumns(column.fields));
      return wrapSeries({ name: null, column, index: table.index });
    }
    const results = table.names.map((name, k) => compute(wrapSeries(table.labelled(name)), k));
    if (results.length > 0 && results.every((result) => result === undefined)) {
      throw new GeonoteError(
        "apply called the function with each column, and it gave nothing. To call it with each row, pass { axis: 1 }.",
      );
    }
    if (!results.some((result) => result instanceof SeriesBase))
      return seriesByName(
        table.names,
        results.map((result) => columnFromValues([result])),
      );
    return frameLike(
      this,
      tableFromData(
        new Map(table.names.map((name, k) => [name, results[k]])),
        {},
        "apply",
      ).withActiveGeometry(table.geometryName),
    );
  }

  /** Whether another frame has the same labels, columns, types and values. */
  equals(other: unknown): boolean {
    return sameData(this, other);
  }
}
