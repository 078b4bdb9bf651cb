// The auxiliary latitudes, on which an ellipsoid behaves as a sphere.

/** atanh(e s) / e. On Earth-like ellipsoids a series is exact to the last bit, and much quicker. */
export function atanhOverE(s: number, e2: number): number {
  if (e2 > 0.008) return Math.atanh(Math.sqrt(e2) * s) / Math.sqrt(e2);
  const t = e2 * s * s;
  return s * (1 + t * (1 / 3 + t * (1 / 5 + t * (1 / 7 + t * (1 / 9 + t * (1 / 11 + t * (1 / 13)))))));
}

/** The cosine of an angle whose sine is known. A root is quicker, where it loses no digits. */
export function cosineOf(angle: number, sine: number): number {
  return Math.abs(angle) < 1.4 ? Math.sqrt(1 - sine * sine) : Math.cos(angle);
}

/** Mercator's northing. */
export function isometricLatitude(phi: number, e2: number): number {
  const s = Math.sin(phi);
  const size = Math.log((1 + Math.abs(s)) / cosineOf(phi, s));
  return (s < 0 ? -size : size) - e2 * atanhOverE(s, e2);
}

/** The tangent of the conformal latitude, times the cosine of the latitude whose sine is `s`. */
export function conformalRise(s: number, e2: number): number {
  const w = e2 * atanhOverE(s, e2);
  if (e2 > 0.008) return s * Math.cosh(w) - Math.sinh(w);
  const w2 = w * w;
  return s * (1 + w2 * (1 / 2 + w2 * (1 / 24))) - w * (1 + w2 * (1 / 6 + w2 * (1 / 120)));
}

/** The latitude whose conformal latitude has this tangent, by Newton's method (Karney 2011). */
export function latitudeOfConformal(tangent: number, e2: number): number {
  let tau = tangent / (1 - e2);
  for (let round = 0; round < 6 && e2 > 0 && Math.abs(tau) < 1e100; round++) {
    const secant = Math.sqrt(1 + tau * tau);
    const reached = conformalRise(tau / secant, e2) * secant;
    const step =
      ((tangent - reached) * (1 + (1 - e2) * tau * tau)) /
      ((1 - e2) * secant * Math.sqrt(1 + reached * reached));
    tau += step;
    if (Math.abs(step) < 1e-8 * secant) break;
  }
  return Math.atan(tau);
}

/** Snyder's q: the area between the equator and the latitude whose sine is `s`, over pi. */
export function zoneArea(s: number, e2: number): number {
  return (1 - e2) * (s / (1 - e2 * s * s) + atanhOverE(s, e2));
}

/** The inverse of `zoneArea`, as a latitude. NaN beyond a pole. */
export function latitudeOfArea(q: number, e2: number): number {
  let s = q / zoneArea(1, e2);
  if (Math.abs(s) >= 1) return Math.abs(s) < 1 + 1e-9 ? Math.asin(Math.sign(s)) : NaN;
  for (let round = 0; round < 8; round++) {
    const w = 1 - e2 * s * s;
    const step = ((q - zoneArea(s, e2)) * w * w) / (2 * (1 - e2));
    s += step;
    if (Math.abs(step) < 1e-9) break;
  }
  return Math.asin(Math.max(-1, Math.min(1, s)));
}
