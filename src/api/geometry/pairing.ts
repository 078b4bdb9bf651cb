import { requireSameCrs } from "../../crs/compare.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import { eachPair, type Items } from "../../ops/geos/drivers.js";
import type { Pairs } from "../../ops/index/pairs.js";
import { range } from "../../support/arrays.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { alignIndexes, sameLabels } from "../../table/align.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { FrameBase } from "../internal.js";
import type { Series } from "../series.js";
import { hasLabels } from "../table/inputs.js";
import type { Geometry } from "./geometry.js";
import { type Many, type Outcome, resultOf, type Results, type Subject, subjectOf } from "./results.js";

/** The other side of an operation: one geometry for all rows, or one for each row. */
export type Other = Geometry | Series | GeoDataFrame | readonly (Geometry | null)[] | null;

/** What an operation gives: one value for two single geometries, and otherwise a series. */
export type With<R extends Results, O> = 0 extends 1 & O
  ? R
  : [O] extends [Geometry | number | null]
    ? R
    : Many;

export interface AlignOptions {
  /** Whether two series are paired by label, as they are by default, or by position. */
  align?: boolean;
}

/** Two sides lined up: result `i` comes from the rows `pairs.left[i]` and `pairs.right[i]`. */
export interface Pairing extends Omit<Subject, "store"> {
  readonly left: GeometryColumn;
  readonly right: GeometryColumn;
  readonly pairs: Pairs;
}

/** Lines the owner's geometries up with the others, and checks that they share a CRS. */
export function pairUp(call: string, owner: unknown, other: unknown, align?: boolean): Pairing {
  const a = subjectOf(owner, call);
  const b =
    other === null ? { ...subjectOf([null], call), single: true } : subjectOf(other, `${call}: other`);
  const crs =
    a.single || b.single || Array.isArray(other) ? (a.crs ?? b.crs) : requireSameCrs(call, a.crs, b.crs);
  let { index } = a.single ? b : a;
  let [left, right] = [a.store, b.store];
  if (!a.single && !b.single) {
    if (align === false || !(other instanceof FrameBase || hasLabels(other))) {
      checkSizes(call, left.size, right.size);
    } else if (!sameLabels(a.index, b.index)) {
      if (align === undefined) warnOfLabels(call);
      const aligned = alignIndexes(a.index, b.index);
      index = aligned.index;
      if (aligned.left) left = takeGeometries(left, aligned.left);
      if (aligned.right) right = takeGeometries(right, aligned.right);
    }
  }
  const rowsOf = (side: Subject): Int32Array =>
    side.single ? new Int32Array(index.size) : range(0, index.size);
  return {
    left,
    right,
    pairs: { left: rowsOf(a), right: rowsOf(b) },
    crs,
    index,
    single: a.single && b.single,
  };
}

function checkSizes(call: string, left: number, right: number): void {
  if (left === right) return;
  throw new GeonoteError(
    `${call}: ${plural(left, "geometry", "geometries")} cannot be paired by position with ${right}. ` +
      "To compare every row with one shape, pass that shape, such as other.union_all(); to match rows by place, use sfilter or sjoin.",
  );
}

function warnOfLabels(call: string): void {
  warn(
    `${call} pairs each row with the one row that has the same label, and the two sides' labels differ. ` +
      "To test each row against all of the other layer, use sfilter(other) or sjoin(other), or pass other.union_all(). " +
      "Pass { align: false } to pair rows by position, or { align: true } to keep this without the warning.",
  );
}

/** Runs an operation whose only option is `align` on the two sides. */
export function perPair<T>(
  call: string,
  owner: unknown,
  other: unknown,
  options: AlignOptions | undefined,
  operate: (pairing: Pairing) => Outcome,
): T {
  const pairing = pairUp(call, owner, other, checkOptions(call, options, { align: "boolean" }).align);
  return resultOf(pairing, operate(pairing));
}

export function itemsOf({ left, right, pairs }: Pairing): Items {
  return eachPair(left, right, pairs);
}
