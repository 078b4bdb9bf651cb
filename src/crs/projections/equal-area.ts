import { parallelRadius } from "../conversion.js";
import { DEGREE } from "../definition.js";
import { cosineOf, latitudeOfArea, zoneArea } from "./latitudes.js";
import type { Projection, Shape } from "./projection.js";

export function albers({ values: { lat_0, lat_1, lat_2 }, e2 }: Shape): Projection {
  const [q0, q1, q2] = [lat_0, lat_1, lat_2].map((degrees) => zoneArea(Math.sin(degrees * DEGREE), e2));
  const [m1, m2] = [lat_1, lat_2].map((degrees) => parallelRadius(degrees, e2) ** 2);
  const n = Math.abs(lat_1 - lat_2) < 1e-9 ? Math.sin(lat_1 * DEGREE) : (m1 - m2) / (q2 - q1);
  const c = m1 + n * q1;
  const origin = Math.sqrt(Math.max(0, c - n * q0)) / n;
  return {
    forward(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const radius = Math.sqrt(Math.max(0, c - n * zoneArea(Math.sin(xy[i + 1]), e2))) / n;
        const sine = Math.sin(n * xy[i]);
        xy[i + 1] = origin - radius * cosineOf(n * xy[i], sine);
        xy[i] = radius * sine;
      }
    },
    inverse(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const x = n * xy[i];
        const y = n * (origin - xy[i + 1]);
        const lam = Math.atan2(x, y) / n;
        xy[i] = Math.abs(lam) <= Math.PI + 1e-9 ? lam : NaN;
        xy[i + 1] = latitudeOfArea((c - x * x - y * y) / n, e2);
      }
    },
  };
}

export function lambertAzimuthal({ values: { lat_0 }, e2 }: Shape): Projection {
  const pole = zoneArea(1, e2);
  const radius = Math.sqrt(pole / 2);
  const isPolar = Math.abs(lat_0) === 90;
  const sin0 = isPolar ? Math.sign(lat_0) : zoneArea(Math.sin(lat_0 * DEGREE), e2) / pole;
  const cos0 = Math.sqrt(1 - sin0 * sin0);
  // Stretched so that the scale at the centre is the same in all directions.
  const stretch = isPolar ? 1 : parallelRadius(lat_0, e2) / (radius * cos0);
  const [xScale, yScale] = [radius * stretch, radius / stretch];
  return {
    forward(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const sin = zoneArea(Math.sin(xy[i + 1]), e2) / pole;
        const cos = Math.sqrt(Math.max(0, (1 - sin) * (1 + sin)));
        const sinLam = Math.sin(xy[i]);
        const front = cos * cosineOf(xy[i], sinLam);
        const nearness = 1 + sin0 * sin + cos0 * front;
        const k = nearness > 1e-15 ? Math.sqrt(2 / nearness) : NaN;
        xy[i] = xScale * k * cos * sinLam;
        xy[i + 1] = yScale * k * (cos0 * sin - sin0 * front);
      }
    },
    inverse(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        const x = xy[i] / xScale;
        const y = xy[i + 1] / yScale;
        const cos = 1 - (x * x + y * y) / 2;
        const k = Math.sqrt((1 + cos) / 2);
        xy[i] = Math.atan2(x * k, cos0 * cos - sin0 * y * k);
        xy[i + 1] = latitudeOfArea(pole * (sin0 * cos + cos0 * y * k), e2);
      }
    },
  };
}

export function cylindricalEqualArea({ values, e2 }: Shape): Projection {
  const k = parallelRadius(values.lat_1, e2);
  return {
    forward(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        xy[i] *= k;
        xy[i + 1] = zoneArea(Math.sin(xy[i + 1]), e2) / (2 * k);
      }
    },
    inverse(xy) {
      for (let i = 0; i < xy.length; i += 2) {
        xy[i] /= k;
        xy[i + 1] = latitudeOfArea(2 * k * xy[i + 1], e2);
      }
    },
  };
}
