import { totalBounds } from "../../geometry/bounds.js";
import type { Bounds } from "../../geometry/types.js";
import { subjectOf } from "./results.js";

/** Operations on all the geometries of a column together. */
export abstract class ColumnMethods {
  /** `[minx, miny, maxx, maxy]` around all the geometries; NaN if there are none. */
  get total_bounds(): Bounds {
    return totalBounds(subjectOf(this, "total_bounds").store);
  }
}
