import { crsLabel, sameCrs } from "../crs/compare.js";
import { describeValue, GeonoteError, plural } from "../support/errors.js";
import {
  bandOf,
  blankRaster,
  checkSize,
  converted,
  cropped,
  floatRaster,
  floatsInto,
  type RasterData,
  type RasterDType,
  storable,
} from "./cells.js";
import { type Grid, sameCells, wholeWindow } from "./grid.js";
import { blankOutside } from "./mask.js";

/** Throws unless the cells of both rasters are the same ground. */
export function requireSameGrid(call: string, left: Grid, right: Grid): void {
  if (sameCrs(left.crs, right.crs) && sameCells(left, right)) return;
  const [one, other] = [left, right].map(
    ({ width, height, transform, crs }) =>
      `${width} by ${height} cells at [${transform.join(", ")}] ${crs ? `in ${crsLabel(crs)}` : "with no CRS"}`,
  );
  throw new GeonoteError(
    `${call}: the rasters are on different grids, ${one} and ${other}. Match them first, as in other.resample({ like: raster }).`,
  );
}

/** A band from the values that each cell has in the inputs. It is missing where one is, or where the result is not finite. */
function computed(
  call: string,
  inputs: readonly (readonly [RasterData, number])[],
  compute: (...values: number[]) => unknown,
): Float64Array {
  const bands = inputs.map(([raster, band]) => bandOf(raster, band));
  const out = new Float64Array(bands[0].cells.length).fill(NaN);
  const values = bands.map(() => 0.5);
  cells: for (let i = 0; i < out.length; i++) {
    for (let band = 0; band < bands.length; band++) {
      const value = bands[band].cells[i];
      if (value !== value || value === bands[band].nodata) continue cells;
      values[band] = value;
    }
    const result =
      bands.length === 1
        ? compute(values[0])
        : bands.length === 2
          ? compute(values[0], values[1])
          : compute(...values);
    if (typeof result === "boolean" || Number.isFinite(result)) out[i] = Number(result);
    else if (typeof result !== "number" && result !== null)
      throw new GeonoteError(
        `${call}: the function must return a number, true, false or null, but it gave ${describeValue(result)}.`,
      );
  }
  return out;
}

/** One band from all of a cell's bands. */
export function mapped(raster: RasterData, compute: (...values: number[]) => unknown): RasterData {
  const count = raster.bands.length;
  if (compute.length > count)
    throw new GeonoteError(
      `map: the function takes ${compute.length} values, one for each band, but the raster has ${plural(count, "band")}.`,
    );
  checkSize("map", raster, 1, "float64");
  return floatRaster(raster, [
    computed(
      "map",
      raster.bands.map((_, band) => [raster, band]),
      compute,
    ),
  ]);
}

/** Each band with a number, or with the same band of another raster. A single band pairs with every band. */
export function combined(
  call: string,
  left: RasterData,
  right: RasterData | number,
  compute: (a: number, b: number) => number | boolean,
): RasterData {
  const counts = [left.bands.length, typeof right === "number" ? 1 : right.bands.length];
  const count = Math.max(...counts);
  if (typeof right !== "number") requireSameGrid(call, left, right);
  if (counts.some((own) => own !== 1 && own !== count))
    throw new GeonoteError(
      `${call}: the rasters have ${counts.join(" and ")} bands. Pick matching ones with select(...).`,
    );
  checkSize(call, left, count, "float64");
  const bands = Array.from({ length: count }, (_, band) =>
    typeof right === "number"
      ? computed(call, [[left, band]], (value) => compute(value, right))
      : computed(
          call,
          [
            [left, band % counts[0]],
            [right, band % counts[1]],
          ],
          compute,
        ),
  );
  return floatRaster(left, bands);
}

