import { GeonoteError, quote } from "../../support/errors.js";
import { MICROS_PER_DAY, type TemporalColumn } from "../columns/index.js";

export const MICROS_PER_SECOND = 1_000_000;
export const MICROS_PER_MINUTE = 60_000_000;

/** Gives the microseconds by which a zone's clocks are ahead of UTC at an instant. */
export type OffsetAt = (micros: number) => number;

const zones = new Map<string, OffsetAt>();

/** "+01:00", "-0330", "+01" or "Z" in microseconds; NaN for anything else. */
export function parseOffset(text: string): number {
  if (/^(Z|UTC|GMT)$/i.test(text)) return 0;
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])([01]\d|2[0-3])(?::?([0-5]\d)(?::([0-5]\d))?)?$/.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * (+hours * 3600 + +minutes * 60 + +seconds) * MICROS_PER_SECOND;
}

/** An offset as "+01:00". */
export function formatOffset(micros: number): string {
  const clock = new Date(Math.abs(micros) / 1000).toISOString().slice(11, 19);
  return (micros < 0 ? "-" : "+") + clock.replace(/:00$/, "");
}

/** The offsets of "UTC", of a fixed offset or of an IANA zone. */
export function offsetsOf(zone: string): OffsetAt {
  let offsetAt = zones.get(zone);
  if (offsetAt === undefined) {
    const fixed = parseOffset(zone);
    zones.set(zone, (offsetAt = Number.isNaN(fixed) ? namedZone(zone) : () => fixed));
  }
  return offsetAt;
}

function namedZone(timeZone: string): OffsetAt {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new GeonoteError(
      `There is no time zone ${quote(timeZone)}. Use "UTC", an offset such as "+01:00", or a name such as "Europe/Dublin".`,
    );
  }
  const exact: OffsetAt = (micros) =>
    parseOffset(format.format(Math.floor(micros / 1000)).split("GMT")[1] || "Z");
  // Intl is slow, so it is asked once for each midnight, and for each value only on days when clocks change.
  const midnights = new Map<number, number>();
  const atMidnight = (day: number): number => {
    if (!midnights.has(day)) midnights.set(day, exact(day * MICROS_PER_DAY));
    return midnights.get(day) as number;
  };
  return (micros) => {
    const day = Math.floor(micros / MICROS_PER_DAY);
    const offset = atMidnight(day);
    return offset === atMidnight(day + 1) ? offset : exact(micros);
  };
}

/** What clocks in the column's zone show, as microseconds since 1970. */
export function wallClock({ dtype, micros, timeZone }: TemporalColumn): Float64Array {
  if (dtype !== "instant" || timeZone === "UTC") return micros;
  const offsetAt = offsetsOf(timeZone);
  return micros.map((time) => (Number.isNaN(time) ? NaN : time + offsetAt(time)));
}

/** The instants at which a zone's clocks show a time: none if they skip it, two if they repeat it. */
export function instantsAt(wall: number, offsetAt: OffsetAt): number[] {
  const offsets = new Set([offsetAt(wall - MICROS_PER_DAY), offsetAt(wall + MICROS_PER_DAY)]);
  return [...offsets].filter((offset) => offsetAt(wall - offset) === offset).map((offset) => wall - offset);
}
