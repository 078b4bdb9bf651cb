import { describe, expect, test } from "vitest";
import { box, distance_matrix, GeoSeries, make_grid } from "../../src/index.js";
import { expectClose, needs, python, warningsOf } from "../harness/index.js";
import { boxText, layer } from "./layers.js";

describe("make_grid", () => {
  needs("python")("beside GeoPandas", () => {
    test("gives the same cells in the same order", () => {
      const wkt = "POLYGON ((0.3 0.2, 9.7 1.1, 6.1 7.4, 0.3 0.2))";
      const cases = [{}, { grid_type: "hexagon" }, { grid_type: "hexagon", flat_topped: true }].flatMap(
        (kind) =>
          ["polygons", "centers", "corners"].flatMap((feature_type) =>
            [{}, { intersect: false }, { offset: [-1.1, -2] }].map((more) => ({
              ...kind,
              feature_type,
              ...more,
            })),
          ),
      );
      const expected = python(
        `
        import geopandas as gpd, shapely
        result = [gpd.make_grid(shapely.from_wkt(data["wkt"]), 1.3, **options).bounds.values for options in data["cases"]]
        `,
        { wkt, cases },
      );
      cases.forEach((options, i) =>
        expectClose(
          GeoSeries.from_wkt([wkt])
            .make_grid(1.3, options)
            .to_list()
            .map((cell) => cell.bounds),
          expected[i],
          1e-9,
          1e-9,
        ),
      );
    });
  });

  test("hexagons cover the shape and share their corners exactly", () => {
    const hexagons = make_grid(box(0, 0, 10, 7), 0.7, { grid_type: "hexagon" });
    const whole = hexagons.union_all();
    expect([whole.geom_type, whole.interiors.length, whole.covers(box(0, 0, 10, 7))]).toEqual([
      "Polygon",
      0,
      true,
    ]);
    expectClose(whole.area, (hexagons.size * 0.7 ** 2 * Math.sqrt(3)) / 2);
  });

  test("refuses a cell size in the wrong units, and is empty over nothing", () => {
    expect(() => make_grid(box(0, 0, 1e6, 1e6), 0.01)).toThrow(/units of the CRS/);
    expect(make_grid(layer([null]), 1).size).toBe(0);
  });
});

test("count_points counts by zone, with zero for none", () => {
  const zones = layer([boxText(0, 0, 2, 2), boxText(2, 0, 4, 2), null], { name: ["w", "e", "x"] }).set_index(
    "name",
  );
  const dots = layer(["POINT (1 1)", "POINT (1 1)", "POINT (2 1)", "POINT (4.5 1)", null]);
  expect(zones.count_points(dots).to_list()).toEqual([3, 1, 0]);
  expect(zones.count_points(dots, { predicate: "within" }).loc("w")).toBe(2);
  expect(zones.count_points(dots, { predicate: "dwithin", distance: 0.5 }).loc("e")).toBe(2);
  expect(() => dots.count_points(zones)).toThrow(/zones.count_points\(points\)/);
});

test("distance_matrix is labelled by both layers", () => {
  const places = layer(["POINT (0 0)", "POINT (3 4)", null], { name: ["a", "b", "c"] }).set_index("name");
  expect([...places.distance_matrix()]).toEqual([
    { a: 0, b: 5, c: null },
    { a: 5, b: 0, c: null },
    { a: null, b: null, c: null },
  ]);
  expect(distance_matrix(places, layer([boxText(2, 0, 9, 9)])).loc("a", "0")).toBe(2);
  expect(() => places.distance_matrix(layer([null, null], { n: [1, 1] }).set_index("n"))).toThrow(
    /"1" appears more than once/,
  );
});

describe("points_to_lines", () => {
  const fixes = layer(["POINT (2 0)", "POINT (5 5)", "POINT (1 0)", "POINT (3 0)", null, "POINT (9 9)"], {
    animal: ["fox", "elk", "fox", "fox", "fox", "fox"],
    time: [2, 1, 1, 3, 4, null],
  });

  test("orders each group, and says what it left out", () => {
    let tracks;
    const warnings = warningsOf(() => (tracks = fixes.points_to_lines({ by: "animal", order_by: "time" })));
    expect([...tracks].map((row) => [row.animal, row.geometry?.wkt])).toEqual([
      ["elk", undefined],
      ["fox", "LINESTRING (1 0, 2 0, 3 0)"],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/left out 2 rows/),
      expect.stringMatching(/null for 1 group, such as "elk"/),
    ]);
  });

  test("keeps row order and Z by default, and warns of dates held as text", () => {
    const climb = layer(["POINT Z (0 0 1)", "POINT Z (1 1 2)"], { day: ["1/31/2020", "1/5/2020"] });
    expect(climb.points_to_lines().geometry.iloc(0).wkt).toBe("LINESTRING Z (0 0 1, 1 1 2)");
    expect(warningsOf(() => climb.points_to_lines({ order_by: "day" }))).toEqual([
      expect.stringMatching(/to_datetime/),
    ]);
  });
});

describe("area_interpolate", () => {
  const source = layer([boxText(0, 0, 4, 1), boxText(4, 0, 6, 1)], { people: [100, 10], rate: [1, 4] });
  const target = layer([boxText(1, 0, 3, 1), boxText(3, 0, 6, 1), boxText(6, 0, 7, 1)]);

  test("shares totals and averages rates by area", () => {
    let result;
    const warnings = warningsOf(
      () =>
        (result = source.area_interpolate(target, {
          extensive_variables: "people",
          intensive_variables: ["rate"],
        })),
    );
    expectClose(
      [result.get("people").to_list(), result.get("rate").to_list()],
      [
        [50, 35, null],
        [1, 3, null],
      ],
    );
    expect(warnings).toEqual([expect.stringMatching(/22.7% of "people" lies outside/)]);
  });

  test("allocate_total gives away each source's whole value", () => {
    const result = source.area_interpolate(target, { extensive_variables: "people", allocate_total: true });
    expectClose(result.get("people").to_list(), [200 / 3, 100 / 3 + 10, null]);
  });

  test("needs columns of numbers and polygons", () => {
    expect(() => source.area_interpolate(target, {})).toThrow(/name the columns/);
    expect(() => source.area_interpolate(target.centroid, { extensive_variables: "people" })).toThrow(
      /row 0 is a Point/,
    );
    expect(() => source.area_interpolate(source, { extensive_variables: "people" })).toThrow(
      /already has a column/,
    );
  });
});
