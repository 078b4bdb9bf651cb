import { box, GeoDataFrame, GeoSeries, points_from_xy, Polygon, to_datetime } from "geonote";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { encodePng } from "../../../src/display/paint/png.js";
import { launchBrowser, openPage } from "../../harness/browser.js";
import { needs, serve } from "../../harness/index.js";
import { dataAt, drawn, fileUrl, htmlOf, mercator, squares } from "./pages.js";

// At zoom 8 a degree is 182 pixels, so with this view the squares' centres are at these pixels of the page.
const VIEW = { center: [1.5, 0], zoom_start: 8, tiles: null };
const [WEST, MIDDLE, EAST] = [-182, 0, 182].map((offset) => [600 + offset, 450]);
const HOSTILE = [
  '</script><img src=x onerror="window.hacked=1">',
  "`${a}` \\ 'b' \"c\" {{d}}",
  "a.b[0] <!-- &amp;",
];

needs("chromium")("an interactive map in Chromium", () => {
  let browser, server, opened;
  const site = { html: "", tiles: "good", requests: [] };
  const tile = encodePng({ width: 1, height: 1, data: Uint8ClampedArray.of(200, 220, 200, 255) });

  beforeAll(async () => {
    browser = await launchBrowser();
    server = await serve((request, response) => {
      if (request.url === "/") return response.writeHead(200, { "content-type": "text/html" }).end(site.html);
      site.requests.push(request.headers.referer);
      if (site.tiles === "down") return response.writeHead(503).end();
      const isRefused = site.tiles === "blocked" || !request.headers.referer;
      response.writeHead(isRefused ? 403 : 200, { "content-type": "image/png" }).end(tile);
    });
  });
  afterAll(() => Promise.all([browser.close(), server.close()]));
  afterEach(async () => {
    const { page, blocked, errors } = opened;
    await page.context().close();
    expect(blocked).toEqual([]);
    expect(errors.filter((error) => site.tiles === "good" || !/status of (403|503)/.test(error))).toEqual([]);
    Object.assign(site, { tiles: "good", requests: [] });
  });

  async function open(map, { served = false, count = 1, ...options } = {}) {
    site.html = typeof map === "string" ? map : await map.to_html();
    opened = await openPage(browser, options);
    await opened.page.goto(served ? server.url : fileUrl(site.html));
    if (count > 0) await drawn(opened.page, count);
    return opened.page;
  }
  const poll = (read) => expect.poll(read, { timeout: 20_000 });
  const cells = (page, within) => () => page.locator(`${within} :is(th, td)`).allTextContents();
  const tooltip = (page) => cells(page, ".leaflet-tooltip:not([style*='opacity: 0'])");
  const alphaAt = (page, pixel) => async () => (await dataAt(page, ...pixel))[3];
  const basemap = (page) => () => page.locator(".geonote-live").getAttribute("data-basemap");
  const withTiles = () =>
    squares().explore({ tiles: `${server.url}/{z}/{x}/{y}.png`, attr: "© <b>Local</b>" });

  test("hovering shows the row under the pointer, and clicking opens its popup", async () => {
    const page = await open(squares().explore("value", { ...VIEW, tooltip: "name", popup: true }));
    await page.mouse.move(...WEST);
    await poll(tooltip(page)).toEqual(["name", "west"]);
    await page.mouse.move(...EAST);
    await poll(tooltip(page)).toEqual(["name", "east"]);
    await page.mouse.move(600, 200);
    await poll(tooltip(page)).toEqual([]);
    await page.mouse.click(...MIDDLE);
    await poll(cells(page, ".leaflet-popup")).toEqual(["name", "middle", "value", "2"]);
  });

  test("a layer's switch hides it and its legend", async () => {
    const map = squares().explore("name", { ...VIEW, name: "Squares", legend_kwds: { position: "topleft" } });
    points_from_xy([1.5], [1], { crs: 4326 }).explore({ m: map, name: "Dot" });
    const page = await open(map);
    expect(await page.locator(".leaflet-top.leaflet-left .geonote-legend-entry").allTextContents()).toEqual([
      "east",
      "middle",
      "west",
    ]);
    await page.getByLabel("Squares", { exact: true }).uncheck();
    await poll(alphaAt(page, MIDDLE)).toBe(0);
    expect(await page.locator(".geonote-legend").count()).toBe(0);
    expect(await alphaAt(page, [600, 450 - 182])()).toBeGreaterThan(200);
    await page.getByLabel("Squares", { exact: true }).check();
    await poll(alphaAt(page, MIDDLE)).toBeGreaterThan(150);
    expect(await page.locator(".geonote-legend").count()).toBe(1);
  });

  test.each([
    [false, [false, true, false]],
    [true, [true, true, false]],
  ])("the slider steps through dates (cumulative: %s)", async (cumulative, visible) => {
    const day = to_datetime(["2020-01-01", "2020-01-02", "2020-01-03"]);
    const page = await open(squares({ day }).explore({ ...VIEW, time: "day", time_kwds: { cumulative } }));
    const shown = () =>
      Promise.all([WEST, MIDDLE, EAST].map(async (pixel) => (await alphaAt(page, pixel)()) > 0));
    expect(await shown()).toEqual([true, true, true]);
    await page.getByRole("slider").fill("2");
    await poll(shown).toEqual(visible);
    expect(await page.locator(".geonote-time output").textContent()).toBe("2020-01-02");
  });

  test("the keyboard steps through features and opens them", async () => {
    const page = await open(squares().explore({ ...VIEW, tooltip: "name", popup: "value" }));
    await page.keyboard.press("Tab");
    await page.keyboard.press("n");
    await poll(tooltip(page)).toEqual(["name", "west"]);
    await page.keyboard.press("n");
    await poll(tooltip(page)).toEqual(["name", "middle"]);
    await page.keyboard.press("Enter");
    await poll(cells(page, ".leaflet-popup")).toEqual(["value", "2"]);
  });

  test("a cluster opens into its points", async () => {
    const geometry = points_from_xy([1.49, 1.51], [0, 0]);
    const page = await open(
      new GeoDataFrame({ id: [7, 8] }, { geometry, crs: 4326 }).explore({ ...VIEW, cluster: true }),
    );
    expect((await dataAt(page, 600, 443)).slice(0, 3)).toEqual([255, 255, 255]);
    await page.mouse.click(...MIDDLE);
    await poll(alphaAt(page, MIDDLE)).toBe(0);
    await page.locator(".geonote-live").press("n");
    await poll(tooltip(page)).toEqual(["id", "7"]);
  });

  test("holes are holes whichever way the rings wind", async () => {
    const rings = [box(0, -1, 3, 1), box(1, -0.5, 2, 0.5)].map((shape) => [...shape.exterior.coords]);
    const page = await open(new GeoSeries([new Polygon(rings[0], [rings[1]])], { crs: 4326 }).explore(VIEW));
    expect(await alphaAt(page, MIDDLE)()).toBe(0);
    expect(await alphaAt(page, WEST)()).toBeGreaterThan(150);
  });

  test("a circle's radius is in metres on the ground", async () => {
    // At latitude 60 and zoom 8 a pixel is 305.7 m.
    const options = { ...VIEW, center: [0, 60], marker_type: "circle", marker_kwds: { radius: 30_570 } };
    const page = await open(points_from_xy([0], [60], { crs: 4326 }).explore(options));
    expect(await alphaAt(page, [600 + 97, 450])()).toBeGreaterThan(0);
    expect(await alphaAt(page, [600 + 103, 450])()).toBe(0);
  });

  test("positions stay true when the view reaches past the top of the world", async () => {
    const page = await open(
      points_from_xy([90], [70], { crs: 4326 }).explore({ ...VIEW, center: [0, 0], zoom_start: 1 }),
    );
    const [x, y] = mercator(90, 70).map((share) => (share - 0.5) * 512);
    expect(await alphaAt(page, [600 + x, 450 + y - 3])()).toBeGreaterThan(200);
    expect(await alphaAt(page, [600 + x, 450 + y + 3])()).toBeGreaterThan(200);
  });

  test("markup in names and values stays text", async () => {
    const [name] = HOSTILE;
    const map = squares({ [name]: HOSTILE }).explore(name, { ...VIEW, popup: true });
    squares().geometry.explore({ m: map, name: HOSTILE[1], show: false });
    const page = await open(map);
    expect(await page.locator(".geonote-legend-title").textContent()).toBe(name);
    expect((await page.locator(".geonote-legend-entry").allTextContents()).sort()).toEqual(
      HOSTILE.toSorted(),
    );
    const switches = await page.locator(".leaflet-control-layers-overlays label").allTextContents();
    expect(switches.map((text) => text.trim())).toEqual(HOSTILE.slice(0, 2));
    for (const [i, pixel] of [WEST, MIDDLE, EAST].entries()) {
      await page.mouse.move(...pixel);
      await poll(tooltip(page)).toEqual([name, HOSTILE[i]]);
    }
    await page.mouse.click(...WEST);
    await poll(cells(page, ".leaflet-popup")).toEqual([name, name]);
    expect(await page.evaluate(() => window.hacked)).toBeUndefined();
  });

  test("a served page asks for tiles with a Referer, even where the page forbids one, and credits them", async () => {
    const html = (await withTiles().to_html()).replace(
      "<title>",
      '<meta name="referrer" content="no-referrer"><title>',
    );
    const page = await open(html, { served: true });
    await page.locator(".leaflet-tile-loaded").first().waitFor();
    await page.waitForLoadState("networkidle");
    expect(new Set(site.requests)).toEqual(new Set([`${server.url}/`]));
    expect(await basemap(page)()).toBe("tiles");
    expect(await page.locator(".leaflet-control-attribution").textContent()).toBe("© <b>Local</b>");
  });

  test("a page from a file asks for no tiles, and shows the land", async () => {
    const page = await open(withTiles());
    expect(await basemap(page)()).toBe("outlines");
    expect(site.requests).toEqual([]);
  });

  test.each(["down", "blocked"])("tiles that are %s give way to the land", async (state) => {
    site.tiles = state;
    const page = await open(withTiles(), { served: true });
    await poll(basemap(page)).toBe("outlines");
    expect(await page.locator(".leaflet-tile").count()).toBe(0);
  });

  test("maps on one page do not disturb each other", async () => {
    const fragments = ["first", "second"].map((word) =>
      htmlOf(squares({ word: [word, word, word] }).explore({ ...VIEW, height: 400 })),
    );
    const page = await open(`<!doctype html><body style="margin:0">${fragments.join("")}`, { count: 2 });
    await page.mouse.move(600, 600);
    await poll(tooltip(page)).toEqual(["word", "second"]);
    await page.mouse.move(600, 200);
    await poll(tooltip(page)).toEqual(["word", "first"]);
    expect(await page.evaluate(() => window.L)).toBeUndefined();
  });

  test("empty frames, columns without values, constants and single points all draw", async () => {
    const maps = [
      squares().head(0).explore("value", { tiles: null }),
      squares({ value: [null, null, null] }).explore("value", { tiles: null }),
      squares({ value: [5, 5, 5] }).explore("value", { tiles: null, scheme: "quantiles" }),
      points_from_xy([1], [2], { crs: 4326 }).explore({ tiles: null, marker_kwds: { icon: "home" } }),
      points_from_xy([1], [2]).explore(),
    ];
    const page = await open(`<!doctype html>${maps.map(htmlOf).join("")}`, {
      count: 5,
    });
    const inked = await page
      .locator("canvas.geonote-data")
      .evaluateAll((all) =>
        all.map((c) => c.getContext("2d").getImageData(0, 0, c.width, c.height).data.some(Boolean)),
      );
    expect(inked).toEqual([false, true, true, true, true]);
  });

  test("the picture stands in where scripts do not run", async () => {
    const page = await open(squares().explore(VIEW), { javaScriptEnabled: false, count: 0 });
    expect(await page.getByAltText(/InteractiveMap of "Layer 1"/).isVisible()).toBe(true);
  });
});
