import { totalBounds, writeBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import {
  COLLECTION,
  LINE_STRING,
  LINEAR_RING,
  MULTI_POINT,
  POINT,
  singleType,
  TYPE_NAMES,
} from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import { windingArea } from "./rings.js";
import {
  FILE_CODE,
  HEADER_BYTES,
  LINE_SHAPE,
  MAX_FILE_BYTES,
  MULTI_POINT_SHAPE,
  NULL_SHAPE,
  POINT_SHAPE,
  POLYGON_SHAPE,
  WITH_M,
  WITH_Z,
} from "./shape-types.js";

const NO_MEASURE = -Number.MAX_VALUE;

/** The one kind of shape that holds every geometry, before Z and M. */
function shapeKind(store: GeometryColumn, call: string): number {
  const types = new Set<number>();
  for (let row = 0; row < store.size; row++)
    if (!store.isBlank(row)) types.add(store.types[row] === LINEAR_RING ? LINE_STRING : store.types[row]);
  const families = new Set([...types].map(singleType));
  if (families.size > 1 || families.has(COLLECTION)) {
    throw new GeonoteError(
      `${call}: a shapefile holds only points, only lines or only polygons, but these geometries are ${[...types].map((type) => TYPE_NAMES[type]).join(", ")}. ` +
        "Write a GeoPackage (.gpkg), or explode() them and write a file for each geom_type.",
    );
  }
  if (families.size === 0) return NULL_SHAPE;
  if (families.has(POINT)) return types.has(MULTI_POINT) ? MULTI_POINT_SHAPE : POINT_SHAPE;
  return families.has(LINE_STRING) ? LINE_SHAPE : POLYGON_SHAPE;
}

/** Encodes geometries as the .shp and the .shx. */
export function encodeShapes(store: GeometryColumn, call: string): { shp: Uint8Array; shx: Uint8Array } {
  const { rowOffsets, partOffsets, ringOffsets, xy, z, m } = store;
  const kind = shapeKind(store, call);
  const type = kind === NULL_SHAPE ? kind : kind + (z ? WITH_Z : m ? WITH_M : 0);
  const extras = [z && { values: z, absent: 0 }, m && { values: m, absent: NO_MEASURE }].filter(
    (extra) => extra !== null,
  );
  const hasParts = kind === LINE_SHAPE || kind === POLYGON_SHAPE;
  const contentBytes = (row: number): number => {
    const count = store.firstVertex(row + 1) - store.firstVertex(row);
    if (count === 0) return 4;
    if (kind === POINT_SHAPE) return 20 + 8 * extras.length;
    const partBytes = hasParts
      ? 4 + 4 * (partOffsets[rowOffsets[row + 1]] - partOffsets[rowOffsets[row]])
      : 0;
    return 40 + partBytes + 16 * count + extras.length * (16 + 8 * count);
  };
  let size = HEADER_BYTES;
  for (let row = 0; row < store.size; row++) size += 8 + contentBytes(row);
  if (size > MAX_FILE_BYTES)
    throw new GeonoteError(
      `${call}: these geometries take over 2 GB, the most that a shapefile holds. Write a GeoPackage (.gpkg).`,
    );
  const shp = startFile(size, type, store);
  const shx = startFile(HEADER_BYTES + 8 * store.size, type, store);
  const box = new Float64Array(4);
  const reversedRings = kind === POLYGON_SHAPE ? ringsToReverse(store) : null;

  for (let row = 0, next = HEADER_BYTES; row < store.size; row++) {
    const length = contentBytes(row);
    shx.setInt32(HEADER_BYTES + 8 * row, next / 2);
    shx.setInt32(HEADER_BYTES + 8 * row + 4, length / 2);
    shp.setInt32(next, row + 1);
    shp.setInt32(next + 4, length / 2);
    let at = next + 12;
    next += 8 + length;
    if (length === 4) continue;
    shp.setInt32(at - 4, type, true);
    const firstRing = partOffsets[rowOffsets[row]];
    const endRing = partOffsets[rowOffsets[row + 1]];
    const first = ringOffsets[firstRing];
    const end = ringOffsets[endRing];
    if (kind !== POINT_SHAPE) {
      writeBounds(xy, first, end, box, 0);
      for (let i = 0; i < 4; i++, at += 8) shp.setFloat64(at, box[i], true);
      if (hasParts) shp.setInt32((at += 4) - 4, endRing - firstRing, true);
      shp.setInt32((at += 4) - 4, end - first, true);
      for (let ring = firstRing; hasParts && ring < endRing; ring++, at += 4)
        shp.setInt32(at, ringOffsets[ring] - first, true);
    }
    for (let ring = firstRing; ring < endRing; ring++) {
      const step = reversedRings?.[ring] ? -2 : 2;
      const stop = at + 16 * (ringOffsets[ring + 1] - ringOffsets[ring]);
      for (
        let from = step > 0 ? 2 * ringOffsets[ring] : 2 * ringOffsets[ring + 1] - 2;
        at < stop;
        at += 16, from += step
      ) {
        shp.setFloat64(at, xy[from], true);
        shp.setFloat64(at + 8, xy[from + 1], true);
      }
    }
    for (const { values, absent } of extras) {
      if (kind !== POINT_SHAPE) at = writeRange(shp, at, values.subarray(first, end));
      for (let ring = firstRing; ring < endRing; ring++) {
        const [from, to] = [ringOffsets[ring], ringOffsets[ring + 1]];
        for (let i = from; i < to; i++, at += 8) {
          const value = values[reversedRings?.[ring] ? from + to - 1 - i : i];
          shp.setFloat64(at, Number.isNaN(value) ? absent : value, true);
        }
      }
    }
  }
  return { shp: new Uint8Array(shp.buffer), shx: new Uint8Array(shx.buffer) };
}

/** A shapefile tells shells from holes by direction: shells run clockwise. */
function ringsToReverse({ partOffsets, ringOffsets, xy }: GeometryColumn): Uint8Array {
  const flags = new Uint8Array(ringOffsets.length - 1);
  for (let part = 0; part + 1 < partOffsets.length; part++) {
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      const area = windingArea(xy, ringOffsets[ring], ringOffsets[ring + 1]);
      flags[ring] = Number(ring === partOffsets[part] ? area > 0 : area < 0);
    }
  }
  return flags;
}

function startFile(size: number, type: number, store: GeometryColumn): DataView {
  const view = new DataView(new ArrayBuffer(size));
  view.setInt32(0, FILE_CODE);
  view.setInt32(24, size / 2);
  view.setInt32(28, 1000, true);
  view.setInt32(32, type, true);
  totalBounds(store).forEach((value, i) => view.setFloat64(36 + 8 * i, value || 0, true));
  if (store.z) writeRange(view, 68, store.z);
  if (store.m) writeRange(view, 84, store.m);
  return view;
}

function writeRange(view: DataView, at: number, values: Float64Array): number {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  view.setFloat64(at, low <= high ? low : 0, true);
  view.setFloat64(at + 8, low <= high ? high : 0, true);
  return at + 16;
}
