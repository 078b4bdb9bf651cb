import { crsLabel, sameCrs } from "../../crs/compare.js";
import { CRS, type CrsInput } from "../../crs/crs.js";
import type { RasterData } from "../../raster/cells.js";
import { type Grid, gridOf, resizedGrid, withCellSize } from "../../raster/grid.js";
import { gridInCrs } from "../../raster/warp-grid.js";
import { type Resampling, RESAMPLINGS, warped } from "../../raster/warp.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { atMostOne, cellSizeOf } from "./arguments.js";
import { RASTER, RasterBase, rasterOf, wrapRaster } from "./base.js";
import type { Raster } from "./raster.js";

/** Options of a raster's `to_crs`. */
export interface WarpOptions {
  /** The size of the new cells in the units of their CRS: one number, or `[x, y]`. */
  resolution?: number | readonly number[];
  /**
   * "nearest" (the default), "mode", "min" and "max" keep values and type. "bilinear", "cubic", "average" and "sum"
   * blend them, and give floats.
   */
  resampling?: Resampling;
}

/** Options of `resample`. Give `resolution`, `like`, or a size. */
export interface ResampleOptions extends WarpOptions {
  /** A raster whose grid and CRS the result takes. */
  like?: Raster;
  /** The number of columns over the same ground. Given alone, the rows keep in proportion. */
  width?: number;
  /** The number of rows over the same ground. Given alone, the columns keep in proportion. */
  height?: number;
}

const WARP_RULES = { resolution: "any", resampling: RESAMPLINGS } as const;

function newGrid(raster: RasterData, { resolution, like, width, height }: ResampleOptions): Grid {
  atMostOne("resample", { resolution, like, "width or height": width ?? height });
  if (resolution !== undefined) return withCellSize(raster, cellSizeOf(resolution, "resample: resolution"));
  if (like !== undefined) {
    const grid = gridOf(rasterOf(like, "resample: like"));
    if ((grid.crs === null) === (raster.crs === null)) return grid;
    throw new GeonoteError(
      "resample: only one of the rasters has a CRS. Declare the other's with set_crs(...).",
    );
  }
  const scale = width === undefined ? Number(height) / raster.height : width / raster.width;
  if (!(scale > 0) || height === 0)
    throw new GeonoteError(
      "resample needs the new grid: { resolution: 30 }, { like: other }, or a width or height above 0.",
    );
  const inProportion = (size: number): number => Math.max(1, Math.round(size * scale));
  return resizedGrid(raster, width ?? inProportion(raster.width), height ?? inProportion(raster.height));
}

export abstract class RasterGridMethods extends RasterBase {
  /** Declares the CRS that the raster is already in. No cell moves: `to_crs` reprojects. */
  set_crs(crs: CrsInput, options?: { allow_override?: boolean }): Raster {
    const { allow_override: overrides } = checkOptions("set_crs", options, { allow_override: "boolean" });
    const [raster, declared] = [this[RASTER], CRS.from_user_input(crs)];
    if (raster.crs === null || overrides || raster.crs.equals(declared))
      return wrapRaster({ ...raster, crs: declared });
    throw new GeonoteError(
      `set_crs: the raster is already in ${crsLabel(raster.crs)}. Reproject it with to_crs(...), or pass { allow_override: true } if that CRS is wrong.`,
    );
  }

  /**
   * The raster warped on to a north-up grid in another CRS, by default with about as many cells.
   * @example dem.to_crs(32618, { resolution: 30, resampling: "bilinear" })
   */
  to_crs(crs: CrsInput, options?: WarpOptions): Raster {
    const { resolution, resampling = "nearest" } = checkOptions("to_crs", options, WARP_RULES);
    const [raster, to] = [this[RASTER], CRS.from_user_input(crs)];
    if (raster.crs === null)
      throw new GeonoteError("to_crs: the raster has no CRS. Declare it first with set_crs(...).");
    if (resolution == null && sameCrs(raster.crs, to)) return wrapRaster({ ...raster, crs: to });
    const cellSize = resolution == null ? undefined : cellSizeOf(resolution, "to_crs: resolution");
    return wrapRaster(warped("to_crs", raster, gridInCrs(raster, raster.crs, to, cellSize), resampling));
  }

  /**
   * The raster in larger or smaller cells, or on the grid of another.
   * @example population.resample({ resolution: 1000, resampling: "sum" })
   */
  resample(options: ResampleOptions): Raster {
    const given = checkOptions("resample", options, {
      ...WARP_RULES,
      like: "any",
      width: "count",
      height: "count",
    });
    return wrapRaster(
      warped("resample", this[RASTER], newGrid(this[RASTER], given), given.resampling ?? "nearest"),
    );
  }
}
