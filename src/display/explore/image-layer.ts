import type { CRS } from "../../crs/crs.js";
import { transformBounds } from "../../crs/reproject.js";
import type { Bounds } from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import type { RgbaImage } from "../paint/surface.js";
import { type GridTransform, warpImage } from "../paint/warp.js";
import type { ImagePayload, LegendPayload } from "./payload.js";
import { HALF_WORLD, unionOf, webMercator } from "./sheet.js";

const MAX_SIDE = 1600;
/** Pixels for each cell, so that the edges of large cells fall where they should. */
const OVERSAMPLING = 16;

/** A picture in the map's projection. */
export interface ImageLayer extends Omit<ImagePayload, "url" | "box"> {
  readonly planar: boolean;
  readonly image: RgbaImage;
  readonly bounds: Bounds;
}

/** A coloured grid, and where it lies. */
export interface ImageSource {
  readonly image: RgbaImage;
  readonly transform: GridTransform;
  readonly crs: CRS | null;
  readonly name: string;
  readonly show: boolean;
  readonly opacity: number;
  readonly legend: LegendPayload | null;
}

/** Warps a picture to Web Mercator. Merely stretching it between its corners would shift everything inside. */
export function imageLayer(call: string, { image, transform, crs, ...shown }: ImageSource): ImageLayer {
  const bounds = crs === null ? extentOf(image, transform) : onWebMap(call, extentOf(image, transform), crs);
  const [spanX, spanY] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  const cells = Math.max(image.width, image.height);
  const density = Math.min(MAX_SIDE, Math.max(400, cells * OVERSAMPLING)) / Math.max(spanX, spanY);
  const view = {
    extent: bounds,
    width: Math.ceil(spanX * density),
    height: Math.ceil(spanY * density),
    crs: crs && webMercator(),
  };
  return {
    ...shown,
    kind: "image",
    planar: crs === null,
    notice:
      cells > MAX_SIDE ? `The raster is reduced to ${MAX_SIDE.toLocaleString("en-US")} pixels across.` : null,
    image: warpImage(image, transform, crs, view),
    bounds,
  };
}

function extentOf({ width, height }: RgbaImage, [a, b, c, d, e, f]: GridTransform): Bounds {
  const corner = (column: number, row: number): Bounds => {
    const [x, y] = [a * column + b * row + c, d * column + e * row + f];
    return [x, y, x, y];
  };
  return unionOf([corner(0, 0), corner(width, 0), corner(0, height), corner(width, height)]) as Bounds;
}

function onWebMap(call: string, extent: Bounds, crs: CRS): Bounds {
  // Web Mercator has no position for a pole.
  const lastLatitude = (y: number): number => (crs.is_geographic ? Math.max(-86, Math.min(86, y)) : y);
  const [minx, miny, maxx, maxy] = transformBounds(
    [extent[0], lastLatitude(extent[1]), extent[2], lastLatitude(extent[3])],
    crs,
    webMercator(),
  ).map((side) => Math.max(-HALF_WORLD, Math.min(HALF_WORLD, side)));
  if (!(miny < maxy)) {
    throw new GeonoteError(
      `${call}: the raster lies off a web map, which ends at latitude 85. Use plot() instead.`,
    );
  }
  const wraps = minx >= maxx || (crs.is_geographic && (extent[0] < -180 || extent[2] > 180));
  return wraps ? [-HALF_WORLD, miny, HALF_WORLD, maxy] : [minx, miny, maxx, maxy];
}
