import type { Value } from "../../table/columns/index.js";
import type { KnownProvider } from "../connect.js";
import { malformed } from "../http/faults.js";
import type { LonLat, Router, ServiceClient, TravelSettings } from "../provider.js";

/** A point of the request is too far from any road. */
export class OffRoad extends Error {}

/** Metres and seconds. */
export interface Cost {
  readonly distance: number;
  readonly duration: number;
}

/** A built-in router, which can also work out many costs in one request. */
export interface KnownRouter extends Router, KnownProvider {
  /** The most destinations in a request that has this many sources. */
  matrixRoom?(sources: number): number;
  /** One row for each source; `null` where there is no route. */
  matrix?(
    sources: LonLat[],
    destinations: LonLat[],
    client: ServiceClient,
    settings: TravelSettings,
  ): Promise<(Cost | null)[][]>;
}

export function checkedCost({ distance, duration }: Cost): Cost {
  if (![distance, duration].every((amount) => Number.isFinite(amount) && amount >= 0)) throw malformed();
  return { distance, duration };
}

/** The costs in a reply with `distances` and `durations`, as both services name them. */
export function costsOf(reply: Value, sources: number, destinations: number): (Cost | null)[][] {
  const fits = (rows: Value): boolean =>
    rows?.length === sources && rows.every((row: Value) => row?.length === destinations);
  if (!fits(reply?.durations) || !fits(reply.distances)) throw malformed();
  return reply.durations.map((row: (number | null)[], i: number) =>
    row.map((duration, j) => {
      const distance = reply.distances[i][j];
      return duration === null || distance === null ? null : checkedCost({ distance, duration });
    }),
  );
}
