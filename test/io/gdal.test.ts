import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { zipSync } from "fflate";
import { beforeAll, expect, test } from "vitest";
import { list_layers, read } from "../../src/index.js";
import { findGdal } from "../../src/io/gdal/process.js";
import { needs, python, scratchFolder } from "../harness/index.js";
import { columnsOf, fileOf, freshPath } from "./files.js";
import { frameOf } from "./stores/frames.js";

test("without gdal3.js, the error gives the command that installs it", () => {
  expect(() => findGdal('"a.gml"', [scratchFolder()])).toThrow(/"a.gml" .*npm install gdal3.js/);
});

test("GML that defines entities is refused", async () => {
  const text =
    '<!DOCTYPE a [<!ENTITY e "text">]><FeatureCollection xmlns:gml="http://www.opengis.net/gml">&e;</FeatureCollection>';
  await expect(read(fileOf("a.gml", text))).rejects.toThrow(/does not expand/);
});

test("GML in UTF-16 is not called damaged", async () => {
  const text = '\ufeff<?xml version="1.0"?><FeatureCollection xmlns:gml="http://www.opengis.net/gml"/>';
  await expect(read(fileOf("a.gml", Buffer.from(text, "utf16le")))).rejects.toThrow(
    /UTF-16.*Save it as UTF-8/,
  );
});

needs("python")("files that GeoPandas wrote, through gdal3.js", () => {
  const folder = dirname(freshPath("a"));
  const values = { name: ["Dún Laoghaire", "Bray"], pop: [26525, 33512], share: [0.25, null] };
  const lines = [
    "LINESTRING (724000 728000, 724100 728200, 724300 728200)",
    "LINESTRING (726000 718000, 726100 718200, 726300 718200)",
  ];

  beforeAll(async () => {
    await frameOf(values, lines).to_parquet(join(folder, "towns.parquet"));
    python(
      `
      import os, geopandas
      os.chdir(data)
      towns = geopandas.read_parquet("towns.parquet").astype({"pop": "int32"})
      for name in ["towns.gml", "towns.gdb"]: towns.to_file(name, driver={"gml": "GML", "gdb": "OpenFileGDB"}[name[-3:]])
      for name in ["towns.tab", "towns.mif"]: towns.to_file(name, driver="MapInfo File", encoding="cp1252")
      towns.geometry.to_file("towns.dxf", driver="DXF")
      towns.to_crs(4326).to_file("degrees.gml", driver="GML")
      result = None`,
      folder,
    );
  }, 60_000);

  test.each(["gml", "gdb", "tab", "mif", "dxf"])(
    "a .%s has its values, positions and CRS, and nothing is written beside it",
    async (extension) => {
      const before = readdirSync(folder);
      const frame = await read(join(folder, `towns.${extension}`));
      // MapInfo's binary format keeps coordinates on a grid, and has no missing numbers.
      [724000, 718000, 726300, 728200].forEach((bound, i) =>
        expect(Math.abs(frame.total_bounds[i] - bound)).toBeLessThan(extension === "tab" ? 0.02 : 1e-4),
      );
      if (extension === "dxf") return expect([frame.size, frame.crs]).toEqual([2, null]);
      expect(columnsOf(frame)).toMatchObject({
        ...values,
        share: [0.25, /tab|mif/.test(extension) ? 0 : null],
      });
      expect(frame.to_crs(2157).total_bounds[0]).toBeCloseTo(724000, 1);
      expect(readdirSync(folder)).toEqual(before);
    },
  );

  test("GML in degrees comes longitude first", async () => {
    const frame = await read(join(folder, "degrees.gml"));
    expect(frame.total_bounds[0]).toBeCloseTo(-6.14, 1);
    expect(frame.crs.to_epsg()).toBe(4326);
  });

  test("a zipped geodatabase or MapInfo table reads, with filters", async () => {
    const zipped = (paths, prefix) =>
      zipSync(Object.fromEntries(paths.map((path) => [prefix + basename(path), readFileSync(path)])));
    const database = zipped(
      readdirSync(join(folder, "towns.gdb")).map((name) => join(folder, "towns.gdb", name)),
      "data/towns.gdb/",
    );
    const table = zipped(
      ["tab", "dat", "map", "id"].map((extension) => join(folder, `towns.${extension}`)),
      "",
    );
    expect(columnsOf(await list_layers(database)).name).toEqual(["towns"]);
    for (const zip of [database, table])
      expect(columnsOf(await read(zip, { where: "pop > 30000" })).name).toEqual(["Bray"]);
  });

  test.each(["gml", "dxf", "mif"])("a .%s cut short is an error that names it", async (extension) => {
    const bytes = readFileSync(join(folder, `towns.${extension}`));
    const path = fileOf(`cut.${extension}`, bytes.subarray(0, bytes.lastIndexOf("726100")));
    if (extension === "mif")
      writeFileSync(path.replace(/mif$/, "mid"), readFileSync(join(folder, "towns.mid")));
    await expect(read(path)).rejects.toThrow(`cut.${extension}`);
  });
});
