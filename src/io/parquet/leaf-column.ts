import type { SchemaElement } from "hyparquet";
import { parseFloat16 } from "hyparquet/src/convert.js";
import { gatherInts } from "../../table/columns/gather.js";
import {
  BinaryColumn,
  BoolColumn,
  type Column,
  FloatColumn,
  IntegerColumn,
  isValid,
  MICROS_PER_DAY,
  StringColumn,
  TemporalColumn,
  Utf8Dictionary,
  type Validity,
  valuesOf,
} from "../../table/columns/index.js";
import { parsedJsonColumn } from "../arrow/json-values.js";
import type { FieldHint } from "../arrow/ipc-message.js";
import * as scalars from "../arrow/scalars.js";
import { ByteValues, type FixedValues, gatherItems } from "./leaf-values.js";
import type { Leaf } from "./pages.js";
import { annotationOf, CATEGORIES } from "./schema.js";

const JULIAN_DAY_OF_1970 = 2_440_588;

/** The values of a leaf, spread over `size` rows, as the column that their type calls for. */
export function leafColumn(
  leaf: Leaf,
  size: number,
  validity: Validity,
  name: string,
  hint: FieldHint | undefined,
): Column {
  const { element, values } = leaf;
  if (annotationOf(element) === "NULL") return new FloatColumn(new Float64Array(size).fill(NaN));
  if (values instanceof ByteValues)
    return byteStrings(element, values, entryCodes(values, size, validity), validity, name, hint);
  const bytes = spread(values, size, validity);
  const items = <T>(convert: (item: Uint8Array) => T): (T | null)[] =>
    Array.from({ length: size }, (_, row) =>
      isValid(validity, row) ? convert(bytes.subarray(row * values.width, (row + 1) * values.width)) : null,
    );
  switch (element.type) {
    case "BOOLEAN":
      return new BoolColumn(bytes, validity);
    case "FLOAT":
      return new FloatColumn(scalars.floatsFrom(new Float32Array(bytes.buffer, 0, size), validity));
    case "DOUBLE": {
      const floats = new Float64Array(bytes.buffer, 0, size);
      return new FloatColumn(validity === null ? floats : scalars.floatsFrom(floats, validity));
    }
    case "INT32":
      return integers(element, new Int32Array(bytes.buffer, 0, size), validity, name, hint);
    case "INT64":
      return integers(element, new BigInt64Array(bytes.buffer, 0, size), validity, name, hint);
    case "INT96":
      return scalars.timesFrom(
        "datetime",
        Float64Array.from(items(impalaMicros), (micros) => micros ?? NaN),
        name,
      );
  }
  switch (annotationOf(element)) {
    case "DECIMAL":
      return scalars.decimalsFrom(items(scalars.bigEndianInteger), scaleOf(element), name);
    case "UUID":
      return StringColumn.fromStrings(items(scalars.uuidText));
    case "FLOAT16":
      return new FloatColumn(Float64Array.from(items(parseFloat16), (value) => value ?? NaN));
    default:
      return new BinaryColumn(
        new Int32Array(size + 1).map((_, row) => row * values.width),
        bytes,
        validity,
      );
  }
}

/** Each row's place among the values that are not null, or -1. */
function positionsOf(count: number, size: number, validity: Validity): Int32Array {
  const positions = new Int32Array(size);
  let next = 0;
  for (let row = 0; row < size; row++) positions[row] = isValid(validity, row) ? next++ : -1;
  if (next !== count) throw new Error("a column's levels do not match its values");
  return positions;
}

/** Each row's entry, or -1 where it is null. */
export function entryCodes(values: ByteValues, size: number, validity: Validity): Int32Array {
  return gatherInts(values.codes, positionsOf(values.count, size, validity), -1);
}

function spread({ bytes, width, count }: FixedValues, size: number, validity: Validity): Uint8Array {
  if (validity === null && count === size) return bytes.subarray(0, size * width);
  const spaced = new Uint8Array(size * width);
  gatherItems(bytes, width, positionsOf(count, size, validity), spaced);
  return spaced;
}

function scaleOf({ logical_type, scale }: SchemaElement): number {
  return logical_type?.type === "DECIMAL" ? logical_type.scale : (scale ?? 0);
}

function impalaMicros(item: Uint8Array): number {
  const view = new DataView(item.buffer, item.byteOffset, 12);
  return (
    (view.getInt32(8, true) - JULIAN_DAY_OF_1970) * MICROS_PER_DAY + Number(view.getBigInt64(0, true) / 1000n)
  );
}

