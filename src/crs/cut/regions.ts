import { DEGREE } from "../definition.js";
import type { Frame } from "../frame.js";
import { awayFrom } from "../projections/perspective.js";
import { GOODE_LOBES } from "../projections/world.js";
import { between, movedTo, type Path, type Vertex } from "./paths.js";

/** A part of the Earth that a projection shows in one piece. Longitudes count from its central meridian. */
export interface Region {
  /** The edge, anticlockwise, without repeating its start. */
  readonly outline: Path;
  /** A place just inside the edge, unlikely to be a vertex of anything. */
  readonly probe: readonly [number, number];
  covers(lon: number, lat: number): boolean;
  /** The stretch of an edge that lies inside. One that runs along the outline counts only if `closed`. */
  stretch(a: Vertex, b: Vertex, closed: boolean): [Vertex, Vertex] | null;
  /** How far round the outline a point on it lies, in vertices. */
  position(vertex: Vertex): number;
  /** The vertex on a plane where the region has no seam. */
  flatten(vertex: Vertex): Vertex;
}

/** Degrees by which rounding may put a vertex past an edge. */
export const SLACK = 1e-9;

export class Rectangle implements Region {
  readonly outline: Path;
  readonly probe: readonly [number, number];

  constructor(
    readonly west: number,
    readonly south: number,
    readonly east: number,
    readonly north: number,
  ) {
    this.outline = [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
    ].map(([x, y]) => [x, y, NaN, NaN]);
    this.probe = [west + 1e-7, south + (north - south) * 0.4321987];
  }

  covers(lon: number, lat: number): boolean {
    return (
      lon >= this.west - SLACK &&
      lon <= this.east + SLACK &&
      lat >= this.south - SLACK &&
      lat <= this.north + SLACK
    );
  }

  private snapped(vertex: Vertex): Vertex {
    const snap = (value: number, low: number, high: number): number =>
      Math.abs(value - low) <= SLACK ? low : Math.abs(value - high) <= SLACK ? high : value;
    return movedTo(vertex, snap(vertex[0], this.west, this.east), snap(vertex[1], this.south, this.north));
  }

  stretch(from: Vertex, to: Vertex, closed: boolean): [Vertex, Vertex] | null {
    const [a, b] = [this.snapped(from), this.snapped(to)];
    let [start, end] = [0, 1];
    for (let axis = 0; axis < 2; axis++) {
      const [low, high] = axis === 0 ? [this.west, this.east] : [this.south, this.north];
      const run = b[axis] - a[axis];
      if (run !== 0) {
        start = Math.max(start, ((run > 0 ? low : high) - a[axis]) / run);
        end = Math.min(end, ((run > 0 ? high : low) - a[axis]) / run);
      } else if (closed ? a[axis] < low || a[axis] > high : a[axis] <= low || a[axis] >= high) {
        return null;
      }
    }
    return start < end ? [this.snapped(between(a, b, start)), this.snapped(between(a, b, end))] : null;
  }

  position([x, y]: Vertex): number {
    const across = (x - this.west) / (this.east - this.west);
    const up = (y - this.south) / (this.north - this.south);
    if (y === this.south) return across;
    if (x === this.east) return 1 + up;
    return y === this.north ? 3 - across : 4 - up;
  }

  flatten(vertex: Vertex): Vertex {
    return vertex;
  }
}

/** Everything within `radius` degrees of a point on the central meridian. It takes edges to be short. */
export class Cap implements Region {
  readonly outline: Path;
  readonly probe: readonly [number, number];
  private readonly sin: number;
  private readonly cos: number;
  private readonly least: number;

