import { bandIndex, type RasterData } from "../../raster/cells.js";
import { contourLines, levelsWithin } from "../../raster/contours.js";
import { patchPolygons } from "../../raster/polygonize.js";
import { valueColumn } from "../../raster/sample.js";
import { summaryOf } from "../../raster/summary.js";
import { aspectOf, hillshadeOf, slopeOf, type TerrainSettings, USUAL_SUN } from "../../raster/terrain.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { FloatColumn } from "../../table/columns/index.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { atMostOne, frameOf } from "./arguments.js";
import { RASTER, RasterBase, wrapRaster } from "./base.js";
import type { Raster } from "./raster.js";

/** Options of `aspect`, which `slope` and `hillshade` have too. */
export interface TerrainOptions {
  /** The band of heights, counted from 1, which is the default. */
  band?: number;
  /** Whether cells at the edge, or beside a missing one, get an estimate. They are missing by default. */
  compute_edges?: boolean;
}

/** Options of `slope`. */
export interface SlopeOptions extends TerrainOptions {
  /** "degrees" by default. */
  units?: "degrees" | "percent";
  /** Multiplies heights into the units of the CRS, or into metres if that is in degrees: 0.3048 for feet over metres. */
  z_factor?: number;
}

/** Options of `hillshade`. */
export interface HillshadeOptions extends Omit<SlopeOptions, "units"> {
  /** Where the light comes from, in degrees clockwise from north: 315 by default. */
  azimuth?: number;
  /** Its height above the horizon, in degrees: 45 by default. */
  altitude?: number;
}

/** Options of `contours`. With neither `interval` nor `levels`, there are about ten round levels. */
export interface ContourOptions {
  /** The step from one level to the next. */
  interval?: number;
  /** A level that the steps pass through: 0 by default. */
  base?: number;
  /** The levels themselves. */
  levels?: readonly number[];
  /** Counted from 1, which is the default. */
  band?: number;
}

const TERRAIN_RULES = { band: "integer", compute_edges: "boolean" } as const;

function terrainSettings(call: string, raster: RasterData, given: SlopeOptions): TerrainSettings {
  return {
    call,
    band: bandIndex(call, raster.bands.length, given.band),
    zFactor: given.z_factor ?? 1,
    edges: given.compute_edges ?? false,
  };
}

export abstract class RasterSurfaceMethods extends RasterBase {
  /** The steepness of each cell, from its eight neighbours. On a grid in degrees, heights are taken to be metres. */
  slope(options?: SlopeOptions): Raster {
    const given = checkOptions("slope", options, {
      ...TERRAIN_RULES,
      units: ["degrees", "percent"],
      z_factor: "positive",
    });
    return wrapRaster(
      slopeOf(this[RASTER], terrainSettings("slope", this[RASTER], given), given.units === "percent"),
    );
  }

  /** The way each cell faces, in degrees clockwise from the north of its CRS. Level cells are missing. */
  aspect(options?: TerrainOptions): Raster {
    const given = checkOptions("aspect", options, TERRAIN_RULES);
    return wrapRaster(aspectOf(this[RASTER], terrainSettings("aspect", this[RASTER], given)));
  }

  /** How brightly each cell is lit, from 1 to 255. Hills cast no shadows on each other. */
  hillshade(options?: HillshadeOptions): Raster {
    const given = checkOptions("hillshade", options, {
      ...TERRAIN_RULES,
      z_factor: "positive",
      azimuth: "number",
      altitude: "number",
    });
    const { azimuth = USUAL_SUN.azimuth, altitude = USUAL_SUN.altitude } = given;
    if (altitude < 0 || altitude > 90)
      throw new GeonoteError(`hillshade: altitude must be from 0 to 90 degrees, but it is ${altitude}.`);
    return wrapRaster(
      hillshadeOf(this[RASTER], terrainSettings("hillshade", this[RASTER], given), { azimuth, altitude }),
    );
  }

  /**
   * Lines of equal value, a row for each, with its `level`.
   * @example dem.contours({ interval: 10 })
   */
  contours(options?: ContourOptions): GeoDataFrame {
    const raster = this[RASTER];
    const { interval, base, levels, band } = checkOptions("contours", options, {
      interval: "positive",
      base: "number",
      levels: "any",
      band: "integer",
    });
    atMostOne("contours", { levels, "interval or base": interval ?? base });
    if (levels != null && !(Array.isArray(levels) && levels.every(Number.isFinite)))
      throw new GeonoteError(
        `contours: levels must be an array of numbers, but it is ${describeValue(levels)}.`,
      );
    const index = bandIndex("contours", raster.bands.length, band);
    const { min, max } = summaryOf(raster, index, false);
    const lines = contourLines(
      raster,
      index,
      levels ? [...new Set(levels)].sort((a, b) => a - b) : levelsWithin(min, max, interval, base),
    );
    return frameOf({ level: new FloatColumn(lines.levels) }, lines.store, raster.crs);
  }

  /** A polygon for each patch of equal cells that share sides, with its `value`. Missing cells make none. */
  polygonize(options?: { band?: number }): GeoDataFrame {
    const raster = this[RASTER];
    const { band } = checkOptions("polygonize", options, { band: "integer" });
    const { store, values } = patchPolygons(raster, bandIndex("polygonize", raster.bands.length, band));
    return frameOf({ value: valueColumn(values, raster.dtype) }, store, raster.crs);
  }
}
