import { totalBounds } from "../../geometry/bounds.js";
import { type Bounds, MISSING, POLYGON, singleType } from "../../geometry/types.js";
import { converted, DTYPES, isFloat, type RasterDType } from "../../raster/cells.js";
import { densityOf, REACH, usualBandwidth } from "../../raster/density.js";
import { type Grid, gridOf, gridOver } from "../../raster/grid.js";
import { bothExtents, inCrsOf, type Shapes } from "../../raster/placement.js";
import { burned } from "../../raster/rasterize.js";
import { pointsOf } from "../../raster/sample.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { numbersOf } from "../../table/columns/numbers.js";
import { boundsOf, type Geometries } from "../analysis/arguments.js";
import type { Geometry } from "../geometry/index.js";
import type { Series } from "../series.js";
import { atMostOne, cellSizeOf, columnNamedBy, shapesOf } from "./arguments.js";
import { rasterOf, wrapRaster } from "./base.js";
import type { Raster } from "./raster.js";

/** The grid of a new raster. */
export interface NewGridOptions {
  /** A raster whose grid and CRS to use. */
  like?: Raster;
  /** The size of a cell in the units of the geometries' CRS: one number, or `[x, y]`. */
  resolution?: number | readonly number[];
  /** `[minx, miny, maxx, maxy]` to cover. By default it is enough for the geometries. */
  bounds?: ArrayLike<number>;
}

/** Options of `rasterize`, which needs `like` or `resolution`. */
export interface RasterizeOptions extends NewGridOptions {
  /** What to write: a number (1 by default), a column's name, or a value for each row. Rows with none are left out. */
  value?: number | string | Series | ArrayLike<number | null>;
  /** The value of cells that no shape reaches: 0 by default. `null` makes them missing. */
  fill?: number | null;
  /** Whether to write every cell that a shape touches, rather than those whose centre is inside. */
  all_touched?: boolean;
  /** Where shapes overlap, the last one wins by default; "add" sums them. */
  merge_alg?: "replace" | "add";
  /** "int32" by default if every value is a whole number that fits, and otherwise "float64". */
  dtype?: RasterDType;
}

/** Options of `kernel_density`. */
export interface KernelDensityOptions extends NewGridOptions {
  /** The Gaussian's standard deviation, or the quartic's radius, in the units of the CRS. By default, from Scott's rule. */
  bandwidth?: number;
  /** "gaussian" by default. */
  kernel?: "gaussian" | "quartic";
  /** What each point counts for: a column's name, or a value for each row. */
  weights?: string | Series | ArrayLike<number | null>;
}

const GRID_RULES = { like: "any", resolution: "any", bounds: "any" } as const;
const USUAL_CELLS = 300;

function givenGrid(call: string, { like, resolution, bounds }: NewGridOptions): Grid | null {
  atMostOne(call, { like, "resolution or bounds": resolution ?? bounds });
  return like == null ? null : gridOf(rasterOf(like, `${call}: like`));
}

function extentOf(call: string, { store }: Shapes, { bounds }: NewGridOptions, margin: number): Bounds {
  if (bounds != null) return boundsOf(`${call}: bounds`, bounds);
  if (store.vertexCount === 0)
    throw new GeonoteError(`${call}: there are no geometries to take an extent from. Give bounds or like.`);
  return totalBounds(store).map((side, i) => side + (i < 2 ? -margin : margin)) as Bounds;
}

function rowNumbers(call: string, name: string, layer: unknown, option: unknown, size: number): Float64Array {
  if (option == null || typeof option === "number") return new Float64Array(size).fill(option ?? 1);
  return numbersOf(
    columnNamedBy(layer, option, `${call}: ${name}`),
    call,
    typeof option === "string" ? option : null,
  );
}

/**
 * Writes geometries into a raster.
 * @example rasterize(tracts, { like: dem, value: "population" })
 */
