import { sameCrs } from "../crs/compare.js";
import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { POLYGON } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { Progress } from "../support/progress.js";
import { bandOf, blankRaster, floatType, type RasterData } from "./cells.js";
import { Coverage } from "./coverage.js";
import { columnsPerTurn, type Grid, gridBounds } from "./grid.js";
import { kernelSampler } from "./kernels.js";
import { extentText, windowOfShapes } from "./placement.js";
import { anyOnGrid, samplerOf } from "./sample.js";
import { Summary } from "./summary.js";
import { cellMapping } from "./warp-grid.js";

/** How a new cell gets its value: from around its centre, or from all the cells under it. */
export type Resampling = "nearest" | "bilinear" | "cubic" | "average" | "sum" | "min" | "max" | "mode";
export const RESAMPLINGS: readonly Resampling[] = [
  "nearest",
  "bilinear",
  "cubic",
  "average",
  "sum",
  "min",
  "max",
  "mode",
];

type Mapping = ReturnType<typeof cellMapping>;
/** Prepares a row of the new grid, and gives the value of each band and column, or `null` if the row is off the raster. */
type RowReader = (row: number) => ((band: number, col: number) => number) | null;

/** The raster on another grid. */
export function warped(call: string, raster: RasterData, grid: Grid, method: Resampling): RasterData {
  const blends = ["bilinear", "cubic", "average", "sum"].includes(method);
  const dtype = method === "sum" ? "float64" : floatType(raster.dtype);
  const meaning = blends ? { ...raster, dtype, nodata: NaN, palette: undefined } : raster;
  const out = blankRaster(call, grid, meaning, raster.bands.length);
  const mapping = cellMapping(call, grid, raster);
  const read =
    method === "nearest" || method === "bilinear" || method === "cubic"
      ? byCentre(raster, grid, mapping, method)
      : byArea(raster, grid, mapping, method);
  const progress = new Progress("Resampling", grid.height);
  let overlaps = false;
  try {
    for (let row = 0; row < grid.height; row++, progress.advance()) {
      const valueAt = read(row);
      if (valueAt === null) continue;
      overlaps = true;
      for (const [band, cells] of out.bands.entries()) {
        for (let col = 0, at = row * grid.width; col < grid.width; col++, at++) {
          const value = valueAt(band, col);
          if (value !== value) continue;
          cells[at] = value;
          if (out.valid !== null) out.valid[at] = 1;
        }
      }
    }
  } finally {
    progress.finish();
  }
  if (overlaps) return { ...out, valid: out.valid?.includes(0) ? out.valid : null };
  throw new GeonoteError(
    `${call}: no cell of the new grid is on the raster. The raster covers ${extentText(gridBounds(raster), raster.crs)}; ` +
      `the new grid covers ${extentText(gridBounds(grid), grid.crs)}. Check both CRSs and the cell size.`,
  );
}

/** Positions along a row of a grid, one column apart. */
function along(count: number, firstCol: number, row: number): Float64Array {
  const cells = new Float64Array(2 * count).fill(row);
  for (let i = 0; i < count; i++) cells[2 * i] = firstCol + i;
  return cells;
}

function byCentre(
  raster: RasterData,
  grid: Grid,
  mapping: Mapping,
  method: "nearest" | "bilinear" | "cubic",
): RowReader {
  // The size of a new cell is taken near the middle, but off it, where a global grid may have its seam.
  const [x, y] = [0.45 * grid.width, 0.45 * grid.height];
  const [x0, y0, x1, y1, x2, y2] = mapping(Float64Array.of(x, y, x + 1 / 64, y, x, y + 1 / 64));
  const reach = [64 * Math.hypot(x1 - x0, x2 - x0), 64 * Math.hypot(y1 - y0, y2 - y0)];
  const samplers = raster.bands.map((_, band) =>
    method === "nearest" ? samplerOf(raster, band, method) : kernelSampler(raster, band, method, reach),
  );
  return (row) => {
    const cells = mapping(along(grid.width, 0.5, row + 0.5));
    return anyOnGrid(raster, cells)
      ? (band, col) => samplers[band](cells[2 * col], cells[2 * col + 1])
      : null;
  };
}

function byArea(
  raster: RasterData,
  grid: Grid,
  mapping: Mapping,
  method: "average" | "sum" | "min" | "max" | "mode",
): RowReader {
  const bands = raster.bands.map((_, band) => bandOf(raster, band));
  const wants = { extremes: method === "min" || method === "max", spread: false, values: method === "mode" };
  const statistic = method === "average" ? "mean" : method;
  const turn = columnsPerTurn(raster);
  // A cell that seems to span half the raster has a projection's seam running through it.
  const widest =
    grid.width > 8 && !sameCrs(grid.crs, raster.crs) && turn === 0 ? raster.width / 2 + 8 : Infinity;
  return (row) => {
    const shapes = footprints(
      mapping(along(grid.width + 1, 0, row)),
      mapping(along(grid.width + 1, 0, row + 1)),
      turn,
      widest,
    );
    if (windowOfShapes(raster, shapes) === null) return null;
    const coverage = new Coverage(raster, shapes);
    return (band, col) => {
      const summary = new Summary(bands[band], wants);
      coverage.scan(col, (start, end, share) => summary.add(start, end, share));
      if (summary.count === 0) return NaN;
      return statistic === "mode" ? summary.commonest(1) : summary[statistic];
    };
  };
}

/** The polygon of each new cell in a row, from the positions of its upper and lower corners. */
function footprints(upper: Float64Array, lower: Float64Array, turn: number, widest: number): GeometryColumn {
  const builder = new GeometryBuilder(upper.length / 2, 2.5 * upper.length);
  for (let i = 0; i + 2 < upper.length; i += 2) {
    const near = (x: number): number => (turn === 0 ? x : x - turn * Math.round((x - upper[i]) / turn));
    if (!(Math.abs(upper[i] - lower[i + 2]) + Math.abs(upper[i + 2] - lower[i]) < 2 * widest)) {
      builder.addMissing();
      continue;
    }
    builder.begin(POLYGON);
    builder.vertex(upper[i], upper[i + 1]);
    builder.vertex(near(upper[i + 2]), upper[i + 3]);
    builder.vertex(near(lower[i + 2]), lower[i + 3]);
    builder.vertex(near(lower[i]), lower[i + 1]);
    builder.vertex(upper[i], upper[i + 1]);
    builder.end();
  }
  return builder.finish();
}
