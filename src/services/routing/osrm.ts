import { GeonoteError } from "../../support/errors.js";
import { checkValue } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import { malformed, RequestFault } from "../http/faults.js";
import type { LonLat, ServiceClient, TravelSettings } from "../provider.js";
import { costsOf, type KnownRouter, OffRoad } from "./router.js";

/** An OSRM server has one mode of travel, so the profile chooses the server. */
const MODES: Record<string, string> = {
  "driving-car": "car",
  "cycling-regular": "bike",
  "foot-walking": "foot",
};
const MAX_LOCATIONS = 100;
/** Without a radius OSRM would move a point at sea to the nearest road, however far. */
const SNAP_RADIUS = 350;

export function osrm(
  call: string,
  { profile, preference, snap_radius = SNAP_RADIUS }: TravelSettings,
): KnownRouter {
  checkValue(call, "OSRM's profile", profile, Object.keys(MODES));
  if (preference === "shortest")
    throw new GeonoteError(
      `${call}: OSRM finds only the fastest route. For the shortest, use "openrouteservice".`,
    );

  /** The reply, or `null` if there is no route. */
  const get = async (
    client: ServiceClient,
    service: string,
    positions: LonLat[],
    query: object,
  ): Promise<Value> => {
    const path = `/${service}/v1/${MODES[profile]}/${positions.map((position) => position.map(plain)).join(";")}`;
    const radiuses = positions.map(() => snap_radius).join(";");
    const reply = await client.json(path, { query: { ...query, radiuses } }).catch((error: unknown) => {
      if (error instanceof RequestFault && /^No(Route|Table|Segment)$/.test(error.body?.code))
        return error.body;
      throw error;
    });
    if (reply?.code === "NoSegment") throw new OffRoad();
    if (reply?.code === "NoRoute" || reply?.code === "NoTable") return null;
    if (reply?.code !== "Ok") throw malformed();
    return reply;
  };

  return {
    name: "OSRM",
    base_url: `https://routing.openstreetmap.de/routed-${MODES[profile]}`,
    urlVariable: "GEONOTE_OSRM_URL",
    keyVariable: null,
    isRationed: true,

    async route(from, to, client) {
      const reply = await get(client, "route", [from, to], { overview: "full", geometries: "geojson" });
      if (reply === null) return null;
      const { geometry, distance, duration } = reply.routes?.[0] ?? {};
      return { coordinates: geometry?.coordinates, distance, duration };
    },

    matrixRoom: (sources) => MAX_LOCATIONS - sources,
    async matrix(sources, destinations, client) {
      const reply = await get(client, "table", [...sources, ...destinations], {
        sources: sources.map((_, i) => i).join(";"),
        destinations: destinations.map((_, i) => sources.length + i).join(";"),
        annotations: "duration,distance",
      });
      if (reply === null) return sources.map(() => destinations.map(() => null));
      return costsOf(reply, sources.length, destinations.length);
    },
  };
}

/** OSRM does not read exponents. */
const plain = (degrees: number): string => degrees.toFixed(7).replace(/\.?0+$/, "");
