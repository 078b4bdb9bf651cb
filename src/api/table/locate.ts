import { GeonoteError } from "../../support/errors.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import { trueRows } from "../../table/columns/build.js";
import type { Value } from "../../table/columns/index.js";
import {
  checkPosition,
  rowsBetweenLabels,
  rowsOfLabel,
  rowsOfLabels,
  sliceRows,
} from "../../table/lookup.js";
import { indexOfLevels } from "../../table/indexing.js";
import { LABELLED, SeriesBase } from "../internal.js";
import { isValues, listFrom, maskFor } from "./inputs.js";
import { asTable, fromTable, takeRows } from "./results.js";

/** The label of a row. */
export type Label = string | number | bigint | boolean | Date | null;

/** Python's `start:stop:step`, by position: `stop` is left out, and negative positions count from the end. */
export interface Slice {
  start?: number;
  stop?: number;
  step?: number;
}

/** Python's `start:stop`, by label: both ends are included. */
export interface LabelSlice {
  start?: Label;
  stop?: Label;
}

function isMask(key: unknown): boolean {
  if (key instanceof SeriesBase) return key[LABELLED].column.dtype === "bool";
  return (
    typeof key === "function" ||
    (Array.isArray(key) && key.length > 0 && key.every((item) => typeof item === "boolean"))
  );
}

function itemAt(owner: object, row: number): Value {
  return owner instanceof SeriesBase ? owner[LABELLED].column.get(row) : asTable(owner).row(row);
}

/** What `loc` gives. `source` is `owner`, or the columns of it that were asked for. */
export function pickByLabel(owner: object, key: unknown, source = owner): Value {
  const { index } = asTable(owner);
  if (isMask(key)) return takeRows(source, trueRows(maskFor(key, owner, "loc: the mask")));
  if (isPlainObject(key)) {
    const { start, stop } = checkOptions<LabelSlice>("loc", key, { start: "any", stop: "any" });
    return takeRows(source, rowsBetweenLabels(index, start, stop));
  }
  const depth = index.names.length;
  const isTuple = depth > 1 && Array.isArray(key) && key.length > 0 && !Array.isArray(key[0]);
  if (isValues(key) && !isTuple) return takeRows(source, rowsOfLabels(index, listFrom(key, "loc"), "loc"));
  const rows = rowsOfLabel(index, key, "loc");
  const given = isTuple ? key.length : 1;
  if (given === depth) return rows.length === 1 ? itemAt(source, rows[0]) : takeRows(source, rows);
  const part = asTable(source).take(rows);
  return fromTable(source, part.withIndex(indexOfLevels(part.index.levels.slice(given), part.size)));
}

/** What `iloc` gives. */
export function pickByPosition(owner: object, key: unknown): Value {
  const { size } = asTable(owner);
  if (isMask(key)) return takeRows(owner, trueRows(maskFor(key, owner, "iloc: the mask")));
  if (isValues(key) || isPlainObject(key)) return takeRows(owner, positionsOf(key, size, "row"));
  return itemAt(owner, checkPosition(key, size, "iloc"));
}

/** The positions that an array or a slice picks among `size`. */
export function positionsOf(key: unknown, size: number, noun: string): Int32Array {
  if (!isPlainObject(key))
    return Int32Array.from(listFrom(key, "iloc"), (position) => checkPosition(position, size, "iloc", noun));
  const { start, stop, step } = checkOptions<Slice>("iloc", key, {
    start: "integer",
    stop: "integer",
    step: "integer",
  });
  if (step === 0) throw new GeonoteError("iloc: step cannot be 0. Leave it out to take every row.");
  return sliceRows(size, start, stop, step);
}
