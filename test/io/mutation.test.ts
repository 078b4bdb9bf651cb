import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { read } from "../../src/index.js";
import { warningsOf } from "../harness/index.js";
import { fileOf, freshPath } from "./files.js";
import { COMMON, EVERY_TYPE, frameOf, POLYGONS_Z } from "./stores/frames.js";

const ROUNDS = Number(process.env.GEONOTE_MUTATIONS ?? 60);
const folder = dirname(freshPath("a"));
const values = frameOf(COMMON, POLYGONS_Z);
const shapes = frameOf({ n: EVERY_TYPE.map((_, i) => i) }, EVERY_TYPE, 4326);
const points = frameOf({ name: ["a", "é"], ele: [1.5, 2] }, ["POINT (1 2)", "POINT (3 4)"], 4326);

const SAMPLES = {
  "a.shp": [values],
  "a.shp.zip": [values],
  "a.geojson": [values],
  "a.geojsonl.gz": [shapes],
  "a.csv": [values],
  "a.wkt": [shapes],
  "a.kml": [shapes],
  "a.gpx": [points],
  "a.xlsx": [values],
  "a.gpkg": [values],
  "a.sqlite": [shapes],
  "a.fgb": [values],
  "shapes.fgb": [shapes.head(7), { spatial_index: true }],
  "a.parquet": [values],
  "native.parquet": [values, { compression: "none", geometry_encoding: "geoarrow" }],
  "a.feather": [values],
  "native.arrows": [values, { compression: "uncompressed", geometry_encoding: "geoarrow" }],
};

const TOPOLOGY = {
  type: "Topology",
  transform: { scale: [0.5, 0.5], translate: [10, 20] },
  objects: {
    a: {
      type: "GeometryCollection",
      geometries: [{ type: "Polygon", arcs: [[0, -2]], properties: { n: 1 } }],
    },
  },
  arcs: [
    [
      [0, 0],
      [4, 0],
      [0, 4],
    ],
    [
      [0, 0],
      [4, 4],
    ],
  ],
};

beforeAll(() =>
  warningsOf(async () => {
    writeFileSync(join(folder, "a.topojson"), JSON.stringify(TOPOLOGY));
    for (const [name, [frame, options]] of Object.entries(SAMPLES))
      await frame.to_file(join(folder, name), options);
  }),
);

// In a process of its own, since a loop or an allocation without end cannot be stopped from within.
test(
  "a mutated file gives a frame or a clear error, within a cap on time and memory",
  { timeout: 900_000 },
  () => {
    const targets = [...Object.keys(SAMPLES), "a.shx", "a.dbf", "a.prj", "a.topojson"];
    const script = join(import.meta.dirname, "mutate.mjs");
    const run = spawnSync(
      process.execPath,
      ["--max-old-space-size=400", script, folder, String(ROUNDS), ...targets],
      { encoding: "utf8", timeout: 2000 * ROUNDS, maxBuffer: 2 ** 28 },
    );
    const lines = run.stdout.trim().split("\n");
    expect(run.status, `stopped at ${lines.at(-1)}\n${run.stderr.slice(0, 600)}`).toBe(0);
    const { faults, frames, errors, peakMegabytes } = JSON.parse(lines.at(-1));
    expect(faults).toEqual([]);
    expect(frames + errors).toBe(targets.length * ROUNDS);
    expect(Math.min(frames, errors)).toBeGreaterThan(ROUNDS);
    expect(peakMegabytes).toBeLessThan(700);
  },
);

// Delimited text, WKT and Arrow streams may end after any record, so a cut there leaves a valid file.
test.each(Object.keys(SAMPLES).filter((name) => !/\.(shp|csv|wkt|arrows)$/.test(name)))(
  "%s cut short is an error that names it",
  async (name) => {
    const bytes = readFileSync(join(folder, name));
    for (const length of [0.02, 0.3, 0.5, 0.7, 0.9]
      .map((share) => Math.floor(bytes.length * share))
      .concat(bytes.length - 3))
      await expect(read(fileOf(name, bytes.subarray(0, length))), `${length} bytes`).rejects.toThrow(name);
  },
);
