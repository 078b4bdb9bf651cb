import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { from_wkt, GeoDataFrame, GeoSeries, read } from "../../src/index.js";
import { packageRoot } from "../../src/support/paths.js";
import { AWKWARD, randomShapes } from "../geometry/catalogue.js";
import { needs, python, shared } from "../harness/index.js";
import { BINARY, UNARY, WHOLE } from "./calls.js";
import { agree, attempt, PYTHON_PLAIN, translated } from "./compare.js";
import { explanation } from "./differences.js";

const compiled = (call) => new Function("a", "b", `return a.${translated(call)}`);

/** The cases in which the two differ for no known reason. */
function unexplained(call, inputs, run, expected) {
  return inputs.flatMap((wkts, i) => {
    if (expected[i] === "skipped") return [];
    const [ours, theirs] = [attempt(() => run(...wkts)), expected[i]];
    if (agree(ours, theirs) || explanation({ call, wkts: wkts.flat(), ours, theirs })) return [];
    return [[wkts, ours, theirs].map((value) => JSON.stringify(value).slice(0, 400)).join(" | ")];
  });
}

needs("python")("on awkward geometries, results equal Shapely's", () => {
  const shapes = [...AWKWARD, ...randomShapes(1, { grid: true })(6)];
  // Every third pair, in a pattern that still puts each geometry on both sides.
  const pairs = AWKWARD.flatMap((a, i) =>
    AWKWARD.filter((_, j) => (i + j) % 3 === 0 || i === j).map((b) => [a, b]),
  );
  const pick = (...rows) => [rows.map((row) => AWKWARD[row])];
  const sets = [
    pick(),
    pick(0),
    pick(7, 0),
    pick(1),
    pick(1, 2, 3),
    pick(9, 10, 11, 17, 0, 28),
    pick(18, 20, 24, 0),
    pick(18, 19),
    pick(21, 18),
  ];
  let expected;

  beforeAll(() => {
    expected = python(
      `${PYTHON_PLAIN}
# GEOS takes Python down with it on these.
def crashes(call, *wkts):
    wkts = [wkt or "" for wkt in wkts]
    if call.startswith("segmentize"): return any("(" in wkt and "EMPTY" in wkt for wkt in wkts)
    return call.startswith("relate") and all("EMPTY" in wkt for wkt in wkts) and any("COLLECTION" in wkt for wkt in wkts) \\
        or call == "relate(b)" and "GEOMETRYCOLLECTION EMPTY" in wkts
result = {}
rows = [gpd.GeoSeries.from_wkt([wkt]) for wkt in data["shapes"]]
for call in data["UNARY"]:
    run = eval("lambda a: a." + call)
    result[call] = ["skipped" if crashes(call, wkt) else attempt(lambda: run(a)) for a, wkt in zip(rows, data["shapes"])]
pairs = shapely.from_wkt(data["pairs"])
for call in data["BINARY"]:
    run = eval("lambda a, b: shapely." + call.replace("geom_", "").replace("project", "line_locate_point").replace("(b", "(a, b"))
    result[call] = ["skipped" if crashes(call, *wkts) else attempt(lambda: run(*pair)) for pair, wkts in zip(pairs, data["pairs"])]
for call in data["WHOLE"]:
    result[call] = [attempt(lambda: eval("a." + call, {"a": gpd.GeoSeries.from_wkt(wkts)})) for [wkts] in data["sets"]]
`,
      { shapes, pairs, sets, UNARY, BINARY, WHOLE },
    );
  }, 180_000);

  test.each(UNARY)("%s", (call) => {
    const run = compiled(call);
    const inputs = shapes.map((wkt) => [wkt]);
    expect(unexplained(call, inputs, (wkt) => run(GeoSeries.from_wkt([wkt])), expected[call])).toEqual([]);
  });

  test.each(BINARY)("%s", (call) => {
    const run = compiled(call);
    const onPair = (a, b) => run(GeoSeries.from_wkt([a]), from_wkt(b)).iloc(0);
    expect(unexplained(call, pairs, onPair, expected[call])).toEqual([]);
  });

  test.each(WHOLE)("%s", (call) => {
    const run = compiled(call);
    expect(unexplained(call, sets, (wkts) => run(GeoSeries.from_wkt(wkts)), expected[call])).toEqual([]);
  });
});

needs("python", "shared")("on countries, results equal GeoPandas'", () => {
  const calls = [...UNARY, ...BINARY, ...WHOLE].filter(
    (call) => !/^(shared_paths|project|interpolate|[xyzm]$)/.test(call),
  );
  let [a, b, expected] = [];

  beforeAll(async () => {
    const world = await read(shared("tutorial", "naturalearth_lowres", "naturalearth_lowres.shp"));
    const names = ["South Africa", "Lesotho", "Namibia", "Botswana", "Angola", "Zambia"];
    const [left, right] = [names, [...names.slice(1), names[0]]].map((order) =>
      order.map((name) => world.filter((row) => row.name === name).geometry.iloc(0).wkt),
    );
    [a, b] = [left, right].map((wkts) => GeoSeries.from_wkt(wkts));
    expected = python(
      `${PYTHON_PLAIN}
scope = {"a": gpd.GeoSeries.from_wkt(data["left"]), "b": gpd.GeoSeries.from_wkt(data["right"])}
result = {call: attempt(lambda: eval("a." + call, scope)) for call in data["calls"]}
`,
      { left, right, calls },
    );
  }, 180_000);

  test.each(calls)("%s", (call) => {
    const wkts = a.to_wkt().to_list();
    expect(unexplained(call, [[wkts]], () => compiled(call)(a, b), [expected[call]])).toEqual([]);
  });
});

needs("python")("the members of GeoPandas' GeoSeries", () => {
  test("are all here, or explained in the manual", () => {
    const names = python(`
      import geopandas
      own = {**vars(geopandas.base.GeoPandasBase), **vars(geopandas.GeoSeries)}
      result = sorted(name for name in own if not name.startswith("_"))
    `);
    const differences = readFileSync(join(packageRoot, "docs", "geometry.md"), "utf8").split(
      "## Differences from GeoPandas",
    )[1];
    const absent = names.filter((name) => !(name in GeoSeries.prototype || name in GeoSeries));
    expect(names.length).toBeGreaterThan(120);
    expect(absent.filter((name) => !differences.includes(`\`${name}\``))).toEqual([]);
    const notOnFrames = names.filter(
      (name) => name in GeoSeries.prototype && !(name in GeoDataFrame.prototype),
    );
    expect(notOnFrames).toEqual([]);
  });
});
