export { DataFrame } from "./api/data-frame.js";
export { GeoDataFrame } from "./api/geo-data-frame.js";
export { GeoSeries } from "./api/geo-series.js";
export { Series } from "./api/series.js";

export * from "./api/analysis/index.js";
export * from "./api/crs/index.js";
export * from "./api/explore/index.js";
export * from "./api/files/index.js";
export * from "./api/geometry/index.js";
export * from "./api/notebook/index.js";
export * from "./api/plot/index.js";
export * from "./api/raster/index.js";
export * from "./api/services/index.js";
export * from "./api/stores/index.js";
export * from "./api/table/index.js";

export { GeonoteError } from "./support/errors.js";
export { type Limits, limits } from "./support/limits.js";
