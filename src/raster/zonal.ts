import type { GeometryColumn } from "../geometry/column.js";
import { POLYGON } from "../geometry/types.js";
import { range } from "../support/arrays.js";
import { didYouMean, GeonoteError, listOf, plural, quote } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { type Column, FloatColumn, IntegerColumn } from "../table/columns/index.js";
import { bandOf, isFloat, type RasterData } from "./cells.js";
import { Coverage } from "./coverage.js";
import { placeOverlapping, type Shapes } from "./placement.js";
import { Scanner } from "./scan.js";
import { Summary } from "./summary.js";

export interface ZonalSettings {
  readonly stats: readonly string[];
  readonly band: number;
  readonly cells: "centres" | "touched" | "weighted";
  readonly categorical: boolean;
  readonly categoryNames: ReadonlyMap<number, string>;
  /** A row's label, for messages. */
  readonly label: (row: number) => unknown;
}

interface Statistic {
  readonly of: (summary: Summary, isWeighted: boolean) => number;
  readonly needs?: "extremes" | "spread" | "values";
  /** Whether the result is a count of cells, a cell's value or always whole. */
  readonly kind?: "cells" | "value" | "whole";
}

const MOST_CATEGORIES = 1000;
const weightsOf = (summary: Summary): Map<number, number> => summary.weights as Map<number, number>;

/** NumPy's interpolated percentile; with weights, the value at which that share of the area is reached. */
function percentile(percent: number): Statistic {
  const of = (summary: Summary, isWeighted: boolean): number => {
    const weights = weightsOf(summary);
    const values = Float64Array.from(weights.keys()).sort();
    const reaching = (total: number): number => {
      let passed = 0;
      return values.find((value) => (passed += weights.get(value) as number) >= total) ?? summary.max;
    };
    if (isWeighted) return reaching((summary.count * percent) / 100);
    const rank = ((summary.count - 1) * percent) / 100;
    const [low, high] = [reaching(Math.floor(rank) + 1), reaching(Math.ceil(rank) + 1)];
    return low === high ? low : low + (high - low) * (rank % 1);
  };
  return { of, needs: "values" };
}

const STATISTICS = new Map<string, Statistic>([
  ["count", { of: ({ count }) => count, kind: "cells" }],
  ["nodata", { of: ({ missing }) => missing, kind: "cells" }],
  ["min", { of: ({ min }) => min, needs: "extremes", kind: "value" }],
  ["max", { of: ({ max }) => max, needs: "extremes", kind: "value" }],
  ["range", { of: ({ min, max }) => max - min, needs: "extremes", kind: "value" }],
  ["sum", { of: ({ sum, count }) => (count > 0 ? sum : NaN) }],
  ["mean", { of: ({ mean }) => mean }],
  ["std", { of: ({ std }) => std, needs: "spread" }],
  ["median", percentile(50)],
  ["majority", { of: (summary) => summary.commonest(1), needs: "values", kind: "value" }],
  ["minority", { of: (summary) => summary.commonest(-1), needs: "values", kind: "value" }],
  ["unique", { of: (summary) => weightsOf(summary).size, needs: "values", kind: "whole" }],
]);

function statisticNamed(name: string): Statistic {
  const percent = Number(/^percentile_(\d+(\.\d+)?)$/.exec(name)?.[1]);
  const found = percent <= 100 ? percentile(percent) : STATISTICS.get(name);
  if (found !== undefined) return found;
  throw new GeonoteError(
    `zonal_stats has no statistic ${quote(name)}.${didYouMean(name, STATISTICS.keys())} ` +
      `It has ${[...STATISTICS.keys()].join(", ")}, and percentile_0 to percentile_100.`,
  );
}

