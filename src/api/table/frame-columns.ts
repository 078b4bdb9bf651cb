import { didYouMean, GeonoteError, quote } from "../../support/errors.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { rowsWhere } from "../../table/columns/build.js";
import { columnFromValues, type DType, type Value, valuesOf } from "../../table/columns/index.js";
import { CONTENTS } from "../../table/columns/numbers.js";
import { RowIndex } from "../../table/row-index.js";
import { dropColumns, renameColumns, selectColumns } from "../../table/indexing.js";
import { findLabel, rowsOfLabels } from "../../table/lookup.js";
import { inheritCrs } from "../../table/reduce/aggregate.js";
import type { RowFunction } from "../../table/row-view.js";
import type { Table } from "../../table/table.js";
import type { CrsInput } from "../../crs/crs.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { FrameBase, TABLE, wrapGeoFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf, labelledOf } from "../unwrap.js";
import { withGeometry } from "./construct.js";
import { columnFor, isValues, listFrom, type Names, type Scalar, type Values } from "./inputs.js";
import type { Label } from "./locate.js";
import { frameLike } from "./results.js";

/** Old names with their new ones, or a function from the one to the other. */
export type Renaming = Readonly<Record<string, Value>> | ReadonlyMap<Value, Value> | ((old: Value) => Value);

/** What `drop` removes. */
export interface DropOptions {
  /** The names of columns. */
  columns?: Names;
  /** The labels of rows. */
  index?: Label | Values;
  /** "ignore" passes over names and labels that are not there. */
  errors?: "raise" | "ignore";
}

type DTypes = DType | "number" | readonly (DType | "number")[];

function renamer(renaming: Renaming, what: string): (old: Value) => Value {
  if (typeof renaming === "function") return renaming as (old: Value) => Value;
  if (renaming instanceof Map) return (old) => renaming.get(old) ?? old;
  checkValue("rename", what, renaming, "object");
  return (old) => (Object.hasOwn(renaming, old) ? (renaming as Record<string, Value>)[old] : old);
}

export function dropRows(table: Table, labels: unknown, errors: DropOptions["errors"]): Table {
  const list = isValues(labels) ? listFrom(labels, "drop") : [labels];
  const present =
    errors === "ignore" ? list.filter((label) => findLabel(table.index, label).length > 0) : list;
  const dropped = new Uint8Array(table.size);
  for (const row of rowsOfLabels(table.index, present, "drop")) dropped[row] = 1;
  return table.take(rowsWhere(table.size, (row) => !dropped[row]));
}

/** Reading, adding, removing and naming the columns of a frame. */
export abstract class FrameColumns extends FrameBase {
  /** One column: Python's `df["name"]`. For a geometry column, `geo` gives the spatial methods too. */
  get(name: string): Series {
    if (Array.isArray(name))
      throw new GeonoteError('get takes the name of one column. For several, use select("a", "b").');
    return wrapSeries(this[TABLE].labelled(name));
  }

  /** A geometry column, active or not, with its own CRS. */
  geo(name: string): GeoSeries {
    return wrapSeries(geometriesOf(this.get(name), `geo: column ${quote(String(name))}`));
  }

  /** The named columns, in that order: Python's `df[["a", "b"]]`. */
  select(...names: Names[]): this {
    checkValue("select", "each argument", names.flat(), "names");
    return frameLike(this, selectColumns(this[TABLE], names.flat()));
  }

  /** The columns of the given types. "number" stands for "integer" and "float". */
  select_dtypes(options: { include?: DTypes; exclude?: DTypes }): this {
    const { include, exclude = [] } = checkOptions("select_dtypes", options, {
      include: "names",
      exclude: "names",
    });
    const expand = (dtypes: DTypes): string[] =>
      [dtypes].flat().flatMap((dtype) => {
        checkValue("select_dtypes", "a type", dtype, ["number", ...Object.keys(CONTENTS)]);
        return dtype === "number" ? ["integer", "float"] : dtype;
      });
    const kept = [...this[TABLE].columns].filter(
      ([, { dtype }]) => (!include || expand(include).includes(dtype)) && !expand(exclude).includes(dtype),
    );
    return frameLike(this, this[TABLE].withColumns(kept));
  }

  /**
   * Adds or replaces columns. Each is a series (paired by label), an array (by position), one value for every
   * row, or a function of the row, which sees the columns assigned before it.
   *
   * `df.assign({ density: (row) => row.pop / row.km2 })`
   */
  assign(columns: Readonly<Record<string, RowFunction | Values | Scalar>>): this {
    checkValue("assign", "the argument, as in assign({ name: values }),", columns, "object");
    let table = this[TABLE];
    for (const [name, value] of Object.entries(columns)) {
      if (table.size === 0 && table.columns.size === 0 && isValues(value))
        table = table.withIndex(labelledOf(value, name).index);
      const column = columnFor(value, table, `assign: ${quote(name)}`);
      table = table.withColumn(
        name,
        name === table.geometryName ? inheritCrs(column, table.geometry()) : column,
      );
    }
    const isNewGeometry =
      "active_geometry_name" in this && table.geometryName === null && Object.hasOwn(columns, "geometry");
    return frameLike(this, isNewGeometry ? table.withActiveGeometry("geometry") : table);
  }

  /** Without some columns or rows: `drop({ columns: ["a", "b"] })`, `drop({ index: "Bronx" })`. */
  drop(options: DropOptions): this {
    const {
      columns = [],
      index,
      errors,
    } = checkOptions("drop", options ?? null, {
      columns: "names",
      index: "any",
      errors: ["raise", "ignore"],
    });
    const table = dropColumns(
      this[TABLE],
      [columns].flat().filter((name) => errors !== "ignore" || this[TABLE].columns.has(name)),
    );
    return frameLike(this, index === undefined ? table : dropRows(table, index, errors));
  }

  /** Renames columns or row labels: `rename({ columns: { old: "new" } })`. The active geometry stays active. */
  rename(options: { columns?: Renaming; index?: Renaming; errors?: "raise" | "ignore" }): this {
    const { columns, index, errors } = checkOptions("rename", options ?? null, {
      columns: "any",
      index: "any",
      errors: ["raise", "ignore"],
    });
    let table = this[TABLE];
    if (isPlainObject(columns) && errors !== "ignore") {
      for (const name of Object.keys(columns).filter((old) => !table.columns.has(old))) {
        if (errors === "raise") table.column(name);
        warn(`rename: there is no column ${quote(name)} to rename.${didYouMean(name, table.names)}`);
      }
    }
    if (columns) {
      const rename = renamer(columns, "columns");
      table = renameColumns(table, (name) => String(rename(name)));
    }
    if (index) {
      const rename = renamer(index, "index");
      const levels = table.index.levels.map(({ name, column }) => ({
        name,
        column: columnFromValues(valuesOf(column).map((label) => rename(label))),
      }));
      table = table.withIndex(RowIndex.fromLevels(levels));
    }
    return frameLike(this, table);
  }

  /**
   * Chooses the geometry that spatial methods work on: a column by name, or new geometries. A named series is
   * added under its name, and anything else replaces the active column. `crs` declares a CRS that they lack.
   */
  set_geometry(geometry: string | Values, options?: { crs?: CrsInput | null }): GeoDataFrame {
    const { crs } = checkOptions("set_geometry", options, { crs: "any" });
    return wrapGeoFrame(withGeometry(this[TABLE], geometry, crs ?? undefined, "set_geometry"));
  }
}
