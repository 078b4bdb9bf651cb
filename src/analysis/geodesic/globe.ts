import type * as Library from "geographiclib-geodesic";
import type { CRS } from "../../crs/crs.js";
import { reprojectColumn } from "../../crs/reproject.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError } from "../../support/errors.js";
import { lazyModule } from "../../support/lazy.js";
import { warn } from "../../support/warnings.js";

const library = lazyModule<typeof Library>("geographiclib-geodesic");

export const RADIANS = Math.PI / 180;

/** A geodesic from one place: its length in metres, and its heading at the start in degrees from north. */
export interface Course {
  readonly distance: number;
  readonly azimuth: number;
}

/** A place on a geodesic, with the geodesic's heading there. */
export interface Place {
  readonly lon: number;
  readonly lat: number;
  readonly azimuth: number;
}

/** The ellipsoid of a CRS, and the way between that CRS and degrees on it. */
export class Globe {
  readonly majorRadius: number;
  readonly minorRadius: number;
  private readonly geodesic: typeof Library.Geodesic.WGS84;
  readonly lonLatCrs: CRS;
  private readonly degreesPerUnit: number;
  readonly crs: CRS;

  constructor(
    readonly call: string,
    crs: CRS | null,
  ) {
    if (crs === null) {
      throw new GeonoteError(
        `${call}: these geometries have no CRS, so their place on the Earth is unknown. ` +
          "Declare it first, as in set_crs(4326) for longitude and latitude.",
      );
    }
    const { ellipsoid, geodetic_crs: lonLatCrs } = crs;
    if (ellipsoid === null || lonLatCrs === null) {
      throw new GeonoteError(
        `${call}: the CRS "${crs.name}" is not tied to the Earth. Use the planar measures instead.`,
      );
    }
    this.crs = crs;
    this.lonLatCrs = lonLatCrs;
    const degreesPerUnit = lonLatCrs.axis_info[0].unit_conversion_factor / RADIANS;
    this.degreesPerUnit = Math.abs(degreesPerUnit - 1) < 1e-9 ? 1 : degreesPerUnit;
    const flattening = ellipsoid.inverse_flattening === 0 ? 0 : 1 / ellipsoid.inverse_flattening;
    this.majorRadius = ellipsoid.semi_major_metre;
    this.minorRadius = this.majorRadius * (1 - flattening);
    this.geodesic = new (library().Geodesic.Geodesic)(this.majorRadius, flattening);
  }

  /** Geometries of the CRS, in degrees of longitude and latitude. */
  toDegrees(store: GeometryColumn): GeometryColumn {
    const lonLat = scaled(
      reprojectColumn(store, this.crs, this.lonLatCrs, { call: this.call }),
      this.degreesPerUnit,
    );
    const { xy } = lonLat;
    for (let vertex = 0, row = 0; vertex < lonLat.vertexCount; vertex++) {
      // Published files often overshoot a pole by a rounding error.
      if (Math.abs(xy[vertex * 2 + 1]) < 90 + 1e-6 && Number.isFinite(xy[vertex * 2])) continue;
      while (lonLat.firstVertex(row + 1) <= vertex) row++;
      throw new GeonoteError(
        `${this.call}: row ${row} has longitude ${xy[vertex * 2]} and latitude ${xy[vertex * 2 + 1]}, which is not on the ` +
          "Earth. Check that x is the longitude, and that the CRS is the one that the coordinates are in.",
      );
    }
    const overshoots = (value: number, at: number): boolean => at % 2 === 1 && Math.abs(value) > 90;
    if (!xy.some(overshoots)) return lonLat;
    return lonLat.with({
      xy: xy.map((value, at) => (overshoots(value, at) ? Math.sign(value) * 90 : value)),
    });
  }

  fromDegrees(lonLat: GeometryColumn): GeometryColumn {
    return reprojectColumn(scaled(lonLat, 1 / this.degreesPerUnit), this.lonLatCrs, this.crs, {
      call: this.call,
    });
  }

  /** Metres from vertex `from` of `p` to vertex `to` of `q`. */
  distance(p: Float64Array, from: number, q: Float64Array, to: number): number {
    const { DISTANCE } = library().Geodesic;
    return this.geodesic.Inverse(p[from * 2 + 1], p[from * 2], q[to * 2 + 1], q[to * 2], DISTANCE)
      .s12 as number;
  }

  course(lon: number, lat: number, q: Float64Array, to: number): Course {
    const { s12, azi1 } = this.geodesic.Inverse(lat, lon, q[to * 2 + 1], q[to * 2]);
    return { distance: s12 as number, azimuth: azi1 as number };
  }

  travel(lon: number, lat: number, azimuth: number, distance: number): Place {
    const { lon2, lat2, azi2 } = this.geodesic.Direct(lat, lon, azimuth, distance);
    return { lon: lon2 as number, lat: lat2 as number, azimuth: azi2 as number };
  }

  /** Square metres on the smaller side of a ring: positive if that side is on its left. */
  signedArea({ ringOffsets, xy }: GeometryColumn, ring: number): number {
    const polygon = this.geodesic.Polygon(false);
    for (let at = ringOffsets[ring] * 2; at < ringOffsets[ring + 1] * 2 - 2; at += 2)
      polygon.AddPoint(xy[at + 1], xy[at]);
    return polygon.Compute(false, true).area as number;
  }
}

function scaled(store: GeometryColumn, factor: number): GeometryColumn {
  return factor === 1 ? store : store.with({ xy: store.xy.map((value) => value * factor) });
}

/** The same angle, above -180 and up to 180 degrees. */
export function wrapDegrees(angle: number): number {
  return angle - 360 * Math.ceil((angle - 180) / 360);
}

/** For a call that measures in the plane unless it is given `geodesic: true`. */
export function warnOfDegrees(call: string, crs: CRS | null): void {
  if (!crs?.is_geographic) return;
  warn(
    `${call}: the coordinates are degrees, so the distances are too, and the nearest in degrees may not be the nearest ` +
      "on the ground. Pass { geodesic: true } for metres, or project the layers with to_crs(...).",
  );
}
