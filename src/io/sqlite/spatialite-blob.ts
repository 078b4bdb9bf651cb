import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { collectionMembers } from "../../geometry/rows.js";
import * as T from "../../geometry/types.js";

// SpatiaLite's geometry: a header with the SRID and the bounds, then a body like WKB's, in which each member
// starts with a marker instead of a byte order. Lines and rings may be compressed.

const HEADER_BYTES = 39;
const HEADER_END = 0x7c;
const MEMBER = 0x69;
const END = 0xfe;
const TINY_POINT = 0x80;
const COMPRESSED = 1_000_000;

export function isSpatiaLiteBlob(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== 0 || bytes[end - 1] !== END) return false;
  return (
    (bytes[start + 1] & ~1) === TINY_POINT || (end - start > HEADER_BYTES && bytes[start + 38] === HEADER_END)
  );
}

/** Adds the geometry to the builder, and returns its SRID. */
export function decodeSpatiaLite(blob: Uint8Array, builder: GeometryBuilder): number {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  const little = (blob[1] & 1) === 1;
  const isTiny = blob[1] >= TINY_POINT;
  let at = isTiny ? 7 : HEADER_BYTES;
  const integer = (): number => view.getUint32((at += 4) - 4, little);
  const double = (): number => view.getFloat64((at += 8) - 8, little);
  const float = (): number => view.getFloat32((at += 4) - 4, little);

  const vertices = (count: number, code: number): void => {
    const dims = dimsOf(code);
    let [x, y, z] = [NaN, NaN, NaN];
    for (let i = 0; i < count; i++) {
      // Between its ends, a compressed line has single-precision steps from one vertex to the next.
      const isStep = code > COMPRESSED && i > 0 && i < count - 1;
      x = isStep ? x + float() : double();
      y = isStep ? y + float() : double();
      if (dims & T.HAS_Z) z = isStep ? z + float() : double();
      const m = dims & T.HAS_M ? double() : NaN;
      // GDAL writes an empty point as NaN.
      if (code % 1000 === T.POINT && x !== x && y !== y) return;
      builder.vertexZM(x, y, z, m);
    }
    builder.endRing();
  };
  const simple = (code: number): void => {
    const type = code % 1000;
    if (type === T.POINT) vertices(1, code);
    else if (type === T.LINE_STRING) vertices(integer(), code);
    else for (let rings = integer(); rings > 0; rings--) vertices(integer(), code);
  };

  const code = isTiny ? (blob[6] - 1) * 1000 + T.POINT : integer();
  const type = code % 1000;
  if (!(type >= T.POINT && type <= T.COLLECTION)) throw new Error(`a geometry has the unknown type ${code}`);
  builder.begin(type, dimsOf(code));
  if (type <= T.POLYGON) simple(code);
  for (let members = type <= T.POLYGON ? 0 : integer(); members > 0; members--) {
    const isMarked = blob[at++] === MEMBER;
    const member = integer();
    const memberType = member % 1000;
    const fits =
      type === T.COLLECTION ? memberType >= T.POINT && memberType <= T.POLYGON : memberType === type - 3;
    if (!isMarked || !fits) throw new Error("a geometry has a part of the wrong type");
    if (type === T.COLLECTION) builder.begin(memberType, dimsOf(code));
    simple(member);
    if (type === T.COLLECTION) builder.end();
    else builder.endPart();
  }
  builder.end();
  return view.getInt32(2, little);
}

function dimsOf(code: number): number {
  return Math.floor((code % COMPRESSED) / 1000) & 3;
}

/** Whether a row is a collection with a member that is not a point, a line or a polygon. */
export function hasNestedMembers(store: GeometryColumn, row: number): boolean {
  if (store.types[row] !== T.COLLECTION) return false;
  return collectionMembers(store, row).types.some((type) => T.isMulti(type) || type === T.COLLECTION);
}

/** A row that has vertices, with the ordinates in `dims`. A collection's members are flattened. */
export function encodeSpatiaLite(
  store: GeometryColumn,
  row: number,
  dims: number,
  srid: number,
  box: Float64Array,
): Buffer {
  const { rowOffsets, partOffsets, ringOffsets, xy } = store;
  const [firstPart, endPart] = [rowOffsets[row], rowOffsets[row + 1]];
  const ringCount = partOffsets[endPart] - partOffsets[firstPart];
  const vertexBytes = 16 + (dims & T.HAS_Z ? 8 : 0) + (dims & T.HAS_M ? 8 : 0);
  const vertexCount = store.firstVertex(row + 1) - store.firstVertex(row);
  const blob = Buffer.allocUnsafe(48 + 9 * (endPart - firstPart) + 4 * ringCount + vertexCount * vertexBytes);
  let at = blob.writeInt32LE(srid, blob.writeUInt16BE(1));
  const integer = (value: number): void => void (at = blob.writeInt32LE(value, at));
  const double = (value: number): void => void (at = blob.writeDoubleLE(value, at));
  const typeCode = (type: number): void =>
    integer((type === T.LINEAR_RING ? T.LINE_STRING : type) + 1000 * dims);
  box.forEach(double);
  blob[at++] = HEADER_END;

  const type = store.types[row];
  const hasMembers = T.isMulti(type) || type === T.COLLECTION;
  const parts = [];
  for (let part = firstPart; part < endPart; part++)
    if (partOffsets[part] < partOffsets[part + 1]) parts.push(part);
  typeCode(type);
  if (hasMembers) integer(parts.length);
  for (const part of parts) {
    const partType = store.partType(row, part);
    if (hasMembers) {
      blob[at++] = MEMBER;
      typeCode(partType);
    }
    if (partType === T.POLYGON) integer(partOffsets[part + 1] - partOffsets[part]);
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      if (partType !== T.POINT) integer(ringOffsets[ring + 1] - ringOffsets[ring]);
      for (let vertex = ringOffsets[ring]; vertex < ringOffsets[ring + 1]; vertex++) {
        double(xy[2 * vertex]);
        double(xy[2 * vertex + 1]);
        if (dims & T.HAS_Z) double(store.z?.[vertex] ?? NaN);
        if (dims & T.HAS_M) double(store.m?.[vertex] ?? NaN);
      }
    }
  }
  blob[at++] = END;
  return blob.subarray(0, at);
}
