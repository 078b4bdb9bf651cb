import type { CrsInput } from "../../crs/crs.js";
import { tableFromFeatures } from "../../io/geojson/collection.js";
import { checkOptions } from "../../support/options.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { wrapGeoFrame } from "../internal.js";

/** The options of `from_features`. */
export interface FromFeaturesOptions {
  /** The CRS that the coordinates are in. Without it the frame has none, unless the collection names one. */
  crs?: CrsInput;
  /** The properties to keep, in this order. */
  columns?: readonly string[];
}

/** A frame from a parsed GeoJSON FeatureCollection, a feature, or an array of features. */
export function from_features(features: object, options?: FromFeaturesOptions): GeoDataFrame {
  const { crs, columns } = checkOptions("from_features", options, { crs: "any", columns: "names" });
  return wrapGeoFrame(
    tableFromFeatures(features, { crs, columns: columns && [columns].flat() }, "from_features"),
  );
}
