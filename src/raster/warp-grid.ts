import { crsLabel } from "../crs/compare.js";
import type { CRS } from "../crs/crs.js";
import { runPlan } from "../crs/plan.js";
import { latticeOver, transformBounds } from "../crs/reproject.js";
import { transformationOf } from "../crs/transformation.js";
import { totalBounds } from "../geometry/bounds.js";
import { pointColumn } from "../geometry/points.js";
import { GeonoteError } from "../support/errors.js";
import { type Affine, type Grid, gridBounds, gridOver, toCells, toMap } from "./grid.js";
import { extentText } from "./placement.js";
import { locate } from "./sample.js";
import { isMercator } from "./terrain.js";

function mapPositions([a, b, c, d, e, f]: Affine, cells: Float64Array): Float64Array {
  const xy = new Float64Array(cells.length);
  for (let i = 0; i < xy.length; i += 2) {
    xy[i] = a * cells[i] + b * cells[i + 1] + c;
    xy[i + 1] = d * cells[i] + e * cells[i + 1] + f;
  }
  return xy;
}

/** Gives columns and rows of `target` as columns and rows of `source`; NaN where they are no place on the Earth. */
export function cellMapping(call: string, target: Grid, source: Grid): (cells: Float64Array) => Float64Array {
  if (target.crs === null || source.crs === null || target.crs.equals(source.crs))
    return (cells) => locate(source, mapPositions(target.transform, cells));
  const there = transformationOf(target.crs, source.crs, call);
  const back = transformationOf(source.crs, target.crs, call).plan;
  // Beyond the edge of the world a projection may wrap round rather than fail.
  const blankStrays = (cells: Float64Array, xy: Float64Array): boolean => {
    const returned = toCells(target.transform, runPlan(back, xy).xy);
    let found = false;
    for (let i = 0; i < xy.length; i += 2) {
      if (Math.abs(returned[i] - cells[i]) + Math.abs(returned[i + 1] - cells[i + 1]) < target.width / 4 + 1)
        continue;
      xy[i] = xy[i + 1] = NaN;
      found = true;
    }
    return found;
  };
  const probes = latticeOver([0, 0, target.width, target.height], 32);
  const probed = runPlan(there.plan, mapPositions(target.transform, probes));
  there.warnOfShifts(probed.tally, call);
  const mayStray = !target.crs.is_geographic && blankStrays(probes, probed.xy);
  return (cells) => {
    const { xy } = runPlan(there.plan, mapPositions(target.transform, cells));
    if (mayStray) blankStrays(cells, xy);
    return locate(source, xy);
  };
}

/** A north-up grid over the raster in another CRS. As in GDAL, square cells keep their number along the diagonal. */
export function gridInCrs(source: Grid, from: CRS, to: CRS, cellSize: readonly number[] | undefined): Grid {
  const own = gridBounds(source);
  if (from.is_geographic) {
    // Mercator has no position for a pole, and half a cell of a global grid may lie beyond one.
    const last = isMercator(to) ? 85.0511287798066 : 90;
    const limit = (last * Math.PI) / 180 / from.axis_info[0].unit_conversion_factor;
    [own[1], own[3]] = [Math.max(own[1], -limit), Math.min(own[3], limit)];
  }
  const [, b, , d] = source.transform;
  const { plan } = transformationOf(from, to, "to_crs");
  const bounds = transformBounds(own, from, to);
  if (b !== 0 || d !== 0) {
    const { xy } = runPlan(
      plan,
      mapPositions(source.transform, latticeOver([0, 0, source.width, source.height], 44)),
    );
    if (xy.every(Number.isFinite)) bounds.splice(0, 4, ...totalBounds(pointColumn(xy)));
  }
  const [spanX, spanY] = [bounds[2] - bounds[0], bounds[3] - bounds[1]];
  if (!(spanX > 0 && spanY > 0 && Number.isFinite(spanX + spanY))) {
    throw new GeonoteError(
      `to_crs: the raster covers ${extentText(gridBounds(source), from)}, which has no place in ${crsLabel(to)}. Check its CRS.`,
    );
  }
  if (cellSize !== undefined) return gridOver(bounds, cellSize, to);
  const corners = [...toMap(source.transform, 0, 0), ...toMap(source.transform, source.width, source.height)];
  const [x0, y0, x1, y1] = runPlan(plan, Float64Array.from(corners)).xy;
  const [between, across] = [Math.hypot(x1 - x0, y1 - y0), Math.hypot(spanX, spanY)];
  // On a world map, opposite corners may meet at a pole, or lie beyond the edge.
  const diagonal = between > across / 2 && between <= across * 1.001 ? between : across;
  const size = diagonal / Math.hypot(source.width, source.height);
  const [width, height] = [spanX, spanY].map((span) => Math.max(1, Math.round(span / size)));
  return { width, height, transform: [size, 0, bounds[0], 0, -size, bounds[3]], crs: to };
}
