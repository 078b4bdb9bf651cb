import type { Rows } from "../../support/arrays.js";

// One loop for each array type, so that each stays monomorphic.

export function gatherFloats(source: Float64Array, rows: Rows): Float64Array {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < values.length; i++) values[i] = rows[i] < 0 ? NaN : source[rows[i]];
  return values;
}

export function gatherInts(source: Int32Array, rows: Rows, missing: number): Int32Array {
  const values = new Int32Array(rows.length);
  for (let i = 0; i < values.length; i++) values[i] = rows[i] < 0 ? missing : source[rows[i]];
  return values;
}

export function gatherBigInts(source: BigInt64Array, rows: Rows): BigInt64Array {
  const values = new BigInt64Array(rows.length);
  for (let i = 0; i < values.length; i++) if (rows[i] >= 0) values[i] = source[rows[i]];
  return values;
}

export function gatherBytes(source: Uint8Array, rows: Rows): Uint8Array {
  const values = new Uint8Array(rows.length);
  for (let i = 0; i < values.length; i++) if (rows[i] >= 0) values[i] = source[rows[i]];
  return values;
}

/** For variable-length rows: the new offsets, and the positions of the items that they span. */
export function gatherSpans(source: Int32Array, rows: Rows): { offsets: Int32Array; items: Int32Array } {
  const offsets = new Int32Array(rows.length + 1);
  for (let i = 0; i < rows.length; i++) {
    offsets[i + 1] = offsets[i] + (rows[i] < 0 ? 0 : source[rows[i] + 1] - source[rows[i]]);
  }
  const items = new Int32Array(offsets[rows.length]);
  for (let i = 0; i < rows.length; i++) {
    for (let at = offsets[i]; at < offsets[i + 1]; at++) items[at] = source[rows[i]] + at - offsets[i];
  }
  return { offsets, items };
}
