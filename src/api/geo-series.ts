import { type CrsInput, crsOrNull } from "../crs/crs.js";
import { warnIfNotLonLat } from "../ops/columnar/degrees.js";
import { GeonoteError } from "../support/errors.js";
import { checkOptions } from "../support/options.js";
import { checkIndexSize, indexFromLabels, reindexed } from "../table/align.js";
import { GeoColumn, type Value } from "../table/columns/index.js";
import { GEO_METHODS, type GeoMethods } from "./geo-methods.js";
import type { Geometry } from "./geometry/geometry.js";
import { addMethods, LABELLED, registerClass, SeriesBase } from "./internal.js";
import { Series } from "./series.js";
import { GeoSeriesStoreMethods } from "./stores/methods.js";
import { geometriesOf } from "./unwrap.js";

export interface GeoSeriesOptions {
  crs?: CrsInput | null;
  index?: Iterable<Value>;
  name?: string | null;
}

export interface GeoSeries extends GeoMethods, GeoSeriesStoreMethods {}

/** A column of geometries, with a label for each and one CRS. */
export class GeoSeries extends Series {
  constructor(data: readonly (Geometry | null)[] | Geometry | Series = [], options?: GeoSeriesOptions) {
    super([]);
    const given = checkOptions("GeoSeries", options, { crs: "any", index: "any", name: "string" });
    const source = geometriesOf(data, "GeoSeries: data");
    const index = given.index == null ? source.index : indexFromLabels([...given.index]);
    const column = data instanceof SeriesBase ? reindexed(source, index, "GeoSeries: data") : source.column;
    checkIndexSize(index, column.size, "GeoSeries: index");
    const crs = crsOrNull(given.crs) ?? column.crs;
    if (column.crs !== null && !column.crs.equals(crs))
      throw new GeonoteError("GeoSeries: the data has another CRS. Use to_crs.");
    warnIfNotLonLat("GeoSeries", column.store, crs);
    this[LABELLED] = { name: given.name ?? source.name, column: new GeoColumn(column.store, crs), index };
  }
}

addMethods(GeoSeries, [...GEO_METHODS, GeoSeriesStoreMethods]);
registerClass("GeoSeries", GeoSeries);
