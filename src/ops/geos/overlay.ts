import { COLLECTION, POINT, TYPE_NAMES } from "../../geometry/types.js";
import { collectionOf } from "./convert.js";
import type { Geos } from "./engine.js";
import type { Operand } from "./operand.js";

// Set operations, with the cases that GEOS gets wrong put right. Each returns a geometry that the caller frees.

const GEOS_POINT = 0;

const hasCollection = (a: Operand, b: Operand): boolean => a.type === COLLECTION || b.type === COLLECTION;

export const union = (g: Geos, a: Operand, b: Operand): number => merged("GEOSUnion", g, a, b);

/** Where there is a collection, GEOS keeps the points that lie on the other's lines. */
export function difference(g: Geos, a: Operand, b: Operand): number {
  const { c, context } = g;
  const result = g.made(c.GEOSDifference(context, a.geometry, b.geometry));
  if (!hasCollection(a, b)) return result;
  return g.using(result, () => {
    const parts = Array.from({ length: c.GEOSGetNumGeometries(context, result) }, (_, i) =>
      c.GEOSGetGeometryN(context, result, i),
    );
    const kept = parts.filter(
      (part) =>
        c.GEOSGeomTypeId(context, part) !== GEOS_POINT ||
        !g.answer(c.GEOSIntersects(context, part, b.geometry)),
    );
    return kept.length === parts.length ? g.made(c.GEOSGeom_clone(context, result)) : unionOfCopies(g, kept);
  });
}

/** GEOS's own loses the points and lines of a collection. */
export function symmetricDifference(g: Geos, a: Operand, b: Operand): number {
  if (!hasCollection(a, b) || (a.isEmpty && b.isEmpty)) return merged("GEOSSymDifference", g, a, b);
  return g.using(difference(g, a, b), (onlyA) =>
    g.using(difference(g, b, a), (onlyB) => unionOfCopies(g, [onlyA, onlyB])),
  );
}

function unionOfCopies(g: Geos, geometries: number[]): number {
  const { c, context } = g;
  const copies = geometries
    .filter((geometry) => c.GEOSisEmpty(context, geometry) === 0)
    .map((geometry) => g.made(c.GEOSGeom_clone(context, geometry)));
  return g.using(collectionOf(g, copies), (all) => g.made(c.GEOSUnaryUnion(context, all)));
}

/**
 * Where two boxes do not meet, GEOS 3.13 only bundles the operands, even empty ones and collections whose members
 * overlap. Its overlay on a grid of 0 takes no such short cut, but refuses collections.
 */
function merged(name: string, g: Geos, a: Operand, b: Operand): number {
  const { c, context } = g;
  if (a.isEmpty && b.isEmpty) {
    const dimension = Math.max(...[a, b].map((side) => c.GEOSGeom_getDimensions(context, side.geometry)));
    if (dimension >= 0) return g.made(c[`GEOSGeom_createEmpty${TYPE_NAMES[POINT + dimension]}`](context));
  }
  if (!hasCollection(a, b) && (a.isEmpty || b.isEmpty))
    return g.made(c[`${name}Prec`](context, a.geometry, b.geometry, 0));
  const result = g.made(c[name](context, a.geometry, b.geometry));
  if (!hasCollection(a, b) || boxesMeet(g, a, b)) return result;
  return g.using(result, () => g.made(c.GEOSUnaryUnion(context, result)));
}

function boxesMeet(g: Geos, a: Operand, b: Operand): boolean {
  if (a.isEmpty || b.isEmpty) return false;
  const [p, q] = [a, b].map((side) => {
    g.c.GEOSGeom_getExtent(g.context, side.geometry, g.out, g.out + 8, g.out + 16, g.out + 24);
    return g.heap.HEAPF64.slice(g.out >> 3, (g.out >> 3) + 4);
  });
  return p[0] <= q[2] && q[0] <= p[2] && p[1] <= q[3] && q[1] <= p[3];
}
