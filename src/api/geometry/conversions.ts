import type { GeometryBuilder } from "../../geometry/builder.js";
import { decodeValues } from "../../geometry/codecs/decode.js";
import {
  columnFromGeoJson,
  type DecodeOptions,
  ON_INVALID,
  rowToGeoJson,
  wkbBytes,
  WkbReader,
  wktText,
  WktReader,
} from "../../geometry/codecs/index.js";
import { fromRagged, toRagged } from "../../geometry/codecs/ragged.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { HAS_M, HAS_Z, TYPE_NAMES } from "../../geometry/types.js";
import { GeometryView, ROW, STORE, viewOf } from "../../geometry/view.js";
import { appendJsts, type Jsts, toJsts } from "../../ops/jsts/convert.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { GeoColumn, MixedColumn, valuesOf } from "../../table/columns/index.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { listFrom } from "../table/inputs.js";
import { geometriesOf } from "../unwrap.js";
import {
  decodedSrids,
  encodedColumn,
  type Encoder,
  wkbEncoder,
  type WkbOptions,
  wktEncoder,
  type WktOptions,
} from "./encodings.js";
import type { Geometry } from "./geometry.js";
import { geometryList, subjectOf } from "./results.js";

/** One geometry, or many. */
export type Geometries = Geometry | null | readonly (Geometry | null)[] | Series | GeoDataFrame;

/** One value for one input, an array for an array, and a series for a series or a frame. */
export type Like<Input, Item, Column> = 0 extends 1 & Input
  ? Jsts
  : Input extends Series | GeoDataFrame
    ? Column
    : Input extends readonly unknown[]
      ? Item[]
      : Item;

export interface ReadGeometryOptions {
  /**
   * What to do with a value that cannot be read: "raise" an error, which is the default; give `null` and "warn"
   * or "ignore" it; or "fix" rings that are not closed, and otherwise warn.
   */
  on_invalid?: "raise" | "warn" | "ignore" | "fix";
}

export type Decoder = (values: readonly unknown[], options: DecodeOptions) => GeometryColumn;

/** A decoder that remembers the SRIDs that it meets. */
function withSrids<Reader extends { srid: number }>(
  open: (builder: GeometryBuilder, options: DecodeOptions) => Reader,
  read: (reader: Reader, value: unknown) => void,
): Decoder {
  return (values, options) => {
    const srids = new Int32Array(values.length);
    const store = decodeValues(values, options, (builder) => {
      const reader = open(builder, options);
      return (value) => {
        read(reader, value);
        srids[builder.size - 1] = reader.srid;
      };
    });
    if (srids.some((srid) => srid > 0)) decodedSrids.set(store, srids);
    return store;
  };
}

export const decodeWkt: Decoder = withSrids(
  (builder, options) => new WktReader(builder, options),
  (reader, value) => reader.read(wktText(value)),
);
export const decodeWkb: Decoder = withSrids(
  (builder, options) => new WkbReader(builder, options),
  (reader, value) => reader.read(wkbBytes(value)),
);

function decoded<T>(
  call: string,
  input: unknown,
  options: ReadGeometryOptions | undefined,
  decode: Decoder,
): T {
  const { on_invalid } = checkOptions(call, options, { on_invalid: ON_INVALID });
  const how = { source: call, onInvalid: on_invalid };
  if (Array.isArray(input)) return geometryList(decode(input, how)) as T;
  if (!(input instanceof SeriesBase)) return viewOf(decode([input], how), 0) as T;
  const { name, column, index } = input[LABELLED];
  return wrapSeries({ name, index, column: new GeoColumn(decode(valuesOf(column), how), null) }) as T;
}

function encodedLike<T>(call: string, input: unknown, encoder: Encoder, toColumn = encodedColumn): T {
  const one = (item: unknown): unknown => {
    if (item == null) return null;
    if (!(item instanceof GeometryView)) return geometriesOf([item], `${call}: the array`);
    return encoder(item[STORE], null)(item[ROW]);
  };
  if (Array.isArray(input)) return input.map(one) as T;
  if (input == null || input instanceof GeometryView) return one(input) as T;
  const { column, index } = geometriesOf(input, `${call}: geometry`);
  return wrapSeries({ name: null, column: toColumn(column, encoder), index }) as T;
}

/** Reads well-known text, such as `"POINT (1 2)"`: one text, an array or a series. */
export function from_wkt<I extends string | null | readonly (string | null)[] | Series>(
  text: I,
  options?: ReadGeometryOptions,
): Like<I, Geometry, GeoSeries> {
  return decoded("from_wkt", text, options, decodeWkt);
}

