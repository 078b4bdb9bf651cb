import { describeValue, GeonoteError, plural } from "../support/errors.js";
import { GeometryBuilder } from "./builder.js";
import type { GeometryColumn } from "./column.js";
import {
  COLLECTION,
  HAS_M,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
  TYPE_NAMES,
  XY,
} from "./types.js";
import { GeometryView, ROW, STORE } from "./view.js";

const DIMS_BY_LENGTH = [XY, XY, XY, HAS_Z, HAS_Z | HAS_M];

/** Appends geometries that users write out by hand, as nested arrays of numbers or of other geometries. */
export class GeometryMaker {
  /** The ordinates of the open geometry's first position, which the others must share. */
  private dims: number | null = null;

  constructor(
    private readonly call: string,
    private readonly builder = new GeometryBuilder(),
  ) {}

  /** Adds a row. `holes` goes with a polygon's shell. */
  add(type: number, input: unknown, holes?: unknown): this {
    const { builder } = this;
    if (input instanceof GeometryView && typeOf(input) === type && holes == null) {
      builder.addRow(input[STORE], input[ROW]);
      return this;
    }
    builder.begin(type);
    if (type === COLLECTION) {
      for (const member of this.items(input, "geometries")) {
        if (!(member instanceof GeometryView))
          this.refuse(`each member must be a geometry, but one is ${describeValue(member)}`);
        builder.addRow(member[STORE], member[ROW]);
      }
    } else if (isMulti(type)) {
      for (const part of this.items(input, "parts")) this.addParts(singleType(type), part);
    } else {
      this.part(type, input, holes);
    }
    builder.end();
    return this;
  }

  finish(): GeometryColumn {
    return this.builder.finish();
  }

  private addParts(type: number, input: unknown): void {
    const { builder } = this;
    if (input instanceof GeometryView && singleType(typeOf(input)) === type) {
      const store = input[STORE];
      builder.addDims(store.dimsOf(input[ROW]));
      for (let part = store.rowOffsets[input[ROW]]; part < store.rowOffsets[input[ROW] + 1]; part++) {
        builder.copyRings(store, part);
        if (store.partOffsets[part] < store.partOffsets[part + 1]) builder.endPart();
      }
      return;
    }
    if (input == null) this.refuse("a part is missing. Leave such parts out, as with dropna()");
    if (type !== POLYGON) {
      this.part(type, input);
    } else {
      // A polygon may be a ring, [shell, holes] as in Shapely, or [shell, hole, ...] as in GeoJSON.
      const items = this.items(input, "rings");
      if (depthOf(items[0]) === 1) this.part(type, items);
      else this.part(type, items[0], depthOf(items[1]) === 2 ? items.slice(1) : items[1]);
    }
    builder.endPart();
  }

  private part(type: number, input: unknown, holes?: unknown): void {
    this.dims = null;
    if (type === POINT) {
      const lone = Array.isArray(input) && input.length === 1 && depthOf(input) === 2;
      if (input != null && (input as unknown[]).length !== 0) this.position(lone ? input[0] : input);
      return;
    }
    const count = this.path(input, type !== LINE_STRING);
    for (const hole of this.items(holes, "holes")) {
      if (count === 0) this.refuse("it has holes but no outer ring");
      if (depthOf(hole) === 1)
        this.refuse("holes must be an array of rings, so put a single hole in brackets: [hole]");
      this.path(hole, true);
    }
  }

  private path(input: unknown, isRing: boolean): number {
    const { builder } = this;
    const first = builder.vertexCount;
    if (input instanceof GeometryView) {
      const [store, row] = [input[STORE], input[ROW]];
      if (typeOf(input) !== LINE_STRING && typeOf(input) !== LINEAR_RING) {
        this.refuse(`expected positions or a line, but found a ${TYPE_NAMES[typeOf(input)]}`);
      }
      this.useDims(store.dimsOf(row));
      builder.copyVertices(store, store.firstVertex(row), store.firstVertex(row + 1));
    } else {
      for (const position of this.items(input, "positions")) this.position(position);
    }
    const count = builder.vertexCount - first;
    if (count > 0 && count < (isRing ? 3 : 2)) {
      this.refuse(
        `${isRing ? "a ring needs at least 3" : "a line needs at least 2"} points, but it has ${count}`,
      );
    }
    if (isRing && count > 0 && (count === 3 || !builder.isClosed(first))) builder.repeatVertex(first);
    builder.endRing();
    return count;
  }

  private position(input: unknown): void {
    if (input instanceof GeometryView) {
      const [store, row] = [input[STORE], input[ROW]];
      if (typeOf(input) !== POINT) this.refuse(`expected a point, but found a ${TYPE_NAMES[typeOf(input)]}`);
      if (store.isBlank(row)) this.refuse("one of the points is empty");
      this.useDims(store.dimsOf(row));
      return this.builder.copyVertices(store, store.firstVertex(row), store.firstVertex(row + 1));
    }
    if (!Array.isArray(input) && !ArrayBuffer.isView(input)) {
      this.refuse(`a position must be [x, y] or a Point, but one is ${describeValue(input)}`);
    }
    const values = input as unknown[];
    for (const value of values) {
      if (typeof value === "bigint" || Number.isFinite(value)) continue;
      const hint =
        typeof value === "string" ? ". Convert text with Number(...), or read WKT with from_wkt" : "";
      this.refuse(`a coordinate must be a finite number, but one is ${describeValue(value)}${hint}`);
    }
    if (values.length < 2 || values.length > 4) {
      this.refuse(`a position has ${plural(values.length, "number")}, but needs x, y and optionally z and m`);
    }
    this.useDims(DIMS_BY_LENGTH[values.length]);
    this.builder.vertexZM(Number(values[0]), Number(values[1]), Number(values[2]), Number(values[3]));
  }

  private useDims(dims: number): void {
    if ((this.dims ??= dims) !== dims)
      this.refuse("some positions have a z or m and others do not. Give all the same");
    if (dims !== XY) this.builder.addDims(dims);
  }

  private items(input: unknown, what: string): unknown[] {
    if (input == null) return [];
    if (Array.isArray(input)) return input;
    if (typeof input === "object" && Symbol.iterator in input) return [...(input as Iterable<unknown>)];
    return this.refuse(`expected an array of ${what}, but found ${describeValue(input)}`);
  }

  private refuse(problem: string): never {
    throw new GeonoteError(`${this.call}: ${problem}.`);
  }
}

function typeOf(view: GeometryView): number {
  return view[STORE].types[view[ROW]];
}

/** 0 for a number, 1 for a position, 2 for a line and so on. */
export function depthOf(value: unknown, above = 0): number {
  if (value instanceof GeometryView) return above + (typeOf(value) === POINT ? 1 : 2);
  const nested = (Array.isArray(value) || ArrayBuffer.isView(value)) && above < 4;
  return nested ? depthOf((value as unknown[])[0], above + 1) : above;
}
