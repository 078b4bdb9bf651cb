import type { GeometryColumn } from "../../geometry/column.js";
import type { Bounds } from "../../geometry/types.js";
import { columnOfView, GeometryView, viewOf } from "../../geometry/view.js";
import { warnIfDegrees } from "../../ops/columnar/degrees.js";
import { eachRow, geosGeometries } from "../../ops/geos/drivers.js";
import type { OperationName } from "../../ops/geos/operations.js";
import type { RowNumbers } from "../../ops/per-row.js";
import {
  BoolColumn,
  type Column,
  FloatColumn,
  GeoColumn,
  IntegerColumn,
  StringColumn,
} from "../../table/columns/index.js";
import type { CRS } from "../../crs/crs.js";
import { RowIndex } from "../../table/row-index.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf } from "../unwrap.js";
import type { Geometry } from "./geometry.js";

/** What operations give for a single geometry. */
export interface One {
  number: number;
  boolean: boolean;
  text: string;
  geometry: Geometry;
  geometries: Geometry[];
  bounds: Bounds;
}

/** What operations give for a `GeoSeries` or a `GeoDataFrame`: a value for each row. */
export interface Many {
  number: Series;
  boolean: Series;
  text: Series;
  geometry: GeoSeries;
  geometries: Series;
  bounds: DataFrame;
}

export type Results = One | Many;

/** What an operation on a column gives. Bytes are flags, and NaN is a missing number. */
export type Outcome = GeometryColumn | Float64Array | Int32Array | Uint8Array | (string | null)[] | Column;

/** The geometries that a method works on, and how to hand back what it makes of them. */
export interface Subject {
  readonly store: GeometryColumn;
  readonly crs: CRS | null;
  readonly index: RowIndex;
  /** Whether the result is one value rather than a series. */
  readonly single: boolean;
}

const ONE_ROW = RowIndex.range(1);

export function subjectOf(owner: unknown, what: string): Subject {
  if (owner instanceof GeometryView)
    return { store: columnOfView(owner), crs: null, index: ONE_ROW, single: true };
  const { column, index } = geometriesOf(owner, what);
  return { store: column.store, crs: column.crs, index, single: false };
}

/** The subject of an operation whose answer is misleading in degrees. */
export function planarSubjectOf(owner: unknown, call: string): Subject {
  const subject = subjectOf(owner, call);
  warnIfDegrees(call, subject.store, subject.crs);
  return subject;
}

/** The outcome as one value or as a series. The method's signature says which type that is. */
export function resultOf<T>({ crs, index, single }: Omit<Subject, "store">, outcome: Outcome): T {
  if (single && outcome instanceof Float64Array) return outcome[0] as T;
  if (single && "xy" in outcome) return viewOf(outcome, 0) as T;
  const column = columnOf(outcome, crs);
  return (single ? column.get(0) : wrapSeries({ name: null, column, index })) as T;
}

function columnOf(outcome: Outcome, crs: CRS | null): Column {
  if (outcome instanceof Float64Array) return new FloatColumn(outcome);
  if (outcome instanceof Int32Array) return new IntegerColumn(outcome);
  if (outcome instanceof Uint8Array) return new BoolColumn(outcome);
  if (Array.isArray(outcome)) return StringColumn.fromStrings(outcome);
  return "xy" in outcome ? new GeoColumn(outcome, crs) : outcome;
}

/** Runs an operation on the owner's geometries. */
export function perRow<T>(owner: unknown, call: string, operate: (store: GeometryColumn) => Outcome): T {
  const subject = subjectOf(owner, call);
  return resultOf(subject, operate(subject.store));
}

/** Every row as a geometry object. */
export function geometryList(store: GeometryColumn): Geometry[] {
  return Array.from({ length: store.size }, (_, row) => viewOf(store, row) as Geometry);
}

/** A series of new geometries, labelled 0, 1, 2, ... */
export function freshSeries(store: GeometryColumn, crs: CRS | null, name: string | null = null): GeoSeries {
  return wrapSeries({ name, column: new GeoColumn(store, crs), index: RowIndex.range(store.size) });
}

/** Runs a GEOS operation that makes a geometry of each row. Each argument is a number, or one for each row. */
export function viaGeos<T>(
  subject: Subject,
  call: string,
  operation: OperationName,
  ...args: RowNumbers[]
): T {
  return resultOf(subject, geosGeometries(call, operation, eachRow(subject.store), ...args));
}
