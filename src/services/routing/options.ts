import { GeonoteError } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { chooseProvider, connect, type Link, SERVICE_RULES, type ServiceOptions } from "../connect.js";
import type { Router, TravelSettings } from "../provider.js";
import { type Endpoint, openRouteService } from "./openrouteservice.js";
import { osrm } from "./osrm.js";
import type { KnownRouter } from "./router.js";

/** What routes, matrices and isochrones share. */
export interface TravelOptions extends ServiceOptions {
  /**
   * "driving-car" (the default), "cycling-regular" or "foot-walking". OpenRouteService also has "driving-hgv",
   * "cycling-road", "cycling-mountain", "cycling-electric", "foot-hiking" and "wheelchair".
   */
  profile?: string;
  /** Of distances: "m" (the default), "km" or "mi". Durations are always seconds. */
  units?: "m" | "km" | "mi";
}

/** The options of `travel_matrix`. */
export interface MatrixOptions extends TravelOptions {
  /** "openrouteservice" (the default, which needs a key), "osrm", or your own. */
  provider?: "openrouteservice" | "osrm" | Router;
  /** How many metres a point may be from a road: 350 by default. */
  snap_radius?: number;
}

/** The options of `route`. */
export interface RouteOptions extends MatrixOptions {
  /** Route the first origin to the first destination, and so on, instead of each to each. */
  pairwise?: boolean;
  /** Which route is best: the provider's "recommended" one by default, the "fastest" or the "shortest". */
  preference?: "recommended" | "fastest" | "shortest";
}

export const METRES_IN = { m: 1, km: 1000, mi: 1609.344 };

export const TRAVEL_RULES: Rules<TravelOptions> = {
  profile: "string",
  units: Object.keys(METRES_IN),
  ...SERVICE_RULES,
};
export const MATRIX_RULES: Rules<MatrixOptions> = {
  provider: "any",
  snap_radius: "positive",
  ...TRAVEL_RULES,
};
export const ROUTE_RULES: Rules<RouteOptions> = {
  pairwise: "boolean",
  preference: ["recommended", "fastest", "shortest"],
  ...MATRIX_RULES,
};

export interface Travel {
  readonly router: KnownRouter;
  readonly link: Link;
  readonly settings: TravelSettings;
}

export function openRouter(call: string, endpoint: Endpoint, options: RouteOptions): Travel {
  const { provider = "openrouteservice", profile = "driving-car", preference, snap_radius } = options;
  const settings = { profile, preference, snap_radius };
  const makers = {
    openrouteservice: () => openRouteService(call, endpoint, settings),
    osrm: () => osrm(call, settings),
  };
  const chosen = chooseProvider<Router | (() => KnownRouter)>(call, provider, makers);
  const router = typeof chosen === "function" ? chosen() : chosen;
  if (typeof router.route !== "function")
    throw new GeonoteError(`${call}: the provider needs a method route(from, to, client).`);
  const link = connect(call, router, options);
  if (
    chosen === makers.osrm &&
    profile !== "driving-car" &&
    !link.identity[1].endsWith(new URL(router.base_url).pathname)
  ) {
    warn(
      `${call}: an OSRM server has one mode of travel, whatever the profile. Check that this one is built for "${profile}".`,
    );
  }
  return { router, link, settings };
}
