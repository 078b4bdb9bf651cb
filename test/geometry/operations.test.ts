import { describe, expect, test } from "vitest";
import * as g from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";
import { agree, attempt, PYTHON_PLAIN } from "../conformance/compare.js";
import { expectClose, needs, python, warningsOf } from "../harness/index.js";
import { AWKWARD, randomShapes } from "./catalogue.js";

const { box, from_wkt, GeoDataFrame, GeoSeries, LineString, Point, Polygon } = g;
const corner = from_wkt("LINESTRING (0 0, 10 0, 10 10)");

describe("constructors", () => {
  test.each([
    [() => new Point(1), "needs x, y"],
    [() => new Point("1", "2"), "Convert text with Number"],
    [() => new Point(1, NaN), "finite number"],
    [() => new LineString([[0, 0]]), "at least 2 points"],
    [() => new LineString([0, 0, 1, 1]), "must be [x, y] or a Point"],
    [
      () =>
        new LineString([
          [0, 0],
          [1, 1, 1],
        ]),
      "some positions have a z",
    ],
    [
      () =>
        new Polygon([
          [0, 0],
          [1, 1],
        ]),
      "at least 3 points",
    ],
    [
      () =>
        new Polygon(box(0, 0, 9, 9).exterior, [
          [1, 1],
          [2, 1],
          [2, 2],
        ]),
      "[hole]",
    ],
    [() => new g.MultiPolygon([box(0, 0, 1, 1), null]), "a part is missing"],
    [() => new g.GeometryCollection([[1, 2]]), "must be a geometry"],
    [() => box([0, 0, 1, 1]), "box(...bounds)"],
    [() => g.collect([corner, new Point(0, 0)]), "GeometryCollection"],
    [() => new GeoSeries(["POINT (1 2)"]), "GeoSeries.from_wkt"],
    [() => corner.buffer(1, { capstyle: "flat" }), "cap_style"],
  ])("%s is refused", (action, advice) => expect(action).toThrow(advice));

  test("many at once", () => {
    const [a, b, c] = [
      [0, 0],
      [4, 0],
      [0, 3],
    ];
    expect(g.points([a, b]).map(String)).toEqual(["POINT (0 0)", "POINT (4 0)"]);
    expect(g.linestrings([a, b, b, c], { indices: [0, 0, 1, 1] }).map((line) => line.length)).toEqual([4, 5]);
    expect([g.polygons([a, b, c]).area, g.polygons([[a, b, c]])[0].area]).toEqual([6, 6]);
    expect(g.collect(g.points([a, b])).wkt).toBe("MULTIPOINT ((0 0), (4 0))");
    expect(g.collect(corner, { multi: true }).geom_type).toBe("MultiLineString");
  });
});

