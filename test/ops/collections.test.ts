import { expect, test } from "vitest";
import { from_wkt } from "../../src/index.js";
import { AWKWARD, randomShapes } from "../geometry/catalogue.js";
import { followsMembers } from "./by-members.js";

// A line that crosses itself is first cut at a rounded point, and then misses what lay exactly on it.
const isPlain = (shape) =>
  shape.geom_type === "GeometryCollection" ? shape.geoms.every(isPlain) : shape.is_simple;
const valid = from_wkt([...AWKWARD, ...randomShapes(7, { grid: true })(150)]).filter(
  (shape) => shape?.is_valid && isPlain(shape),
);
const collections = valid.filter((shape) => shape.geom_type === "GeometryCollection");

test.each(["union", "intersection", "difference", "symmetric_difference"])(
  "%s with a collection covers what its members give",
  (operation) => {
    expect(collections.length).toBeGreaterThan(3);
    const pairs = collections.flatMap((a) =>
      valid.flatMap((b) => [
        [a, b],
        [b, a],
      ]),
    );
    const wrong = pairs.filter(([a, b]) => !followsMembers(operation, a, b));
    expect(wrong.map(([a, b]) => `${a} with ${b} gives ${a[operation](b)}`)).toEqual([]);
  },
);

test("a union leaves out empty operands and parts", () => {
  const point = from_wkt("POINT (2 3)");
  expect(point.union(from_wkt("POLYGON EMPTY")).wkt).toBe("POINT (2 3)");
  expect(point.union(from_wkt("MULTIPOINT (EMPTY, (8 8))")).wkt).toBe("MULTIPOINT ((2 3), (8 8))");
});

test("an empty member adds nothing to the Hausdorff distance", () => {
  const points = from_wkt("GEOMETRYCOLLECTION (POINT (1 7), GEOMETRYCOLLECTION EMPTY, POINT (7 1))");
  expect([points.hausdorff_distance(points), points.hausdorff_distance(from_wkt("POINT (1 1)"))]).toEqual([
    0, 6,
  ]);
});
