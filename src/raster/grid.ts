import type { CRS } from "../crs/crs.js";
import type { Bounds } from "../geometry/types.js";

/** From a cell's corner to the map: x = a col + b row + c, y = d col + e row + f. */
export type Affine = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Where the cells of a raster lie. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly transform: Affine;
  readonly crs: CRS | null;
}

/** A rectangle of cells. */
export interface Window {
  readonly col: number;
  readonly row: number;
  readonly width: number;
  readonly height: number;
}

export const IDENTITY: Affine = [1, 0, 0, 0, 1, 0];

/** A position this near a cell's edge, in cells, is on it: 0.3 / 0.1 must not fall short of 3. */
const EDGE_TOLERANCE = 1e-8;

export function snapped(cells: number): number {
  const whole = Math.round(cells);
  return Math.abs(cells - whole) < EDGE_TOLERANCE ? whole + 0 : cells;
}

export function gridOf({ width, height, transform, crs }: Grid): Grid {
  return { width, height, transform, crs };
}

export function isInvertible([a, b, c, d, e, f]: Affine): boolean {
  return [a, b, c, d, e, f].every(Number.isFinite) && a * e - b * d !== 0;
}

export function toMap([a, b, c, d, e, f]: Affine, col: number, row: number): [x: number, y: number] {
  return [a * col + b * row + c, d * col + e * row + f];
}

/** Interleaved x, y as fractional columns and rows. */
export function toCells([a, b, c, d, e, f]: Affine, xy: ArrayLike<number>): Float64Array {
  const cells = new Float64Array(xy.length);
  const determinant = a * e - b * d;
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i] - c;
    const y = xy[i + 1] - f;
    cells[i] = snapped((e * x - b * y) / determinant);
    cells[i + 1] = snapped((a * y - d * x) / determinant);
  }
  return cells;
}

export function gridBounds({ width, height, transform }: Grid): Bounds {
  const corners = [0, width].flatMap((col) => [0, height].map((row) => toMap(transform, col, row)));
  const [xs, ys] = [corners.map(([x]) => x), corners.map(([, y]) => y)];
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

export function resolution([a, b, , d, e]: Affine): [x: number, y: number] {
  return [Math.hypot(a, d), Math.hypot(b, e)];
}

export function wholeWindow({ width, height }: Grid): Window {
  return { col: 0, row: 0, width, height };
}

/** The cells that a box of fractional columns and rows reaches, or `null` if it is off the grid. */
export function windowOver(grid: Grid, [left, top, right, bottom]: Readonly<Bounds>): Window | null {
  const [col, row] = [Math.max(0, Math.floor(left)), Math.max(0, Math.floor(top))];
  const width = Math.min(grid.width, Math.max(Math.ceil(right), Math.floor(left) + 1)) - col;
  const height = Math.min(grid.height, Math.max(Math.ceil(bottom), Math.floor(top) + 1)) - row;
  return width > 0 && height > 0 ? { col, row, width, height } : null;
}

export function windowGrid({ transform, crs }: Grid, { col, row, width, height }: Window): Grid {
  const [a, b, , d, e] = transform;
  const [c, f] = toMap(transform, col, row);
  return { width, height, transform: [a, b, c, d, e, f], crs };
}

/** The same ground in another number of cells. */
export function resizedGrid(grid: Grid, width: number, height: number): Grid {
  const [a, b, c, d, e, f] = grid.transform;
  const [across, down] = [grid.width / width, grid.height / height];
  return { width, height, transform: [a * across, b * down, c, d * across, e * down, f], crs: grid.crs };
}

/** A north-up grid from the top left corner of the bounds, large enough to cover them. */
export function gridOver(bounds: Readonly<Bounds>, [dx, dy]: readonly number[], crs: CRS | null): Grid {
  const cells = (span: number, size: number): number => Math.max(1, Math.ceil(snapped(span / size)));
  return {
    width: cells(bounds[2] - bounds[0], dx),
    height: cells(bounds[3] - bounds[1], dy),
    transform: [dx, 0, bounds[0], 0, -dy, bounds[3]],
    crs,
  };
}

/** The columns in 360 degrees, if the grid is in longitudes and not rotated; otherwise 0. */
export function columnsPerTurn({ crs, transform: [a, b, , d] }: Grid): number {
  if (!crs?.is_geographic || b !== 0 || d !== 0) return 0;
  return snapped(Math.abs((2 * Math.PI) / crs.axis_info[0].unit_conversion_factor / a));
}

/** Whether the cells of both lie in the same places, to a thousandth of a cell. */
export function sameCells(left: Grid, right: Grid): boolean {
  if (left.width !== right.width || left.height !== right.height) return false;
  const corners = [0, 0, left.width, 0, 0, left.height];
  const xy = [0, 2, 4].flatMap((i) => toMap(right.transform, corners[i], corners[i + 1]));
  return toCells(left.transform, xy).every((value, i) => Math.abs(value - corners[i]) < 1e-3);
}

/** The grid from the same first corner in cells of another size, with enough of them to cover it. */
export function withCellSize(grid: Grid, [dx, dy]: readonly number[]): Grid {
  const [a, b, c, d, e, f] = grid.transform;
  const [x, y] = resolution(grid.transform);
  const { width, height } = gridOver([0, 0, grid.width * x, grid.height * y], [dx, dy], null);
  return {
    width,
    height,
    transform: [(a / x) * dx, (b / y) * dy, c, (d / x) * dx, (e / y) * dy, f],
    crs: grid.crs,
  };
}
