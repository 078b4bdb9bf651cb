import { expect, test } from "vitest";
import { box, clip, dissolve, GeoSeries } from "../../src/index.js";
import { needs } from "../harness/index.js";
import { boxText, count, expectSameAsGeoPandas, layer, shapeMakers } from "./layers.js";

const asPython = (value) =>
  JSON.stringify(value).replace(
    /true|false|null/g,
    (word) => ({ true: "True", false: "False", null: "None" })[word],
  );

needs("python")("beside GeoPandas", () => {
  const { shapes, values } = shapeMakers(6);
  const spec = (wkt, index) => ({
    wkt,
    columns: {
      id: count(wkt.length),
      kind: values(wkt.length, ["b", "a", "c", null]),
      side: values(wkt.length, [2, 1]),
      amount: values(wkt.length, [1.5, 4, 7.25, null]),
    },
    index,
  });
  const cell = (i) => [i % 14, Math.floor(i / 14), (i % 14) + 1, Math.floor(i / 14) + 1];
  const layers = {
    blocks: spec(shapes(40, "box", "triangle", "ring", "pair", "blank")),
    tiles: spec(count(196).map((i) => boxText(...cell(i)))),
    mixed: spec([
      ...shapes(50, "point", "points", "line", "box", "ring", "pair", "star", "blank"),
      "GEOMETRYCOLLECTION (POINT (5 5), MULTIPOINT ((6 6), (7 7)))",
    ]),
    labelled: spec(shapes(30, "pair", "points", "box"), "side"),
    deep: spec(shapes(30, "pair", "box"), ["side", "id"]),
    stencil: spec(shapes(4, "ring", "triangle")),
    none: spec([]),
  };

  test("dissolve agrees", () => {
    const choices = [
      {},
      { by: "kind" },
      { by: "side", as_index: false },
      { by: ["kind", "side"], aggfunc: "sum" },
      { by: "kind", sort: false, dropna: false, aggfunc: "last" },
      { by: "kind", aggfunc: ["min", "count"] },
      { by: "side", aggfunc: { amount: "mean", kind: "nunique" } },
      { by: "side", aggfunc: "median", numeric_only: true },
    ];
    const dissolving = (name, options) => ({
      python: `${name}.dissolve(**${asPython(options)})`,
      run: (frames) => frames[name].dissolve(options),
    });
    expectSameAsGeoPandas(layers, [
      ...["blocks", "tiles"].flatMap((name) => choices.map((options) => dissolving(name, options))),
      dissolving("mixed", { by: "kind" }),
      dissolving("none", { by: "kind" }),
      dissolving("tiles", { by: "kind", method: "coverage" }),
      dissolving("blocks", { by: "kind", grid_size: 2 }),
      dissolving("labelled", { level: 0 }),
      dissolving("deep", { by: ["side", "kind"] }),
      dissolving("labelled", { by: values(30, ["p", "q"]) }),
    ]);
  });

  test("clip, cx and explode agree", () => {
    const perLayer = (name) => [
      { python: `${name}.clip(stencil, sort=True)`, run: (frames) => frames[name].clip(frames.stencil) },
      {
        python: `${name}.clip([3, 4, 12.5, 11], sort=True)`,
        run: (frames) => frames[name].clip([3, 4, 12.5, 11]),
      },
      {
        python: `${name}.clip(shapely.box(3, 4, 12, 11), sort=True)`,
        run: (frames) => frames[name].clip(box(3, 4, 12, 11)),
      },
      {
        python: `${name}.clip(shapely.box(90, 90, 91, 91))`,
        run: (frames) => frames[name].clip(box(90, 90, 91, 91)),
      },
      { python: `${name}.cx[3:9, 5:]`, run: (frames) => frames[name].cx([3, 9], [5, null]) },
      ...[{}, { index_parts: true }, { ignore_index: true }].map((options) => ({
        python: `${name}.explode(**${asPython(options)})`,
        run: (frames) => frames[name].explode(options),
      })),
    ];
    expectSameAsGeoPandas(layers, [
      ...["mixed", "blocks", "labelled", "deep", "none"].flatMap(perLayer),
      {
        python: "tiles.clip(stencil, keep_geom_type=True, sort=True)",
        run: (frames) => clip(frames.tiles, frames.stencil, { keep_geom_type: true }),
      },
    ]);
  });
});

test("neighbours dissolve into their union, whatever holes and pinches they leave", () => {
  for (let seed = 0; seed < 30; seed++) {
    const wkt = count(81).map((i) => boxText(i % 9, Math.floor(i / 9), (i % 9) + 1, Math.floor(i / 9) + 1));
    // One large square overlaps some of the small ones.
    const tiles = layer([...wkt, boxText(2, 2, 4, 4)], {
      key: shapeMakers(seed).values(82, [0, 0, 0, 0, 0, 1, 1, 2]),
    });
    const merged = dissolve(tiles, "key", { as_index: false });
    expect(merged.is_valid.all()).toBe(true);
    for (const { key, geometry } of merged)
      expect(geometry.equals(tiles.filter((row) => row.key === key).union_all())).toBe(true);
  }
});

test("dissolve takes functions and series, and explains bad arguments", () => {
  const frame = layer(["POINT (0 0)", "POINT (1 1)", "POINT (2 2)"], { name: ["a", "b", "c"], n: [1, 2, 3] });
  const joined = frame.dissolve(frame.get("n").gt(1), {
    aggfunc: { name: (names) => names.to_list().join("+") },
  });
  expect(joined.get("name").to_list()).toEqual(["a", "b+c"]);
  expect(() => frame.dissolve("nme")).toThrow(/Did you mean "name"/);
  expect(() => frame.dissolve("name", { aggfunc: "average" })).toThrow(/aggfunc must be one of/);
});

test("a series stays a series, and a column of arrays explodes", () => {
  const shapes = GeoSeries.from_wkt(["MULTIPOINT ((0 0), (5 5))"], { crs: 3857 });
  expect(shapes.explode().clip([4, 4, 6, 6])).toBeInstanceOf(GeoSeries);
  expect(shapes.explode().cx([4, 6]).crs.to_epsg()).toBe(3857);
  expect(
    layer(["POINT (0 0)", "POINT (1 1)"], { tags: [["a", "b"], []] })
      .explode("tags")
      .get("tags")
      .to_list(),
  ).toEqual(["a", "b", null]);
  expect(() => shapes.cx(0, 5)).toThrow(/must be \[low, high\]/);
  expect(() => shapes.clip([0, 5, 1, 2])).toThrow(/minimum above its maximum/);
});
