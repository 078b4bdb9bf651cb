import type { GeometryColumn } from "../geometry/column.js";
import { POINT, TYPE_NAMES } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { type Column, FloatColumn, IntegerColumn } from "../table/columns/index.js";
import { isFloat, type RasterData, type RasterDType } from "./cells.js";
import { columnsPerTurn, type Grid, toCells } from "./grid.js";
import { bothExtents, inCrsOf, type Shapes } from "./placement.js";

export type Interpolation = "nearest" | "bilinear";

/** The x and y of each row, which must be a point. They are NaN for an empty or missing one. */
export function pointsOf(call: string, store: GeometryColumn): Float64Array {
  const xy = new Float64Array(2 * store.size).fill(NaN);
  for (let row = 0; row < store.size; row++) {
    if (store.isBlank(row)) continue;
    if (store.types[row] !== POINT) {
      throw new GeonoteError(
        `${call} needs points, but the row at position ${row} is a ${TYPE_NAMES[store.types[row]]}. ` +
          "Use centroid or explode() first, zonal_stats for areas, or profile for lines.",
      );
    }
    const at = 2 * store.firstVertex(row);
    xy[2 * row] = store.xy[at];
    xy[2 * row + 1] = store.xy[at + 1];
  }
  return xy;
}

export function isOnGrid({ width, height }: Grid, col: number, row: number): boolean {
  return col >= 0 && col < width && row >= 0 && row < height;
}

/** Positions in the grid's CRS as columns and rows. A longitude is taken a turn further if that puts it on the grid. */
export function locate(grid: Grid, xy: ArrayLike<number>): Float64Array {
  const cells = toCells(grid.transform, xy);
  const turn = columnsPerTurn(grid);
  for (let i = 0; turn > 0 && i < cells.length; i += 2) {
    if (cells[i] >= 0 && cells[i] < grid.width) continue;
    const moved = cells[i] + (cells[i] < 0 ? turn : -turn);
    if (moved >= 0 && moved < grid.width) cells[i] = moved;
  }
  return cells;
}

export function anyOnGrid(grid: Grid, cells: Float64Array): boolean {
  for (let i = 0; i < cells.length; i += 2) if (isOnGrid(grid, cells[i], cells[i + 1])) return true;
  return false;
}

/** The column and row of each point, with a warning if none is on the grid. */
export function locatePoints(call: string, grid: Grid, points: Shapes): Float64Array {
  const cells = locate(grid, pointsOf(call, inCrsOf(call, grid, points)));
  if (points.store.vertexCount > 0 && !anyOnGrid(grid, cells))
    warn(`${call}: no point is on the raster, so every value is null. ${bothExtents(grid, points)}`);
  return cells;
}

/** Gives the value at a fractional column and row, or NaN. */
export type Sampler = (col: number, row: number) => number;

/** Bilinear values blend the neighbours that have a value, and are missing where the cell itself is. */
export function samplerOf(raster: RasterData, band: number, method: Interpolation): Sampler {
  const { width, height, valid } = raster;
  const [cells, nodata] = [raster.bands[band], raster.nodata ?? NaN];
  const nearest: Sampler = (col, row) => {
    if (!(col >= 0 && col < width && row >= 0 && row < height)) return NaN;
    const at = Math.floor(row) * width + Math.floor(col);
    return cells[at] === nodata || (valid !== null && valid[at] === 0) ? NaN : cells[at];
  };
  if (method === "nearest") return nearest;
  return (col, row) => {
    if (Number.isNaN(nearest(col, row))) return NaN;
    const left = Math.floor(col - 0.5);
    const top = Math.floor(row - 0.5);
    let sum = 0;
    let total = 0;
    for (let y = top; y < top + 2; y++) {
      for (let x = left; x < left + 2; x++) {
        const value = nearest(x, y);
        const weight = (1 - Math.abs(col - 0.5 - x)) * (1 - Math.abs(row - 0.5 - y));
        if (value !== value || weight === 0) continue;
        sum += value * weight;
        total += weight;
      }
    }
    return sum / total;
  };
}

export function sampleCells(
  raster: RasterData,
  band: number,
  cells: Float64Array,
  method: Interpolation,
): Float64Array {
  const sampler = samplerOf(raster, band, method);
  return new Float64Array(cells.length / 2).map((_, i) => sampler(cells[2 * i], cells[2 * i + 1]));
}

/** Integers stay integers, unless they were blended. */
export function valueColumn(
  values: Float64Array,
  dtype: RasterDType,
  method: Interpolation = "nearest",
): Column {
  return isFloat(dtype) || method !== "nearest" ? new FloatColumn(values) : IntegerColumn.fromNumbers(values);
}
