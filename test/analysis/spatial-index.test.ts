import { expect, test } from "vitest";
import { box, GeoSeries, Point, STRtree } from "../../src/index.js";
import { expectClose, needs, python } from "../harness/index.js";
import { layer, shapeMakers } from "./layers.js";

needs("python")("beside Shapely", () => {
  test("query and query_nearest find the same pairs", () => {
    const { shapes } = shapeMakers(9);
    const kinds = ["point", "points", "line", "box", "triangle", "ring", "pair", "star", "blank"];
    const [indexed, inputs] = [shapes(120, ...kinds), shapes(90, ...kinds)];
    const predicates = GeoSeries.from_wkt(indexed).sindex.valid_query_predicates;
    const queries = predicates.map((predicate) =>
      predicate === "dwithin" ? { predicate, distance: 1.5 } : { predicate },
    );
    const searches = [{}, { exclusive: true }, { max_distance: 0.5 }];
    const expected = python(
      `
      import shapely
      tree, inputs = shapely.STRtree(shapely.from_wkt(data["indexed"])), shapely.from_wkt(data["inputs"])
      result = [sorted(tree.query(inputs, **options).T.tolist()) for options in data["queries"]]
      for options in data["searches"]:
          (left, right), gaps = tree.query_nearest(inputs, return_distance=True, **options)
          result.append(sorted(zip(left, right, gaps)))
      `,
      { indexed, inputs, queries, searches },
    );
    const tree = new STRtree(GeoSeries.from_wkt(indexed), { node_capacity: 3 });
    const many = GeoSeries.from_wkt(inputs);
    const zipped = (...lists) => lists[0].map((_, i) => lists.map((list) => list[i]));
    queries.forEach((options, i) =>
      expect(zipped(...tree.query(many, options)), options.predicate).toEqual(expected[i]),
    );
    searches.forEach((options, i) => {
      const [pairs, gaps] = tree.query_nearest(many, { ...options, return_distance: true });
      expectClose(zipped(...pairs, gaps), expected[queries.length + i]);
    });
  });
});

const dots = () => layer(["POINT (0 0)", null, "POINT EMPTY", "POINT (2 0)", "POINT (5 5)"]);

test("one geometry gives positions, in which null and empty rows are counted", () => {
  const tree = new STRtree(dots().geometry.to_list());
  expect(tree.size).toBe(3);
  expect(tree.geometries[1]).toBeNull();
  expect(tree.query(box(-1, -1, 2, 2))).toEqual([0, 3]);
  expect(tree.query(box(-1, -1, 2, 2), { predicate: "contains" })).toEqual([0]);
  expect(tree.query(box(-1, -1, 2, 2), { predicate: "within" })).toEqual([]);
  expect(tree.query(null)).toEqual([]);
  expect(tree.query_nearest(new Point(1, 0), { return_distance: true })).toEqual([
    [0, 3],
    [1, 1],
  ]);
  expect(tree.query_nearest(new Point(1, 0), { all_matches: false })).toEqual([0]);
  expect(tree.nearest(new Point(4, 4))).toBe(4);
  expect(tree.nearest([new Point(4, 4), new Point(1, 0)])).toEqual([4, 0]);
});

test("nearest refuses a null input, and an empty tree has no matches", () => {
  expect(() => new STRtree(dots()).nearest([new Point(0, 0), null])).toThrow(/position 1 is null/);
  expect(() => new STRtree(dots()).nearest(null)).toThrow(/is null/);
  const empty = new STRtree([]);
  expect(empty.nearest(new Point(0, 0))).toBeNull();
  expect(empty.query([new Point(0, 0)], { predicate: "intersects" })).toEqual([[], []]);
  expect(empty.query_nearest(new Point(0, 0))).toEqual([]);
});

test("sindex is built once and answers as GeoPandas does", () => {
  const frame = dots();
  expect(frame.has_sindex).toBe(false);
  const { sindex } = frame;
  expect([frame.has_sindex, frame.geometry.has_sindex, sindex.is_empty]).toEqual([true, true, false]);
  expect(sindex.nearest(new Point(1, 0))).toEqual([
    [0, 0],
    [0, 3],
  ]);
  expect(sindex.nearest(new Point(1, 0), { return_all: false, return_distance: true })).toEqual([
    [[0], [0]],
    [1],
  ]);
  expect(sindex.intersection([1, -1, 6, 6])).toEqual([3, 4]);
  expect(sindex.intersection([5, 5])).toEqual([4]);
  expect(sindex.query(new Point(2, 0), { output_format: "dense" })).toEqual([
    false,
    false,
    false,
    true,
    false,
  ]);
  expect(sindex.query([new Point(9, 9), new Point(0, 0)], { output_format: "dense" })[0]).toEqual([
    false,
    true,
  ]);
});
