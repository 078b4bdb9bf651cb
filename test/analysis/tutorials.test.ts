import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import {
  box,
  concat,
  GeoDataFrame,
  GeoSeries,
  MultiPoint,
  overlay,
  points_from_xy,
  read,
  read_batches,
  read_csv,
  to_datetime,
} from "../../src/index.js";
import { expectClose, needs, scratchFolder, shared } from "../harness/index.js";
import { count } from "./layers.js";

needs("shared")("lessons on real data", () => {
  test("cities are joined to countries, and countries dissolved", async () => {
    const world = await read(shared("tutorial/naturalearth_lowres/naturalearth_lowres.shp"));
    const cities = await read(shared("tutorial/naturalearth_cities/naturalearth_cities.shp"));
    const joined = cities.sjoin(world, { how: "left", predicate: "within" });
    expect([joined.size, joined.get("index_right").count()]).toEqual([243, 213]);
    const counts = joined.get("name_right").value_counts();
    expect(["United States of America", "China", "India"].map((name) => counts.loc(name))).toEqual([9, 5, 4]);
    expect(world.cx([-50, 50], [-20, 20]).size).toBe(47);
    expectClose(world.to_crs("ESRI:54030").total_bounds, [-16810131, -8625155, 16810131, 8343004], 0, 5);
    expect(world.dissolve("continent", { aggfunc: "sum" }).loc("Asia", "pop_est")).toBe(4550277153);
  });

  test("the boroughs have their geodesic area", async () => {
    const boroughs = await read(shared("tutorial/nybb_16a.zip"));
    expectClose(
      [boroughs, boroughs.to_crs(4326)].map((frame) => frame.geodesic.area.sum()),
      [783167606, 783167606],
      0,
      0.5,
    );
  });

  test("points become paths, and are joined to counties", async () => {
    const basics = (path) => shared("rhode-island/basics", path);
    const table = await read_csv(basics("input/test_points.csv"));
    expect(table.get("GEOID").iloc(-1)).toBe("0952280");
    const geometry = points_from_xy(table.get("INTPTLONG"), table.get("INTPTLAT"), { crs: 4269 });
    const points = new GeoDataFrame(table, { geometry }).to_crs(3438);
    const lines = points.points_to_lines({ by: "GROUP", order_by: "OBS_NUM" });
    expectClose(lines.length.div(5280).to_list(), [70.718183, 29.295344, 55.516051], 0, 5e-7);

    const counties = (await read(basics("input/ri_county_bndy.shp"))).to_crs(3438);
    const joined = points
      .sjoin(counties.select("namelsad", "geometry"), { how: "left" })
      .rename({ columns: { namelsad: "COUNTY" } });
    const elsewhere = { delta: "Newport County", hotel: "Kent County", kilo: null };
    for (const { OBS_NAME: name, COUNTY } of joined)
      expect(COUNTY).toBe(name in elsewhere ? elsewhere[name] : "Providence County");

    for (const [frame, name, column] of [
      [lines, "test_lines.shp", "GROUP"],
      [joined, "test_points_counties.shp", "COUNTY"],
    ]) {
      const path = join(scratchFolder(), name);
      await frame.to_file(path);
      const [ours, theirs] = [await read(path), await read(basics(`output/${name}`))];
      expect(ours.get(column).to_list()).toEqual(theirs.get(column).to_list());
      expect(ours.geom_equals_exact(theirs, 1e-5).all()).toBe(true);
    }
  });
});

test("territories are cut into labelled pieces, with their shares and counts", () => {
  // Squares of side 4 with corners at (0, 0), (2, 0) and (1, 2), once their hulls are buffered.
  const groups = { a: [0, 0], b: [2, 0], c: [1, 2] };
  const sightings = Object.entries(groups).map(([name, [x, y]]) => [
    name,
    [
      [x + 0.5, y + 0.5],
      [x + 3.5, y + 0.5],
      [x + 3.5, y + 3.5],
      [x + 0.5, y + 3.5],
    ],
  ]);
  const hulls = sightings.map(
    ([name, places]) =>
      new GeoDataFrame(
        { [name]: [name] },
        {
          geometry: new GeoSeries([new MultiPoint(places)]).convex_hull.buffer(0.5, { join_style: "mitre" }),
        },
      ),
  );
  expectClose(overlay(hulls).area.to_list(), [4]);
  const pieces = overlay(hulls, { how: "union" })
    .assign({ label: (row) => [row.a, row.b, row.c].join("") })
    .set_index("label")
    .sort_index();
  expect(pieces.index.to_list()).toEqual(["a", "ab", "abc", "ac", "b", "bc", "c"]);
  expectClose(
    pieces.area.div(pieces.area.sum()).to_list(),
    [6, 4, 4, 2, 6, 2, 8].map((area) => area / 32),
  );
  const points = new GeoSeries(new MultiPoint(sightings.flatMap(([, places]) => places)).geoms);
  expect(pieces.count_points(points).to_list()).toEqual([2, 2, 2, 1, 2, 1, 2]);

  const cells = points.voronoi_polygons({ extend_to: box(-1, -1, 7, 7), ordered: true }).clip([-1, -1, 7, 7]);
  expect(cells.contains(points).to_list()).toEqual(count(12).map(() => true));
  expectClose(cells.area.sum(), 64);
});

test("fixes in gzipped JSON Lines become a track for each animal", async () => {
  const fixes = count(300).map((i) => ({
    animal: `0${i % 3}`,
    time: new Date(Date.UTC(2024, 0, 1, 300 - i)).toISOString(),
    lon: i / 100,
    lat: i % 3,
  }));
  const path = join(scratchFolder(), "fixes.jsonl.gz");
  writeFileSync(path, gzipSync(fixes.map((fix) => JSON.stringify(fix)).join("\n")));
  const batches = [];
  for await (const batch of read_batches(path, { batch_size: 100 })) {
    batches.push(batch.set_geometry(points_from_xy(batch.get("lon"), batch.get("lat"), { crs: 4326 })));
  }
  expect(batches).toHaveLength(3);
  const all = concat(batches, { ignore_index: true });
  const tracks = all
    .assign({ time: to_datetime(all.get("time")) })
    .points_to_lines({ by: "animal", order_by: "time" });
  expect(
    [...tracks].map(({ animal, geometry }) => [animal, geometry.coords.length, geometry.coords[0]]),
  ).toEqual([
    ["00", 100, [2.97, 0]],
    ["01", 100, [2.98, 1]],
    ["02", 100, [2.99, 2]],
  ]);
});
