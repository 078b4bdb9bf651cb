import { COLLECTION, MULTI_LINE_STRING, POLYGON, singleType } from "../../geometry/types.js";
import { growLonePolygon } from "../shortcuts/buffer.js";
import type { Shortcut } from "../shortcuts/shortcut.js";
import { simplifyLonePath } from "../shortcuts/simplify.js";
import type { Geos } from "./engine.js";
import { collectionOf } from "./convert.js";
import type { Operand } from "./operand.js";
import { difference, symmetricDifference, union } from "./overlay.js";

/** What an operation makes for each item. A geometry is a pointer that the driver frees, or 0 for none. */
export type Kind = "geometry" | "number" | "flag" | "text";

/** Works on one item. In an operation on one geometry, `b` is the same as `a`. */
export type Step = (geos: Geos, a: Operand, b: Operand, args: number[]) => number | string;

export interface Operation {
  readonly kind: Kind;
  readonly step: Step;
  readonly shortcut?: Shortcut;
}

const ROUND = 1;

const geometry = (step: Step): Operation => ({ kind: "geometry", step });
const number = (step: Step): Operation => ({ kind: "number", step });
const flag = (step: Step): Operation => ({ kind: "flag", step });

const unary = (name: string): Operation =>
  geometry((g, a, _, args) => g.made(g.c[name](g.context, a.geometry, ...args)));
const binary = (name: string): Operation =>
  geometry((g, a, b, args) => g.made(g.c[name](g.context, a.geometry, b.geometry, ...args)));
const unaryTest = (name: string): Operation => flag((g, a) => g.answer(g.c[name](g.context, a.geometry)));
const binaryTest = (name: string): Operation =>
  flag((g, a, b, args) => g.answer(g.c[name](g.context, a.geometry, b.geometry, ...args)));
const binaryMeasure = (name: string): Operation =>
  number((g, a, b, args) =>
    a.isEmpty || b.isEmpty ? NaN : g.measured(g.c[name](g.context, a.geometry, b.geometry, ...args, g.out)),
  );

/** For functions that change their argument. */
const inPlace = (name: string): Operation =>
  geometry((g, a, _, args) => {
    const copy = g.made(g.c.GEOSGeom_clone(g.context, a.geometry));
    return g.c[name](g.context, copy, ...args) < 0 ? g.using(copy, () => g.fail()) : copy;
  });

/** A predicate that prepares whichever side comes again; `converse` is the same question asked of `b`. */
const predicate = (name: string, converse = name): Operation => {
  const [plain, onLeft, onRight] = [`GEOS${name}`, `GEOSPrepared${name}`, `GEOSPrepared${converse}`];
  return flag((g, a, b, args) => {
    if (b.worthPreparing > a.worthPreparing)
      return g.answer(g.c[onRight](g.context, b.prepared(), a.geometry, args[0]));
    if (a.worthPreparing > 0) return g.answer(g.c[onLeft](g.context, a.prepared(), b.geometry, args[0]));
    return g.answer(g.c[plain](g.context, a.geometry, b.geometry, args[0]));
  });
};

/** GEOS crashes on an empty collection. Anything empty relates alike, so an empty point stands in. */
const relate: Step = (g, a, b) => {
  const matrix = (left: number, right: number): string => g.takeText(g.c.GEOSRelate(g.context, left, right));
  if (!a.isEmpty && !b.isEmpty) return matrix(a.geometry, b.geometry);
  return g.using(g.c.GEOSGeom_createEmptyPoint(g.context), (nothing) =>
    matrix(a.isEmpty ? nothing : a.geometry, b.isEmpty ? nothing : b.geometry),
  );
};

/** GEOS 3.13 rounds the corners of a polygon's offset whatever it is told, so other styles come from a buffer. */
const offsetCurve: Step = (g, a, _, [distance, quadSegs, join, mitreLimit]) => {
  const { c, context } = g;
  if (singleType(a.type) !== POLYGON || a.isEmpty || (join === ROUND && quadSegs <= 8)) {
    return g.made(c.GEOSOffsetCurve(context, a.geometry, distance, quadSegs, join, mitreLimit));
  }
  const rings: number[] = [];
  for (let i = 0; i < c.GEOSGetNumGeometries(context, a.geometry); i++) {
    const area = c.GEOSBufferWithStyle(
      context,
      c.GEOSGetGeometryN(context, a.geometry, i),
      distance,
      quadSegs,
      ROUND,
      join,
      mitreLimit,
    );
    g.using(
      g.using(area, () => c.GEOSBoundary(context, area)),
      (outline) => {
        for (let j = 0; j < c.GEOSGetNumGeometries(context, outline); j++) {
          rings.push(c.GEOSGeom_clone(context, c.GEOSGetGeometryN(context, outline, j)));
        }
      },
    );
  }
  if (rings.length > 1) return collectionOf(g, rings, MULTI_LINE_STRING);
  return rings[0] ?? c.GEOSGeom_createEmptyLineString(context);
};

