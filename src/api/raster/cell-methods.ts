import {
  combined,
  compared,
  filled,
  keptWhere,
  mapped,
  reclassified,
  stacked,
  withNodata,
} from "../../raster/algebra.js";
import {
  checkNodata,
  converted,
  DTYPES,
  isFloat,
  type RasterData,
  type RasterDType,
  storable,
} from "../../raster/cells.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { RASTER, RasterBase, rasterOf, wrapRaster } from "./base.js";
import { type ReclassifyOptions, reclassifier } from "./classes.js";
import type { Raster } from "./raster.js";

function operand(call: string, other: unknown): RasterData | number {
  return typeof other === "number" ? other : rasterOf(other, `${call}: the other side, if not a number,`);
}

function arithmetic(
  call: string,
  left: RasterBase,
  right: unknown,
  compute: (a: number, b: number) => number,
): Raster {
  return wrapRaster(combined(call, left[RASTER], operand(call, right), compute));
}

function comparison(
  call: string,
  left: RasterBase,
  right: unknown,
  test: (a: number, b: number) => boolean,
): Raster {
  return wrapRaster(compared(call, left[RASTER], operand(call, right), test));
}

export abstract class RasterCellMethods extends RasterBase {
  /**
   * One band, from a function of each cell's value in every band. A cell is missing where any band is, and where the
   * function gives `null`, NaN or an infinity.
   * @example scene.select(3, 4).map((red, nir) => (nir - red) / (nir + red))
   */
  map(compute: (...values: number[]) => number | boolean | null): Raster {
    checkValue("map", "its argument", compute, "function");
    return wrapRaster(mapped(this[RASTER], compute));
  }

  /** Adds a number, or a raster on the same grid. The result is float64, so nothing overflows. */
  add(other: Raster | number): Raster {
    return arithmetic("add", this, other, (a, b) => a + b);
  }

  /** Subtracts a number, or a raster on the same grid. */
  sub(other: Raster | number): Raster {
    return arithmetic("sub", this, other, (a, b) => a - b);
  }

  /** Multiplies by a number, or by a raster on the same grid. */
  mul(other: Raster | number): Raster {
    return arithmetic("mul", this, other, (a, b) => a * b);
  }

  /** Divides by a number, or by a raster on the same grid. Division by zero gives a missing cell. */
  div(other: Raster | number): Raster {
    return arithmetic("div", this, other, (a, b) => a / b);
  }

  /** Raises each cell to a power. */
  pow(other: Raster | number): Raster {
    return arithmetic("pow", this, other, (a, b) => a ** b);
  }

  /** 1 where the cell is greater, and 0 elsewhere. Missing cells stay missing. */
  gt(other: Raster | number): Raster {
    return comparison("gt", this, other, (a, b) => a > b);
  }

  /** 1 where the cell is greater or equal, and 0 elsewhere. */
  ge(other: Raster | number): Raster {
    return comparison("ge", this, other, (a, b) => a >= b);
  }

  /** 1 where the cell is less, and 0 elsewhere. */
  lt(other: Raster | number): Raster {
    return comparison("lt", this, other, (a, b) => a < b);
  }

  /** 1 where the cell is less or equal, and 0 elsewhere. */
  le(other: Raster | number): Raster {
    return comparison("le", this, other, (a, b) => a <= b);
  }

  /** 1 where the cell is equal, and 0 elsewhere. */
  eq(other: Raster | number): Raster {
    return comparison("eq", this, other, (a, b) => a === b);
  }

  /** 1 where the cell differs, and 0 elsewhere. */
  ne(other: Raster | number): Raster {
    return comparison("ne", this, other, (a, b) => a !== b);
  }

  /**
   * Keeps the cells where the condition is not 0, and makes the others missing.
   * @example dem.where(dem.slope().lt(5))
   */
  where(condition: Raster): Raster {
    return wrapRaster(keptWhere(this[RASTER], rasterOf(condition, "where: condition")));
  }

  /** Gives every missing cell a value. */
  fillna(value: number): Raster {
    checkValue("fillna", "value", value, "number");
    return wrapRaster(filled(this[RASTER], value));
  }

  /** Declares that cells with this value are missing. Those that already are stay so. */
  set_nodata(nodata: number): Raster {
    return wrapRaster(withNodata(this[RASTER], checkNodata("set_nodata", nodata, this[RASTER].dtype)));
  }

  /** The raster in another type. Fractions are cut off; a value that does not fit is an error. */
  astype(dtype: RasterDType, options?: { nodata?: number }): Raster {
    checkValue("astype", "dtype", dtype, DTYPES);
    const raster = this[RASTER];
    const { nodata } = checkOptions("astype", options, { nodata: "any" });
    const inherited = raster.nodata !== null && storable(raster.nodata, dtype) !== null;
    const chosen = nodata ?? (inherited ? raster.nodata : isFloat(dtype) ? NaN : null);
    return wrapRaster(
      converted("astype", raster, dtype, chosen === null ? null : checkNodata("astype", chosen, dtype)),
    );
  }

  /**
   * Replaces values by classes. Ascending breaks give class 0 below the first, class 1 from there up to the second,
   * and so on. A table, such as `{ 41: 1, 42: 1, 11: null }`, names each old value's new one.
   * @example slope.reclassify([5, 15], { values: [1, 2, 3] })
   */
  reclassify(
    classes: readonly number[] | Readonly<Record<number, number | null>> | ReadonlyMap<number, number | null>,
    options?: ReclassifyOptions,
  ): Raster {
    return wrapRaster(reclassified(this[RASTER], ...reclassifier(classes, options, this[RASTER].dtype)));
  }
}

/**
 * One raster with the bands of several, which must be on the same grid.
 * @example stack_bands([red, nir]).map((r, n) => (n - r) / (n + r))
 */
export function stack_bands(rasters: readonly Raster[]): Raster {
  if (!Array.isArray(rasters) || rasters.length === 0)
    throw new GeonoteError(`stack_bands: expected an array of rasters, but found ${describeValue(rasters)}.`);
  return wrapRaster(stacked(rasters.map((raster) => rasterOf(raster, "stack_bands: each item"))));
}
