import type { CRS } from "../crs/crs.js";
import { reprojectColumn } from "../crs/reproject.js";
import { totalBounds } from "../geometry/bounds.js";
import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { type Bounds, LINE_STRING, POINT, POLYGON } from "../geometry/types.js";
import { queryPairs } from "../ops/index/query.js";
import { range } from "../support/arrays.js";
import { describeValue, GeonoteError } from "../support/errors.js";
import type { Rules } from "../support/options.js";
import { rowsWhere } from "../table/columns/build.js";
import { type Column, FloatColumn, GeoColumn } from "../table/columns/index.js";
import { RowIndex } from "../table/row-index.js";
import type { Table } from "../table/table.js";
import type { ReadRequest } from "./format.js";
import { columnsIn, type Condition } from "./where/condition.js";
import { rowsMatching } from "./where/evaluate.js";
import { parseWhere } from "./where/parse.js";

export interface SelectionOptions {
  columns?: string | readonly string[];
  rows?: number | readonly [number, number | null];
  bbox?: ArrayLike<number> | GeoColumn;
  mask?: GeoColumn;
  where?: string;
  ignore_geometry?: boolean;
}

export const SELECTION_RULES: Rules<SelectionOptions> = {
  columns: "names",
  rows: "any",
  bbox: "any",
  mask: "any",
  where: "string",
  ignore_geometry: "boolean",
};

/** The rows and columns that a caller wants, applied to one batch after another. */
export class Selection {
  isFirst = true;
  private readonly columns: string[] | null;
  private readonly where: Condition | null;
  private readonly needed: string[];
  private readonly isFiltered: boolean;
  private readonly bbox: Bounds | GeoColumn | null;
  /** The wanted rows, among those that pass the filters, counted from the next batch. */
  private start: number;
  private end: number;
  private area: GeometryColumn | undefined;

  constructor(
    private readonly options: SelectionOptions,
    private readonly call: string,
  ) {
    if (options.bbox != null && options.mask != null)
      throw new GeonoteError(`${call}: give bbox or mask, not both.`);
    this.columns = options.columns === undefined ? null : [...new Set([options.columns].flat())];
    this.where = options.where === undefined ? null : parseWhere(options.where, call);
    this.needed = [...(this.columns ?? []), ...(this.where ? columnsIn(this.where) : [])];
    this.bbox =
      options.bbox == null || options.bbox instanceof GeoColumn
        ? (options.bbox ?? null)
        : checkedBounds(options.bbox, call);
    this.isFiltered = this.where !== null || this.bbox !== null || options.mask != null;
    [this.start, this.end] = checkedRows(options.rows ?? Infinity, call);
  }

  get isComplete(): boolean {
    return this.end <= 0;
  }

  /** What a reader may use to do less work. One that `skipsRows` takes that job over. */
  hints(
    skipsRows: boolean,
    batchSize: number,
  ): Pick<ReadRequest, "columns" | "rows" | "bbox" | "where" | "batchSize"> {
    const { start, end } = this;
    const handsOver = skipsRows && !this.isFiltered && this.options.rows != null;
    if (handsOver) [this.start, this.end] = [0, Infinity];
    return {
      columns: this.columns && new Set(this.needed),
      rows: handsOver ? { start, end } : null,
      bbox: (this.bbox ?? this.options.mask) ? (crs) => totalBounds(this.areaIn(crs)) : null,
      where: this.where,
      batchSize: this.isFiltered ? batchSize : Math.min(batchSize, Math.max(this.end, 1000)),
    };
  }

  lacksColumnsOf(table: Table): boolean {
    return this.needed.some((name) => !table.columns.has(name) && !table.index.names.includes(name));
  }

  checkColumnsOf(table: Table): void {
    for (const name of this.needed) if (!table.index.names.includes(name)) table.column(name);
  }

