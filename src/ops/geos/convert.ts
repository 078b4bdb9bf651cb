import type { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { RowWalker } from "../../geometry/outline.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  MULTI_LINE_STRING,
  MULTI_POINT,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  singleType,
  XY,
} from "../../geometry/types.js";
import type { Geos } from "./engine.js";

/** Our type code for each of GEOS's. */
const TYPES = [
  POINT,
  LINE_STRING,
  LINEAR_RING,
  POLYGON,
  MULTI_POINT,
  MULTI_LINE_STRING,
  MULTI_POLYGON,
  COLLECTION,
];
const KEEP_VERTICES = 1;

/** A GEOS copy of a row that is not missing. The caller frees it. */
export function toGeos(geos: Geos, column: GeometryColumn, row: number): number {
  const type = column.types[row];
  const dims = column.dimsOf(row);
  const geometry =
    type <= POLYGON
      ? partToGeos(geos, column, type, column.rowOffsets[row], dims)
      : nextToGeos(geos, new RowWalker(column).start(row), dims);
  const grid = column.grids?.[row] ?? 0;
  if (grid === 0) return geometry;
  return geos.using(geometry, () =>
    geos.made(geos.c.GEOSGeom_setPrecision(geos.context, geometry, grid, KEEP_VERTICES)),
  );
}

/** A GEOS collection that takes over its members. */
export function collectionOf(geos: Geos, members: readonly number[], type = COLLECTION): number {
  const list = pointerList(geos, members);
  return geos.made(geos.c.GEOSGeom_createCollection(geos.context, TYPES.indexOf(type), list, members.length));
}

function pointerList(geos: Geos, pointers: readonly number[]): number {
  const list = geos.scratch(4 * pointers.length);
  geos.heap.HEAPU32.set(pointers, list >> 2);
  return list;
}

function nextToGeos(geos: Geos, walker: RowWalker, dims: number): number {
  walker.next();
  const { column, type, count, firstPart } = walker;
  if (type !== COLLECTION && !isMulti(type)) return partToGeos(geos, column, type, firstPart, dims);
  const members: number[] = [];
  for (let i = 0; i < count; i++) {
    members.push(
      type === COLLECTION
        ? nextToGeos(geos, walker, dims)
        : partToGeos(geos, column, singleType(type), firstPart + i, dims),
    );
  }
  return collectionOf(geos, members, type);
}

function partToGeos(geos: Geos, column: GeometryColumn, type: number, part: number, dims: number): number {
  const { c, context } = geos;
  const { partOffsets, ringOffsets, xy } = column;
  const firstRing = partOffsets[part];
  const start = ringOffsets[firstRing];
  const end = firstRing < partOffsets[part + 1] ? ringOffsets[firstRing + 1] : start;
  if (type === POINT && dims === XY && end > start) {
    return geos.made(c.GEOSGeom_createPointFromXY(context, xy[2 * start], xy[2 * start + 1]));
  }
  const sequence = sequenceOf(geos, column, start, end, dims);
  if (type === POINT) return geos.made(c.GEOSGeom_createPoint(context, sequence));
  if (type === LINE_STRING) return geos.made(c.GEOSGeom_createLineString(context, sequence));
  const shell = geos.made(c.GEOSGeom_createLinearRing(context, sequence));
  if (type === LINEAR_RING) return shell;
  const holes: number[] = [];
  for (let ring = firstRing + 1; ring < partOffsets[part + 1]; ring++) {
    const hole = sequenceOf(geos, column, ringOffsets[ring], ringOffsets[ring + 1], dims);
    holes.push(geos.made(c.GEOSGeom_createLinearRing(context, hole)));
  }
  return geos.made(
    c.GEOSGeom_createPolygon(context, shell, holes.length && pointerList(geos, holes), holes.length),
  );
}

function strideOf(dims: number): number {
  return 2 + (dims & HAS_Z ? 1 : 0) + (dims & HAS_M ? 1 : 0);
}

function sequenceOf(geos: Geos, column: GeometryColumn, start: number, end: number, dims: number): number {
  const { xy, z, m } = column;
  const buffer = geos.scratch(8 * strideOf(dims) * (end - start + 1));
  const heap = geos.heap.HEAPF64;
  for (let i = start, at = buffer >> 3; i < end; i++) {
    heap[at++] = xy[2 * i];
    heap[at++] = xy[2 * i + 1];
    if (dims & HAS_Z) heap[at++] = z?.[i] ?? NaN;
    if (dims & HAS_M) heap[at++] = m?.[i] ?? NaN;
  }
  return geos.made(
    geos.c.GEOSCoordSeq_copyFromBuffer(geos.context, buffer, end - start, dims & HAS_Z, dims >> 1),
  );
}

/** Appends a GEOS geometry as a row. `possibleDims` are the ordinates that its inputs had. */
export function fromGeos(geos: Geos, geometry: number, builder: GeometryBuilder, possibleDims: number): void {
  const { c, context } = geos;
  const hasZ = possibleDims & HAS_Z && c.GEOSHasZ(context, geometry) === 1;
  const hasM = possibleDims & HAS_M && c.GEOSHasM(context, geometry) === 1;
  addGeometry(geos, geometry, builder, (hasZ ? HAS_Z : 0) | (hasM ? HAS_M : 0));
}

function addGeometry(geos: Geos, geometry: number, builder: GeometryBuilder, dims: number): void {
  const { c, context } = geos;
  const type = TYPES[c.GEOSGeomTypeId(context, geometry)];
  builder.begin(type, dims);
  if (type === COLLECTION || isMulti(type)) {
    for (let i = 0, count = c.GEOSGetNumGeometries(context, geometry); i < count; i++) {
      const member = c.GEOSGetGeometryN(context, geometry, i);
      if (type === COLLECTION) {
        addGeometry(geos, member, builder, dims);
      } else {
        addPart(geos, member, singleType(type), builder, dims);
        builder.endPart();
      }
    }
  } else {
    addPart(geos, geometry, type, builder, dims);
  }
  builder.end();
}

function addPart(geos: Geos, part: number, type: number, builder: GeometryBuilder, dims: number): void {
  const { c, context } = geos;
  if (type !== POLYGON) return addRing(geos, part, builder, dims);
  addRing(geos, c.GEOSGetExteriorRing(context, part), builder, dims);
  for (let i = 0, holes = c.GEOSGetNumInteriorRings(context, part); i < holes; i++) {
    addRing(geos, c.GEOSGetInteriorRingN(context, part, i), builder, dims);
  }
}

function addRing(geos: Geos, ring: number, builder: GeometryBuilder, dims: number): void {
  const { c, context } = geos;
  const count = c.GEOSGetNumCoordinates(context, ring);
  if (count === 0) return;
  const stride = strideOf(dims);
  const buffer = geos.scratch(8 * stride * count);
  c.GEOSCoordSeq_copyToBuffer(
    context,
    c.GEOSGeom_getCoordSeq(context, ring),
    buffer,
    dims & HAS_Z,
    dims >> 1,
  );
  const heap = geos.heap.HEAPF64;
  builder.reserve(count);
  let at = buffer >> 3;
  if (dims === XY) {
    const { xy } = builder;
    for (let to = 2 * builder.vertexCount, end = to + 2 * count; to < end;) xy[to++] = heap[at++];
    builder.vertexCount += count;
  } else {
    for (let i = 0; i < count; i++, at += stride) {
      builder.vertexZM(
        heap[at],
        heap[at + 1],
        dims & HAS_Z ? heap[at + 2] : NaN,
        dims & HAS_M ? heap[at + stride - 1] : NaN,
      );
    }
  }
  builder.endRing();
}
