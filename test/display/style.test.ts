import { expect, test } from "vitest";
import { classBounds, classOf } from "../../src/analysis/classify/schemes.js";
import { parseColor, rgbaOf } from "../../src/display/style/color.js";
import { parseColormap, spreadColors } from "../../src/display/style/colormap.js";
import { formatterFor, parseNumberFormat } from "../../src/display/style/number-format.js";
import { expectClose, needs, python } from "../harness/index.js";

needs("python")("beside mapclassify and matplotlib", () => {
  test("schemes give the same breaks and classes", () => {
    const samples = [
      Array.from({ length: 150 }, (_, i) => Math.exp(3 * Math.sin(i * 1.3))),
      Array.from({ length: 80 }, (_, i) => Math.round(20 * Math.cos(i) ** 3)),
    ];
    const schemes = [
      ["Quantiles", { k: 5 }],
      ["Quantiles", { k: 7 }],
      ["EqualInterval", { k: 6 }],
      ["FisherJenks", { k: 5 }],
      ["StdMean", {}],
      ["StdMean", { multiples: [-1, 0, 1] }],
      ["HeadTailBreaks", {}],
      ["BoxPlot", {}],
      ["BoxPlot", { hinge: 3 }],
      ["Percentiles", {}],
      ["UserDefined", { bins: [0, 2, 5] }],
    ];
    const cases = samples.flatMap((values) => schemes.map(([name, options]) => ({ values, name, options })));
    const expected = python(
      `
      import mapclassify, numpy
      found = [getattr(mapclassify, c["name"])(numpy.array(c["values"], float), **c["options"]) for c in data]
      result = [[each.bins, each.yb] for each in found]`,
      cases,
    );
    for (const [i, { values, name, options }] of cases.entries()) {
      const bins = classBounds("plot", Float64Array.from(values), name, undefined, options);
      expectClose(bins, expected[i][0], 1e-9, 1e-12);
      expect(
        values.map((value) => classOf(bins, value)),
        name,
      ).toEqual(expected[i][1]);
    }
  });

  test("colours and colormaps are the same", () => {
    const colors = [
      "k",
      "g",
      "C3",
      "tab:olive",
      "0.25",
      "rebeccapurple",
      "#abc",
      "#11223344",
      [0.2, 0.4, 0.6],
    ];
    const maps = ["viridis", "magma_r", "OrRd", "RdBu_r", "terrain", "coolwarm", "Set2"];
    const expected = python(
      `
      import matplotlib
      from matplotlib.colors import to_rgba
      result = [[[255 * part for part in to_rgba(c)] for c in data["colors"]],
                [255 * matplotlib.colormaps[name]([0.0, 0.25, 0.5, 0.75, 1.0]) for name in data["maps"]]]`,
      { colors, maps },
    );
    expectClose(
      colors.map((color) => rgbaOf(parseColor(color, "color"))),
      expected[0],
      0,
      0.51,
    );
    expectClose(
      maps.map((name) => spreadColors(parseColormap(name, "cmap"), 5).map(rgbaOf)),
      expected[1],
      0,
      4,
    );
  });
});

test("natural breaks fall between clusters", () => {
  expect(
    classBounds("plot", Float64Array.of(1, 2, 3, 50, 51, NaN, 200, 202), "natural_breaks", 3, undefined),
  ).toEqual([3, 51, 202]);
});

test("numbers are written as shortly as tells them apart", () => {
  const written = (values) => values.map(formatterFor(values));
  expect(written([0, 0.5, 1])).toEqual(["0.0", "0.5", "1.0"]);
  expect(written([-20_000, 0, 1e6])).toEqual(["−20,000", "0", "1,000,000"]);
  expect(written([5e8, 1e9, 1.5e9])).toEqual(["500M", "1B", "1.5B"]);
  expect(new Set(written([1e9 + 1, 1e9 + 2])).size).toBe(2);
  expect(["{:,.0f} km", "{:.1%}", "%.2f"].map((fmt) => parseNumberFormat(fmt, "fmt")(1234.567))).toEqual([
    "1,235 km",
    "123456.7%",
    "1234.57",
  ]);
});
