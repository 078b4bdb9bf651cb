import { GeometryBuilder } from "../../geometry/builder.js";
import type { CRS } from "../../crs/crs.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  MULTI_POINT,
  MULTI_POLYGON,
  POINT,
  POLYGON,
  XY,
} from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { GeoColumn } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { CellSink, type CellType } from "../sqlite/cells.js";
import { featureTable } from "../tabular/assemble.js";
import { PathWriter } from "../tabular/paths.js";
import { FEATURE, GEOMETRY, VALUE_TYPES, type ValueType } from "./fields.js";
import type { FlatBuffer } from "./flatbuffer.js";
import type { Header } from "./header.js";

const CELL_TYPES: Partial<Record<ValueType, CellType>> = {
  bool: "bool",
  float: "float",
  double: "float",
  string: "text",
  json: "json",
  datetime: "datetime",
  binary: "binary",
};
/** The bytes of each type of number, in the order of `VALUE_TYPES`. The other types start with their length. */
const WIDTHS = [1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8];

/** Decodes features straight into columns. */
export class FeatureDecoder {
  readonly builder: GeometryBuilder;
  private readonly paths: PathWriter;
  private readonly sinks: (CellSink | null)[];
  private readonly kinds: number[];
  /** What is left of the feature's bytes for its geometry, so that parts which share bytes cannot multiply. */
  private budget = 0;

  constructor(
    private readonly header: Header,
    private readonly label: string,
    columns: ReadonlySet<string> | null,
    byteCount: number,
  ) {
    this.builder = new GeometryBuilder(256, Math.floor(byteCount / (header.type === POINT ? 80 : 18)));
    this.paths = new PathWriter(this.builder);
    this.kinds = header.columns.map(({ type }) => VALUE_TYPES.indexOf(type));
    this.sinks = header.columns.map(({ name, type }) =>
      columns?.has(name) === false ? null : new CellSink(name, CELL_TYPES[type] ?? "integer"),
    );
  }

  /** Adds the feature whose bytes start at `start`. */
  add(buffer: FlatBuffer, start: number, length: number): void {
    const feature = buffer.follow(start);
    const geometry = buffer.child(feature, FEATURE.geometry);
    const row = this.builder.size;
    this.budget = length;
    if (geometry === 0) this.builder.addMissing();
    else this.geometry(buffer, geometry, this.header.type || buffer.byte(geometry, GEOMETRY.type), 0);
    if (this.header.columns.length === 0 && buffer.count(buffer.child(feature, FEATURE.columns), 4) > 0) {
      throw new GeonoteError(
        `${this.label} gives each feature its own columns, which geonote does not read.`,
      );
    }
    this.properties(buffer, buffer.child(feature, FEATURE.properties), row);
    for (const sink of this.sinks) if (sink !== null && sink.size === row) sink.addNull();
  }

  finish(crs: CRS | null): Table {
    this.paths.report(this.label);
    const columns = this.sinks.flatMap((sink) =>
      sink ? [[sink.name, sink.finish(this.label)] as const] : [],
    );
    return featureTable(columns, new GeoColumn(this.builder.finish(), crs), this.builder.size, this.label);
  }

  private geometry(buffer: FlatBuffer, table: number, type: number, depth: number): void {
    const { builder } = this;
    if (type < POINT || type > COLLECTION) {
      throw new GeonoteError(
        `${this.label} has a geometry of type ${type}, which is a curve, a surface or damaged. Export it as a GeoPackage.`,
      );
    }
    builder.begin(type);
    if (type < MULTI_POLYGON) this.coordinates(buffer, table, type);
    else {
      checkLimit("max_nesting", depth, () => `${this.label} has a collection nested ${depth} levels deep`);
      for (const part of buffer.tables(buffer.child(table, GEOMETRY.parts))) {
        this.spend(4);
        if (type === COLLECTION) this.geometry(buffer, part, buffer.byte(part, GEOMETRY.type), depth + 1);
        else {
          this.coordinates(buffer, part, POLYGON);
          builder.endPart();
        }
      }
    }
    builder.end();
  }

  private spend(bytes: number): void {
    if ((this.budget -= bytes) < 0) throw new Error("a geometry is larger than its feature");
  }

