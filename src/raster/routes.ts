import { type Globe, RADIANS } from "../analysis/geodesic/globe.js";
import type { GeometryColumn } from "../geometry/column.js";
import { POINT, POLYGON, TYPE_NAMES } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";

/** How lengths and headings are measured between vertices. A heading is in radians, clockwise from north. */
export interface Ruler {
  measure(xy: Float64Array, from: number, to: number): [length: number, heading: number];
  travel(x: number, y: number, heading: number, distance: number): Station;
}

export interface Station {
  readonly x: number;
  readonly y: number;
  readonly heading: number;
}

export const PLANE: Ruler = {
  measure(xy, from, to) {
    const [dx, dy] = [xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]];
    return [Math.hypot(dx, dy), Math.atan2(dx, dy)];
  },
  travel(x, y, heading, distance) {
    // Due east must not drift by the 1e-16 that the cosine of π/2 comes to.
    const [east, north] = [Math.sin(heading), Math.cos(heading)].map((part) =>
      Math.abs(part) < 1e-15 ? 0 : part,
    );
    return { x: x + distance * east, y: y + distance * north, heading };
  },
};

/** Metres on the ellipsoid, between vertices in degrees. */
export function globeRuler(globe: Globe): Ruler {
  return {
    measure(xy, from, to) {
      const { distance, azimuth } = globe.course(xy[2 * from], xy[2 * from + 1], xy, to);
      return [distance, azimuth * RADIANS];
    },
    travel(x, y, heading, distance) {
      const { lon, lat, azimuth } = globe.travel(x, y, heading / RADIANS, distance);
      return { x: lon, y: lat, heading: azimuth * RADIANS };
    },
  };
}

/** A part of a line, as its first and last vertex in the direction of travel. */
type Stretch = readonly [first: number, last: number];

/** The row's parts in runs that meet end to end. Each run keeps the direction of its earliest part. */
function chainsOf(store: GeometryColumn, row: number): Stretch[][] {
  const { xy, rowOffsets, partOffsets, ringOffsets } = store;
  const keyOf = (vertex: number): string => `${xy[2 * vertex]} ${xy[2 * vertex + 1]}`;
  const unused = new Set<Stretch>();
  const byEnd = new Map<string, Stretch[]>();
  for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
    const part: Stretch = [ringOffsets[ring], ringOffsets[ring + 1] - 1];
    unused.add(part);
    for (const key of part.map(keyOf)) byEnd.set(key, [...(byEnd.get(key) ?? []), part]);
  }
  const onwardFrom = (vertex: number): Stretch[] => {
    const run: Stretch[] = [];
    for (;;) {
      const key = keyOf(run.at(-1)?.[1] ?? vertex);
      const next = byEnd.get(key)?.find((part) => unused.has(part));
      if (next === undefined) return run;
      unused.delete(next);
      run.push(keyOf(next[0]) === key ? next : [next[1], next[0]]);
    }
  };
  const chains: Stretch[][] = [];
  for (const part of unused) {
    unused.delete(part);
    const after = onwardFrom(part[1]);
    const before = onwardFrom(part[0]).map(([first, last]): Stretch => [last, first]);
    chains.push([...before.reverse(), part, ...after]);
  }
  return chains;
}

interface Leg {
  readonly from: number;
  /** The distance along the route at which it begins. */
  readonly start: number;
  readonly length: number;
  readonly heading: number;
  readonly follows: boolean;
}

/** A line of one part or several, measured from its start. Gaps between parts have no length. */
export class Route {
  readonly length: number = 0;
  readonly hasGaps: boolean;
  private readonly legs: Leg[] = [];

  constructor(
    call: string,
    private readonly store: GeometryColumn,
    row: number,
    private readonly ruler: Ruler,
  ) {
    for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
      if (store.isBlank(row) || ![POINT, POLYGON].includes(store.partType(row, part))) continue;
      throw new GeonoteError(
        `${call} needs lines, but the row at position ${row} is a ${TYPE_NAMES[store.types[row]]}. For the outline of a polygon, use its boundary.`,
      );
    }
    const chains = chainsOf(store, row);
    this.hasGaps = chains.length > 1;
    for (const chain of chains) {
      const before = this.legs.length;
      for (const [first, last] of chain) {
        for (let from = first, step = Math.sign(last - first); from !== last; from += step) {
          const [length, heading] = ruler.measure(store.xy, from, from + step);
          if (length === 0) continue;
          this.legs.push({ from, start: this.length, length, heading, follows: this.legs.length > before });
          this.length += length;
        }
      }
    }
  }

  /** The place at each of the ascending distances. On a vertex, the heading is midway between those of its two legs. */
  stations(distances: readonly number[]): Station[] {
    const { legs } = this;
    const tolerance = this.length * 1e-12;
    const on = ({ from, heading }: Leg, distance: number): Station =>
      this.ruler.travel(this.store.xy[2 * from], this.store.xy[2 * from + 1], heading, distance);
    let i = 0;
    return distances.map((distance) => {
      while (i + 1 < legs.length && legs[i + 1].start <= distance + tolerance) i++;
      const station = on(legs[i], Math.max(0, distance - legs[i].start));
      if (!legs[i].follows || distance - legs[i].start > tolerance) return station;
      const turn = station.heading - on(legs[i - 1], legs[i - 1].length).heading;
      return { ...station, heading: station.heading - Math.atan2(Math.sin(turn), Math.cos(turn)) / 2 };
    });
  }
}
