import { requireSameCrs } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import type { Bounds } from "../../geometry/types.js";
import { type Relation, SPATIAL_PREDICATES, type SpatialPredicate } from "../../ops/index/query.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import type { GeoColumn } from "../../table/columns/index.js";
import type { RowIndex } from "../../table/row-index.js";
import type { Labelled } from "../../table/table.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { type PerRow, perRowNumbers } from "../geometry/arguments.js";
import type { Geometry } from "../geometry/index.js";
import { FrameBase, SeriesBase } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf } from "../unwrap.js";

/** Many geometries: a frame, a series or an array. */
export type Geometries = GeoDataFrame | GeoSeries | Series | readonly (Geometry | null)[];

/** How two geometries must relate. */
export interface PredicateOptions {
  /** Read as `left.predicate(right)`: with "within", the left geometry is within the right one. */
  predicate?: SpatialPredicate | null;
  /** For "dwithin": how far apart they may be, in the units of the CRS. One number, or one for each left row. */
  distance?: PerRow | null;
}

export const PREDICATE_RULES = { predicate: SPATIAL_PREDICATES, distance: "any" } as const;

/** The relation that checked options ask for. `index` labels the left rows. */
export function relationOf(
  call: string,
  { predicate, distance }: PredicateOptions,
  index: RowIndex,
): Relation {
  if (predicate !== "dwithin") {
    if (distance == null) return predicate ?? null;
    throw new GeonoteError(
      `${call}: distance is only for predicate: "dwithin". Add that, or leave distance out.`,
    );
  }
  if (distance == null)
    throw new GeonoteError(`${call}: the predicate "dwithin" needs a distance, as in { distance: 100 }.`);
  return { within: perRowNumbers(distance, { index, single: false }, `${call}: distance`) };
}

/** The geometries of an argument, and the CRS they share with `crs`. Plain geometries are taken to be in it. */
export function otherGeometries(
  call: string,
  name: string,
  other: unknown,
  crs: CRS | null,
): Labelled<GeoColumn> & { crs: CRS | null } {
  const data = geometriesOf(other, `${call}: ${name}`);
  const declaresCrs = other instanceof FrameBase || other instanceof SeriesBase;
  return { ...data, crs: declaresCrs ? requireSameCrs(call, crs, data.column.crs) : crs };
}

/** An option that is a name, an array of names or left out. */
export function namesOf(names: string | readonly string[] | null | undefined): readonly string[] {
  return typeof names === "string" ? [names] : (names ?? []);
}

/** Checks a box that was given as four numbers. */
export function boundsOf(what: string, value: unknown): Bounds {
  const numbers =
    Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<unknown>) : [];
  if (numbers.length !== 4 || !numbers.every((side) => typeof side === "number" && !Number.isNaN(side))) {
    throw new GeonoteError(
      `${what} must be four numbers, [minx, miny, maxx, maxy], but it is ${describeValue(value)}.`,
    );
  }
  const bounds = numbers as Bounds;
  if (bounds[0] <= bounds[2] && bounds[1] <= bounds[3]) return bounds;
  throw new GeonoteError(
    `${what} is [${bounds.join(", ")}], which has a minimum above its maximum. The order is [minx, miny, maxx, maxy].`,
  );
}

/** Parts an optional first argument from the options after it. As in Python, it may be named among them instead. */
export function leadingArgument(
  [first, second]: readonly unknown[],
  name: string,
): [unknown, object | undefined] {
  if (!isPlainObject(first) || second !== undefined) return [first, second as object | undefined];
  const { [name]: leading, ...options } = first;
  return [leading, options];
}
