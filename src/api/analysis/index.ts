export type { SpatialPredicate } from "../../ops/index/query.js";
export { dissolve, type DissolveOptions } from "./dissolve.js";
export type { GeodesicMeasures } from "./geodesic.js";
export { type GridOptions, make_grid } from "./grid.js";
export { sjoin, sjoin_nearest, type SjoinNearestOptions, type SjoinOptions } from "./joins.js";
export { overlay, type OverlayOptions } from "./overlay.js";
export {
  clip,
  type ClipOptions,
  explode,
  type ExplodeOptions,
  sfilter,
  type SfilterOptions,
} from "./selection.js";
export {
  type IndexPairs,
  type QueryNearestOptions,
  type QueryOptions,
  type SpatialIndex,
  STRtree,
} from "./spatial-index.js";
export {
  area_interpolate,
  type AreaInterpolateOptions,
  count_points,
  type CountPointsOptions,
  distance_matrix,
  type DistanceMatrixOptions,
  points_to_lines,
  type PointsToLinesOptions,
} from "./summaries.js";
