import type { Data } from "apache-arrow";
import type { GeometryColumn } from "../../geometry/column.js";
import * as T from "../../geometry/types.js";
import { GeonoteError, listOf, quote } from "../../support/errors.js";
import {
  type Column,
  FloatColumn,
  ListColumn,
  StructColumn,
  type Validity,
  validityWhere,
} from "../../table/columns/index.js";
import { gatherFloats, gatherInts } from "../../table/columns/gather.js";
import { arrow } from "./library.js";
import { NATIVE_ENCODINGS } from "./native-decode.js";
import { arrowData } from "./to-data.js";

/** A column of one geometry type, as GeoArrow nests it. */
export interface NativeLayout {
  readonly type: number;
  readonly size: number;
  readonly validity: Validity;
  /** Outermost first. */
  readonly offsets: readonly Int32Array[];
  readonly xy: Float64Array;
  /** The ordinates beside x and y, by name. */
  readonly extra: readonly (readonly [string, Float64Array])[];
}

/** The layout of a column, sharing its arrays. Single geometries among multi ones become multi. */
export function nativeLayout(
  store: GeometryColumn,
  name: string,
  includeZ: boolean | undefined,
): NativeLayout {
  const type = commonType(store, name);
  const { size, rowOffsets, partOffsets, ringOffsets } = store;
  const through = (outer: Int32Array, inner: Int32Array): Int32Array => gatherInts(inner, outer, 0);
  const rowRings = through(rowOffsets, partOffsets);
  let offsets = [through(rowRings, ringOffsets)];
  if (type === T.POLYGON) offsets = [rowRings, ringOffsets];
  if (type === T.MULTI_LINE_STRING) offsets = [rowOffsets, through(partOffsets, ringOffsets)];
  if (type === T.MULTI_POLYGON) offsets = [rowOffsets, partOffsets, ringOffsets];

  const z =
    includeZ === false
      ? null
      : (store.z ?? (includeZ ? new Float64Array(store.vertexCount).fill(NaN) : null));
  const extra = Object.entries({ z, m: store.m }).filter(
    (entry): entry is [string, Float64Array] => !!entry[1],
  );
  const layout = {
    type,
    size,
    validity: validityWhere(size, (row) => !store.isMissing(row)),
    offsets,
    xy: store.xy,
    extra,
  };
  if (type !== T.POINT) return layout;
  return store.vertexCount === size ? { ...layout, offsets: [] } : withBlankPoints(layout);
}

function commonType(store: GeometryColumn, name: string): number {
  const types = [...new Set(store.types)].filter((type) => type !== T.MISSING);
  const codes = types.map((type) => (type === T.LINEAR_RING ? T.LINE_STRING : type));
  if (codes.includes(T.COLLECTION) || new Set(codes.map(T.singleType)).size > 1) {
    throw new GeonoteError(
      `The geoarrow encoding holds points, lines or polygons, one kind to a column, but ${quote(name)} has ` +
        `${listOf(types.map((type) => T.TYPE_NAMES[type]))}. Use { geometry_encoding: "WKB" }.`,
    );
  }
  return Math.max(T.POINT, ...codes);
}

/** GeoArrow gives an empty or missing point a vertex of NaN, where the store has none. */
function withBlankPoints(layout: NativeLayout): NativeLayout {
  const [starts] = layout.offsets;
  const vertices = starts
    .subarray(0, layout.size)
    .map((start, row) => (start < starts[row + 1] ? start : -1));
  const xy = new Float64Array(layout.size * 2).map(
    (_, at) => layout.xy[2 * vertices[at >> 1] + (at & 1)] ?? NaN,
  );
  const extra = layout.extra.map(([name, values]) => [name, gatherFloats(values, vertices)] as const);
  return { ...layout, offsets: [], xy, extra };
}

function separated({ xy, extra }: NativeLayout): (readonly [string, Float64Array])[] {
  const ordinate = (first: number): Float64Array =>
    new Float64Array(xy.length / 2).map((_, at) => xy[2 * at + first]);
  return [["x", ordinate(0)], ["y", ordinate(1)], ...extra];
}

function interleaved({ xy, extra }: NativeLayout): Float64Array {
  if (extra.length === 0) return xy;
  const stride = 2 + extra.length;
  const values = new Float64Array((xy.length / 2) * stride);
  for (let vertex = 0, at = 0; at < values.length; vertex++) {
    values[at++] = xy[2 * vertex];
    values[at++] = xy[2 * vertex + 1];
    for (const [, ordinate] of extra) values[at++] = ordinate[vertex];
  }
  return values;
}

/** The layout as Arrow data. Interleaved x and y are the store's own array. */
export function nativeData(layout: NativeLayout, isInterleaved: boolean): Data {
  const A = arrow();
  const { offsets, validity } = layout;
  const count = layout.xy.length / 2;
  const floats = (data: Float64Array): Data => arrowData(new A.Float64(), data.length, null, { data });
  const pointValidity = offsets.length === 0 ? validity : null;
  let data: Data;
  if (isInterleaved) {
    const names = `xy${layout.extra.map(([name]) => name).join("")}`;
    const type = new A.FixedSizeList(names.length, new A.Field(names, new A.Float64(), false));
    data = arrowData(type, count, pointValidity, { child: floats(interleaved(layout)) });
  } else {
    const ordinates = separated(layout);
    const type = new A.Struct(ordinates.map(([name]) => new A.Field(name, new A.Float64(), false)));
    data = arrowData(type, count, pointValidity, { children: ordinates.map(([, values]) => floats(values)) });
  }
  for (let level = offsets.length - 1; level >= 0; level--) {
    const type = new A.List(new A.Field(NATIVE_ENCODINGS[layout.type].levels[level], data.type, false));
    const buffers = { valueOffsets: offsets[level], child: data };
    data = arrowData(type, offsets[level].length - 1, level === 0 ? validity : null, buffers);
  }
  return data;
}

/** The layout as lists of structs, which is how Parquet holds it. */
export function nativeColumn(layout: NativeLayout): Column {
  const { offsets, validity } = layout;
  const fields = new Map(separated(layout).map(([name, values]) => [name, new FloatColumn(values)]));
  return offsets.reduceRight<Column>(
    (items, levelOffsets, level) => new ListColumn(levelOffsets, items, level === 0 ? validity : null),
    new StructColumn(layout.xy.length / 2, fields, offsets.length === 0 ? validity : null),
  );
}
