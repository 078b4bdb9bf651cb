import type { Value } from "../table/columns/index.js";
import { Table } from "../table/table.js";
import { FrameFileMethods } from "./files/methods.js";
import { addMethods, FrameBase, registerClass, TABLE, wrapSeries } from "./internal.js";
import { FrameChartMethods } from "./plot/methods.js";
import { FrameDisplay } from "./plot/self-display.js";
import type { Series } from "./series.js";
import { FrameStoreMethods } from "./stores/methods.js";
import { labelledOf } from "./unwrap.js";

export interface DataFrame extends FrameFileMethods, FrameStoreMethods, FrameChartMethods, FrameDisplay {}

/** A table of named columns, with a label for each row. */
export class DataFrame extends FrameBase {
  constructor(data: Record<string, ArrayLike<Value> | Series> = {}) {
    super();
    this[TABLE] = new Table(
      Object.entries(data).map(([name, values]) => [name, labelledOf(values, name).column]),
    );
  }

  /** The number of rows. */
  get size(): number {
    return this[TABLE].size;
  }

  /** The names of the columns. */
  get columns(): string[] {
    return this[TABLE].names;
  }

  /** One column. */
  get(name: string): Series {
    return wrapSeries(this[TABLE].labelled(name));
  }
}

addMethods(DataFrame, [FrameFileMethods, FrameStoreMethods, FrameChartMethods, FrameDisplay]);
registerClass("DataFrame", DataFrame);
