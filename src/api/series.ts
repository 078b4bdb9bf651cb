import { checkOptions } from "../support/options.js";
import { type DType, type Value, valuesOf } from "../table/columns/index.js";
import { formatValue } from "../table/format.js";
import { addMethods, LABELLED, registerClass, SeriesBase } from "./internal.js";
import { SeriesChartMethods } from "./plot/methods.js";
import { SeriesDisplay } from "./plot/self-display.js";
import { seriesFromData } from "./table/construct.js";
import type { Scalar, Values } from "./table/inputs.js";
import { RowMethods } from "./table/row-methods.js";
import { SeriesMath } from "./table/series-math.js";
import { SeriesReductions } from "./table/series-reductions.js";
import { SeriesRows } from "./table/series-rows.js";
import { SeriesValues } from "./table/series-values.js";
import { SeriesSummaries } from "./table/series-summaries.js";
import { SeriesGrouping } from "./table/groupby.js";
import { WindowMethods } from "./table/window-methods.js";

/** Options for making a series. */
export interface SeriesOptions {
  /** A label for each value: 0, 1, 2, ... by default. */
  index?: Values;
  /** The name that the series has as a column. */
  name?: string | null;
}

export interface Series
  extends
    RowMethods,
    SeriesRows,
    SeriesMath,
    SeriesReductions,
    SeriesValues,
    SeriesSummaries,
    SeriesGrouping,
    WindowMethods,
    SeriesChartMethods,
    SeriesDisplay {}

/** A column of values with a label for each. It never changes: methods give a new one. */
export class Series extends SeriesBase {
  /** From an array, a series, values by label (an object or a `Map`), or one value for every label of `index`. */
  constructor(data: Values | Scalar = [], options?: SeriesOptions) {
    super();
    const { index, name } = checkOptions("Series", options, { index: "any", name: "string" });
    const inherited = data instanceof SeriesBase ? data[LABELLED].name : null;
    this[LABELLED] = { ...seriesFromData(data, index ?? undefined, "Series"), name: name ?? inherited };
  }

  /** The name of the column that the series came from, if any. */
  get name(): string | null {
    return this[LABELLED].name;
  }

  /** The type of the values, such as "integer", "float", "string" or "datetime". */
  get dtype(): DType {
    return this[LABELLED].column.dtype;
  }

  /** The number of values, in an array. */
  get shape(): [number] {
    return [this.size];
  }

  /** The values as an array, with `null` for a missing one. */
  to_list(): Value[] {
    return valuesOf(this[LABELLED].column);
  }

  /** Each label with its value. `new Map(s.items())` makes a look-up table. */
  items(): [Value, Value][] {
    return this.to_list().map((value, row) => [this[LABELLED].index.label(row), value]);
  }

  /** The values by label, as an object. Where a label repeats, its last value is kept. */
  to_dict(): Record<string, Value> {
    return Object.fromEntries(this.items().map(([label, value]) => [formatValue(label), value]));
  }

  /** Goes through the values, as in `for (const value of series)`. */
  *[Symbol.iterator](): IterableIterator<Value> {
    const { column } = this[LABELLED];
    for (let row = 0; row < column.size; row++) yield column.get(row);
  }
}

addMethods(Series, [
  RowMethods,
  SeriesRows,
  SeriesMath,
  SeriesReductions,
  SeriesValues,
  SeriesSummaries,
  SeriesGrouping,
  WindowMethods,
  SeriesChartMethods,
  SeriesDisplay,
]);
registerClass("Series", Series);