describe("series and frames", () => {
  const squares = new GeoSeries([box(0, 0, 2, 2), box(5, 5, 8, 8)], { index: ["a", "b"], crs: 3857 });
  const points = new GeoSeries([new Point(6, 6), new Point(1, 1)], { index: ["b", "a"], crs: 3857 });

  test("pair by label, with a warning, or by position", () => {
    expect(squares.contains(points, { align: true }).to_list()).toEqual([true, true]);
    expect(squares.contains(points, { align: false }).to_list()).toEqual([false, false]);
    expect(warningsOf(() => squares.contains(points))).toEqual([expect.stringContaining("sfilter")]);
    expect(() => squares.contains(points.to_crs(4326))).toThrow("to_crs");
  });

  test("take a distance for each row, and keep labels and CRS", () => {
    const grown = new GeoDataFrame({ n: [1, 2] }, { geometry: squares.to_list(), crs: 3857 }).buffer(
      [1, null],
      { join_style: "mitre" },
    );
    expect([grown.area.to_list(), grown.crs.to_epsg()]).toEqual([[16, null], 3857]);
    expect(squares.centroid.loc("b").wkt).toBe("POINT (6.5 6.5)");
    expect(() => squares.buffer([1, 2, 3])).toThrow("3 values for 2 geometries");
  });

  test("to_json gives a feature for each row", () => {
    const { features } = JSON.parse(points.to_json());
    expect(features.map(({ id, properties, geometry }) => [id, properties, geometry.coordinates])).toEqual([
      ["b", {}, [6, 6]],
      ["a", {}, [1, 1]],
    ]);
  });

  test("geom_almost_equals compares to some decimal places", () => {
    const near = (decimal) => new Point(1, 1).geom_almost_equals(new Point(1, 1.0004), { decimal });
    expect([near(3), near(4)]).toEqual([true, false]);
  });

  test("transform moves every vertex", () => {
    expect(corner.transform((coords) => coords.map(([x, y]) => [y, -x - 1])).wkt).toBe(
      "LINESTRING (0 -1, 0 -11, 10 -11)",
    );
  });

  test("sample_points is seeded, and spreads evenly over the shape", () => {
    const shapes = GeoSeries.from_wkt(["POLYGON ((0 0, 4 0, 0 4, 0 0))", "LINESTRING (0 0, 3 0, 3 1)", null]);
    const sample = (rng) => shapes.sample_points(4000, { rng });
    const [inArea, onLine, none] = sample(1);
    expect([sample(1).iloc(0).wkt === inArea.wkt, sample(2).iloc(0).wkt === inArea.wkt, none]).toEqual([
      true,
      false,
      null,
    ]);
    expect([inArea.geoms.length, inArea.within(shapes.iloc(0)), onLine.within(shapes.iloc(1))]).toEqual([
      4000,
      true,
      true,
    ]);
    expectClose(
      [inArea.centroid.coords[0], onLine.centroid.coords[0]],
      [
        [4 / 3, 4 / 3],
        [1.875, 0.125],
      ],
      0,
      0.06,
    );
  });
});

