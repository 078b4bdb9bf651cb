import type { CrsInput } from "../crs/crs.js";
import { warnIfNotLonLat } from "../ops/columnar/degrees.js";
import { GeonoteError, quote } from "../support/errors.js";
import { checkOptions, checkValue } from "../support/options.js";
import { renameColumns } from "../table/indexing.js";
import { GeoFrameAnalysisMethods } from "./analysis/frame-methods.js";
import { DataFrame } from "./data-frame.js";
import { GEO_METHODS, type GeoMethods } from "./geo-methods.js";
import type { GeoSeries } from "./geo-series.js";
import { addMethods, registerClass, TABLE, wrapGeoFrame, wrapSeries } from "./internal.js";
import { GeoFrameStoreMethods } from "./stores/methods.js";
import type { ArrowTable } from "./stores/options.js";
import { frameFromArrow } from "./stores/read.js";
import { type FrameData, type FrameOptions, tableFromData, withGeometry } from "./table/construct.js";
import { tableFromFeatures } from "./table/features.js";
import type { Values } from "./table/inputs.js";
import { frameLike } from "./table/results.js";
import { geometriesOf } from "./unwrap.js";

/** Options for making a `GeoDataFrame`. */
export interface GeoFrameOptions extends FrameOptions {
  /** The active geometry: a column's name or the geometries. By default, the column named "geometry". */
  geometry?: string | Values;
  /** The CRS that the coordinates are in. It declares, and never reprojects. */
  crs?: CrsInput | null;
}

export interface GeoDataFrame extends GeoMethods, GeoFrameAnalysisMethods, GeoFrameStoreMethods {}

/** A frame with geometry columns, each with its own CRS. Spatial methods work on the active one. */
export class GeoDataFrame extends DataFrame {
  /** From columns, an array of rows or a frame: `new GeoDataFrame(df, { geometry: points, crs: 4326 })`. */
  constructor(data?: FrameData | null, options?: GeoFrameOptions) {
    super();
    const { geometry, crs, ...rest } = checkOptions("GeoDataFrame", options, {
      geometry: "any",
      crs: "any",
      index: "any",
      columns: "names",
    });
    const table = tableFromData(data, rest, "GeoDataFrame");
    const active = geometry ?? table.geometryName ?? (table.columns.has("geometry") ? "geometry" : null);
    if (active === null && crs != null) {
      throw new GeonoteError(
        'GeoDataFrame: there is a crs but no geometry. Pass { geometry: ... }, or name a column "geometry".',
      );
    }
    this[TABLE] = active === null ? table : withGeometry(table, active, crs ?? undefined, "GeoDataFrame");
    if (active !== null && crs != null)
      warnIfNotLonLat("GeoDataFrame", this[TABLE].geometry().store, this[TABLE].geometry().crs);
  }

  /** A frame from GeoJSON objects: a FeatureCollection, or an array of features. It has no CRS unless you give one. */
  static from_features(
    features: object,
    options?: { crs?: CrsInput | null; columns?: readonly string[] },
  ): GeoDataFrame {
    const { crs, columns } = checkOptions("from_features", options, { crs: "any", columns: "names" });
    const frame = new GeoDataFrame(wrapGeoFrame(tableFromFeatures(features)), { crs });
    return columns ? frame.select(columns) : frame;
  }

  /** A frame from a table of the `apache-arrow` package. Columns with a GeoArrow type become geometries; `geometry` names the active one. */
  static from_arrow(table: ArrowTable, options?: { geometry?: string }): GeoDataFrame {
    return frameFromArrow(table, options);
  }

  /** The active geometry column. */
  get geometry(): GeoSeries {
    return wrapSeries(geometriesOf(this, "geometry"));
  }

  /** The name of the active geometry column, or `null` if there is none. */
  get active_geometry_name(): string | null {
    return this[TABLE].geometryName;
  }

  /** Gives the active geometry column another name. */
  rename_geometry(name: string): this {
    checkValue("rename_geometry", "name", name, "string");
    const old = this.geometry.name;
    if (name !== old && this[TABLE].columns.has(name)) {
      throw new GeonoteError(
        `rename_geometry: there is a column ${quote(name)} already. Drop it first, or make it active with set_geometry().`,
      );
    }
    return frameLike(
      this,
      renameColumns(this[TABLE], (each) => (each === old ? name : each)),
    );
  }
}

addMethods(GeoDataFrame, [...GEO_METHODS, GeoFrameAnalysisMethods, GeoFrameStoreMethods]);
registerClass("GeoDataFrame", GeoDataFrame);
