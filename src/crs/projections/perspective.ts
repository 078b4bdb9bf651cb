import { DEGREE } from "../definition.js";
import { fromForward, NOWHERE, type PointMap, type Projection, type Shape } from "./projection.js";

const { asin, atan2, cos, hypot, sin, sqrt } = Math;

/** East, north and up on a unit sphere, as seen from above the latitude `centre`. */
function seenFrom(centre: number, lam: number, phi: number): [number, number, number] {
  const front = cos(phi) * cos(lam);
  return [
    cos(phi) * sin(lam),
    cos(centre) * sin(phi) - sin(centre) * front,
    sin(centre) * sin(phi) + cos(centre) * front,
  ];
}

/** The point at an angle `distance` from the centre, in the direction of x, y. */
export function awayFrom(centre: number, distance: number, x: number, y: number): [number, number] {
  const k = sin(distance) / (hypot(x, y) || 1);
  const north = sin(centre) * cos(distance) + cos(centre) * y * k;
  return [
    atan2(x * k, cos(centre) * cos(distance) - sin(centre) * y * k),
    asin(Math.max(-1, Math.min(1, north))),
  ];
}

/** The globe from infinitely far away (EPSG methods 9840 and 1130). The far side has no place on it. */
export function orthographic({ values, e2 }: Shape): Projection {
  const [centre, turn, k] = [values.lat_0 * DEGREE, values.alpha * DEGREE, values.k_0];
  const normal = (phi: number): number => 1 / sqrt(1 - e2 * sin(phi) ** 2);
  const forward: PointMap = (lam, phi) => {
    const [east, north, up] = seenFrom(centre, lam, phi);
    if (up < -1e-10) return NOWHERE;
    const x = normal(phi) * east;
    const y =
      normal(phi) * north + e2 * (normal(centre) * sin(centre) - normal(phi) * sin(phi)) * cos(centre);
    return [k * (x * cos(turn) - y * sin(turn)), k * (x * sin(turn) + y * cos(turn))];
  };
  return fromForward(forward, (x, y) =>
    awayFrom(
      centre,
      asin(Math.min(0.99, hypot(x, y) / k)),
      x * cos(turn) + y * sin(turn),
      y * cos(turn) - x * sin(turn),
    ),
  );
}

/** A sphere seen from a height. */
export function verticalPerspective({ values, a }: Shape): Projection {
  const [centre, height] = [values.lat_0 * DEGREE, values.h / a];
  const forward: PointMap = (lam, phi) => {
    const [east, north, up] = seenFrom(centre, lam, phi);
    const k = height / (1 + height - up);
    return up < 1 / (1 + height) ? NOWHERE : [k * east, k * north];
  };
  return fromForward(forward, (x, y) => awayFrom(centre, hypot(x, y), x, y));
}