export function rasterize(shapes: Geometry | Geometries, options: RasterizeOptions): Raster {
  const call = "rasterize";
  const given = checkOptions(call, options, {
    ...GRID_RULES,
    value: "any",
    fill: "any",
    all_touched: "boolean",
    merge_alg: ["replace", "add"],
    dtype: DTYPES,
  });
  const { fill = 0, all_touched: allTouched = false } = given;
  if (fill !== null) checkValue(call, "fill", fill, "number");
  const layer = shapesOf(shapes, `${call}: shapes`);
  let grid = givenGrid(call, given);
  if (grid === null) {
    if (given.resolution == null)
      throw new GeonoteError(
        `${call} needs a grid: { like: raster }, or a cell size such as { resolution: 30 }.`,
      );
    const [cellSize, extent] = [
      cellSizeOf(given.resolution, `${call}: resolution`),
      extentOf(call, layer, given, 0),
    ];
    // A point or a line on the right or bottom edge of the bounds is in the cell beyond it.
    if (
      given.bounds == null &&
      layer.store.types.some((type) => type !== MISSING && singleType(type) !== POLYGON)
    )
      [extent[1], extent[2]] = [extent[1] - cellSize[1] * 1e-6, extent[2] + cellSize[0] * 1e-6];
    grid = gridOver(extent, cellSize, layer.crs);
  }
  const values = rowNumbers(call, "value", shapes, given.value, layer.store.size);
  const raster = burned(grid, layer, {
    values,
    fill: fill ?? NaN,
    allTouched,
    adds: given.merge_alg === "add",
  });
  const isWhole = (): boolean =>
    raster.bands[0].every(
      (value: number) => value !== value || (Number.isInteger(value) && Math.abs(value) < 2 ** 31),
    );
  const dtype = given.dtype ?? (isWhole() ? "int32" : "float64");
  const nodata = fill !== null ? null : isFloat(dtype) ? NaN : dtype === "int32" ? -(2 ** 31) : null;
  return wrapRaster(converted(call, raster, dtype, nodata));
}

/**
 * A smooth surface of points per square unit of the CRS. Times the area of a cell, it sums to the number of points.
 * @example kernel_density(crashes.to_crs(32618), { bandwidth: 500, resolution: 50 })
 */
export function kernel_density(points: Geometries, options?: KernelDensityOptions): Raster {
  const call = "kernel_density";
  const given = checkOptions(call, options, {
    ...GRID_RULES,
    bandwidth: "positive",
    kernel: ["gaussian", "quartic"],
    weights: "any",
  });
  const { kernel = "gaussian" } = given;
  const layer = shapesOf(points, `${call}: points`);
  let grid = givenGrid(call, given);
  const xy = pointsOf(call, grid ? inCrsOf(call, grid, layer) : layer.store);
  const weights = rowNumbers(call, "weights", points, given.weights, layer.store.size);
  const bandwidth = given.bandwidth ?? usualBandwidth(xy, weights, kernel);
  if (grid === null) {
    const extent = extentOf(call, layer, given, bandwidth * Math.min(4, REACH[kernel]));
    const longest = Math.max(extent[2] - extent[0], extent[3] - extent[1]);
    const usual = Math.max(longest / (10 * USUAL_CELLS), Math.min(longest / USUAL_CELLS, bandwidth / 3));
    grid = gridOver(extent, cellSizeOf(given.resolution ?? usual, `${call}: resolution`), layer.crs);
  }
  if (grid.crs?.is_geographic)
    warn(
      `${call}: the CRS is in degrees, so the kernel is not round on the ground and the density is per square degree. Use to_crs(...) first.`,
    );
  const density = densityOf(grid, xy, weights, kernel, bandwidth);
  if (layer.store.vertexCount > 0 && !density.bands[0].some((value: number) => value !== 0))
    warn(`${call}: no point adds to the raster. ${bothExtents(grid, layer)}`);
  return wrapRaster(density);
}
