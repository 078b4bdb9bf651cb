export type { RasterDType } from "../../raster/cells.js";
export type { Resampling } from "../../raster/warp.js";
export type { RasterSampleOptions } from "./arguments.js";
export { stack_bands } from "./cell-methods.js";
export type { ReclassifyOptions } from "./classes.js";
export type { RasterOptions } from "./construct.js";
export type { RasterExploreOptions, RasterPlotOptions } from "./display-methods.js";
export {
  kernel_density,
  type KernelDensityOptions,
  rasterize,
  type RasterizeOptions,
} from "./from-vectors.js";
export type { ResampleOptions, WarpOptions } from "./grid-methods.js";
export { cross_sections, type CrossSectionOptions, type ProfileOptions } from "./lines.js";
export { Raster, type RasterStats, type RasterWriteOptions } from "./raster.js";
export {
  raster_info,
  type RasterInfo,
  read_raster,
  type ReadRasterOptions,
  sample_raster,
  type SampleRasterOptions,
} from "./read.js";
export { RasterStack, type RasterStackOptions, read_raster_stack, type StackSampleOptions } from "./stack.js";
export type { ContourOptions, HillshadeOptions, SlopeOptions, TerrainOptions } from "./surface-methods.js";
export type { RasterMaskOptions, ZonalStatsOptions } from "./vector-methods.js";
