import { GeonoteError } from "../../support/errors.js";
import { isAllMissing, missingColumn } from "../columns/build.js";
import { needsAllDigits } from "../columns/concat.js";
import {
  type Column,
  columnFromValues,
  FloatColumn,
  IntegerColumn,
  MICROS_PER_DAY,
  StringColumn,
  TemporalColumn,
} from "../columns/index.js";
import { CONTENTS, isText, numbersOf } from "../columns/numbers.js";

export type Operator = "add" | "sub" | "mul" | "div" | "floordiv" | "mod" | "pow";

/** As in Python, a remainder has the sign of the divisor. */
function remainder(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
}

function floorDivide(a: number, b: number): number {
  return b === 0 ? a / b : Math.round((a - remainder(a, b)) / b);
}

function calculateFloats(operator: Operator, a: Float64Array, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  const size = out.length;
  if (operator === "add") for (let i = 0; i < size; i++) out[i] = a[i] + b[i];
  else if (operator === "sub") for (let i = 0; i < size; i++) out[i] = a[i] - b[i];
  else if (operator === "mul") for (let i = 0; i < size; i++) out[i] = a[i] * b[i];
  else if (operator === "div") for (let i = 0; i < size; i++) out[i] = a[i] / b[i];
  else if (operator === "mod") for (let i = 0; i < size; i++) out[i] = remainder(a[i], b[i]);
  else if (operator === "floordiv") for (let i = 0; i < size; i++) out[i] = floorDivide(a[i], b[i]);
  else for (let i = 0; i < size; i++) out[i] = a[i] === 1 ? 1 : a[i] ** b[i];
  return out;
}

const EXACT: Record<Exclude<Operator, "div">, (a: bigint, b: bigint) => bigint> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  mod: (a, b) => ((a % b) + b) % b,
  floordiv: (a, b) => (a - EXACT.mod(a, b)) / b,
  pow: (a, b) => a ** b,
};

/** Two columns of one size, row by row. Integers stay integers while every result is one and fits 64 bits. */
export function calculate(operator: Operator, left: Column, right: Column): Column {
  if (left instanceof TemporalColumn || right instanceof TemporalColumn)
    return calculateTimes(operator, left, right);
  if (operator === "add" && isText(left) && isText(right)) {
    return StringColumn.fromStrings(
      Array.from(left.codes, (_, row) =>
        left.isNull(row) || right.isNull(row) ? null : `${left.get(row)}${right.get(row)}`,
      ),
    );
  }
  if (![left, right].every((side) => "numbers" in side || isAllMissing(side)))
    throw mismatch(operator, left, right);
  const results = calculateFloats(operator, numbersOf(left, operator), numbersOf(right, operator));
  const isWhole = (side: Column): boolean => side.dtype === "integer" || side.dtype === "bool";
  if (operator === "div" || !isWhole(left) || !isWhole(right)) return new FloatColumn(results);
  let largest = 0;
  for (let row = 0; row < results.length; row++) {
    if (Math.floor(results[row]) < results[row]) return new FloatColumn(results);
    if (Math.abs(results[row]) > largest) largest = Math.abs(results[row]);
  }
  if (largest >= 2 ** 63 || (operator === "pow" && numbersOf(right, operator).some((power) => power < 0)))
    return new FloatColumn(results);
  if (largest < 2 ** 53 && !needsAllDigits(left) && !needsAllDigits(right))
    return IntegerColumn.fromNumbers(results);
  return columnFromValues(
    Array.from(results, (rough, row) =>
      Number.isNaN(rough) || left.isNull(row) || right.isNull(row)
        ? null
        : EXACT[operator](BigInt(left.get(row)), BigInt(right.get(row))),
    ),
  );
}

function calculateTimes(operator: Operator, left: Column, right: Column): Column {
  const kindOf = (side: Column): string =>
    side.dtype === "date" ? "datetime" : "numbers" in side ? "number" : side.dtype;
  const rawOf = (side: Column): Float64Array => ("micros" in side ? side.micros : numbersOf(side, operator));
  const compute = (): Float64Array => calculateFloats(operator, rawOf(left), rawOf(right));
  const form = `${kindOf(left)} ${operator} ${kindOf(right)}`;
  if (/^duration (div|floordiv) duration$/.test(form)) return new FloatColumn(compute());
  if (
    /^((datetime|instant) sub \2|duration (add|sub|mod) duration|duration (mul|div) number|number mul duration)$/.test(
      form,
    )
  ) {
    return new TemporalColumn(
      "duration",
      compute().map((micros) => (Number.isFinite(micros) ? Math.round(micros) : NaN)),
    );
  }
  if (/^((datetime|instant) (add|sub) duration|duration add (datetime|instant))$/.test(form)) {
    const { dtype, timeZone } = (left.dtype === "duration" ? right : left) as TemporalColumn;
    const micros = compute();
    const hasClock = dtype === "date" && micros.some((time) => Math.abs(time % MICROS_PER_DAY) > 0);
    return new TemporalColumn(hasClock ? "datetime" : dtype, micros, timeZone);
  }
  if (isAllMissing(left) || isAllMissing(right))
    return missingColumn(left instanceof TemporalColumn ? left : right, left.size);
  throw mismatch(operator, left, right);
}

function mismatch(operator: Operator, left: Column, right: Column): GeonoteError {
  const sides = [left, right];
  let remedy =
    'Convert text with to_numeric(), or turn numbers into text with astype("string") to join them.';
  if (sides.some((side) => side instanceof TemporalColumn)) {
    remedy =
      "Make times with to_datetime(), lengths of time with to_timedelta(), and give a zone with dt.tz_localize().";
  } else if (sides.some((side) => side.dtype === "geometry")) {
    remedy = "For geometries use union(), difference(), translate() or scale().";
  }
  return new GeonoteError(
    `${operator} cannot combine ${CONTENTS[left.dtype]} with ${CONTENTS[right.dtype]}. ${remedy}`,
  );
}

/** The size of each value, without its sign. */
export function absolute(column: Column, name: string | null): Column {
  if (column.dtype === "duration") return new TemporalColumn("duration", column.micros.map(Math.abs));
  const values = numbersOf(column, "abs", name);
  if (column.dtype !== "integer") return new FloatColumn(values.map(Math.abs));
  return calculate("mul", column, IntegerColumn.fromNumbers(values.map(Math.sign)));
}

/** Halves go to the even neighbour, as in NumPy. */
export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

export function roundTo(value: number, decimals: number): number {
  const scale = Number(`1e${Math.abs(decimals)}`);
  const rounded = decimals < 0 ? roundHalfEven(value / scale) * scale : roundHalfEven(value * scale) / scale;
  return Number.isFinite(rounded) ? rounded : value;
}

export function roundColumn(column: Column, decimals: number, name: string | null): Column {
  if (column.dtype === "integer" && decimals >= 0) return column;
  const values = numbersOf(column, "round", name).map((value) => roundTo(value, decimals));
  return column.dtype === "integer" ? IntegerColumn.fromNumbers(values) : new FloatColumn(values);
}
