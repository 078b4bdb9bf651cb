import { GeonoteError } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import { sameLabels, sameValues } from "../../table/align.js";
import { sameCrs } from "../../crs/compare.js";
import { type Column, columnFromValues, type Value } from "../../table/columns/index.js";
import { factorize } from "../../table/keys/factorize.js";
import { choose, missingFlags, replaceValues } from "../../table/compute/fill.js";
import type { Labelled } from "../../table/table.js";
import { formatCell } from "../../table/format.js";
import { FrameBase, SeriesBase } from "../internal.js";
import { columnOn } from "./inputs.js";
import { asTable } from "./results.js";

// What series and frames share, one column at a time.

export function filledColumn({ column, index }: Labelled, value: unknown): Column {
  if (value === undefined || isPlainObject(value)) {
    throw new GeonoteError(
      "fillna needs a value to fill with, as in fillna(0). To repeat the value before, use ffill().",
    );
  }
  return choose(
    missingFlags(column, false),
    column,
    columnOn(value, index, "fillna: the value", column),
    "fillna",
  );
}

/** Old values with their replacements. */
export type Replacements = Readonly<Record<string, Value>> | ReadonlyMap<Value, Value>;

export function replacedColumn(column: Column, from: unknown, to: unknown): Column {
  if (from instanceof Map)
    return replaceValues(column, columnFromValues([...from.keys()]), [...from.values()]);
  if (isPlainObject(from)) {
    // An object's keys are text, so they are matched with each value as text.
    const pairs = new Map<Value, Value>();
    for (const row of factorize(column).firstRows) {
      const key = formatCell(column, row) as string;
      if (Object.hasOwn(from, key)) pairs.set(column.get(row), from[key]);
    }
    return replacedColumn(column, pairs, undefined);
  }
  if (to === undefined)
    throw new GeonoteError(
      'replace needs the old and new values, as in replace(-999, null) or replace({ old: "new" }).',
    );
  const olds: Value[] = Array.isArray(from) ? from : [from];
  const news = Array.isArray(to) ? to : olds.map(() => to);
  if (news.length !== olds.length)
    throw new GeonoteError(
      `replace: there are ${olds.length} old values but ${news.length} new ones. Give one for each, or one for all.`,
    );
  return replaceValues(column, columnFromValues(olds), news);
}

/** Whether two series, or two frames, hold the same labels, types and values. */
export function sameData(a: object, b: unknown): boolean {
  if (!(b instanceof (a instanceof FrameBase ? FrameBase : SeriesBase))) return false;
  const [left, right] = [asTable(a), asTable(b)];
  if (a instanceof FrameBase && JSON.stringify(left.names) !== JSON.stringify(right.names)) return false;
  const others = [...right.columns.values()];
  const isSame = (column: Column, other: Column): boolean =>
    column.dtype === other.dtype &&
    (column.dtype !== "geometry" || sameCrs(column.crs, (other as typeof column).crs)) &&
    sameValues(column, other);
  return (
    sameLabels(left.index, right.index) &&
    [...left.columns.values()].every((column, k) => isSame(column, others[k]))
  );
}
