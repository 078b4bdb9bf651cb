import { Properties } from "./properties.js";
import type { Results } from "./results.js";

/** The operations that a single geometry, a `GeoSeries` and a `GeoDataFrame` all have. */
export interface SharedMethods<R extends Results> extends Properties<R> {}

export const SHARED_METHODS = [Properties];
