import { GeonoteError, quote } from "../../support/errors.js";
import { IntegerColumn, MICROS_PER_DAY, StringColumn, TemporalColumn } from "../columns/index.js";
import { factorize } from "../keys/factorize.js";
import { parseDuration } from "./convert.js";
import { dayStart, formatIso } from "./iso.js";
import { MONTHS, WEEKDAYS } from "./names.js";
import { formatOffset, instantsAt, MICROS_PER_SECOND, offsetsOf, wallClock } from "./zones.js";

/** Reads a part of a time, whose wall clock is in the UTC fields of `date` and in `micros`. */
type Field<T = number> = (date: Date, micros: number) => T;

const weekday: Field = (date) => (date.getUTCDay() + 6) % 7;
const dayOfYear: Field = (date, micros) =>
  Math.floor((micros - dayStart(date.getUTCFullYear(), 1, 1)) / MICROS_PER_DAY) + 1;
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (date: Date): Date => new Date(date.getTime() + (3 - weekday(date, 0)) * 86_400_000);

export const FIELDS = {
  year: (date) => date.getUTCFullYear(),
  quarter: (date) => Math.floor(date.getUTCMonth() / 3) + 1,
  month: (date) => date.getUTCMonth() + 1,
  day: (date) => date.getUTCDate(),
  hour: (date) => date.getUTCHours(),
  minute: (date) => date.getUTCMinutes(),
  second: (date) => date.getUTCSeconds(),
  microsecond: (_, micros) => ((micros % MICROS_PER_SECOND) + MICROS_PER_SECOND) % MICROS_PER_SECOND,
  dayofweek: weekday,
  dayofyear: dayOfYear,
  isoYear: (date) => thursdayOf(date).getUTCFullYear(),
  isoWeek: (date) => Math.ceil(dayOfYear(thursdayOf(date), thursdayOf(date).getTime() * 1000) / 7),
  isoDay: (date) => weekday(date, 0) + 1,
} satisfies Record<string, Field>;

export function fieldOf(column: TemporalColumn, field: Field): IntegerColumn {
  const date = new Date(0);
  return IntegerColumn.fromNumbers(
    wallClock(column).map((micros) => {
      date.setTime(Math.floor(micros / 1000));
      return field(date, micros);
    }),
  );
}

const padded =
  (field: Field, width = 2): Field<string> =>
  (date, micros) =>
    String(field(date, micros)).padStart(width, "0");

const WRITERS: Record<string, Field<string>> = {
  Y: padded(FIELDS.year, 4),
  y: padded((date) => date.getUTCFullYear() % 100),
  m: padded(FIELDS.month),
  d: padded(FIELDS.day),
  j: padded(dayOfYear, 3),
  H: padded(FIELDS.hour),
  I: padded((date) => date.getUTCHours() % 12 || 12),
  M: padded(FIELDS.minute),
  S: padded(FIELDS.second),
  f: padded(FIELDS.microsecond, 6),
  G: padded(FIELDS.isoYear, 4),
  V: padded(FIELDS.isoWeek),
  u: padded(FIELDS.isoDay, 1),
  w: padded((date) => date.getUTCDay(), 1),
  p: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  B: (date) => MONTHS[date.getUTCMonth()],
  b: (date) => MONTHS[date.getUTCMonth()].slice(0, 3),
  A: (date) => WEEKDAYS[weekday(date, 0)],
  a: (date) => WEEKDAYS[weekday(date, 0)].slice(0, 3),
  "%": () => "%",
};

