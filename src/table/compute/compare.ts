import { GeonoteError, listOf, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { flagsWhere, isAllMissing } from "../columns/build.js";
import { concatColumns, needsAllDigits, textsOf } from "../columns/concat.js";
import { BoolColumn, type Column, validityWhere } from "../columns/index.js";
import { areComparable, CONTENTS, conversionAdvice, isText } from "../columns/numbers.js";
import { sharedIds } from "../keys/match.js";
import { orderedNumbers } from "../reduce/aggregate.js";

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

/** Two columns of one size, row by row. As in pandas, a missing value gives false, or true for "ne". */
export function compare(comparison: Comparison, left: Column, right: Column): BoolColumn {
  const isEquality = comparison === "eq" || comparison === "ne";
  if (!areComparable(left, right)) {
    const message = `${comparison} cannot compare ${CONTENTS[left.dtype]} with ${CONTENTS[right.dtype]}`;
    if (!isEquality) throw new GeonoteError(`${message}. ${conversionAdvice(left, right)}`);
    warn(`${message}, so no values are equal. ${conversionAdvice(left, right)}`);
    return flagsWhere(left.size, () => comparison === "ne");
  }
  const [a, b] = comparableNumbers(left, right, isEquality);
  const out = new Uint8Array(a.length);
  if (comparison === "eq") for (let i = 0; i < a.length; i++) out[i] = +(a[i] === b[i]);
  else if (comparison === "ne") for (let i = 0; i < a.length; i++) out[i] = +(a[i] !== b[i]);
  else if (comparison === "lt") for (let i = 0; i < a.length; i++) out[i] = +(a[i] < b[i]);
  else if (comparison === "le") for (let i = 0; i < a.length; i++) out[i] = +(a[i] <= b[i]);
  else if (comparison === "gt") for (let i = 0; i < a.length; i++) out[i] = +(a[i] > b[i]);
  else for (let i = 0; i < a.length; i++) out[i] = +(a[i] >= b[i]);
  return new BoolColumn(out);
}

/** Floats that compare as the values do. */
function comparableNumbers(left: Column, right: Column, isEquality: boolean): Float64Array[] {
  if ("micros" in left && "micros" in right) return [left.micros, right.micros];
  if ("numbers" in left && "numbers" in right && !needsAllDigits(left) && !needsAllDigits(right))
    return [left.numbers(), right.numbers()];
  if (isEquality) {
    const ids = sharedIds([left], [right]);
    const numbers = new Float64Array(ids.left);
    for (let row = 0; row < left.size; row++) if (left.isNull(row)) numbers[row] = NaN;
    return [numbers, new Float64Array(ids.right)];
  }
  if (left.dtype === "category" && isText(right)) {
    const categories = textsOf(left.dictionary);
    const ranks = new Map(categories.map((category, rank) => [category, rank]));
    const rankAt = (_: number, row: number): number => {
      const text = right.get(row);
      if (text === null || ranks.has(text)) return ranks.get(text as string) ?? NaN;
      throw new GeonoteError(
        `${quote(text)} has no place in the order of the categories ${listOf(categories)}. Compare with one of them.`,
      );
    };
    return [
      Float64Array.from(left.codes, (code) => (code < 0 ? NaN : code)),
      Float64Array.from(right.codes, rankAt),
    ];
  }
  const ranks = orderedNumbers(concatColumns([left, right]));
  return [ranks.subarray(0, left.size), ranks.subarray(left.size)];
}

/** Whether each value is among `choices`. */
export function isIn(column: Column, choices: Column): BoolColumn {
  const { left, right, count } = sharedIds([column], [choices]);
  const chosen = new Uint8Array(count);
  for (const id of right) chosen[id] = 1;
  return flagsWhere(column.size, (row) => chosen[left[row]] === 1);
}

/** The column as true and false, or an error that names `what`. */
export function flagsOf(column: Column, what: string): BoolColumn {
  if (column.dtype === "bool") return column;
  if (isAllMissing(column))
    return new BoolColumn(
      new Uint8Array(column.size),
      validityWhere(column.size, () => false),
    );
  throw new GeonoteError(
    `${what} must hold true and false, but it holds ${CONTENTS[column.dtype]}. Make it with a comparison, such as gt(0) or eq("a").`,
  );
}

/** A missing value counts as false. */
export function combineFlags(operator: "and" | "or" | "xor", left: Column, right: Column): BoolColumn {
  const [a, b] = [left, right].map((side) => flagsOf(side, `${operator}: each side`).values);
  const out = new Uint8Array(a.length);
  for (let i = 0; i < a.length; i++)
    out[i] = operator === "and" ? a[i] & b[i] : operator === "or" ? a[i] | b[i] : a[i] ^ b[i];
  return new BoolColumn(out);
}

/** A missing value stays missing. */
export function negateFlags(column: Column): BoolColumn {
  const flags = flagsOf(column, "not: the series");
  return new BoolColumn(flagsWhere(flags.size, (row) => flags.get(row) === false).values, flags.validity);
}

/** Warns when `call` looks for values among others that can never equal them. */
export function warnIfUnrelated(call: string, sought: Column, among: Column): void {
  if (areComparable(sought, among)) return;
  warn(
    `${call} looked for ${CONTENTS[sought.dtype]} among ${CONTENTS[among.dtype]}, so nothing matches. ${conversionAdvice(sought, among)}`,
  );
}
