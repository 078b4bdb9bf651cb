import { DEGREE } from "../definition.js";
import { zoneArea } from "./latitudes.js";
import { HALF_PI, type PointMap, type Shape } from "./projection.js";

// World maps, as forward formulas. As in PROJ, all but Equal Earth take the ellipsoid for a sphere.

const { abs, acos, asin, cos, log, PI, sign, sin, sqrt, tan } = Math;

/** The angle from 0 to `most` at which a rising function reaches `goal`. It may level off at `most`. */
function angleWhere(
  rising: (t: number) => number,
  slope: (t: number) => number,
  goal: number,
  most: number,
): number {
  if (abs(goal) >= rising(most) - 1e-15) return sign(goal) * most;
  // These functions are concave, so Newton's steps from 0 never overshoot.
  let t = 0;
  for (let round = 0; round < 60; round++) {
    const step = (abs(goal) - rising(t)) / slope(t);
    t += step;
    if (step < 1e-13) break;
  }
  return sign(goal) * t;
}

function elliptical(xScale: number, yScale: number, area: number): PointMap {
  return (lam, phi) => {
    const theta =
      angleWhere(
        (t) => t + sin(t),
        (t) => 1 + cos(t),
        area * sin(phi),
        PI,
      ) / 2;
    return [xScale * lam * cos(theta), yScale * sin(theta)];
  };
}

/** The equal-area map that uses an ellipse up to the angle `top`. */
function mollweideUpTo(top: number): PointMap {
  const area = 2 * top + sin(2 * top);
  const r = sqrt((2 * PI * sin(top)) / area);
  return elliptical((2 * r) / PI, r / sin(top), area);
}

function aitoff(lam: number, phi: number): [number, number] {
  const [east, north] = [cos(phi) * sin(lam / 2), sin(phi)];
  const sine = Math.hypot(east, north);
  const k = sine === 0 ? 1 : Math.atan2(sine, cos(phi) * cos(lam / 2)) / sine;
  return [2 * k * east, k * north];
}

/** A polynomial in the square of `t`. */
function even(t: number, ...factors: number[]): number {
  let sum = 0;
  for (let i = factors.length - 1; i >= 0; i--) sum = sum * t * t + factors[i];
  return sum;
}

function equalEarth({ e2 }: Shape): PointMap {
  const [a1, a2, a3, a4] = [1.340264, -0.081106, 0.000893, 0.003796];
  const pole = zoneArea(1, e2);
  const radius = sqrt(pole / 2);
  const m = sqrt(3) / 2;
  return (lam, phi) => {
    const t = asin((m * zoneArea(sin(phi), e2)) / pole);
    return [
      (radius * lam * cos(t)) / (m * even(t, a1, 3 * a2, 0, 7 * a3, 9 * a4)),
      radius * t * even(t, a1, a2, 0, a3, a4),
    ];
  };
}

function loximuthal({ values }: Shape): PointMap {
  const centre = values.lat_0 * DEGREE;
  return (lam, phi) => {
    const y = phi - centre;
    if (abs(y) < 1e-8) return [lam * cos(centre), y];
    return [abs(phi) === HALF_PI ? 0 : (lam * y) / log(tan(PI / 4 + phi / 2) / tan(PI / 4 + centre / 2)), y];
  };
}

const mollweide = mollweideUpTo(HALF_PI);

/** Goode's lobes, in degrees: west edge, central meridian, east edge, and the hemisphere's sign. */
// prettier-ignore
export const GOODE_LOBES = [[-180, -100, -40, 1], [-40, 30, 180, 1], [-180, -160, -100, -1], [-100, -60, -20, -1], [-20, 20, 80, -1], [80, 140, 180, -1]];

/** The latitude at which Goode's map changes from the sinusoidal to Mollweide's. */
const GOODE_JOIN = (40 + 44 / 60 + 11.8 / 3600) * DEGREE;

function goode(): PointMap {
  const drop = mollweide(0, GOODE_JOIN)[1] - GOODE_JOIN;
  return (lam, phi) => {
    const side = phi >= 0 ? 1 : -1;
    const lobe = GOODE_LOBES.find(
      ([, , east, half]) => half === side && (lam <= east * DEGREE || east === 180),
    );
    const centre = (lobe as number[])[1] * DEGREE;
    if (abs(phi) < GOODE_JOIN) return [centre + (lam - centre) * cos(phi), phi];
    const [x, y] = mollweide(lam - centre, phi);
    return [centre + x, y - side * drop];
  };
}

