import type { CRS } from "../../crs/crs.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import { type GeometryView, viewOf } from "../../geometry/view.js";
import type { Rows } from "../../support/arrays.js";
import type { ColumnBase } from "./base.js";

/** Geometries as a column of a table: the store, and the CRS that its coordinates are in. */
export class GeoColumn implements ColumnBase {
  readonly dtype = "geometry";
  readonly size: number;

  constructor(
    readonly store: GeometryColumn,
    readonly crs: CRS | null,
  ) {
    this.size = store.size;
  }

  isNull(row: number): boolean {
    return this.store.isMissing(row);
  }

  get(row: number): GeometryView | null {
    return viewOf(this.store, row);
  }

  take(rows: Rows): GeoColumn {
    return new GeoColumn(takeGeometries(this.store, rows), this.crs);
  }
}
