import { describe, expect, test } from "vitest";
import { columnFromWkt } from "../../src/geometry/codecs/index.js";
import { viewOf } from "../../src/geometry/view.js";
import { from_wkt, GeoSeries, points_from_xy } from "../../src/index.js";
import { toGeos } from "../../src/ops/geos/convert.js";
import { eachPair, eachRow, geosFlags, geosGeometries, geosNumbers } from "../../src/ops/geos/drivers.js";
import { acquireGeos, releaseGeos } from "../../src/ops/geos/engine.js";
import { PLACES } from "../../src/ops/predicates.js";
import { range } from "../../src/support/arrays.js";
import { agree, plain } from "../conformance/compare.js";
import { randomShapes } from "../geometry/catalogue.js";

/** Each row of two lists of WKT against its fellow. */
function pairwise(left, right) {
  const rows = range(0, left.length);
  return eachPair(columnFromWkt(left), columnFromWkt(right), { left: rows, right: rows });
}

function expectAlike(wkts, ours, theirs, tolerance) {
  const expected = "xy" in theirs ? wkts.map((_, row) => viewOf(theirs, row)) : theirs;
  const wrong = [...ours].flatMap((value, row) =>
    agree(plain(value), plain(expected[row]), tolerance)
      ? []
      : [`${wkts[row]}: ${value} against ${expected[row]}`],
  );
  expect(wrong.slice(0, 3)).toEqual([]);
}

describe.each([
  ["on a grid", true],
  ["anywhere", false],
])("our loops agree with GEOS on shapes %s", (_, grid) => {
  const all = randomShapes(11, { grid })(2500);
  const wkts = all.filter((wkt) => from_wkt(wkt).is_valid);
  const [series, column] = [GeoSeries.from_wkt(wkts), columnFromWkt(wkts)];

  test.each([
    ["area", "GEOSArea"],
    ["length", "GEOSLength"],
  ])("%s", (name, inC) => {
    const geos = acquireGeos();
    const measure = (geometry) => geos.measured(geos.c[inC](geos.context, geometry, geos.out));
    expectAlike(
      wkts,
      series[name],
      wkts.map((_, row) => geos.using(toGeos(geos, column, row), measure)),
    );
    releaseGeos(geos);
  });

  test.each([
    ["centroid", "centroid", 1e-9],
    ["envelope", "envelope", 0],
    ["convex_hull", "convexHull", 0],
  ])("%s", (name, operation, tolerance) => {
    expectAlike(wkts, series[name], geosGeometries(name, operation, eachRow(column)), tolerance);
  });

  test("distance", () => {
    const others = wkts.toReversed();
    const ours = series.distance(GeoSeries.from_wkt(others));
    expectAlike(wkts, ours, geosNumbers("distance", "distance", pairwise(wkts, others)), 1e-9);
  });

  test.each([1, 3, 16])("the buffer of a point, with quad_segs %i", (quad_segs) => {
    const points = wkts.filter((wkt) => wkt.startsWith("POINT ("));
    const theirs = geosGeometries(
      "buffer",
      "buffer",
      eachRow(columnFromWkt(points)),
      2.5,
      quad_segs,
      1,
      1,
      5,
      0,
    );
    expectAlike(points, GeoSeries.from_wkt(points).buffer(2.5, { quad_segs }), theirs);
  });

  // The vertices, the middles of the edges (exact on the grid, and a hair off it), and the places around.
  const [points, polygons] = [[], []];
  for (const wkt of wkts.filter((wkt) => /^(MULTI)?POLYGON \(/.test(wkt)).slice(0, 60)) {
    const vertices = from_wkt(wkt).get_coordinates();
    const [xs, ys] = ["x", "y"].map((axis) => vertices.get(axis).to_list());
    const middles = (values) => values.map((value, i) => (value + values.at(i - 1)) / 2);
    const probes = points_from_xy(
      [...xs, ...middles(xs), ...xs, ...middles(xs)],
      [...ys, ...middles(ys), ...ys.toReversed(), ...ys],
    );
    for (const point of probes) {
      points.push(point.wkt);
      polygons.push(wkt);
    }
  }

  test.each(Object.keys(PLACES))("%s between a point and a polygon", (predicate) => {
    const method = predicate === "equals" ? "geom_equals" : predicate;
    for (const [left, right] of [
      [points, polygons],
      [polygons, points],
    ]) {
      const ours = GeoSeries.from_wkt(left)[method](GeoSeries.from_wkt(right)).to_list().map(Number);
      expectAlike(
        left.map((wkt, i) => `${wkt}, ${right[i]}`),
        ours,
        geosFlags(method, predicate, pairwise(left, right)),
      );
    }
  });

  test("the probes fall inside, on and outside the polygons", () => {
    const places = GeoSeries.from_wkt(points)
      .relate(GeoSeries.from_wkt(polygons))
      .to_list()
      .map((matrix) => matrix.indexOf("0"));
    for (const place of [0, 1, 2]) expect(places.filter((at) => at === place).length).toBeGreaterThan(50);
  });
});
