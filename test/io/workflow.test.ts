import { rmSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DataFrame, GeoDataFrame, list_layers, Point, read, read_csv } from "../../src/index.js";
import { collection, columnsOf, feature, freshPath, outcomeOf, typesOf } from "./files.js";

describe("air-quality readings through each format", async () => {
  const stamps = [0, 1, 2, 3, 4].map((hour) => `2021-06-01T0${hour}:00:00`);
  const text = `Timestamp,PM2.5,Temperature\n${stamps.map((stamp, i) => `${stamp},${i + 0.5},${14 + i}`).join("\n")}`;
  const table = await read_csv(Buffer.from(text), { parse_dates: ["Timestamp"], index_col: "Timestamp" });
  const readings = new GeoDataFrame(table, {
    geometry: stamps.map(() => new Point(715830, 734697)),
    crs: 2157,
  });
  const flat = columnsOf(readings.reset_index());
  const saved = async (name, options) => {
    const path = freshPath(name);
    return { path, ...(await outcomeOf(() => readings.to_file(path, options))) };
  };

  test("CSV keeps the geometry as WKT, and loses the CRS", async () => {
    const { path, warned } = await saved("a.csv");
    expect(warned).toMatch(/without their CRS.*\{ crs: 2157 \}/);
    expect((await read(path)).crs).toBeNull();
    expect(columnsOf(await read(path, { crs: 2157, parse_dates: ["Timestamp"] }))).toEqual(flat);
  });

  test("a shapefile cuts a name and says so, and names the parts that have gone", async () => {
    const { path, warned } = await saved("a.shp");
    expect(warned).toMatch(/"Temperature" is now "Temperatur"/);
    expect((await read(path)).columns).toEqual(["Timestamp", "PM2.5", "Temperatur", "geometry"]);
    for (const part of ["shx", "dbf", "prj"]) rmSync(path.replace(/shp$/, part));
    expect((await outcomeOf(() => read(path))).warned).toMatch(/missing "a.shx", "a.dbf", "a.prj"/);
  });

  test.each(["gpkg", "sqlite"])("a .%s file holds several layers and the timestamps", async (extension) => {
    const { path, warned } = await saved(`a.${extension}`, { layer: "all" });
    await readings.head(2).to_file(path, { layer: "first" });
    expect([warned, columnsOf(await list_layers(path)).name]).toEqual(["", ["all", "first"]]);
    const back = await read(path, { layer: "all" });
    expect([columnsOf(back), back.get("Timestamp").dtype]).toEqual([flat, "datetime"]);
  });

  test.each(["parquet", "feather"])("a .%s file keeps everything", async (extension) => {
    const back = await read((await saved(`a.${extension}`)).path);
    expect([back.columns, columnsOf(back.reset_index()), back.crs.to_epsg()]).toEqual([
      readings.columns,
      flat,
      2157,
    ]);
  });

  test("GeoJSON carries the CRS", async () => {
    const { path } = await saved("a.geojson");
    expect(JSON.parse(readFileSync(path, "utf8")).crs.properties.name).toBe("urn:ogc:def:crs:EPSG::2157");
    expect(columnsOf(await read(path))).toEqual(flat);
  });
});

test("days, naive times and instants at mixed offsets stay apart, and all go into JSON", async () => {
  const rows = ["+01:00", "-05:00"].map((offset) =>
    feature({ day: "2020-01-02", naive: "2020-01-02T03:00:00", zoned: `2020-01-02T03:00:00${offset}` }),
  );
  const path = freshPath("a.gpkg");
  await (await read(Buffer.from(collection(rows)))).to_file(path);
  const frame = await read(path);
  expect(typesOf(frame)).toEqual(["date", "datetime", "instant", "geometry"]);
  expect(JSON.parse(frame.to_json()).features[1].properties).toEqual({
    day: "2020-01-02",
    naive: "2020-01-02T03:00:00",
    zoned: "2020-01-02T08:00:00Z",
  });
});

test.each(["shp", "geojson", "csv", "kml", "gpkg", "fgb", "parquet"])(
  "integers with gaps keep every digit in a .%s file",
  async (extension) => {
    const ids = [9007199254740993n, null, 1];
    const path = freshPath(`a.${extension}`);
    await new GeoDataFrame(new DataFrame({ key: ids }), {
      geometry: ids.map(() => new Point(1, 2)),
      crs: 4326,
    }).to_file(path);
    const back = (await read(path)).get("key");
    expect([back.dtype, back.to_list()]).toEqual(["integer", ids]);
  },
);
