import { MICROS_PER_DAY, type StringColumn, TemporalColumn } from "../columns/index.js";
import { formatOffset, MICROS_PER_SECOND, offsetsOf, parseOffset } from "./zones.js";

/** A time read from text. `micros` is on the wall clock, or in UTC for an instant. */
export interface ParsedTime {
  readonly dtype: "date" | "datetime" | "instant";
  readonly micros: number;
  /** In microseconds, and 0 unless it is an instant. */
  readonly offset: number;
}

/** Microseconds from 1970 to the start of a day; NaN if the calendar has no such day. */
export function dayStart(year: number, month: number, day: number): number {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const monthLength = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= monthLength)) return NaN;
  // Date.UTC takes years below 100 for 19xx, so go one 400-year cycle of 146,097 days forward and back.
  return (Date.UTC(year + 400, month - 1, day) / 86_400_000 - 146_097) * MICROS_PER_DAY;
}

/** Microseconds since midnight; NaN if clocks never show that time. `fraction` is the digits after the point. */
export function timeOfDay(hour: number, minute: number, second: number, fraction = ""): number {
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  return (
    (hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + Number(fraction.slice(0, 6).padEnd(6, "0"))
  );
}

const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(Z|UTC|[+-][\d:]+)?)?$/;

/** Reads `2020-01-15`, `2020-01-15T08:30:00.5` or `2020-01-15 08:30+01:00`. Anything else gives `null`. */
export function parseIso(text: string): ParsedTime | null {
  const match = ISO.exec(text);
  if (match === null) return null;
  const [, year, month, day, hour, minute, second = "0", fraction, zone] = match;
  const offset = zone === undefined ? 0 : parseOffset(zone);
  const time = hour === undefined ? 0 : timeOfDay(+hour, +minute, +second, fraction);
  const micros = dayStart(+year, +month, +day) + time - offset;
  if (Number.isNaN(micros)) return null;
  return { dtype: hour === undefined ? "date" : zone === undefined ? "datetime" : "instant", micros, offset };
}

/**
 * A column of the parsed times, with `null` for a missing one. Instants keep their offset if they share one,
 * and are otherwise shown in UTC. The result is `null` if only some have a zone: nothing says where the rest are.
 */
export function columnOfTimes(
  size: number,
  timeAt: (row: number) => ParsedTime | null,
): TemporalColumn | null {
  const micros = new Float64Array(size).fill(NaN);
  let dtype: ParsedTime["dtype"] | undefined;
  let offset: number | undefined;
  for (let row = 0; row < size; row++) {
    const time = timeAt(row);
    if (time === null) continue;
    if (dtype !== undefined && (dtype === "instant") !== (time.dtype === "instant")) return null;
    if (dtype === undefined || dtype === "date") dtype = time.dtype;
    offset = offset === undefined || offset === time.offset ? time.offset : 0;
    micros[row] = time.micros;
  }
  return new TemporalColumn(dtype ?? "datetime", micros, offset ? formatOffset(offset) : "UTC");
}

/** For readers: the text as dates, datetimes or instants if every value is ISO 8601 of one kind, else `null`. */
export function temporalFromIso(column: StringColumn): TemporalColumn | null {
  let parsed = 0;
  let failed = false;
  const times = columnOfTimes(column.size, (row) => {
    if (failed || column.isNull(row)) return null;
    const time = parseIso(column.get(row) as string);
    if (time === null) failed = true;
    else parsed++;
    return time;
  });
  return failed || parsed === 0 ? null : times;
}

/** ISO 8601, with as many of 0, 3 or 6 decimals as it needs. An instant ends in "Z" or its zone's offset. */
export function formatIso({ dtype, timeZone }: TemporalColumn, micros: number, separator = "T"): string {
  if (dtype === "duration") return `${micros < 0 ? "-" : ""}PT${Math.abs(micros) / MICROS_PER_SECOND}S`;
  const offset = dtype === "instant" ? offsetsOf(timeZone)(micros) : 0;
  const seconds = Math.floor((micros + offset) / MICROS_PER_SECOND);
  const [day, clock] = new Date(seconds * 1000).toISOString().slice(0, -5).split("T");
  if (dtype === "date") return day;
  const rest = Math.round(micros + offset - seconds * MICROS_PER_SECOND);
  const fraction = rest === 0 ? "" : `.${String(rest).padStart(6, "0").replace(/000$/, "")}`;
  const zone = dtype !== "instant" ? "" : timeZone === "UTC" ? "Z" : formatOffset(offset);
  return day + separator + clock + fraction + zone;
}
