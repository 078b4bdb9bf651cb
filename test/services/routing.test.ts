import {
  decode_polyline,
  encode_polyline,
  GeoDataFrame,
  GeoSeries,
  isochrones,
  Point,
  points_from_xy,
  route,
  travel_matrix,
} from "geonote";
import { describe, expect, test } from "vitest";
import { connect } from "../../src/services/connect.js";
import { nominatim, requirePolicy } from "../../src/services/geocoding/nominatim.js";
import { osrm } from "../../src/services/routing/osrm.js";
import { openRouter } from "../../src/services/routing/options.js";
import { expectClose, warningsOf } from "../harness/index.js";
import { KEY, orsServer, osrmServer } from "./routers.js";
import { gaps, useStandIns } from "./stand-in.js";

useStandIns();
const list = (frame, name) => frame.get(name).to_list();
const at = (...positions) =>
  new GeoSeries(
    positions.map((position) => position && new Point(position)),
    { crs: 4326 },
  );
const along = (count, lat) => at(...Array.from({ length: count }, (_, i) => [i / 100, lat]));
const homes = new GeoDataFrame(
  { home_id: ["007", "008"], name: ["A", "B"] },
  { geometry: at([10, 50], [10.1, 50]) },
);
const shops = new GeoDataFrame(
  { name: ["X", "Y"], status: ["open", "shut"] },
  { geometry: at([10, 50.2], [10.3, 50.1]) },
);

describe.each([
  ["openrouteservice", orsServer, { api_key: KEY }],
  ["osrm", osrmServer, {}],
])("%s", (provider, start, access) => {
  const open = async () => {
    const server = await start();
    return [{ provider, base_url: server.base_url, ...access }, server];
  };

  test("routes each origin to each destination from any CRS, carrying ids and names", async () => {
    const [options] = await open();
    const trips = await route(homes.to_crs(25832), shops, { ...options, units: "km" });
    expect(trips.columns).toEqual([
      ...["origin", "home_id", "origin_name", "destination", "destination_name", "destination_status"],
      ...["distance", "duration", "status", "geometry"],
    ]);
    expect(list(trips, "home_id")).toEqual(["007", "007", "008", "008"]);
    expect(list(trips, "destination_name")).toEqual(["X", "Y", "X", "Y"]);
    expect(list(trips, "distance")).toEqual([20, 40, 30, 30]);
    expect(list(trips, "duration")).toEqual([2000, 4000, 3000, 3000]);
    expect(trips.geometry.iloc(1).coords).toEqual([
      [10, 50],
      [10.3, 50],
      [10.3, 50.1],
    ]);
    expect(trips.crs.to_epsg()).toBe(4326);
  });

  test("points at sea, islands, gaps and journeys to nowhere each get their status", async () => {
    const [options, { requests }] = await open();
    const ends = [
      at([1, 1], [1, 1], [1, 1], null, [1, 1]),
      at([1, -1], [101, 1], [1, 1], [2, 2], [1.0000001, 2]),
    ];
    let trips;
    const warnings = await warningsOf(
      async () => (trips = await route(...ends, { ...options, pairwise: true, units: "mi" })),
    );
    expect(list(trips, "status")).toEqual(["unroutable", "no_route", "ok", "no_input", "ok"]);
    expectClose(list(trips, "distance"), [null, null, 0, null, 62.1371192], 1e-8);
    expect(warnings).toEqual([expect.stringMatching(/too far from any road in 1 row.*longitude/)]);
    await route(...ends, { ...options, pairwise: true });
    expect(requests).toHaveLength(4);
  });

  test.each([
    [120, 80],
    [1, 4000],
    [4000, 1],
  ])("a matrix of %i by %i is asked for in blocks that fit", async (height, width) => {
    const [options, { requests }] = await open();
    const matrix = await travel_matrix(along(height, 1), along(width, 2), options);
    const expected = (_, i) => 100_000 + 1000 * Math.abs(Math.floor(i / width) - (i % width));
    expect(list(matrix, "distance")).toEqual(Array.from({ length: height * width }, expected));
    expect(requests.length).toBeLessThanOrEqual(provider === "osrm" ? 41 : 6);
  });

  test("points off the road do not spoil the rest of a matrix", async () => {
    const [options, { requests }] = await open();
    const matrix = await travel_matrix(at([0, 1], [0, -1], [101, 1]), at([0, 2], [1, 2], [1, -2]), options);
    expect(list(matrix, "status")).toEqual([
      ...[
        "ok",
        "ok",
        "unroutable",
        "unroutable",
        "unroutable",
        "unroutable",
        "no_route",
        "no_route",
        "unroutable",
      ],
    ]);
    expect(list(matrix, "duration").slice(0, 3)).toEqual([10_000, 20_000, null]);
    const sent = requests.length;
    await travel_matrix(at([0, 1], [0, -1]), at([1, 2], [1, -2]), options);
    expect(requests).toHaveLength(sent);
  });
});

