// The benchmark's own folder: the peers, installed from their registries, and the seeded inputs.
import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const windows = process.platform === "win32";
const PYTHON_PEERS = (
  "geopandas shapely pandas pyogrio pyarrow matplotlib mapclassify folium rasterio rasterstats " +
  "duckdb-extension-spatial duckdb-extensions sedonadb geoarrow-pyarrow"
).split(" ");
// The last three are what folium's pages load from a CDN.
const NODE_PEERS = "@turf/turf@latest leaflet@1.9.3 jquery@3.7.1 d3@3.5.5";

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));
export const home = process.env.GEONOTE_BENCH_HOME ?? join(homedir(), ".cache", "geonote-bench");
export const python = join(home, "python", ...(windows ? ["Scripts", "python.exe"] : ["bin", "python"]));

const run = (command, args) => execFileSync(command, args, { stdio: ["ignore", 2, 2] });

/** Installs the peers, or brings them up to their current versions. */
export function installPeers() {
  if (!existsSync(python)) run(windows ? "py" : "python3", ["-m", "venv", join(home, "python")]);
  run(python, [
    "-m",
    "pip",
    "install",
    "--quiet",
    "--disable-pip-version-check",
    "--upgrade",
    ...PYTHON_PEERS,
  ]);
  mkdirSync(join(home, "node"), { recursive: true });
  execSync(`npm install --prefix . --silent --ignore-scripts ${NODE_PEERS}`, { cwd: join(home, "node") });
}

export async function boroughsPath() {
  const local = join(
    process.env.GEONOTE_SHARED_DATA ?? here("../../../shared/data"),
    "tutorial",
    "nybb_16a.zip",
  );
  return existsSync(local) ? local : (await import("geonote")).datasets.get_path("nybb");
}

function inputs(name, args) {
  const folder = join(home, "data", name);
  if (!existsSync(join(folder, "complete"))) {
    console.error(`Making the inputs in ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    run(python, ["-W", "ignore", here("make_data.py"), folder, ...args]);
    writeFileSync(join(folder, "complete"), "");
  }
  return folder;
}

/** The folder of inputs at a multiple of the stated sizes. */
export async function inputsAt(scale) {
  const counties = here("../../node_modules/us-atlas/counties-10m.json");
  return inputs(`x${scale}`, ["main", String(scale), await boroughsPath(), counties]);
}

export async function largeInputs() {
  return inputs("large", ["large", join(await inputsAt(1), "polygons.geojson")]);
}
