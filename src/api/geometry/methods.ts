export abstract class GeometryMethods {}

/** The geometry methods that `GeoSeries` and `GeoDataFrame` share. */
export type GeoColumnMethods = GeometryMethods;
export const GEO_COLUMN_METHODS = [GeometryMethods];
