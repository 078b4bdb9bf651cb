import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { isAllMissing } from "../../table/columns/build.js";
import { FloatColumn, IntegerColumn, MICROS_PER_DAY, TemporalColumn } from "../../table/columns/index.js";
import { CONTENTS, describeColumn } from "../../table/columns/numbers.js";
import { roundHalfEven } from "../../table/compute/arithmetic.js";
import { cast } from "../../table/compute/cast.js";
import { Table } from "../../table/table.js";
import {
  fieldOf,
  FIELDS,
  formatTimes,
  localize,
  type LocalizeOptions,
  roundTimes,
} from "../../table/time/fields.js";
import { MICROS_PER_SECOND, offsetsOf, wallClock } from "../../table/time/zones.js";
import type { DataFrame } from "../data-frame.js";
import { LABELLED, SeriesBase, wrapFrame } from "../internal.js";
import type { Series } from "../series.js";
import { withValues } from "./results.js";

const ACCEPTED = {
  times: ["date", "datetime", "instant"],
  durations: ["duration"],
  "times or durations": ["date", "datetime", "instant", "duration"],
};

function timesIn(owner: SeriesBase, call: string, kind: keyof typeof ACCEPTED = "times"): TemporalColumn {
  const { column, name } = owner[LABELLED];
  if (ACCEPTED[kind].includes(column.dtype)) return column as TemporalColumn;
  if (isAllMissing(column)) return new TemporalColumn("datetime", new Float64Array(column.size).fill(NaN));
  const remedy =
    kind === "durations" ? "Subtract two times, or use to_timedelta()." : "Convert it with to_datetime().";
  throw new GeonoteError(
    `dt.${call} works on ${kind}, but ${describeColumn(name)} holds ${CONTENTS[column.dtype]}. ${remedy}`,
  );
}

function field(owner: SeriesBase, name: keyof typeof FIELDS): Series {
  return withValues(owner, fieldOf(timesIn(owner, name), FIELDS[name]));
}

function rounded(
  owner: SeriesBase,
  call: string,
  frequency: string,
  round: (value: number) => number,
): Series {
  checkValue(`dt.${call}`, "the step", frequency, "string");
  return withValues(
    owner,
    roundTimes(timesIn(owner, call, "times or durations"), frequency, round, `dt.${call}`),
  );
}

/** The parts of times and durations: `series.dt`. Instants are read on the clock of their own zone. */
export class TimeAccessor extends SeriesBase {
  /** @internal */
  constructor(series: SeriesBase) {
    super();
    this[LABELLED] = series[LABELLED];
  }

  /** The year. */
  get year(): Series {
    return field(this, "year");
  }

  /** The quarter, from 1 to 4. */
  get quarter(): Series {
    return field(this, "quarter");
  }

  /** The month, from 1 to 12. */
  get month(): Series {
    return field(this, "month");
  }

  /** The day of the month, from 1. */
  get day(): Series {
    return field(this, "day");
  }

  /** The hour, from 0 to 23. */
  get hour(): Series {
    return field(this, "hour");
  }

  /** The minute of the hour. */
  get minute(): Series {
    return field(this, "minute");
  }

  /** The second of the minute. */
  get second(): Series {
    return field(this, "second");
  }

  /** The microsecond of the second. */
  get microsecond(): Series {
    return field(this, "microsecond");
  }

  /** The day of the week, from 0 for Monday to 6 for Sunday. */
  get dayofweek(): Series {
    return field(this, "dayofweek");
  }

  /** The day of the year, from 1. */
  get dayofyear(): Series {
    return field(this, "dayofyear");
  }

  /** The day on the calendar, without the time. */
  get date(): Series {
    return withValues(this, cast(timesIn(this, "date"), "date", null));
  }

  /** The zone that instants are shown in, or `null` for times with none. */
  get tz(): string | null {
    const { dtype, timeZone } = timesIn(this, "tz");
    return dtype === "instant" ? timeZone : null;
  }

  /** The whole days in each duration, rounded down. */
  get days(): Series {
    return withValues(
      this,
      IntegerColumn.fromNumbers(
        timesIn(this, "days", "durations").micros.map((micros) => Math.floor(micros / MICROS_PER_DAY)),
      ),
    );
  }

  /** The whole of each duration in seconds. */
  total_seconds(): Series {
    return withValues(
      this,
      new FloatColumn(
        timesIn(this, "total_seconds", "durations").micros.map((micros) => micros / MICROS_PER_SECOND),
      ),
    );
  }

  /** The English name of the day of the week. */
  day_name(): Series {
    return this.strftime("%A");
  }

  /** The English name of the month. */
  month_name(): Series {
    return this.strftime("%B");
  }

  /** A frame of the ISO 8601 `year`, `week` and `day` (1 for Monday). */
  isocalendar(): DataFrame {
    const times = timesIn(this, "isocalendar");
    const parts = Object.entries({ year: FIELDS.isoYear, week: FIELDS.isoWeek, day: FIELDS.isoDay });
    return wrapFrame(
      new Table(
        parts.map(([name, read]) => [name, fieldOf(times, read)]),
        { index: this[LABELLED].index },
      ),
    );
  }

  /** The times as text, in a format such as "%Y-%m-%d" or "%-d %B, %H:%M". */
  strftime(format: string): Series {
    checkValue("dt.strftime", "format", format, "string");
    return withValues(this, formatTimes(timesIn(this, "strftime"), format));
  }

  /** The midnight that starts each time's day. */
  normalize(): Series {
    return this.floor("D");
  }

  /** Rounds down to a step such as "D", "h" or "15min". */
  floor(freq: string): Series {
    return rounded(this, "floor", freq, Math.floor);
  }

  /** Rounds up to a step such as "D", "h" or "15min". */
  ceil(freq: string): Series {
    return rounded(this, "ceil", freq, Math.ceil);
  }

  /** Rounds to the nearest multiple of a step such as "D", "h" or "15min". */
  round(freq: string): Series {
    return rounded(this, "round", freq, roundHalfEven);
  }

  /** Says which zone's clocks the times were read from, such as "Europe/Dublin". `null` drops the zone and keeps the clock. */
  tz_localize(tz: string | null, options?: LocalizeOptions): Series {
    const given = checkOptions("dt.tz_localize", options, {
      ambiguous: ["raise", "earlier", "later", "NaT"],
      nonexistent: ["raise", "NaT"],
    });
    const times = timesIn(this, "tz_localize");
    if (tz === null) return withValues(this, new TemporalColumn("datetime", wallClock(times)));
    checkValue("dt.tz_localize", "tz", tz, "string");
    if (times.dtype === "instant")
      throw new GeonoteError(
        `dt.tz_localize: the times are in ${times.timeZone} already. To show them in another zone, use dt.tz_convert().`,
      );
    return withValues(this, localize(times, tz, given));
  }

  /** The same instants on the clocks of another zone. */
  tz_convert(tz: string): Series {
    checkValue("dt.tz_convert", "tz", tz, "string");
    const times = timesIn(this, "tz_convert");
    if (times.dtype !== "instant")
      throw new GeonoteError(
        'dt.tz_convert: the times have no zone. Say which they are in first, as in dt.tz_localize("UTC").',
      );
    offsetsOf(tz);
    return withValues(this, new TemporalColumn("instant", times.micros, tz));
  }
}
