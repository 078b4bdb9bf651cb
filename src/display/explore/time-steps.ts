import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type Column, isNumeric, TemporalColumn } from "../../table/columns/index.js";
import { formatIso } from "../../table/time/iso.js";
import type { TimeOptions, TimePeriod } from "./options.js";

/** How much of an ISO 8601 time names each period. */
const PREFIXES: Record<TimePeriod, number> = { second: 19, minute: 16, hour: 13, day: 10, month: 7, year: 4 };
const PERIODS = Object.keys(PREFIXES) as TimePeriod[];
const MAX_STOPS = 400;

/** When each row of a layer is: ISO 8601 text or a number, `null` if unknown. */
export interface Timing {
  readonly kind: "dates" | "numbers";
  readonly values: readonly (string | number | null)[];
  readonly cumulative: boolean;
  readonly period: TimePeriod | undefined;
}

export function timingOf(call: string, column: Column, options?: TimeOptions): Timing {
  const { cumulative = false, period } = checkOptions(`${call}: time_kwds`, options, {
    cumulative: "boolean",
    period: PERIODS,
  });
  if (column instanceof TemporalColumn && column.dtype !== "duration") {
    const values = Array.from(column.micros, (micros) =>
      Number.isNaN(micros) ? null : `${formatIso(column, micros)}T00:00:00`.slice(0, PREFIXES.second),
    );
    return { kind: "dates", values, cumulative, period };
  }
  if (!isNumeric(column)) {
    throw new GeonoteError(
      `${call}: time must be dates, times or numbers, but it is of type ${column.dtype}. Convert it with to_datetime.`,
    );
  }
  if (period) throw new GeonoteError(`${call}: time_kwds.period is for dates, but time holds numbers.`);
  const values = Array.from(column.numbers(), (value) => (Number.isNaN(value) ? null : value));
  return { kind: "numbers", values, cumulative, period };
}

/** One slider for all layers: its labels, and the step, from 1, of each row of a layer. */
export function sharedSteps(timings: readonly Timing[]): {
  labels: string[];
  stepsOf: (timing: Timing) => Uint32Array;
} {
  const distinct = [...new Set(timings.flatMap(({ values }) => values))].filter((value) => value !== null);
  distinct.sort((a, b) => (a < b ? -1 : 1));
  const period = timings[0]?.kind === "dates" ? periodFor(distinct as string[], timings) : null;
  const labelOf = (value: string | number): string =>
    period ? dateLabel(value as string, period) : String(value);
  const labels = [...new Set(distinct.map(labelOf))];
  const steps = new Map(labels.map((label, i) => [label, i + 1]));
  return {
    labels,
    stepsOf: ({ values }) =>
      Uint32Array.from(values, (value) => (value === null ? 0 : (steps.get(labelOf(value)) as number))),
  };
}

function dateLabel(time: string, period: TimePeriod): string {
  return time.slice(0, PREFIXES[period]).replace("T", " ") + (period === "hour" ? ":00" : "");
}

function periodFor(times: readonly string[], timings: readonly Timing[]): TimePeriod {
  const chosen = timings.findLast(({ period }) => period)?.period;
  if (chosen) return chosen;
  const allEndIn = (ending: string): boolean => times.every((time) => time.endsWith(ending));
  const finest = allEndIn("T00:00:00") ? "day" : allEndIn(":00") ? "minute" : "second";
  const isFew = (period: TimePeriod): boolean =>
    new Set(times.map((time) => time.slice(0, PREFIXES[period]))).size <= MAX_STOPS;
  return PERIODS.slice(PERIODS.indexOf(finest)).find(isFew) ?? "year";
}
