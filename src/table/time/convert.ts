import { describeValue, GeonoteError } from "../../support/errors.js";
import { isAllMissing } from "../columns/build.js";
import { type Column, MICROS_PER_DAY, StringColumn, TemporalColumn } from "../columns/index.js";
import { CONTENTS, isText } from "../columns/numbers.js";
import { formatCell } from "../format.js";
import { parseTimes, type ParseTimesOptions } from "./parse.js";

/** A unit of time: days, hours, minutes, seconds, and their thousandths. */
export type TimeUnit = "D" | "h" | "min" | "s" | "ms" | "us" | "ns";

const MICROS: Record<TimeUnit, number> = {
  D: MICROS_PER_DAY,
  h: 3.6e9,
  min: 6e7,
  s: 1e6,
  ms: 1e3,
  us: 1,
  ns: 1e-3,
};
export const TIME_UNITS = Object.keys(MICROS) as TimeUnit[];

const UNIT_WORDS: [RegExp, number][] = [
  [/^(w|weeks?)$/i, 7 * MICROS.D],
  [/^(d|days?)$/i, MICROS.D],
  [/^(h|hrs?|hours?)$/i, MICROS.h],
  [/^(m|mins?|minutes?)$/, MICROS.min],
  [/^(s|secs?|seconds?)$/i, MICROS.s],
  [/^(ms|milliseconds?)$/, MICROS.ms],
  [/^(us|microseconds?)$/, MICROS.us],
];

/** The furthest from 1970 that a `Date` reaches. */
const LIMIT = 8.64e18;

/** "90min", "1 day 02:30:00", "h" or "PT1H30M" in microseconds; NaN for anything else. */
export function parseDuration(text: string): number {
  const sign = text.trim().startsWith("-");
  let rest = text.trim().slice(sign ? 1 : 0);
  if (/^P[\dT]/.test(rest)) rest = rest.slice(1).replace(/T(.*)/, (_, clock) => clock.toLowerCase());
  let total = rest === "" ? NaN : 0;
  const unread = rest.replace(
    /(\d+):(\d\d):(\d\d(?:\.\d+)?)|(\d+\.?\d*|\.\d+|^) ?([a-z]+)/gi,
    (_, hours, minutes, seconds, count, word) => {
      if (word === undefined) total += hours * MICROS.h + minutes * MICROS.min + seconds * MICROS.s;
      else total += Number(count || 1) * (UNIT_WORDS.find(([pattern]) => pattern.test(word))?.[1] ?? NaN);
      return "";
    },
  );
  return /^[\s,]*$/.test(unread) ? Math.round(sign ? -total : total) : NaN;
}

function asText(column: Column): StringColumn {
  return isText(column)
    ? column
    : StringColumn.fromStrings(Array.from({ length: column.size }, (_, row) => formatCell(column, row)));
}

function scaled(column: Column, unit: TimeUnit, errors: string | undefined, what: string): Float64Array {
  const numbers =
    "numbers" in column
      ? column.numbers()
      : Float64Array.from(asText(column).codes, (_, row) => Number(column.get(row) || NaN));
  return numbers.map((count, row) => {
    const micros = Math.round(count * MICROS[unit]);
    if (Math.abs(micros) <= LIMIT) return micros;
    if (errors === "coerce" || column.isNull(row)) return NaN;
    throw new GeonoteError(
      `${what}: ${describeValue(column.get(row))}, in row ${row}, is not a time in the unit "${unit}". Check the unit, or pass { errors: "coerce" }.`,
    );
  });
}

export function toDatetime(
  column: Column,
  options: ParseTimesOptions & { unit?: TimeUnit },
  what: string,
): TemporalColumn {
  const { unit, format, utc, errors } = options;
  if (column instanceof TemporalColumn && column.dtype !== "duration")
    return utc ? new TemporalColumn("instant", column.micros) : column;
  if (unit !== undefined && format !== undefined)
    throw new GeonoteError(`${what}: give a unit for numbers or a format for text, but not both.`);
  if (unit !== undefined)
    return new TemporalColumn(utc ? "instant" : "datetime", scaled(column, unit, errors, what));
  if (
    isText(column) ||
    column.dtype === "mixed" ||
    isAllMissing(column) ||
    ("numbers" in column && format !== undefined)
  ) {
    return parseTimes(asText(column), options, what);
  }
  throw new GeonoteError(
    `${what}: cannot tell which times these ${CONTENTS[column.dtype]} stand for. Use to_datetime with a unit since 1970, such as { unit: "s" }, or a format such as { format: "%Y%m%d" }.`,
  );
}

export function toDuration(
  column: Column,
  { unit, errors }: { unit?: TimeUnit; errors?: string },
  what: string,
): TemporalColumn {
  if (column.dtype === "duration") return column;
  if (unit !== undefined) return new TemporalColumn("duration", scaled(column, unit, errors, what));
  const text = asText(column);
  const micros = Float64Array.from(text.codes, (code, row) => {
    const length = code < 0 ? NaN : parseDuration(text.get(row) as string);
    if (!Number.isNaN(length) || code < 0 || errors === "coerce") return length;
    throw new GeonoteError(
      `${what}: cannot read ${describeValue(column.get(row))} as a length of time. Write it like "90min" or "1 day 02:30:00", or give numbers a unit, as in to_timedelta(values, { unit: "s" }).`,
    );
  });
  return new TemporalColumn("duration", micros);
}
