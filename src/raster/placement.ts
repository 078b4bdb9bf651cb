import { crsLabel } from "../crs/compare.js";
import type { CRS } from "../crs/crs.js";
import { latticeOver, transformXY } from "../crs/reproject.js";
import { rowBounds, totalBounds } from "../geometry/bounds.js";
import type { GeometryColumn } from "../geometry/column.js";
import { pointColumn } from "../geometry/points.js";
import type { Bounds } from "../geometry/types.js";
import { GeonoteError, plural } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { columnsPerTurn, type Grid, gridBounds, toCells, type Window, windowOver } from "./grid.js";

/** Geometries to lay on a grid. Without a CRS they are taken to be in the grid's. */
export interface Shapes {
  readonly store: GeometryColumn;
  readonly crs: CRS | null;
  /** Whether they come from a series or a frame, which ought to have a CRS. */
  readonly isLayer: boolean;
}

/** The geometries in the grid's CRS. A vertex that has no place there is NaN. */
export function inCrsOf(
  call: string,
  grid: Pick<Grid, "crs">,
  { store, crs, isLayer }: Shapes,
): GeometryColumn {
  if (crs !== null && grid.crs !== null) {
    if (crs.equals(grid.crs)) return store;
    return store.with({ xy: transformXY(store.xy, crs, grid.crs, { call, failures: "nan" }) });
  }
  const known = crs ?? grid.crs;
  if (known !== null && isLayer) {
    const subject = crs === null ? "the geometries have" : "the raster has";
    warn(
      `${call}: ${subject} no CRS, so both are taken to be in ${crsLabel(known)}. Declare it with set_crs(...).`,
    );
  }
  return store;
}

/** The geometries in columns and rows. Those that cannot be projected become NaN throughout, with a warning. */
export function placeShapes(call: string, grid: Grid, shapes: Shapes): GeometryColumn {
  const store = inCrsOf(call, grid, shapes);
  const xy = toCells(grid.transform, store.xy);
  let lost = 0;
  for (let row = 0; row < store.size; row++) {
    const [start, end] = [2 * store.firstVertex(row), 2 * store.firstVertex(row + 1)];
    let at = start;
    while (at < end && Number.isFinite(xy[at])) at++;
    if (at === end) continue;
    xy.fill(NaN, start, end);
    lost++;
  }
  if (lost > 0) {
    warn(
      `${call}: ${plural(lost, "geometry", "geometries")} with a vertex that has no position in the raster's CRS ` +
        "cannot be used. Clip them to the raster's region first.",
    );
  }
  return store.with({ xy });
}

/** The shifts, in columns, at which shapes are laid: 70° W is 290° E on a grid that runs from 0 to 360. */
export function turnsOf(grid: Grid): number[] {
  const turn = columnsPerTurn(grid);
  return turn === 0 ? [0] : [0, turn, -turn];
}

/** The cells within the bounds of the placed shapes that reach the grid, or `null` if none does. */
export function windowOfShapes(grid: Grid, placed: GeometryColumn): Window | null {
  const boxes = rowBounds(placed);
  const all: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const shift of turnsOf(grid)) {
    for (let i = 0; i < boxes.length; i += 4) {
      const part = windowOver(grid, [boxes[i] + shift, boxes[i + 1], boxes[i + 2] + shift, boxes[i + 3]]);
      if (part === null) continue;
      all[0] = Math.min(all[0], part.col);
      all[1] = Math.min(all[1], part.row);
      all[2] = Math.max(all[2], part.col + part.width);
      all[3] = Math.max(all[3], part.row + part.height);
    }
  }
  return all[0] === Infinity ? null : windowOver(grid, all);
}

export function extentText(bounds: Readonly<Bounds>, crs: CRS | null): string {
  const sides = bounds.map((side) => Number(side.toPrecision(8))).join(", ");
  return `[${sides}] ${crs === null ? "with no CRS" : `in ${crsLabel(crs)}`}`;
}

/** Both extents, and what to check when they do not meet. */
export function bothExtents(grid: Grid, { store, crs }: Shapes): string {
  const own =
    store.vertexCount === 0 ? "are all empty or missing" : `cover ${extentText(totalBounds(store), crs)}`;
  let moved = "";
  if (store.vertexCount > 0 && crs !== null && grid.crs !== null && !crs.equals(grid.crs)) {
    const xy = transformXY(store.xy, crs, grid.crs, { failures: "nan" });
    moved = `, which is ${extentText(totalBounds(store.with({ xy })), grid.crs)}`;
  }
  return (
    `The raster covers ${extentText(gridBounds(grid), grid.crs)}; the geometries ${own}${moved}. ` +
    "Check that each has the right CRS, and that x and y are not swapped."
  );
}

/** The shapes in columns and rows, and the window they reach. It is an error if they miss the grid. */
export function placeOverlapping(
  call: string,
  grid: Grid,
  shapes: Shapes,
): { placed: GeometryColumn; window: Window } {
  const placed = placeShapes(call, grid, shapes);
  const window = windowOfShapes(grid, placed);
  if (window !== null) return { placed, window };
  throw new GeonoteError(`${call}: the geometries do not overlap the raster. ${bothExtents(grid, shapes)}`);
}

/** The cells that a box reaches. Without a CRS it is in the grid's. It is an error if it misses the grid. */
export function windowOfBox(call: string, grid: Grid, box: Bounds, crs: CRS | null): Window {
  const far = (side: number): number => Math.max(-1e15, Math.min(1e15, side));
  const outline = pointColumn(latticeOver(box.map(far) as Bounds, 32));
  const { xy } = inCrsOf(call, grid, { store: outline, crs, isLayer: crs !== null });
  const [left, top, right, bottom] = totalBounds(pointColumn(toCells(grid.transform, xy)));
  const reached = turnsOf(grid).flatMap(
    (shift) => windowOver(grid, [left + shift, top, right + shift, bottom]) ?? [],
  );
  // A box across the seam of a global grid reaches both of its ends.
  if (reached.length > 0)
    return reached.length === 1 ? reached[0] : { ...reached[0], col: 0, width: grid.width };
  throw new GeonoteError(
    `${call}: bbox does not overlap the raster. The raster covers ${extentText(gridBounds(grid), grid.crs)}; ` +
      `bbox is ${extentText(box, crs ?? grid.crs)}. Give it in the raster's CRS, or as a GeoSeries that has its own.`,
  );
}
