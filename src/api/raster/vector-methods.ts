import { bandIndex, checkNodata } from "../../raster/cells.js";
import { masked } from "../../raster/mask.js";
import { locatePoints, sampleCells, valueColumn } from "../../raster/sample.js";
import { zonalColumns } from "../../raster/zonal.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type Geometries, namesOf } from "../analysis/arguments.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { Geometry } from "../geometry/index.js";
import { wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { tableOf } from "../unwrap.js";
import {
  atMostOne,
  type RasterSampleOptions,
  SAMPLE_RULES,
  type SamplePoints,
  samplePointsOf,
  shapesOf,
  valueTable,
  withNewColumns,
} from "./arguments.js";
import { RASTER, RasterBase, wrapRaster } from "./base.js";
import type { Raster } from "./raster.js";

/** Options of `mask`. */
export interface RasterMaskOptions {
  /** Whether to shrink the raster to the bounds of the shapes. */
  crop?: boolean;
  /** Whether to keep every cell that a shape touches, rather than those whose centre is inside. */
  all_touched?: boolean;
  /** Whether to keep the cells outside the shapes instead. */
  invert?: boolean;
  /** The value that marks missing cells in the result. The raster's own by default. */
  nodata?: number;
}

/** Options of `zonal_stats`. */
export interface ZonalStatsOptions {
  /**
   * Any of "count", "min", "max", "mean" (those four by default), "sum", "std", "median", "range", "majority",
   * "minority", "unique", "nodata" and percentiles such as "percentile_90".
   */
  stats?: string | readonly string[];
  /** Counted from 1, which is the default. */
  band?: number;
  /** Whether to count every cell that a zone touches, rather than those whose centre is inside. */
  all_touched?: boolean;
  /** Whether each cell counts by the fraction of it that the zone covers. */
  weighted?: boolean;
  /** Whether to add a column for each value, with the number of cells that hold it. */
  categorical?: boolean;
  /** Names for those columns, as in `{ 11: "water", 41: "forest" }`. */
  category_map?: Readonly<Record<number, string>> | ReadonlyMap<number, string>;
  /** Text to put before the name of each new column. */
  prefix?: string;
}

export abstract class RasterVectorMethods extends RasterBase {
  /**
   * The value at each point, which is reprojected if need be. It is `null` off the raster and on a missing cell.
   * @example stations.assign({ height: dem.sample(stations) })
   */
  sample(points: SamplePoints, options?: RasterSampleOptions): Series {
    const raster = this[RASTER];
    const { band, method = "nearest" } = checkOptions("sample", options, SAMPLE_RULES);
    const shapes = samplePointsOf(points, "sample: points");
    const index = bandIndex("sample", raster.bands.length, band);
    const values = sampleCells(raster, index, locatePoints("sample", raster, shapes), method);
    return wrapSeries({
      name: "value",
      column: valueColumn(values, raster.dtype, method),
      index: shapes.index,
    });
  }

  /**
   * The raster with the cells outside the shapes missing. Shapes in another CRS are reprojected.
   * @example dem.mask(park, { crop: true })
   */
  mask(shapes: Geometry | Geometries, options?: RasterMaskOptions): Raster {
    const raster = this[RASTER];
    const given = checkOptions("mask", options, {
      crop: "boolean",
      all_touched: "boolean",
      invert: "boolean",
      nodata: "any",
    });
    const { crop = false, all_touched: allTouched = false, invert = false } = given;
    const nodata = given.nodata == null ? undefined : checkNodata("mask", given.nodata, raster.dtype);
    return wrapRaster(masked(raster, shapesOf(shapes, "mask: shapes"), { crop, allTouched, invert, nodata }));
  }

  /**
   * The zones, with a column for each statistic of the cells in them. Missing cells are left out.
   * @example rain.zonal_stats(counties, { stats: ["mean", "max"], weighted: true })
   */
  zonal_stats(zones: Geometry | Geometries, options?: ZonalStatsOptions): GeoDataFrame {
    const [call, raster] = ["zonal_stats", this[RASTER]];
    const given = checkOptions(call, options, {
      stats: "names",
      band: "integer",
      all_touched: "boolean",
      weighted: "boolean",
      categorical: "boolean",
      category_map: "any",
      prefix: "string",
    });
    const { all_touched, weighted, category_map, categorical = category_map != null, prefix = "" } = given;
    atMostOne(call, { all_touched, weighted });
    if (category_map != null && !categorical)
      throw new GeonoteError(`${call}: category_map needs { categorical: true }.`);
    const names = valueTable(category_map ?? {}, `${call}: category_map`);
    const table = tableOf(zones, `${call}: zones`);
    const columns = zonalColumns(raster, shapesOf(zones, `${call}: zones`), {
      stats: [...new Set(namesOf(given.stats ?? (categorical ? [] : ["count", "min", "max", "mean"])))],
      band: bandIndex(call, raster.bands.length, given.band),
      cells: weighted ? "weighted" : all_touched ? "touched" : "centres",
      categorical,
      categoryNames: new Map([...names].map(([value, name]) => [value, String(name)])),
      label: (row) => table.index.label(row),
    });
    return withNewColumns(call, table, prefix, columns);
  }
}
