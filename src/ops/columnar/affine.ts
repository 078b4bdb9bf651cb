import { rowBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { centroids } from "./centroid.js";
import { pointOrdinates } from "./facts.js";

/** Three rows of three factors, then the offsets of x, y and z. */
export type Matrix = readonly number[];

/** The point that stays put: the middle of each row's bounds, its centroid, or one position for all. */
export type Origin = "center" | "centroid" | readonly number[];

export function planarMatrix(a: number, b: number, d: number, e: number, dx = 0, dy = 0): Matrix {
  return [a, b, 0, d, e, 0, 0, 0, 1, dx, dy, 0];
}

/** Rounding leaves cos(90°) at 6e-17, which would nudge every vertex. */
function snapped(value: number): number {
  return Math.abs(value) < 2.5e-16 ? 0 : value;
}

export function rotation(radians: number): Matrix {
  const [cos, sin] = [snapped(Math.cos(radians)), snapped(Math.sin(radians))];
  return planarMatrix(cos, -sin, sin, cos);
}

export function shear(xRadians: number, yRadians: number): Matrix {
  return planarMatrix(1, snapped(Math.tan(xRadians)), snapped(Math.tan(yRadians)), 1);
}

/** Applies a matrix to every vertex. With an origin, the offsets are those that keep the origin in place. */
export function affine(column: GeometryColumn, matrix: Matrix, origin?: Origin): GeometryColumn {
  const [a, b, c, d, e, f, g, h, i] = matrix;
  let [dx, dy, dz] = matrix.slice(9);
  const origins = typeof origin === "string" ? originsOf(column, origin) : null;
  const from = column.xy;
  const xy = new Float64Array(from.length);
  const z = column.z && new Float64Array(column.z.length);
  for (let row = 0; row < column.size; row++) {
    if (origin !== undefined) {
      const x0 = origins ? origins[0][row] : (origin[0] as number);
      const y0 = origins ? origins[1][row] : (origin[1] as number);
      const z0 = origins ? 0 : ((origin[2] as number | undefined) ?? 0);
      dx = x0 - x0 * a - y0 * b;
      dy = y0 - x0 * d - y0 * e;
      dz = z0 - z0 * i;
    }
    for (let at = column.firstVertex(row), end = column.firstVertex(row + 1); at < end; at++) {
      const x = from[2 * at];
      const y = from[2 * at + 1];
      const height = column.z === null ? NaN : column.z[at];
      xy[2 * at] = a * x + b * y + c * (height || 0) + dx;
      xy[2 * at + 1] = d * x + e * y + f * (height || 0) + dy;
      if (z !== null) z[at] = g * x + h * y + i * height + dz;
    }
  }
  return column.with({ xy, z });
}

function originsOf(column: GeometryColumn, origin: "center" | "centroid"): Float64Array[] {
  if (origin === "centroid") {
    const centres = centroids(column);
    return [pointOrdinates(centres, "x"), pointOrdinates(centres, "y")];
  }
  return boundsCentres(column);
}

/** The x values, then the y values, of the middle of each row's bounds. */
export function boundsCentres(column: GeometryColumn): Float64Array[] {
  const boxes = rowBounds(column);
  return [0, 1].map((axis) =>
    new Float64Array(column.size).map((_, row) => (boxes[4 * row + axis] + boxes[4 * row + axis + 2]) / 2),
  );
}