/** Well-known binary, as bytes or in hexadecimal. */
export type Wkb = Uint8Array | ArrayBuffer | string | null;

/** Reads ISO or extended well-known binary: one value, an array or a series. */
export function from_wkb<I extends Wkb | readonly Wkb[] | Series>(
  wkb: I,
  options?: ReadGeometryOptions,
): Like<I, Geometry, GeoSeries> {
  return decoded("from_wkb", wkb, options, decodeWkb);
}

/** Reads GeoJSON text or objects: one, an array or a series. A FeatureCollection gives a collection. */
export function from_geojson<I extends string | object | null>(
  geojson: I,
  options?: ReadGeometryOptions,
): Like<I, Geometry, GeoSeries> {
  return decoded("from_geojson", geojson, options, columnFromGeoJson);
}

/** Geometries from those of the jsts library: one, an array or a series. */
export function from_jsts<I extends object | null>(geometry: I): Like<I, Geometry, GeoSeries> {
  return decoded("from_jsts", geometry, undefined, (values, options) =>
    decodeValues(values, options, (builder) => (value) => appendJsts(builder, value)),
  );
}

/** Well-known text for one geometry or many, rounded to 6 decimal places unless told otherwise. */
export function to_wkt<I extends Geometries>(geometry: I, options?: WktOptions): Like<I, string, Series> {
  return encodedLike("to_wkt", geometry, wktEncoder(options));
}

/** Well-known binary for one geometry or many. */
export function to_wkb<I extends Geometries>(
  geometry: I,
  options: WkbOptions & { hex: true },
): Like<I, string, Series>;
export function to_wkb<I extends Geometries>(geometry: I, options?: WkbOptions): Like<I, Uint8Array, Series>;
export function to_wkb(geometry: Geometries, options?: WkbOptions): unknown {
  return encodedLike("to_wkb", geometry, wkbEncoder(options));
}

/** GeoJSON text for one geometry or many. `indent` spreads it over lines. */
export function to_geojson<I extends Geometries>(
  geometry: I,
  options?: { indent?: number },
): Like<I, string, Series> {
  const { indent } = checkOptions("to_geojson", options, { indent: "count" });
  return encodedLike(
    "to_geojson",
    geometry,
    (store) => (row) =>
      store.isMissing(row) ? null : JSON.stringify(rowToGeoJson(store, row), null, indent),
  );
}

/** Copies of one geometry or many as objects of the jsts library, for its algorithms. They have no m. */
export function to_jsts<I extends Geometries>(geometry: I): Like<I, Jsts, Series> {
  const encoder: Encoder = (store) => (row) => (store.isMissing(row) ? null : toJsts(store, row));
  return encodedLike(
    "to_jsts",
    geometry,
    encoder,
    ({ store }) => new MixedColumn(Array.from(store.types, (_, row) => encoder(store, null)(row))),
  );
}

export type RaggedType =
  "Point" | "LineString" | "Polygon" | "MultiPoint" | "MultiLineString" | "MultiPolygon";

/**
 * Geometries of one kind as `[type, coords, offsets]`: every position in one array, and where each ring, part and
 * geometry starts. z and m are included if any geometry has them.
 */
export function to_ragged_array(
  geometries: Geometries,
  options?: { include_z?: boolean; include_m?: boolean },
): [RaggedType, number[][], Int32Array[]] {
  const { store } = subjectOf(geometries, "to_ragged_array: geometries");
  const given = checkOptions("to_ragged_array", options, { include_z: "boolean", include_m: "boolean" });
  const dims = ((given.include_z ?? store.z) ? HAS_Z : 0) | ((given.include_m ?? store.m) ? HAS_M : 0);
  const { type, coords, offsets } = toRagged(store, dims);
  return [TYPE_NAMES[type] as RaggedType, coords, offsets];
}

/** The geometries that `to_ragged_array` took apart. */
export function from_ragged_array(
  geometry_type: RaggedType,
  coords: ArrayLike<ArrayLike<number>>,
  offsets?: readonly ArrayLike<number>[] | null,
): Geometry[] {
  const call = "from_ragged_array";
  checkValue(call, "geometry_type", geometry_type, TYPE_NAMES.slice(1, 7) as string[]);
  const levels = listFrom(offsets ?? [], `${call}: offsets`).map((level) =>
    listFrom(level, `${call}: each of the offsets`),
  );
  return geometryList(
    fromRagged({
      type: TYPE_NAMES.indexOf(geometry_type),
      coords: listFrom(coords, `${call}: coords`),
      offsets: levels,
    }),
  );
}
