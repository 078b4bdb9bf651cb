import { describeValue, GeonoteError, quote } from "../../support/errors.js";
import { isAllMissing, rowsWhere } from "../../table/columns/build.js";
import { type Column, TemporalColumn, type Value } from "../../table/columns/index.js";
import { formatCell } from "../../table/format.js";
import { parseIso } from "../../table/time/iso.js";
import { offsetsOf } from "../../table/time/zones.js";
import type { Comparison, Condition, Literal } from "./condition.js";

/** SQL's truth: `null` is unknown. */
type Test = (row: number) => boolean | null;

const COMPARISONS: Record<Comparison, (a: Value, b: Value) => boolean> = {
  // Unlike ===, this finds a bigint equal to a number.
  "=": (a, b) => a <= b && a >= b,
  "!=": (a, b) => !(a <= b && a >= b),
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

/** The rows for which a condition is true. */
export function rowsMatching(
  condition: Condition,
  columnOf: (name: string) => Column,
  size: number,
  call: string,
): Int32Array {
  const compile = (term: Condition): Test => {
    if ("terms" in term) return junction(term.terms.map(compile), term.kind === "or");
    if (term.kind === "not") {
      const inner = compile(term.term);
      return (row) => {
        const truth = inner(row);
        return truth === null ? null : !truth;
      };
    }
    const column = columnOf(term.column);
    if (term.kind === "null") return (row) => column.isNull(row);
    if (isAllMissing(column)) return () => null;
    const valueAt = comparableValues(column);
    const literal = (value: Literal): Value =>
      comparableLiteral(column, value, `${call}: in where, column ${quote(term.column)}`);
    const ifPresent =
      (test: Test): Test =>
      (row) =>
        column.isNull(row) ? null : test(row);
    if (term.kind === "like") {
      const matches = likeMatcher(term.pattern, term.ignoreCase);
      return ifPresent((row) => matches(formatCell(column, row) as string));
    }
    if (term.kind === "in") {
      const values = new Set(term.values.map(literal));
      return ifPresent((row) => values.has(valueAt(row)));
    }
    const holds = COMPARISONS[term.operator];
    if (term.to.kind === "literal") {
      const value = literal(term.to.value);
      return ifPresent((row) => holds(valueAt(row), value));
    }
    const other = columnOf(term.to.name);
    const otherAt = comparableValues(other);
    return ifPresent((row) => (other.isNull(row) ? null : holds(valueAt(row), otherAt(row))));
  };
  return rowsWhere(size, compile(condition));
}

/** AND, which false decides, or OR, which true decides. */
function junction(tests: Test[], decisive: boolean): Test {
  return (row) => {
    let result: boolean | null = !decisive;
    for (const test of tests) {
      const truth = test(row);
      if (truth === decisive) return decisive;
      if (truth === null) result = null;
    }
    return result;
  };
}

function comparableValues(column: Column): (row: number) => Value {
  if (column instanceof TemporalColumn) return (row) => column.micros[row];
  return column.dtype === "bool" ? (row) => column.values[row] : (row) => column.get(row);
}

function comparableLiteral(column: Column, value: Literal, subject: string): Value {
  const isText = typeof value === "string";
  if (column.dtype === "mixed") return value;
  if ((column.dtype === "string" || column.dtype === "category") && isText) return value;
  if (/^(integer|float|bool)$/.test(column.dtype) && !isText)
    return typeof value === "boolean" ? Number(value) : value;
  const time = isText && parseIso(value);
  if (column instanceof TemporalColumn && time) {
    if ((column.dtype === "instant") === (time.dtype === "instant")) return time.micros;
    if (column.dtype === "instant") return time.micros - offsetsOf(column.timeZone)(time.micros);
  }
  const advice =
    column instanceof TemporalColumn
      ? "Write a time as '2020-01-15' or '2020-01-15 08:30'"
      : "Write text in single quotes, and numbers without";
  throw new GeonoteError(
    `${subject} is of type ${column.dtype}, so it cannot be compared with ${describeValue(value)}. ${advice}.`,
  );
}

/** Takes each stretch between % signs at its first place, which needs no backtracking. */
function likeMatcher(pattern: string, ignoreCase: boolean): (text: string) => boolean {
  const stretches = pattern.split("%").map((stretch, i, all) => {
    const body = stretch.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&").replaceAll("_", ".");
    return new RegExp(
      `${i === 0 ? "^" : ""}${body}${i === all.length - 1 ? "$" : ""}`,
      ignoreCase ? "gsui" : "gsu",
    );
  });
  return (text) => {
    let at = 0;
    return stretches.every((stretch) => {
      stretch.lastIndex = at;
      const isFound = stretch.test(text);
      at = stretch.lastIndex;
      return isFound;
    });
  };
}
