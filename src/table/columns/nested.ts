import type { Rows } from "../../support/arrays.js";
import type { ColumnBase, Value } from "./base.js";
import type { Column } from "./column.js";
import { gatherBytes, gatherSpans } from "./gather.js";
import { isValid, takeValidity, type Validity } from "./validity.js";

/** Byte strings, end to end. */
export class BinaryColumn implements ColumnBase {
  readonly dtype = "binary";
  readonly size: number;

  constructor(
    readonly offsets: Int32Array,
    readonly bytes: Uint8Array,
    readonly validity: Validity = null,
  ) {
    this.size = offsets.length - 1;
  }

  isNull(row: number): boolean {
    return !isValid(this.validity, row);
  }

  /** A copy, so that the column stays immutable. */
  get(row: number): Uint8Array | null {
    return this.isNull(row)
      ? null
      : new Uint8Array(this.bytes.subarray(this.offsets[row], this.offsets[row + 1]));
  }

  take(rows: Rows): BinaryColumn {
    const { offsets, items } = gatherSpans(this.offsets, rows);
    return new BinaryColumn(offsets, gatherBytes(this.bytes, items), takeValidity(this.validity, rows));
  }
}

/** Arrays, whose items lie end to end in one column. */
export class ListColumn implements ColumnBase {
  readonly dtype = "list";
  readonly size: number;

  constructor(
    readonly offsets: Int32Array,
    readonly items: Column,
    readonly validity: Validity = null,
  ) {
    this.size = offsets.length - 1;
  }

  isNull(row: number): boolean {
    return !isValid(this.validity, row);
  }

  get(row: number): Value[] | null {
    if (this.isNull(row)) return null;
    const start = this.offsets[row];
    return Array.from({ length: this.offsets[row + 1] - start }, (_, i) => this.items.get(start + i));
  }

  take(rows: Rows): ListColumn {
    const { offsets, items } = gatherSpans(this.offsets, rows);
    return new ListColumn(offsets, this.items.take(items), takeValidity(this.validity, rows));
  }
}

/** Objects that all have the same keys, with a column for each. */
export class StructColumn implements ColumnBase {
  readonly dtype = "struct";

  constructor(
    readonly size: number,
    readonly fields: ReadonlyMap<string, Column>,
    readonly validity: Validity = null,
  ) {}

  isNull(row: number): boolean {
    return !isValid(this.validity, row);
  }

  get(row: number): Record<string, Value> | null {
    if (this.isNull(row)) return null;
    return Object.fromEntries(Array.from(this.fields, ([name, field]) => [name, field.get(row)]));
  }

  take(rows: Rows): StructColumn {
    const fields = new Map(Array.from(this.fields, ([name, field]) => [name, field.take(rows)]));
    return new StructColumn(rows.length, fields, takeValidity(this.validity, rows));
  }
}

/** Values that share no type, such as a GeoJSON property that is a number here and text there. */
export class MixedColumn implements ColumnBase {
  readonly dtype = "mixed";
  readonly size: number;

  constructor(readonly values: readonly Value[]) {
    this.size = values.length;
  }

  isNull(row: number): boolean {
    return this.values[row] === null;
  }

  get(row: number): Value {
    return this.values[row];
  }

  take(rows: Rows): MixedColumn {
    return new MixedColumn(Array.from(rows, (row) => (row < 0 ? null : this.values[row])));
  }
}
