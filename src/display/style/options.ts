import type { ClassificationOptions } from "../../analysis/classify/schemes.js";
import type { Rules } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import type { Color } from "./color.js";
import type { NumberFormat } from "./number-format.js";

/** One value for each row: a series, or a plain or typed array. */
export type RowValues = Iterable<Value> & object;

/** What the legend says. */
export interface LegendTextOptions {
  /** The heading. It is the column's name by default. */
  title?: string;
  /** Your own text for each class or category, in order. */
  labels?: readonly string[];
  /** How to write numbers, such as "{:,.0f}" or "{:.0%}". */
  fmt?: NumberFormat;
  /** Write classes as intervals, "(10, 20]", to show which one a value on a break is in. */
  interval?: boolean;
}

/** How rows without a value look. */
export interface MissingOptions {
  /** Light grey by default; "none" hides them. */
  color?: Color;
  /** Their entry in the legend: "No data" by default. */
  label?: string;
}

/** How rows get their colours. `plot` and `explore` share these, so the same options give the same map. */
export interface ColorOptions {
  /** What to colour by: a column's name, or a value for each row. */
  column?: string | RowValues;
  /**
   * A matplotlib or ColorBrewer name ("viridis", "OrRd", "Set2"; "_r" reverses it), an array of colours, or a
   * colour for each category, as in `{ park: "green", lake: "blue" }`.
   */
  cmap?: string | readonly Color[] | Readonly<Record<string, Color>> | ReadonlyMap<Value, Color>;
  /** One colour for all rows, or a colour for each. */
  color?: Color | RowValues;
  /**
   * Sorts numbers into classes: "quantiles", "equal_interval", "fisher_jenks", "natural_breaks", "std_mean",
   * "head_tail_breaks", "box_plot", "percentiles", "maximum_breaks" or "user_defined".
   */
  scheme?: string;
  /** The number of classes: 5 by default. */
  k?: number;
  /** The scheme's own settings, such as `{ bins: [10, 20, 50] }` for "user_defined". */
  classification_kwds?: ClassificationOptions;
  /** Treat numbers or dates as categories. Text and booleans always are. */
  categorical?: boolean;
  /** The categories, in the legend's order. Each keeps its colour even if no row has it. */
  categories?: readonly Value[];
  /** The value at the low end of the colours. It is the least value by default. */
  vmin?: number;
  /** The value at the high end of the colours. It is the greatest value by default. */
  vmax?: number;
  /** How rows without a value look. */
  missing_kwds?: MissingOptions;
  /** Whether to explain the colours in a legend. */
  legend?: boolean;
  /** What the legend says. */
  legend_kwds?: LegendTextOptions;
}

export const COLOR_RULES: Rules<ColorOptions> = {
  column: "any",
  cmap: "any",
  color: "any",
  scheme: "string",
  k: "integer",
  classification_kwds: "object",
  categorical: "boolean",
  categories: "any",
  vmin: "number",
  vmax: "number",
  missing_kwds: "object",
  legend: "boolean",
  legend_kwds: "object",
};

export const LEGEND_TEXT_RULES: Rules<LegendTextOptions> = {
  title: "string",
  labels: "any",
  fmt: "any",
  interval: "boolean",
};

export const MISSING_RULES: Rules<MissingOptions> = { color: "any", label: "string" };
