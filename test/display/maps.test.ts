import { box, GeoDataFrame, GeoSeries, LineString, Point, points_from_xy, Polygon, subplots } from "geonote";
import { describe, expect, test } from "vitest";
import { TARGET } from "../../src/api/plot/figure.js";
import { addImage } from "../../src/display/plot/image-layer.js";
import { expectClose, warningsOf } from "../harness/index.js";
import { decoded, patchOf, rowsOf, textsOf } from "./pictures.js";

const RED = "#ff0000";
const BLUE = "#0000ff";
const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
];
const strip = (data, crs = null) => {
  const geometry = Object.values(data)[0].map((_, i) => box(i, 0, i + 1, 1));
  return new GeoDataFrame(data, { geometry, crs });
};
const pixels = async (ax) => decoded(await ax.to_png());
const fillsOf = async (ax) =>
  (await rowsOf(ax)).filter((row) => row.geometry?.type === "MultiPolygon").map((row) => row.fill);

describe.each([false, true])("shapes, with rasterized %s", (rasterized) => {
  const plain = { color: RED, edgecolor: "none", rasterized };

  test.each([
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ])("a hole is a hole with windings %i and %i", async (outer, inner) => {
    const wind = (ring, way) => (way > 0 ? ring : ring.reverse());
    const ring = new Polygon(wind(square(0, 0, 40), outer), [wind(square(10, 10, 20), inner)]);
    const picture = await pixels(new GeoSeries([ring], { crs: 4326 }).plot({ ...plain, aspect: "equal" }));
    const patch = patchOf(picture, RED);
    expectClose(patch.count / (patch.width * patch.height), 0.75, 0.02);
    expect(picture.at(patch.left + patch.width / 2, patch.top + patch.height / 2)).toBe("#ffffff");
  });

  test("projected shapes are true, and degrees are stretched by latitude", async () => {
    const shape = async (geometry, crs) => {
      const { width, height } = patchOf(await pixels(new GeoSeries([geometry], { crs }).plot(plain)), RED);
      return height / width;
    };
    expectClose(await shape(box(9e5, 1e5, 9.2e5, 1.1e5), 2263), 0.5, 0.02);
    expectClose(await shape(box(10, 59.5, 11, 60.5), 4326), 2, 0.02);
  });

  test("limits place and cut shapes exactly, even from far inside one", async () => {
    const ax = new GeoSeries([box(-1e9, -1e9, 1e9, 1e9)]).plot({ ...plain, color: BLUE });
    new GeoSeries([box(2, 5, 4, 50)])
      .plot({ ...plain, ax })
      .set_xlim(0, 10)
      .set_ylim([0, 10])
      .set_axis_off();
    const picture = await pixels(ax);
    const [all, part] = [patchOf(picture, BLUE), patchOf(picture, RED)];
    const shares = [part.left - all.left, part.right - all.left, part.top - all.top, part.bottom - all.top];
    expectClose(
      shares.map((value) => value / all.width),
      [0.2, 0.4, 0, 0.5],
      0,
      0.005,
    );
  });

  test("markersize is an area in square points", async () => {
    const ax = new GeoSeries([new Point(0, 0)]).plot({ ...plain, markersize: 72 ** 2 });
    expectClose(patchOf(await pixels(ax), RED).width, 100, 0.03);
  });

  test("a polygon smaller than a pixel still shows", async () => {
    const ax = new GeoSeries([box(5, 5, 5.0001, 5.0001)])
      .plot(plain)
      .set_xlim(0, 10)
      .set_ylim(0, 10)
      .set_axis_off();
    expect((await pixels(ax)).data.some((value) => value < 230)).toBe(true);
  });
});

