import { IntList } from "../../support/arrays.js";
import type { Utf8Dictionary } from "../columns/index.js";

/** Rows numbered by their value: equal values share an id, and ids run from 0 to `count - 1`. */
export interface Groups {
  /** -1 for a row that is in no group. */
  readonly ids: Int32Array;
  readonly count: number;
  /** The first row of each group. */
  readonly firstRows: Int32Array;
}

// Each function here numbers values in order of appearance. It fills in the `ids` it is given, in which the
// caller has marked the rows to leave out with -1.

export function groupsFrom(ids: Int32Array, firstRows: IntList): Groups {
  return { ids, count: firstRows.length, firstRows: firstRows.finish() };
}

/** Whether a table with a slot for each of `span` values is cheap beside `size` rows. */
export function isDense(span: number, size: number): boolean {
  return span <= 4 * size + 1024;
}

/** For values from `low` up to but not including `low + span`. `ids` may be `values` itself. */
export function numberDense(values: Int32Array, low: number, span: number, ids: Int32Array): Groups {
  const slots = new Int32Array(span);
  const firstRows = new IntList();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < 0) continue;
    const slot = values[row] - low;
    if (slots[slot] === 0) {
      firstRows.push(row);
      slots[slot] = firstRows.length;
    }
    ids[row] = slots[slot] - 1;
  }
  return groupsFrom(ids, firstRows);
}

/** Spreads the bits of a weak hash. */
export function mixed(hash: number): number {
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

function hashPair(a: number, b: number): number {
  let hash = Math.imul(a ^ (a >>> 16), 0x85ebca6b) ^ b;
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  hash = Math.imul(hash ^ (hash >>> 13), 0x27d4eb2f);
  return hash ^ (hash >>> 16);
}

/** An open-addressing table holds (hash, id + 1) in each slot. This moves them to one four times as large. */
export function enlarged(slots: Int32Array): Int32Array {
  const larger = new Int32Array(slots.length * 4);
  const mask = larger.length - 2;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let at = slots[from] & mask;
    while (larger[at + 1] !== 0) at = (at + 2) & mask;
    larger[at] = slots[from];
    larger[at + 1] = slots[from + 1];
  }
  return larger;
}

/** For values of two 32-bit words each. */
export function numberPairs(words: Int32Array, ids: Int32Array): Groups {
  let slots: Int32Array = new Int32Array(256);
  const firstRows = new IntList();
  const seen = new IntList();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < 0) continue;
    const a = words[2 * row];
    const b = words[2 * row + 1];
    const hash = hashPair(a, b);
    const mask = slots.length - 2;
    let at = hash & mask;
    let id = slots[at + 1] - 1;
    while (id >= 0 && (slots[at] !== hash || seen.values[2 * id] !== a || seen.values[2 * id + 1] !== b)) {
      at = (at + 2) & mask;
      id = slots[at + 1] - 1;
    }
    if (id < 0) {
      id = firstRows.length;
      firstRows.push(row);
      seen.push(a);
      seen.push(b);
      slots[at] = hash;
      slots[at + 1] = id + 1;
      if (id * 4 > slots.length) slots = enlarged(slots);
    }
    ids[row] = id;
  }
  return groupsFrom(ids, firstRows);
}

/** For the entries of a dictionary, compared as bytes so that no string is made. */
export function numberUtf8({ bytes, offsets }: Utf8Dictionary, ids: Int32Array): Groups {
  let slots: Int32Array = new Int32Array(256);
  const firstRows = new IntList();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < 0) continue;
    let hash = 0x811c9dc5 | 0;
    for (let i = offsets[row]; i < offsets[row + 1]; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
    hash = mixed(hash);
    const mask = slots.length - 2;
    let at = hash & mask;
    let id = slots[at + 1] - 1;
    while (id >= 0 && (slots[at] !== hash || !sameBytes(bytes, offsets, row, firstRows.values[id]))) {
      at = (at + 2) & mask;
      id = slots[at + 1] - 1;
    }
    if (id < 0) {
      id = firstRows.length;
      firstRows.push(row);
      slots[at] = hash;
      slots[at + 1] = id + 1;
      if (id * 4 > slots.length) slots = enlarged(slots);
    }
    ids[row] = id;
  }
  return groupsFrom(ids, firstRows);
}

function sameBytes(bytes: Uint8Array, offsets: Int32Array, a: number, b: number): boolean {
  const length = offsets[a + 1] - offsets[a];
  if (length !== offsets[b + 1] - offsets[b]) return false;
  for (let i = 0; i < length; i++) if (bytes[offsets[a] + i] !== bytes[offsets[b] + i]) return false;
  return true;
}

/** For anything else: `keyOf` gives a value that a `Map` tells apart. */
export function numberByKey(keyOf: (row: number) => unknown, ids: Int32Array): Groups {
  const known = new Map<unknown, number>();
  const firstRows = new IntList();
  for (let row = 0; row < ids.length; row++) {
    if (ids[row] < 0) continue;
    const key = keyOf(row);
    let id = known.get(key);
    if (id === undefined) {
      known.set(key, (id = firstRows.length));
      firstRows.push(row);
    }
    ids[row] = id;
  }
  return groupsFrom(ids, firstRows);
}
