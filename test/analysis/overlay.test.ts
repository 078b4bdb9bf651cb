import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { box, GeoDataFrame, make_grid, overlay, read } from "../../src/index.js";
import { expectClose, needs, shared, warningsOf } from "../harness/index.js";
import { boxText, count, expectSameAsGeoPandas, layer, shapeMakers } from "./layers.js";

const MODES = ["intersection", "union", "identity", "symmetric_difference", "difference"];

/** The rows in order of their values in the named columns. */
function rowsBy(frame, names) {
  const keyed = [...frame].map((row) => ({
    key: JSON.stringify(names.map((name) => row[name])),
    shape: row.geometry,
  }));
  return keyed.sort((a, b) => a.key.localeCompare(b.key));
}

function expectSamePieces(
  actual,
  expected,
  title,
  names = expected.columns.filter((name) => name !== "geometry"),
) {
  const [ours, theirs] = [actual, expected].map((frame) => rowsBy(frame, names));
  expect(
    ours.map(({ key }) => key),
    title,
  ).toEqual(theirs.map(({ key }) => key));
  ours.forEach(({ shape }, i) => {
    const other = theirs[i].shape;
    // The files round coordinates to 15 decimals.
    const isRounded = shape.hausdorff_distance(other) < 1e-14 && Math.abs(shape.area - other.area) < 1e-14;
    expect(shape.equals(other) || isRounded, `${title}: ${shape.wkt}`).toBe(true);
  });
}

needs("shared")("the reference results", () => {
  const open = (...path) => read(shared("overlay", ...path));
  // QGIS left repeated rows and a row without geometry in its results. GeoPandas gives neither.
  const openResult = async (...path) => {
    const frame = await open(...path);
    const keys = [...frame].map((row) =>
      JSON.stringify([row.col1, row.col2, row.BoroCode, row.value1, row.geometry?.area.toPrecision(9)]),
    );
    return frame.filter(keys.map((key, i) => keys.indexOf(key) === i)).dropna({ subset: "geometry" });
  };

  test.each(["intersection", "union", "symmetric_difference", "difference"])(
    "%s of squares, apart and overlapping",
    async (how) => {
      const [a, b] = [await open("polys", "df1.geojson"), await open("polys", "df2.geojson")];
      expectSamePieces(a.overlay(b, { how }), await open("polys", `df1_df2-${how}.geojson`), how);
      const [c, d] = [
        await open("overlap", "df1_overlap.geojson"),
        await open("overlap", "df2_overlap.geojson"),
      ];
      expectSamePieces(
        c.overlay(d, { how }),
        await openResult("overlap", `df1_df2_overlap-${how}.geojson`),
        how,
      );
    },
  );

  test.each(["intersection", "union", "symmetric_difference", "difference"])(
    "%s of boroughs and circles, as in QGIS",
    async (how) => {
      const [boroughs, circles] = [
        await open("nybb_qgis", "polydf.shp"),
        await open("nybb_qgis", "polydf2.shp"),
      ];
      const result = boroughs.overlay(circles, { how });
      // Its union also holds one circle twice, once uncut, although the circle overlaps two boroughs.
      const isUncut = (row) =>
        how === "union" && row.value1 === 1156064 && row.BoroCode === null && row.geometry.area > 3e8;
      const expected = (await openResult("nybb_qgis", `qgis-${how}.shp`)).filter((row) => !isUncut(row));
      const names = how === "difference" ? ["BoroCode"] : ["BoroCode", "value1"];
      const [ours, theirs] = [result, expected].map((frame) => rowsBy(frame, names));
      const measured = (rows) => rows.map(({ key, shape }) => [key, shape.area]);
      expectClose(measured(ours), measured(theirs), 1e-6);
      // Bounds will not do: here as in GeoPandas, one piece has a spike without area that QGIS's lacks.
      ours.forEach(({ shape }, i) =>
        expect(
          shape.symmetric_difference(theirs[i].shape.make_valid({ method: "structure" })).area / shape.area,
        ).toBeLessThan(1e-6),
      );
    },
  );

  test("polygons with lines and points, with and without keep_geom_type", async () => {
    const poly = layer([boxText(1, 1, 3, 3), boxText(3, 3, 5, 5)], { col1: [1, 2] });
    const line = layer(["LINESTRING (2 0, 2 4, 6 4)", "LINESTRING (0 3, 6 3)"], { col3: [1, 2] });
    const point = layer(["POINT (2 2)", "POINT (3 3)"], { col4: [1, 2] });
    const more = layer([boxText(1, 1, 3, 3), boxText(-1, 1, 1, 3), boxText(3, 3, 5, 5)], { col2: [1, 2, 3] });
    const sides = {
      polys: [poly, more],
      poly_line: [poly, line],
      line_poly: [line, poly],
      poly_point: [poly, point],
      point_poly: [point, poly],
    };
    const files = readdirSync(shared("overlay", "strict"));
    let compared = 0;
    for (const [name, layers] of Object.entries(sides)) {
      for (const how of MODES) {
        for (const keep of ["True", "False"]) {
          const file = `${name}_${how}_${keep}.geojson`;
          const result = overlay(layers, { how, keep_geom_type: keep === "True" });
          if (!files.includes(file)) continue;
          expectSamePieces(result, await open("strict", file), file);
          compared++;
        }
      }
    }
    expect(compared).toBe(43);
  });

  test("a collection keeps its polygons", async () => {
    const [a, b] = [await open("geom_type", "df1.geojson"), await open("geom_type", "df2.geojson")];
    const [kept, whole] = [true, false].map((keep_geom_type) => a.overlay(b, { keep_geom_type }));
    expect([kept.geom_type.to_list(), whole.geom_type.to_list()]).toEqual([
      ["Polygon"],
      ["GeometryCollection"],
    ]);
    expectClose(kept.area.sum(), whole.area.sum());
  });
});

