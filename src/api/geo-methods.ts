import { GeoAnalysisMethods } from "./analysis/methods.js";
import { CrsMethods } from "./crs/methods.js";
import { ExploreMethods } from "./explore/methods.js";
import { GeoFileMethods } from "./files/methods.js";
import { GEO_COLUMN_METHODS, type GeoColumnMethods } from "./geometry/methods.js";
import { GeoPlotMethods } from "./plot/methods.js";

/** Everything that a `GeoSeries` and a `GeoDataFrame`'s active geometry have in common. */
export interface GeoMethods
  extends GeoColumnMethods, GeoAnalysisMethods, CrsMethods, GeoFileMethods, GeoPlotMethods, ExploreMethods {}

export const GEO_METHODS = [
  ...GEO_COLUMN_METHODS,
  GeoAnalysisMethods,
  CrsMethods,
  GeoFileMethods,
  GeoPlotMethods,
  ExploreMethods,
];
