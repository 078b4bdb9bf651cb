import { crsOrNull, type CrsInput } from "../../crs/crs.js";
import {
  ARRAYS,
  checkNodata,
  checkSize,
  converted,
  DTYPES,
  isFloat,
  type RasterData,
  type RasterDType,
} from "../../raster/cells.js";
import { type Affine, isInvertible } from "../../raster/grid.js";
import { describeValue, GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { boundsOf } from "../analysis/arguments.js";
import { atMostOne } from "./arguments.js";

type Numbers = ArrayLike<number | null>;

/** Cells, from the top left: an array of rows, or a flat array with `width`. Several bands are an array of either. */
export type RasterCells = Numbers | readonly Numbers[] | readonly (readonly Numbers[])[];

/** Options of `new Raster`. */
export interface RasterOptions {
  /** The number of columns, when each band is a flat array. */
  width?: number;
  /** The number of rows, when each band is a flat array. It follows from `width`, and is checked. */
  height?: number;
  /** `[a, b, c, d, e, f]`, as `transform` gives it. By default cells are 1 by 1, with the bottom left corner at 0, 0. */
  transform?: readonly number[];
  /** `[minx, miny, maxx, maxy]` of a north-up raster, in place of `transform`. */
  bounds?: ArrayLike<number>;
  /** The CRS of the transform or the bounds. */
  crs?: CrsInput | null;
  /** The value that marks a missing cell. `null` and NaN always do. */
  nodata?: number | null;
  /** That of a typed array, and otherwise "float64". */
  dtype?: RasterDType;
}

const CALL = "new Raster";
const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** Each band as the arrays that, end to end, hold its cells. */
function piecesOf(cells: unknown, isFlat: boolean): ArrayLike<unknown>[][] {
  if (isList(cells) && cells.length > 0) {
    const items = isList(cells[0]) ? Array.from(cells) : null;
    if (isFlat && (items ?? []).every(isList))
      return (items ?? [cells]).map((band) => [band as ArrayLike<unknown>]);
    const bands = items && isList((items[0] as ArrayLike<unknown>)[0]) ? items : [items];
    if (bands.every((rows) => Array.isArray(rows) && rows.every(isList)))
      return bands as ArrayLike<unknown>[][];
  }
  throw new GeonoteError(
    `${CALL}: cells must be rows of numbers, as in [[1, 2], [3, 4]], or a flat array with { width }, but it is ${describeValue(cells)}.`,
  );
}

function transformOf({ transform, bounds }: RasterOptions, width: number, height: number): Affine {
  atMostOne(CALL, { transform, bounds });
  let found: unknown = transform ?? [1, 0, 0, 0, -1, height];
  if (bounds !== undefined) {
    const [left, bottom, right, top] = boundsOf(`${CALL}: bounds`, bounds);
    found = [(right - left) / width, 0, left, 0, (bottom - top) / height, top];
  }
  if (Array.isArray(found) && found.length === 6 && isInvertible(found as unknown as Affine))
    return [...found] as unknown as Affine;
  throw new GeonoteError(
    `${CALL}: the transform must be six numbers that give cells a size, as in [30, 0, left, 0, -30, top], but it is ` +
      `${Array.isArray(found) ? `[${found.join(", ")}]` : describeValue(found)}.`,
  );
}

export function rasterFromCells(cells: unknown, options: RasterOptions | undefined): RasterData {
  const given = checkOptions(CALL, options, {
    width: "count",
    height: "count",
    transform: "any",
    bounds: "any",
    crs: "any",
    nodata: "any",
    dtype: DTYPES,
  });
  const pieces = piecesOf(cells, given.width !== undefined);
  const [first] = pieces[0];
  const width = given.width ?? first.length;
  const height = given.height ?? Math.ceil((first.length * pieces[0].length) / width);
  const fits = (band: ArrayLike<unknown>[]): boolean =>
    band.every(({ length }) => length === first.length) && band.length * first.length === width * height;
  if (!(width * height > 0) || !pieces.every(fits)) {
    throw new GeonoteError(
      `${CALL}: every band must have ${plural(height, "row")} of ${plural(width, "cell")}, and at least one cell. Check their lengths.`,
    );
  }
  const own =
    DTYPES.find((name) => pieces.flat().every((piece) => piece.constructor.name === ARRAYS[name].name)) ??
    "float64";
  const dtype = given.dtype ?? own;
  checkSize(CALL, { width, height }, pieces.length, own);
  const bands = pieces.map((band) => {
    const out = new ARRAYS[own](width * height);
    for (const [i, piece] of band.entries())
      out.set(
        ArrayBuffer.isView(piece) ? (piece as ArrayLike<number>) : Array.from(piece, cellOf),
        i * piece.length,
      );
    return out;
  });
  const nodata = given.nodata == null ? null : checkNodata(CALL, given.nodata, dtype);
  const grid = { width, height, transform: transformOf(given, width, height), crs: crsOrNull(given.crs) };
  if (dtype === own) return { ...grid, dtype, nodata, bands, valid: null };
  return converted(
    CALL,
    { ...grid, dtype: own, nodata: isFloat(own) ? (given.nodata ?? null) : nodata, bands, valid: null },
    dtype,
    nodata,
  );
}

function cellOf(value: unknown): number {
  if (typeof value === "number" || value == null) return value ?? NaN;
  throw new GeonoteError(`${CALL}: cells must be numbers or null, but one is ${describeValue(value)}.`);
}