/** The times as text in a strftime format. "%-d" leaves out leading zeros. */
export function formatTimes(column: TemporalColumn, format: string): StringColumn {
  const { ids, firstRows } = factorize(column);
  const distinct = column.take(firstRows);
  const pieces = format
    .replace(/%./g, (code) => ({ "%F": "%Y-%m-%d", "%T": "%H:%M:%S", "%R": "%H:%M" })[code] ?? code)
    .split(/(%-?.)/);
  const unknown = pieces.find(
    (piece, k) => k % 2 === 1 && piece !== "%z" && !Object.hasOwn(WRITERS, piece.slice(-1)),
  );
  if (unknown)
    throw new GeonoteError(
      `strftime: there is no code ${unknown}. The codes are %${[...Object.keys(WRITERS), ..."zFTR"].join(" %")}.`,
    );
  const texts = Array.from(wallClock(distinct), (micros, id) => {
    const date = new Date(Math.floor(micros / 1000));
    const write = (code: string): string => {
      if (code === "%z")
        return column.dtype === "instant"
          ? formatOffset(micros - distinct.micros[id]).replaceAll(":", "")
          : "";
      const text = WRITERS[code.slice(-1)](date, micros);
      return code[1] === "-" ? text.replace(/^0+(?=.)/, "") : text;
    };
    return pieces.map((piece, k) => (k % 2 === 1 ? write(piece) : piece)).join("");
  });
  return new StringColumn(ids, texts);
}

/** Rounds on the wall clock to a multiple of a length of time such as "15min". */
export function roundTimes(
  column: TemporalColumn,
  frequency: string,
  round: (value: number) => number,
  call: string,
): TemporalColumn {
  const step = parseDuration(frequency);
  if (!(step > 0) || /w/i.test(frequency)) {
    throw new GeonoteError(
      `${call}: ${quote(frequency)} is not a fixed step such as "D", "h" or "15min". For months use dt.strftime("%Y-%m"), and for weeks dt.isocalendar().`,
    );
  }
  const wall = wallClock(column);
  const rounded = wall.map((micros) => round(micros / step) * step);
  if (column.dtype !== "instant")
    return new TemporalColumn(
      column.dtype === "date" && MICROS_PER_DAY % step !== 0 && step % MICROS_PER_DAY !== 0
        ? "datetime"
        : column.dtype,
      rounded,
    );
  const offsetAt = offsetsOf(column.timeZone);
  const micros = rounded.map((time, row) => {
    if (Number.isNaN(time)) return NaN;
    const sameOffset = time - (wall[row] - column.micros[row]);
    const choices = instantsAt(time, offsetAt);
    // A time that clocks skip becomes the moment at which they jump.
    return choices.includes(sameOffset) ? sameOffset : (choices[0] ?? time - offsetAt(time - MICROS_PER_DAY));
  });
  return new TemporalColumn("instant", micros, column.timeZone);
}

/** What `tz_localize` does on the nights when clocks change. */
export interface LocalizeOptions {
  /** For a time that clocks show twice: throw (the default), take one of the two, or make it missing. */
  ambiguous?: "raise" | "earlier" | "later" | "NaT";
  /** For a time that clocks skip: throw (the default), or make it missing. */
  nonexistent?: "raise" | "NaT";
}

/** The instants at which clocks in a zone show these times. */
export function localize(
  column: TemporalColumn,
  zone: string,
  { ambiguous = "raise", nonexistent = "raise" }: LocalizeOptions,
): TemporalColumn {
  const offsetAt = offsetsOf(zone);
  const micros = column.micros.map((wall) => {
    if (Number.isNaN(wall)) return NaN;
    const choices = instantsAt(wall, offsetAt);
    if (choices.length === 1) return choices[0];
    const rule = choices.length === 0 ? nonexistent : ambiguous;
    if (rule !== "raise")
      return rule === "NaT" ? NaN : (rule === "earlier" ? Math.min : Math.max)(...choices);
    const [problem, remedy] =
      choices.length === 0
        ? ["skip", '{ nonexistent: "NaT" }']
        : ["repeat", '{ ambiguous: "earlier" }, "later" or "NaT"'];
    throw new GeonoteError(
      `tz_localize: clocks in ${zone} ${problem} the time ${formatIso(column, wall, " ")}. Pass ${remedy}.`,
    );
  });
  return new TemporalColumn("instant", micros, zone);
}
