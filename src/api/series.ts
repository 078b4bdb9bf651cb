import { type Value, valuesOf } from "../table/columns/index.js";
import { addMethods, LABELLED, registerClass, SeriesBase } from "./internal.js";
import { SeriesChartMethods } from "./plot/methods.js";
import { SeriesDisplay } from "./plot/self-display.js";
import { labelledOf } from "./unwrap.js";

export interface Series extends SeriesChartMethods, SeriesDisplay {}

/** A column of values with a label for each. */
export class Series extends SeriesBase {
  constructor(values: ArrayLike<Value> | Series) {
    super();
    this[LABELLED] = labelledOf(values, "Series: values");
  }

  /** The number of values. */
  get size(): number {
    return this[LABELLED].index.size;
  }

  /** The values as an array. */
  to_list(): Value[] {
    return valuesOf(this[LABELLED].column);
  }
}

addMethods(Series, [SeriesChartMethods, SeriesDisplay]);
registerClass("Series", Series);
