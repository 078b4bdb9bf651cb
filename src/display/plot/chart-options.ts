import type { Rules } from "../../support/options.js";
import { type Marker, MARKERS } from "../paint/markers.js";
import type { Color } from "../style/color.js";
import type { ColorOptions, RowValues } from "../style/options.js";
import {
  type LegendLayout,
  type LineStyle,
  PANEL_RULES,
  type PanelOptions,
  SHAPE_RULES,
  type ShapeOptions,
} from "./options.js";

/** A place on an axis: a number, a time as a `Date` or ISO text, or a category's name. */
export type Position = number | Date | string;

/** What every chart takes. */
export interface ChartAxesOptions extends PanelOptions {
  /** The text under the x axis: the column's name by default. */
  xlabel?: string;
  /** The text beside the y axis: the column's name by default. */
  ylabel?: string;
  /** Where the x axis starts and ends. */
  xlim?: readonly (Position | null)[];
  /** Where the y axis starts and ends. */
  ylim?: readonly (Position | null)[];
  /** Turns the labels of the x axis (of the y axis in "barh") by so many degrees. */
  rot?: number;
  /** Lines across the chart at both axes' ticks, or none. By default there are faint ones for the values. */
  grid?: boolean;
}
const AXES_RULES: Rules<ChartAxesOptions> = {
  ...PANEL_RULES,
  xlabel: "string",
  ylabel: "string",
  xlim: "any",
  ylim: "any",
  rot: "number",
  grid: "boolean",
};

/** What charts of one or more columns take. */
export interface SeriesChartOptions extends ChartAxesOptions {
  /** The column or columns to draw: all that hold numbers by default. */
  y?: string | readonly string[];
  /** A colour, or an array with one for each column (or for each bar, if there is one column). */
  color?: Color | readonly Color[];
  /** Where the columns' colours come from: a name such as "Set2", or an array of colours. */
  cmap?: string | readonly Color[];
  /** The name of a single column in the legend. */
  label?: string;
  /** Whether to name the columns in a legend, as is done by default if there are several. */
  legend?: boolean;
  /** Where the legend goes. */
  legend_kwds?: LegendLayout;
  /** Of lines, or of the outlines of bars, in points. */
  linewidth?: number;
}
const SERIES_RULES: Rules<SeriesChartOptions> = {
  ...AXES_RULES,
  y: "names",
  color: "any",
  cmap: "any",
  label: "string",
  legend: "boolean",
  legend_kwds: "object",
  linewidth: "number",
};

/** The options of a line chart. */
export interface LineChartOptions extends SeriesChartOptions {
  /** The column along the x axis: the index by default. */
  x?: string;
  /** "-", "--", "-." or ":". */
  linestyle?: LineStyle;
  /** Marks each value with this shape, such as "o". */
  marker?: Marker;
}
export const LINE_RULES: Rules<LineChartOptions> = {
  ...SERIES_RULES,
  x: "string",
  linestyle: "any",
  marker: Object.keys(MARKERS),
};

/** The options of a bar chart. */
export interface BarChartOptions extends SeriesChartOptions {
  /** The column that names the bars: the index by default. */
  x?: string;
  /** Put the columns' bars end to end instead of side by side. */
  stacked?: boolean;
  /** The share of its room that each row's bars take: 0.7 by default. */
  width?: number;
  /** The outline of the bars. */
  edgecolor?: Color;
}
export const BAR_RULES: Rules<BarChartOptions> = {
  ...SERIES_RULES,
  x: "string",
  stacked: "boolean",
  width: "positive",
  edgecolor: "any",
};

/** The options of a histogram. */
export interface HistogramOptions extends SeriesChartOptions {
  /** The number of equal bins (10 by default), or their rising edges. The last bin includes its upper edge. */
  bins?: number | readonly number[];
  /** The least and greatest values to count. */
  range?: readonly number[];
  /** Scale the bars so that their area is 1. */
  density?: boolean;
  /** The outline of the bars. */
  edgecolor?: Color;
}
export const HISTOGRAM_RULES: Rules<HistogramOptions> = {
  ...SERIES_RULES,
  bins: "any",
  range: "any",
  density: "boolean",
  edgecolor: "any",
};

/** The options of a scatter chart. Its points take all the styles of a map's. */
export interface ScatterOptions
  extends ChartAxesOptions, Omit<ShapeOptions, "column" | "markersize" | "linestyle"> {
  /** The column along the x axis. */
  x: string;
  /** The column along the y axis. */
  y: string;
  /** A colour, or what to colour by: a column's name or a value for each row. */
  c?: ColorOptions["column"];
  /** The area of the markers, in square points: a number, a column's name or a value for each row. */
  s?: number | string | RowValues;
}
export const SCATTER_RULES = {
  ...AXES_RULES,
  ...Object.fromEntries(
    Object.entries(SHAPE_RULES).filter(([name]) => !["column", "markersize", "linestyle"].includes(name)),
  ),
  x: "string",
  y: "string",
  c: "any",
  s: "any",
} as Rules<ScatterOptions>;
