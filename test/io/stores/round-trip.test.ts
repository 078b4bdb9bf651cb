import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { TABLE } from "../../../src/api/internal.js";
import { read, read_feather, read_parquet } from "../../../src/index.js";
import { scratchFolder, warningsOf } from "../../harness/index.js";
import {
  cellsOf,
  COMMON,
  crsOf,
  EMPTIES,
  EVERY_TYPE,
  frameOf,
  geometries,
  POLYGONS_Z,
  RICH,
  typesOf,
} from "./frames.js";

async function again(frame, extension, options) {
  const folder = scratchFolder();
  const path = join(folder, `it's #1 é?.${extension}`);
  await frame.to_file(path, options);
  const result = await read(path);
  expect(readdirSync(folder)).toHaveLength(1);
  return result;
}

async function expectKept(frame, extension, options) {
  const result = await again(frame, extension, options);
  expect(cellsOf(result)).toEqual(cellsOf(frame));
  expect(Object.entries(typesOf(result))).toEqual(Object.entries(typesOf(frame)));
  return result;
}

describe.each(["gpkg", "sqlite", "fgb", "parquet", "feather", "arrows"])("a .%s file", (extension) => {
  test("keeps the common column types, nulls, Z and the CRS, without a warning", async () => {
    let result;
    expect(
      await warningsOf(async () => (result = await expectKept(frameOf(COMMON, POLYGONS_Z), extension))),
    ).toEqual([]);
    expect(crsOf(result).to_epsg()).toBe(2157);
  });

  test("keeps every geometry type, and measures", async () => {
    await expectKept(frameOf({}, EVERY_TYPE), extension);
    await expectKept(frameOf({}, ["LINESTRING M (0 0 5, 1 1 6)"]), extension);
    await expectKept(frameOf({}, ["POINT ZM (1 2 3 4)", null]), extension);
  });

  test("keeps empty geometries, or says that it cannot", async () => {
    const frame = frameOf({}, EMPTIES);
    if (!/sqlite|fgb/.test(extension)) return void (await expectKept(frame, extension));
    const warnings = await warningsOf(async () =>
      expect(cellsOf(await again(frame, extension)).geometry).toEqual(EMPTIES.map(() => null)),
    );
    expect(warnings).toEqual([expect.stringMatching(/no empty geometries, so 7 rows/)]);
  });

  test("keeps no CRS, and one without a code", async () => {
    expect(crsOf(await again(frameOf({}, ["POINT (1 2)"], null), extension))).toBeNull();
    const custom = "+proj=laea +lat_0=41 +lon_0=-71 +datum=WGS84 +units=us-ft";
    expect(crsOf(await again(frameOf({}, ["POINT (1 2)"], custom), extension)).equals(custom)).toBe(true);
  });

  test("keeps the columns of a frame without rows", async () => {
    const result = await again(frameOf(COMMON, POLYGONS_Z).head(0), extension);
    expect([result.size, result.columns]).toEqual([0, [...Object.keys(COMMON), "geometry"]]);
    expect(typesOf(result)).toMatchObject({
      flag: "bool",
      count: "integer",
      "PM2.5": "float",
      bytes: "binary",
    });
  });

  test("keeps awkward names and long text", async () => {
    const columns = Object.fromEntries(
      ["__proto__", "fid", "geom", "ogc_fid", "bbox", "a.b"].map((name) => [name, [7, 7]]),
    );
    await expectKept(
      frameOf({ ...columns, text: ["a\0b", "long ".repeat(9000)] }, ["POINT (1 2)", "POINT (3 4)"]),
      extension,
    );
  });

  test("keeps mixed values as JSON, with a warning", async () => {
    const frame = frameOf({ value: [1, "1", { a: [true] }, null] }, POLYGONS_Z);
    const warnings = await warningsOf(async () =>
      expect((await again(frame, extension)).get("value").to_list()).toEqual([1, "1", { a: [true] }, null]),
    );
    expect(warnings).toEqual([expect.stringMatching(/"value".* JSON/)]);
  });
});

test.each(["gpkg", "sqlite", "fgb"])(
  "a .%s file warns of durations and named time zones",
  async (extension) => {
    let cells;
    const warnings = await warningsOf(
      async () =>
        (cells = cellsOf(
          await again(frameOf({ dublin: RICH.dublin, wait: RICH.wait }, POLYGONS_Z), extension),
        )),
    );
    expect(warnings).toEqual([
      expect.stringContaining("Europe/Dublin"),
      expect.stringContaining("durations"),
    ]);
    expect([cells.dublin[0], cells.dublin[2], cells.wait[0]]).toEqual([
      "2020-01-15T08:30:00.000001Z",
      "2020-07-15T23:00:00Z",
      "PT90S",
    ]);
  },
);

describe.each(["parquet", "feather"])("a .%s file", (extension) => {
  test("keeps zones, durations, categories and a second geometry", async () => {
    const centre = geometries(["POINT (1 2)", "POINT EMPTY", null, "POINT (3 4)"], 4326);
    const result = await expectKept(frameOf({ ...RICH, centre }, POLYGONS_Z), extension);
    const { columns, geometryName } = result[TABLE];
    expect([geometryName, columns.get("centre").crs.to_epsg(), columns.get("dublin").timeZone]).toEqual([
      "geometry",
      4326,
      "Europe/Dublin",
    ]);
    expect(columns.get("grade").dictionary).toEqual(["low", "middle", "high"]);
  });

  test("keeps the index", async () => {
    const frame = frameOf(COMMON, POLYGONS_Z);
    const labelled = await again(frame.set_index(["naive", "count"]), extension);
    expect(cellsOf(labelled.reset_index())).toEqual(cellsOf(frame));
    expect((await again(frame.tail(2), extension))[TABLE].index.label(0)).toBe(2);
    expect((await again(frame.tail(2), extension, { index: false }))[TABLE].index.label(0)).toBe(0);
  });

  test.each(EVERY_TYPE.slice(0, 6).map((wkt, at) => [wkt, EMPTIES[at]]))(
    "keeps %s in the native encoding",
    (wkt, empty) =>
      expectKept(frameOf({}, [wkt, null, empty, wkt]), extension, { geometry_encoding: "geoarrow" }),
  );

  test("refuses mixed kinds in the native encoding", () =>
    expect(again(frameOf({}, EVERY_TYPE), extension, { geometry_encoding: "geoarrow" })).rejects.toThrow(
      /Use \{ geometry_encoding: "WKB" \}/,
    ));
});

test.each(["gzip", "brotli", "lz4", "none", null])("Parquet is written with compression %s", (compression) =>
  expectKept(frameOf(COMMON, POLYGONS_Z), "parquet", { compression, row_group_size: 3 }),
);

test("the named readers take bytes, and refuse another format", async () => {
  const path = join(scratchFolder(), "a");
  const frame = frameOf({ a: [1, 2] });
  await frame.to_feather(path, { compression: "uncompressed" });
  expect(cellsOf(await read_feather(readFileSync(path)))).toEqual({ a: ["1", "2"] });
  await expect(read_parquet(path)).rejects.toThrow(/holds Arrow, not Parquet/);
  await frame.to_parquet(path);
  expect(cellsOf(await read_parquet(readFileSync(path)))).toEqual({ a: ["1", "2"] });
});
