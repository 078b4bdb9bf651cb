import { range } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { type Column, type Value, valuesOf } from "../columns/index.js";
import { factorize, wordsOf } from "./factorize.js";
import type { Groups } from "./hash.js";
import { valueKey } from "./value-key.js";

export interface SortOptions {
  /** For all keys, or for each. */
  ascending?: boolean | readonly boolean[];
  nullsFirst?: boolean;
}

/** The rows in sorted order. Ties keep their order, and missing values come last. */
export function sortOrder(keys: readonly Column[], options: SortOptions = {}): Int32Array {
  const { ascending = true, nullsFirst = false } = options;
  let order = range(0, keys[0].size);
  for (let k = keys.length - 1; k >= 0; k--) {
    const { ids, count } = rankValues(keys[k]);
    const rising = typeof ascending === "boolean" ? ascending : ascending[k];
    for (let row = 0; row < ids.length; row++) {
      if (ids[row] < 0) ids[row] = nullsFirst ? 0 : count + 1;
      else ids[row] = rising ? ids[row] + 1 : count - ids[row];
    }
    order = countingSort(order, ids, count + 2);
  }
  return order;
}

/** Like `factorize`, but the ids rise with the values. */
export function rankValues(column: Column): Groups {
  const groups = factorize(column);
  return reorderGroups(groups, orderOfDistinct(column.take(groups.firstRows)));
}

/** Renumbers the groups in place, so that `order[0]` becomes group 0. */
export function reorderGroups({ ids, count, firstRows }: Groups, order: Int32Array): Groups {
  const renumbered = new Int32Array(count);
  for (let i = 0; i < count; i++) renumbered[order[i]] = i;
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) ids[row] = renumbered[ids[row]];
  return { ids, count, firstRows: order.map((id) => firstRows[id]) };
}

/** `rows`, stably sorted by `keys[row]`, which is below `span`. */
export function countingSort(rows: Int32Array, keys: Int32Array, span: number): Int32Array {
  const starts = new Int32Array(span + 1);
  for (let row = 0; row < keys.length; row++) starts[keys[row] + 1]++;
  for (let key = 0; key < span; key++) starts[key + 1] += starts[key];
  const sorted = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) sorted[starts[keys[rows[i]]]++] = rows[i];
  return sorted;
}

function orderOfDistinct(column: Column): Int32Array {
  if (column.dtype === "geometry") {
    throw new GeonoteError(
      "Geometries have no order. Sort by a measure of them, such as area or hilbert_distance().",
    );
  }
  if (column.dtype === "category") return orderOfFloats(new Float64Array(column.codes));
  if ("micros" in column) return orderOfFloats(column.micros);
  if ("numbers" in column && !(column.values instanceof BigInt64Array))
    return orderOfFloats(column.numbers());
  const values = valuesOf(column);
  const isPlain = column.dtype !== "mixed" && typeof values[0] !== "object" && !values.some(hasSurrogates);
  const order = Array.from(range(0, column.size));
  if (isPlain) order.sort((a, b) => (values[a] < values[b] ? -1 : 1));
  else order.sort((a, b) => compareValues(values[a], values[b]));
  return new Int32Array(order);
}

const DIGIT_BITS = 11;

function orderOfFloats(values: Float64Array): Int32Array {
  let order = range(0, values.length);
  if (values.every((value, i) => i === 0 || values[i - 1] <= value)) return order;
  if (values.length < 512) return order.sort((a, b) => values[a] - values[b]);
  // A radix sort. With the bits of negative numbers flipped, and the sign bit of others, they sort as integers.
  const words = wordsOf(values);
  const digits = new Int32Array(values.length);
  for (let word = 0; word < 2; word++) {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      let differences = 0;
      for (let i = 0; i < digits.length; i++) {
        const flip = (words[2 * i + 1] >> 31) | (word << 31);
        digits[i] = ((words[2 * i + word] ^ flip) >>> shift) & ((1 << DIGIT_BITS) - 1);
        differences |= digits[i] ^ digits[0];
      }
      if (differences !== 0) order = countingSort(order, digits, 1 << DIGIT_BITS);
    }
  }
  return order;
}

function hasSurrogates(value: Value): boolean {
  return typeof value === "string" && /[\ud800-\udfff]/.test(value);
}

/** Orders any two values: numbers, then text by code point, then arrays item by item, then the rest. */
export function compareValues(a: Value, b: Value): number {
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return kind - kindOf(b);
  if (kind === 1 && (hasSurrogates(a) || hasSurrogates(b)))
    return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (kind === 2) {
    for (let i = 0; i < Math.min(a.length, b.length); i++) {
      const difference = compareValues(a[i], b[i]);
      if (difference !== 0) return difference;
    }
    return a.length - b.length;
  }
  if (kind === 3) [a, b] = [valueKey(a), valueKey(b)];
  return a < b ? -1 : a > b ? 1 : 0;
}

function kindOf(value: Value): number {
  if (typeof value === "string") return 1;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return 2;
  return value === null || typeof value.valueOf?.() === "object" ? 3 : 0;
}
