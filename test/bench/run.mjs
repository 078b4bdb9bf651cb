// Usage: npm run bench -- [suite...] [--jobs a,b] [--engines turf,duckdb] [--scale 1] [--repeats 5] [--no-install]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ENGINES, JOBS } from "./catalogue.mjs";
import { home, installPeers, python } from "./workspace.mjs";

const SUITES = ["speed", "maps", "large", "growth"];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    jobs: { type: "string" },
    engines: { type: "string" },
    scale: { type: "string", default: "1" },
    repeats: { type: "string", default: "5" },
    "no-install": { type: "boolean" },
  },
});

function chosen(kind, asked, all) {
  const unknown = asked?.find((name) => !all.includes(name));
  if (unknown) throw new Error(`There is no ${kind} "${unknown}". Choose from: ${all.join(", ")}.`);
  return asked?.length ? asked : all;
}

function versions() {
  const script = `
import shapely
from importlib.metadata import version
names = ["geopandas", "shapely", "pandas", "pyogrio", "matplotlib", "folium", "rasterstats", "duckdb", "sedonadb"]
print(*(f"{name} {version(name)}" for name in names), f"GEOS {shapely.geos_version_string}", sep=", ")`;
  const turf = JSON.parse(
    readFileSync(join(home, "node/node_modules/@turf/turf/package.json"), "utf8"),
  ).version;
  return `Node ${process.versions.node}, ${execFileSync(python, ["-c", script], { encoding: "utf8" }).trim()}, Turf ${turf}`;
}

const ids = chosen(
  "job",
  values.jobs?.split(","),
  JOBS.map(({ id }) => id),
);
const settings = {
  jobs: JOBS.filter(({ id }) => ids.includes(id)),
  engines: chosen("engine", values.engines?.split(","), ENGINES),
  scale: Number(values.scale),
  repeats: Number(values.repeats),
};
const suites = chosen("suite", positionals, SUITES);

if (!values["no-install"]) installPeers();
console.log(
  `${availableParallelism()} cores (${cpus()[0].model}), ${Math.round(totalmem() / 2 ** 30)} GB. ${versions()}.`,
);
if (settings.scale !== 1) console.log(`Sizes are ${settings.scale} times those in the titles.`);
for (const suite of suites) await (await import(`./suites/${suite}.mjs`)).default(settings);
