import { LINE_STRING } from "../../geometry/types.js";
import { checkOptions } from "../../support/options.js";
import { Table } from "../../table/table.js";
import { type Answer, askAll } from "../ask.js";
import { checkedPath, columnOfRings } from "../positions.js";
import type { Trip } from "../provider.js";
import { openRouter, ROUTE_RULES, type RouteOptions, type Travel } from "./options.js";
import { costColumns, type Pair, pairUp } from "./pairs.js";
import { checkedCost, OffRoad } from "./router.js";

export async function routeTable(origins: Table, destinations: Table, given?: RouteOptions): Promise<Table> {
  const call = "route";
  const options = checkOptions(call, given, ROUTE_RULES);
  const { pairs, carried } = pairUp(call, origins, destinations, options.pairwise);
  const answers = await askRoutes(openRouter(call, "directions", options), pairs);
  const lines = columnOfRings(
    LINE_STRING,
    answers.map(({ value }) => value && [value.coordinates]),
  );
  return new Table([...carried, ...costColumns(answers, options), ["geometry", lines]], {
    geometry: "geometry",
  });
}

export function askRoutes(
  { router, link, settings }: Travel,
  pairs: readonly (Pair | null)[],
): Promise<Answer<Trip>[]> {
  const askOne = async ([from, to]: Pair): Promise<Answer<Trip>> => {
    try {
      const trip = await router.route(from, to, link.client, settings);
      if (trip == null) return { status: "no_route" };
      const path = checkedPath(trip.coordinates);
      return {
        status: "ok",
        value: { ...checkedCost(trip), coordinates: path.length > 1 ? path : [path[0], path[0]] },
      };
    } catch (error) {
      if (error instanceof OffRoad) return { status: "unroutable" };
      throw error;
    }
  };
  return askAll(link, pairs, { scope: settings, ask: async ([pair]) => [await askOne(pair)] });
}
