import type { StyledLayer } from "./look.js";
import { paintLayers } from "./painter.js";
import { encodePng } from "./png.js";
import type { RgbaImage } from "./surface.js";
import type { Viewport } from "./viewport.js";

/** A PNG of layers that are all in one CRS, bottom first, with no axes. It needs neither Vega nor a canvas. */
export function thumbnailPng(
  layers: readonly (StyledLayer | RgbaImage)[],
  viewport: Viewport,
  background = "#ffffff",
): Buffer {
  return encodePng(paintLayers(layers, viewport, 1, background));
}