describe("layers", () => {
  test("go in the order of the calls unless zorder says otherwise", async () => {
    const shape = new GeoSeries([box(0, 0, 1, 1)]);
    const both = (zorder) => shape.plot({ ax: shape.plot({ color: RED }), color: BLUE, zorder });
    expect(await fillsOf(both(undefined))).toEqual([RED, BLUE]);
    expect(await fillsOf(both(0))).toEqual([BLUE, RED]);
  });

  test("are reprojected to the first one's CRS", () => {
    const ax = new GeoSeries([new Point(0, 0)], { crs: 3857 }).plot();
    expect(new GeoSeries([new Point(90, 0)], { crs: 4326 }).plot({ ax })).toBe(ax);
    const quarter = (Math.PI * 6378137) / 2;
    expectClose(ax.get_xlim(), [-0.04 * quarter, 1.04 * quarter]);
    expect(warningsOf(() => new GeoSeries([new Point(1, 1)]).plot({ ax }))[0]).toMatch(/no CRS.*EPSG:3857/);
  });

  test("that are refused leave the plot as it was", async () => {
    const ax = strip({ a: [1] }).plot();
    const before = await ax.to_svg();
    expect(() => strip({ a: [1, 2] }, 4326).plot({ ax, title: "New", figsize: [800, 600] })).toThrow(
      /inches/,
    );
    expect(await ax.to_svg()).toBe(before);
  });

  test("a picture lies under the shapes, where its transform says, and has a key", async () => {
    const ax = new GeoSeries([box(10, 20, 11, 21)], { crs: 3857 }).plot({ color: "lime", edgecolor: "none" });
    const image = { width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 0, 255, 255) };
    const entries = [{ label: "Water", color: "#123456" }];
    const legend = { kind: "swatches", title: "Cover", entries, missing: null };
    const { crs } = ax[TARGET].panels[0];
    addImage("plot", ax[TARGET], { image, transform: [2, 0, 10, 0, -2, 22], crs, legend }, { legend: true });
    expect([ax.get_xlim(), ax.get_ylim()]).toEqual([
      [10, 14],
      [20, 22],
    ]);
    const picture = await pixels(ax);
    const [red, blue, green] = [RED, BLUE, "#00ff00"].map((color) => patchOf(picture, color));
    expectClose([red.count / blue.count, green.count / blue.count], [0.75, 0.25], 0.03);
    expect(red.right).toBeLessThanOrEqual(blue.left);
    expect(await textsOf(ax)).toEqual(expect.arrayContaining(["Cover", "Water"]));
  });
});

describe("legends", () => {
  const layered = (names) => {
    const ax = strip({ a: [1] })
      .plot({ label: names[0] })
      .set_axis_off();
    new GeoSeries([
      new LineString([
        [0, 0],
        [1, 1],
      ]),
    ]).plot({ ax, label: names[1] });
    return new GeoSeries([new Point(0, 1)]).plot({ ax, label: names[2] });
  };

  test("layers share one, with an entry each", async () => {
    expect(await textsOf(layered(["Parks", "Paths", "Gates"]))).toEqual(["Parks", "Paths", "Gates"]);
    expect(await textsOf(layered([]))).toEqual([]);
    expect(await textsOf(layered([]).legend({ title: "Key" }))).toEqual([
      "Key",
      "Polygons",
      "Lines",
      "Points",
    ]);
  });

  test("a colour for each category keeps its legend", async () => {
    const ax = strip({ use: ["lake", "park", "lake"] }).plot("use", {
      cmap: { park: "lime", lake: "blue" },
      legend: true,
    });
    expect(await fillsOf(ax)).toEqual([BLUE, "#00ff00", BLUE]);
    expect(await textsOf(ax.set_axis_off())).toEqual(["use", "park", "lake"]);
  });

  test("rows without a value are grey, and explained", async () => {
    const frame = strip({ a: [1, null, 3] });
    const ax = frame.plot("a", { legend: true });
    expect((await fillsOf(ax))[1]).toBe("#d0d0d0");
    expect(await textsOf(ax)).toContain("No data");
    const own = frame.plot("a", { legend: true, missing_kwds: { color: "red", label: "Withheld" } });
    expect((await fillsOf(own))[1]).toBe(RED);
    expect(await textsOf(own)).toContain("Withheld");
  });

  test("an empty class keeps its colour and its entry", async () => {
    const options = {
      scheme: "user_defined",
      classification_kwds: { bins: [10, 20, 30] },
      cmap: ["red", "lime", "blue"],
    };
    const ax = strip({ a: [5, 25] }).plot("a", { ...options, legend: true });
    expect(await fillsOf(ax)).toEqual([RED, BLUE]);
    expect(await textsOf(ax.set_axis_off())).toEqual(["a", "5 – 10", "10 – 20", "20 – 30"]);
  });

  test("facets share their breaks and one legend", async () => {
    const frame = strip({ a: [0, 10, 90, 100], year: [2020, 2020, 2021, null] });
    const ax = frame.plot("a", {
      facet: "year",
      scheme: "equal_interval",
      k: 2,
      cmap: ["red", "blue"],
      legend: true,
    });
    expect(await fillsOf(ax)).toEqual([RED, RED, BLUE, BLUE]);
    expect((await textsOf(ax)).sort()).toEqual(["0 – 50", "2020", "2021", "50 – 100", "No data", "a"]);
    new GeoSeries([box(0, 0, 1, 1)]).plot({ ax, color: "black" });
    expect((await fillsOf(ax)).filter((fill) => fill === "#000000")).toHaveLength(3);
  });

  test("very many categories are summed up", async () => {
    const ax = strip({ id: Array.from({ length: 500 }, (_, i) => `n${i}`) }).plot("id", { legend: true });
    expect(await textsOf(ax)).toContain("and 461 others");
  });
});

