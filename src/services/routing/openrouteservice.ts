import { GeonoteError } from "../../support/errors.js";
import { checkValue } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import { malformed, RequestFault } from "../http/faults.js";
import type { ServiceClient, TravelSettings } from "../provider.js";
import { costsOf, type KnownRouter, OffRoad } from "./router.js";

const PROFILES = [
  ...[
    "driving-car",
    "driving-hgv",
    "cycling-regular",
    "cycling-road",
    "cycling-mountain",
    "cycling-electric",
  ],
  ...["foot-walking", "foot-hiking", "wheelchair"],
];
const PER_MINUTE = { directions: 40, isochrones: 20, matrix: 40 };
const MATRIX_CELLS = 3500;
const NO_ROUTE = 2009;
const OFF_ROAD = [2010, 6010];

export type Endpoint = keyof typeof PER_MINUTE;

/** The reply to a request, or `null` if there is no route. */
export async function post(client: ServiceClient, path: string, json: unknown): Promise<Value> {
  try {
    const reply = await client.json(`/v2/${path}`, {
      json,
      headers: client.api_key ? { authorization: client.api_key } : {},
    });
    if (reply === null) throw malformed();
    return reply;
  } catch (error) {
    const code = error instanceof RequestFault ? error.body?.error?.code : null;
    if (code === NO_ROUTE) return null;
    throw OFF_ROAD.includes(code) ? new OffRoad() : error;
  }
}

export function openRouteService(
  call: string,
  endpoint: Endpoint,
  { profile, snap_radius }: TravelSettings,
): KnownRouter {
  checkValue(call, "profile", profile, PROFILES);
  if (snap_radius !== undefined && endpoint !== "directions")
    throw new GeonoteError(`${call}: OpenRouteService takes snap_radius only for routes. Drop it.`);
  return {
    name: "OpenRouteService",
    base_url: "https://api.heigit.org/openrouteservice",
    urlVariable: "GEONOTE_ORS_URL",
    keyVariable: "ORS_API_KEY",
    // Half a second more, in case the server's clock runs slower than ours.
    window: { kind: endpoint, requests: PER_MINUTE[endpoint], milliseconds: 60_500 },
    accessAdvice:
      "Put a key of your own from https://account.heigit.org in the environment variable ORS_API_KEY, or give " +
      `api_key.${endpoint === "isochrones" ? "" : ' { provider: "osrm" } needs none.'}`,

    async route(from, to, client, { preference }) {
      const radiuses = snap_radius === undefined ? undefined : [snap_radius, snap_radius];
      const body = { coordinates: [from, to], preference, radiuses, instructions: false };
      const reply = await post(client, `directions/${profile}/geojson`, body);
      if (reply === null) return null;
      const { geometry, properties } = reply.features?.[0] ?? {};
      if (!properties?.summary) throw malformed();
      const coordinates = geometry?.coordinates;
      // The summary of a route that goes nowhere is empty.
      const none = Array.isArray(coordinates) && new Set(coordinates.map(String)).size === 1 ? 0 : NaN;
      const { distance = none, duration = none } = properties.summary;
      return { coordinates, distance, duration };
    },

    matrixRoom: (sources) => Math.floor(MATRIX_CELLS / sources),
    async matrix(sources, destinations, client) {
      const reply = await post(client, `matrix/${profile}`, {
        locations: [...sources, ...destinations],
        sources: sources.map((_, i) => i),
        destinations: destinations.map((_, i) => sources.length + i),
        metrics: ["duration", "distance"],
      });
      return costsOf(reply, sources.length, destinations.length);
    },
  };
}
