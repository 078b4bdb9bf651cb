import type { CRS } from "../../crs/crs.js";
import { rowToWkt, WkbWriter } from "../../geometry/codecs/index.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { vertexRows } from "../../ops/columnar/vertices.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import {
  type Column,
  columnFromValues,
  FloatColumn,
  type GeoColumn,
  IntegerColumn,
  StringColumn,
} from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";
import type { DataFrame } from "../data-frame.js";
import { FrameBase, TABLE, wrapFrame, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf } from "../unwrap.js";
import { subjectOf } from "./results.js";

export interface WktOptions {
  /** Decimal places: 6 by default, or -1 for all that the numbers need. */
  rounding_precision?: number;
  /** Whether trailing zeros are left out; true by default. */
  trim?: boolean;
  /** The most ordinates to write. */
  output_dimension?: 2 | 3 | 4;
  /** Write `POINT (1 2 3)` rather than `POINT Z (1 2 3)`. */
  old_3d?: boolean;
}

export interface WkbOptions {
  /** Give hexadecimal text rather than bytes. */
  hex?: boolean;
  /** The most ordinates to write. */
  output_dimension?: 2 | 3 | 4;
  /** 0 for big-endian; 1, or the default -1, for little-endian. */
  byte_order?: -1 | 0 | 1;
  /** Include the EPSG code of the CRS, or the SRID that the geometry was read with. */
  include_srid?: boolean;
  /** How z and m are marked: "extended", as in PostGIS and the default, or "iso". */
  flavor?: "extended" | "iso";
}

export interface CoordinateOptions {
  include_z?: boolean;
  include_m?: boolean;
  /** Label the vertices 0, 1, 2, ... rather than by their geometry. */
  ignore_index?: boolean;
  /** Add a level to the index that counts the vertices of each geometry. */
  index_parts?: boolean;
}

/** Makes the function that encodes one row of a column. */
export type Encoder = (store: GeometryColumn, crs: CRS | null) => (row: number) => unknown;

/** The SRID of each row of the columns that were read from extended WKB or WKT. */
export const decodedSrids = new WeakMap<GeometryColumn, Int32Array>();

export function wktEncoder(options?: WktOptions): Encoder {
  const rules = {
    rounding_precision: "integer",
    trim: "boolean",
    output_dimension: [2, 3, 4],
    old_3d: "boolean",
  } as const;
  const given = checkOptions("to_wkt", options, rules);
  const style = {
    precision: given.rounding_precision ?? 6,
    trim: given.trim,
    dimensions: given.output_dimension,
    old3d: given.old_3d,
  };
  return (store) => (row) => rowToWkt(store, row, style);
}

export function wkbEncoder(options?: WkbOptions): Encoder {
  const {
    hex,
    output_dimension,
    byte_order,
    include_srid,
    flavor = "extended",
  } = checkOptions("to_wkb", options, {
    hex: "boolean",
    output_dimension: [2, 3, 4],
    byte_order: [-1, 0, 1],
    include_srid: "boolean",
    flavor: ["extended", "iso"],
  });
  if (include_srid && flavor === "iso")
    throw new GeonoteError('to_wkb: ISO WKB has no place for an SRID. Use { flavor: "extended" }.');
  return (store, crs) => {
    const code = include_srid ? crs?.to_epsg() : 0;
    const srids = decodedSrids.get(store);
    if (code == null && srids === undefined) {
      warn(
        "to_wkb: no SRID was written, because the geometries have no EPSG code. Put them in a GeoSeries with a crs.",
      );
    }
    const style = { flavor, bigEndian: byte_order === 0, dimensions: output_dimension, srid: 0 };
    const writer = new WkbWriter(store, style);
    return (row) => {
      if (store.isMissing(row)) return null;
      style.srid = code ?? srids?.[row] ?? 0;
      return hex ? writer.hex(row) : writer.bytes(row);
    };
  };
}

export function encodedColumn({ store, crs }: GeoColumn, encoder: Encoder): Column {
  const encode = encoder(store, crs);
  const values = Array.from({ length: store.size }, (_, row) => encode(row));
  // Text stays text, even when every row is missing.
  return values.some((value) => value instanceof Uint8Array)
    ? columnFromValues(values)
    : StringColumn.fromStrings(values as string[]);
}

function encoded<T>(owner: unknown, call: string, encoder: Encoder): T {
  if (!(owner instanceof FrameBase)) {
    const { column, index } = geometriesOf(owner, call);
    return wrapSeries({ name: null, column: encodedColumn(column, encoder), index }) as T;
  }
  const { columns, index } = owner[TABLE];
  const plain = [...columns].map(
    ([name, column]) =>
      [name, column.dtype === "geometry" ? encodedColumn(column, encoder) : column] as const,
  );
  return wrapFrame(new Table(plain, { index })) as T;
}

/** Geometries as text, bytes and numbers. */
export abstract class EncodingMethods {
  /** The geometries as well-known text. A frame gives a `DataFrame` with every geometry column converted. */
  to_wkt(options?: WktOptions): this extends Series ? Series : DataFrame {
    return encoded(this, "to_wkt", wktEncoder(options));
  }

  /** The geometries as well-known binary. A frame gives a `DataFrame` with every geometry column converted. */
  to_wkb(options?: WkbOptions): this extends Series ? Series : DataFrame {
    return encoded(this, "to_wkb", wkbEncoder(options));
  }
}

/** The vertices as a table. */
export abstract class CoordinateMethods {
  /** A frame with a row for each vertex, labelled by its geometry, and the columns `x` and `y`. */
  get_coordinates(options?: CoordinateOptions): DataFrame {
    const rules = {
      include_z: "boolean",
      include_m: "boolean",
      ignore_index: "boolean",
      index_parts: "boolean",
    } as const;
    const given = checkOptions("get_coordinates", options, rules);
    const { store, index } = subjectOf(this, "get_coordinates");
    const rows = vertexRows(store);
    const ordinate = (name: string, at: (vertex: number) => number): [string, Column] => [
      name,
      new FloatColumn(new Float64Array(rows.length).map((_, vertex) => at(vertex))),
    ];
    const columns = [ordinate("x", (at) => store.xy[2 * at]), ordinate("y", (at) => store.xy[2 * at + 1])];
    if (given.include_z) columns.push(ordinate("z", (at) => store.z?.[at] ?? NaN));
    if (given.include_m) columns.push(ordinate("m", (at) => store.m?.[at] ?? NaN));
    if (given.ignore_index) return wrapFrame(new Table(columns));
    const levels = [...index.take(rows).levels];
    if (given.index_parts)
      levels.push({
        name: null,
        column: new IntegerColumn(rows.map((row, at) => at - store.firstVertex(row))),
      });
    return wrapFrame(new Table(columns, { index: RowIndex.fromLevels(levels) }));
  }
}