describe("scale bars", () => {
  // Each box is about 10 km wide: on the ground, in feet, stretched twofold by Mercator, and in degrees.
  const sixty = 8399737.89;
  test.each([
    [32618, box(495_000, 4.5e6, 505_000, 4.51e6), 10_004],
    [2263, box(98e4, 2e5, 98e4 + 32808.33, 23e4), 10_000],
    [3857, box(0, sixty - 1e4, 2e4, sixty + 1e4), 10_025],
    [4326, box(0, 59.95, 0.18, 60.05), 10_044],
  ])("measure the ground in EPSG:%i", async (crs, geometry, metres) => {
    const rows = await rowsOf(new GeoSeries([geometry], { crs }).plot({ color: RED, scale_bar: true }));
    const widthOf = ({ geometry }) => {
      const xs = geometry.coordinates.flat(3).filter((_, i) => i % 2 === 0);
      return Math.max(...xs) - Math.min(...xs);
    };
    const bar = rows.find((row) => row.fill === "#ffffff" && row.stroke);
    const kilometres = parseFloat(rows.find((row) => / km$/.test(row.text)).text);
    expectClose(
      (widthOf(rows.find((row) => row.fill === RED)) / widthOf(bar)) * kilometres * 1000,
      metres,
      0.002,
    );
  });

  test("say where they hold if the scale varies, and need a CRS", async () => {
    expect(
      await textsOf(new GeoSeries([box(0, 0, 60, 70)], { crs: 4326 }).plot({ scale_bar: true })),
    ).toContain("at map centre");
    expect(() => strip({ a: [1] }).plot({ scale_bar: true })).toThrow(
      /scale_bar needs to know where.*set_crs/,
    );
  });
});

test("a north arrow follows the meridian", async () => {
  // East of the South Pole, north is away from it: to the right.
  const rows = await rowsOf(
    new GeoSeries([box(2e6, -500, 2e6 + 1000, 500)], { crs: 3031 }).plot({ north_arrow: true }),
  );
  const [tip, , notch] = rows.find((row) => row.fill === "#ffffff").geometry.coordinates[0];
  expectClose([tip[0] - notch[0], tip[1] - notch[1]], [21, 0], 0, 0.05);
});

describe("labels", () => {
  test("have halos, do not collide, and tell how many were left out", async () => {
    const xs = Array.from({ length: 300 }, (_, i) => (i * 0.618) % 1);
    const frame = new GeoDataFrame(
      { name: xs.map(() => "MMMM") },
      {
        geometry: points_from_xy(
          xs,
          xs.map((_, i) => i / 300),
        ),
      },
    );
    let rows;
    const warnings = await warningsOf(async () => (rows = await rowsOf(frame.plot({ label: "name" }))));
    const labels = rows.filter((row) => row.text && row.fill);
    expect(rows.filter((row) => row.text && row.stroke)).toHaveLength(labels.length);
    expect(labels.length).toBeGreaterThan(10);
    expect(warnings).toEqual([
      expect.stringContaining(`no room for ${300 - labels.length} of the 300 labels`),
    ]);
    const width = 4 * 0.8 * labels[0].fontSize;
    const left = ({ x, align }) => x - width * { left: 0, center: 0.5, right: 1 }[align];
    const touching = labels.filter((a) =>
      labels.some((b) => a !== b && Math.abs(left(a) - left(b)) < width && Math.abs(a.y - b.y) < a.fontSize),
    );
    expect(touching).toEqual([]);
  });

  test("stand on a polygon whose centroid is in its hole", async () => {
    const frame = new GeoDataFrame(
      { name: ["I"] },
      { geometry: [new Polygon(square(0, 0, 10), [square(2, 2, 6)])] },
    );
    const ax = frame.plot({ label: "name" }).set_xlim(0, 10).set_ylim(0, 10);
    const { width } = await ax.to_spec();
    const { x, y } = (await rowsOf(ax)).find((row) => row.text);
    expect(Math.max(Math.abs(x / width - 0.5), Math.abs(y / width - 0.5))).toBeGreaterThan(0.3);
  });
});

