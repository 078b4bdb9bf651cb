import { hexagonGrid, squareGrid } from "../../analysis/grid.js";
import { relatedRows } from "../../analysis/sjoin.js";
import { totalBounds } from "../../geometry/bounds.js";
import { takeGeometries } from "../../geometry/rows.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import type { GeoSeries } from "../geo-series.js";
import type { Geometry } from "../geometry/index.js";
import { wrapSeries } from "../internal.js";
import { geometriesOf } from "../unwrap.js";
import type { Geometries } from "./arguments.js";

/** Options of `make_grid`. */
export interface GridOptions {
  /** "square" by default. */
  grid_type?: "square" | "hexagon";
  /** The cells themselves (the default), their centres or their corners. */
  feature_type?: "polygons" | "centers" | "corners";
  /** `[x, y]` of the grid's lower left corner. By default it is that of the geometries' bounds. */
  offset?: readonly number[] | null;
  /** Whether to keep only what meets the geometries (the default), or to fill their bounds. */
  intersect?: boolean;
  /** Whether hexagons have an edge at the top, rather than a corner. */
  flat_topped?: boolean;
}

/**
 * A grid over the geometries, in their CRS. `cell_size` is the distance between opposite sides of a cell.
 * @example make_grid(boroughs, 5000, { grid_type: "hexagon" })
 */
export function make_grid(
  geometries: Geometry | Geometries,
  cell_size: number,
  options?: GridOptions,
): GeoSeries {
  const given = checkOptions("make_grid", options, {
    grid_type: ["square", "hexagon"],
    feature_type: ["polygons", "centers", "corners"],
    offset: "any",
    intersect: "boolean",
    flat_topped: "boolean",
  });
  const {
    grid_type: type = "square",
    feature_type: feature = "polygons",
    offset,
    flat_topped: isFlatTopped = false,
  } = given;
  checkValue("make_grid", "cell_size", cell_size, "positive");
  if (offset != null && !(Array.isArray(offset) && offset.length === 2 && offset.every(Number.isFinite))) {
    throw new GeonoteError(
      `make_grid: offset must be two numbers, [x, y], but it is ${describeValue(offset)}.`,
    );
  }
  if (isFlatTopped && type === "square")
    throw new GeonoteError('make_grid: flat_topped is for hexagons. Add grid_type: "hexagon".');
  const { store, crs } = geometriesOf(geometries, "make_grid: geometries").column;
  const bounds = totalBounds(store);
  if (offset != null) [bounds[0], bounds[1]] = offset;
  const plan = { bounds, cellSize: cell_size, feature };
  let grid = takeGeometries(store, []);
  if (!bounds.some(Number.isNaN))
    grid = type === "square" ? squareGrid(plan) : hexagonGrid(plan, isFlatTopped);
  if (given.intersect !== false) grid = takeGeometries(grid, relatedRows(grid, store, "intersects"));
  return wrapSeries({ name: null, column: new GeoColumn(grid, crs), index: RowIndex.range(grid.size) });
}
