/** Type codes. 1 to 7 are WKB's. */
export const MISSING = 0;
export const POINT = 1;
export const LINE_STRING = 2;
export const POLYGON = 3;
export const MULTI_POINT = 4;
export const MULTI_LINE_STRING = 5;
export const MULTI_POLYGON = 6;
export const COLLECTION = 7;
export const LINEAR_RING = 8;

/** Shapely's `geom_type` for each type code. */
export const TYPE_NAMES = [
  null,
  "Point",
  "LineString",
  "Polygon",
  "MultiPoint",
  "MultiLineString",
  "MultiPolygon",
  "GeometryCollection",
  "LinearRing",
] as const;

/** Which ordinates a row has beside x and y, as bits. */
export const XY = 0;
export const HAS_Z = 1;
export const HAS_M = 2;

/** Minimum x, minimum y, maximum x, maximum y. */
export type Bounds = [minx: number, miny: number, maxx: number, maxy: number];

export function isMulti(type: number): boolean {
  return type >= MULTI_POINT && type <= MULTI_POLYGON;
}

/** The type of a multi-geometry's parts. Any other type is returned as it is. */
export function singleType(type: number): number {
  return isMulti(type) ? type - 3 : type;
}
