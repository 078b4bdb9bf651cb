import { imageLayer } from "../../display/explore/image-layer.js";
import { legendPayload, legendSettings } from "../../display/explore/legend.js";
import type { LayerOptions, MapLegendOptions } from "../../display/explore/options.js";
import { addImage, type ImageOptions } from "../../display/plot/image-layer.js";
import { LEGEND_RULES, MAP_RULES } from "../../display/plot/options.js";
import { parseAlpha } from "../../display/plot/parse.js";
import { rasterBundle, rasterHeading, rasterText } from "../../display/raster/card.js";
import { RASTER_COLOR_RULES, type RasterColorOptions } from "../../display/raster/options.js";
import { rasterPicture } from "../../display/raster/picture.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../../support/mime.js";
import { checkOptions } from "../../support/options.js";
import type { InteractiveMap } from "../explore/interactive-map.js";
import { addLayer, type TargetOptions } from "../explore/target.js";
import type { Axes } from "../plot/figure.js";
import { type AxesOption, drawOn } from "../plot/target.js";
import { RASTER, RasterBase } from "./base.js";

/** Options of a raster's `plot`. */
export interface RasterPlotOptions extends RasterColorOptions, ImageOptions, AxesOption {}

interface RasterLayerOptions extends RasterColorOptions, LayerOptions {
  /** From 0, invisible, to 1. It is 0.8 by default. */
  opacity?: number;
  /** What the legend says, and where it stands. */
  legend_kwds?: MapLegendOptions;
}

/** Options of a raster's `explore`. */
export interface RasterExploreOptions extends RasterLayerOptions, TargetOptions {}

export abstract class RasterDisplayMethods extends RasterBase {
  /**
   * Draws the raster, with a colour bar, under the other layers of the plot.
   * @example roads.plot({ ax: dem.plot({ cmap: "terrain", hillshade: true }), color: "black" })
   */
  plot(options?: RasterPlotOptions): Axes {
    const rules = { ...MAP_RULES, ...RASTER_COLOR_RULES, legend_kwds: "object" } as const;
    return drawOn<RasterColorOptions & ImageOptions>("plot", options, rules, (target, given) => {
      checkOptions("plot: legend_kwds", given.legend_kwds, LEGEND_RULES);
      addImage("plot", target, rasterPicture("plot", this[RASTER], given), { legend: true, ...given });
    });
  }

  /**
   * Shows the raster on an interactive map, warped so that it lines up with the other layers.
   * @example stations.explore({ m: rain.explore({ cmap: "Blues" }) })
   */
  explore(options?: RasterExploreOptions): InteractiveMap {
    const rules = {
      ...RASTER_COLOR_RULES,
      name: "string",
      show: "boolean",
      opacity: "number",
      legend_kwds: "object",
    } as const;
    return addLayer<RasterLayerOptions>("explore", options, rules, (given) => {
      const { text, position } = legendSettings("explore", given.legend_kwds);
      const legend_kwds = given.legend_kwds && text;
      const { legend, ...picture } = rasterPicture("explore", this[RASTER], { ...given, legend_kwds });
      const titled = legend && { ...legend, title: legend.title ?? given.name ?? null };
      return imageLayer("explore", {
        ...picture,
        name: given.name ?? text.title ?? "Raster",
        show: given.show ?? true,
        opacity: parseAlpha(given.opacity, "explore: opacity") ?? 0.8,
        legend: titled && given.legend !== false ? legendPayload(titled, position, "area") : null,
      });
    });
  }

  /** The raster's size, position and range of values, as text. */
  override toString(): string {
    return rasterText(this[RASTER]);
  }

  /** @internal */
  [INSPECT](depth?: number | null, options?: { depth?: number | null }): string {
    return Number(depth) < Number(options?.depth)
      ? `<${rasterHeading(this[RASTER])}>`
      : rasterText(this[RASTER]);
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    return rasterBundle(this[RASTER]);
  }
}
