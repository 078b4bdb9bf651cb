import {
  type Column,
  type IntegerColumn,
  isValid,
  type StringColumn,
  Utf8Dictionary,
  type Validity,
} from "../columns/index.js";
import { type Groups, isDense, numberByKey, numberDense, numberPairs, numberUtf8 } from "./hash.js";
import { valueKey } from "./value-key.js";

/** Numbers the column's distinct values in order of appearance. Missing values get -1. */
export function factorize(column: Column): Groups {
  switch (column.dtype) {
    case "bool":
      return numberDense(new Int32Array(column.values), 0, 2, skipInvalid(column.size, column.validity));
    case "integer":
      return factorizeIntegers(column);
    case "float":
      return factorizeFloats(column.values);
    case "date":
    case "datetime":
    case "instant":
    case "duration":
      return factorizeFloats(column.micros);
    case "string":
    case "category":
      return factorizeStrings(column);
    default: {
      const ids = new Int32Array(column.size).map((_, row) => (column.isNull(row) ? -1 : 0));
      return numberByKey((row) => valueKey(column.get(row)), ids);
    }
  }
}

/** The two 32-bit words of each 64-bit value, low word first. */
export function wordsOf(values: Float64Array | BigInt64Array): Int32Array {
  return new Int32Array(values.buffer, values.byteOffset, values.length * 2);
}

function skipInvalid(size: number, validity: Validity): Int32Array {
  const ids = new Int32Array(size);
  if (validity !== null) for (let row = 0; row < size; row++) if (!isValid(validity, row)) ids[row] = -1;
  return ids;
}

function factorizeIntegers({ values, validity, size }: IntegerColumn): Groups {
  const ids = skipInvalid(size, validity);
  if (!(values instanceof Int32Array)) return numberPairs(wordsOf(values), ids);
  let low = values[0] ?? 0;
  let high = low;
  for (let row = 1; row < size; row++) {
    if (values[row] < low) low = values[row];
    else if (values[row] > high) high = values[row];
  }
  if (isDense(high - low, size)) return numberDense(values, low, high - low + 1, ids);
  const words = new Int32Array(2 * size);
  for (let row = 0; row < size; row++) words[2 * row] = values[row];
  return numberPairs(words, ids);
}

function factorizeFloats(values: Float64Array): Groups {
  const ids = new Int32Array(values.length);
  const plain = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) ids[row] = -1;
    // Adding zero turns -0 into 0, whose bits differ.
    else plain[row] = values[row] + 0;
  }
  return numberPairs(wordsOf(plain), ids);
}

function factorizeStrings({ codes, dictionary, size }: StringColumn): Groups {
  if (!isDense(dictionary.length, size)) {
    const ids = codes.map((code) => (code < 0 ? -1 : 0));
    return numberByKey((row) => dictionary.at(codes[row]), ids);
  }
  // Codes are numbered first, and then only the entries in use are compared.
  const ids = codes.slice();
  const byCode = numberDense(ids, 0, dictionary.length, ids);
  const used = new Int32Array(dictionary.length).fill(-1);
  for (let id = 0; id < byCode.count; id++) used[codes[byCode.firstRows[id]]] = 0;
  const entries =
    dictionary instanceof Utf8Dictionary
      ? numberUtf8(dictionary, used)
      : numberByKey((code) => dictionary.at(code), used);
  if (entries.count === byCode.count) return byCode;
  for (let row = 0; row < size; row++) if (codes[row] >= 0) ids[row] = used[codes[row]];
  return numberDense(ids, 0, entries.count, ids);
}
