import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { box, DataFrame, GeoDataFrame, GeoSeries, points_from_xy, read, subplots, vega_lite } from "geonote";
import { describe, expect, test } from "vitest";
import { encodePng } from "../../src/display/paint/png.js";
import { packageRoot } from "../../src/support/paths.js";
import { expectClose, needs, python, scratchFolder, serve, shared, warningsOf } from "../harness/index.js";
import { decoded, DISPLAY, patchOf, textsOf } from "./pictures.js";

const RED = "#ff0000";
const frame = new GeoDataFrame(
  { name: ["a", "b"], n: [1, 2] },
  { geometry: [box(0, 50, 1, 51), box(1, 50, 2, 52)], crs: 4326 },
);
const figure = (options = {}) => frame.plot({ color: RED, title: "Two boxes", ...options });
const bundleBytes = async (ax) => JSON.stringify(await ax[DISPLAY]()).length;

test("a PNG fits figsize, scales with dpi and is opaque unless asked", async () => {
  const ax = figure({ figsize: [4, 3], aspect: "auto" });
  const [plain, sharp, clear] = await Promise.all(
    [{}, { dpi: 300 }, { transparent: true }].map(async (options) => decoded(await ax.to_png(options))),
  );
  expectClose([plain.width, plain.height], [400, 300], 0.03);
  expect([sharp.width, sharp.height]).toEqual([3 * plain.width, 3 * plain.height]);
  expect([plain.data[3], clear.data[3]]).toEqual([255, 0]);
  await expect(ax.to_png({ dpi: 1e5 })).rejects.toThrow(/too many/);
});

test("save chooses the format by the name", async () => {
  const folder = scratchFolder();
  for (const [name, start] of [
    ["a.png", "\x89PNG"],
    ["a.SVG", "<svg"],
    ["a.pdf", "%PDF"],
  ]) {
    await figure().save(join(folder, name));
    expect(readFileSync(join(folder, name), "latin1").slice(0, 4)).toBe(start);
  }
  await expect(figure().save(join(folder, "a.jpg"))).rejects.toThrow(/.png, .svg or .pdf/);
});

test.each([false, true])(
  "SVG and the specification draw what PNG does, with rasterized %s",
  async (rasterized) => {
    const ax = figure({ rasterized });
    const { left, top, right, bottom } = patchOf(await decoded(await ax.to_png()), RED);
    const copies = [await vega_lite(await ax.to_spec()).to_png(), ...(rasterized ? [] : [await ax.to_svg()])];
    for (const copy of copies) {
      const patch = patchOf(await decoded(copy), RED);
      expectClose([patch.left, patch.top, patch.right, patch.bottom], [left, top, right, bottom], 0, 1);
    }
    expect((await ax.to_svg()).includes('href="data:image/png;base64,')).toBe(rasterized);
  },
);

test("figures in one page share no ids", async () => {
  const ids = async (ax) => (await ax.to_svg()).match(/(?<= id=")[^"]+/g);
  const [first, second] = [await ids(figure()), await ids(figure({ figsize: [3, 3] }))];
  expect(first.filter((id) => second.includes(id))).toEqual([]);
});

test("a figure shows as SVG and PNG, and prints as a line", async () => {
  expect(Object.keys(await figure()[DISPLAY]())).toEqual(["text/plain", "image/svg+xml", "image/png"]);
  expect(inspect(figure())).toBe('<Axes "Two boxes": 1 layer>');
});

test("a wide figure shows as PNG alone, which JupyterLab can shrink", async () => {
  const [wide, panels] = subplots(1, 3, { figsize: [12, 4] });
  for (const ax of panels) figure({ ax });
  expect(Object.keys(await wide[DISPLAY]())).toEqual(["text/plain", "image/png"]);
});

test("a million points of scattered colours take under 2 MB in a notebook", async () => {
  const noise = (seed) =>
    Float64Array.from({ length: 1e6 }, (_, i) => Math.abs(Math.sin(i * seed) * 43758.5453) % 1);
  const points = points_from_xy(noise(12.9898), noise(78.233));
  expect(await bundleBytes(points.plot(noise(3.7), { cmap: "hsv", figsize: [9, 9] }))).toBeLessThan(2e6);
});

needs("shared")("the boroughs of New York", () => {
  test("take under 150 KB in a notebook", async () => {
    const boroughs = await read(shared("tutorial/nybb_16a.zip"));
    expect(await bundleBytes(boroughs.plot("Shape_Area", { legend: true }))).toBeLessThan(150_000);
  });
});

