import { describe, expect, test } from "vitest";
import { GeoSeries, Point, points_from_xy } from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";
import { expectClose, needs, python, warningsOf } from "../harness/index.js";
import { boxText, count, layer } from "./layers.js";

const lonLat = (...wkt) => GeoSeries.from_wkt(wkt, { crs: 4326 });
const DEGREE = (6378137 * Math.PI) / 180;
const random = seededRandom(5);
const anywhere = (size) =>
  points_from_xy(
    count(size).map(() => random() * 360 - 180),
    count(size).map(() => (Math.asin(random() * 2 - 1) * 180) / Math.PI),
    { crs: 4326 },
  );

const SHAPES = [
  "POLYGON ((10 50, 11 50, 11 51, 10 51, 10 50), (10.2 50.2, 10.4 50.2, 10.4 50.4, 10.2 50.2))",
  "POLYGON ((178 -18, 178 -16, -179 -16, -179 -18, 178 -18))",
  "POLYGON ((0 80, 90 82, 180 80, -90 78, 0 80))",
  "POLYGON ((0 -70, 120 -72, -120 -75, 0 -70))",
  "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 0)), ((5 5, 5 6, 6 6, 5 5)))",
  "LINESTRING (170 60, -170 61, -150 89)",
  "POINT (3 4)",
];

needs("python")("beside pyproj", () => {
  test("areas, lengths and distances agree, on the ellipsoid of each CRS", () => {
    const [from, to] = [anywhere(200), anywhere(200)];
    const expected = python(
      `
      import pyproj, shapely
      result = []
      for code in (4326, 4267):
          geod = pyproj.CRS(code).get_geod()
          shapes = shapely.orient_polygons(shapely.from_wkt(data["shapes"]))
          rings = lambda shape: [ring for part in shapely.get_parts(shape) for ring in shapely.get_rings(part)]
          area = lambda polygon: sum(abs(geod.geometry_area_perimeter(ring)[0]) * (-1 if i else 1) for i, ring in enumerate(rings(polygon)))
          result.append([
              [sum(area(part) for part in shapely.get_parts(shape)) for shape in shapes],
              [sum(geod.geometry_length(line) for line in rings(shape) or [shape]) for shape in shapes],
              geod.inv(*data["ends"])[2],
          ])
      `,
      { shapes: SHAPES, ends: [from.x, from.y, to.x, to.y].map((values) => values.to_list()) },
    );
    [4326, 4267].forEach((crs, i) => {
      const { area, length } = GeoSeries.from_wkt(SHAPES, { crs }).geodesic;
      const [a, b] = [from, to].map((points) => points.set_crs(crs, { allow_override: true }));
      expectClose([area.to_list(), length.to_list(), a.geodesic.distance(b).to_list()], expected[i]);
    });
  });

  test("the distance to a line is the least along its geodesic", () => {
    const points = anywhere(30);
    const expected = python(
      `
      import numpy as np, pyproj
      geod = pyproj.Geod(ellps="WGS84")
      heading, _, length = geod.inv(150, 40, -120, 55)
      result = []
      for x, y in data:
          low, high = 0, length
          for _ in range(6):
              along = np.linspace(low, high, 101)
              lons, lats, _ = geod.fwd(np.full(101, 150), np.full(101, 40), np.full(101, heading), along)
              gaps = geod.inv(np.full(101, x), np.full(101, y), lons, lats)[2]
              low, high = along[max(gaps.argmin() - 1, 0)], along[min(gaps.argmin() + 1, 100)]
          result.append(gaps.min())
      `,
      points.to_list().map(({ x, y }) => [x, y]),
    );
    expectClose(points.geodesic.distance(lonLat("LINESTRING (150 40, -120 55)").iloc(0)).to_list(), expected);
  });
});

