import { join } from "node:path";
import { geocode, points_from_xy, read, read_census_results, read_csv, route } from "geonote";
import { expect, test } from "vitest";
import { expectClose, needs, scratchFolder, shared } from "../harness/index.js";
import { censusServer } from "./geocoders.js";
import { KEY, orsServer } from "./routers.js";
import { reply, useStandIns } from "./stand-in.js";
import { payloadOf } from "../display/explore/pages.js";

useStandIns();

test("addresses are geocoded, or read from a results file, and converted to state plane", async () => {
  const { base_url, mishaps } = await censusServer();
  const results =
    '"2","x","No_Match"\n"1","y","Match","Exact","Y","-71.63746768099998,41.96913042600005","1","L"\n';
  mishaps.push(reply(200, results));
  const asked = await geocode(["1 Main St, Burrillville, RI", "x"], { provider: "census", base_url });
  const downloaded = (await read_census_results(Buffer.from(results))).sort_values("id");
  for (const found of [asked, downloaded]) {
    const [first, second] = found.to_crs(3438).geometry;
    expectClose([first.x, first.y, second], [290699.10687381, 322797.18749651, null]);
  }
});

needs("shared")("routes from one library to four others", () => {
  test("are written as shapefiles and mapped", async () => {
    const [origins, destinations] = await Promise.all(
      ["origins", "destinations"].map(async (name) => {
        const table = await read_csv(shared("rhode-island/routing/input", `${name}.csv`));
        return table.set_geometry(points_from_xy(table.get("long"), table.get("lat"), { crs: 4326 }));
      }),
    );
    // The stand-in replays the published routes, which OpenRouteService made.
    const published = await read(
      shared("rhode-island/routing/output/scili_to_libs_driving-car_fastest_2025_03_02.shp"),
    );
    const server = await orsServer();
    for (const { geometry, distance, travtime } of published) {
      const feature = {
        geometry: { coordinates: geometry.coords },
        properties: { summary: { distance: distance * 1609.344, duration: travtime * 60 } },
      };
      server.mishaps.push(reply(200, { features: [feature] }));
    }
    let trips = await route(origins, destinations, {
      base_url: server.base_url,
      api_key: KEY,
      preference: "fastest",
      units: "mi",
    });
    trips = trips.assign({ minutes: trips.get("duration").div(60), to: trips.get("destination_name") });
    expect(server.requests.map(({ body }) => JSON.parse(body).coordinates)).toEqual(
      [...destinations].map((row) => [
        [-71.4, 41.8269],
        [row.long, row.lat],
      ]),
    );

    const path = join(scratchFolder(), "routes.shp");
    await trips.select("origin_id", "dest_id", "to", "distance", "minutes", "geometry").to_file(path);
    const written = await read(path);
    expect(written.get("to").to_list()).toEqual(published.get("dest_name").to_list());
    expectClose(written.get("distance").to_list(), published.get("distance").to_list());
    expectClose(written.get("minutes").to_list(), published.get("travtime").to_list());
    expect(written.geometry.to_wkt().to_list()).toEqual(published.geometry.to_wkt().to_list());

    const m = trips.explore("to", { popup: ["to", "distance", "minutes"] });
    origins.explore({ m, marker_kwds: { icon: "home" } });
    destinations.explore({ m, marker_kwds: { icon: "star" } });
    const { layers } = payloadOf(m);
    expect(new Set(layers[0].styles.map(({ line }) => line)).size).toBe(4);
    expect(layers.map(({ icon }) => icon)).toEqual([null, "home", "star"]);
  });
});
