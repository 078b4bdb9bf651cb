import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import {
  HAS_M,
  HAS_Z,
  LINE_STRING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  POINT,
  POLYGON,
  XY,
} from "../../geometry/types.js";
import type { Column, FloatColumn } from "../../table/columns/index.js";

/** GeoArrow's native encodings, by type code, with the names of their levels of lists. */
export const NATIVE_ENCODINGS: readonly { name: string; levels: readonly string[] }[] = [
  { name: "", levels: [] },
  { name: "point", levels: [] },
  { name: "linestring", levels: ["vertices"] },
  { name: "polygon", levels: ["rings", "vertices"] },
  { name: "multipoint", levels: ["points"] },
  { name: "multilinestring", levels: ["linestrings", "vertices"] },
  { name: "multipolygon", levels: ["polygons", "rings", "vertices"] },
];

/** Vertex `i` has its x at `x[i * stride]`, and likewise for the others. */
interface Coordinates {
  stride: number;
  x: Float64Array;
  y: Float64Array;
  z?: Float64Array;
  m?: Float64Array;
}

/** Geometries from nested lists of coordinates. `thirdIsM` says what a third interleaved ordinate is. */
export function decodeNative(column: Column, type: number, thirdIsM: boolean): GeometryColumn {
  const { name, levels } = NATIVE_ENCODINGS[type];
  const offsets: Int32Array[] = [];
  let inner = column;
  while (offsets.length < levels.length && inner.dtype === "list") {
    offsets.push(inner.offsets);
    inner = inner.items;
  }
  const coordinates = offsets.length === levels.length ? coordinatesOf(inner, thirdIsM) : null;
  if (coordinates === null) throw new Error(`a column marked as ${name} does not have that layout`);

  const { stride, x, y, z, m } = coordinates;
  const dims = (z ? HAS_Z : XY) | (m ? HAS_M : XY);
  const builder = new GeometryBuilder(column.size, inner.size);
  const addVertices = (start: number, end: number): void => {
    for (let at = start * stride; at < end * stride; at += stride) {
      if (dims === XY) builder.vertex(x[at], y[at]);
      else builder.vertexZM(x[at], y[at], z ? z[at] : NaN, m ? m[at] : NaN);
    }
  };
  const addPoint = (at: number): void => {
    if (!Number.isNaN(x[at * stride]) || !Number.isNaN(y[at * stride])) addVertices(at, at + 1);
  };
  const vertices = offsets[offsets.length - 1];
  const addLine = (at: number): void => addVertices(vertices[at], vertices[at + 1]);
  const addPolygon = (at: number): void => {
    const rings = offsets[offsets.length - 2];
    for (let ring = rings[at]; ring < rings[at + 1]; ring++) {
      const first = builder.vertexCount;
      addLine(ring);
      if (isOpenRing(builder, first)) addVertices(vertices[ring], vertices[ring] + 1);
      builder.endRing();
    }
  };
  const isPoints = type === POINT || type === MULTI_POINT;
  const addPart = isPoints
    ? addPoint
    : type === LINE_STRING || type === MULTI_LINE_STRING
      ? addLine
      : addPolygon;

  for (let row = 0; row < column.size; row++) {
    if (column.isNull(row)) {
      builder.addMissing();
      continue;
    }
    builder.begin(type, dims);
    if (type <= POLYGON) addPart(row);
    else {
      for (let part = offsets[0][row]; part < offsets[0][row + 1]; part++) {
        addPart(part);
        builder.endPart();
      }
    }
    builder.end();
  }
  return builder.finish();
}

/** Whether the vertices from `first` on fail to return to it. */
export function isOpenRing({ xy, vertexCount }: GeometryBuilder, first: number): boolean {
  const last = vertexCount - 1;
  return last >= first && (xy[2 * first] !== xy[2 * last] || xy[2 * first + 1] !== xy[2 * last + 1]);
}

function coordinatesOf(column: Column, thirdIsM: boolean): Coordinates | null {
  if (column.dtype === "struct") {
    const [x, y, z, m] = ["x", "y", "z", "m"].map((name) => column.fields.get(name));
    if (x?.dtype !== "float" || y?.dtype !== "float") return null;
    const floats = (ordinate?: Column): Float64Array | undefined =>
      (ordinate as FloatColumn | undefined)?.values;
    return { stride: 1, x: x.values, y: y.values, z: floats(z), m: floats(m) };
  }
  if (column.dtype !== "list" || column.items.dtype !== "float") return null;
  const { values } = column.items;
  const stride = column.size === 0 ? 2 : values.length / column.size;
  if (stride !== 2 && stride !== 3 && stride !== 4) return null;
  const hasZ = stride === 4 || (stride === 3 && !thirdIsM);
  const hasM = stride === 4 || (stride === 3 && thirdIsM);
  return {
    stride,
    x: values,
    y: values.subarray(1),
    z: hasZ ? values.subarray(2) : undefined,
    m: hasM ? values.subarray(stride - 1) : undefined,
  };
}
