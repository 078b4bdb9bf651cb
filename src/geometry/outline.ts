import type { GeometryColumn, Nesting } from "./column.js";
import { COLLECTION } from "./types.js";

/**
 * Walks a row and the geometries nested in it, parents first. After `next()`, `type` is the current
 * geometry's, and `count` is its number of members if it is a collection, or else of parts from `firstPart`.
 */
export class RowWalker {
  type = 0;
  count = 0;
  firstPart = 0;
  private row = 0;
  private nextPart = 0;
  private at = -1;

  constructor(readonly column: GeometryColumn) {}

  start(row: number): this {
    const { types, rowOffsets, nesting } = this.column;
    this.row = row;
    this.nextPart = rowOffsets[row];
    this.at = types[row] === COLLECTION ? (nesting as Nesting).outlineOffsets[row] : -1;
    return this;
  }

  next(): void {
    const { column } = this;
    this.firstPart = this.nextPart;
    if (this.at < 0) {
      this.type = column.types[this.row];
      this.count = column.rowOffsets[this.row + 1] - this.firstPart;
      return;
    }
    const { outline } = column.nesting as Nesting;
    this.type = outline[this.at++];
    this.count = outline[this.at++];
    if (this.type !== COLLECTION) this.nextPart += this.count;
  }
}
