import type { Rows } from "../../support/arrays.js";
import type { ColumnBase } from "./base.js";
import { gatherBigInts, gatherBytes, gatherFloats, gatherInts } from "./gather.js";
import { isValid, takeValidity, type Validity, validityWhere } from "./validity.js";

/** 64-bit floats. NaN is the missing value. */
export class FloatColumn implements ColumnBase {
  readonly dtype = "float";
  readonly size: number;

  constructor(readonly values: Float64Array) {
    this.size = values.length;
  }

  isNull(row: number): boolean {
    return Number.isNaN(this.values[row]);
  }

  get(row: number): number | null {
    return this.isNull(row) ? null : this.values[row];
  }

  take(rows: Rows): FloatColumn {
    return new FloatColumn(gatherFloats(this.values, rows));
  }

  numbers(): Float64Array {
    return this.values;
  }
}

/** 64-bit integers, held in 32 bits when they all fit. */
export class IntegerColumn implements ColumnBase {
  readonly dtype = "integer";
  readonly size: number;

  constructor(
    readonly values: Int32Array | BigInt64Array,
    readonly validity: Validity = null,
  ) {
    this.size = values.length;
  }

  /** From whole numbers, with NaN for a missing one. */
  static fromNumbers(numbers: Float64Array): IntegerColumn {
    const narrow = new Int32Array(numbers);
    let fits = true;
    let complete = true;
    for (let i = 0; i < numbers.length; i++) {
      if (narrow[i] === numbers[i]) continue;
      if (Number.isNaN(numbers[i])) complete = false;
      else fits = false;
    }
    const validity = complete ? null : validityWhere(numbers.length, (row) => !Number.isNaN(numbers[row]));
    if (fits) return new IntegerColumn(narrow, validity);
    const wide = new BigInt64Array(numbers.length);
    for (let i = 0; i < numbers.length; i++) wide[i] = BigInt(numbers[i] || 0);
    return new IntegerColumn(wide, validity);
  }

  isNull(row: number): boolean {
    return !isValid(this.validity, row);
  }

  /** A number, or a bigint past 2^53. */
  get(row: number): number | bigint | null {
    if (this.isNull(row)) return null;
    const value = this.values[row];
    const number = Number(value);
    return Number.isSafeInteger(number) ? number : value;
  }

  take(rows: Rows): IntegerColumn {
    const { values } = this;
    const taken = values instanceof Int32Array ? gatherInts(values, rows, 0) : gatherBigInts(values, rows);
    return new IntegerColumn(taken, takeValidity(this.validity, rows));
  }

  /** The values as floats, NaN where missing. Past 2^53 they are rounded. */
  numbers(): Float64Array {
    const { values } = this;
    const numbers =
      values instanceof Int32Array ? new Float64Array(values) : Float64Array.from(values, Number);
    return blankMissing(numbers, this.validity);
  }
}

/** A byte of 0 or 1 for each row. A missing row holds 0. */
export class BoolColumn implements ColumnBase {
  readonly dtype = "bool";
  readonly size: number;

  constructor(
    readonly values: Uint8Array,
    readonly validity: Validity = null,
  ) {
    this.size = values.length;
  }

  isNull(row: number): boolean {
    return !isValid(this.validity, row);
  }

  get(row: number): boolean | null {
    return this.isNull(row) ? null : this.values[row] !== 0;
  }

  take(rows: Rows): BoolColumn {
    return new BoolColumn(gatherBytes(this.values, rows), takeValidity(this.validity, rows));
  }

  /** The values as 0 and 1, NaN where missing. */
  numbers(): Float64Array {
    return blankMissing(new Float64Array(this.values), this.validity);
  }
}

function blankMissing(numbers: Float64Array, validity: Validity): Float64Array {
  if (validity === null) return numbers;
  for (let row = 0; row < numbers.length; row++) if (!isValid(validity, row)) numbers[row] = NaN;
  return numbers;
}
