import type { Rules } from "../../support/options.js";
import { COLOR_RULES, type ColorOptions } from "../style/options.js";

/** How cells get their colours. `plot` and `explore` share these. */
export interface RasterColorOptions extends Omit<ColorOptions, "column" | "color" | "legend_kwds"> {
  /** The band to colour, counted from 1. By default it is the first, unless the raster is a colour picture. */
  band?: number;
  /** Three bands to show as red, green and blue, such as `[4, 3, 2]`. */
  rgb?: readonly number[];
  /**
   * The percentiles at the two ends of the colours, such as `[2, 98]`, which `true` stands for. It is the default
   * for `rgb` bands that are not already levels from 0 to 255.
   */
  stretch?: boolean | readonly number[];
  /** Whether to shade the colours as relief lit from the north-west. A number exaggerates the heights. */
  hillshade?: boolean | number;
}

const SCALE_RULES = Object.fromEntries(
  Object.entries(COLOR_RULES).filter(([name]) => name !== "column" && name !== "color"),
) as Rules<ColorOptions>;

export const RASTER_COLOR_RULES: Rules<RasterColorOptions> = {
  ...SCALE_RULES,
  band: "integer",
  rgb: "any",
  stretch: "any",
  hillshade: "any",
};