describe("what jsts adds", () => {
  test("simplify_vw drops the vertices of small triangles", () => {
    const line = from_wkt("LINESTRING (0 0, 1 0.5, 2 0, 6 8, 10 0)");
    expect([0.7, 0.71].map((tolerance) => line.simplify_vw(tolerance).coords.length)).toEqual([5, 4]);
    const islands = GeoSeries.from_wkt([
      "MULTIPOLYGON (((20 0, 21 0, 21 1, 20 0)), ((0 0, 9 0, 9 9, 4 9.1, 0 9, 0 0), (1 1, 2 1, 2 2, 1 1)))",
      "POLYGON ((0 0, 1 0, 1 1, 0 0))",
      "LINESTRING ZM (0 0 1 2, 1 0 3 4, 2 0 5 6)",
      "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))",
    ]).simplify_vw(1);
    expect(islands.head(3).to_wkt().to_list()).toEqual([
      "MULTIPOLYGON (((0 0, 9 0, 9 9, 0 9, 0 0)))",
      "POLYGON EMPTY",
      "LINESTRING ZM (0 0 1 2, 2 0 5 6)",
    ]);
    expect(islands.iloc(3).area).toBe(8);
  });

  test("variable_buffer is the hull of the circles at the ends", () => {
    const line = from_wkt("LINESTRING (0 0, 10 0)");
    const hull = new Point(0, 0).buffer(1).union(new Point(10, 0).buffer(3)).convex_hull;
    for (const shape of [line.variable_buffer(1, 3), line.variable_buffer([1, 3])]) {
      expect(shape.hausdorff_distance(hull)).toBeLessThan(0.03);
    }
    expect(() => line.variable_buffer([1, 2, 3])).toThrow("2 vertices");
  });

  test("dissolve_lines keeps a shared edge once", () => {
    expect(new g.MultiPolygon([box(0, 0, 1, 1), box(1, 0, 2, 1)]).dissolve_lines().length).toBe(7);
    const doubled = from_wkt("MULTILINESTRING ((0 0, 1 0, 2 1), (3 3, 2 1, 1 0))");
    expect(doubled.dissolve_lines().normalize().wkt).toBe("LINESTRING (0 0, 1 0, 2 1, 3 3)");
  });

  test("distance_3d", () => {
    expect(new Point(0, 0, 0).distance_3d(new Point(2, 3, 6))).toBe(7);
    expect(new Point(5, 3, 4).distance_3d(from_wkt("LINESTRING (0 0, 10 0)"))).toBe(5);
    expect(new Point(1, 1, 4).distance_3d(box(0, 0, 2, 2))).toBe(4);
  });

  const valid = from_wkt([...AWKWARD, ...randomShapes(4, { grid: true })(150)]).filter(
    (shape) => shape?.is_valid && !shape.is_empty,
  );
  const lines = valid.filter((shape) => shape.geom_type === "LineString");
  const failing = (shapes, holds) =>
    shapes.flatMap((shape, i) => {
      try {
        return holds(shape, shapes.at(i - 1)) ? [] : [`${shape} with ${shapes.at(i - 1)}`];
      } catch (error) {
        return [`${error.message} ${shape} with ${shapes.at(i - 1)}`];
      }
    });

  test("on every type, simplify_vw with no tolerance keeps the shape", () => {
    expect(failing(valid, (shape) => shape.simplify_vw(0).hausdorff_distance(shape) < 1e-9)).toEqual([]);
  });

  test("on every type, distance_3d between two levels follows from the distance in the plane", () => {
    const holds = (a, b) =>
      Math.abs(a.force_2d().force_3d(3).distance_3d(b.force_2d()) - Math.hypot(3, a.distance(b))) < 1e-9;
    expect(failing(valid, holds)).toEqual([]);
  });

  test("on any line, a variable_buffer of one width is a buffer", () => {
    const holds = (line) =>
      line.variable_buffer(0.5, 0.5).symmetric_difference(line.buffer(0.5)).area <
      0.01 * line.buffer(0.5).area;
    expect(failing(lines, holds)).toEqual([]);
  });

  test("on any line, interpolate with no offset is interpolate", () => {
    const holds = (line) =>
      [0, 1.5, -1, 999].every(
        (at) => line.interpolate(at, { offset: 0 }).distance(line.interpolate(at)) < 1e-9,
      );
    expect(failing(lines, holds)).toEqual([]);
  });

  test("interpolate with an offset", () => {
    expect(corner.interpolate([5, 15], { offset: 2 }).to_wkt().to_list()).toEqual([
      "POINT (5 2)",
      "POINT (8 5)",
    ]);
  });
});

describe("common traps", () => {
  test("make_valid keeps both halves of a bow-tie, where buffer(0) loses one", () => {
    const bowTie = from_wkt("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))");
    expect([
      bowTie.buffer(0).area,
      bowTie.make_valid().area,
      bowTie.make_valid({ method: "structure" }).area,
    ]).toEqual([4, 8, 8]);
    expect(new GeoSeries([box(0, 0, 1, 1), bowTie]).is_valid_reason().to_list()).toEqual([
      "Valid Geometry",
      "Self-intersection[2 2]",
    ]);
  });

  test("a line is split at a computed point that misses it by rounding", () => {
    const random = seededRandom(5);
    let missed = 0;
    for (let i = 0; i < 200; i++) {
      const [line, other] = [
        [
          [0, 0],
          [9, 9],
        ],
        [
          [0, 9],
          [9, 0],
        ],
      ].map((ends) => new LineString(ends.map(([x, y]) => [5e5 + x + random(), 4e6 + y + random()])));
      const crossing = line.intersection(other);
      if (!line.intersects(crossing)) missed++;
      const pieces = g.split(line, crossing).geoms;
      expectClose(
        pieces.map((piece) => piece.length),
        [line.project(crossing), line.length - line.project(crossing)],
      );
    }
    expect(missed).toBeGreaterThan(100);
    const beside = (options) =>
      g.split(corner, new Point(4, 0.1), options).geoms.map((piece) => piece.length);
    expect([beside(), beside({ tolerance: 0.2 })]).toEqual([[20], [4, 16]]);
  });

  test("simplify opens gaps between neighbours, and simplify_coverage does not", () => {
    const border = Array.from({ length: 41 }, (_, i) => [10 + 3 * Math.sin(i * i), i]);
    const halves = new GeoSeries([
      new Polygon([[0, 0], ...border, [0, 40]]),
      new Polygon([...border, [20, 40], [20, 0]]),
    ]);
    const whole = box(0, 0, 20, 40);
    expect([halves.is_valid_coverage(), halves.simplify(4).union_all().equals(whole)]).toEqual([true, false]);
    const simpler = halves.simplify_coverage(4);
    expect([simpler.is_valid_coverage(), simpler.union_all().equals(whole)]).toEqual([true, true]);
    expect(simpler.count_coordinates().sum()).toBeLessThan(halves.count_coordinates().sum() / 2);
  });
});

