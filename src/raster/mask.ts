import { warn } from "../support/warnings.js";
import { converted, cropped, isFloat, type RasterData } from "./cells.js";
import { wholeWindow, windowGrid } from "./grid.js";
import { placeOverlapping, type Shapes } from "./placement.js";
import { Scanner } from "./scan.js";

export interface MaskSettings {
  readonly crop: boolean;
  readonly allTouched: boolean;
  readonly invert: boolean;
  readonly nodata: number | undefined;
}

/** The raster with the cells outside the shapes missing. */
export function masked(raster: RasterData, shapes: Shapes, settings: MaskSettings): RasterData {
  const { placed, window: reached } = placeOverlapping("mask", raster, shapes);
  const window = settings.crop ? reached : wholeWindow(raster);
  const xy = placed.xy.map((value, i) => value - (i % 2 === 0 ? window.col : window.row));
  const scanner = new Scanner(windowGrid(raster, window), placed.with({ xy }), settings.allTouched);
  const inside = settings.invert ? 0 : 1;
  const keep = new Uint8Array(window.width * window.height).fill(1 - inside);
  for (let row = 0; row < placed.size; row++)
    scanner.scan(row, (start, end) => keep.fill(inside, start, end));
  if (!keep.includes(inside)) {
    warn(
      "mask: the geometries hold no cell's centre. Pass { all_touched: true } to take every cell that they touch.",
    );
  }
  const result = blankOutside(cropped(raster, window), keep);
  return settings.nodata === undefined ? result : converted("mask", result, result.dtype, settings.nodata);
}

/** Makes the cells missing where `keep` is 0. It writes to both arguments, which must be the caller's own. */
export function blankOutside(raster: RasterData, keep: Uint8Array): RasterData {
  const nodata = raster.nodata ?? (isFloat(raster.dtype) ? NaN : null);
  const { valid } = raster;
  if (valid !== null) for (let i = 0; i < keep.length; i++) keep[i] &= valid[i];
  for (const cells of raster.bands)
    for (let i = 0; i < keep.length; i++) if (keep[i] === 0) cells[i] = nodata ?? 0;
  return { ...raster, nodata, valid: nodata === null && keep.includes(0) ? keep : null };
}
