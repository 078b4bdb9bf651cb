import { DEGREE } from "../definition.js";
import { conformalRise, cosineOf, latitudeOfConformal } from "./latitudes.js";
import type { Projection, Shape } from "./projection.js";

// Krüger's series to the sixth order, as given by Karney (2011). Row j holds the factors of n^(j+1) onwards.
// prettier-ignore
const TO_PLANE = [
  [1 / 2, -2 / 3, 5 / 16, 41 / 180, -127 / 288, 7891 / 37800],
  [13 / 48, -3 / 5, 557 / 1440, 281 / 630, -1983433 / 1935360],
  [61 / 240, -103 / 140, 15061 / 26880, 167603 / 181440],
  [49561 / 161280, -179 / 168, 6601661 / 7257600],
  [34729 / 80640, -3418889 / 1995840],
  [212378941 / 319334400],
];
// prettier-ignore
const FROM_PLANE = [
  [-1 / 2, 2 / 3, -37 / 96, 1 / 360, 81 / 512, -96199 / 604800],
  [-1 / 48, -1 / 15, 437 / 1440, -46 / 105, 1118711 / 3870720],
  [-17 / 480, 37 / 840, 209 / 4480, -5569 / 90720],
  [-4397 / 161280, 11 / 504, 830251 / 7257600],
  [-4583 / 161280, 108847 / 3991680],
  [-20648693 / 638668800],
];

/** Beyond this easting the series diverges. PROJ stops at the same place. */
const WIDEST = 2.623395162778;

/** Writes (eta, xi) plus the series in sin 2j(xi + i eta), summed by Clenshaw's rule. */
function addSeries(
  terms: Float64Array,
  xy: Float64Array,
  at: number,
  eta: number,
  xi: number,
  sin2: number,
  cos2: number,
  sinh2: number,
  cosh2: number,
): void {
  const real = 2 * cos2 * cosh2;
  const imaginary = -2 * sin2 * sinh2;
  let re = terms[5];
  let im = 0;
  let lastRe = 0;
  let lastIm = 0;
  for (let j = 4; j >= 0; j--) {
    const nextRe = real * re - imaginary * im - lastRe + terms[j];
    const nextIm = imaginary * re + real * im - lastIm;
    lastRe = re;
    lastIm = im;
    re = nextRe;
    im = nextIm;
  }
  xy[at] = eta + sin2 * cosh2 * im + cos2 * sinh2 * re;
  xy[at + 1] = xi + sin2 * cosh2 * re - cos2 * sinh2 * im;
}

function project(xy: Float64Array, terms: Float64Array, e2: number, radius: number, origin: number): void {
  for (let i = 0; i < xy.length; i += 2) {
    const sinLam = Math.sin(xy[i]);
    const sinPhi = Math.sin(xy[i + 1]);
    const cosPhi = cosineOf(xy[i + 1], sinPhi);
    // The point's direction on the conformal sphere. The double angles follow from it without trigonometry.
    const north = conformalRise(sinPhi, e2);
    const front = cosPhi * cosineOf(xy[i], sinLam);
    const inverse = 1 / (north * north + front * front);
    const sinh = cosPhi * sinLam * Math.sqrt(inverse);
    const cosh = Math.sqrt(1 + sinh * sinh);
    const xi = front > 0 ? Math.atan(north / front) : Math.atan2(north, front);
    addSeries(
      terms,
      xy,
      i,
      Math.log(sinh + cosh),
      xi,
      2 * north * front * inverse,
      (front * front - north * north) * inverse,
      2 * sinh * cosh,
      1 + 2 * sinh * sinh,
    );
    xy[i] = Math.abs(xy[i]) <= WIDEST ? xy[i] * radius : NaN;
    xy[i + 1] = xy[i + 1] * radius - origin;
  }
}

function unproject(xy: Float64Array, terms: Float64Array, e2: number, radius: number, origin: number): void {
  for (let i = 0; i < xy.length; i += 2) {
    const xi = (xy[i + 1] + origin) / radius;
    const eta = Math.abs(xy[i] / radius) <= WIDEST && Math.abs(xi) <= Math.PI + 1e-9 ? xy[i] / radius : NaN;
    const grown = Math.exp(2 * eta);
    addSeries(
      terms,
      xy,
      i,
      eta,
      xi,
      Math.sin(2 * xi),
      Math.cos(2 * xi),
      (grown - 1 / grown) / 2,
      (grown + 1 / grown) / 2,
    );
    const east = Math.sinh(xy[i]);
    const north = Math.sin(xy[i + 1]);
    const front = cosineOf(xy[i + 1], north);
    xy[i] = Math.atan2(east, front);
    xy[i + 1] = latitudeOfConformal(north / Math.sqrt(east * east + front * front), e2);
  }
}

export function transverseMercator({ values, e2 }: Shape): Projection {
  const n = (1 - Math.sqrt(1 - e2)) / (1 + Math.sqrt(1 - e2));
  const [toPlane, fromPlane] = [TO_PLANE, FROM_PLANE].map((rows) =>
    Float64Array.from(rows, (row, j) => n ** (j + 1) * row.reduceRight((sum, factor) => sum * n + factor, 0)),
  );
  const radius = (values.k_0 / (1 + n)) * (1 + n ** 2 / 4 + n ** 4 / 64 + n ** 6 / 256);
  const origin = Float64Array.of(0, values.lat_0 * DEGREE);
  project(origin, toPlane, e2, radius, 0);
  return {
    forward: (xy) => project(xy, toPlane, e2, radius, origin[1]),
    inverse: (xy) => unproject(xy, fromPlane, e2, radius, origin[1]),
  };
}
