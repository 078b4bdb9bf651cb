import type geographiclib from "geographiclib-geodesic";
import { lazyModule } from "../../support/lazy.js";
import { DEGREE } from "../definition.js";
import { awayFrom } from "./perspective.js";
import { fromForward, NOWHERE, type PointMap, type Projection, type Shape } from "./projection.js";

const library = lazyModule<typeof geographiclib>("geographiclib-geodesic");

/** Karney's gnomonic projection of the ellipsoid, as in PROJ. proj4 has only the sphere's. */
export function gnomonic({ values, e2 }: Shape): Projection {
  const { Geodesic } = library();
  const earth = new Geodesic.Geodesic(1, 1 - Math.sqrt(1 - e2));
  const forward: PointMap = (lam, phi) => {
    const {
      azi1 = NaN,
      m12 = NaN,
      M12 = NaN,
    } = earth.Inverse(values.lat_0, 0, phi / DEGREE, lam / DEGREE, Geodesic.ALL);
    return M12 > 0 ? [(m12 / M12) * Math.sin(azi1 * DEGREE), (m12 / M12) * Math.cos(azi1 * DEGREE)] : NOWHERE;
  };
  return fromForward(forward, (x, y) => awayFrom(values.lat_0 * DEGREE, Math.atan(Math.hypot(x, y)), x, y));
}
