import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packageRoot } from "../../src/support/paths.js";
import { launchBrowser, openPage } from "../harness/browser.js";
import { needs, scratchFolder } from "../harness/index.js";
import { exec, geonote, jupyterEnvironment, writeNotebook } from "../kernel/helpers.js";
import { FAILURES, startLab } from "./jupyter-lab.js";

const LESSON = "01-introduction.ipynb";
const LIVE_MAP = "div.geonote-map[data-state=ready]";

function folderWithLesson() {
  const folder = scratchFolder();
  copyFileSync(join(packageRoot, "notebooks", LESSON), join(folder, LESSON));
  return folder;
}

async function tooltipAtCentre(map) {
  await map.hover();
  return map.locator(".leaflet-tooltip").innerText();
}

async function expectLesson(page, outputs) {
  expect(await outputs.locator("table").first().innerText()).toMatch(
    /name\s+geometry[^]*Kingston upon Thames\s+POLYGON/,
  );
  const plots = await outputs
    .locator("> img")
    .evaluateAll(
      (images) => images.filter((image) => image.checkVisibility() && image.naturalWidth > 300).length,
    );
  expect(plots).toBe(5);
  // The middle of London's bounding box lies by the Thames at Waterloo.
  expect(await tooltipAtCentre(page.locator(LIVE_MAP))).toMatch(/(Southwark|Lambeth)\s+area\s+2\d\./);
}

needs("chromium")("in a browser", () => {
  let browser;
  beforeAll(async () => void (browser = await launchBrowser()));
  afterAll(() => browser.close());

  test("the introduction's report works from a file, offline, and prints its map as a picture", async () => {
    const cwd = folderWithLesson();
    const { code, stderr } = await geonote(["report", LESSON, "-o", "report.html"], {
      cwd,
      env: { PATH: cwd },
    });
    expect([code, stderr]).toEqual([0, ""]);
    const { page, blocked, errors } = await openPage(browser);
    await page.goto(pathToFileURL(join(cwd, "report.html")).href);
    await expectLesson(page, page.locator(".output"));
    expect(await page.locator(".katex").count()).toBe(2);
    await page.emulateMedia({ media: "print" });
    expect([
      await page.locator(LIVE_MAP).isVisible(),
      await page.locator(".in-print img").isVisible(),
    ]).toEqual([false, true]);
    expect([blocked, errors]).toEqual([[], []]);
  });

  needs("python")("with Jupyter", () => {
    test("the introduction runs in JupyterLab", async () => {
      const lab = await startLab(folderWithLesson());
      try {
        const { page, blocked } = await openPage(browser);
        await lab.runAll(page, LESSON);
        expect(await page.locator(FAILURES).allInnerTexts()).toEqual([]);
        await expectLesson(page, page.locator(".jp-OutputArea-output"));
        expect(blocked).toEqual([]);
      } finally {
        await lab.stop();
      }
    });

    test("several maps work in nbconvert's page, and in a report that holds Leaflet once", async () => {
      const options = { cwd: scratchFolder(), env: jupyterEnvironment() };
      const square = (name) =>
        `new GeoDataFrame({ name: ["${name}"] }, { geometry: [box(0, 50, 1, 51)], crs: 4326 }).explore()`;
      writeNotebook(options.cwd, [
        'import { box, GeoDataFrame } from "geonote"',
        square("first"),
        square("second"),
      ]);
      await geonote(["run", "notebook.ipynb", "-o", "notebook.ipynb"], options);
      await geonote(["report", "notebook.ipynb", "--no-execute", "-o", "report.html"], options);
      await exec("jupyter", ["nbconvert", "--to", "html", "notebook.ipynb"], options);
      expect(
        readFileSync(join(options.cwd, "report.html"), "utf8").split('<script data-geonote-runtime="map">'),
      ).toHaveLength(2);
      for (const file of ["report.html", "notebook.html"]) {
        const { page } = await openPage(browser);
        await page.goto(pathToFileURL(join(options.cwd, file)).href);
        expect(await tooltipAtCentre(page.locator(LIVE_MAP).nth(1))).toContain("second");
        expect(await tooltipAtCentre(page.locator(LIVE_MAP).nth(0))).toContain("first");
      }
    });
  });
});