needs("python")("beside GeoPandas", () => {
  test("every mode agrees in rows, columns and shapes", () => {
    const whole = shapeMakers(2, { board: 14 });
    const loose = shapeMakers(3, { board: 14, isWhole: false });
    const spec = (wkt, name) => ({
      wkt,
      columns: { id: count(wkt.length), [name]: whole.values(wkt.length, ["x", "y", null]) },
    });
    const layers = {
      blocks: spec(whole.shapes(14, "box", "ring", "pair"), "p"),
      tiles: spec(whole.shapes(12, "box"), "q"),
      stars: spec(loose.shapes(10, "star", "triangle", "ring", "pair"), "r"),
      cells: spec(
        count(36).map((i) =>
          boxText((i % 6) * 3, Math.floor(i / 6) * 3, (i % 6) * 3 + 3, Math.floor(i / 6) * 3 + 3),
        ),
        "s",
      ),
      roads: spec(loose.shapes(12, "line"), "t"),
      dots: spec(whole.shapes(90, "point"), "u"),
      away: spec([boxText(90, 90, 91, 91)], "v"),
    };
    const sides = [
      ["blocks", "tiles"],
      ["stars", "cells"],
      ["cells", "stars"],
      ["stars", "blocks"],
      ["roads", "stars"],
      ["dots", "blocks"],
      ["tiles", "away"],
    ];
    const cases = sides.flatMap(([left, right]) =>
      MODES.flatMap((how) =>
        [true, false].map((keep) => ({
          python: `${left}.overlay(${right}, how="${how}", keep_geom_type=${keep ? "True" : "False"})`,
          run: (frames) => frames[left].overlay(frames[right], { how, keep_geom_type: keep }),
        })),
      ),
    );
    expectSameAsGeoPandas(layers, cases);
  });
});

