import type { RasterData } from "../../raster/cells.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import type { Raster } from "./raster.js";

export const RASTER: unique symbol = Symbol("raster");

/** The base of a raster, and of every group of methods that rasters take. */
export abstract class RasterBase {
  /** @internal */
  declare [RASTER]: RasterData;
}

// Methods return a Raster, which imports the methods: registering it avoids a cycle.
let prototype: object;

export function registerRaster(apiClass: { prototype: object }): void {
  prototype = apiClass.prototype;
}

export function wrapRaster(data: RasterData): Raster {
  const raster = Object.create(prototype);
  raster[RASTER] = data;
  return raster;
}

/** The data of an argument that must be a raster. `what` names it, as in "resample: like". */
export function rasterOf(value: unknown, what: string): RasterData {
  if (value instanceof RasterBase) return value[RASTER];
  throw new GeonoteError(`${what} must be a Raster, but it is ${describeValue(value)}.`);
}
