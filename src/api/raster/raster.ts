import type { CRS } from "../../crs/crs.js";
import { writeGeoTiff } from "../../io/raster/write.js";
import { pathOf } from "../../io/source/open.js";
import { bandIndex, type Cells, floatsInto, type RasterDType, selectBands } from "../../raster/cells.js";
import { gridBounds, resolution, toMap } from "../../raster/grid.js";
import { locate } from "../../raster/sample.js";
import { summaryOf } from "../../raster/summary.js";
import { checkOptions, checkValue } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import { addMethods } from "../internal.js";
import { RASTER, RasterBase, registerRaster, wrapRaster } from "./base.js";
import { RasterCellMethods } from "./cell-methods.js";
import { type RasterCells, rasterFromCells, type RasterOptions } from "./construct.js";
import { RasterDisplayMethods } from "./display-methods.js";
import { RasterGridMethods } from "./grid-methods.js";
import { RasterLineMethods } from "./lines.js";
import { RasterSurfaceMethods } from "./surface-methods.js";
import { RasterVectorMethods } from "./vector-methods.js";

/** What `stats` gives. Missing cells are left out; with no others, all but `count` are `null`. */
export interface RasterStats {
  /** The least value. */
  min: Value;
  /** The greatest value. */
  max: Value;
  /** The mean value. */
  mean: Value;
  /** The standard deviation of the population, as in NumPy. */
  std: Value;
  /** The number of cells that have a value. */
  count: number;
}

/** Options of a raster's `to_file`. */
export interface RasterWriteOptions {
  /** "deflate" by default. */
  compress?: "deflate" | "none";
  /** Whether to write a BigTIFF even if the file is under 4 GB. */
  bigtiff?: boolean;
}

export interface Raster
  extends
    RasterCellMethods,
    RasterDisplayMethods,
    RasterGridMethods,
    RasterLineMethods,
    RasterSurfaceMethods,
    RasterVectorMethods {}

/** A grid of numbers on the map, in one band or several. It is held in memory and never changes. */
export class Raster extends RasterBase {
  /**
   * A raster from a copy of your own numbers. `read_raster` makes one from a file.
   * @example new Raster([[1, 2], [3, null]], { bounds: [0, 0, 20, 20], crs: 32618 })
   */
  constructor(cells: RasterCells, options?: RasterOptions) {
    super();
    this[RASTER] = rasterFromCells(cells, options);
  }

  /** The number of columns. */
  get width(): number {
    return this[RASTER].width;
  }

  /** The number of rows. */
  get height(): number {
    return this[RASTER].height;
  }

  /** The number of bands. */
  get count(): number {
    return this[RASTER].bands.length;
  }

  /** How the cells are stored, such as "uint8" or "float32". */
  get dtype(): RasterDType {
    return this[RASTER].dtype;
  }

  /** The coordinate reference system, if it is known. */
  get crs(): CRS | null {
    return this[RASTER].crs;
  }

  /** `[a, b, c, d, e, f]`: the corner of a cell is at x = a col + b row + c, y = d col + e row + f. */
  get transform(): [a: number, b: number, c: number, d: number, e: number, f: number] {
    return [...this[RASTER].transform];
  }

  /** `[minx, miny, maxx, maxy]` of the cells' outer edges. */
  get bounds(): [minx: number, miny: number, maxx: number, maxy: number] {
    return gridBounds(this[RASTER]);
  }

  /** The width and height of a cell, in the units of the CRS. */
  get res(): [x: number, y: number] {
    return resolution(this[RASTER].transform);
  }

  /** The stored value that marks a missing cell, if there is one. */
  get nodata(): number | null {
    return this[RASTER].nodata;
  }

  /**
   * A copy of a band, counted from 1. The cell at `row`, `col` is at `row * width + col`. Missing cells are NaN;
   * `{ masked: false }` gives the cells as they are stored instead, in the raster's `dtype`.
   */
  band(band?: number, options?: { masked?: true }): Float64Array;
  band(band: number, options: { masked: boolean }): Cells;
  band(band?: number, options?: { masked?: boolean }): Cells {
    const { masked = true } = checkOptions("band", options, { masked: "boolean" });
    const index = bandIndex("band", this.count, band);
    return masked
      ? floatsInto(new Float64Array(this.width * this.height), this[RASTER], index)
      : this[RASTER].bands[index].slice();
  }

  /** A raster of these bands, counted from 1, in this order. */
  select(band: number, ...others: number[]): Raster {
    return wrapRaster(
      selectBands(
        this[RASTER],
        [band, ...others].map((one) => bandIndex("select", this.count, one ?? null)),
      ),
    );
  }

  /** `[row, col]` of the cell that holds a position in the raster's CRS. Off the raster they are out of range. */
  index(x: number, y: number): [row: number, col: number] {
    checkValue("index", "x", x, "number");
    checkValue("index", "y", y, "number");
    const [col, row] = locate(this[RASTER], [x, y]);
    return [Math.floor(row), Math.floor(col)];
  }

  /** `[x, y]` of a cell's centre. */
  xy(row: number, col: number): [x: number, y: number] {
    checkValue("xy", "row", row, "number");
    checkValue("xy", "col", col, "number");
    return toMap(this[RASTER].transform, col + 0.5, row + 0.5);
  }

  /** Statistics of a band, counted from 1. */
  stats(band?: number): RasterStats {
    const { min, max, mean, std, count } = summaryOf(
      this[RASTER],
      bandIndex("stats", this.count, band),
      true,
    );
    return count > 0
      ? { min, max, mean, std, count }
      : { min: null, max: null, mean: null, std: null, count };
  }

  /** Writes a tiled, compressed GeoTIFF. If that fails, an earlier file is left as it was. */
  async to_file(path: string | URL, options?: RasterWriteOptions): Promise<void> {
    const { compress, bigtiff = false } = checkOptions("to_file", options, {
      compress: ["deflate", "none"],
      bigtiff: "boolean",
    });
    await writeGeoTiff(this[RASTER], pathOf(path, "to_file"), { compress: compress !== "none", bigtiff });
  }
}

addMethods(Raster, [
  RasterCellMethods,
  RasterDisplayMethods,
  RasterGridMethods,
  RasterLineMethods,
  RasterSurfaceMethods,
  RasterVectorMethods,
]);
registerRaster(Raster);
