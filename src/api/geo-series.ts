import type { GeometryView } from "../geometry/view.js";
import { GEO_METHODS, type GeoMethods } from "./geo-methods.js";
import { addMethods, LABELLED, registerClass } from "./internal.js";
import { Series } from "./series.js";
import { GeoSeriesStoreMethods } from "./stores/methods.js";
import { geometriesOf } from "./unwrap.js";

export interface GeoSeries extends GeoMethods, GeoSeriesStoreMethods {}

/** A column of geometries, with a label for each and one CRS. */
export class GeoSeries extends Series {
  constructor(geometries: readonly (GeometryView | null)[] | Series) {
    super([]);
    this[LABELLED] = geometriesOf(geometries, "GeoSeries: data");
  }
}

addMethods(GeoSeries, [...GEO_METHODS, GeoSeriesStoreMethods]);
registerClass("GeoSeries", GeoSeries);
