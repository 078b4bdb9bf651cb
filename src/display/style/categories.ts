import { describeValue, GeonoteError, listOf } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import type { Column, Value } from "../../table/columns/index.js";
import { parseColor } from "./color.js";
import { type Scale, swatchScale } from "./coloring.js";
import { categoryColors, parseColormap } from "./colormap.js";
import { parseNumberFormat } from "./number-format.js";
import type { ColorOptions } from "./options.js";

/** The distinct values of a column, and each row's place among them; `values.length` where it has none. */
export interface Categories {
  readonly values: Value[];
  readonly indices: Uint32Array;
}

/** The text of a value in a legend, a label or a panel's title. */
export function labelOf(value: Value): string {
  if (value instanceof Date) return value.toJSON();
  if (typeof value === "number")
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
  if (!Array.isArray(value) && !isPlainObject(value)) return String(value);
  return JSON.stringify(value, (_, item) => (typeof item === "bigint" ? String(item) : item));
}

const keyOf = (value: Value): string => (typeof value === "object" ? labelOf(value) : String(value));

/** Sorted, or in the order of a category column, or in the order `given`, which must cover every value. */
export function categoriesOf(column: Column, given?: readonly Value[], what = "categories"): Categories {
  const found = new Map<Value, number>();
  const seen: Value[] = [];
  const indices = new Uint32Array(column.size);
  for (let row = 0; row < column.size; row++) {
    const value = column.get(row);
    if (value === null) continue;
    const key = typeof value === "object" ? keyOf(value) : value;
    let place = found.get(key);
    if (place === undefined) found.set(key, (place = seen.push(value)));
    indices[row] = place;
  }

  const values = given ? [...given] : naturalOrder(column, seen);
  const places = new Map(values.map((value, i) => [keyOf(value), i]));
  const unlisted = seen.filter((value) => !places.has(keyOf(value)));
  if (unlisted.length > 0) {
    throw new GeonoteError(
      `${what} leaves out ${listOf(unlisted)}. Add every value, or filter those rows away.`,
    );
  }
  const moved = [values.length, ...seen.map((value) => places.get(keyOf(value)) as number)];
  for (let row = 0; row < indices.length; row++) indices[row] = moved[indices[row]];
  return { values, indices };
}

function naturalOrder(column: Column, seen: Value[]): Value[] {
  if (column.dtype !== "category") return [...seen].sort((a, b) => (a < b ? -1 : a > b ? 1 : 0));
  return Array.from({ length: column.dictionary.length }, (_, code) => column.dictionary.at(code));
}

/** The entries of a category-to-colour map, or `null` for any other `cmap`. */
export function colorTable(cmap: unknown): [Value, unknown][] | null {
  if (isPlainObject(cmap)) return Object.entries(cmap);
  return Object.prototype.toString.call(cmap) === "[object Map]" ? [...(cmap as Map<Value, unknown>)] : null;
}

export function categoryScale(call: string, column: Column, options: ColorOptions): Scale {
  const { cmap, categories, legend_kwds: { fmt } = {} } = options;
  if (categories != null && !Array.isArray(categories)) {
    throw new GeonoteError(`${call}: categories must be an array, but it is ${describeValue(categories)}.`);
  }
  const table = colorTable(cmap);
  const order = categories ?? table?.map(([value]) => value);
  const { values, indices } = categoriesOf(column, order, `${call}: ${categories ? "categories" : "cmap"}`);
  const format = fmt == null ? labelOf : parseNumberFormat(fmt, `${call}: legend_kwds.fmt`);
  const labels = values.map((value) => (typeof value === "number" ? format(value) : labelOf(value)));
  if (table === null) {
    const colormap = parseColormap(cmap ?? (values.length > 10 ? "tab20" : "tab10"), `${call}: cmap`);
    return swatchScale(categoryColors(colormap, values.length), indices, labels);
  }
  const colors = new Map(table.map(([value, color]) => [keyOf(value), color]));
  const palette = values.map((value) =>
    parseColor(colors.get(keyOf(value)), `${call}: cmap[${listOf([value])}]`),
  );
  return swatchScale(palette, indices, labels);
}
