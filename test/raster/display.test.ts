import { box, GeoSeries, Raster } from "geonote";
import { expect, test } from "vitest";
import { fileUrl, mercator } from "../display/explore/pages.js";
import { decoded, DISPLAY, patchOf, textsOf } from "../display/pictures.js";
import { launchBrowser, openPage } from "../harness/browser.js";
import { needs } from "../harness/index.js";

const [RED, BLUE] = ["#ff0000", "#0000ff"];
// Red north of latitude 40 and blue south of it. Stretched between its corners on a web map, they would meet at 57.
const halves = new Raster([[1], [0]], { bounds: [0, 0, 40, 80], crs: 4326 });
const colors = { cmap: [BLUE, RED], legend: false };

needs("chromium")("a raster on an interactive map", () => {
  test("lines up with Web Mercator", async () => {
    const map = halves.explore({ ...colors, opacity: 1, tiles: null, center: [20, 50], zoom_start: 2 });
    const browser = await launchBrowser();
    try {
      const { page, blocked, errors } = await openPage(browser);
      await page.goto(fileUrl(await map.to_html()));
      const patches = async () => {
        const picture = await decoded(await page.screenshot());
        return [patchOf(picture, RED), patchOf(picture, BLUE)];
      };
      await expect.poll(async () => (await patches())[1].count, { timeout: 20_000 }).toBeGreaterThan(1000);
      const [red, blue] = await patches();
      const yOf = (lat) => 450 + 1024 * (mercator(0, lat)[1] - mercator(0, 50)[1]);
      for (const [y, lat] of [
        [red.top, 80],
        [red.bottom, 40],
        [blue.top, 40],
        [blue.bottom, 0],
      ])
        expect(Math.abs(y - yOf(lat)), `latitude ${lat}`).toBeLessThan(2);
      expect([blocked, errors]).toEqual([[], []]);
    } finally {
      await browser.close();
    }
  });
});

test("on a plot in another CRS, a raster lies under the shape that covers the same ground", async () => {
  const south = new GeoSeries([box(0, 0, 40, 40)], { crs: 4326 }).to_crs(3857);
  const ax = halves.plot({ ...colors, ax: south.plot({ color: "#00ff00", edgecolor: "none" }) });
  const picture = await decoded(await ax.to_png());
  const [red, green] = [patchOf(picture, RED), patchOf(picture, "#00ff00")];
  expect(patchOf(picture, BLUE).count).toBeLessThan(green.count / 50);
  expect(Math.abs(red.bottom - green.top)).toBeLessThan(3);
  expect(Math.abs(red.left - green.left)).toBeLessThan(3);
});

test("three bands of bytes are a colour picture", async () => {
  const scene = new Raster([[[255, 0]], [[0, 0]], [[0, 255]]], { dtype: "uint8" });
  const isRedOnLeft = async (options) => {
    const picture = await decoded(await scene.plot(options).to_png());
    expect(patchOf(picture, RED).count).toBeGreaterThan(1000);
    return patchOf(picture, RED).left < patchOf(picture, BLUE).left;
  };
  expect([await isRedOnLeft(), await isRedOnLeft({ rgb: [3, 2, 1] })]).toEqual([true, false]);
});

test("the colour bar and the card leave nodata out", async () => {
  const raster = new Raster(
    [
      [100, 300],
      [-9999, 200],
    ],
    { nodata: -9999, crs: 32619 },
  );
  const texts = await textsOf(raster.plot());
  expect(texts).toEqual(expect.arrayContaining(["100", "300"]));
  expect(texts.join()).not.toMatch(/[-−]\d,?\d{3}/);
  const card = raster[DISPLAY]();
  expect(card["text/plain"]).toContain("100 to 300, mean 200, 1 cell missing");
  expect(card["text/html"]).toContain('<img src="data:image/png');
});
