import { checkOptions, checkValue } from "../support/options.js";
import { columnFromValues, type Value, valuesOf } from "../table/columns/index.js";
import { formatValue } from "../table/format.js";
import type { Row } from "../table/row-view.js";
import { FrameFileMethods } from "./files/methods.js";
import { addMethods, FrameBase, registerClass, TABLE, wrapSeries } from "./internal.js";
import { FrameChartMethods } from "./plot/methods.js";
import { FrameDisplay } from "./plot/self-display.js";
import type { Series } from "./series.js";
import { FrameStoreMethods } from "./stores/methods.js";
import { FrameJoins } from "./table/combine.js";
import { type FrameData, type FrameOptions, tableFromData } from "./table/construct.js";
import { FrameColumns } from "./table/frame-columns.js";
import { FrameMath } from "./table/frame-math.js";
import { FrameRows } from "./table/frame-rows.js";
import { indexOfNames } from "./table/results.js";
import { RowMethods } from "./table/row-methods.js";
import { FrameValues } from "./table/frame-values.js";
import { FrameSummaries } from "./table/frame-summaries.js";
import { FrameReshaping } from "./table/frame-reshape.js";
import { FrameGrouping } from "./table/groupby.js";
import { WindowMethods } from "./table/window-methods.js";

export interface DataFrame
  extends
    RowMethods,
    FrameColumns,
    FrameRows,
    FrameJoins,
    FrameValues,
    FrameMath,
    FrameSummaries,
    FrameReshaping,
    FrameGrouping,
    WindowMethods,
    FrameFileMethods,
    FrameStoreMethods,
    FrameChartMethods,
    FrameDisplay {}

/** A table of named columns, with a label for each row. It never changes: methods give a new one. */
export class DataFrame extends FrameBase {
  /** From columns, as in `{ name: ["a", "b"], pop: [1, 2] }`, from an array of rows, or from a frame. */
  constructor(data?: FrameData | null, options?: FrameOptions) {
    super();
    const given = checkOptions("DataFrame", options, { index: "any", columns: "names" });
    this[TABLE] = tableFromData(data, given, "DataFrame").withActiveGeometry(null);
  }

  /** The names of the columns. */
  get columns(): string[] {
    return this[TABLE].names;
  }

  /** The numbers of rows and of columns. */
  get shape(): [number, number] {
    return [this[TABLE].size, this[TABLE].columns.size];
  }

  /** The type of each column, by name. */
  get dtypes(): Series {
    const column = columnFromValues(Array.from(this[TABLE].columns.values(), ({ dtype }) => dtype));
    return wrapSeries({ name: null, column, index: indexOfNames(this.columns) });
  }

  /** Goes through the rows as objects, as in `for (const row of df)`. */
  *[Symbol.iterator](): IterableIterator<Row> {
    for (let row = 0; row < this[TABLE].size; row++) yield this[TABLE].row(row);
  }

  /** Goes through the labels and rows, as in `for (const [label, row] of df.iterrows())`. */
  *iterrows(): IterableIterator<[Value, Row]> {
    for (let row = 0; row < this[TABLE].size; row++)
      yield [this[TABLE].index.label(row), this[TABLE].row(row)];
  }

  /**
   * The data as plain objects: "records" is an array of rows, "list" an array for each column, "index" a row
   * for each label, and "dict" (the default) each column's values by label.
   */
  to_dict(orient: "records"): Row[];
  to_dict(orient?: "dict" | "list" | "index"): Record<string, Value>;
  to_dict(orient = "dict"): Value {
    checkValue("to_dict", "orient", orient, ["dict", "list", "records", "index"]);
    if (orient === "records") return [...this];
    if (orient === "index")
      return Object.fromEntries(Array.from(this.iterrows(), ([label, row]) => [formatValue(label), row]));
    return Object.fromEntries(
      Array.from(this[TABLE].columns, ([name, column]) => [
        name,
        orient === "list" ? valuesOf(column) : this.get(name).to_dict(),
      ]),
    );
  }
}

addMethods(DataFrame, [
  RowMethods,
  FrameColumns,
  FrameRows,
  FrameJoins,
  FrameValues,
  FrameMath,
  FrameSummaries,
  FrameReshaping,
  FrameGrouping,
  WindowMethods,
  FrameFileMethods,
  FrameStoreMethods,
  FrameChartMethods,
  FrameDisplay,
]);
registerClass("DataFrame", DataFrame);
