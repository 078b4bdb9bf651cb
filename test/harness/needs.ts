import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { describe } from "vitest";
import { packageRoot } from "../../src/support/paths.js";

function onPath(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

const peers = process.env.GEONOTE_PEERS ?? join(homedir(), ".cache", "geonote-peers");
const sharedData = process.env.GEONOTE_SHARED_DATA ?? resolve(packageRoot, "../shared/data");

/** The folder of the peers' programs: `python`, `jupyter`. */
export const peerBin = join(peers, process.platform === "win32" ? "Scripts" : "bin");
export const chromiumPath =
  process.env.GEONOTE_CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
export const postgisUrl = process.env.GEONOTE_TEST_POSTGIS;

/** A path in the reference data. */
export const shared = (...segments) => join(sharedData, ...segments);

const TOOLS = {
  python: [
    existsSync(peerBin),
    "run `npm run peers` to install GeoPandas, Jupyter and the other Python peers",
  ],
  shared: [existsSync(sharedData), "put the reference data in ../shared/data, or set GEONOTE_SHARED_DATA"],
  chromium: [chromiumPath, "install Chromium, or set GEONOTE_CHROMIUM to a browser's path"],
  postgis: [postgisUrl, "set GEONOTE_TEST_POSTGIS to the URL of a scratch PostGIS database"],
  gdal: [onPath("gdaldem"), "install GDAL's programs (Debian: gdal-bin)"],
  spatialite: [
    onPath("sqlite3"),
    "install sqlite3 and mod_spatialite (Debian: sqlite3 libsqlite3-mod-spatialite)",
  ],
  poppler: [onPath("pdftoppm"), "install pdftoppm (Debian: poppler-utils)"],
};

/** `needs("python", "shared")("title", () => ...)` is a `describe` that is skipped, with advice, without them. */
export function needs(...tools) {
  const absent = tools.filter((tool) => !TOOLS[tool][0]);
  if (absent.length === 0) return describe;
  return (title, body) => {
    process.stderr.write(`Skipping "${title}": ${absent.map((tool) => TOOLS[tool][1]).join("; ")}.\n`);
    describe.skip(title, body);
  };
}
