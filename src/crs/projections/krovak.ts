import { DEGREE } from "../definition.js";
import { isometricLatitude } from "./latitudes.js";
import { fromForward, type Projection, type Shape } from "./projection.js";

const { asin, atan, cos, sin, sinh, sqrt, tan } = Math;

/** What the modified method takes off a southing and a westing, in metres (EPSG method 1042). */
function correction(southing: number, westing: number): [number, number] {
  const [x, y] = [southing - 1089000, westing - 654000];
  const [x2, y2] = [x * x, y * y];
  const [c1, c2, c3, c4, c5] = [
    2.946529277e-2, 2.515965696e-2, 1.193845912e-7, -4.668270147e-7, 9.233980362e-12,
  ];
  const [c6, c7, c8, c9, c10] = [
    1.523735715e-12, 1.696780024e-18, 4.408314235e-18, -8.331083518e-24, -3.689471323e-24,
  ];
  const [cubicX, cubicY] = [x * (x2 - 3 * y2), y * (3 * x2 - y2)];
  const [odd, even] = [4 * x * y * (x2 - y2), x2 * x2 + y2 * y2 - 6 * x2 * y2];
  return [
    c1 +
      c3 * x -
      c4 * y -
      2 * c6 * x * y +
      c5 * (x2 - y2) +
      c7 * cubicX -
      c8 * cubicY +
      c9 * odd +
      c10 * even,
    c2 +
      c3 * y +
      c4 * x +
      2 * c5 * x * y +
      c6 * (x2 - y2) +
      c8 * cubicX +
      c7 * cubicY -
      c10 * odd +
      c9 * even,
  ];
}

/** The oblique conformal cone of Czechia and Slovakia, with x east and y north. */
export function krovak({ proj, values, a, e2 }: Shape): Projection {
  const [centre, tilt, parallel] = [values.lat_0, values.alpha, values.lat_1].map(
    (degrees) => degrees * DEGREE,
  );
  const b = sqrt(1 + (e2 * cos(centre) ** 4) / (1 - e2));
  const offset = isometricLatitude(asin(sin(centre) / b), 0) - b * isometricLatitude(centre, e2);
  const n = sin(parallel);
  const scale = (values.k_0 * sqrt(1 - e2)) / (1 - e2 * sin(centre) ** 2) / tan(parallel);
  return fromForward(
    (lam, phi) => {
      const u = atan(sinh(b * isometricLatitude(phi, e2) + offset));
      const t = asin(cos(tilt) * sin(u) + sin(tilt) * cos(u) * cos(b * lam));
      const theta = n * asin((cos(u) * sin(-b * lam)) / cos(t));
      const radius = scale * Math.exp(n * (isometricLatitude(parallel, 0) - isometricLatitude(t, 0)));
      const [southing, westing] = [radius * cos(theta), radius * sin(theta)];
      const [south, west] = proj === "mod_krovak" ? correction(southing * a, westing * a) : [0, 0];
      return [west / a - westing, south / a - southing];
    },
    () => [-0.1, centre],
  );
}