  constructor(
    readonly latitude: number,
    readonly radius: number,
    /** Whether the rest of the Earth is out of sight, so that nobody expects to see it. */
    readonly isHorizon = false,
  ) {
    [this.sin, this.cos, this.least] = [
      Math.sin(latitude * DEGREE),
      Math.cos(latitude * DEGREE),
      Math.cos(radius * DEGREE),
    ];
    const at = (angle: number, distance: number): Vertex => {
      const [lam, phi] = awayFrom(
        latitude * DEGREE,
        distance * DEGREE,
        Math.cos(angle * DEGREE),
        Math.sin(angle * DEGREE),
      );
      return [lam / DEGREE, phi / DEGREE, NaN, NaN];
    };
    this.outline = Array.from({ length: 360 }, (_, angle) => at(angle, radius));
    const [lon, lat] = at(43.21987, radius - 1e-6);
    this.probe = [lon, lat];
  }

  private nearness(lon: number, lat: number): number {
    return this.sin * Math.sin(lat * DEGREE) + this.cos * Math.cos(lat * DEGREE) * Math.cos(lon * DEGREE);
  }

  covers(lon: number, lat: number): boolean {
    return this.nearness(lon, lat) > this.least;
  }

  stretch(a: Vertex, b: Vertex): [Vertex, Vertex] | null {
    const [startsInside, endsInside] = [this.covers(a[0], a[1]), this.covers(b[0], b[1])];
    if (startsInside === endsInside) return startsInside ? [a, b] : null;
    let [inside, outside] = startsInside ? [a, b] : [b, a];
    for (let round = 0; round < 45; round++) {
      const middle = between(inside, outside, 0.5);
      if (this.covers(middle[0], middle[1])) inside = middle;
      else outside = middle;
    }
    return startsInside ? [a, inside] : [inside, b];
  }

  position([lon, lat]: Vertex): number {
    const north =
      this.cos * Math.sin(lat * DEGREE) - this.sin * Math.cos(lat * DEGREE) * Math.cos(lon * DEGREE);
    return (Math.atan2(north, Math.cos(lat * DEGREE) * Math.sin(lon * DEGREE)) / DEGREE + 360) % 360;
  }

  flatten(vertex: Vertex): Vertex {
    const distance = Math.acos(Math.min(1, this.nearness(vertex[0], vertex[1])));
    const angle = this.position(vertex) * DEGREE;
    return movedTo(vertex, distance * Math.cos(angle), distance * Math.sin(angle));
  }
}

export const WHOLE_WORLD = new Rectangle(-180, -90, 180, 90);

/** Where a square Mercator map of the world ends. */
const MERCATOR_LIMIT = 85.0511287798066;

/** What a system can show. Projections that run off to infinity are stopped while they still look like a map. */
export function regionsOf({ shape }: Frame): (Rectangle | Cap)[] {
  if (shape === null) return [WHOLE_WORLD];
  const { lat_0, lat_1, lat_2, h } = shape.values;
  const proj = shape.proj.split(" ")[0];
  switch (proj) {
    case "merc":
      return [new Rectangle(-180, -MERCATOR_LIMIT, 180, MERCATOR_LIMIT)];
    case "tmerc":
      return [new Rectangle(-75, -90, 75, 90)];
    case "lcc":
      return [lat_1 + lat_2 > 0 ? new Rectangle(-180, -60, 180, 90) : new Rectangle(-180, -90, 180, 60)];
    case "igh": {
      // Just inside each lobe, so that its edge is not drawn on its neighbour.
      const inset = 1e-7;
      return GOODE_LOBES.map(
        ([west, , east, side]) =>
          new Rectangle(west + inset, side > 0 ? 0 : -90, east - inset, side > 0 ? 90 : -inset),
      );
    }
    case "ortho":
      return [new Cap(lat_0, 89.99, true)];
    case "nsper":
    case "geos":
      return [
        new Cap(lat_0, Math.acos(1 / (1 + h / shape.a)) / DEGREE - (proj === "geos" ? 0.3 : 0.01), true),
      ];
    case "laea":
    case "aeqd":
      return [new Cap(lat_0, 178.1)];
    case "stere":
    case "sterea":
      return [new Cap(lat_0, 120.1)];
    default:
      return /^(gnom|cass|omerc|labrd|nzmg|col_urban|krovak|mod_krovak)$/.test(proj)
        ? [new Cap(lat_0, proj === "gnom" ? 70.1 : 40.1)]
        : [WHOLE_WORLD];
  }
}
