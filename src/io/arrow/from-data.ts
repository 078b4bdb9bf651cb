import type { Data, DataType, Decimal, Field, Timestamp } from "apache-arrow";
import { range } from "../../support/arrays.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import {
  BinaryColumn,
  BoolColumn,
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  isValid,
  ListColumn,
  MICROS_PER_DAY,
  StringColumn,
  StructColumn,
  TemporalColumn,
  Utf8Dictionary,
  type Validity,
  validityWhere,
  valuesOf,
} from "../../table/columns/index.js";
import { parsedJsonColumn } from "./json-values.js";
import { arrow, EXTENSION_NAME, JSON_EXTENSION } from "./library.js";
import * as scalars from "./scalars.js";

/** One chunk of an Arrow column as a column of ours, sharing its buffers where the layouts agree. */
export function columnFromData(data: Data, field: Field, depth = 0): Column {
  checkLimit("max_nesting", depth, () => `Column ${quote(field.name)} is nested ${depth} levels deep`);
  checkLimit(
    "max_unpacked_bytes",
    data.length,
    () => `Column ${quote(field.name)} has ${data.length} values`,
  );
  const column = convert(data, field.name, depth);
  const extension = field.metadata?.get(EXTENSION_NAME);
  if (extension === JSON_EXTENSION && column.dtype === "string") return parsedJsonColumn(column);
  if (extension === "arrow.uuid" && column.dtype === "binary") {
    return StringColumn.fromStrings(valuesOf(column).map((bytes) => bytes && scalars.uuidText(bytes)));
  }
  return column;
}

function convert(data: Data, name: string, depth: number): Column {
  const { Type } = arrow();
  const { length } = data;
  const validity = validityOf(data);
  const child = (at: number): Column => columnFromData(data.children[at], data.type.children[at], depth + 1);
  const micros = (): Float64Array =>
    scalars.microsFrom(valuesIn(data), validity, 1000 ** (data.type as Timestamp).unit, name);
  switch (data.typeId) {
    case Type.Null:
      return new FloatColumn(new Float64Array(length).fill(NaN));
    case Type.Bool:
      return booleans(data, validity);
    case Type.Int:
      return integers(valuesIn(data), validity);
    case Type.Float:
      return floats(data, validity);
    case Type.Decimal:
      return decimals(data, validity, name);
    case Type.Date: {
      const ticks = valuesIn<Int32Array | BigInt64Array>(data);
      const isDays = ticks instanceof Int32Array;
      return scalars.timesFrom(
        "date",
        isDays
          ? scalars.floatsFrom(ticks, validity, MICROS_PER_DAY)
          : scalars.microsFrom(ticks, validity, 1e3, name),
        name,
      );
    }
    case Type.Timestamp: {
      const zone = (data.type as Timestamp).timezone;
      return scalars.timesFrom(zone ? "instant" : "datetime", micros(), name, zone || undefined);
    }
    case Type.Duration:
      return new TemporalColumn("duration", micros());
    case Type.Time:
      return scalars.clockTexts(micros());
    case Type.Utf8:
    case Type.LargeUtf8: {
      const codes = range(0, length);
      if (validity !== null)
        for (let row = 0; row < length; row++) if (!isValid(validity, row)) codes[row] = -1;
      return new StringColumn(codes, new Utf8Dictionary(data.values, offsetsOf(data, data.values.length)));
    }
    case Type.Binary:
    case Type.LargeBinary:
      return new BinaryColumn(offsetsOf(data, data.values.length), data.values, validity);
    case Type.FixedSizeBinary:
      return new BinaryColumn(evenOffsets(data, data.values.length), data.values, validity);
    case Type.Utf8View:
      return StringColumn.fromStrings(boxedValues(data, 16));
    case Type.BinaryView:
      return columnFromValues(boxedValues(data, 16));
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return listOf(offsetsOf(data, data.children[0].length), child(0), validity);
    case Type.FixedSizeList:
      return listOf(evenOffsets(data, data.children[0].length), child(0), validity);
    case Type.Struct: {
      const fields = (data.type.children as Field[]).map(
        (field, at) => [field.name ?? "", child(at)] as const,
      );
      if (fields.some(([, column]) => column.size !== length)) throw tooShort();
      return new StructColumn(length, new Map(fields), validity);
    }
    case Type.Dictionary:
      return decodeDictionary(data, validity, name, depth);
    case Type.Union:
      return columnFromValues(boxedValues(data, 0));
    default:
      throw new GeonoteError(
        `Column ${quote(name)} has the Arrow type ${data.type}, which geonote cannot hold. Leave it out with { columns }.`,
      );
  }
}

function tooShort(): Error {
  return new Error("a column has fewer values than its header says");
}

