export type { ClassificationOptions } from "../../analysis/classify/schemes.js";
export type { Color } from "../../display/style/color.js";
export type { NumberFormat } from "../../display/style/number-format.js";
export type {
  ColorOptions,
  LegendTextOptions,
  MissingOptions,
  RowValues,
} from "../../display/style/options.js";
export type {
  BarChartOptions,
  HistogramOptions,
  LineChartOptions,
  ScatterOptions,
} from "../../display/plot/chart-options.js";
export type { LegendOptions, SaveOptions } from "../../display/plot/options.js";
export { Axes, Figure } from "./figure.js";
export type { PlotOptions } from "./maps.js";
export type { ChartOptions, Plotter } from "./methods.js";
export { subplots, type SubplotsOptions } from "./subplots.js";
export { vega_lite, type VegaLiteChart } from "./vega-lite.js";
