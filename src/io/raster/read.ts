import { checkSize, type RasterData, type RasterDType, scaled, selectBands } from "../../raster/cells.js";
import { type Window, windowGrid } from "../../raster/grid.js";
import { type Interpolation, isOnGrid, samplerOf } from "../../raster/sample.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { Progress } from "../../support/progress.js";
import { FLOAT32_MAX, inParallel, isNearFloatLimit, type Level, type RasterFile } from "./raster-file.js";

/** What to take from an open file. */
export interface Reading {
  readonly file: RasterFile;
  readonly level: Level;
  /** Counted from 0. */
  readonly bands: readonly number[];
  /** Whether to leave scale and offset alone. */
  readonly raw: boolean;
}

const sizesOf = ({ levels }: RasterFile): string =>
  levels
    .slice(1)
    .map(({ width, height }, i) => `${i + 1} (${width} by ${height})`)
    .join(", ");

export function levelOf(call: string, file: RasterFile, overview = 0): Level {
  if (overview < file.levels.length) return file.levels[overview];
  const found =
    file.levels.length > 1
      ? `has the overviews ${sizesOf(file)}`
      : "has no overviews. Add them with gdaladdo, or read a bbox";
  throw new GeonoteError(`${call}: overview is ${overview}, but ${file.label} ${found}.`);
}

export function dtypeRead({ file, raw }: Reading): RasterDType {
  return file.scaling && !raw ? "float64" : file.dtype;
}

export async function readWindow(reading: Reading, window: Window): Promise<RasterData> {
  const { file, level, bands, raw } = reading;
  const overviews =
    file.levels.length > 1 ? `, which may be ${sizesOf(file)}` : " once gdaladdo has made some";
  const advice = `Read a part with { bbox }, a smaller copy with { overview }${overviews}, values at points with sample_raster(...)`;
  checkSize(file.label, window, bands.length, dtypeRead(reading), advice);
  const { dtype, nodata, scaling, palette, isRgb } = file;
  const planes = await level.read(window, bands);
  if (dtype === "float32" && nodata !== null && Math.abs(nodata) === FLOAT32_MAX) {
    for (const cells of planes.bands)
      for (let i = 0; i < cells.length; i++)
        if (cells[i] * nodata > 0 && isNearFloatLimit(cells[i])) cells[i] = nodata;
  }
  if (nodata !== null && file.alsoMissing !== undefined && file.alsoMissing !== nodata) {
    for (const cells of planes.bands)
      for (let i = 0; i < cells.length; i++) if (cells[i] === file.alsoMissing) cells[i] = nodata;
  }
  const described = {
    ...windowGrid(level, window),
    dtype,
    nodata,
    scaling,
    palette,
    isRgb,
    bands: [],
    valid: null,
  };
  const raster = { ...selectBands(described, bands), ...planes };
  return raw ? raster : scaled(raster);
}

/** The first band's values at fractional columns and rows. Only the blocks that hold a point are read. */
export async function sampleFile(
  reading: Reading,
  cells: Float64Array,
  method: Interpolation,
): Promise<Float64Array> {
  const { level } = reading;
  const byBlock = new Map<number, number[]>();
  for (let point = 0; 2 * point < cells.length; point++) {
    const [col, row] = [cells[2 * point], cells[2 * point + 1]];
    if (!isOnGrid(level, col, row)) continue;
    const key = Math.floor(row / level.block[1]) * level.width + Math.floor(col / level.block[0]);
    const points = byBlock.get(key);
    if (points === undefined) byBlock.set(key, [point]);
    else points.push(point);
  }
  const values = new Float64Array(cells.length / 2).fill(NaN);
  const progress = new Progress(`Sampling ${plural(values.length, "point")}`, byBlock.size);
  await inParallel([...byBlock.values()], async (points) => {
    const window = windowAround(level, cells, points, method === "bilinear" ? 0.5 : 0);
    const sampler = samplerOf(await readWindow(reading, window), 0, method);
    for (const point of points)
      values[point] = sampler(cells[2 * point] - window.col, cells[2 * point + 1] - window.row);
    progress.advance();
  }).finally(() => progress.finish());
  return values;
}

function windowAround(level: Level, cells: Float64Array, points: readonly number[], margin: number): Window {
  const [[col, width], [row, height]] = [level.width, level.height].map((size, axis) => {
    let [least, greatest] = [Infinity, -Infinity];
    for (const point of points) {
      least = Math.min(least, cells[2 * point + axis]);
      greatest = Math.max(greatest, cells[2 * point + axis]);
    }
    const first = Math.max(0, Math.floor(least - margin));
    return [first, Math.min(size, Math.floor(greatest + margin) + 1) - first];
  });
  return { col, row, width, height };
}
