import { crsLabel } from "../crs/compare.js";
import { CRS, type CrsInput, crsOrNull } from "../crs/crs.js";
import { ON_INVALID } from "../geometry/codecs/index.js";
import type { GeometryColumn } from "../geometry/column.js";
import type { GeoJsonOptions } from "../io/geojson/collection.js";
import { warnIfNotLonLat } from "../ops/columnar/degrees.js";
import { GeonoteError, listOf, messageOf } from "../support/errors.js";
import { checkOptions } from "../support/options.js";
import { warn } from "../support/warnings.js";
import { GeoColumn } from "../table/columns/index.js";
import { RowIndex } from "../table/row-index.js";
import { read } from "./files/read.js";
import { GEO_METHODS, type GeoMethods } from "./geo-methods.js";
import {
  type Decoder,
  decodeWkb,
  decodeWkt,
  type ReadGeometryOptions,
  type Wkb,
} from "./geometry/conversions.js";
import { type Coordinates, points_from_xy } from "./geometry/creation.js";
import { decodedSrids } from "./geometry/encodings.js";
import type { Geometry } from "./geometry/geometry.js";
import { addMethods, FrameBase, LABELLED, registerClass, SeriesBase, wrapSeries } from "./internal.js";
import { Series, type SeriesOptions } from "./series.js";
import { GeoSeriesStoreMethods } from "./stores/methods.js";
import type { ArrowTable } from "./stores/options.js";
import { frameFromArrow } from "./stores/read.js";
import { seriesFromData } from "./table/construct.js";
import { indexFrom, listFrom } from "./table/inputs.js";
import { geometriesOf } from "./unwrap.js";

/** Options for making a series of geometries. */
export interface GeoSeriesOptions extends SeriesOptions {
  /** The CRS that the coordinates are in. It declares, and never reprojects. */
  crs?: CrsInput | null;
}

const RULES = { crs: "any", index: "any", name: "string" } as const;

export interface GeoSeries extends GeoMethods, GeoSeriesStoreMethods {}

/** A column of geometries, with a label for each and one CRS. */
export class GeoSeries extends Series {
  /** From an array of geometries, one geometry, a series, or geometries by label (an object or a `Map`). */
  constructor(
    data:
      | readonly (Geometry | null)[]
      | Geometry
      | Series
      | Record<string, Geometry | null>
      | Map<unknown, Geometry | null> = [],
    options?: GeoSeriesOptions,
  ) {
    super();
    const given = checkOptions("GeoSeries", options, RULES);
    if (data instanceof FrameBase)
      throw new GeonoteError("GeoSeries: data is a frame. Its geometry property is the GeoSeries.");
    const values = seriesFromData(data, given.index ?? undefined, "GeoSeries");
    if (values.column.dtype === "string") {
      throw new GeonoteError(
        "GeoSeries: data holds text, not geometries. If it is WKT, use GeoSeries.from_wkt(data).",
      );
    }
    const { store, crs: own } = geometriesOf(wrapSeries({ name: null, ...values }), "GeoSeries: data").column;
    const crs = crsOrNull(given.crs) ?? own;
    if (own !== null && crs !== null && !own.equals(crs)) {
      throw new GeonoteError(
        `GeoSeries: the geometries are in ${crsLabel(own)}, but crs is ${crsLabel(crs)}. ` +
          "Reproject them with to_crs(...), or relabel them with set_crs(..., { allow_override: true }).",
      );
    }
    warnIfNotLonLat("GeoSeries", store, crs);
    const name = given.name ?? (data instanceof SeriesBase ? data[LABELLED].name : null);
    this[LABELLED] = { name, column: new GeoColumn(store, crs), index: values.index };
  }

  /** Geometries from well-known text. An `SRID=...;` prefix gives the CRS, unless `crs` does. */
  static from_wkt(
    data: readonly (string | null)[] | Series,
    options?: GeoSeriesOptions & ReadGeometryOptions,
  ): GeoSeries {
    return decodedSeries("GeoSeries.from_wkt", data, options, decodeWkt);
  }

  /** Geometries from well-known binary, as bytes or in hexadecimal. An SRID gives the CRS, unless `crs` does. */
  static from_wkb(
    data: readonly Wkb[] | Series,
    options?: GeoSeriesOptions & ReadGeometryOptions,
  ): GeoSeries {
    return decodedSeries("GeoSeries.from_wkb", data, options, decodeWkb);
  }

  /** Points from their x (easting or longitude) and y (northing or latitude). */
  static from_xy(
    x: Coordinates,
    y: Coordinates,
    options?: GeoSeriesOptions & { z?: Coordinates },
  ): GeoSeries {
    const { z, crs, index, name } = checkOptions("GeoSeries.from_xy", options, { z: "any", ...RULES });
    const points = points_from_xy(x, y, { z, crs })[LABELLED];
    const labels =
      index == null ? points.index : indexFrom(index, points.index.size, "GeoSeries.from_xy: index");
    return wrapSeries({ name: name ?? null, column: points.column as GeoColumn, index: labels });
  }

  /** The geometries of a table of the `apache-arrow` package. */
  static from_arrow(table: ArrowTable): GeoSeries {
    return frameFromArrow(table).geometry;
  }

  /** The geometries of a file, without its other columns. It takes the options of `read`. */
  static async from_file(...args: Parameters<typeof read>): Promise<GeoSeries> {
    return (await read(...args)).geometry;
  }

  /** The text of a GeoJSON FeatureCollection, with a feature for each row and no properties. */
  to_json(options?: GeoJsonOptions): string {
    return this.to_frame("geometry").to_json(options);
  }

  /** The series itself, so that code written for a frame's `geometry` works on it too. */
  get geometry(): GeoSeries {
    return this;
  }
}

function decodedSeries(
  call: string,
  data: unknown,
  options: (GeoSeriesOptions & ReadGeometryOptions) | undefined,
  decode: Decoder,
): GeoSeries {
  const { on_invalid, index, ...rest } = checkOptions(call, options, { ...RULES, on_invalid: ON_INVALID });
  const store = decode(listFrom(data, `${call}: data`), { source: call, onInvalid: on_invalid });
  const column = new GeoColumn(store, rest.crs == null ? crsOfSrids(call, store) : null);
  if (data instanceof SeriesBase)
    return new GeoSeries(wrapSeries({ ...data[LABELLED], column }), { ...rest, index });
  const labels = index == null ? RowIndex.range(store.size) : indexFrom(index, store.size, `${call}: index`);
  return new GeoSeries(wrapSeries({ name: null, column, index: labels }), rest);
}

function crsOfSrids(call: string, store: GeometryColumn): CRS | null {
  const srids = new Set(decodedSrids.get(store)?.filter((srid) => srid > 0));
  if (srids.size > 1) {
    throw new GeonoteError(
      `${call}: the geometries have different SRIDs (${listOf(srids)}), but a series has one CRS. Read each group on its own.`,
    );
  }
  try {
    return srids.size === 0 ? null : CRS.from_epsg([...srids][0]);
  } catch (error) {
    warn(`${call}: the geometries have no CRS, because their SRID is not known. ${messageOf(error)}`);
    return null;
  }
}

addMethods(GeoSeries, [...GEO_METHODS, GeoSeriesStoreMethods]);
registerClass("GeoSeries", GeoSeries);
