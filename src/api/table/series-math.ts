import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { align } from "../../table/align.js";
import { constantColumn, flagsWhere } from "../../table/columns/build.js";
import { concatColumns } from "../../table/columns/concat.js";
import { type Column, columnFromValues, type Value } from "../../table/columns/index.js";
import { absolute, calculate, type Operator, roundColumn } from "../../table/compute/arithmetic.js";
import {
  combineFlags,
  compare,
  type Comparison,
  isIn,
  negateFlags,
  warnIfUnrelated,
} from "../../table/compute/compare.js";
import { choose } from "../../table/compute/fill.js";
import { scalarBeside } from "../../table/lookup.js";
import { LABELLED, SeriesBase, wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { columnOn, hasLabels, listFrom, type Scalar, type Values } from "./inputs.js";
import { withValues } from "./results.js";

/** The other side of an operation: a series (paired by label), an array (by position) or one value. */
export type Operand = Values | Scalar;

/** Options of the arithmetic methods. */
export interface ArithmeticOptions {
  /** Stands in for a value that is missing on one side only. */
  fill_value?: number;
}

function combine(
  owner: SeriesBase,
  other: unknown,
  call: string,
  operate: (a: Column, b: Column) => Column,
): Series {
  const data = owner[LABELLED];
  if (!hasLabels(other))
    return withValues(
      owner,
      operate(data.column, columnOn(other, data.index, `${call}: the other side`, data.column)),
    );
  const { index, left, right } = align(data, other[LABELLED]);
  return wrapSeries({
    name: data.name === other[LABELLED].name ? data.name : null,
    column: operate(left, right),
    index,
  });
}

function arithmetic(
  owner: SeriesBase,
  operator: Operator,
  other: unknown,
  options?: ArithmeticOptions,
  swap = false,
): Series {
  const call = swap ? `r${operator}` : operator;
  const { fill_value } = checkOptions(call, options, { fill_value: "number" });
  const filled = (side: Column, partner: Column): Column =>
    fill_value === undefined
      ? side
      : choose(
          flagsWhere(side.size, (row) => !side.isNull(row) || partner.isNull(row)),
          side,
          constantColumn(fill_value, side.size),
          call,
        );
  return combine(owner, other, call, (a, b) =>
    swap ? calculate(operator, filled(b, a), filled(a, b)) : calculate(operator, filled(a, b), filled(b, a)),
  );
}

function valuesBeside(column: Column, values: Value[]): Column {
  return "micros" in column
    ? concatColumns(values.map((value) => scalarBeside(column, value)))
    : columnFromValues(values);
}

function comparison(owner: SeriesBase, call: Comparison, other: unknown): Series {
  return combine(owner, other, call, (a, b) => compare(call, a, b));
}

/** Arithmetic, comparisons and logic, value by value. */
export abstract class SeriesMath extends SeriesBase {
  /** `a + b`. It also joins text, and adds a duration to a time. */
  add(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "add", other, options);
  }

  /** `a - b`. Two times give a duration. */
  sub(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "sub", other, options);
  }

  /** `a * b`. */
  mul(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "mul", other, options);
  }

  /** `a / b`, always as floats. */
  div(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "div", other, options);
  }

  /** `a / b`, rounded down: Python's `//`. */
  floordiv(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "floordiv", other, options);
  }

  /** The remainder of `a / b`. As in Python, it has the sign of `b`. */
  mod(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "mod", other, options);
  }

  /** `a ** b`. */
  pow(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "pow", other, options);
  }

  /** `b + a`: puts text in front of each value. */
  radd(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "add", other, options, true);
  }

  /** `b - a`, as in `share.rsub(1)`. */
  rsub(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "sub", other, options, true);
  }

  /** `b / a`, as in `speed.rdiv(60)`. */
  rdiv(other: Operand, options?: ArithmeticOptions): Series {
    return arithmetic(this, "div", other, options, true);
  }

  /** `a == b`. A missing value equals nothing: find those with `isna()`. */
  eq(other: Operand): Series {
    return comparison(this, "eq", other);
  }

  /** `a != b`, which is true where either is missing. */
  ne(other: Operand): Series {
    return comparison(this, "ne", other);
  }

  /** `a < b`, which is false where either is missing. */
  lt(other: Operand): Series {
    return comparison(this, "lt", other);
  }

  /** `a <= b`, which is false where either is missing. */
  le(other: Operand): Series {
    return comparison(this, "le", other);
  }

  /** `a > b`, which is false where either is missing. */
  gt(other: Operand): Series {
    return comparison(this, "gt", other);
  }

  /** `a >= b`, which is false where either is missing. */
  ge(other: Operand): Series {
    return comparison(this, "ge", other);
  }

  /** True where both are: Python's `&`. A missing value counts as false. */
  and(other: Values | boolean): Series {
    return combine(this, other, "and", (a, b) => combineFlags("and", a, b));
  }

  /** True where either is: Python's `|`. A missing value counts as false. */
  or(other: Values | boolean): Series {
    return combine(this, other, "or", (a, b) => combineFlags("or", a, b));
  }

  /** True where exactly one is: Python's `^`. A missing value counts as false. */
  xor(other: Values | boolean): Series {
    return combine(this, other, "xor", (a, b) => combineFlags("xor", a, b));
  }

  /** True for false and false for true: Python's `~`. */
  not(): Series {
    return withValues(this, negateFlags(this[LABELLED].column));
  }

  /** Whether each value lies from `left` to `right`. `inclusive` says which ends count: both by default. */
  between(
    left: Operand,
    right: Operand,
    options?: { inclusive?: "both" | "neither" | "left" | "right" },
  ): Series {
    const { inclusive = "both" } = checkOptions("between", options, {
      inclusive: ["both", "neither", "left", "right"],
    });
    const above = comparison(this, inclusive === "both" || inclusive === "left" ? "ge" : "gt", left);
    return above.and(comparison(this, inclusive === "both" || inclusive === "right" ? "le" : "lt", right));
  }

  /** Whether each value is one of `values`. */
  isin(values: Values | Iterable<Value>): Series {
    const { column } = this[LABELLED];
    const choices =
      values instanceof SeriesBase
        ? values[LABELLED].column
        : valuesBeside(column, listFrom(values, "isin: values"));
    warnIfUnrelated("isin", choices, column);
    return withValues(this, isIn(column, choices));
  }

  /** `-a`. */
  neg(): Series {
    return this.mul(-1);
  }

  /** Each value without its sign. */
  abs(): Series {
    return withValues(this, absolute(this[LABELLED].column, this[LABELLED].name));
  }

  /** Rounds to a number of decimals; -3 rounds to thousands. As in pandas, halves go to the even neighbour. */
  round(decimals = 0): Series {
    checkValue("round", "decimals", decimals, "integer");
    return withValues(this, roundColumn(this[LABELLED].column, decimals, this[LABELLED].name));
  }

  /** Refuses to stand for a number, so that `a / b` or `a > 3` is an error rather than NaN or false. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.toString();
    throw new GeonoteError(
      "JavaScript's operators do not work on a Series. Use its methods: a.add(b), a.div(b), a.gt(3), a.eq(b), mask.and(other).",
    );
  }
}
