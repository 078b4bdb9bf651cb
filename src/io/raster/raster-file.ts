import { type Meaning, type Planes, type RasterDType, storable } from "../../raster/cells.js";
import type { Grid, Window } from "../../raster/grid.js";

/** One resolution of an open raster file. */
export interface Level extends Grid {
  /** The columns and rows that are stored together, and so cost no more to read than one of their cells. */
  readonly block: readonly [width: number, height: number];
  /** The stored cells of a window. Bands are counted from 0. */
  read(window: Window, bands: readonly number[]): Promise<Planes>;
}

/** An open raster file, of which only the header has been read. */
export interface RasterFile extends Meaning {
  readonly label: string;
  readonly count: number;
  /** A sidecar's nodata value. Where it disagrees with the header, neither value is data. */
  readonly alsoMissing?: number;
  /** The full resolution, then each overview, largest first. */
  readonly levels: readonly Level[];
}

export const FLOAT32_MAX = 3.4028234663852886e38;

/** A number in a header, which may be spelt "nan" or "-inf". `undefined` if it is not one. */
export function headerNumber(text: string | undefined): number | undefined {
  const word = text?.replaceAll("\0", "").trim().toLowerCase() ?? "";
  if (/^[+-]?(nan|1\.#(qnan|ind))/.test(word)) return NaN;
  if (/^[+-]?(inf|1\.#inf)/.test(word)) return word.startsWith("-") ? -Infinity : Infinity;
  const value = Number(word.replace(",", "."));
  return word === "" || Number.isNaN(value) ? undefined : value;
}

/** Whether a value is the largest float32 of either sign, printed with too few digits to read back exactly. */
export function isNearFloatLimit(value: number): boolean {
  return Math.abs(Math.abs(value) / FLOAT32_MAX - 1) < 1e-5;
}

/** A header's nodata as the cells store it; `null` if there is none, or no cell could hold it. */
export function nodataOf(text: string | undefined, dtype: RasterDType): number | null {
  const value = headerNumber(text);
  if (value === undefined) return null;
  return dtype === "float32" && isNearFloatLimit(value)
    ? Math.sign(value) * FLOAT32_MAX
    : storable(value, dtype);
}

/** Runs a few jobs at a time, so that fetching and unpacking overlap. After a failure, those begun are awaited. */
export async function inParallel<T>(items: readonly T[], run: (item: T) => Promise<void>): Promise<void> {
  let next = 0;
  const work = async (): Promise<void> => {
    try {
      while (next < items.length) await run(items[next++]);
    } finally {
      next = items.length;
    }
  };
  for (const outcome of await Promise.allSettled([work(), work(), work(), work()]))
    if (outcome.status === "rejected") throw outcome.reason;
}
