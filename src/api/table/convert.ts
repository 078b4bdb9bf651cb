import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type Column, columnFromValues, type Value } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import {
  type BinOptions,
  binValues,
  type CutOptions,
  equalEdges,
  quantileEdges,
} from "../../table/compute/bins.js";
import { toNumeric } from "../../table/compute/cast.js";
import type { Duration } from "../../table/temporal-values.js";
import { TIME_UNITS, type TimeUnit, toDatetime, toDuration } from "../../table/time/convert.js";
import { wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { labelledOf } from "../unwrap.js";
import { listFrom, type Values } from "./inputs.js";

/** What to do with a value that cannot be converted. */
export interface ConvertOptions {
  /** Throw (the default), or make it missing. */
  errors?: "raise" | "coerce";
}

/** Options of `to_datetime`. */
export interface DatetimeOptions extends ConvertOptions {
  /** The layout, such as "%d/%m/%Y %H:%M". By default one is guessed for all values; "mixed" guesses for each. */
  format?: string;
  /** Whether a guess reads 1/5/2020 as the 1st of May. */
  dayfirst?: boolean;
  /** Give instants in UTC, taking times with no zone to be in UTC. */
  utc?: boolean;
  /** For numbers: what they count since 1970. */
  unit?: TimeUnit;
}

const ERRORS = ["raise", "coerce"];
const BIN_RULES = { labels: "any", precision: "count", duplicates: ["raise", "drop"] } as const;

/** A series for a series or an array, and one value for one value. */
function converted(values: unknown, call: string, convert: (column: Column) => Column): Value {
  if (values === null || typeof values !== "object" || values instanceof Date)
    return convert(columnFromValues([values])).get(0);
  const data = labelledOf(values, `${call}: the first argument`);
  return wrapSeries({ ...data, column: convert(data.column) });
}

/** Reads text as numbers: integers if all are written as such, and otherwise floats. */
export function to_numeric(value: string | number, options?: ConvertOptions): Value;
export function to_numeric(values: Values, options?: ConvertOptions): Series;
export function to_numeric(values: unknown, options?: ConvertOptions): Value {
  const { errors = "raise" } = checkOptions("to_numeric", options, { errors: ERRORS });
  return converted(values, "to_numeric", (column) => toNumeric(column, errors, "to_numeric"));
}

/** Reads text or numbers as times: dates if there is no clock, and instants if there is a zone. */
export function to_datetime(value: string | number | Date, options?: DatetimeOptions): Value;
export function to_datetime(values: Values, options?: DatetimeOptions): Series;
export function to_datetime(values: unknown, options?: DatetimeOptions): Value {
  const given = checkOptions("to_datetime", options, {
    format: "string",
    dayfirst: "boolean",
    utc: "boolean",
    unit: TIME_UNITS,
    errors: ERRORS,
  });
  return converted(values, "to_datetime", (column) => toDatetime(column, given, "to_datetime"));
}

/** Makes durations from text such as "90min" or "1 day 02:30:00", or from numbers with a `unit`. */
export function to_timedelta(
  value: string | number,
  options?: ConvertOptions & { unit?: TimeUnit },
): Duration;
export function to_timedelta(values: Values, options?: ConvertOptions & { unit?: TimeUnit }): Series;
export function to_timedelta(values: unknown, options?: ConvertOptions & { unit?: TimeUnit }): Value {
  const given = checkOptions("to_timedelta", options, { unit: TIME_UNITS, errors: ERRORS });
  return converted(values, "to_timedelta", (column) => toDuration(column, given, "to_timedelta"));
}

function countOrList(value: unknown, what: string): number | number[] {
  if (typeof value !== "number") return listFrom(value, what);
  if (Number.isInteger(value) && value >= 1 && value <= 1e6) return value;
  throw new GeonoteError(
    `${what} must be a whole number of bins from 1 to a million, or an array, but it is ${value}.`,
  );
}

/** Sorts numbers into bins: a number of equal ones, or those between the given edges. Values outside are missing. */
export function cut(values: Values, bins: number | Values, options?: CutOptions): Series {
  const given = checkOptions("cut", options, { ...BIN_RULES, right: "boolean", include_lowest: "boolean" });
  const data = labelledOf(values, "cut: the first argument");
  const numbers = numbersOf(data.column, "cut", data.name);
  const edges = countOrList(bins, "cut: bins");
  return wrapSeries({
    ...data,
    column: binValues(
      numbers,
      typeof edges === "number" ? equalEdges(numbers, edges, given.right ?? true) : edges,
      given,
      "cut",
    ),
  });
}

/** Sorts numbers into `q` bins of equal count, or between quantiles such as `[0, 0.5, 0.9, 1]`. */
export function qcut(values: Values, q: number | Values, options?: BinOptions): Series {
  const given = checkOptions("qcut", options, BIN_RULES);
  const data = labelledOf(values, "qcut: the first argument");
  const numbers = numbersOf(data.column, "qcut", data.name);
  const shares = countOrList(q, "qcut: q");
  if (typeof shares !== "number" && !shares.every((share) => share >= 0 && share <= 1))
    throw new GeonoteError("qcut: quantiles must be from 0 to 1. To give the edges themselves, use cut().");
  return wrapSeries({
    ...data,
    column: binValues(numbers, quantileEdges(numbers, shares), { ...given, include_lowest: true }, "qcut"),
  });
}
