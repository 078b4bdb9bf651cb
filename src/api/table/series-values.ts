import { columnFromWkt } from "../../geometry/codecs/index.js";
import { viewOf } from "../../geometry/view.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue, isPlainObject } from "../../support/options.js";
import { rowsForLabels } from "../../table/align.js";
import { missingColumn, trueRows } from "../../table/columns/build.js";
import { BoolColumn, columnFromValues, type Value } from "../../table/columns/index.js";
import { cast, type CastType } from "../../table/compute/cast.js";
import { negateFlags, warnIfUnrelated } from "../../table/compute/compare.js";
import { choose, missingFlags } from "../../table/compute/fill.js";
import { formatCell } from "../../table/format.js";
import { inheritCrs } from "../../table/reduce/aggregate.js";
import { RowIndex } from "../../table/row-index.js";
import { valueCaller } from "../../table/row-view.js";
import { LABELLED, SeriesBase } from "../internal.js";
import type { Series } from "../series.js";
import { filledColumn, replacedColumn, type Replacements, sameData } from "./cells.js";
import { seriesFromData } from "./construct.js";
import { columnOn, maskFor, type Scalar, type Values } from "./inputs.js";
import { type SeriesOf, takeRows, withValues } from "./results.js";
import { TextAccessor } from "./text-accessor.js";
import { TimeAccessor } from "./time-accessor.js";

type Mask = Values | ((value: Value, position: number) => unknown);

function replacedWhere<T>(owner: SeriesBase, mask: Mask, other: unknown, call: "where" | "mask"): T {
  const { column, index } = owner[LABELLED];
  const flags = maskFor(mask, owner, `${call}: the condition`);
  const keep = call === "where" ? flags : negateFlags(new BoolColumn(flags.values));
  return withValues(
    owner,
    choose(keep, column, columnOn(other, index, `${call}: the other value`, column), call),
  );
}

/** Changing, converting and filling the values of a series. */
export abstract class SeriesValues extends SeriesBase {
  /** Text methods, as in `names.str.upper()`. */
  get str(): TextAccessor {
    return new TextAccessor(this);
  }

  /** The parts of times and durations, as in `times.dt.hour`. */
  get dt(): TimeAccessor {
    return new TimeAccessor(this);
  }

  /**
   * A new value for each: from a function, or looked up in an object, a `Map` or a series' labels, where a value
   * that is not found becomes missing. With `{ na_action: "ignore" }`, a function is not called for missing values.
   */
  map(
    mapping: ((value: Value, position: number) => Value) | Series | Replacements,
    options?: { na_action?: "ignore" },
  ): Series {
    const { na_action } = checkOptions("map", options, { na_action: ["ignore"] });
    const { column } = this[LABELLED];
    let resultAt: (row: number) => Value;
    if (typeof mapping === "function")
      resultAt = valueCaller(this[LABELLED], mapping as (value: Value) => Value);
    else if (isPlainObject(mapping))
      resultAt = (row) =>
        Object.hasOwn(mapping, `${formatCell(column, row)}`) ? mapping[`${formatCell(column, row)}`] : null;
    else if (mapping instanceof Map || mapping instanceof SeriesBase) {
      const source = seriesFromData(mapping, undefined, "map");
      warnIfUnrelated("map", column, source.index.levels[0].column);
      const rows = rowsForLabels(
        source.index,
        RowIndex.fromLevels([{ name: null, column }]),
        "map: the series",
      );
      const found = rows ? source.column.take(rows) : source.column;
      return withValues(
        this,
        na_action
          ? choose(missingFlags(column, false), found, missingColumn(found, found.size), "map")
          : found,
      );
    } else
      throw new GeonoteError(
        `map needs a function, an object, a Map or a Series, but found ${describeValue(mapping)}.`,
      );
    const results = Array.from({ length: column.size }, (_, row) =>
      na_action && column.isNull(row) ? null : resultAt(row),
    );
    return withValues(this, inheritCrs(columnFromValues(results), column));
  }

  /** What a function gives for each value. Geometries that it makes from geometries keep their CRS. */
  apply<Result>(compute: (value: Value, position: number) => Result): SeriesOf<Result>;
  apply(compute: (value: Value, position: number) => Value): Series {
    checkValue("apply", "the argument", compute, "function");
    return this.map(compute);
  }

  /** The values as another type. Floats are cut towards zero to make integers, and missing values stay missing. */
  astype(dtype: CastType): Series {
    return withValues(this, cast(this[LABELLED].column, dtype, this[LABELLED].name));
  }

  /** Whether each value is missing. An empty geometry is not. */
  isna(): Series {
    return withValues(this, missingFlags(this[LABELLED].column));
  }

  /** Whether each value is present. */
  notna(): Series {
    return withValues(this, missingFlags(this[LABELLED].column, false));
  }

  /** Without the missing values. */
  dropna(): this {
    return takeRows(this, trueRows(missingFlags(this[LABELLED].column, false)));
  }

  /** Fills missing values with one value, or from a series by label. Geometries are filled with an empty one by default. */
  fillna(value?: Values | Scalar): this {
    const data = this[LABELLED];
    const isDefault = value === undefined && data.column.dtype === "geometry";
    return withValues(
      this,
      filledColumn(data, isDefault ? viewOf(columnFromWkt(["GEOMETRYCOLLECTION EMPTY"]), 0) : value),
    );
  }

  /** Swaps whole values for others: `replace(-999, null)`, `replace(["a", "b"], "c")` or `replace({ a: "b" })`. */
  replace(from: Replacements | Scalar, to?: Scalar): this {
    return withValues(this, replacedColumn(this[LABELLED].column, from, to));
  }

  /** Keeps the values where a condition is true, and puts `other`, or `null`, elsewhere. */
  where(condition: Mask, other: Values | Scalar = null): this {
    return replacedWhere(this, condition, other, "where");
  }

  /** Puts `other`, or `null`, where a condition is true: Python's `s[condition] = other`. */
  mask(condition: Mask, other: Values | Scalar = null): this {
    return replacedWhere(this, condition, other, "mask");
  }

  /** Whether another series has the same labels, type and values. To compare shapes row by row, use `geom_equals`. */
  equals(other: unknown): boolean {
    return sameData(this, other);
  }
}