needs("python")("functions of single geometries", () => {
  test("equal Shapely's", () => {
    const [line, holed] = [corner.wkt, "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 4 2, 4 4, 2 4, 2 2))"];
    const cases = [
      ...[
        "POINT (4 0)",
        "POINT (10 0)",
        "POINT (0 0)",
        "POINT (3 3)",
        "MULTIPOINT ((10 5), (2 0))",
        "LINESTRING (5 -1, 11 5)",
        "LINESTRING (1 0, 2 0)",
        "POLYGON ((3 -1, 6 -1, 6 1, 3 -1))",
      ].map((by) => ["split", line, by]),
      ...[
        "LINESTRING (3 -1, 3 11)",
        "LINESTRING (5 5, 5 11)",
        "MULTILINESTRING ((-1 5, 11 5), (5 -1, 5 11))",
        "POINT (0 0)",
      ].map((by) => ["split", holed, by]),
      ["split", "MULTILINESTRING ((0 0, 4 0), (0 1, 4 1))", "LINESTRING (1 -1, 1 2)"],
      ...[
        [2, 15],
        [15, 2],
        [3, 3],
        [-8, -1],
        [0, 99],
        [25, 30],
        [10, 12],
      ].map((ends) => ["substring", line, ...ends]),
      ["substring", "LINESTRING Z (0 0 0, 10 0 5, 10 10 7)", 4, 15],
      ["nearest_points", holed, "POINT (3 2.5)"],
      ["nearest_points", line, "LINESTRING (12 3, 15 9)"],
      ["nearest_points", line, "POINT EMPTY"],
    ];
    const expected = python(
      `${PYTHON_PLAIN}
parse = lambda value: shapely.from_wkt(value) if isinstance(value, str) else value
result = [attempt(lambda: getattr(shapely.ops, name)(*map(parse, args))) for name, *args in data]`,
      cases,
    );
    const ours = cases.map(([name, ...args]) =>
      attempt(() => g[name](...args.map((arg) => (typeof arg === "string" ? from_wkt(arg) : arg)))),
    );
    expect(
      cases.flatMap((call, i) =>
        agree(ours[i], expected[i]) ? [] : [JSON.stringify([call, ours[i], expected[i]])],
      ),
    ).toEqual([]);
  });
});

test("maximum_inscribed_circle finds a triangle's incircle", () => {
  const radius = from_wkt("POLYGON ((0 0, 4 0, 0 3, 0 0))").maximum_inscribed_circle({ tolerance: 1e-6 });
  expectClose([radius.coords[0], radius.length], [[1, 1], 1], 0, 1e-5);
});

test("voronoi cells can follow the order of their points, and reach a given extent", () => {
  const points = g.points_from_xy([5, 0, 9, 2], [5, 1, 0, 8]);
  const cells = points.voronoi_polygons({ ordered: true, extend_to: box(-50, -50, 50, 50) });
  expect([cells.contains(points).all(), cells.total_bounds]).toEqual([true, [-50, -50, 50, 50]]);
});
