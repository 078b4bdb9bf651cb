import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  cross_sections,
  GeoSeries,
  LineString,
  MultiLineString,
  points_from_xy,
  Raster,
  read,
  read_csv,
  read_raster,
  read_raster_stack,
  Transformer,
} from "../../src/index.js";
import { expectClose, needs, scratchFolder, shared, warningsOf } from "../harness/index.js";

needs("shared")("temperatures by date", () => {
  const prism = (path) => shared("rhode-island/prism", path);
  const country = () => read_raster(prism("input_raster/to_clip/PRISM_tmean_stable_4kmD2_20200115_bil.bil"));

  test("the clip is the published one", async () => {
    const clip = (await country()).mask(await read(prism("input_raster/mask/states_southern_ne_bbox.shp")), {
      crop: true,
    });
    expect([clip.height, clip.width, clip.stats().count]).toEqual([47, 93, 3425]);
    expect(clip.stats().mean).toBeCloseTo(3.062505, 5);
    const path = join(scratchFolder(), "clip.tif");
    await clip.to_file(path);
    const ours = await read_raster(path);
    const published = await read_raster(
      prism("input_raster/clipped/clipped_PRISM_tmean_stable_4kmD2_20200115_bil.tif"),
    );
    expect(ours.band(1)).toEqual(published.band(1));
    expectClose(ours.transform, published.transform);
    expect(ours.crs.to_epsg()).toBe(4269);
  });

  test("zonal means by cell centre", async () => {
    const zones = (await country())
      .zonal_stats(await read(prism("input_raster/mask/states_southern_ne.shp")))
      .set_index("NAME");
    for (const [name, mean, count] of [
      ["Rhode Island", 3.475136, 235],
      ["Connecticut", 3.059404, 888],
      ["Massachusetts", 2.973173, 1583],
    ]) {
      expect(zones.loc(name, "count")).toBe(count);
      expect(zones.loc(name, "mean")).toBeCloseTo(mean, 5);
    }
  });

  test("each observation gets its own week", async () => {
    const stack = await read_raster_stack(prism("input_raster/clipped"));
    const observations = await read(prism("input_points/test_obsv.shp"));
    let week;
    const warnings = await warningsOf(async () => {
      week = await stack.sample(observations, { date: "OBS_DATE", days_before: 6 });
    });
    expect(warnings).toEqual([expect.stringMatching(/no file for 2 days.*2019-12-30.*2019-12-31/)]);
    const published = await read_csv(prism("output/temp_observations_multiday_2024_03_04.csv"));
    const names = {
      row: "RASTER_ROW",
      col: "RASTER_COL",
      value: "TEMP",
      range: "TEMP_RANGE",
      mean: "AVG_TEMP",
    };
    for (let lag = 1; lag <= 6; lag++) names[`value_${lag}`] = `TMINUS_${lag}`;
    // The last two points are off the raster, where the published rows and columns are out of range.
    for (const [ours, theirs] of Object.entries(names))
      expectClose(week.get(ours).to_list(), [...published.head(10).get(theirs), null, null], 1e-6, 1e-6);

    const ax = observations.plot({ ax: (await stack.read("2020-01-15")).plot(), color: "black" });
    expect(await ax.to_svg()).toContain("<image");
  });
});

describe("river profiles", () => {
  // A valley with sides of 1 in 10, whose floor runs east along y = 4,600,500 and falls by 1 in 100.
  const [left, floor] = [300000, 4600500];
  const heightAt = (x, y) => 100 - (x - left) / 100 + Math.abs(y - floor) / 10;
  const dem = new Raster(
    Array.from({ length: 101 }, (_, row) =>
      Array.from({ length: 121 }, (_, col) => heightAt(left + 10 * col, floor + 500 - 10 * row)),
    ),
    { transform: [10, 0, left - 5, 0, -10, floor + 505], crs: 32619 },
  );
  const along = (...distances) => distances.map((distance) => [left + 100 + distance, floor]);
  // Its parts are out of order, and one runs backwards.
  const river = new GeoSeries(
    [new MultiLineString([along(330, 640), along(1000, 640), along(0, 120, 330)])],
    { crs: 32619 },
  );

  test("sections are evenly spaced, and their profiles show the valley", async () => {
    const sections = cross_sections(river, { spacing: 250, width: 200 });
    expect(sections.get("distance").to_list()).toEqual([0, 250, 500, 750, 1000]);
    for (const { distance, geometry } of sections) {
      const x = left + 100 + distance;
      expectClose(
        geometry.coords,
        [
          [x, floor + 100],
          [x, floor - 100],
        ],
        0,
        1e-6,
      );
    }
    const profile = dem.profile(sections, { step: 25, method: "bilinear" });
    expect(profile.size).toBe(5 * 9);
    for (const { line, distance, value } of profile)
      expectClose(value, 99 - 2.5 * line + Math.abs(distance - 100) / 10);
    const chart = profile.filter((row) => row.line === 2).plot.line({ x: "distance", y: "value" });
    expect(await chart.to_svg()).toContain("distance");
  });

  test("a river in degrees is measured in metres on the ground", () => {
    const sections = cross_sections(river.to_crs(4326), { spacing: 300, width: 200 }).to_crs(32619);
    // UTM's scale, 200 km from its central meridian.
    const scale = 0.9996 * (1 + (199_400 / 6_375_000) ** 2 / 2);
    expectClose(sections.length.to_list(), Array(4).fill(200 * scale), 1e-5);
    expectClose(
      sections.centroid.x.sub(left + 100).to_list(),
      [0, 300, 600, 900].map((metres) => metres * scale),
      1e-5,
      1e-3,
    );
  });

  test("banks lie level on either side", () => {
    for (const side of [50, -50]) {
      const bank = dem.profile(river.line_merge().offset_curve(side), { step: 100 });
      expectClose(
        bank
          .get("value")
          .to_list()
          .sort((a, b) => b - a),
        Array.from({ length: 11 }, (_, i) => 104 - i),
      );
    }
  });

  test("the height at a longitude and latitude", () => {
    const [lon, lat] = Transformer.from_crs(32619, 4326).transform(left + 432, floor + 217);
    const place = points_from_xy([lon], [lat], { crs: 4326 });
    expectClose(dem.sample(place, { method: "bilinear" }).iloc(0), heightAt(left + 432, floor + 217), 1e-7);
  });

  test("many points are projected on to many lines", () => {
    const lines = new GeoSeries(
      [0, 1, 2].map(
        (i) =>
          new LineString([
            [0, 10 * i],
            [100, 10 * i],
          ]),
      ),
    );
    const gauges = points_from_xy([15, 40, 130], [3, 8, 21]);
    expect(lines.project(gauges).to_list()).toEqual([15, 40, 100]);
    expect(lines.interpolate(lines.project(gauges)).y.to_list()).toEqual([0, 10, 20]);
  });

  test("a gap between parts warns", () => {
    const broken = new MultiLineString([along(0, 100), along(200, 300)]);
    expect(warningsOf(() => cross_sections(broken, { spacing: 50, width: 10 }))).toEqual([
      expect.stringContaining("do not join"),
    ]);
  });
});
