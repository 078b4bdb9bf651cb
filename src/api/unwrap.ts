import { columnOfView, columnOfViews, GeometryView } from "../geometry/view.js";
import { describeValue, GeonoteError } from "../support/errors.js";
import { type Column, columnFromValues, GeoColumn } from "../table/columns/index.js";
import { RowIndex } from "../table/row-index.js";
import { type Labelled, Table } from "../table/table.js";
import { FrameBase, LABELLED, SeriesBase, TABLE } from "./internal.js";

// `what` names the argument in an error, as in "sjoin: right".

/** The data of a series, or of a plain or typed array, which stands wherever a series does. */
export function labelledOf(value: unknown, what: string): Labelled {
  if (value instanceof SeriesBase) return value[LABELLED];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const column = columnFromValues(value as ArrayLike<unknown>);
    return { name: null, column, index: RowIndex.positions(column.size) };
  }
  throw new GeonoteError(`${what} must be a Series or an array, but it is ${describeValue(value)}.`);
}

/** The geometries of a frame, a series, an array or a single geometry, with their CRS and labels. */
export function geometriesOf(value: unknown, what: string): Labelled<GeoColumn> {
  if (value instanceof GeometryView) {
    return { name: null, column: new GeoColumn(columnOfView(value), null), index: RowIndex.range(1) };
  }
  if (value instanceof FrameBase) {
    const table = value[TABLE];
    return { name: table.geometryName, column: table.geometry(), index: table.index };
  }
  if (value instanceof SeriesBase || Array.isArray(value)) {
    const { name, column, index } = labelledOf(value, what);
    if (column.dtype === "geometry") return { name, column, index };
    const nulls = missingGeometries(column);
    if (nulls !== null) return { name, column: nulls, index };
    throw new GeonoteError(`${what} must hold geometries, but it holds values of type ${column.dtype}.`);
  }
  throw new GeonoteError(
    `${what} must be a geometry, a GeoSeries or a GeoDataFrame, but it is ${describeValue(value)}.`,
  );
}

/** A frame's table. Geometries on their own become a table of one column. */
export function tableOf(value: unknown, what: string): Table {
  if (value instanceof FrameBase) return value[TABLE];
  const { name, column, index } = geometriesOf(value, what);
  return new Table([[name ?? "geometry", column]], { index, geometry: name ?? "geometry" });
}

/** A column with no values has no type of its own, so it may stand for geometries. */
function missingGeometries(column: Column): GeoColumn | null {
  for (let row = 0; row < column.size; row++) if (!column.isNull(row)) return null;
  return new GeoColumn(columnOfViews(new Array(column.size)), null);
}
