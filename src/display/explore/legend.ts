import { checkOptions } from "../../support/options.js";
import type { Legend } from "../style/coloring.js";
import type { LegendTextOptions } from "../style/options.js";
import { MAP_LEGEND_RULES, type MapLegendOptions } from "./options.js";
import type { Corner, LegendPayload } from "./payload.js";

const MAX_SWATCHES = 40;

/** Checks `legend_kwds`, and parts what the legend says from where it stands. */
export function legendSettings(
  call: string,
  options?: MapLegendOptions,
): { text: LegendTextOptions; position: Corner } {
  const {
    caption,
    position = "bottomright",
    ...text
  } = checkOptions(`${call}: legend_kwds`, options, MAP_LEGEND_RULES);
  return { text: { title: caption, ...text }, position };
}

export function legendPayload(
  legend: Legend,
  position: Corner,
  shape: LegendPayload["shape"],
): LegendPayload {
  const entries = legend.kind === "swatches" ? legend.entries : [];
  return {
    title: legend.title,
    position,
    shape,
    ramp: legend.kind === "ramp" ? { colors: legend.colors, ticks: legend.ticks } : null,
    swatches: [...entries.slice(0, MAX_SWATCHES), ...(legend.missing ? [legend.missing] : [])],
    unlisted: Math.max(0, entries.length - MAX_SWATCHES),
  };
}
