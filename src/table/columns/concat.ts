import { requireSameCrs } from "../../crs/compare.js";
import { concatGeometries } from "../../geometry/rows.js";
import { isAllMissing, missingColumn } from "./build.js";
import { type Column, isNumeric, valuesOf } from "./column.js";
import { columnFromValues } from "./from-values.js";
import { GeoColumn } from "./geo.js";
import { MixedColumn } from "./nested.js";
import { BoolColumn, FloatColumn, IntegerColumn } from "./numeric.js";
import { type Dictionary, StringColumn, Utf8Dictionary } from "./string.js";
import { TemporalColumn } from "./temporal.js";
import { type Validity, validityWhere } from "./validity.js";

/**
 * Columns end to end, in the narrowest type that loses nothing: integers and floats give floats, dates and
 * datetimes give datetimes, unrelated types give "mixed". `what` starts the error for differing CRSs.
 */
export function concatColumns(columns: readonly Column[], what = "concat"): Column {
  if (columns.length === 1) return columns[0];
  // A column with no values has no type of its own.
  const model = columns.find((column) => !isAllMissing(column)) ?? columns[0] ?? columnFromValues([]);
  const parts = columns.map((column) => (isAllMissing(column) ? missingColumn(model, column.size) : column));
  if (parts.length === 0) return model;
  const allAre = (...dtypes: string[]): boolean => parts.every((part) => dtypes.includes(part.dtype));
  if (allAre("geometry")) return concatGeo(parts as GeoColumn[], what);
  if (allAre("string", "category")) return concatStrings(parts as StringColumn[]);
  if (allAre("integer")) return concatIntegers(parts as IntegerColumn[]);
  if (allAre("bool")) {
    const flags = parts as BoolColumn[];
    return new BoolColumn(
      joined(
        Uint8Array,
        flags.map((part) => part.values),
      ),
      joinedValidity(flags),
    );
  }
  if (allAre("date", "datetime") || allAre("instant") || allAre("duration")) {
    const times = parts as TemporalColumn[];
    const { dtype, timeZone } = times[0];
    return new TemporalColumn(
      allAre(dtype) ? dtype : "datetime",
      joined(
        Float64Array,
        times.map((part) => part.micros),
      ),
      times.every((part) => part.timeZone === timeZone) ? timeZone : "UTC",
    );
  }
  if (parts.every(isNumeric) && !parts.some(needsAllDigits)) {
    return new FloatColumn(
      joined(
        Float64Array,
        parts.map((part) => part.numbers()),
      ),
    );
  }
  const values = parts.flatMap(valuesOf);
  return allAre("mixed") ? new MixedColumn(values) : columnFromValues(values);
}

/** Whether the column holds an integer that a float would round. */
export function needsAllDigits(column: Column): boolean {
  if (column.dtype !== "integer" || column.values instanceof Int32Array) return false;
  return column.values.some((value) => !Number.isSafeInteger(Number(value)));
}

function joined<A extends { length: number; set(part: A, at: number): void }>(
  Kind: new (length: number) => A,
  parts: readonly A[],
): A {
  const whole = new Kind(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

function joinedValidity(parts: readonly (BoolColumn | IntegerColumn)[]): Validity {
  if (parts.every((part) => part.validity === null)) return null;
  const missing = joined<Uint8Array>(
    Uint8Array,
    parts.map((part) => new Uint8Array(part.size).map((_, row) => (part.isNull(row) ? 1 : 0))),
  );
  return validityWhere(missing.length, (row) => missing[row] === 0);
}

function concatIntegers(parts: readonly IntegerColumn[]): IntegerColumn {
  const arrays = parts.map((part) => part.values);
  const widen = (values: Int32Array | BigInt64Array): BigInt64Array =>
    values instanceof Int32Array ? BigInt64Array.from(values, BigInt) : values;
  const values = arrays.every((array) => array instanceof Int32Array)
    ? joined<Int32Array>(Int32Array, arrays)
    : joined<BigInt64Array>(BigInt64Array, arrays.map(widen));
  return new IntegerColumn(values, joinedValidity(parts));
}

function concatGeo(parts: readonly GeoColumn[], what: string): GeoColumn {
  const crs = parts.find((part) => part.crs !== null)?.crs ?? null;
  for (const part of parts) requireSameCrs(what, crs, part.crs);
  return new GeoColumn(concatGeometries(parts.map((part) => part.store)), crs);
}

export function textsOf(dictionary: Dictionary): string[] {
  return Array.from({ length: dictionary.length }, (_, code) => dictionary.at(code) as string);
}

function concatStrings(parts: readonly StringColumn[]): StringColumn {
  const { dictionary, dtype } = parts[0];
  const isShared = (part: StringColumn): boolean =>
    part.dtype === dtype &&
    (part.dictionary === dictionary ||
      (dtype === "category" &&
        JSON.stringify(textsOf(part.dictionary)) === JSON.stringify(textsOf(dictionary))));
  const codes = joined<Int32Array>(
    Int32Array,
    parts.map((part) => part.codes),
  );
  if (parts.every(isShared)) return new StringColumn(codes, dictionary, dtype);
  const compact = parts.map((part) =>
    part.dictionary.length > 4 * part.size ? StringColumn.fromStrings(valuesOf(part)) : part,
  );
  let at = 0;
  let firstCode = 0;
  for (const part of compact) {
    for (let row = 0; row < part.size; row++)
      codes[at++] = part.codes[row] < 0 ? -1 : part.codes[row] + firstCode;
    firstCode += part.dictionary.length;
  }
  return new StringColumn(
    codes,
    concatDictionaries(
      compact.map((part) => part.dictionary),
      firstCode,
    ),
  );
}

function concatDictionaries(parts: readonly Dictionary[], length: number): Dictionary {
  if (!parts.some((part) => part instanceof Utf8Dictionary && part.length * 2 > length)) {
    const texts = new Array<string>(length);
    let at = 0;
    for (const part of parts)
      for (let code = 0; code < part.length; code++) texts[at++] = part.at(code) as string;
    return texts;
  }
  const offsets = new Int32Array(length + 1);
  let at = 0;
  const chunks = parts.map((part) => {
    if (part instanceof Utf8Dictionary) {
      for (let i = 0; i < part.length; i++, at++)
        offsets[at + 1] = offsets[at] + part.offsets[i + 1] - part.offsets[i];
      return part.bytes.subarray(part.offsets[0], part.offsets[part.length]);
    }
    const texts = textsOf(part).map((text) => text.replace(/\p{Surrogate}/gu, "\ufffd"));
    for (let i = 0; i < texts.length; i++, at++) offsets[at + 1] = offsets[at] + Buffer.byteLength(texts[i]);
    return Buffer.from(texts.join(""));
  });
  return new Utf8Dictionary(Buffer.concat(chunks), offsets);
}
