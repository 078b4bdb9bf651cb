import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { bandIndex, isFloat, type RasterDType } from "../../raster/cells.js";
import { type Grid, gridOf } from "../../raster/grid.js";
import { bothExtents, inCrsOf, type Shapes } from "../../raster/placement.js";
import { anyOnGrid, type Interpolation, isOnGrid, locate, pointsOf } from "../../raster/sample.js";
import { sameCrs } from "../../crs/compare.js";
import { GeonoteError, listOf, messageOf, plural, quote } from "../../support/errors.js";
import { Progress } from "../../support/progress.js";
import { warn } from "../../support/warnings.js";
import { extensionOf, isClutter } from "../source/names.js";
import { RASTER_EXTENSIONS, withRasterFile } from "./open.js";
import { dtypeRead, sampleFile } from "./read.js";

export const DAY_MS = 86_400_000;

/** The path of each day's file, in order. A day is counted from 1970. */
export type DatedFiles = ReadonlyMap<number, string>;

export const dayText = (day: number): string => new Date(day * DAY_MS).toISOString().slice(0, 10);

/** The first date in a name: 20200115, 2020-01-15 (or with _ or .), or a year and its day, as in A2020015. */
export function dayInName(name: string): number | null {
  for (const [, year, , month, day] of name.matchAll(
    /(?<!\d)(?=((?:18|19|20|21)\d\d)([-_.]?)(\d\d)\2(\d\d)(?:\d\d){0,3}(?!\d))/g,
  )) {
    const found = Date.UTC(Number(year), Number(month) - 1, Number(day)) / DAY_MS;
    if (dayText(found) === `${year}-${month}-${day}`) return found;
  }
  const [, year, day] = /(?<!\d)((?:19|20)\d\d)([0-3]\d\d)(?!\d)/.exec(name) ?? [];
  const found = Date.UTC(Number(year), 0, Number(day)) / DAY_MS;
  return year !== undefined && dayText(found).startsWith(year) ? found : null;
}

/** Lists a folder's rasters by date. None is opened. */
export async function datedFiles(
  folder: string,
  isWanted: (name: string) => boolean,
  dayOf: (name: string) => number | null,
): Promise<DatedFiles> {
  const call = "read_raster_stack";
  const listed = await readdir(folder).catch((error) => {
    throw new GeonoteError(
      `${call}: ${quote(folder, 300)} is not a folder that can be read (${messageOf(error)}). Check the path.`,
    );
  });
  const isRaster = (name: string): boolean =>
    [...RASTER_EXTENSIONS, ".zip"].includes(extensionOf(name.replace(/\.gz$/i, "")));
  const files = new Map<number, string>();
  const undated: string[] = [];
  for (const name of listed.filter((name) => !isClutter(name) && isRaster(name) && isWanted(name)).sort()) {
    const day = dayOf(name);
    const earlier = day === null ? undefined : files.get(day);
    if (day === null) undated.push(name);
    else if (earlier === undefined) files.set(day, join(folder, name));
    else
      throw new GeonoteError(
        `${call}: ${listOf([basename(earlier), name])} are both dated ${dayText(day)}. Choose one set of files, as in { match: "tmean" }.`,
      );
  }
  const advice =
    "Names need a date such as 20200115 or 2020-01-15; for others, pass { date: (name) => ... }.";
  if (files.size === 0) {
    throw new GeonoteError(
      `${call}: found no dated raster in ${quote(folder, 300)}, which holds ${listOf(listed, 5) || "nothing"}. ${advice}`,
    );
  }
  if (undated.length > 0)
    warn(
      `${call}: left out ${plural(undated.length, "file")} with no date: ${listOf(undated, 5)}. ${advice}`,
    );
  return new Map([...files].sort(([a], [b]) => a - b));
}

export interface StackSettings {
  readonly daysBefore: number;
  readonly band: number | undefined;
  readonly method: Interpolation;
  readonly raw: boolean;
}

/** NaN stands for what is missing. */
export interface StackSamples {
  /** For each day back from 0, each point's value. */
  readonly values: Float64Array[];
  /** Each point's cell in the raster of its own date. */
  readonly rows: Float64Array;
  readonly cols: Float64Array;
  readonly dtype: RasterDType;
}

/** Samples each point on its own day and those before. Each file that is needed is opened once. */
export async function sampleStack(
  files: DatedFiles,
  points: Shapes,
  days: Float64Array,
  settings: StackSettings,
): Promise<StackSamples> {
  const call = "sample";
  const blank = (): Float64Array => new Float64Array(days.length).fill(NaN);
  const result = {
    values: Array.from({ length: settings.daysBefore + 1 }, blank),
    rows: blank(),
    cols: blank(),
    dtype: "int32" as RasterDType,
  };
  const byDay = new Map<number, number[]>();
  for (const [point, day] of days.entries()) {
    if (Number.isNaN(day)) continue;
    if (!byDay.has(day)) byDay.set(day, []);
    byDay.get(day)?.push(point);
  }
  const lags = result.values.map((_, lag) => lag);
  const needed = [...new Set([...byDay.keys()].flatMap((day) => lags.map((lag) => day - lag)))].sort(
    (a, b) => a - b,
  );
  const [present, absent] = [true, false].map((has) => needed.filter((day) => files.has(day) === has));
  if (absent.length > 0) {
    warn(
      `${call}: the stack has no file for ${plural(absent.length, "day")} (${listOf(absent.map(dayText), 6)}), whose values are null.`,
    );
  }

  let last = null as { grid: Grid; xy: Float64Array } | null;
  let overlaps = false;
  const progress = new Progress(`Sampling ${plural(present.length, "raster")}`, present.length);
  try {
    for (const day of present) {
      await withRasterFile(files.get(day), call, async (file) => {
        const reading = {
          file,
          level: file.levels[0],
          bands: [bandIndex(call, file.count, settings.band)],
          raw: settings.raw,
        };
        const grid = gridOf(reading.level);
        const xy =
          last && sameCrs(last.grid.crs, grid.crs) ? last.xy : pointsOf(call, inCrsOf(call, grid, points));
        last = { grid, xy };
        const wanted = lags.flatMap((lag) => byDay.get(day + lag) ?? []);
        const cells = locate(
          grid,
          wanted.flatMap((point) => [xy[2 * point], xy[2 * point + 1]]),
        );
        const values = await sampleFile(reading, cells, settings.method);
        for (const [i, point] of wanted.entries()) {
          result.values[days[point] - day][point] = values[i];
          if (days[point] !== day || !isOnGrid(grid, cells[2 * i], cells[2 * i + 1])) continue;
          result.cols[point] = Math.floor(cells[2 * i]);
          result.rows[point] = Math.floor(cells[2 * i + 1]);
        }
        overlaps ||= anyOnGrid(grid, cells);
        if (isFloat(dtypeRead(reading))) result.dtype = "float64";
      });
      progress.advance();
    }
  } finally {
    progress.finish();
  }
  if (last !== null && !overlaps)
    warn(`${call}: no point is on the rasters, so every value is null. ${bothExtents(last.grid, points)}`);
  return result;
}
