import type { GeometryBuilder } from "../../geometry/builder.js";
import { checkNesting } from "../../geometry/codecs/decode.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { RowWalker } from "../../geometry/outline.js";
import { COLLECTION, HAS_Z, isMulti, POLYGON, singleType, TYPE_NAMES } from "../../geometry/types.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { lazy, lazyModule } from "../../support/lazy.js";

/** A jsts class or object. Its methods are overloaded at run time, and have no usable types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Jsts = any;

/** A class of jsts, such as "geom/Coordinate", loaded on first use. */
export function jstsClass(path: string): () => Jsts {
  const load = lazyModule<{ default: Jsts }>(`jsts/org/locationtech/jts/${path}.js`);
  return () => load().default;
}

const factory = lazy(() => new (jstsClass("geom/GeometryFactory")())());
const coordinateClass = jstsClass("geom/Coordinate");

/** A jsts copy of a row that is not missing. It has no m. */
export function toJsts(column: GeometryColumn, row: number): Jsts {
  const { partOffsets, ringOffsets, xy, z } = column;
  const walker = new RowWalker(column).start(row);
  const [make, Coordinate] = [factory(), coordinateClass()];
  const list = <T>(start: number, end: number, item: (at: number) => T): T[] =>
    Array.from({ length: end - start }, (_, i) => item(start + i));
  const vertices = (firstRing: number, endRing: number): Jsts[] =>
    list(
      ringOffsets[firstRing],
      ringOffsets[endRing],
      (at) => new Coordinate(xy[2 * at], xy[2 * at + 1], z?.[at] ?? NaN),
    );
  const part = (type: number, at: number): Jsts => {
    const [first, end] = [partOffsets[at], partOffsets[at + 1]];
    const create = make[`create${TYPE_NAMES[type]}`].bind(make);
    if (first === end) return create();
    if (type !== POLYGON) return create(make.getCoordinateSequenceFactory().create(vertices(first, end)));
    const [shell, ...holes] = list(first, end, (ring) => make.createLinearRing(vertices(ring, ring + 1)));
    return create(shell, holes);
  };
  const geometry = (): Jsts => {
    walker.next();
    const { type, count, firstPart } = walker;
    if (type === COLLECTION) return make.createGeometryCollection(list(0, count, geometry));
    if (!isMulti(type)) return part(type, firstPart);
    return make[`create${TYPE_NAMES[type]}`](
      list(firstPart, firstPart + count, (at) => part(singleType(type), at)),
    );
  };
  return geometry();
}

/** Appends a jsts geometry. */
export function appendJsts(builder: GeometryBuilder, geometry: Jsts, depth = 0): void {
  const type = TYPE_NAMES.indexOf(geometry?.getGeometryType?.());
  if (type < 1) throw new GeonoteError(`expected a jsts geometry, but found ${describeValue(geometry)}.`);
  checkNesting(depth);
  builder.begin(type);
  if (type !== COLLECTION && !isMulti(type)) addPart(builder, geometry, type);
  for (let i = 0; (type === COLLECTION || isMulti(type)) && i < geometry.getNumGeometries(); i++) {
    if (type === COLLECTION) {
      appendJsts(builder, geometry.getGeometryN(i), depth + 1);
    } else {
      addPart(builder, geometry.getGeometryN(i), singleType(type));
      builder.endPart();
    }
  }
  builder.end();
}

function addPart(builder: GeometryBuilder, part: Jsts, type: number): void {
  const rings = type === POLYGON ? [part.getExteriorRing()] : [part];
  for (let i = 0; type === POLYGON && i < part.getNumInteriorRing(); i++)
    rings.push(part.getInteriorRingN(i));
  for (const ring of rings) {
    for (const { x, y, z } of ring.getCoordinates()) {
      if (Number.isFinite(z)) builder.addDims(HAS_Z);
      builder.vertexZM(x, y, z ?? NaN, NaN);
    }
    builder.endRing();
  }
}
