import { writeBounds } from "../geometry/bounds.js";
import type { GeometryColumn } from "../geometry/column.js";
import type { Bounds } from "../geometry/types.js";
import { GeonoteError, listOf, plural } from "../support/errors.js";
import { crsLabel } from "./compare.js";
import type { CRS } from "./crs.js";
import { fromLonLat, LON_LAT } from "./frame.js";
import { runPlan } from "./plan.js";
import { runPlanInPool } from "./pooled-plan.js";
import type { Grid } from "./shifts/grid.js";
import { transformationOf } from "./transformation.js";

export interface ReprojectOptions {
  /** The public call, for messages. */
  call?: string;
  /** What becomes of points that cannot be projected: an error (the default), or NaN. */
  failures?: "throw" | "nan";
  grids?: readonly Grid[];
}

/** The positions of the points that a transformation turned into NaN. */
export function failedPoints(input: Float64Array, output: Float64Array): number[] {
  const failed = [];
  for (let i = 0; i < input.length; i += 2) {
    if (Number.isNaN(output[i]) && !Number.isNaN(input[i]) && !Number.isNaN(input[i + 1])) failed.push(i / 2);
  }
  return failed;
}

/** Why a point has no place in `to`, as the rest of a sentence that begins by saying which points failed. */
export function failureReason(xy: Float64Array, point: number, from: CRS, to: CRS): string {
  const [x, y] = xy.subarray(point * 2);
  const { plan } = transformationOf(from, to, "to_crs");
  const start = `cannot be projected from ${crsLabel(from)} to ${crsLabel(to)}. The first, (${x}, ${y}),`;
  if (runPlan({ ...plan, target: LON_LAT }, Float64Array.of(x, y)).tally.failed === 0) {
    return `${start} lies outside the part of the Earth that the new CRS can show.`;
  }
  const isSwapped = from.is_geographic && Math.abs(x) <= 90 && Math.abs(y) <= 180;
  const advice = isSwapped
    ? "x must be the longitude and y the latitude: are they swapped?"
    : "if the declared CRS is wrong, correct it with set_crs(crs, { allow_override: true }).";
  return `${start} is no place on Earth in the declared CRS: ${advice}`;
}

/** Interleaved x, y in another CRS, as a new array. */
export function transformXY(
  xy: Float64Array,
  from: CRS,
  to: CRS,
  options: ReprojectOptions = {},
): Float64Array {
  const { call = "to_crs", failures, grids } = options;
  if (!grids?.length && from.equals(to)) return xy.slice();
  const transformation = transformationOf(from, to, call, grids);
  const { xy: moved, tally } = runPlanInPool(transformation.plan, xy, call);
  if (tally.failed > 0 && failures !== "nan") {
    throw new GeonoteError(
      `${call}: ${plural(tally.failed, "point")} ${failureReason(xy, failedPoints(xy, moved)[0], from, to)}`,
    );
  }
  transformation.warnOfShifts(tally, call);
  return moved;
}

/** The rows that hold these vertices, which are in order. */
export function rowsOfVertices(store: GeometryColumn, vertices: readonly number[]): number[] {
  const rows: number[] = [];
  let row = 0;
  for (const vertex of vertices) {
    while (store.firstVertex(row + 1) <= vertex) row++;
    if (rows.at(-1) !== row) rows.push(row);
  }
  return rows;
}

/** "points in 2 rows (4, 7)". */
export function pointsInRows(labels: readonly unknown[]): string {
  return `points in ${plural(labels.length, "row")} (${listOf(labels, 8)})`;
}

/** The geometries in another CRS, vertex for vertex. */
export function reprojectColumn(
  store: GeometryColumn,
  from: CRS,
  to: CRS,
  options: ReprojectOptions = {},
): GeometryColumn {
  if (!options.grids?.length && from.equals(to)) return store;
  const xy = transformXY(store.xy, from, to, { ...options, failures: "nan" });
  const failed = options.failures === "nan" ? [] : failedPoints(store.xy, xy);
  if (failed.length === 0) return store.with({ xy });
  throw new GeonoteError(
    `${options.call ?? "to_crs"}: ${pointsInRows(rowsOfVertices(store, failed))} ${failureReason(store.xy, failed[0], from, to)}`,
  );
}

/** A lattice of points over a box, with `steps` intervals each way. */
export function latticeOver([x0, y0, x1, y1]: Readonly<Bounds>, steps: number): Float64Array {
  const xy = new Float64Array(2 * (steps + 1) ** 2);
  for (let row = 0, at = 0; row <= steps; row++) {
    for (let column = 0; column <= steps; column++) {
      xy[at++] = x0 + (x1 - x0) * (column / steps);
      xy[at++] = y0 + (y1 - y0) * (row / steps);
    }
  }
  return xy;
}

/**
 * The box in `to` around a box in `from`; NaN if none of it can be projected. In longitude and latitude, a box
 * that holds a pole or crosses the antimeridian takes in every longitude.
 */
export function transformBounds(bounds: Bounds, from: CRS, to: CRS, options: ReprojectOptions = {}): Bounds {
  if (from.equals(to)) return [...bounds];
  const STEPS = 44;
  const xy = transformXY(latticeOver(bounds, STEPS), from, to, { ...options, failures: "nan" });
  const out = new Float64Array(4);
  writeBounds(xy, 0, xy.length / 2, out, 0);
  const { source, target } = transformationOf(from, to, "transform_bounds").plan;
  if (target.shape === null && source.shape !== null) {
    const [half, quarter] = target.units.map((unit, axis) => (axis === 0 ? 180 : 90) / Math.abs(unit));
    const jumps = (i: number, back: number): boolean => Math.abs(xy[i] - xy[i - back]) > half;
    for (let i = 2; i < xy.length; i += 2) {
      if (jumps(i, 2 * (STEPS + 1)) || ((i / 2) % (STEPS + 1) > 0 && jumps(i, 2)))
        [out[0], out[2]] = [-half, half];
    }
    for (const side of [-1, 1]) {
      const pole = Float64Array.of(source.centre, side * 90);
      fromLonLat(source, pole);
      const isInside =
        pole[0] > bounds[0] && pole[0] < bounds[2] && pole[1] > bounds[1] && pole[1] < bounds[3];
      if (isInside) out[2 + side] = side * quarter;
    }
  }
  return [out[0], out[1], out[2], out[3]];
}