test("cutting by a square grid gives what intersection does", () => {
  for (const isWhole of [true, false]) {
    const wkt = shapeMakers(8, { isWhole }).shapes(60, "star", "star", "triangle", "ring", "pair");
    const shapes = layer(wkt, { shape: count(60) });
    const cells = make_grid(box(-9, -9, 30, 30), 2.5);
    const pieces = shapes.overlay(new GeoDataFrame({ cell: count(cells.size) }, { geometry: cells }), {
      keep_geom_type: true,
    });
    expect(pieces.is_valid.all()).toBe(true);
    const own = shapes.geometry.to_list();
    const expected = [...pieces].map((row) => own[row.shape].intersection(cells.iloc(row.cell)));
    expectClose(
      pieces.area.to_list(),
      expected.map((piece) => piece.area),
      1e-9,
      1e-12,
    );
    expectClose(pieces.area.sum(), shapes.area.sum());
  }
});

test("three layers give a piece for each combination", () => {
  const strips = [0, 1, 2].map((x) => layer([boxText(x, 0, x + 3, 1)], { id: [x] }));
  const spans = (how) =>
    [...overlay(strips, { how })]
      .map((row) => [row.geometry.bounds[0], row.geometry.area, row.id_1, row.id_2, row.id_3])
      .sort();
  expect(spans("intersection")).toEqual([[2, 1, 0, 1, 2]]);
  expect(spans("union")).toEqual([
    [0, 1, 0, null, null],
    [1, 1, 0, 1, null],
    [2, 1, 0, 1, 2],
    [3, 1, null, 1, 2],
    [4, 1, null, null, 2],
  ]);
  expect(spans("identity")).toEqual(spans("union").slice(0, 3));
  expect(spans("symmetric_difference")).toEqual([
    [0, 1, 0, null, null],
    [4, 1, null, null, 2],
  ]);
  expect(strips[0].overlay(strips.slice(1), { how: "difference" }).total_bounds).toEqual([0, 0, 1, 1]);
});

test("stray lines and slivers are dropped, and counted", () => {
  const west = layer([boxText(0, 0, 10.0001, 10)]);
  const east = layer([boxText(10, 0, 20, 10), boxText(0, 10, 5, 20), boxText(1, 1, 2, 2)]);
  let result;
  expect(warningsOf(() => (result = west.overlay(east)))).toEqual([
    expect.stringMatching(/dropped 1 piece .*keep_geom_type/),
  ]);
  expectClose(result.area.to_list(), [0.001, 1]);
  const tidy = (options) => (result = west.overlay(east, { keep_geom_type: true, ...options }));
  expect(warningsOf(() => tidy({ sliver_tolerance: 0.01 }))).toEqual([
    expect.stringMatching(/1 sliver .* total area of 0.001/),
  ]);
  expect(result.area.to_list()).toEqual([1]);
  expect(tidy({ grid_size: 0.01 }).area.to_list()).toEqual([1]);
  expect(tidy({ grid_size: 0.01, how: "union" }).area.to_list()).toEqual([1, 99, 100, 50]);
});

test("an invalid polygon is repaired whole, or refused", () => {
  const bowTie = layer([boxText(5, 5, 6, 6), "POLYGON ((0 0, 2 2, 2 0, 0 2, 0 0))"]);
  const sheet = layer([boxText(-1, -1, 3, 3)]);
  expect(warningsOf(() => expect(bowTie.overlay(sheet).area.to_list()).toEqual([2]))).toEqual([
    expect.stringMatching(/row 1.*repaired/),
  ]);
  expect(() => bowTie.overlay(sheet, { make_valid: false })).toThrow(/1 invalid polygon \(row 1\)/);
});

test("empty layers and blank rows give no pieces", () => {
  const some = layer([boxText(0, 0, 1, 1), null, "POLYGON EMPTY"], { a: [1, 2, 3] });
  const none = layer([], { b: [] });
  expect(some.overlay(none).columns).toEqual(["a", "b", "geometry"]);
  expect(MODES.map((how) => some.overlay(none, { how }).size)).toEqual([0, 1, 1, 1, 1]);
  expect(MODES.map((how) => none.overlay(some, { how }).size)).toEqual([0, 1, 0, 1, 0]);
});
