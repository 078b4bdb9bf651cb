import { demand, onlyKnown, reply, standIn } from "./stand-in.js";

// In the stand-ins' world a route runs east or west, then north or south. A degree is 100 km, and a car does
// 10 m a second. There are no roads south of the equator, and no route leads east of longitude 100.
export const KEY = "eyJ-secret+key/42=";
const isAtSea = ([, lat]) => lat < 0;
const isCutOff = (a, b) => a[0] > 100 !== b[0] > 100;
const metres = (a, b) => Math.round((Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1])) * 1e5);
const lineOf = (a, b) => ({
  type: "LineString",
  coordinates: metres(a, b) === 0 ? [a] : [a, [b[0], a[1]], b],
});
const isPosition = (value) => value.length === 2 && Math.abs(value[0]) <= 180 && Math.abs(value[1]) <= 90;

function table(sources, destinations) {
  const cells = (unit) =>
    sources.map((a) => destinations.map((b) => (isCutOff(a, b) ? null : metres(a, b) / unit)));
  return { distances: cells(1), durations: cells(10) };
}

const engineError = (status, code, message) => reply(status, { error: { code, message }, info: {} });

const ENDPOINTS = {
  directions(body) {
    onlyKnown(Object.keys(body), ["coordinates", "preference", "units", "instructions", "radiuses"]);
    demand(body.coordinates.length === 2 && body.coordinates.every(isPosition), "coordinates are lon, lat");
    const [a, b] = body.coordinates;
    if (body.coordinates.some(isAtSea)) return engineError(404, 2010, "Could not find routable point");
    if (isCutOff(a, b)) return engineError(404, 2009, "Route could not be found");
    if (metres(a, b) > 6e6)
      return engineError(400, 2004, "The route must not be longer than 6000000.0 meters.");
    const summary = metres(a, b) === 0 ? {} : { distance: metres(a, b), duration: metres(a, b) / 10 };
    return reply(200, {
      type: "FeatureCollection",
      features: [{ geometry: lineOf(a, b), properties: { summary } }],
    });
  },
  isochrones(body) {
    onlyKnown(Object.keys(body), ["locations", "range", "range_type", "location_type", "smoothing", "units"]);
    demand(body.locations.length <= 5 && body.locations.every(isPosition), "at most 5 locations");
    demand(body.range.length <= 10, "at most 10 ranges");
    if (body.locations.some(isAtSea)) return engineError(500, 3099, "Unable to build an isochrone map.");
    const features = body.locations.flatMap(([x, y], group_index) =>
      body.range.map((value) => {
        const r = (body.range_type === "distance" ? value : value * 10) / 1e5;
        const ring = [
          [x + r, y],
          [x, y + r],
          [x - r, y],
          [x, y - r],
          [x + r, y],
        ];
        return { properties: { group_index, value }, geometry: { type: "Polygon", coordinates: [ring] } };
      }),
    );
    return reply(200, { type: "FeatureCollection", features: features.reverse() });
  },
  matrix(body) {
    onlyKnown(Object.keys(body), ["locations", "sources", "destinations", "metrics", "units"]);
    demand(body.sources.length * body.destinations.length <= 3500, "at most 3500 cells");
    demand(
      body.metrics.includes("distance") && body.locations.every(isPosition),
      "distances must be asked for",
    );
    if (body.locations.some(isAtSea)) return engineError(404, 6010, "Point(s) out of bounds");
    return reply(
      200,
      table(...[body.sources, body.destinations].map((side) => side.map((i) => body.locations[i]))),
    );
  },
};

/** Set `quota` to the number of requests left in the day. */
export const orsServer = () =>
  standIn("/openrouteservice", ({ method, path, headers, body, at }, state) => {
    const [, endpoint, format] =
      /^\/v2\/(directions|isochrones|matrix)\/(?:driving-car|cycling-regular|foot-walking)(\/geojson)?$/.exec(
        path,
      ) ?? [];
    demand(
      method === "POST" && endpoint && Boolean(format) === (endpoint === "directions"),
      "no such endpoint",
    );
    demand(headers["content-type"] === "application/json", "the body is JSON");
    if (headers.authorization !== KEY) return reply(403, { error: "Access to this API has been disallowed" });
    const recent = state.requests.filter((other) => other.path.includes(endpoint) && at - other.at <= 60_000);
    demand(recent.length <= (endpoint === "isochrones" ? 20 : 40), "too many requests in a minute");
    if (state.quota-- <= 0) {
      const renewal = {
        "x-ratelimit-remaining": "0",
        "x-ratelimit-reset": String(Date.UTC(2040, 0, 2, 3, 4) / 1000),
      };
      return reply(403, { error: "Access to this API has been disallowed" }, renewal);
    }
    return ENDPOINTS[endpoint](JSON.parse(body));
  });

export const osrmServer = (mode = "car") =>
  standIn(`/routed-${mode}`, ({ method, path, query, headers, at }, { requests }) => {
    const [, service, list] = /^\/(route|table)\/v1\/\w+\/([-\d.,;]+)$/.exec(path) ?? [];
    demand(method === "GET" && service, "InvalidUrl");
    demand(at - (requests.at(-2)?.at ?? -Infinity) >= 1000, "more than one request a second");
    demand(!/^(node|undici|)$/.test(headers["user-agent"] ?? ""), "a User-Agent of your own is required");
    const own = service === "route" ? ["overview", "geometries"] : ["sources", "destinations", "annotations"];
    onlyKnown(query.keys(), [...own, "radiuses"]);
    const positions = list.split(";").map((pair) => pair.split(",").map(Number));
    demand(
      positions.length >= 2 && positions.length <= 100 && positions.every(isPosition),
      "2 to 100 positions",
    );
    demand(
      query.get("radiuses")?.split(";").length === positions.length,
      "without radiuses, the sea snaps to a road",
    );
    if (positions.some(isAtSea)) return reply(400, { code: "NoSegment" });
    if (service === "table") {
      demand(query.get("annotations") === "duration,distance", "distances must be asked for");
      const sides = ["sources", "destinations"].map((side) =>
        query
          .get(side)
          .split(";")
          .map((i) => positions[i]),
      );
      return reply(200, { code: "Ok", ...table(...sides) });
    }
    demand(
      query.get("overview") === "full" && query.get("geometries") === "geojson",
      "the full line must be asked for",
    );
    const [a, b] = positions;
    if (isCutOff(a, b)) return reply(400, { code: "NoRoute", message: "Impossible route between points" });
    return reply(200, {
      code: "Ok",
      routes: [{ distance: metres(a, b), duration: metres(a, b) / 10, geometry: lineOf(a, b) }],
    });
  });