describe("awkward data", () => {
  test("an empty frame draws empty axes and warns", async () => {
    let ax;
    const draw = () =>
      (ax = strip({ a: [1] }, 4326)
        .head(0)
        .plot("a", { legend: true, scheme: "quantiles", label: "a" }));
    expect(warningsOf(draw)).toEqual(["plot: there are no geometries to draw."]);
    expect(await ax.to_svg()).not.toMatch(/NaN|undefined/);
  });

  test.each([undefined, "quantiles"])("all-null and constant columns, with scheme %s", async (scheme) => {
    const texts = (a) => textsOf(strip({ a }).plot("a", { legend: true, scheme }).set_axis_off());
    expect(await texts([null, null])).toEqual(["a", "No data"]);
    expect(await texts([7, 7])).toEqual(["a", "7"]);
  });

  test("one point is in the middle, and missing geometries are passed over", async () => {
    const ax = new GeoSeries([null, new Point(5e5, 2e5), new Polygon()], { crs: 27700 }).plot({ color: RED });
    expect([ax.get_xlim(), ax.get_ylim()]).toEqual([
      [499_500, 500_500],
      [199_500, 200_500],
    ]);
    expect(patchOf(await pixels(ax), RED).count).toBeGreaterThan(20);
  });

  test.each([
    "</script>",
    "<img onerror=f()>",
    `"'\`\\`,
    "a.b[0]",
    "${x} {y} &lt;",
    "if",
    "__proto__",
    "constructor",
  ])("%s is text wherever it shows", async (text) => {
    const frame = strip({ [text]: [text], n: [1] });
    const ax = frame.plot(text, { legend: true, label: text, title: text, source: text }).set_xlabel(text);
    expect((await textsOf(ax)).filter((each) => each === text)).toHaveLength(6);
    expect((await textsOf(frame.plot.bar({ x: text }))).filter((each) => each === text)).toHaveLength(2);
    expect(await textsOf(frame.plot({ facet: text }))).toEqual([text]);
    expect(await ax.to_svg()).not.toMatch(/<img|<\/script/);
  });
});

test("subplots come as one, a row or a grid, and can share limits", () => {
  expect(String(subplots()[1])).toBe("<Axes: 0 layers>");
  expect(subplots(2, 3)[1].map((row) => row.length)).toEqual([3, 3]);
  const [, [left, right]] = subplots(1, 2, { sharex: true });
  new GeoSeries([box(0, 0, 50, 100)]).plot({ ax: left });
  new GeoSeries([box(50, 0, 100, 50)]).plot({ ax: right });
  expect([left.get_xlim(), right.get_xlim(), right.get_ylim()]).toEqual([
    [-4, 104],
    [-4, 104],
    [-2, 52],
  ]);
});

test.each([
  [{ colum: "a" }, /no option "colum". Did you mean "column"/],
  [{ column: "A" }, /no column "A". Did you mean "a"/],
  [{ column: "a", cmap: "virdis" }, /Did you mean "viridis"/],
  [{ color: "reed" }, /color must be a colour/],
  [{ alpha: 50 }, /alpha must be from 0 to 1/],
  [{ linestyle: "wavy" }, /linestyle must be/],
  [{ markersize: [-1] }, /not negative/],
  [{ legend_kwds: { loc: "top left" } }, /loc must be one of/],
  [{ label: "nam", label_kwds: {} }, /no column "nam"/],
  [{ ax: subplots()[0] }, /fig.axes\[0\]/],
  [{ kind: "pie" }, /kind must be one of/],
  [{ ncols: 2 }, /ncols needs facets/],
])("bad options are explained: %#", (options, message) => {
  expect(() => strip({ a: [1] }).plot(options)).toThrow(message);
});
