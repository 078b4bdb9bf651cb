import type { Rows } from "../../support/arrays.js";
import { CalendarDate, Duration, NaiveDateTime } from "../temporal-values.js";
import type { ColumnBase } from "./base.js";
import { gatherFloats } from "./gather.js";

export type TemporalType = "date" | "datetime" | "instant" | "duration";

export const MICROS_PER_DAY = 86_400_000_000;

/**
 * Microseconds, NaN where missing: since 1970 on the wall clock for a date or a naive datetime, since 1970 in
 * UTC for an instant. Floats hold every microsecond from 1685 to 2255, and every second beyond.
 */
export class TemporalColumn implements ColumnBase {
  readonly size: number;

  /** `timeZone` is where instants are shown: "UTC", an offset such as "+01:00", or an IANA name. */
  constructor(
    readonly dtype: TemporalType,
    readonly micros: Float64Array,
    readonly timeZone: string = "UTC",
  ) {
    this.size = micros.length;
  }

  isNull(row: number): boolean {
    return Number.isNaN(this.micros[row]);
  }

  get(row: number): Date | Duration | null {
    if (this.isNull(row)) return null;
    const milliseconds = this.micros[row] / 1000;
    if (this.dtype === "duration") return new Duration(milliseconds);
    if (this.dtype === "date") return new CalendarDate(milliseconds);
    return new (this.dtype === "datetime" ? NaiveDateTime : Date)(Math.floor(milliseconds));
  }

  take(rows: Rows): TemporalColumn {
    return new TemporalColumn(this.dtype, gatherFloats(this.micros, rows), this.timeZone);
  }
}
