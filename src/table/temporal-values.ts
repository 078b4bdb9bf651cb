import { INSPECT } from "../support/mime.js";

/**
 * A time with no zone. It is a `Date` whose UTC fields hold the wall clock, and whose local getters
 * (`getDate`, `getHours`, ...) read those same fields, so that it is the same on every machine.
 */
abstract class WallClock extends Date {
  override getFullYear(): number {
    return this.getUTCFullYear();
  }
  override getMonth(): number {
    return this.getUTCMonth();
  }
  override getDate(): number {
    return this.getUTCDate();
  }
  override getDay(): number {
    return this.getUTCDay();
  }
  override getHours(): number {
    return this.getUTCHours();
  }
  override getMinutes(): number {
    return this.getUTCMinutes();
  }
  override getSeconds(): number {
    return this.getUTCSeconds();
  }
  override getTimezoneOffset(): number {
    return 0;
  }
  override toJSON(): string {
    return this.toString();
  }
  [INSPECT](): string {
    return this.toString();
  }
}

/** A day on the calendar, as it comes out of a `date` column. It prints as `2020-01-15`. */
export class CalendarDate extends WallClock {
  override toString(): string {
    return this.toISOString().split("T")[0];
  }
}

/** A date and time with no zone, as it comes out of a `datetime` column. It prints as `2020-01-15T08:30:00`. */
export class NaiveDateTime extends WallClock {
  override toString(): string {
    return this.toISOString().replace(/(\.000)?Z$/, "");
  }
}

/** A length of time, as it comes out of a `duration` column. In arithmetic it counts as milliseconds. */
export class Duration {
  constructor(
    /** The whole length in milliseconds. */
    readonly milliseconds: number,
  ) {}

  /** The whole length in seconds. */
  total_seconds(): number {
    return this.milliseconds / 1000;
  }
  /** The same as `milliseconds`. */
  valueOf(): number {
    return this.milliseconds;
  }
  /** ISO 8601, such as `PT90S`. */
  toString(): string {
    return `${this.milliseconds < 0 ? "-" : ""}PT${Math.abs(this.total_seconds())}S`;
  }
  /** The same as `toString()`. */
  toJSON(): string {
    return this.toString();
  }
  [INSPECT](): string {
    return this.toString();
  }
}
