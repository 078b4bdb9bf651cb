import { ColumnMethods } from "./column-methods.js";
import { EncodingMethods } from "./encodings.js";
import type { Many } from "./results.js";
import { SHARED_METHODS, type SharedMethods } from "./shared-methods.js";

/** The geometry methods that `GeoSeries` and `GeoDataFrame` share. */
export interface GeoColumnMethods extends SharedMethods<Many>, ColumnMethods, EncodingMethods {}

export const GEO_COLUMN_METHODS = [...SHARED_METHODS, ColumnMethods, EncodingMethods];
