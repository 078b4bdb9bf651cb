import type * as L from "leaflet";
import type { LegendPayload } from "../src/display/explore/payload.js";
import { element, panel } from "./dom.js";

export function legendControl(legend: LegendPayload): L.Control {
  const box = element("div", "geonote-legend");
  if (legend.title) box.append(element("div", "geonote-legend-title", legend.title));
  if (legend.ramp) box.append(ramp(legend.ramp));
  for (const { label, color } of legend.swatches) {
    const swatch = element("span", `geonote-swatch geonote-${legend.shape}`);
    swatch.style.background = color;
    box.append(element("div", "geonote-legend-entry", swatch, element("span", "", label)));
  }
  if (legend.unlisted > 0)
    box.append(element("div", "", `and ${legend.unlisted.toLocaleString("en-US")} more`));
  return panel(legend.position, box);
}

/** Upright, so that labels of any length have room. */
function ramp({ colors, ticks }: NonNullable<LegendPayload["ramp"]>): HTMLElement {
  const bar = element("div", "geonote-ramp-bar");
  bar.style.background = `linear-gradient(to top, ${[colors[0], ...colors.slice(colors.length > 1 ? 1 : 0)].join()})`;
  const labels = ticks.map(({ position, label }) => {
    const tick = element("div", "geonote-ramp-tick", label);
    tick.style.top = `${(1 - position) * 100}%`;
    return tick;
  });
  return element("div", "geonote-ramp", bar, element("div", "geonote-ramp-ticks", ...labels));
}