  private coordinates(buffer: FlatBuffer, table: number, type: number): void {
    const { builder, paths } = this;
    const { view } = buffer;
    const xy = buffer.child(table, GEOMETRY.xy);
    const count = buffer.count(xy, 8) >> 1;
    this.spend(16 * count);
    const z = this.header.dims & HAS_Z && ordinate(buffer, table, GEOMETRY.z, count);
    const m = this.header.dims & HAS_M && ordinate(buffer, table, GEOMETRY.m, count);
    const dims = (z && HAS_Z) | (m && HAS_M);
    if (dims !== XY) builder.addDims(dims);
    const ends = buffer.child(table, GEOMETRY.ends);
    const isPoints = type === POINT || type === MULTI_POINT;
    const pathCount = isPoints ? count : buffer.count(ends, 4) || Math.min(count, 1);
    if (type < POLYGON && pathCount > 1) throw new Error("a point or a line has several parts");
    builder.reserve(count);
    for (let path = 0, vertex = 0; path < pathCount; path++) {
      const end = isPoints ? path + 1 : pathCount === 1 ? count : view.getUint32(ends + 4 + 4 * path, true);
      if (end < vertex || end > count) throw new Error("a ring ends outside its geometry");
      paths.begin();
      if (dims === XY && !isPoints) {
        builder.readVertices(view, xy + 4 + 16 * vertex, end - vertex);
        vertex = end;
      }
      for (let at = xy + 4 + 16 * vertex; vertex < end; vertex++, at += 16) {
        const x = view.getFloat64(at, true);
        const y = view.getFloat64(at + 8, true);
        if (isPoints && Number.isNaN(x) && Number.isNaN(y)) continue;
        if (dims === XY) builder.vertex(x, y);
        else
          paths.vertex(
            x,
            y,
            z ? view.getFloat64(z + 8 * vertex, true) : NaN,
            m ? view.getFloat64(m + 8 * vertex, true) : NaN,
          );
      }
      if (!isPoints) paths.end(type === POLYGON);
      if (type > POLYGON) builder.endPart();
    }
  }

  private properties(buffer: FlatBuffer, vector: number, row: number): void {
    const { view, bytes } = buffer;
    const end = vector + 4 + buffer.count(vector, 1);
    // Some writers leave a byte of padding.
    for (let at = vector + 4; at + 1 < end;) {
      const column = view.getUint16(at, true);
      const sink = this.sinks[column];
      if (sink === undefined || (sink !== null && sink.size > row)) throw new Error("a value has no column");
      const kind = this.kinds[column];
      const start = at + (kind < WIDTHS.length ? 2 : 6);
      at = start + (kind < WIDTHS.length ? WIDTHS[kind] : view.getUint32(at + 2, true));
      if (at > end) throw new Error("a value runs past the end of its feature");
      if (sink === null) continue;
      if (kind < WIDTHS.length) addNumber(sink, VALUE_TYPES[kind], view, start);
      else sink.addBytes(bytes, start, at, VALUE_TYPES[kind] !== "binary");
    }
  }
}

/** Where the Z or M values start; 0 if there are none, or if all are NaN, which pads a row that has none. */
function ordinate(buffer: FlatBuffer, table: number, id: number, count: number): number {
  const vector = buffer.child(table, id);
  if (vector === 0) return 0;
  if (buffer.count(vector, 8) < count) throw new Error("a geometry has too few Z or M values");
  for (let i = 0; i < count; i++)
    if (!Number.isNaN(buffer.view.getFloat64(vector + 4 + 8 * i, true))) return vector + 4;
  return 0;
}

function addNumber(sink: CellSink, type: ValueType, view: DataView, at: number): void {
  switch (type) {
    case "double":
      return sink.addFloat(view.getFloat64(at, true));
    case "long": {
      const low = view.getInt32(at, true);
      return low >> 31 === view.getInt32(at + 4, true)
        ? sink.addInteger(low)
        : sink.addBigInteger(view.getBigInt64(at, true));
    }
    case "int":
      return sink.addInteger(view.getInt32(at, true));
    case "float":
      return sink.addFloat(view.getFloat32(at, true));
    case "ulong":
      return sink.addBigInteger(view.getBigUint64(at, true));
    case "uint":
      return sink.addInteger(view.getUint32(at, true));
    case "short":
      return sink.addInteger(view.getInt16(at, true));
    case "ushort":
      return sink.addInteger(view.getUint16(at, true));
    case "byte":
      return sink.addInteger(view.getInt8(at));
    default:
      return sink.addInteger(type === "bool" ? Math.min(1, view.getUint8(at)) : view.getUint8(at));
  }
}
