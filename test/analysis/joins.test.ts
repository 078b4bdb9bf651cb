import { describe, expect, test } from "vitest";
import { box, Point, sfilter, sjoin, sjoin_nearest } from "../../src/index.js";
import { expectClose, needs, warningsOf } from "../harness/index.js";
import { boxText, count, expectSameAsGeoPandas, layer, shapeMakers } from "./layers.js";

const PREDICATES = [
  "intersects",
  "within",
  "contains",
  "contains_properly",
  "covers",
  "covered_by",
  "overlaps",
  "crosses",
  "touches",
];
const HOWS = ["inner", "left", "right"];

needs("python")("beside GeoPandas", () => {
  const { shapes, values } = shapeMakers(4);
  const spec = (size, kinds, index) => ({
    wkt: shapes(size, ...kinds),
    columns: {
      id: count(size),
      kind: values(size, ["a", "b", null]),
      [`only_${size}`]: values(size, [1.5, 2.5, null]),
      tag: values(size, ["p", "q", "r"]),
    },
    index,
  });
  const everything = ["point", "points", "line", "box", "triangle", "ring", "pair", "star", "blank"];
  const layers = {
    dots: spec(250, ["point", "point", "point", "blank"]),
    zones: spec(25, ["box", "triangle", "ring", "pair", "blank"]),
    mixed: spec(50, everything),
    others: spec(41, everything),
    tagged: spec(30, ["box", "point"], "tag"),
    deep: spec(20, ["box", "line"], ["tag", "id"]),
    none: spec(0, ["box"]),
  };
  const joining = (method, left, right, options) => ({
    python: `${left}.${method}(${right}, **${JSON.stringify(options).replace("true", "True")})`,
    run: (frames) => frames[left][method](frames[right], options),
    isOrdered: false,
  });

  test("sjoin agrees for every predicate", () => {
    const sides = [
      ["dots", "zones"],
      ["zones", "dots"],
      ["mixed", "others"],
    ];
    const relations = [
      ...PREDICATES.map((predicate) => ({ predicate })),
      { predicate: "dwithin", distance: 2 },
    ];
    expectSameAsGeoPandas(
      layers,
      sides.flatMap(([left, right]) => relations.map((options) => joining("sjoin", left, right, options))),
    );
  });

  test("joins agree in labels, names and nulls", () => {
    const sides = [
      ["mixed", "zones"],
      ["tagged", "zones"],
      ["zones", "tagged"],
      ["tagged", "tagged"],
      ["deep", "tagged"],
      ["zones", "deep"],
      ["none", "zones"],
      ["zones", "none"],
    ];
    expectSameAsGeoPandas(layers, [
      ...sides.flatMap(([left, right]) =>
        HOWS.flatMap((how) =>
          ["sjoin", "sjoin_nearest"].map((method) => joining(method, left, right, { how })),
        ),
      ),
      ...HOWS.map((how) => joining("sjoin", "dots", "zones", { how, on_attribute: ["kind", "tag"] })),
      joining("sjoin", "dots", "zones", { lsuffix: "dot", rsuffix: "zone" }),
      joining("sjoin", "zones", "dots", { predicate: "dwithin", distance: count(25).map((i) => i / 8) }),
    ]);
  });

  test("sjoin_nearest agrees in ties and distances", () => {
    const sides = [
      ["dots", "dots"],
      ["dots", "zones"],
      ["mixed", "others"],
      ["mixed", "mixed"],
    ];
    const choices = [{}, { max_distance: 1, how: "left" }, { exclusive: true }, { how: "right" }];
    expectSameAsGeoPandas(
      layers,
      sides.flatMap(([left, right]) =>
        choices.map((options) => joining("sjoin_nearest", left, right, { ...options, distance_col: "gap" })),
      ),
    );
  });
});

const towns = () =>
  layer(["POINT (1 1)", "POINT (2 1)", "POINT (9 9)"], { town: ["in", "edge", "out"] }, 3857);
const zones = () =>
  layer([boxText(0, 0, 2, 2), boxText(2, 0, 4, 2), boxText(20, 0, 22, 2)], { zone: ["w", "e", "far"] }, 3857);
const listed = (frame, ...names) => [...frame].map((row) => names.map((name) => row[name]));

