import type { GeometryColumn } from "../geometry/column.js";
import type { Bounds } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { ringsAsLines, withoutEmptyParts } from "./columnar/parts.js";
import { eachGroup, eachPair, eachRow, geosGeometries } from "./geos/drivers.js";
import type { Pairs } from "./index/pairs.js";

export type SetOperation = "intersection" | "difference" | "union" | "symmetric_difference";

/** One geometry for each pair, missing where either side is. With `gridSize`, vertices are rounded to that grid. */
export function combinePairs(
  operation: SetOperation,
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
  gridSize?: number,
  call: string = operation,
): GeometryColumn {
  if (gridSize !== undefined)
    return geosGeometries(call, `${operation}OnGrid`, eachPair(left, right, pairs), gridSize);
  // GEOS 3.13 carries empty parts over into a union, and refuses a ring beside a collection.
  const merges = operation === "union" || operation === "symmetric_difference";
  const [a, b] = [left, right].map((column) => {
    const tidy = merges ? withoutEmptyParts(column) : column;
    return left.nesting || right.nesting ? ringsAsLines(tidy) : tidy;
  });
  return geosGeometries(call, operation, eachPair(a, b, pairs));
}

const UNIONS = {
  unary: "unaryUnion",
  coverage: "coverageUnion",
  disjoint_subset: "disjointSubsetUnion",
} as const;
export type UnionMethod = keyof typeof UNIONS;
export const UNION_METHODS = Object.keys(UNIONS) as UnionMethod[];

export interface UnionOptions {
  gridSize?: number;
  method?: UnionMethod;
  /** The public name, for messages. */
  call?: string;
}

/** The union of each group: the rows from `starts[i]` up to `starts[i + 1]` in `rows`, or in the column itself. */
export function unionGroups(
  column: GeometryColumn,
  rows: Int32Array | undefined,
  starts: Int32Array,
  { gridSize, method = "unary", call = "union_all" }: UnionOptions = {},
): GeometryColumn {
  const groups = eachGroup(column, rows, starts);
  if (gridSize === undefined) return geosGeometries(call, UNIONS[method], groups);
  if (method !== "unary")
    throw new GeonoteError(`${call}: grid_size works only with the method "unary". Leave out one of them.`);
  return geosGeometries(call, "unaryUnionOnGrid", groups, gridSize);
}

/** A column whose one row is the union of all the rows. */
export function unionAll(column: GeometryColumn, options?: UnionOptions): GeometryColumn {
  return unionGroups(column, undefined, Int32Array.of(0, column.size), options);
}

/** What lies within a rectangle, found quickly. The results may not be valid. */
export function clipByRect(column: GeometryColumn, bounds: Bounds, call = "clip_by_rect"): GeometryColumn {
  return geosGeometries(call, "clipByRect", eachRow(column), ...bounds);
}