describe("measures", () => {
  test("are the same from a projected CRS", () => {
    const plot = lonLat(boxText(-74, 40.6, -73.9, 40.7));
    expectClose(plot.to_crs(2263).geodesic.area.iloc(0), plot.geodesic.area.iloc(0), 1e-7);
  });

  test("are null for a missing geometry, and need a CRS", () => {
    expect(lonLat(null, "POLYGON EMPTY").geodesic.area.to_list()).toEqual([null, 0]);
    expect(lonLat(null, "POINT EMPTY").geodesic.distance(new Point(0, 0)).to_list()).toEqual([null, null]);
    expect(() => layer(["POINT (0 0)"]).geodesic.length).toThrow(/set_crs/);
    expect(() => lonLat("POINT (40 -120)").geodesic.length).toThrow(/row 0.*x is the longitude/);
  });

  test("warn of a box round the whole world", () => {
    expect(warningsOf(() => lonLat(boxText(-180, -90, 180, 90)).geodesic.area)).toEqual([
      expect.stringMatching(/segmentize/),
    ]);
  });

  test("a distance is zero inside a polygon, across the antimeridian and at a pole", () => {
    const inside = lonLat("POINT (10.8 50.8)", "POINT (180 -17)", "POINT (0 90)", "POINT (77 -89)");
    expect(inside.geodesic.distance(lonLat(...SHAPES.slice(0, 4))).to_list()).toEqual([0, 0, 0, 0]);
    const outside = lonLat("POINT (10.35 50.25)", "POINT (0 -17)", "POINT (0 -90)", "POINT (77 89)");
    expect(outside.geodesic.distance(lonLat(...SHAPES.slice(0, 4))).min()).toBeGreaterThan(1000);
    expectClose(
      lonLat("LINESTRING (179 -1, -179 1)", "LINESTRING (-177 -5, -177 5)")
        .geodesic.distance(lonLat("LINESTRING (170 0, -178 0)").iloc(0))
        .to_list(),
      [0, DEGREE],
    );
  });

  test("the nearest rows are those of the full matrix", () => {
    const from = layer([...anywhere(40).to_wkt(), ...SHAPES], {}, 4326);
    const to = layer([...anywhere(150).to_wkt(), ...SHAPES], {}, 4326);
    const matrix = [...from.distance_matrix(to, { geodesic: true })].map((row) =>
      Object.values(row).sort((a, b) => a - b),
    );
    const joined = from.sjoin_nearest(to, { geodesic: true, k: 3, ties: "first", distance_col: "m" });
    expectClose(
      joined.get("m").to_list(),
      matrix.flatMap((row) => row.slice(0, 3)),
    );
  });
});

describe("buffer", () => {
  const CASES = [
    ["a point", "POINT (10 60)", 1000, 4326],
    ["a point by the antimeridian", "POINT (179.9 -17)", 200_000, 4326],
    ["a point by a pole", "POINT (30 89)", 500_000, 4326],
    ["a pole", "POINT (0 -90)", 500_000, 4326],
    ["a pole on a polar map", "POINT (0 -89)", 500_000, 3031],
    ["a point at the edge of Web Mercator", "POINT (-179.9 10)", 300_000, 3857],
    ["a point on a map of the Pacific", "POINT (180 10)", 300_000, 3832],
    ["a point at the edge of that map", "POINT (-30.5 10)", 300_000, 3832],
    ["a long line", "LINESTRING (150 40, -120 55)", 100_000, 4326],
    ["a polygon across the antimeridian", SHAPES[1], 50_000, 4326],
    ["a polygon round a pole", SHAPES[2], 100_000, 4326],
    ["a small polygon in feet", boxText(-74, 40.6, -73.9, 40.7), 500, 2263],
  ];
  test.each(CASES)("of %s holds what is within reach, and no more", (_, wkt, metres, crs) => {
    const shape = lonLat(wkt);
    const buffer = shape.to_crs(crs).geodesic.buffer(metres);
    expect(buffer.is_valid.iloc(0)).toBe(true);
    const [minX, minY, maxX, maxY] = buffer.total_bounds;
    const spread = (low, high) => count(1500).map(() => low + random() * (high - low));
    const outline = buffer.get_coordinates();
    const jitter = (values, span) => values.to_list().map((value) => value + (random() - 0.5) * span * 0.05);
    let probes = points_from_xy(
      [...spread(minX, maxX), ...jitter(outline.get("x"), maxY - minY)],
      [...spread(minY, maxY), ...jitter(outline.get("y"), maxY - minY)],
    );
    probes = probes.cx([minX, maxX], [minY, maxY]).set_crs(crs);
    const gaps = probes.to_crs(4326).geodesic.distance(shape.iloc(0)).to_list();
    const isInside = probes.intersects(buffer.iloc(0)).to_list();
    expect(Math.max(...gaps.filter((_, i) => isInside[i])) / metres).toBeCloseTo(1, 1);
    expect(Math.max(...gaps.filter((_, i) => isInside[i])) / metres).toBeLessThan(1.003);
    expect(Math.min(...gaps.filter((_, i) => !isInside[i])) / metres).toBeGreaterThan(0.995);
  });

  test("has the area of its circle wherever it is", () => {
    const circles = lonLat(
      "POINT (0 0)",
      "POINT (180 0)",
      "POINT (-179.99 70)",
      "POINT (0 90)",
      "POINT (100 -89.95)",
    ).geodesic.buffer(10_000);
    expectClose(
      circles.geodesic.area.to_list(),
      count(5).map(() => Math.PI * 1e8),
      0.003,
    );
  });

  test("takes a distance for each row, and shrinks with a negative one", () => {
    const shapes = lonLat(boxText(0, 0, 1, 1), boxText(0, -2, 4, 2), "POINT (0 0)", null, "POINT (0 0)");
    const buffers = shapes.geodesic.buffer([-DEGREE / 4, -DEGREE, -5, 5, null]);
    expectClose(buffers.total_bounds[2], 3, 1e-3);
    expectClose(
      buffers.geodesic.area.to_list(),
      [shapes.geodesic.area.iloc(0) / 4, shapes.geodesic.area.iloc(1) / 4, 0, null, null],
      0.01,
    );
    expect(() => shapes.geodesic.buffer(2e7)).toThrow(/the most is 9,500,000/);
  });
});
