export { CRS, type CrsInput, type CrsSearchOptions, type CrsTextOptions } from "../../crs/crs.js";
export type {
  AreaOfUse,
  AxisInfo,
  CoordinateOperation,
  Ellipsoid,
  GeodeticDatum,
  PrimeMeridian,
  ProjectionParameter,
  WktVersion,
} from "../../crs/info.js";
export { type DatumGrid, read_grid, type ReadGridOptions } from "./datum-grid.js";
export type { EstimateUtmOptions, SetCrsOptions, ToCrsOptions } from "./methods.js";
export { Transformer, type TransformerOptions, type TransformOptions } from "./transformer.js";
