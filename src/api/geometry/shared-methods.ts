import { AffineMethods } from "./affine.js";
import { Combinations } from "./combinations.js";
import { Edits } from "./edits.js";
import { CoordinateMethods } from "./encodings.js";
import { LineMethods } from "./lines.js";
import { Outlines } from "./outlines.js";
import { Properties } from "./properties.js";
import { Relations } from "./relations.js";
import type { Results } from "./results.js";

/** The operations that a single geometry, a `GeoSeries` and a `GeoDataFrame` all have. */
export interface SharedMethods<R extends Results>
  extends
    Properties<R>,
    Relations<R>,
    Combinations<R>,
    Outlines<R>,
    Edits<R>,
    AffineMethods<R>,
    LineMethods<R>,
    CoordinateMethods {}

export const SHARED_METHODS = [
  Properties,
  Relations,
  Combinations,
  Outlines,
  Edits,
  AffineMethods,
  LineMethods,
  CoordinateMethods,
];