needs("poppler")("PDF", () => {
  test.each([false, true])(
    "has the PNG's size and shapes, and real text, with rasterized %s",
    async (rasterized) => {
      const path = join(scratchFolder(), "a.pdf");
      const ax = figure({ rasterized });
      await ax.save(path);
      expect(String(execFileSync("pdftotext", [path, "-"]))).toContain("Two boxes");
      const [printed, png] = [
        await decoded(execFileSync("pdftoppm", ["-png", "-r", "100", path])),
        await decoded(await ax.to_png()),
      ];
      expectClose([printed.width, printed.height], [png.width, png.height], 0, 2);
      expectClose(patchOf(printed, RED).count, patchOf(png, RED).count, 0.03);
    },
  );
});

needs("python")("specifications", () => {
  test("follow Vega-Lite's schema", async () => {
    const [grid, [left, right]] = subplots(1, 2);
    frame.plot.bar({ ax: left });
    frame.centroid.plot({ ax: right, rasterized: true });
    frame.centroid.plot({ ax: right, marker: "*" });
    const figures = [
      frame.plot("n", { legend: true, label: "name", scale_bar: true, graticule: true, title: "T" }),
      frame.plot("n", { facet: "name", legend: true, source: "S" }),
      grid.suptitle("T"),
    ];
    const faults = python(
      `
      import json, jsonschema
      validator = jsonschema.Draft7Validator(json.load(open(data["schema"])))
      result = [error.message[-300:] for spec in data["specs"] for error in validator.iter_errors(spec)]`,
      {
        schema: join(packageRoot, "node_modules/vega-lite/build/vega-lite-schema.json"),
        specs: await Promise.all(figures.map((each) => each.to_spec())),
      },
    );
    expect(faults).toEqual([]);
  });
});

describe("a user's own specification", () => {
  const bars = (data) => ({
    data,
    mark: "bar",
    encoding: { x: { field: "k", type: "nominal" }, y: { field: "v", type: "quantitative" } },
  });

  test("takes rows, a frame or a file", async () => {
    const path = join(scratchFolder(), "rows.csv");
    writeFileSync(path, "k,v\nfirst,1\n");
    for (const data of [
      { values: [{ k: "first", v: 1 }] },
      new DataFrame({ k: ["first"], v: [1n] }).set_index("k"),
      { url: path },
    ]) {
      expect(await textsOf(vega_lite(bars(data)))).toContain("first");
    }
  });

  test("is refused in words if it cannot be drawn", async () => {
    await expect(vega_lite({ data: { values: [] } }).to_svg()).rejects.toThrow(
      /Vega-Lite cannot draw.*Invalid specification/,
    );
    await expect(vega_lite(bars({ url: join(scratchFolder(), "absent.csv") })).to_svg()).rejects.toThrow(
      /absent.csv/,
    );
  });
});

describe("tiles", () => {
  const tile = (rgb) => encodePng({ width: 1, height: 1, data: Uint8Array.of(...rgb, 255) });
  const place = new GeoSeries([box(-10, -10, 30, 10)], { crs: 4326 });

  test("land in their places, carry their credit and are fetched once", async () => {
    const requests = [];
    const server = await serve((request, response) => {
      requests.push(request);
      const [z, x, y] = request.url.split("/").slice(1).map(Number);
      response.end(tile(x < 2 ** (z - 1) && y < 2 ** (z - 1) ? [255, 0, 0] : [0, 0, 255]));
    });
    const ax = place.plot({
      facecolor: "none",
      linewidth: 0,
      tiles: `${server.url}/{z}/{x}/{y}`,
      attr: "© Tilers",
    });
    const picture = await decoded(await ax.set_xlim(-10, 30).set_ylim(-10, 10).to_png());
    const fetched = requests.length;
    expect(await textsOf(ax)).toContain("© Tilers");
    await server.close();
    const [northWest, rest] = [patchOf(picture, RED), patchOf(picture, "#0000ff")];
    expectClose([northWest.width / rest.width, northWest.height / rest.height], [0.25, 0.5], 0, 0.01);
    expect(requests).toHaveLength(fetched);
    expect(requests[0].headers["user-agent"]).toMatch(/^geonote/);
  });

  test("that are refused give way to the outline, with a warning", async () => {
    const server = await serve((_, response) => response.writeHead(403).end());
    const ax = place.plot({ facecolor: "none", tiles: `${server.url}/{z}/{x}/{y}?key=secret`, attr: "©" });
    let svg;
    const warnings = await warningsOf(async () => (svg = await ax.to_svg()));
    await server.close();
    expect(warnings).toEqual([expect.stringMatching(/^(?!.*secret).*status 403.*outline/)]);
    expect(svg).toBe(await place.plot({ facecolor: "none", basemap: true }).to_svg());
  });
});
