import { describeValue, GeonoteError, plural } from "../support/errors.js";
import { limits } from "../support/limits.js";
import { type Grid, gridOf, type Window, windowGrid } from "./grid.js";

/** How a cell is stored, under NumPy's names. */
export type RasterDType = "uint8" | "int8" | "uint16" | "int16" | "uint32" | "int32" | "float32" | "float64";

/** The cells of one band, row by row from the first. */
export type Cells =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

interface CellsClass {
  new (length: number): Cells;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Cells;
  readonly BYTES_PER_ELEMENT: number;
}

export const ARRAYS: Record<RasterDType, CellsClass> = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};
export const DTYPES = Object.keys(ARRAYS) as RasterDType[];

/** What the numbers in the cells mean. */
export interface Meaning {
  readonly dtype: RasterDType;
  /** The stored value of a missing cell. NaN is missing whatever this says. */
  readonly nodata: number | null;
  /** For each band, the scale and offset that have not been applied. */
  readonly scaling?: readonly (readonly [scale: number, offset: number])[];
  /** `#rrggbb` for each value. */
  readonly palette?: readonly string[];
  /** Whether the first three bands are red, green and blue. */
  readonly isRgb?: boolean;
  /** Whether it is a hillshade, which is drawn in greys. */
  readonly isShade?: boolean;
}

export interface Planes {
  readonly bands: readonly Cells[];
  /** 0 where every band is missing, for cells that have no nodata value to say so. */
  readonly valid: Uint8Array | null;
}

/** A raster in memory. Its arrays are never written to once it exists. */
export interface RasterData extends Grid, Meaning, Planes {}

/** One band for a loop to read: a cell is missing if it is NaN or equals `nodata`. */
export interface Band {
  readonly cells: Cells;
  readonly nodata: number;
}

export const isFloat = (dtype: RasterDType): boolean => dtype.startsWith("float");

/** The narrower float type that holds every value of `dtype`. */
export function floatType(dtype: RasterDType): "float32" | "float64" {
  return dtype === "float32" || ARRAYS[dtype].BYTES_PER_ELEMENT < 4 ? "float32" : "float64";
}

/** The value as a cell stores it, or `null` if the type cannot hold it. */
export function storable(value: number, dtype: RasterDType): number | null {
  if (typeof value !== "number") return null;
  const cell = new ARRAYS[dtype](1).fill(value)[0];
  return (isFloat(dtype) ? Number.isFinite(cell) === Number.isFinite(value) : cell === value) ? cell : null;
}

export function checkNodata(call: string, nodata: number, dtype: RasterDType): number {
  const stored = storable(nodata, dtype);
  if (stored !== null) return stored;
  throw new GeonoteError(
    `${call}: nodata is ${nodata}, which ${dtype} cells cannot hold. Choose another, or convert with astype(...).`,
  );
}

/** Throws unless the bands fit in the memory that one raster may take. */
export function checkSize(
  subject: string,
  { width, height }: Pick<Grid, "width" | "height">,
  count: number,
  dtype: RasterDType,
  advice = "Use larger cells or a smaller area",
): void {
  const bytes = width * height * count * ARRAYS[dtype].BYTES_PER_ELEMENT;
  if (bytes <= limits.max_raster_bytes && width * height < 2 ** 32) return;
  const [need, limit] = [bytes, limits.max_raster_bytes].map((size) => plural(size, "byte"));
  throw new GeonoteError(
    `${subject}: ${plural(width, "column")} by ${plural(height, "row")} in ${plural(count, "band")} of ${dtype} ` +
      `take ${need} of memory, over the limit of ${limit}. ${advice}, or raise limits.max_raster_bytes.`,
  );
}

/** A raster whose cells are all missing, for its maker to fill. Whoever sets a cell sets `valid` too, if there is one. */
export function blankRaster(call: string, grid: Grid, meaning: Meaning, count: number): RasterData {
  const { dtype, scaling, palette, isRgb, isShade } = meaning;
  checkSize(call, grid, count, dtype);
  const size = grid.width * grid.height;
  const nodata = meaning.nodata ?? (isFloat(dtype) ? NaN : null);
  const bands = Array.from({ length: count }, () => new ARRAYS[dtype](size).fill(nodata ?? 0));
  const valid = nodata === null ? new Uint8Array(size) : null;
  return { ...gridOf(grid), dtype, nodata, scaling, palette, isRgb, isShade, bands, valid };
}

/** A raster of computed values, with NaN for a missing one. */
export function floatRaster(grid: Grid, bands: readonly (Float32Array | Float64Array)[]): RasterData {
  const dtype = bands[0] instanceof Float32Array ? "float32" : "float64";
  return { ...gridOf(grid), dtype, nodata: NaN, bands, valid: null };
}

