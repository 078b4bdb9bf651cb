import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { checkOptions, isPlainObject, type Rules } from "../../support/options.js";
import { sameLabels } from "../../table/align.js";
import { type Column, isNumeric } from "../../table/columns/index.js";
import { LABELLED } from "../internal.js";
import type { Series } from "../series.js";
import { hasLabels } from "../table/inputs.js";
import { labelledOf } from "../unwrap.js";
import type { Subject } from "./results.js";

/** Numbers, one for each row. */
export type Numbers = ArrayLike<number | bigint | null> | Series;

/** One number for all rows, or one for each. */
export type PerRow = number | Numbers;

/** The numbers of a series or an array, NaN where missing. They may be shared, so do not write to them. */
export function numbersOf(value: unknown, what: string): Float64Array {
  if (value instanceof Float64Array) return value;
  const { column } = labelledOf(value, what);
  return isNumeric(column) ? column.numbers() : parsedNumbers(column, what);
}

function parsedNumbers(column: Column, what: string): Float64Array {
  return new Float64Array(column.size).map((_, row) => {
    const value = column.get(row);
    if (value === null || (typeof value === "string" && value.trim() === "")) return NaN;
    if (typeof value !== "object" && !Number.isNaN(Number(value))) return Number(value);
    throw new GeonoteError(`${what} must hold numbers, but row ${row} is ${describeValue(value)}.`);
  });
}

/** An argument that is one number, or one for each row of the subject. NaN stands for a missing one. */
export function perRowNumbers(
  value: unknown,
  subject: Pick<Subject, "index" | "single">,
  what: string,
): number | Float64Array {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isNaN(value))) return Number(value);
  if (subject.single || typeof value !== "object" || value === null) {
    const expected = subject.single ? "a number" : "a number, or one for each row";
    throw new GeonoteError(`${what} must be ${expected}, but it is ${describeValue(value)}.`);
  }
  const numbers = numbersOf(value, what);
  const { size } = subject.index;
  if (numbers.length !== size) {
    throw new GeonoteError(
      `${what} has ${plural(numbers.length, "value")} for ${plural(size, "geometry", "geometries")}. Give one number, or one for each row.`,
    );
  }
  if (hasLabels(value) && !sameLabels(value[LABELLED].index, subject.index)) {
    throw new GeonoteError(
      `${what} is a Series whose labels differ from the geometries'. To pair them by position, pass its to_list().`,
    );
  }
  return numbers;
}

/** Like `perRowNumbers`, for a size that cannot be negative. */
export function perRowSizes(
  value: unknown,
  subject: Pick<Subject, "index" | "single">,
  what: string,
): number | Float64Array {
  const numbers = perRowNumbers(value, subject, what);
  const negative = typeof numbers === "number" ? numbers : (numbers.find((number) => number < 0) ?? 0);
  if (negative < 0) throw new GeonoteError(`${what} must be 0 or more, but it is ${negative}.`);
  return numbers;
}

/**
 * The options of a method whose first few may also be given in order, as Python allows:
 * `translate(2, 3)` or `translate({ yoff: 3 })`. `count` of the rules, from the first, can be.
 */
export function leadingOptions<T extends object>(
  call: string,
  args: readonly unknown[],
  count: number,
  rules: Rules<T>,
): T {
  const names = Object.keys(rules).slice(0, count);
  const given = args.slice(0, args.findLastIndex((value) => value !== undefined) + 1);
  const options = isPlainObject(given.at(-1)) || given.length > count ? given.pop() : undefined;
  const named = checkOptions(call, options as T, rules);
  given.forEach((value, position) => {
    const name = names[position] ?? `argument ${position + 1}`;
    if (value !== undefined && name in named)
      throw new GeonoteError(`${call}: ${name} is given twice, in order and by name.`);
    Object.assign(named, checkOptions(call, { [name]: value } as T, rules));
  });
  return named;
}