function integers(
  element: SchemaElement,
  values: Int32Array | BigInt64Array,
  validity: Validity,
  name: string,
  hint: FieldHint | undefined,
): Column {
  const logical = element.logical_type;
  const [kind, convertedUnit] = (annotationOf(element) ?? "").split("_");
  const unit = (
    logical && "unit" in logical ? logical.unit : convertedUnit
  ) as keyof typeof scalars.TICKS_PER_SECOND;
  const micros = (ticks: number = scalars.TICKS_PER_SECOND[unit]): Float64Array =>
    scalars.microsFrom(values, validity, ticks, name);
  if (kind === "TIME") return scalars.clockTexts(micros());
  if (kind === "TIMESTAMP") {
    if (logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC)
      return scalars.timesFrom("datetime", micros(), name);
    return scalars.timesFrom("instant", micros(), name, hint?.timeZone || "UTC");
  }
  if (hint?.ticksPerSecond) return new TemporalColumn("duration", micros(hint.ticksPerSecond));
  if (kind === "DECIMAL") {
    const unscaled = Array.from(scalars.widened(values), (value, row) =>
      isValid(validity, row) ? value : null,
    );
    return scalars.decimalsFrom(unscaled, scaleOf(element), name);
  }
  const isUnsigned = kind === "UINT" || (logical?.type === "INTEGER" && !logical.isSigned);
  if (values instanceof BigInt64Array) {
    if (!isUnsigned) return scalars.integersFrom64(values, validity);
    return scalars.integersFromUnsigned64(new BigUint64Array(values.buffer, 0, values.length), validity);
  }
  if (kind === "DATE")
    return scalars.timesFrom("date", scalars.floatsFrom(values, validity, MICROS_PER_DAY), name);
  if (!isUnsigned) return new IntegerColumn(values, validity);
  return IntegerColumn.fromNumbers(scalars.floatsFrom(new Uint32Array(values), validity));
}

function byteStrings(
  element: SchemaElement,
  values: ByteValues,
  codes: Int32Array,
  validity: Validity,
  name: string,
  hint: FieldHint | undefined,
): Column {
  const { offsets, bytes } = packedEntries(values);
  const kind = annotationOf(element);
  if (kind === "STRING" || kind === "UTF8" || kind === "ENUM" || kind === "JSON") {
    const texts = new StringColumn(codes, new Utf8Dictionary(bytes, offsets));
    if (kind === "JSON") return parsedJsonColumn(texts);
    return hint?.isCategory ? asCategories(texts, JSON.parse(hint.metadata.get(CATEGORIES) ?? "[]")) : texts;
  }
  const taken = new BinaryColumn(offsets, bytes).take(codes);
  if (kind !== "DECIMAL") return new BinaryColumn(taken.offsets, taken.bytes, validity);
  const unscaled = valuesOf(taken).map((item) => item && scalars.bigEndianInteger(item));
  return scalars.decimalsFrom(unscaled, scaleOf(element), name);
}

function packedEntries({ pages, entryPages, entryStarts, entryEnds }: ByteValues): {
  offsets: Int32Array;
  bytes: Uint8Array;
} {
  const count = entryEnds.length;
  const [starts, ends] = [entryStarts.values, entryEnds.values];
  const offsets = new Int32Array(count + 1);
  for (let code = 0; code < count; code++) offsets[code + 1] = offsets[code] + ends[code] - starts[code];
  const bytes = new Uint8Array(offsets[count]);
  for (let code = 0, to = 0; code < count; code++) {
    const page = pages[entryPages.values[code]];
    for (let from = starts[code], end = ends[code]; from < end;) bytes[to++] = page[from++];
  }
  return { offsets, bytes };
}

/** After those that are `listed`, the categories come in the order of the dictionary page. */
function asCategories({ codes, dictionary }: StringColumn, listed: readonly string[]): StringColumn {
  const places = new Map([...new Set(listed.map(String))].map((text, place) => [text, place]));
  const recoded = Int32Array.from({ length: dictionary.length }, (_, code) => {
    const text = dictionary.at(code) as string;
    if (!places.has(text)) places.set(text, places.size);
    return places.get(text) as number;
  });
  return new StringColumn(gatherInts(recoded, codes, -1), [...places.keys()], "category");
}