/** The position of a band that the user counted from 1. */
export function bandIndex(call: string, count: number, band: unknown = 1): number {
  if (Number.isInteger(band) && (band as number) >= 1 && (band as number) <= count)
    return (band as number) - 1;
  throw new GeonoteError(
    `${call}: the raster has ${plural(count, "band")}, counted from 1, but the band asked for is ${describeValue(band)}.`,
  );
}

/** Writes a band into `out`, with NaN for a missing cell. */
export function floatsInto<T extends Float32Array | Float64Array>(
  out: T,
  raster: RasterData,
  index: number,
): T {
  const { valid, nodata } = raster;
  out.set(raster.bands[index]);
  if (nodata !== null && !Number.isNaN(nodata))
    for (let i = 0; i < out.length; i++) if (out[i] === nodata) out[i] = NaN;
  if (valid !== null) for (let i = 0; i < out.length; i++) if (valid[i] === 0) out[i] = NaN;
  return out;
}

/** A copy of a band as floats, with NaN for a missing cell. */
export function floatsOf(raster: RasterData, index: number): Float32Array | Float64Array {
  return floatsInto(
    new ARRAYS[floatType(raster.dtype)](raster.width * raster.height) as Float64Array,
    raster,
    index,
  );
}

export function bandOf(raster: RasterData, index: number): Band {
  return raster.valid === null
    ? { cells: raster.bands[index], nodata: raster.nodata ?? NaN }
    : { cells: floatsOf(raster, index), nodata: NaN };
}

export function selectBands(raster: RasterData, indexes: readonly number[]): RasterData {
  const { bands, scaling } = raster;
  return {
    ...raster,
    bands: indexes.map((index) => bands[index]),
    scaling: scaling && indexes.map((index) => scaling[index]),
    isRgb: raster.isRgb && [0, 1, 2].every((index) => indexes[index] === index),
  };
}

/** A copy of a window of the raster. */
export function cropped(raster: RasterData, window: Window): RasterData {
  const cut = <T extends Cells>(cells: T, out: T): T => {
    for (let row = 0; row < window.height; row++) {
      const start = (window.row + row) * raster.width + window.col;
      out.set(cells.subarray(start, start + window.width), row * window.width);
    }
    return out;
  };
  const size = window.width * window.height;
  return {
    ...raster,
    ...windowGrid(raster, window),
    bands: raster.bands.map((cells) => cut(cells, new ARRAYS[raster.dtype](size))),
    valid: raster.valid && cut(raster.valid, new Uint8Array(size)),
  };
}

/** The raster with its scales and offsets applied. */
export function scaled(raster: RasterData): RasterData {
  if (raster.scaling === undefined) return raster;
  const bands = raster.scaling.map(([scale, offset], index) => {
    const values = floatsInto(new Float64Array(raster.width * raster.height), raster, index);
    for (let i = 0; i < values.length; i++) values[i] = values[i] * scale + offset;
    return values;
  });
  return floatRaster(raster, bands);
}

/** The raster in another type or with another nodata value. Nothing may overflow, or turn missing by accident. */
export function converted(
  call: string,
  raster: RasterData,
  dtype: RasterDType,
  nodata: number | null,
): RasterData {
  const out = blankRaster(call, raster, { ...raster, dtype, nodata }, raster.bands.length);
  const isWhole = !isFloat(dtype);
  for (const [index, target] of out.bands.entries()) {
    const { cells, nodata: missing } = bandOf(raster, index);
    for (let i = 0; i < cells.length; i++) {
      const value = cells[i];
      const exists = value === value && value !== missing;
      if (out.valid !== null && index > 0 && exists !== (out.valid[i] === 1)) {
        throw new GeonoteError(`${call}: the bands are missing in different cells, so give a nodata value.`);
      }
      if (!exists) continue;
      target[i] = value;
      if (out.valid !== null) out.valid[i] = 1;
      if (isWhole ? target[i] !== Math.trunc(value) : Number.isFinite(value) && !Number.isFinite(target[i])) {
        throw new GeonoteError(`${call}: a cell holds ${value}, which ${dtype} cannot. Choose a wider type.`);
      }
      if (target[i] === nodata) {
        throw new GeonoteError(
          `${call}: a cell holds ${value}, and would become missing with nodata ${nodata}. Choose another nodata value.`,
        );
      }
    }
  }
  const palette = dtype === "uint8" || dtype === "uint16" ? out.palette : undefined;
  return { ...out, palette, valid: out.valid?.includes(0) ? out.valid : null };
}
