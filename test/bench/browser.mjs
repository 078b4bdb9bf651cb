import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { home } from "./workspace.mjs";

const LIBRARIES = [
  [/\/leaflet\.js$/, "leaflet/dist/leaflet.js"],
  [/\/leaflet\.css$/, "leaflet/dist/leaflet.css"],
  [/\/jquery[^/]*\.js$/, "jquery/dist/jquery.min.js"],
  [/\/d3\.min\.js$/, "d3/d3.min.js"],
];

/** What folium needs from a CDN comes from disk, and what these pages do not use is empty. */
function serveLocally(route) {
  const file = LIBRARIES.find(([pattern]) => pattern.test(route.request().url()))?.[1];
  return route.fulfill(file ? { path: join(home, "node/node_modules", file) } : { body: "" });
}

/** Seconds from opening a saved map in a new Chromium until it is drawn and has shown a tooltip. */
export async function openAndHover(path) {
  const browser = await chromium.launch({
    executablePath: process.env.GEONOTE_CHROMIUM ?? "/usr/bin/chromium",
    args: ["--disable-gpu", "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
    page.setDefaultTimeout(600_000);
    await page.route(/^https?:/, serveLocally);
    const start = performance.now();
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector("canvas.geonote-data[data-state=painted], .leaflet-overlay-pane > svg", {
      state: "attached",
    });
    const hasTooltip = () =>
      Boolean(
        (document.querySelector(".geonote-map")?.shadowRoot ?? document).querySelector(".leaflet-tooltip"),
      );
    for (let step = 0; !(await page.evaluate(hasTooltip)); step++) {
      if (step === 400) throw new Error(`No tooltip appeared in ${path}.`);
      await page.mouse.move(560 + 3 * (step % 20), 420 + 3 * Math.floor(step / 20));
    }
    return (performance.now() - start) / 1000;
  } finally {
    await browser.close();
  }
}
