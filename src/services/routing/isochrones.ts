import { POLYGON } from "../../geometry/types.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, type Rules } from "../../support/options.js";
import { columnFromValues, type Value } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import { type Answer, askAll, inGroupsOf } from "../ask.js";
import { malformed } from "../http/faults.js";
import { checkedPath, columnOfRings, positionsOf } from "../positions.js";
import type { LonLat } from "../provider.js";
import { post } from "./openrouteservice.js";
import { METRES_IN, openRouter, TRAVEL_RULES, type TravelOptions } from "./options.js";
import { carriedColumns, statusColumn } from "./pairs.js";
import { OffRoad } from "./router.js";

/** The options of `isochrones`. */
export interface IsochroneOptions extends TravelOptions {
  /** Only OpenRouteService draws isochrones. */
  provider?: "openrouteservice";
  /** Whether the ranges are a "time" in seconds (the default) or a "distance" in `units`. */
  range_type?: "time" | "distance";
  /** Whether each point is the "start" of the journeys (the default) or their "destination". */
  location_type?: "start" | "destination";
  /** From 0, which follows the roads closely, to 100. */
  smoothing?: number;
}

const RULES: Rules<IsochroneOptions> = {
  provider: "any",
  range_type: ["time", "distance"],
  location_type: ["start", "destination"],
  smoothing: "number",
  ...TRAVEL_RULES,
};
const LOCATIONS_PER_REQUEST = 5;
const MAX_RANGES = 10;

/** A polygon's rings for each range. */
type Zones = LonLat[][][];

export async function isochroneTable(
  points: Table,
  given: unknown,
  givenOptions?: IsochroneOptions,
): Promise<Table> {
  const call = "isochrones";
  const options = checkOptions(call, givenOptions, RULES);
  const ranges = rangesOf(call, given, options);
  const { range_type = "time", location_type, smoothing, units = "m" } = options;
  const range = [...new Set(ranges)].sort((a, b) => a - b);
  const request = {
    range: range.map((amount) => amount * METRES_IN[units]),
    range_type,
    location_type,
    smoothing,
  };

  const positions = positionsOf(call, "points", points.geometry());
  const { link, settings } = openRouter(call, "isochrones", options);
  const answers = await askAll<LonLat, Zones>(link, positions, {
    scope: [settings, request],
    group: inGroupsOf(LOCATIONS_PER_REQUEST),
    retriesAlone: true,
    ask: async (locations) => {
      try {
        const reply = await post(link.client, `isochrones/${settings.profile}`, { locations, ...request });
        return locations.map((_, location) => zonesOf(reply, location, range.length));
      } catch (error) {
        if (error instanceof OffRoad && locations.length === 1) return [{ status: "unroutable" }];
        throw error;
      }
    },
  });

  const rows = new Int32Array(points.size * ranges.length).map((_, i) => Math.floor(i / ranges.length));
  const rowRanges = Array.from(rows, (_, i) => ranges[i % ranges.length]);
  const polygons = rowRanges.map((amount, i) => answers[rows[i]].value?.[range.indexOf(amount)]);
  return new Table(
    [
      ...carriedColumns(points, rows, "origin", ["origin", "range", "status", "geometry"]),
      ["range", columnFromValues(rowRanges)],
      statusColumn(Array.from(rows, (row) => answers[row])),
      ["geometry", columnOfRings(POLYGON, polygons)],
    ],
    { geometry: "geometry" },
  );
}

function rangesOf(
  call: string,
  given: unknown,
  { provider, range_type, units, smoothing = 0 }: IsochroneOptions,
): number[] {
  const refuse = (message: string): never => {
    throw new GeonoteError(`${call}: ${message}`);
  };
  const ranges = [given].flat() as number[];
  if (ranges.length === 0 || !ranges.every((amount) => Number.isFinite(amount) && amount > 0))
    refuse(
      `ranges must be numbers above 0, such as [300, 600] for 5 and 10 minutes, but it is ${describeValue(given)}.`,
    );
  if (ranges.length > MAX_RANGES)
    refuse(`there may be ${MAX_RANGES} ranges at most, but there are ${ranges.length}.`);
  if (provider != null && provider !== "openrouteservice")
    refuse('only { provider: "openrouteservice" } draws isochrones.');
  if (units && range_type !== "distance")
    refuse('times are in seconds. units goes with { range_type: "distance" }.');
  if (smoothing < 0 || smoothing > 100) refuse(`smoothing must be from 0 to 100, but it is ${smoothing}.`);
  return ranges;
}

function zonesOf(reply: Value, location: number, count: number): Answer<Zones> {
  if (!Array.isArray(reply?.features)) throw malformed();
  const features: Value[] = reply.features.filter(
    (feature: Value) => feature?.properties?.group_index === location,
  );
  if (features.length !== count)
    return { status: "failed", reason: "the reply lacks some of the point's zones" };
  const value = features
    .sort((a, b) => a.properties.value - b.properties.value)
    .map(({ geometry }) => {
      if (geometry?.type !== "Polygon" || !Array.isArray(geometry.coordinates)) throw malformed();
      const rings: LonLat[][] = geometry.coordinates.map((ring: unknown) => checkedPath(ring, 4));
      return rings.map((ring) => (String(ring[0]) === String(ring.at(-1)) ? ring : [...ring, ring[0]]));
    });
  return { status: "ok", value };
}