const FIXED: Readonly<Record<string, PointMap>> = {
  moll: mollweide,
  wag4: mollweideUpTo(PI / 3),
  wag5: elliptical(0.90977, 1.65014, 3.00896),
  aitoff,
  mill: (lam, phi) => [lam, 1.25 * log(tan(PI / 4 + 0.4 * phi))],
  gall: (lam, phi) => [lam * Math.SQRT1_2, (1 + Math.SQRT1_2) * tan(phi / 2)],
  times: (lam, phi) => [
    lam * (0.74482 - 0.34588 * sin((PI / 4) * tan(phi / 2)) ** 2),
    1.70711 * tan(phi / 2),
  ],
  comill: (lam, phi) => [lam, phi * even(phi, 0.9902, 0.1604, -0.03054)],
  patterson: (lam, phi) => [lam, phi * even(phi, 1.0148, 0, 0.23185, -0.14499, 0.02406)],
  kav7: (lam, phi) => [(sqrt(3) / 2) * lam * sqrt(1 - (3 * phi * phi) / (PI * PI)), phi],
  qua_aut: (lam, phi) => [(lam * cos(phi)) / cos(phi / 2), 2 * sin(phi / 2)],
  crast: (lam, phi) => [sqrt(3 / PI) * lam * (2 * cos((2 * phi) / 3) - 1), sqrt(3 * PI) * sin(phi / 3)],
  eck1: (lam, phi) => [sqrt(8 / (3 * PI)) * lam * (1 - abs(phi) / PI), sqrt(8 / (3 * PI)) * phi],
  eck2: (lam, phi) => {
    const t = sqrt(4 - 3 * sin(abs(phi)));
    return [(2 * lam * t) / sqrt(6 * PI), sign(phi) * sqrt((2 * PI) / 3) * (2 - t)];
  },
  eck3: (lam, phi) => {
    const k = 2 / sqrt(PI * (4 + PI));
    return [k * lam * (1 + sin(acos(phi / HALF_PI))), 2 * k * phi];
  },
  eck4: (lam, phi) => {
    const theta = angleWhere(
      (t) => t + sin(t) * (cos(t) + 2),
      (t) => 2 * cos(t) * (1 + cos(t)),
      (2 + HALF_PI) * sin(phi),
      HALF_PI,
    );
    return [(2 * lam * (1 + cos(theta))) / sqrt(PI * (4 + PI)), 2 * sqrt(PI / (4 + PI)) * sin(theta)];
  },
  eck5: (lam, phi) => [(lam * (1 + cos(phi))) / sqrt(2 + PI), (2 * phi) / sqrt(2 + PI)],
  mbtfpq: (lam, phi) => {
    const theta = angleWhere(
      (t) => sin(t / 2) + sin(t),
      (t) => cos(t / 2) / 2 + cos(t),
      (1 + Math.SQRT1_2) * sin(phi),
      HALF_PI,
    );
    const k = 1 / sqrt(3 * Math.SQRT2 + 6);
    return [k * lam * (1 + (2 * cos(theta)) / cos(theta / 2)), 6 * k * sin(theta / 2)];
  },
  hammer: (lam, phi) => {
    const k = sqrt(2 / (1 + cos(phi) * cos(lam / 2)));
    return [2 * k * cos(phi) * sin(lam / 2), k * sin(phi)];
  },
  wag7: (lam, phi) => {
    const s = sin(65 * DEGREE) * sin(phi);
    const c = sqrt(1 - s * s);
    const k = sqrt(2 / (1 + c * cos(lam / 3)));
    return [2.66723 * c * k * sin(lam / 3), 1.24104 * s * k];
  },
  natearth: (lam, phi) => [
    lam * even(phi, 0.8707, -0.131979, -0.013791, 0, 0, 0.003971, -0.001529),
    phi * even(phi, 1.007226, 0.015085, 0, -0.044475, 0.028874, -0.005916),
  ],
  natearth2: (lam, phi) => [
    lam * even(phi, 0.84719, -0.13063, 0, 0, 0, 0, -0.04515, 0.05494, -0.02326, 0.00331),
    phi * even(phi, 1.01183, 0, 0, 0, -0.02625, 0.01926, -0.00396),
  ],
};

/** The forward formula, or `undefined` if the method is not one of these. */
export function worldFormula(shape: Shape): PointMap | undefined {
  const width = cos(shape.values.lat_1 * DEGREE);
  const ellipse = elliptical(1, HALF_PI, PI);
  switch (shape.proj) {
    case "eqearth":
      return equalEarth(shape);
    case "loxim":
      return loximuthal(shape);
    case "igh":
      return goode();
    case "eqc":
      return (lam, phi) => [lam * width, phi - shape.values.lat_0 * DEGREE];
    case "wink1":
      return (lam, phi) => [(lam * (width + cos(phi))) / 2, phi];
    case "wink2":
      return (lam, phi) => {
        const [x, y] = ellipse(lam, phi);
        return [(x + lam * width) / 2, (y + phi) / 2];
      };
    case "wintri":
      return (lam, phi) => {
        const [x, y] = aitoff(lam, phi);
        return [(x + lam * width) / 2, (y + phi) / 2];
      };
    default:
      return FIXED[shape.proj];
  }
}
