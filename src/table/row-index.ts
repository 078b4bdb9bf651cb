import { range, type Rows } from "../support/arrays.js";
import { type Column, IntegerColumn, type Value } from "./columns/index.js";

export interface IndexLevel {
  readonly name: string | null;
  readonly column: Column;
}

/** The labels of a table's rows: 0, 1, 2, ... or one or more columns of values. Labels may repeat. */
export class RowIndex {
  private constructor(
    readonly size: number,
    private readonly stored: readonly IndexLevel[] | null,
    /** Whether the values came from a plain array, and so are paired with a frame's rows by position. */
    readonly isPositional = false,
  ) {}

  /** The labels 0, 1, 2, ..., which take no memory. */
  static range(size: number): RowIndex {
    return new RowIndex(size, null);
  }

  /** 0, 1, 2, ... for a series that stands for an array, such as points made from two arrays. */
  static positions(size: number): RowIndex {
    return new RowIndex(size, null, true);
  }

  static fromLevels(levels: readonly IndexLevel[]): RowIndex {
    return new RowIndex(levels[0].column.size, levels);
  }

  get isRange(): boolean {
    return this.stored === null;
  }

  get levels(): readonly IndexLevel[] {
    return this.stored ?? [{ name: null, column: new IntegerColumn(range(0, this.size)) }];
  }

  get names(): (string | null)[] {
    return this.stored?.map((level) => level.name) ?? [null];
  }

  /** The row's label: a value, or an array of them when there are several levels. */
  label(row: number): Value {
    if (this.stored === null) return row;
    return this.stored.length === 1
      ? this.stored[0].column.get(row)
      : this.stored.map(({ column }) => column.get(row));
  }

  /** The labels of the given rows. -1 gives a missing label. */
  take(rows: Rows): RowIndex {
    if (this.stored !== null) {
      return RowIndex.fromLevels(
        this.stored.map(({ name, column }) => ({ name, column: column.take(rows) })),
      );
    }
    const labels = rows.includes(-1)
      ? this.levels[0].column.take(rows)
      : new IntegerColumn(new Int32Array(rows));
    return RowIndex.fromLevels([{ name: null, column: labels }]);
  }
}