  apply(table: Table): Table {
    this.isFirst = false;
    const keep = (rows: Int32Array): void => {
      if (rows.length === table.size) return;
      table = table.index.isRange
        ? table.take(rows).withIndex(RowIndex.range(rows.length))
        : table.take(rows);
    };
    if (this.where)
      keep(rowsMatching(this.where, (name) => columnOrBlank(table, name), table.size, this.call));
    if (this.bbox ?? this.options.mask) keep(this.rowsInArea(table));
    const { size } = table;
    if (this.start > 0 || this.end < size) keep(range(Math.max(0, this.start), Math.min(size, this.end)));
    this.start -= size;
    this.end -= size;
    if (this.columns === null && !this.options.ignore_geometry) return table;
    const names = new Set(
      (this.columns ?? table.names).filter(
        (name) => table.columns.has(name) || !table.index.names.includes(name),
      ),
    );
    if (table.geometryName !== null)
      names[this.options.ignore_geometry ? "delete" : "add"](table.geometryName);
    return table.withColumns([...names].map((name) => [name, columnOrBlank(table, name)]));
  }

  private rowsInArea(table: Table): Int32Array {
    if (table.geometryName === null)
      throw new GeonoteError(`${this.call}: bbox and mask need geometries, but this table has none.`);
    const { store, crs } = table.geometry();
    const isHit = new Uint8Array(table.size);
    for (const row of queryPairs(store, this.areaIn(crs), "intersects").left) isHit[row] = 1;
    return rowsWhere(table.size, (row) => isHit[row]);
  }

  private areaIn(crs: CRS | null): GeometryColumn {
    const inFileCrs = (area: GeoColumn): GeometryColumn =>
      area.crs && crs ? reprojectColumn(area.store, area.crs, crs, { call: this.call }) : area.store;
    const { bbox } = this;
    return (this.area ??=
      bbox === null
        ? inFileCrs(this.options.mask as GeoColumn)
        : boxColumn(bbox instanceof GeoColumn ? totalBounds(inFileCrs(bbox)) : bbox));
  }
}

/** A batch of a format with no schema may lack a column that others have. */
function columnOrBlank(table: Table, name: string): Column {
  return (
    table.columns.get(name) ??
    table.index.levels.find((level) => level.name === name)?.column ??
    new FloatColumn(new Float64Array(table.size).fill(NaN))
  );
}

function boxColumn([x0, y0, x1, y1]: Bounds): GeometryColumn {
  const builder = new GeometryBuilder();
  const corners = [
    [x0, y0],
    [x1, y1],
    [x0, y1],
    [x1, y0],
  ];
  const sides = Number(x0 < x1) + Number(y0 < y1);
  builder.begin([POINT, LINE_STRING, POLYGON][sides]);
  if (!Number.isNaN(x0))
    for (const corner of [[0], [0, 1], [0, 3, 1, 2, 0]][sides])
      builder.vertex(corners[corner][0], corners[corner][1]);
  builder.end();
  return builder.finish();
}

function checkedBounds(bbox: ArrayLike<number>, call: string): Bounds {
  const bounds = Array.from(bbox) as Bounds;
  const areNumbers = bounds.length === 4 && bounds.every(Number.isFinite);
  if (areNumbers && bounds[0] <= bounds[2] && bounds[1] <= bounds[3]) return bounds;
  throw new GeonoteError(
    `${call}: bbox must be [minx, miny, maxx, maxy], a geometry or a frame, but it is ${bounds.length === 4 ? `[${bounds.join(", ")}]` : describeValue(bbox)}.`,
  );
}

function checkedRows(rows: unknown, call: string): [number, number] {
  const span = Array.isArray(rows) ? [rows[0], rows[1] ?? Infinity] : [0, rows];
  const areCounts = span.every((row) => row === Infinity || (Number.isInteger(row) && row >= 0));
  if (areCounts && span[0] <= span[1] && (!Array.isArray(rows) || rows.length === 2))
    return span as [number, number];
  throw new GeonoteError(
    `${call}: rows must be a number of rows or [start, end], but it is ${Array.isArray(rows) ? `[${rows.join(", ")}]` : describeValue(rows)}.`,
  );
}
