import type { CRS } from "../../crs/crs.js";
import { transformBounds } from "../../crs/reproject.js";
import { totalBounds } from "../../geometry/bounds.js";
import { pointColumn } from "../../geometry/points.js";
import { checkOptions } from "../../support/options.js";
import type { RgbaImage } from "../paint/surface.js";
import type { GridTransform } from "../paint/warp.js";
import type { Legend } from "../style/coloring.js";
import { addLayers, drawingCrs, mapSettings } from "./compose.js";
import type { ImageLayer, Target } from "./model.js";
import { LEGEND_RULES, type LegendOptions, type MapOptions } from "./options.js";
import { parseAlpha } from "./parse.js";

/** A picture of a part of the Earth. */
export interface PlacedImage {
  readonly image: RgbaImage;
  /** From a pixel's corner to x and y. For an extent: `[(right - left) / width, 0, left, 0, (bottom - top) / height, top]`. */
  readonly transform: GridTransform;
  readonly crs: CRS | null;
  /** A colour bar or swatches, as `colorize` gives them. */
  readonly legend: Legend | null;
}

export interface ImageOptions extends MapOptions {
  legend?: boolean;
  legend_kwds?: LegendOptions;
}

/** Adds a picture under the target's other layers, warped to its CRS. The names of `options` are already checked. */
export function addImage(
  call: string,
  target: Target,
  { image, transform, crs, legend }: PlacedImage,
  options: ImageOptions,
): void {
  const legend_kwds = checkOptions(`${call}: legend_kwds`, options.legend_kwds, LEGEND_RULES);
  const drawn = drawingCrs(call, target, crs);
  const [a, b, c, d, e, f] = transform;
  const corners = [0, image.width].flatMap((x) =>
    [0, image.height].flatMap((y) => [a * x + b * y + c, d * x + e * y + f]),
  );
  const own = totalBounds(pointColumn(Float64Array.from(corners)));
  const layer: ImageLayer = {
    kind: "image",
    image,
    transform,
    crs,
    bounds: crs && drawn && !crs.equals(drawn) ? transformBounds(own, crs, drawn) : own,
    alpha: parseAlpha(options.alpha, `${call}: alpha`) ?? 1,
    zorder: options.zorder ?? 0,
    key: legend && {
      colors: legend,
      label: legend_kwds.title ?? legend_kwds.label ?? null,
      defaultLabel: "Raster",
      wanted: options.legend ?? (options.legend_kwds ? true : undefined),
    },
  };
  addLayers(call, target, [layer], { ...options, legend_kwds }, mapSettings(call, options, drawn));
}