/** 1 where the test holds and 0 where not. A number is rounded as float32 cells are, so that `eq(0.1)` finds them. */
export function compared(
  call: string,
  left: RasterData,
  right: RasterData | number,
  test: (a: number, b: number) => boolean,
): RasterData {
  const other = typeof right === "number" && left.dtype === "float32" ? Math.fround(right) : right;
  return converted(call, combined(call, left, other, test), "uint8", 255);
}

/** The raster, missing where the condition is 0 or missing. */
export function keptWhere(raster: RasterData, condition: RasterData): RasterData {
  requireSameGrid("where", raster, condition);
  if (condition.bands.length > 1)
    throw new GeonoteError(
      `where: the condition has ${condition.bands.length} bands. Pick one with select(...).`,
    );
  const { cells, nodata } = bandOf(condition, 0);
  const keep = new Uint8Array(cells.length).map((_, i) => (cells[i] && cells[i] !== nodata ? 1 : 0));
  return blankOutside(cropped(raster, wholeWindow(raster)), keep);
}

export function filled(raster: RasterData, value: number): RasterData {
  const dtype = storable(value, raster.dtype) === null ? "float64" : raster.dtype;
  const out = blankRaster(
    "fillna",
    raster,
    { ...raster, dtype, palette: dtype === raster.dtype ? raster.palette : undefined },
    raster.bands.length,
  );
  for (const [band, target] of out.bands.entries()) {
    const { cells, nodata } = bandOf(raster, band);
    for (let i = 0; i < cells.length; i++)
      target[i] = cells[i] !== cells[i] || cells[i] === nodata ? value : cells[i];
  }
  return { ...out, nodata: null, valid: null };
}

/** The raster with the cells that hold `nodata` missing too. */
export function withNodata(raster: RasterData, nodata: number): RasterData {
  return { ...filled(raster, nodata), nodata };
}

/** Each value replaced, in the narrowest type that holds `possible`, or in float64 if they are not listed. */
export function reclassified(
  raster: RasterData,
  classOf: (value: number) => number | null,
  possible: readonly (number | null)[] | null,
): RasterData {
  checkSize("reclassify", raster, raster.bands.length, "float64");
  const result = floatRaster(
    raster,
    raster.bands.map((_, band) => computed("reclassify", [[raster, band]], classOf)),
  );
  const narrow = (
    [
      ["uint8", 255],
      ["int16", -(2 ** 15)],
      ["int32", -(2 ** 31)],
    ] as [RasterDType, number][]
  ).find(([dtype, nodata]) =>
    possible?.every((value) => value === null || (value !== nodata && storable(value, dtype) !== null)),
  );
  return narrow ? converted("reclassify", result, ...narrow) : result;
}

/** The bands of several rasters in one. If they are stored differently, it is float64. */
export function stacked(rasters: readonly RasterData[]): RasterData {
  const [first] = rasters;
  for (const raster of rasters) requireSameGrid("stack_bands", first, raster);
  const isAlike = rasters.every(
    ({ dtype, nodata, valid }) =>
      dtype === first.dtype && Object.is(nodata, first.nodata) && valid === first.valid,
  );
  const bands = rasters.flatMap((raster) => raster.bands);
  checkSize("stack_bands", first, bands.length, isAlike ? first.dtype : "float64");
  const scaling = rasters.some((raster) => raster.scaling)
    ? rasters.flatMap((raster) => raster.scaling ?? raster.bands.map(() => [1, 0] as const))
    : undefined;
  if (isAlike) return { ...first, bands, scaling, palette: undefined, isShade: false };
  const floats = rasters.flatMap((raster) =>
    raster.bands.map(({ length }, band) => floatsInto(new Float64Array(length), raster, band)),
  );
  return { ...floatRaster(first, floats), scaling };
}

/** How many of the ascending breaks are below the value, or with `orEqual` not above it. */
export function countBelow(breaks: readonly number[], value: number, orEqual: boolean): number {
  let [low, high] = [0, breaks.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (breaks[middle] < value || (orEqual && breaks[middle] === value)) low = middle + 1;
    else high = middle;
  }
  return low;
}
