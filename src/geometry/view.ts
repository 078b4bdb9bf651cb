import { GeometryBuilder } from "./builder.js";
import type { GeometryColumn } from "./column.js";
import { sliceGeometries } from "./rows.js";
import { MISSING } from "./types.js";

export const STORE: unique symbol = Symbol("store");
export const ROW: unique symbol = Symbol("row");

/** One row of a geometry column. The public `Geometry` extends it; the layers below know only this much. */
export class GeometryView {
  /** @internal */
  readonly [STORE]: GeometryColumn;
  /** @internal */
  readonly [ROW]: number;

  /** @internal */
  constructor(store: GeometryColumn, row: number) {
    this[STORE] = store;
    this[ROW] = row;
  }
}

const viewClasses: { prototype: GeometryView }[] = [];

/** Makes rows of this type code come out of columns as instances of a public class. */
export function registerViewClass(type: number, viewClass: { prototype: GeometryView }): void {
  viewClasses[type] = viewClass;
}

/** The row as a geometry object, or `null` if it is missing. Nothing is copied. */
export function viewOf(store: GeometryColumn, row: number): GeometryView | null {
  const type = store.types[row];
  if (type === MISSING) return null;
  const view = Object.create((viewClasses[type] ?? GeometryView).prototype);
  view[STORE] = store;
  view[ROW] = row;
  return view;
}

const ownColumns = new WeakMap<GeometryView, GeometryColumn>();

/** The geometry as a column of one row, which is how operations take it. */
export function columnOfView(view: GeometryView): GeometryColumn {
  const column = ownColumns.get(view) ?? sliceGeometries(view[STORE], view[ROW], view[ROW] + 1);
  // A large geometry that a loop asks about again and again is copied, and indexed, once.
  if (column.vertexCount > 64) ownColumns.set(view, column);
  return column;
}

export function columnOfViews(views: ArrayLike<GeometryView | null | undefined>): GeometryColumn {
  const builder = new GeometryBuilder(views.length);
  for (let i = 0; i < views.length; i++) {
    const view = views[i];
    if (view == null) builder.addMissing();
    else builder.addRow(view[STORE], view[ROW]);
  }
  return builder.finish();
}
