export type { ClassificationOptions } from "../../analysis/classify/schemes.js";
export type { Color } from "../../display/style/color.js";
export type { NumberFormat } from "../../display/style/number-format.js";
export type {
  ColorOptions,
  LegendTextOptions,
  MissingOptions,
  RowValues,
} from "../../display/style/options.js";
