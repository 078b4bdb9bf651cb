import { box, CalendarDate, DataFrame, GeoDataFrame, Series } from "geonote";
import { expect, test } from "vitest";
import { expectClose, needs, python } from "../harness/index.js";
import { rowsOf, textsOf } from "./pictures.js";

const barsOf = async (ax) => (await rowsOf(ax)).filter((row) => "x2" in row);
const frame = new DataFrame({ name: ["a", "b", "a"], p: [1, -2, 3], q: [4, 5, null] });

test("bars stand on zero, one for each row even if names repeat", async () => {
  const ax = frame.plot.bar({ x: "name", y: "p", width: 1 });
  expect((await barsOf(ax)).map(({ x, x2, y, y2 }) => [x, x2, y, y2])).toEqual([
    [-0.5, 0.5, 0, 1],
    [0.5, 1.5, 0, -2],
    [1.5, 2.5, 0, 3],
  ]);
  expect((await textsOf(ax)).slice(0, 4)).toEqual(["a", "b", "a", "name"]);
});

test("stacks rise and fall from zero apart, and name their columns", async () => {
  const ax = frame.plot({ kind: "barh", x: "name", stacked: true });
  expect((await barsOf(ax)).map(({ x, x2 }) => [x, x2])).toEqual([
    [0, 1],
    [0, -2],
    [0, 3],
    [1, 5],
    [0, 5],
  ]);
  expect(await textsOf(ax)).toEqual(expect.arrayContaining(["p", "q"]));
  expect(ax.get_ylim()[0]).toBeGreaterThan(ax.get_ylim()[1]);
});

test("a line breaks at missing values, and a value on its own is a dot", async () => {
  const rows = await rowsOf(new Series([1, 2, null, 3, null, 4, 5]).plot());
  expect(rows.find((row) => row.geometry).geometry.coordinates.map((line) => line.length)).toEqual([2, 2]);
  expect(rows.filter((row) => row.size).map(({ x, y }) => [x, y])).toEqual([[3, 3]]);
});

test("dates make a time axis, which takes limits as text", async () => {
  const day = [1, 2, 3].map((n) => new CalendarDate(Date.UTC(2020, 0, n)));
  const ax = new DataFrame({ day, t: [1, 2, 3] }).plot({ x: "day" }).set_xlim("2020-01-01", "2020-01-06");
  expect(ax.get_xlim()).toEqual([Date.UTC(2020, 0, 1), Date.UTC(2020, 0, 6)]);
  expect(await textsOf(ax)).toContain("2020-01-04");
  expect(() => frame.plot({ ax, x: "p" })).toThrow(/cannot go on an axis of times/);
});

test("a scatter chart leaves out rows that lack x or y, also from a frame with geometries", async () => {
  const shapes = new GeoDataFrame(frame, { geometry: [0, 1, 2].map((i) => box(i, 0, 9, 9)) });
  const rows = await rowsOf(shapes.plot.scatter({ x: "p", y: "q", c: "red" }));
  expect(rows.map(({ x, y, fill }) => [x, y, fill])).toEqual([
    [1, 4, "#ff0000"],
    [-2, 5, "#ff0000"],
  ]);
});

test.each(["line", "bar", "barh", "hist"])("%s draws empty, all-null and constant series", async (kind) => {
  for (const values of [[], [null, null], [5], [0, 0]]) {
    expect(await new Series(values).plot({ kind }).to_svg()).not.toMatch(/NaN|undefined|Infinity/);
  }
});

test("what cannot be charted is explained", () => {
  expect(() => frame.get("name").hist()).toThrow(/value_counts/);
  expect(() => frame.select("name").plot()).toThrow(/no column of numbers/);
  expect(() => frame.plot("p")).toThrow(/\{ y: "..." \}/);
  expect(() => frame.plot.scatter({ x: "p" })).toThrow(/needs two columns/);
  expect(() => frame.plot.hist({ bins: [3, 1] })).toThrow(/rising edges/);
});

needs("python")("beside NumPy", () => {
  test("histograms have the same edges and heights", async () => {
    const values = Array.from({ length: 500 }, (_, i) => Math.round(100 * Math.sin(i) ** 3) / 10);
    const cases = [{}, { bins: 7, density: true }, { bins: 20, range: [-1, 1] }, { bins: [-5, 0, 0.1, 10] }];
    const expected = python(
      "import numpy\nresult = [numpy.histogram(data['values'], **c) for c in data['cases']]",
      { values, cases },
    );
    for (const [i, options] of cases.entries()) {
      const bars = await barsOf(new Series(values).hist(options));
      expectClose(
        [bars.map((bar) => bar.y2), [bars[0].x, ...bars.map((bar) => bar.x2)]],
        expected[i],
        1e-12,
        1e-12,
      );
    }
  });
});
