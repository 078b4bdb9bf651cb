import type { Rows } from "../../support/arrays.js";

/** Arrow's validity bitmap: a set bit for each row that has a value. `null` means that all do. */
export type Validity = Uint8Array | null;

export function isValid(validity: Validity, row: number): boolean {
  return validity === null || (validity[row >> 3] & (1 << (row & 7))) !== 0;
}

export function validityWhere(size: number, hasValue: (row: number) => boolean): Validity {
  let validity: Validity = null;
  for (let row = 0; row < size; row++) {
    if (hasValue(row)) continue;
    validity ??= new Uint8Array((size + 7) >> 3).fill(0xff);
    validity[row >> 3] &= ~(1 << (row & 7));
  }
  return validity;
}

export function takeValidity(validity: Validity, rows: Rows): Validity {
  if (validity === null && !rows.includes(-1)) return null;
  return validityWhere(rows.length, (i) => rows[i] >= 0 && isValid(validity, rows[i]));
}
