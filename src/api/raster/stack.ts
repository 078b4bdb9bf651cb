import { types } from "node:util";
import {
  DAY_MS,
  type DatedFiles,
  datedFiles,
  dayInName,
  dayText,
  sampleStack,
} from "../../io/raster/stack.js";
import { pathOf } from "../../io/source/open.js";
import { valueColumn } from "../../raster/sample.js";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { INSPECT } from "../../support/mime.js";
import { checkOptions } from "../../support/options.js";
import { constantColumn } from "../../table/columns/build.js";
import { type Column, columnFromValues, FloatColumn, IntegerColumn } from "../../table/columns/index.js";
import { toDatetime } from "../../table/time/convert.js";
import type { ParseTimesOptions } from "../../table/time/parse.js";
import { wallClock } from "../../table/time/zones.js";
import type { Geometries } from "../analysis/arguments.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { Geometry } from "../geometry/index.js";
import type { Series } from "../series.js";
import { tableOf } from "../unwrap.js";
import {
  columnNamedBy,
  type RasterSampleOptions,
  SAMPLE_RULES,
  shapesOf,
  withNewColumns,
} from "./arguments.js";
import type { Raster } from "./raster.js";
import { read_raster, type ReadRasterOptions } from "./read.js";

/** Options of `read_raster_stack`. */
export interface RasterStackOptions {
  /** Takes only the files whose name holds this text, or matches this pattern. */
  match?: string | RegExp;
  /** Gives the date of a file from its name, or `null` to leave it out, for names that geonote cannot read. */
  date?: (name: string) => string | Date | null;
}

/** Options of a stack's `sample`. */
export interface StackSampleOptions extends RasterSampleOptions {
  /** Each point's date: a column's name, a value for each row, or one `Date` or "2020-01-15" for all. */
  date: string | Date | Series | readonly (string | Date | null)[];
  /** How many earlier days to sample too: 0 by default. */
  days_before?: number;
  /** For dates in text: whether 1/5/2020 is the first of May. */
  dayfirst?: boolean;
  /** For dates in text or numbers: their layout, such as "%Y%m%d". */
  format?: string;
  /** Whether to leave the files' scale and offset unapplied. */
  raw?: boolean;
  /** Text to put before the name of each new column. */
  prefix?: string;
}

const MOST_DAYS = 3660;

/** The calendar day of each value, counted from 1970; NaN if missing. An instant's is the day in its own zone. */
function daysOf(column: Column, options: ParseTimesOptions, what: string): Float64Array {
  return wallClock(toDatetime(column, options, what)).map((micros) => Math.floor(micros / 1000 / DAY_MS));
}

function dayOf(date: unknown, what: string): number {
  const [day] = daysOf(columnFromValues([date]), {}, what);
  if (Number.isNaN(day)) throw new GeonoteError(`${what} must be a date, but it is ${describeValue(date)}.`);
  return day;
}

/** Statistics of each point over the days that have a value. */
function overDays(values: readonly Float64Array[]): [string, Column][] {
  const fold = (start: number, step: (total: number, value: number) => number): Float64Array =>
    values[0].map((_, point) =>
      values.reduce((total, day) => (Number.isNaN(day[point]) ? total : step(total, day[point])), start),
    );
  const [count, sum] = [fold(0, (total) => total + 1), fold(0, (total, value) => total + value)];
  const min = fold(NaN, (least, value) => (least < value ? least : value));
  const max = fold(NaN, (greatest, value) => (greatest > value ? greatest : value));
  const floats = {
    min,
    max,
    range: max.map((value, i) => value - min[i]),
    mean: sum.map((value, i) => value / count[i]),
  };
  return [
    ["count", IntegerColumn.fromNumbers(count)],
    ...Object.entries(floats).map(([name, column]): [string, Column] => [name, new FloatColumn(column)]),
  ];
}

/** A raster file for each of many days. `read_raster_stack` makes one; files are opened only when they are needed. */
export class RasterStack {
  /** @internal */
  constructor(private readonly days: DatedFiles) {}

