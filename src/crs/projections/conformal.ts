import { coneConstant, parallelRadius, polarRadius } from "../conversion.js";
import { DEGREE } from "../definition.js";
import { cosineOf, isometricLatitude, latitudeOfConformal } from "./latitudes.js";
import { HALF_PI, type Projection, type Shape } from "./projection.js";

export function mercator({ values: { k_0 }, e2 }: Shape): Projection {
  return {
    forward(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        xy[i] *= k_0;
        xy[i + 1] = k_0 * isometricLatitude(xy[i + 1], e2);
      }
    },
    inverse(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        xy[i] /= k_0;
        xy[i + 1] = latitudeOfConformal(Math.sinh(xy[i + 1] / k_0), e2);
      }
    },
  };
}

/** A cone of constant `n`, on which the equator has radius `equator`. Both are negative for a southern cone. */
function cone(n: number, equator: number, lat_0: number, e2: number): Projection {
  const sign = Math.sign(n);
  const radiusAt = (phi: number): number => {
    if (Math.abs(phi) < HALF_PI - 1e-12) return equator * Math.exp(-n * isometricLatitude(phi, e2));
    return phi * n > 0 ? 0 : NaN;
  };
  const origin = radiusAt(lat_0 * DEGREE);
  return {
    forward(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const radius = radiusAt(xy[i + 1]);
        const sine = Math.sin(n * xy[i]);
        xy[i + 1] = origin - radius * cosineOf(n * xy[i], sine);
        xy[i] = radius * sine;
      }
    },
    inverse(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const x = sign * xy[i];
        const y = sign * (origin - xy[i + 1]);
        const lam = x === 0 && y === 0 ? 0 : Math.atan2(x, y) / n;
        // The unrolled cone leaves a gap, which is no place on Earth.
        xy[i] = Math.abs(lam) <= Math.PI + 1e-9 ? lam : NaN;
        xy[i + 1] = latitudeOfConformal(
          Math.sinh(-Math.log(Math.sqrt(x * x + y * y) / Math.abs(equator)) / n),
          e2,
        );
      }
    },
  };
}

export function lambertConic({ values, e2 }: Shape): Projection {
  const n = coneConstant(values, e2);
  const scale = values.k_0 * parallelRadius(values.lat_1, e2);
  return cone(n, (scale * Math.exp(n * isometricLatitude(values.lat_1 * DEGREE, e2))) / n, values.lat_0, e2);
}

/** A cone flattened into a plane. */
export function polarStereographic({ values, e2 }: Shape): Projection {
  const n = Math.sign(values.lat_0);
  return cone(n, n * values.k_0 * polarRadius(e2), values.lat_0, e2);
}
