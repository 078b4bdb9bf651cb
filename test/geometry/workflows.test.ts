import { describe, expect, test } from "vitest";
import {
  box,
  LineString,
  MultiPoint,
  MultiPolygon,
  Point,
  points_from_xy,
  Polygon,
  read,
} from "../../src/index.js";
import { expectClose, needs, shared } from "../harness/index.js";

describe("the lesson on geometry objects", () => {
  const pairs = [
    [2.2, 4.2],
    [7.2, -25.1],
    [9.26, -2.456],
  ];
  const points = pairs.map(([x, y]) => new Point(x, y));

  test("points", () => {
    const [first, second] = points;
    expect(String(new Point(9.26, -2.456, 0.57))).toBe("POINT Z (9.26 -2.456 0.57)");
    expectClose(first.distance(second), 29.723559679150142);
    expect([first.coords, first.xy, first.x, first.y, first.geom_type]).toEqual([
      [[2.2, 4.2]],
      [[2.2], [4.2]],
      2.2,
      4.2,
      "Point",
    ]);
  });

  test("their line, polygon and hull", () => {
    const line = new LineString(points);
    expect(line.wkt).toBe(new LineString(pairs).wkt);
    expectClose(
      [line.length, line.centroid.x, line.centroid.y],
      [52.46106912939557, 6.229961354035622, -11.89241115757239],
    );
    expect(new Polygon(points).exterior.coords).toEqual([...pairs, pairs[0]]);
    expect(new MultiPoint(points).convex_hull.wkt).toBe(
      "POLYGON ((7.2 -25.1, 2.2 4.2, 9.26 -2.456, 7.2 -25.1))",
    );
  });

  test("the world, with a hole", () => {
    const shell = [
      [-180, 90],
      [-180, -90],
      [180, -90],
      [180, 90],
    ];
    const world = new Polygon(shell);
    expect([world.area, world.exterior.length]).toEqual([64800, 1080]);
    expect(world.exterior.wkt).toMatch(/^LINEARRING /);
    const frame = new Polygon(shell, [
      [
        [-170, 80],
        [-170, -80],
        [170, -80],
        [170, 80],
      ],
    ]);
    expect([frame.area, frame.interiors.map((ring) => ring.length)]).toEqual([64800 - 340 * 160, [1000]]);
  });

  test("two halves as one", () => {
    const west = new Polygon(box(-180, -90, 0, 90).exterior, [box(-170, -80, -10, 80).exterior]);
    const east = box(0, -90, 180, 90);
    const both = new MultiPolygon([west, east]);
    expect(east.wkt).toBe("POLYGON ((180 -90, 180 90, 0 90, 0 -90, 180 -90))");
    expect([west.area, both.area, both.geoms.length, both.is_valid]).toEqual([6800, 39200, 2, false]);
  });

  test("a geometry draws itself", async () => {
    for (const shape of [points[0], new LineString(pairs), new Polygon(pairs)]) {
      expect((await shape[Symbol.for("Jupyter.display")]())["image/svg+xml"]).toMatch(
        /<(path|circle|polyline)/,
      );
    }
  });
});

needs("shared")("the lesson on geometric manipulations", () => {
  test("2,000 circles cover four fifths of each borough", async () => {
    const boroughs = (await read(shared("tutorial", "nybb_16a.zip"))).geometry;
    const spread = (from, width, step) =>
      Array.from({ length: 2000 }, (_, i) => from + width * ((step * (i + 1)) % 1));
    const circles = points_from_xy(
      spread(900000, 180000, 0.7548776662466927),
      spread(120000, 160000, 0.5698402909980532),
    )
      .buffer(2000)
      .union_all();
    const covered = [0.80393707, 0.80989892, 0.80308428, 0.80850302, 0.80960131];
    expectClose(boroughs.intersection(circles).area.div(boroughs.area), covered, 0, 5e-9);
    expectClose(
      boroughs.difference(circles).area.div(boroughs.area),
      covered.map((share) => 1 - share),
      0,
      5e-9,
    );
  });
});
