import { DataFrame } from "./data-frame.js";
import { GEO_METHODS, type GeoMethods } from "./geo-methods.js";
import type { GeoSeries } from "./geo-series.js";
import { addMethods, registerClass, wrapSeries } from "./internal.js";
import { GeoFrameStoreMethods } from "./stores/methods.js";
import { geometriesOf } from "./unwrap.js";

export interface GeoDataFrame extends GeoMethods, GeoFrameStoreMethods {}

/** A frame with geometry columns, one of which is active: spatial methods work on that one. */
export class GeoDataFrame extends DataFrame {
  /** The active geometry column. */
  get geometry(): GeoSeries {
    return wrapSeries(geometriesOf(this, "geometry"));
  }
}

addMethods(GeoDataFrame, [...GEO_METHODS, GeoFrameStoreMethods]);
registerClass("GeoDataFrame", GeoDataFrame);