/** A column for each statistic, then one for each category. */
export function zonalColumns(raster: RasterData, zones: Shapes, settings: ZonalSettings): [string, Column][] {
  const { size } = zones.store;
  const isWeighted = settings.cells === "weighted";
  const statistics = settings.stats.map(statisticNamed);
  const needs = new Set(statistics.map((statistic) => statistic.needs));
  const wants = {
    // A percentile falls back on the maximum.
    extremes: needs.has("extremes") || needs.has("values"),
    spread: needs.has("spread"),
    values: settings.categorical || needs.has("values"),
  };
  if (isWeighted) requireAreas(zones.store, settings);
  const placed = size === 0 ? zones.store : placeOverlapping("zonal_stats", raster, zones).placed;
  const scanner = isWeighted
    ? new Coverage(raster, placed)
    : new Scanner(raster, placed, settings.cells === "touched");
  const band = bandOf(raster, settings.band);
  const results = statistics.map(() => new Float64Array(size));
  const categories = new Map(
    [...settings.categoryNames.keys()].map((value) => [value, new Float64Array(size)]),
  );
  const empty: number[] = [];
  for (const row of fromTheTop(placed)) {
    const summary = new Summary(band, wants);
    scanner.scan(row, (start: number, end: number, share?: number) => summary.add(start, end, share));
    for (const [i, { of }] of statistics.entries()) results[i][row] = of(summary, isWeighted);
    if (settings.categorical) addCategories(categories, weightsOf(summary), row, size);
    if (summary.count === 0 && !placed.isBlank(row)) empty.push(row);
  }
  if (empty.length > 0)
    warnOfEmpty(
      empty.sort((a, b) => a - b),
      settings,
    );

  const columnOf = (values: Float64Array, kind: Statistic["kind"]): Column =>
    kind === "whole" || (kind === "cells" && !isWeighted) || (kind === "value" && !isFloat(raster.dtype))
      ? IntegerColumn.fromNumbers(values)
      : new FloatColumn(values);
  return [
    ...settings.stats.map((name, i): [string, Column] => [name, columnOf(results[i], statistics[i].kind)]),
    ...[...namedCategories(categories, settings.categoryNames)].map(([name, counts]): [string, Column] => [
      name,
      columnOf(counts, "cells"),
    ]),
  ];
}

/** The rows in an order in which each reads cells near those of the last, which are still in the cache. */
function fromTheTop(placed: GeometryColumn): Int32Array {
  const keys = range(0, placed.size).map((row) => (placed.xy[2 * placed.firstVertex(row) + 1] / 32) | 0);
  const xOf = (row: number): number => placed.xy[2 * placed.firstVertex(row)] || 0;
  return range(0, placed.size).sort((a, b) => keys[a] - keys[b] || xOf(a) - xOf(b));
}

function addCategories(
  categories: Map<number, Float64Array>,
  weights: Map<number, number>,
  row: number,
  size: number,
): void {
  for (const [value, weight] of weights) {
    if (!categories.has(value)) categories.set(value, new Float64Array(size));
    (categories.get(value) as Float64Array)[row] = weight;
    if (categories.size > MOST_CATEGORIES) {
      throw new GeonoteError(
        "zonal_stats: categorical makes a column for each value, but the zones hold over 1,000 different ones. " +
          "Group them with reclassify(...) first.",
      );
    }
  }
}

/** In order of value. Values that were given one name are counted together. */
function namedCategories(
  categories: Map<number, Float64Array>,
  names: ReadonlyMap<number, string>,
): Map<string, Float64Array> {
  const named = new Map<string, Float64Array>();
  for (const [value, counts] of [...categories].sort(([a], [b]) => a - b)) {
    const name = names.get(value) ?? String(value);
    named.set(name, named.get(name)?.map((count, row) => count + counts[row]) ?? counts);
  }
  return named;
}

function requireAreas(store: GeometryColumn, { label }: ZonalSettings): void {
  for (let row = 0; row < store.size; row++) {
    let hasArea = store.isBlank(row);
    for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++)
      hasArea ||= store.partType(row, part) === POLYGON;
    if (hasArea) continue;
    throw new GeonoteError(
      `zonal_stats: weighted needs polygons, but row ${listOf([label(row)])} has no area. Buffer it, or leave weighted out.`,
    );
  }
}

function warnOfEmpty(rows: readonly number[], { cells, label }: ZonalSettings): void {
  const advice =
    cells === "centres"
      ? " A zone can fall between cell centres: { weighted: true } counts parts of cells."
      : "";
  warn(
    `zonal_stats: no cell with a value lies in ${plural(rows.length, "zone")} (${listOf(rows.map(label), 8)}), ` +
      `whose statistics are null.${advice}`,
  );
}