const buffer: Step = (g, a, _, [distance, quadSegs, cap, join, mitreLimit, singleSided]) => {
  const { c, context } = g;
  if (!singleSided)
    return g.made(c.GEOSBufferWithStyle(context, a.geometry, distance, quadSegs, cap, join, mitreLimit));
  const params = c.GEOSBufferParams_create(context);
  c.GEOSBufferParams_setQuadrantSegments(context, params, quadSegs);
  c.GEOSBufferParams_setEndCapStyle(context, params, cap);
  c.GEOSBufferParams_setJoinStyle(context, params, join);
  c.GEOSBufferParams_setMitreLimit(context, params, mitreLimit);
  c.GEOSBufferParams_setSingleSided(context, params, 1);
  const result = c.GEOSBufferWithParams(context, a.geometry, params, distance);
  c.GEOSBufferParams_destroy(context, params);
  return g.made(result);
};

const makeValid: Step = (g, a, _, [byStructure, keepCollapsed]) => {
  const { c, context } = g;
  const params = c.GEOSMakeValidParams_create(context);
  c.GEOSMakeValidParams_setMethod(context, params, byStructure);
  c.GEOSMakeValidParams_setKeepCollapsed(context, params, keepCollapsed);
  const result = c.GEOSMakeValidWithParams(context, a.geometry, params);
  c.GEOSMakeValidParams_destroy(context, params);
  return g.made(result);
};

const shortestLine: Step = (g, a, b) => {
  if (a.isEmpty || b.isEmpty) return 0;
  return g.made(
    g.c.GEOSGeom_createLineString(
      g.context,
      g.made(g.c.GEOSNearestPoints(g.context, a.geometry, b.geometry)),
    ),
  );
};

/** A collection of four collections: polygons, cut edges, dangles and invalid rings. */
const polygonize: Step = (g, a) => {
  const polygons = g.made(g.c.GEOSPolygonize_full(g.context, a.geometry, g.out, g.out + 4, g.out + 8));
  return collectionOf(g, [polygons, ...g.heap.HEAPU32.subarray(g.out >> 2, (g.out >> 2) + 3)]);
};

/** A collection with, for each member, its edges that do not fit the coverage. */
const coverageFaults: Step = (g, a, _, [gapWidth]) => {
  g.answer(g.c.GEOSCoverageIsValid(g.context, a.geometry, gapWidth, g.out));
  return g.heap.HEAPU32[g.out >> 2];
};

const intersectionAll: Step = (g, a) => {
  const { c, context } = g;
  const count = c.GEOSGetNumGeometries(context, a.geometry);
  let common = g.made(
    c.GEOSGeom_clone(context, count === 0 ? a.geometry : c.GEOSGetGeometryN(context, a.geometry, 0)),
  );
  for (let i = 1; i < count; i++) {
    common = g.using(common, (soFar) =>
      g.made(c.GEOSIntersection(context, soFar, c.GEOSGetGeometryN(context, a.geometry, i))),
    );
  }
  return common;
};

const project = (name: string): Operation =>
  number((g, a, b) => {
    if (a.isEmpty || b.isEmpty) return NaN;
    const distance = g.c[name](g.context, a.geometry, b.geometry);
    return distance === -1 ? g.fail() : distance;
  });

const interpolate = (name: string): Operation =>
  geometry((g, a, _, [distance]) =>
    g.made(a.isEmpty ? g.c.GEOSGeom_createEmptyPoint(g.context) : g.c[name](g.context, a.geometry, distance)),
  );