test("OpenRouteService gets its profile and preference, and no more than 40 routes in any minute", async () => {
  const server = await orsServer();
  const options = {
    base_url: server.base_url,
    api_key: KEY,
    profile: "foot-walking",
    preference: "shortest",
    snap_radius: 50,
  };
  await route(at([0, 1]), along(85, 2), options);
  expect(server.requests[0].path).toBe("/v2/directions/foot-walking/geojson");
  expect(JSON.parse(server.requests[0].body)).toMatchObject({ preference: "shortest", radiuses: [50, 50] });
  expect(gaps(server).flatMap((gap, i) => (gap > 0 ? [i + 1] : []))).toEqual([40, 80]);
});

test("isochrones come five points to a request, and one bad point does not spoil the others", async () => {
  const { base_url, requests } = await orsServer();
  const options = { base_url, api_key: KEY, retries: 0 };
  const zones = await isochrones(homes.set_index("name"), [600, 300], options);
  expect(zones.columns).toEqual(["name", "home_id", "range", "status", "geometry"]);
  expect([list(zones, "name"), list(zones, "range")]).toEqual([[..."AABB"], [600, 300, 600, 300]]);
  expectClose(zones.geometry.iloc(2).bounds, [10.04, 49.94, 10.16, 50.06]);
  const mixed = await isochrones(at([1, 1], [1, -1], [2, 1]), 2, {
    ...options,
    range_type: "distance",
    units: "km",
  });
  expect(list(mixed, "status")).toEqual(["ok", "failed", "ok"]);
  expectClose(mixed.geometry.iloc(2).bounds, [1.98, 0.98, 2.02, 1.02]);
  requests.length = 0;
  await isochrones(along(110, 3), 60, options);
  expect(requests).toHaveLength(22);
});

test("a router of the user's own serves routes and matrices", async () => {
  const provider = {
    name: "Crow",
    base_url: "http://127.0.0.1:1",
    route: async (from, to) => ({ coordinates: [from, to], distance: to[1] - from[1], duration: 1 }),
  };
  for (const ask of [route, travel_matrix])
    expect(list(await ask(at([0, 0]), at([0, 3], [0, 4]), { provider }), "distance")).toEqual([3, 4]);
});

test("what a provider cannot do is refused or flagged, not ignored", async () => {
  const { base_url } = await osrmServer();
  const options = { provider: "osrm", base_url };
  await expect(route(homes, shops, { ...options, preference: "shortest" })).rejects.toThrow(
    /only the fastest/,
  );
  await expect(route(homes, shops, { ...options, profile: "wheelchair" })).rejects.toThrow(/must be one of/);
  await expect(route(homes, shops, { base_url, profile: "../admin" })).rejects.toThrow(
    /profile must be one of/,
  );
  await expect(route(homes, shops.head(1), { ...options, pairwise: true })).rejects.toThrow(
    /2 origins and 1 destination/,
  );
  await expect(isochrones(homes, 300, options)).rejects.toThrow(/only .*openrouteservice/);
  const warnings = await warningsOf(() =>
    route(homes.head(1), shops.head(1), { ...options, profile: "foot-walking" }),
  );
  expect(warnings).toEqual([expect.stringMatching(/one mode of travel/)]);
  expect((await route(points_from_xy([], []), shops, options)).size).toBe(0);
});

test("the rules of the public servers hold before any request is made", () => {
  expect(osrm("route", { profile: "cycling-regular" }).base_url).toBe(
    "https://routing.openstreetmap.de/routed-bike",
  );
  expect(openRouter("route", "directions", { api_key: KEY }).link.identity[1]).toBe(
    "https://api.heigit.org/openrouteservice",
  );
  expect(() => openRouter("route", "directions", {})).toThrow(/needs a key.*ORS_API_KEY/);
  expect(() => connect("geocode", nominatim, { requests_per_minute: 61 })).toThrow(
    /allows 60 requests a minute/,
  );
  expect(() =>
    requirePolicy(connect("geocode", nominatim, { cache: false }), { user_agent: "ours" }),
  ).toThrow(/requires a cache/);
});

describe("encoded polylines", () => {
  const TEXT = "_p~iF~ps|U_ulLnnqC_mqNvxq`@";
  const POSITIONS = [
    [-120.2, 38.5],
    [-120.95, 40.7],
    [-126.453, 43.252],
  ];

  test("match the format's published example, with longitude as x", () => {
    expect(decode_polyline(TEXT).coords).toEqual(POSITIONS);
    expect(encode_polyline(POSITIONS)).toBe(TEXT);
  });

  test("keep six decimals and heights when asked", () => {
    const options = { precision: 6, elevation: true };
    const positions = [
      [179.999999, -89.123456, -12.34],
      [-180, 90, 8848.86],
    ];
    expect(decode_polyline(encode_polyline(positions, options), options).coords).toEqual(positions);
    expect(() => encode_polyline(positions)).toThrow(/has heights/);
  });

  test("refuse what is not one", () => {
    expect(() => decode_polyline(TEXT.slice(0, -1))).toThrow(/middle of a point/);
    expect(() => decode_polyline("ab cd")).toThrow(/" " at position 2/);
    expect(() => decode_polyline(encode_polyline(POSITIONS, { precision: 6 }))).toThrow(
      /not on Earth.*precision/,
    );
    expect(() =>
      encode_polyline([
        [500000, 0],
        [1, 1],
      ]),
    ).toThrow(/to_crs/);
  });
});