function valuesIn<T extends Int32Array | BigInt64Array | Float64Array | Uint16Array>(data: Data): T {
  if (data.values.length < data.length) throw tooShort();
  return data.values.subarray(0, data.length);
}

function boxedValues(data: Data, bytesPerValue: number): never[] {
  if ((data.values ?? data.typeIds).length < data.length * (bytesPerValue || 1)) throw tooShort();
  return Array.from(new (arrow().Vector)([data])) as never[];
}

function validityOf({ nullBitmap, nullCount, offset, length }: Data): Validity {
  if (!nullBitmap?.length || nullCount === 0) return null;
  if (nullBitmap.length * 8 < offset + length) throw tooShort();
  return offset === 0 ? nullBitmap : validityWhere(length, (row) => isValid(nullBitmap, offset + row));
}

function offsetsOf(data: Data, itemCount: number): Int32Array {
  if (data.length === 0) return new Int32Array(1);
  if (data.valueOffsets.length <= data.length) throw tooShort();
  const given = (data.valueOffsets as Int32Array | BigInt64Array).subarray(0, data.length + 1);
  const offsets = given instanceof Int32Array ? given : Int32Array.from(given, Number);
  let isOrdered = offsets[0] >= 0 && offsets[data.length] <= itemCount;
  for (let row = 0; row < data.length; row++) isOrdered &&= offsets[row] <= offsets[row + 1];
  if (!isOrdered) throw new Error("a column's offsets point outside its values");
  return offsets;
}

function evenOffsets({ length, stride }: Data, itemCount: number): Int32Array {
  if (stride < 0 || length * stride > itemCount) throw tooShort();
  const offsets = new Int32Array(length + 1);
  for (let row = 1; row <= length; row++) offsets[row] = row * stride;
  return offsets;
}

/** A slice of an Arrow list keeps all the items of the whole; ours spans exactly its own. */
function listOf(offsets: Int32Array, items: Column, validity: Validity): ListColumn {
  const [first, last] = [offsets[0], offsets[offsets.length - 1]];
  if (first === 0 && last === items.size) return new ListColumn(offsets, items, validity);
  const rebased = offsets.map((offset) => offset - first);
  return new ListColumn(rebased, items.take(range(first, last)), validity);
}

function booleans({ values: bits, offset, length }: Data, validity: Validity): BoolColumn {
  if (bits.length * 8 < offset + length) throw tooShort();
  const values = new Uint8Array(length);
  for (let row = 0; row < length; row++)
    values[row] = Number(isValid(bits, offset + row) && isValid(validity, row));
  return new BoolColumn(values, validity);
}

function integers(values: ArrayLike<number> | BigInt64Array | BigUint64Array, validity: Validity): Column {
  if (values instanceof Int32Array) return new IntegerColumn(values, validity);
  if (values instanceof BigInt64Array) return scalars.integersFrom64(values, validity);
  if (values instanceof BigUint64Array) return scalars.integersFromUnsigned64(values, validity);
  return IntegerColumn.fromNumbers(scalars.floatsFrom(values, validity));
}

function floats(data: Data, validity: Validity): FloatColumn {
  const values = valuesIn<Float64Array | Uint16Array>(data);
  if (values instanceof Float64Array && validity === null) return new FloatColumn(values);
  const numbers = values instanceof Uint16Array ? Array.from(values, arrow().util.uint16ToFloat64) : values;
  return new FloatColumn(scalars.floatsFrom(numbers, validity));
}

function decimals(data: Data, validity: Validity, name: string): Column {
  const { bitWidth, scale } = data.type as Decimal;
  const bytes = new Uint8Array(data.values.buffer, data.values.byteOffset, data.values.byteLength);
  const width = bitWidth / 8;
  if (!(width >= 4) || bytes.length < data.length * width) throw tooShort();
  const unscaled = Array.from({ length: data.length }, (_, row) =>
    isValid(validity, row)
      ? scalars.bigEndianInteger(bytes.slice(row * width, (row + 1) * width).reverse())
      : null,
  );
  return scalars.decimalsFrom(unscaled, scale, name);
}

function decodeDictionary(data: Data, validity: Validity, name: string, depth: number): Column {
  const chunks = (data.dictionary?.data ?? []) as Data<DataType>[];
  const entries = chunks.flatMap((chunk) => valuesOf(convert(chunk, name, depth + 1)));
  const codes = Int32Array.from(valuesIn<Int32Array>(data), (code, row) =>
    isValid(validity, row) ? Number(code) : -1,
  );
  if (codes.some((code) => code < -1 || code >= entries.length))
    throw new Error("a code is not in its dictionary");
  const areCategories =
    entries.every((entry) => typeof entry === "string") && new Set(entries).size === entries.length;
  return areCategories ? new StringColumn(codes, entries, "category") : columnFromValues(entries).take(codes);
}