/** Everything that GEOS does for us. The numbers of a job follow the geometries, in the C function's order. */
export const OPERATIONS = {
  boundary: unary("GEOSBoundary"),
  buffer: { ...geometry(buffer), shortcut: growLonePolygon },
  buildArea: unary("GEOSBuildArea"),
  centroid: unary("GEOSGetCentroid"),
  clipByRect: unary("GEOSClipByRect"),
  concaveHull: unary("GEOSConcaveHull"),
  constrainedDelaunay: unary("GEOSConstrainedDelaunayTriangulation"),
  convexHull: unary("GEOSConvexHull"),
  delaunay: unary("GEOSDelaunayTriangulation"),
  densify: unary("GEOSDensify"),
  envelope: unary("GEOSEnvelope"),
  interpolate: interpolate("GEOSInterpolate"),
  interpolateNormalized: interpolate("GEOSInterpolateNormalized"),
  lineMerge: unary("GEOSLineMerge"),
  lineMergeDirected: unary("GEOSLineMergeDirected"),
  makeValid: geometry(makeValid),
  maximumInscribedCircle: unary("GEOSMaximumInscribedCircle"),
  minimumBoundingCircle: geometry((g, a) =>
    g.made(g.c.GEOSMinimumBoundingCircle(g.context, a.geometry, g.out, 0)),
  ),
  minimumClearanceLine: unary("GEOSMinimumClearanceLine"),
  minimumRotatedRectangle: unary("GEOSMinimumRotatedRectangle"),
  node: unary("GEOSNode"),
  normalize: inPlace("GEOSNormalize"),
  offsetCurve: geometry(offsetCurve),
  orientPolygons: inPlace("GEOSOrientPolygons"),
  pointOnSurface: unary("GEOSPointOnSurface"),
  polygonize: geometry(polygonize),
  removeRepeatedPoints: unary("GEOSRemoveRepeatedPoints"),
  reverse: unary("GEOSReverse"),
  setPrecision: unary("GEOSGeom_setPrecision"),
  simplify: unary("GEOSSimplify"),
  simplifyPreservingTopology: { ...unary("GEOSTopologyPreserveSimplify"), shortcut: simplifyLonePath },
  uniquePoints: unary("GEOSGeom_extractUniquePoints"),
  voronoi: geometry((g, a, b, args) =>
    g.made(g.c.GEOSVoronoiDiagram(g.context, a.geometry, b === a ? 0 : b.geometry, ...args)),
  ),

  coverageFaults: geometry(coverageFaults),
  coverageSimplify: unary("GEOSCoverageSimplifyVW"),
  coverageUnion: unary("GEOSCoverageUnion"),
  disjointSubsetUnion: unary("GEOSDisjointSubsetUnion"),
  intersectionAll: geometry(intersectionAll),
  unaryUnion: unary("GEOSUnaryUnion"),
  unaryUnionOnGrid: unary("GEOSUnaryUnionPrec"),

  difference: geometry(difference),
  differenceOnGrid: binary("GEOSDifferencePrec"),
  intersection: binary("GEOSIntersection"),
  intersectionOnGrid: binary("GEOSIntersectionPrec"),
  symmetric_difference: geometry(symmetricDifference),
  symmetric_differenceOnGrid: binary("GEOSSymDifferencePrec"),
  union: geometry(union),
  unionOnGrid: binary("GEOSUnionPrec"),
  sharedPaths: binary("GEOSSharedPaths"),
  shortestLine: geometry(shortestLine),
  snap: binary("GEOSSnap"),

  distance: binaryMeasure("GEOSDistance"),
  frechet: binaryMeasure("GEOSFrechetDistance"),
  frechetDensified: binaryMeasure("GEOSFrechetDistanceDensify"),
  hausdorff: binaryMeasure("GEOSHausdorffDistance"),
  hausdorffDensified: binaryMeasure("GEOSHausdorffDistanceDensify"),
  project: project("GEOSProject"),
  projectNormalized: project("GEOSProjectNormalized"),
  minimumBoundingRadius: number((g, a) =>
    a.isEmpty
      ? 0
      : g.using(g.c.GEOSMinimumBoundingCircle(g.context, a.geometry, g.out, 0), () => g.measured(1)),
  ),
  // Unlike the other measures, it returns 0 on success.
  minimumClearance: number((g, a) =>
    g.measured(Number(g.c.GEOSMinimumClearance(g.context, a.geometry, g.out) === 0)),
  ),

  isRing: unaryTest("GEOSisRing"),
  // Simplicity is not defined for collections, and Shapely says false.
  isSimple: flag((g, a) => (a.type === COLLECTION ? 0 : g.answer(g.c.GEOSisSimple(g.context, a.geometry)))),
  isValid: unaryTest("GEOSisValid"),
  contains: predicate("Contains", "Within"),
  contains_properly: flag((g, a, b) =>
    g.answer(g.c.GEOSPreparedContainsProperly(g.context, a.prepared(), b.geometry)),
  ),
  covered_by: predicate("CoveredBy", "Covers"),
  covers: predicate("Covers", "CoveredBy"),
  crosses: predicate("Crosses"),
  disjoint: predicate("Disjoint"),
  dwithin: predicate("DistanceWithin"),
  equals: binaryTest("GEOSEquals"),
  equalsExact: binaryTest("GEOSEqualsExact"),
  equalsIdentical: binaryTest("GEOSEqualsIdentical"),
  intersects: predicate("Intersects"),
  overlaps: predicate("Overlaps"),
  touches: predicate("Touches"),
  within: predicate("Within", "Contains"),

  relate: { kind: "text", step: relate },
  validityReason: { kind: "text", step: (g, a) => g.takeText(g.c.GEOSisValidReason(g.context, a.geometry)) },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof OPERATIONS;