  /** The number of files. */
  get size(): number {
    return this.days.size;
  }

  /** The date of each file, such as "2020-01-15", in order. */
  get dates(): string[] {
    return [...this.days.keys()].map(dayText);
  }

  /** The path of each file, in order of date. */
  get files(): string[] {
    return [...this.days.values()];
  }

  /** The raster of one day. */
  async read(date: string | Date, options?: ReadRasterOptions): Promise<Raster> {
    const day = dayOf(date, "read: date");
    const path = this.days.get(day);
    if (path === undefined)
      throw new GeonoteError(
        `read: there is no file for ${dayText(day)} in this ${this}. Its dates lists those there are.`,
      );
    return read_raster(path, options);
  }

  /**
   * The points with the `value` on each one's own date, and the `row` and `col` of its cell. `days_before` adds
   * `value_1` for the day before and so on, and the `count`, `min`, `max`, `range` and `mean` of all those days.
   * @example await stack.sample(visits, { date: "visited", days_before: 6 })
   */
  async sample(points: Geometry | Geometries, options: StackSampleOptions): Promise<GeoDataFrame> {
    const call = "sample";
    const given = checkOptions(call, options, {
      ...SAMPLE_RULES,
      date: "any",
      days_before: "count",
      dayfirst: "boolean",
      format: "string",
      raw: "boolean",
      prefix: "string",
    });
    const {
      date,
      days_before: daysBefore = 0,
      band,
      method = "nearest",
      raw = false,
      dayfirst,
      format,
    } = given;
    if (date == null)
      throw new GeonoteError(
        `${call}: name the column that holds each point's date, as in { date: "visited" }.`,
      );
    if (daysBefore > MOST_DAYS)
      throw new GeonoteError(
        `${call}: days_before is ${daysBefore}, and each day is a column. Ask for ${MOST_DAYS} or fewer.`,
      );
    const table = tableOf(points, `${call}: points`);
    const isOne =
      types.isDate(date) || (typeof date === "string" && /^\d/.test(date) && !table.columns.has(date));
    const dates = isOne ? constantColumn(date, table.size) : columnNamedBy(points, date, `${call}: date`);
    const days = daysOf(dates, { dayfirst, format }, `${call}: date`);
    const { values, rows, cols, dtype } = await sampleStack(
      this.days,
      shapesOf(points, `${call}: points`),
      days,
      { daysBefore, band, method, raw },
    );
    return withNewColumns(call, table, given.prefix, [
      ["row", IntegerColumn.fromNumbers(rows)],
      ["col", IntegerColumn.fromNumbers(cols)],
      ...values.map((day, lag): [string, Column] => [
        lag === 0 ? "value" : `value_${lag}`,
        valueColumn(day, dtype, method),
      ]),
      ...(daysBefore > 0 ? overDays(values) : []),
    ]);
  }

  /** The number of files and the dates that they span. */
  toString(): string {
    const { dates } = this;
    return `RasterStack of ${plural(dates.length, "file")}, ${dates[0]} to ${dates[dates.length - 1]}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

/**
 * The rasters in a folder, by the date in each file's name: 20200115, 2020-01-15, 2020_01_15 or 2020015.
 * @example await read_raster_stack("prism", { match: "tmean" })
 */
export async function read_raster_stack(
  folder: string | URL,
  options?: RasterStackOptions,
): Promise<RasterStack> {
  const call = "read_raster_stack";
  const { match, date } = checkOptions(call, options, { match: "any", date: "function" });
  if (match != null && typeof match !== "string" && !types.isRegExp(match))
    throw new GeonoteError(
      `${call}: match must be text or a regular expression, but it is ${describeValue(match)}.`,
    );
  const isWanted = (name: string): boolean =>
    match == null || (typeof match === "string" ? name.includes(match) : name.search(match) >= 0);
  const ownDay = (name: string): number | null => {
    const found = date?.(name);
    return found == null ? null : dayOf(found, `${call}: the date of ${name}`);
  };
  return new RasterStack(await datedFiles(pathOf(folder, call), isWanted, date ? ownDay : dayInName));
}
