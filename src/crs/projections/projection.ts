import type { Values } from "../definition.js";

/**
 * A projection of an ellipsoid whose equator has radius 1, without its false origin. Longitudes are counted from
 * the central meridian, and angles are in radians. Both ways work in place on interleaved pairs, and leave NaN
 * where there is no answer.
 */
export interface Projection {
  forward(xy: Float64Array): void;
  inverse(xy: Float64Array): void;
}

/** What a projection is made from. The angles of `values` are in degrees. */
export interface Shape {
  /** PROJ's name for the method, with the flags of its variant. */
  readonly proj: string;
  readonly values: Required<Values>;
  readonly a: number;
  readonly e2: number;
}

export type PointMap = (x: number, y: number) => readonly [number, number];

export const HALF_PI = Math.PI / 2;
export const NOWHERE = [NaN, NaN] as const;

function eachPoint(map: PointMap): (xy: Float64Array) => void {
  return (xy) => {
    for (let i = 0; i < xy.length; i += 2) {
      const point = Number.isFinite(xy[i] + xy[i + 1]) ? map(xy[i], xy[i + 1]) : NOWHERE;
      xy[i] = point[0];
      xy[i + 1] = point[1];
    }
  };
}

const clamp = (value: number, limit: number): number => Math.max(-limit, Math.min(limit, value));

/** Newton's method on the forward formula. A point off the map has no solution, and so gives NaN. */
function solve(forward: PointMap, guess: PointMap, tolerance: number): PointMap {
  const STEP = 1e-7;
  const poles = [HALF_PI, -HALF_PI].map((phi) => [phi, ...forward(1, phi)]);
  return (x, y) => {
    for (const [phi, poleX, poleY] of poles) {
      if (!(Math.abs(y - poleY) < 1e-14)) continue;
      // A pole drawn as a straight line is solved directly.
      const lam = Math.abs(poleX) < 1e-12 ? 0 : clamp(x / poleX, Math.PI);
      if (Math.abs(forward(lam, phi)[0] - x) < 1e-12) return [lam, phi];
    }
    let [lam, phi] = guess(x, y);
    let best: readonly [number, number] = NOWHERE;
    let least = tolerance;
    for (let round = 0; round < 40 && !Number.isNaN(lam + phi); round++) {
      lam = clamp(lam, Math.PI);
      phi = clamp(phi, HALF_PI);
      const [fx, fy] = forward(lam, phi);
      const miss = Math.abs(fx - x) + Math.abs(fy - y);
      if (miss < least) [best, least] = [[lam, phi], miss];
      if (miss < 1e-14 || (round > 8 && least < tolerance && miss > least)) break;
      // Some maps are flat at the pole, where the derivatives would vanish.
      if (Math.abs(phi) === HALF_PI) {
        phi *= 0.999;
        continue;
      }
      const [dLam, dPhi] = [lam > 0 ? -STEP : STEP, phi > 0 ? -STEP : STEP];
      const [east, north] = [forward(lam + dLam, phi), forward(lam, phi + dPhi)];
      const [a, b, c, d] = [east[0] - fx, north[0] - fx, east[1] - fy, north[1] - fy];
      const determinant = a * d - b * c;
      lam += clamp((dLam * (d * (x - fx) - b * (y - fy))) / determinant, 0.5);
      phi += clamp((dPhi * (a * (y - fy) - c * (x - fx))) / determinant, 0.3);
    }
    return best;
  };
}

const roughly: PointMap = (x, y) => [clamp(x, 2.5), clamp(y, 1.2)];

/** A projection from its forward formula alone. `tolerance` is how far off the map a point may lie. */
export function fromForward(forward: PointMap, guess = roughly, tolerance = 1e-9): Projection {
  return { forward: eachPoint(forward), inverse: eachPoint(solve(forward, guess, tolerance)) };
}
