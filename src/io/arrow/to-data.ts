import type { Data, DataType, Field } from "apache-arrow";
import { GeonoteError, quote } from "../../support/errors.js";
import {
  type Column,
  MICROS_PER_DAY,
  type StringColumn,
  type TemporalColumn,
  type Validity,
  validityWhere,
} from "../../table/columns/index.js";
import { arrow } from "./library.js";
import { widened } from "./scalars.js";

/** A column that Arrow and Parquet have a type for. Geometries and mixed values are encoded first. */
export type PlainColumn = Exclude<Column, { dtype: "geometry" | "mixed" }>;

/** The Arrow type that holds a column. */
export function arrowTypeOf(column: PlainColumn): DataType {
  const A = arrow();
  switch (column.dtype) {
    case "bool":
      return new A.Bool();
    case "integer":
      return new A.Int64();
    case "float":
      return new A.Float64();
    case "string":
      return new A.Utf8();
    case "category":
      return new A.Dictionary(new A.Utf8(), new A.Int32());
    case "date":
      return new A.DateDay();
    case "datetime":
      return new A.Timestamp(A.TimeUnit.MICROSECOND);
    case "instant":
      return new A.Timestamp(A.TimeUnit.MICROSECOND, column.timeZone);
    case "duration":
      return new A.Duration(A.TimeUnit.MICROSECOND);
    case "binary":
      return new A.Binary();
    case "list":
      return new A.List(fieldOf("element", column.items as PlainColumn));
    case "struct":
      return new A.Struct(Array.from(column.fields, ([name, field]) => fieldOf(name, field as PlainColumn)));
  }
}

export function fieldOf(name: string, column: PlainColumn, metadata?: Map<string, string>): Field {
  return new (arrow().Field)(name, arrowTypeOf(column), true, metadata);
}

/** `makeData`, without the overloads that need the type known in advance. */
export function arrowData(type: DataType, length: number, validity: Validity, buffers: object): Data {
  const nulls = validity === null ? { nullCount: 0 } : { nullBitmap: validity };
  return arrow().makeData({ type, length, ...nulls, ...buffers } as never);
}

/** The column as Arrow data of the field's type, sharing its buffers where the layouts agree. */
export function dataFromColumn(column: PlainColumn, field: Field): Data {
  const { size } = column;
  const validity = "validity" in column ? column.validity : validityWhere(size, (row) => !column.isNull(row));
  const make = (buffers: object): Data => arrowData(field.type, size, validity, buffers);
  const child = (values: Column, at: number): Data =>
    dataFromColumn(values as PlainColumn, field.type.children[at]);
  switch (column.dtype) {
    case "bool": {
      const bits = new Uint8Array((size + 7) >> 3);
      for (let row = 0; row < size; row++) bits[row >> 3] |= column.values[row] << (row & 7);
      return make({ data: bits });
    }
    case "integer":
      return make({ data: widened(column.values) });
    case "float":
      return make({ data: column.values });
    case "string":
      return make(utf8Buffers(size, (row) => column.get(row), field.name));
    case "category":
      return make({
        data: column.codes.map((code) => Math.max(code, 0)),
        dictionary: categoriesOf(column, field),
      });
    case "binary":
      return make({ valueOffsets: column.offsets, data: column.bytes });
    case "list":
      return make({ valueOffsets: column.offsets, child: child(column.items, 0) });
    case "struct":
      return make({ children: [...column.fields.values()].map(child) });
    default:
      return make({ data: ticksOf(column) });
  }
}

function ticksOf({ dtype, micros }: TemporalColumn): Int32Array | BigInt64Array {
  if (dtype === "date") return Int32Array.from(micros, (value) => Math.floor(value / MICROS_PER_DAY));
  return BigInt64Array.from(micros, (value) => BigInt(Math.round(value || 0)));
}

function categoriesOf({ dictionary }: StringColumn, field: Field): unknown {
  const buffers = utf8Buffers(dictionary.length, (code) => dictionary.at(code), field.name);
  return new (arrow().Vector)([arrowData(field.type.dictionary, dictionary.length, null, buffers)]);
}

function utf8Buffers(size: number, textAt: (row: number) => string | null | undefined, name: string): object {
  const texts = Array.from({ length: size }, (_, row) => textAt(row) ?? "");
  const total = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0);
  if (total >= 2 ** 31) {
    throw new GeonoteError(
      `Column ${quote(name)} holds over 2 GB of text. Write the frame in several parts.`,
    );
  }
  const data = Buffer.alloc(total);
  const valueOffsets = new Int32Array(size + 1);
  for (let row = 0; row < size; row++) {
    valueOffsets[row + 1] = valueOffsets[row] + data.write(texts[row], valueOffsets[row]);
  }
  return { valueOffsets, data };
}