describe("sjoin", () => {
  test("rows come in the order of the left frame, then the right", () => {
    expect(listed(sjoin(towns(), zones(), { how: "left" }), "town", "zone", "index_right")).toEqual([
      ["in", "w", 0],
      ["edge", "w", 0],
      ["edge", "e", 1],
      ["out", null, null],
    ]);
  });

  test("an outer join keeps every row, with the geometry that it has", () => {
    const joined = towns().sjoin(zones(), { how: "outer", predicate: "within" });
    expect(listed(joined, "index_left", "town", "index_right", "zone")).toEqual([
      [0, "in", 0, "w"],
      [1, "edge", null, null],
      [2, "out", null, null],
      [null, null, 1, "e"],
      [null, null, 2, "far"],
    ]);
    expect(joined.geom_type.to_list()).toEqual(["Point", "Point", "Point", "Polygon", "Polygon"]);
    expect(joined.crs.to_epsg()).toBe(3857);
  });

  test("the result can be joined again and again", () => {
    const within = { predicate: "within" };
    const thrice = towns().sjoin(zones(), within).sjoin(zones(), within).sjoin(zones(), within);
    expect(thrice.columns).toEqual([
      "town",
      "geometry",
      "index_right",
      "zone_left",
      "index_right_2",
      "zone_right",
      "index_right_3",
      "zone",
    ]);
  });

  test("bad arguments say how to mend them", () => {
    expect(() => towns().sjoin(zones(), { predicate: "inside" })).toThrow(/must be one of "intersects"/);
    expect(() => towns().sjoin(zones(), { predicate: "dwithin" })).toThrow(/needs a distance/);
    expect(() => towns().sjoin(zones(), { distance: 5 })).toThrow(/only for predicate: "dwithin"/);
    expect(() => towns().sjoin(zones(), { predicate: "dwithin", distance: [1] })).toThrow(
      /1 value for 3 geometries/,
    );
    expect(() => towns().sjoin(zones(), { on_attribute: "town" })).toThrow(/right frame has no such column/);
    expect(() => towns().assign({ zone: 1 }).sjoin(zones(), { on_attribute: "zone" })).toThrow(/astype/);
  });
});

describe("layers in different CRSs", () => {
  const calls = {
    sjoin: (a, b) => a.sjoin(b),
    sjoin_nearest: (a, b) => a.sjoin_nearest(b),
    overlay: (a, b) => a.overlay(b, { keep_geom_type: true }),
    clip: (a, b) => a.clip(b),
    sfilter: (a, b) => a.sfilter(b),
    count_points: (a, b) => a.count_points(b.centroid),
    distance_matrix: (a, b) => a.distance_matrix(b),
    area_interpolate: (a, b) => a.assign({ n: 1 }).area_interpolate(b, { intensive_variables: "n" }),
    query: (a, b) => a.sindex.query(b),
    "geodesic.distance": (a, b) => a.geodesic.distance(b),
  };
  test.each(Object.keys(calls))("%s refuses them, and warns of a missing one", (name) => {
    expect(() => calls[name](zones(), zones().to_crs(4326))).toThrow(/EPSG:3857.*EPSG:4326.*to_crs/);
    expect(warningsOf(() => calls[name](zones(), layer(zones().geometry.to_wkt().to_list())))).toEqual([
      expect.stringMatching(/no CRS/),
    ]);
  });
});

describe("sjoin_nearest", () => {
  const home = layer(["POINT (0 0)"]);
  const shops = layer(["POINT (0 3)", "POINT (2 0)", "POINT (0 -1)", "POINT (-2 0)"]);
  const found = (options) =>
    listed(sjoin_nearest(home, shops, { distance_col: "d", ...options }), "index_right", "d");

  test("k rows come nearest first, and the tie rule settles the last place", () => {
    expect(found({ k: 2 })).toEqual([
      [2, 1],
      [1, 2],
      [3, 2],
    ]);
    expect(found({ k: 2, ties: "first" })).toEqual([
      [2, 1],
      [1, 2],
    ]);
    expect(found({ k: 9 })).toHaveLength(4);
    expect(found({ k: 9, max_distance: 1.5 })).toEqual([[2, 1]]);
    expect(() => found({ k: 0 })).toThrow(/k must be a number above 0/);
  });

  test("degrees warn, and geodesic finds the nearest on the ground", () => {
    const from = layer(["POINT (179.5 0)"], {}, 4326);
    const to = layer(["POINT (177 0)", "POINT (-179.5 0)"], {}, 4326);
    expect(warningsOf(() => from.sjoin_nearest(to))).toEqual([expect.stringMatching(/geodesic: true/)]);
    const joined = from.sjoin_nearest(to, { geodesic: true, distance_col: "m" });
    expectClose(listed(joined, "index_right", "m"), [[1, (6378137 * Math.PI) / 180]]);
  });
});

describe("sfilter", () => {
  test("keeps once each row that relates to any other", () => {
    const names = (frame) => frame.get("town").to_list();
    expect(names(towns().sfilter(zones()))).toEqual(["in", "edge"]);
    expect(names(sfilter(towns(), zones(), { predicate: "within" }))).toEqual(["in"]);
    expect(names(towns().sfilter(box(0, 0, 3, 3), { invert: true }))).toEqual(["out"]);
    expect(
      towns().geometry.sfilter(new Point(9, 8), { predicate: "dwithin", distance: 1 }).x.to_list(),
    ).toEqual([9]);
  });

  test("is what a predicate between unlike frames points to", () => {
    expect(warningsOf(() => towns().within(zones().head(2)))).toEqual([expect.stringMatching(/sfilter/)]);
  });
});
