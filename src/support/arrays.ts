export type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** Row positions. Where a function says so, -1 stands for a missing row. */
export type Rows = Int32Array | Uint32Array | readonly number[];

/** `start`, `start + 1`, ... up to but not including `end`. */
export function range(start: number, end: number): Int32Array {
  const values = new Int32Array(Math.max(0, end - start));
  for (let i = 0; i < values.length; i++) values[i] = start + i;
  return values;
}

/** A copy with room for at least `needed` items. It doubles, so that appending stays linear. */
export function grown<T extends NumberArray>(array: T, needed: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(needed, array.length * 2));
  larger.set(array);
  return larger;
}

/** The first `length` items, copied only if a view would hold on to much unused memory. */
export function trimmed<T extends NumberArray>(array: T, length: number): T {
  return (length >= array.length * 0.75 ? array.subarray(0, length) : array.slice(0, length)) as T;
}

/** Sorts a stretch of integers in place, quickly when it is short. */
export function sortStretch(values: Int32Array, start: number, end: number): void {
  if (end - start > 24) return void values.subarray(start, end).sort();
  for (let i = start + 1; i < end; i++) {
    const value = values[i];
    let at = i;
    for (; at > start && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** A growing list of 32-bit integers. */
export class IntList {
  values: Int32Array;
  length = 0;

  constructor(capacity = 8) {
    this.values = new Int32Array(capacity);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  finish(): Int32Array {
    return trimmed(this.values, this.length);
  }
}
