export const NULL_SHAPE = 0;
export const POINT_SHAPE = 1;
export const LINE_SHAPE = 3;
export const POLYGON_SHAPE = 5;
export const MULTI_POINT_SHAPE = 8;
export const MULTI_PATCH = 31;
/** Added to a shape type for its variant with Z (and perhaps M), or with M alone. */
export const WITH_Z = 10;
export const WITH_M = 20;

export const FILE_CODE = 9994;
export const HEADER_BYTES = 100;
export const MAX_FILE_BYTES: number = 2 ** 31 - 1;
/** A measure below this stands for none. */
export const NO_MEASURE_BELOW = -1e38;

const NAMES: Record<number, string> = {
  [POINT_SHAPE]: "Point",
  [LINE_SHAPE]: "LineString",
  [POLYGON_SHAPE]: "Polygon",
  [MULTI_POINT_SHAPE]: "MultiPoint",
};

export function hasZ(shapeType: number): boolean {
  return shapeType === MULTI_PATCH || (shapeType > WITH_Z && shapeType < WITH_M);
}

/** The name of a shape type's geometries, such as "Polygon Z"; `undefined` if there is no such type. */
export function shapeTypeName(shapeType: number): string | undefined {
  if (shapeType === NULL_SHAPE) return "Unknown";
  if (shapeType === MULTI_PATCH) return "MultiPolygon Z";
  const name = shapeType < 30 ? NAMES[shapeType % 10] : undefined;
  return name && name + (hasZ(shapeType) ? " Z" : shapeType > WITH_M ? " M" : "");
}
