export type { RasterDType } from "../../raster/cells.js";
export type { RasterSampleOptions } from "./arguments.js";
export type { RasterOptions } from "./construct.js";
export { Raster, type RasterStats, type RasterWriteOptions } from "./raster.js";
export {
  raster_info,
  type RasterInfo,
  read_raster,
  type ReadRasterOptions,
  sample_raster,
  type SampleRasterOptions,
} from "./read.js";
export type { RasterMaskOptions, ZonalStatsOptions } from "./vector-methods.js";
