import { GeometryColumn } from "../geometry/column.js";
import { isAllPoints } from "../geometry/points.js";
import { POLYGON } from "../geometry/types.js";
import { range } from "../support/arrays.js";
import { eachRow, geosGeometries } from "./geos/drivers.js";
import { type RowNumbers, valueAt } from "./per-row.js";

// In the order of GEOS's codes, which start at 1.
export const CAP_STYLES = ["round", "flat", "square"] as const;
export const JOIN_STYLES = ["round", "mitre", "bevel"] as const;

export interface BufferStyle {
  quadSegs?: number;
  cap?: (typeof CAP_STYLES)[number];
  join?: (typeof JOIN_STYLES)[number];
  mitreLimit?: number;
  singleSided?: boolean;
}

/** Everything within a distance of each row. A distance of NaN gives a missing row. */
export function buffer(
  column: GeometryColumn,
  distances: RowNumbers,
  style: BufferStyle = {},
): GeometryColumn {
  const { quadSegs = 16, cap = "round", join = "round", mitreLimit = 5, singleSided = false } = style;
  if (cap === "round" && !singleSided && givesPlainCircles(column, distances, quadSegs)) {
    return circles(column, distances, quadSegs);
  }
  const codes = [CAP_STYLES.indexOf(cap) + 1, JOIN_STYLES.indexOf(join) + 1];
  return geosGeometries(
    "buffer",
    "buffer",
    eachRow(column),
    distances,
    quadSegs,
    ...codes,
    mitreLimit,
    Number(singleSided),
  );
}

/** GEOS merges the vertices of a circle that is tiny beside its coordinates, or very finely divided. */
function givesPlainCircles(column: GeometryColumn, distances: RowNumbers, quadSegs: number): boolean {
  if (column.grids !== null || quadSegs > 1000 || !isAllPoints(column)) return false;
  for (let row = 0; row < column.size; row++) {
    const radius = valueAt(distances, row);
    const least = 1e-10 * (Math.abs(column.xy[2 * row]) + Math.abs(column.xy[2 * row + 1])) + 1e-100;
    if (!(radius > least && radius < 1e100)) return false;
  }
  return true;
}

/** The same vertices as GEOS gives: clockwise, from the east. */
function circles(points: GeometryColumn, radii: RowNumbers, quadSegs: number): GeometryColumn {
  const { size } = points;
  const steps = 4 * quadSegs;
  const unit = unitCircle(quadSegs);
  const xy = new Float64Array(size * unit.length);
  for (let row = 0, at = 0; row < size; row++) {
    const x = points.xy[2 * row];
    const y = points.xy[2 * row + 1];
    const radius = valueAt(radii, row);
    for (let i = 0; i < unit.length; i += 2) {
      xy[at++] = x + radius * unit[i];
      xy[at++] = y + radius * unit[i + 1];
    }
  }
  const offsets = range(0, size + 1);
  return new GeometryColumn({
    types: new Uint8Array(size).fill(POLYGON),
    rowOffsets: offsets,
    partOffsets: offsets,
    ringOffsets: offsets.map((row) => row * (steps + 1)),
    xy,
    z: null,
    m: null,
    dims: null,
    nesting: null,
  });
}

function unitCircle(quadSegs: number): Float64Array {
  const steps = 4 * quadSegs;
  const snapped = (value: number): number => (Math.abs(value) < 5e-16 ? 0 : value);
  const unit = new Float64Array(2 * steps + 2);
  for (let step = 0; step <= steps; step++) {
    const angle = -(step % steps) * ((2 * Math.PI) / steps);
    unit[2 * step] = snapped(Math.cos(angle));
    unit[2 * step + 1] = snapped(Math.sin(angle));
  }
  return unit;
}
