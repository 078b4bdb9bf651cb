import { range } from "../../support/arrays.js";
import { flagsWhere } from "../columns/build.js";
import { concatColumns, textsOf } from "../columns/concat.js";
import {
  type BoolColumn,
  type Column,
  columnFromValues,
  StringColumn,
  type Value,
} from "../columns/index.js";
import { sharedIds } from "../keys/match.js";
import { inheritCrs } from "../reduce/aggregate.js";

export function missingFlags(column: Column, wanted = true): BoolColumn {
  return flagsWhere(column.size, (row) => column.isNull(row) === wanted);
}

/** `kept` where `keep` is true and `other` elsewhere, in the narrowest type that holds what was chosen. */
export function choose(keep: BoolColumn, kept: Column, other: Column, call: string): Column {
  const replaced = range(0, kept.size).filter((row) => keep.values[row] === 0);
  return overwrite(kept, replaced, other.take(replaced), call);
}

/** The column with `values` in the given rows. */
function overwrite(column: Column, rows: Int32Array, values: Column, call: string): Column {
  if (rows.length === 0) return column;
  const sources = range(0, column.size);
  rows.forEach((row, i) => (sources[row] = column.size + i));
  const result = concatColumns([column, inheritCrs(values, column)], call).take(sources);
  if (result.dtype === "mixed") return columnFromValues(result.values);
  return column.dtype === "category" && result.dtype === "string"
    ? withCategories(result, textsOf(column.dictionary))
    : result;
}

/** The text as categories: the `known` ones in their order, then any others as they appear. */
export function withCategories(column: StringColumn, known: readonly string[]): StringColumn {
  const codes = new Map(known.map((text, code) => [text, code]));
  const codeAt = (_: number, row: number): number => {
    const text = column.get(row);
    return text === null ? -1 : (codes.get(text) ?? codes.set(text, codes.size).size - 1);
  };
  return new StringColumn(column.codes.map(codeAt), [...codes.keys()], "category");
}

/** Replaces each of the values `from` by its partner in `to`. */
export function replaceValues(column: Column, from: Column, to: readonly Value[]): Column {
  const { left, right, count } = sharedIds([column], [from]);
  const partners = new Int32Array(count).fill(-1);
  right.forEach((id, i) => (partners[id] = i));
  const rows = range(0, column.size).filter((row) => partners[left[row]] >= 0);
  return overwrite(
    column,
    rows,
    columnFromValues(Array.from(rows, (row) => to[partners[left[row]]])),
    "replace",
  );
}
