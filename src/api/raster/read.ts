import type { CRS } from "../../crs/crs.js";
import { withRasterFile } from "../../io/raster/open.js";
import { dtypeRead, levelOf, readWindow, sampleFile } from "../../io/raster/read.js";
import type { Source } from "../../io/source/open.js";
import { bandIndex, type RasterDType } from "../../raster/cells.js";
import { gridBounds, resolution, wholeWindow } from "../../raster/grid.js";
import { windowOfBox } from "../../raster/placement.js";
import { locatePoints, valueColumn } from "../../raster/sample.js";
import { totalBounds } from "../../geometry/bounds.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { boundsOf, type Geometries } from "../analysis/arguments.js";
import type { Geometry } from "../geometry/index.js";
import { wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import {
  type RasterSampleOptions,
  SAMPLE_RULES,
  type SamplePoints,
  samplePointsOf,
  shapesOf,
} from "./arguments.js";
import { wrapRaster } from "./base.js";
import type { Raster } from "./raster.js";

/** Which numbers of a file are read. */
export interface RasterSourceOptions {
  /** A reduced copy that the file holds: 1 is the largest, 2 the next. 0, the default, is the full resolution. */
  overview?: number;
  /** Whether to leave the file's scale and offset unapplied. */
  raw?: boolean;
}

/** Options of `read_raster`. */
export interface ReadRasterOptions extends RasterSourceOptions {
  /** Reads only the cells in `[minx, miny, maxx, maxy]`, in the raster's CRS, or in the bounds of geometries in any CRS. */
  bbox?: ArrayLike<number> | Geometry | Geometries | null;
  /** Reads only these bands, counted from 1. */
  bands?: readonly number[] | null;
}

/** Options of `sample_raster`. */
export interface SampleRasterOptions extends RasterSampleOptions, RasterSourceOptions {}

/** What the header of a raster file says. */
export interface RasterInfo extends Pick<
  Raster,
  "width" | "height" | "count" | "transform" | "bounds" | "res" | "nodata"
> {
  /** How the file stores its cells. */
  dtype: RasterDType;
  /** The coordinate reference system, if it is known. */
  crs: CRS | null;
  /** What each band's stored values are multiplied by. */
  scales: number[];
  /** What is then added to them. */
  offsets: number[];
  /** `[width, height]` of overview 1, 2 and so on. */
  overviews: [width: number, height: number][];
}

/**
 * Reads a GeoTIFF, an ESRI ASCII grid, or a BIL, BIP or BSQ file, from a path, a URL, a zip or bytes.
 * Nodata, scale and offset are applied.
 * @example await read_raster("dem.tif", { bbox: park })
 */
export async function read_raster(source: Source, options?: ReadRasterOptions): Promise<Raster> {
  const call = "read_raster";
  const {
    bbox,
    bands: wanted,
    overview,
    raw = false,
  } = checkOptions(call, options, { bbox: "any", bands: "any", overview: "count", raw: "boolean" });
  if (wanted != null && !(Array.isArray(wanted) && wanted.length > 0))
    throw new GeonoteError(`${call}: bands must be an array of one band or more, as in [4, 3, 2].`);
  return withRasterFile(source, call, async (file) => {
    const level = levelOf(call, file, overview);
    const bands = (wanted ?? Array.from({ length: file.count }, (_, i) => i + 1)).map((band) =>
      bandIndex(call, file.count, band),
    );
    const window = bbox == null ? wholeWindow(level) : windowOfBox(call, level, ...boxOf(bbox));
    return wrapRaster(await readWindow({ file, level, bands, raw }, window));
  });
}

function boxOf(bbox: unknown): [ReturnType<typeof boundsOf>, CRS | null] {
  const what = "read_raster: bbox";
  if (ArrayBuffer.isView(bbox) || (Array.isArray(bbox) && typeof bbox[0] !== "object"))
    return [boundsOf(what, bbox), null];
  const { store, crs } = shapesOf(bbox, what);
  return [totalBounds(store), crs];
}

/** The size, position and overviews of a raster file, without reading its cells. */
export function raster_info(source: Source): Promise<RasterInfo> {
  return withRasterFile(
    source,
    "raster_info",
    async ({ count, dtype, nodata, scaling, levels: [full, ...overviews] }) => ({
      width: full.width,
      height: full.height,
      count,
      dtype,
      crs: full.crs,
      transform: [...full.transform],
      bounds: gridBounds(full),
      res: resolution(full.transform),
      nodata,
      scales: Array.from({ length: count }, (_, band) => scaling?.[band][0] ?? 1),
      offsets: Array.from({ length: count }, (_, band) => scaling?.[band][1] ?? 0),
      overviews: overviews.map(({ width, height }) => [width, height]),
    }),
  );
}

/**
 * What `sample` gives, straight from a file of any size: only the tiles that hold a point are read.
 * @example stations.assign({ height: await sample_raster("continent.tif", stations) })
 */
export async function sample_raster(
  source: Source,
  points: SamplePoints,
  options?: SampleRasterOptions,
): Promise<Series> {
  const call = "sample_raster";
  const {
    band,
    method = "nearest",
    overview,
    raw = false,
  } = checkOptions(call, options, { ...SAMPLE_RULES, overview: "count", raw: "boolean" });
  const shapes = samplePointsOf(points, `${call}: points`);
  return withRasterFile(source, call, async (file) => {
    const reading = {
      file,
      level: levelOf(call, file, overview),
      bands: [bandIndex(call, file.count, band)],
      raw,
    };
    const values = await sampleFile(reading, locatePoints(call, reading.level, shapes), method);
    return wrapSeries({
      name: "value",
      column: valueColumn(values, dtypeRead(reading), method),
      index: shapes.index,
    });
  });
}
