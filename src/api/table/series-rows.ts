import { checkOptions, checkValue } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import { renameColumns, resetIndex } from "../../table/indexing.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { LABELLED, SeriesBase, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import type { Values } from "./inputs.js";
import { type Label, type LabelSlice, pickByLabel, pickByPosition, type Slice } from "./locate.js";
import { asTable } from "./results.js";
import { filtered, renumbered, SORT_RULES, sortedBy, type SortOptions } from "./row-methods.js";

/** Picking, ordering and labelling the values of a series. */
export abstract class SeriesRows extends SeriesBase {
  /** The value with a label. Several labels, a repeated label, a mask or `{ start, stop }` give a series. */
  loc(label: Label | readonly Value[]): Value;
  loc(rows: Series | LabelSlice): this;
  loc(key: unknown): Value {
    return pickByLabel(this, key);
  }

  /** The value at a position from 0; -1 is the last. An array or `{ start, stop, step }` gives a series. */
  iloc(position: number): Value;
  iloc(positions: Values | Slice): this;
  iloc(key: unknown): Value {
    return pickByPosition(this, key);
  }

  /** The values where a mask is true, or for which a function is. */
  filter(mask: Values | ((value: Value, position: number) => unknown)): this {
    return filtered(this, mask);
  }

  /** The values in order. Ties keep their order, and missing values come last. */
  sort_values(options?: SortOptions): this {
    return sortedBy(
      this,
      [this[LABELLED].column],
      checkOptions("sort_values", options, SORT_RULES),
      "sort_values",
    );
  }

  /** The same values under another name. */
  rename(name: string | null): this {
    if (name !== null) checkValue("rename", "name", name, "string");
    return wrapSeries({ ...this[LABELLED], name }) as unknown as this;
  }

  /** A frame with this series as its one column. */
  to_frame(this: GeoSeries, name?: string): GeoDataFrame;
  to_frame(name?: string): DataFrame;
  to_frame(name?: string): DataFrame {
    if (name !== undefined) checkValue("to_frame", "name", name, "string");
    return wrapFrame(renameColumns(asTable(this), (own) => name ?? own));
  }

  /** A frame of the labels and the values, whose column is called `name`. With `drop`, the series numbered afresh. */
  reset_index(options: { drop: true }): this;
  reset_index(this: GeoSeries, options?: { drop?: false; name?: string }): GeoDataFrame;
  reset_index(options?: { drop?: false; name?: string }): DataFrame;
  reset_index(options?: { drop?: boolean; name?: string }): this | DataFrame {
    const { drop, name } = checkOptions("reset_index", options, { drop: "boolean", name: "string" });
    if (drop) return renumbered(name === undefined ? this : this.rename(name), true);
    return wrapFrame(resetIndex(asTable(this.to_frame(name))));
  }
}
