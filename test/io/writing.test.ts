import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { DataFrame, list_layers, read, read_excel, write_excel } from "../../src/index.js";
import { expectClose, needs, python } from "../harness/index.js";
import { columnsOf, freshPath, outcomeOf } from "./files.js";
import {
  cellsOf,
  COMMON,
  EMPTIES,
  EVERY_TYPE,
  frameOf,
  geometries,
  POLYGONS_Z,
  RICH,
  squares,
  times,
} from "./stores/frames.js";

const ratio = [0.1, -2, null, 1.5e15];
const REST = Object.fromEntries(Object.entries(COMMON).filter(([name]) => /^\w+$/.test(name)));
const TEXT = ["Dún Laoghaire", "<a> & \"b\", 'c'", null, "東京 🌍"];
const VALUES = {
  ...REST,
  id: [2n ** 53n + 1n, -5n, null, 5n],
  day: times("2020-01-15", null, "1950-02-28", "2024-02-29"),
  ratio,
  text: TEXT,
};
const POINTS_Z = [
  "POINT Z (700000.25 730000 5)",
  "POINT Z (700010 730000 -1.5)",
  "POINT Z (700010 730020 0)",
  "POINT Z (700000 730010 2)",
];
const SHAPES_Z = POLYGONS_Z.map((wkt) => wkt && POLYGONS_Z[2]);
const IN_DEGREES = /geojsonl|km[lz]|gpx/;

async function again(frame, name, options, readOptions) {
  const path = freshPath(name);
  const { warned } = await outcomeOf(() => frame.to_file(path, options));
  return { path, warned, back: await read(path, readOptions) };
}

describe("what a format cannot hold is said", () => {
  const cells = cellsOf(frameOf(VALUES, SHAPES_Z));

  test.each([
    ["shp", "bytes naive moment tags nested"],
    ["shp.zip", "bytes naive moment tags nested"],
    ["geojson", "bytes"],
    ["geojsonl.gz", "bytes"],
    ["kml", "bytes day naive moment tags nested"],
    ["kmz", "bytes day naive moment tags nested"],
    ["gpx", "bytes tags nested"],
    ["xlsx", "id bytes moment tags nested"],
  ])(".%s keeps the values, with %s as text", async (extension, asText) => {
    const frame = frameOf(VALUES, extension === "gpx" ? POINTS_Z : SHAPES_Z);
    const { back, warned } = await again(frame, `a.${extension}`);
    for (const name of Object.keys(VALUES)) {
      expect.soft(warned.includes(`"${name}"`), name).toBe(asText.split(" ").includes(name));
      // Only JSON tells empty text from none.
      const expected = cells[name].map((cell) => (cell === "" && !/json/.test(extension) ? null : cell));
      expect.soft(cellsOf(back)[name], name).toEqual(expected);
      if (!asText.includes(name)) expect.soft(back.get(name).dtype, name).toBe(frame.get(name).dtype);
    }
    expect(/reprojected from EPSG:2157/.test(warned)).toBe(IN_DEGREES.test(extension));
    expect(back.crs?.to_epsg()).toBe(
      IN_DEGREES.test(extension) ? 4326 : extension === "xlsx" ? undefined : 2157,
    );
    expectClose(
      [...(IN_DEGREES.test(extension) ? back.to_crs(2157) : back).total_bounds],
      [...frame.total_bounds],
    );
  });

  test.each(["shp", "geojson", "gpkg", "sqlite", "fgb", "kml", "gpx"])(
    ".%s and a second geometry or a zone",
    async (extension) => {
      const centre = geometries(["POINT (1 2)", null, null, null]);
      const { back, warned } = await again(
        frameOf({ centre, dublin: RICH.dublin }, POINTS_Z),
        `a.${extension}`,
      );
      expect(warned).toMatch(/one geometry column, so "centre" was written as WKT/);
      expect(warned).toMatch(/"dublin"/);
      expect(back.get("centre").iloc(0)).toBe("POINT (1 2)");
    },
  );

  test.each(["geojson", "csv", "xlsx", "kml", "wkt"])(".%s and every kind of geometry", async (extension) => {
    const shapes = [...EVERY_TYPE.filter(Boolean), ...EMPTIES];
    const { back } = await again(frameOf({ n: shapes.map((_, i) => i) }, shapes, 4326), `a.${extension}`);
    // KML has one element for every kind of collection, so only its members tell them apart.
    const expected =
      extension === "kml"
        ? shapes.map((wkt) => wkt.replace(/MULTI\w+ EMPTY/, "GEOMETRYCOLLECTION EMPTY"))
        : shapes;
    expect(cellsOf(back).geometry).toEqual(expected);
  });

  test.each(["geojson", "kml", "gpx"])(".%s and measures", async (extension) => {
    expect((await again(frameOf({}, ["POINT M (1 2 3)"], 4326), `a.${extension}`)).warned).toMatch(
      /M values were left out/,
    );
  });

  test.each(["shp", "geojson", "geojsonl", "csv", "xlsx", "kml", "gpx"])(
    ".%s and no rows",
    async (extension) => {
      expect((await again(squares(1, 4326).head(0), `a.${extension}`)).back.size).toBe(0);
    },
  );
});

describe("shapefiles", () => {
  test.each([
    "POINT ZM (1 2 3 4)",
    "MULTIPOINT M ((1 2 3), (4 5 6))",
    "MULTILINESTRING Z ((0 0 1, 1 1 2), (2 2 3, 3 3 4))",
    "POLYGON ((0 0, 9 9, 9 0, 0 0), (5 1, 8 1, 8 4, 5 1))",
  ])("keep %s", async (wkt) => {
    expect(cellsOf((await again(frameOf({}, [null, wkt]), "a.shp")).back).geometry).toEqual([null, wkt]);
  });

  test("list the names that they cut, and the rows whose text they cut", async () => {
    const { back, warned } = await again(
      frameOf({ population_2010: [1], population_2020: [2], note: ["é".repeat(200)] }, ["POINT (1 2)"]),
      "a.shp",
    );
    expect(columnsOf(back)).toMatchObject({ population: [1], populati_1: [2], note: ["é".repeat(127)] });
    expect(warned).toMatch(
      /"population_2010" is now "population", "population_2020" is now "populati_1".*GeoPackage/,
    );
    expect(warned).toMatch(/over 254 bytes.*rows 0/);
  });

  test("do not lend their CRS to a CSV file of the same name", async () => {
    const csv = (await again(squares(1), "a.shp")).path.replace(/shp$/, "csv");
    writeFileSync(csv, "lon,lat\n1,2\n");
    expect((await read(csv)).crs.to_epsg()).toBe(4326);
  });

  test("leave no stale sidecar, and no other file is touched", async () => {
    const { path } = await again(squares(2), "a.shp");
    for (const name of ["a.qix", "a.SBN", "a.shp.xml", "a.csv", "ab.prj"])
      writeFileSync(path.replace(/a\.shp$/, name), "x");
    await squares(1, null).to_file(path);
    expect(readdirSync(dirname(path)).sort()).toEqual([
      "a.cpg",
      "a.csv",
      "a.dbf",
      "a.shp",
      "a.shx",
      "ab.prj",
    ]);
  });

  test("stay whole when a write is refused, or one part cannot be replaced", async () => {
    const { path } = await again(squares(2), "a.shp");
    await expect(frameOf({}, EVERY_TYPE).to_file(path)).rejects.toThrow(/GeoPackage/);
    rmSync(path.replace(/shp$/, "shx"));
    mkdirSync(path.replace(/shp$/, "shx"));
    const contents = () =>
      readdirSync(dirname(path)).map((name) =>
        name === "a.shx" ? name : readFileSync(`${dirname(path)}/${name}`),
      );
    const before = contents();
    await expect(squares(3, 4326).to_file(path)).rejects.toThrow(/Cannot write .*a.shx/);
    expect(contents()).toEqual(before);
  });
});

test.each(["shp", "geojson", "geojsonl", "csv"])("a .%s file takes more rows", async (extension) => {
  const { path } = await again(squares(2, 4326), `a.${extension}`);
  await squares(1, 4326).to_file(path, { mode: "a" });
  expect((await read(path)).get("id").to_list()).toEqual([0, 1, 2, 3, 0]);
});

test("a workbook has a sheet for each frame, and its text is never a formula", async () => {
  const path = freshPath("a.xlsx");
  const codes = { "=name": ["=1+1", "007", " padded ", "_x0041_", "a\r\nb"] };
  await write_excel(path, { codes: new DataFrame(codes), "cells & more": squares(2) });
  expect(columnsOf(await list_layers(path))).toEqual({
    name: ["codes", "cells & more"],
    geometry_type: [null, "Polygon"],
  });
  expect(columnsOf(await read_excel(path, { sheet_name: "codes" }))).toEqual(codes);
  expect(Buffer.from(unzipSync(readFileSync(path))["xl/worksheets/sheet1.xml"]).toString()).not.toMatch(
    /<f[ >]/,
  );
});

needs("python")("GeoPandas", () => {
  test("reads our text formats and shapefiles, and we read its own", { timeout: 60_000 }, async () => {
    const drivers = {
      shp: "ESRI Shapefile",
      geojson: "GeoJSON",
      geojsonl: "GeoJSONSeq",
      kml: "LIBKML",
      kmz: "LIBKML",
      gpx: "GPX",
      csv: "CSV",
      xlsx: "XLSX",
    };
    const stem = freshPath("a");
    const frameFor = (extension) =>
      frameOf(VALUES, extension === "gpx" ? POINTS_Z : [...SHAPES_Z.slice(0, 3), "POLYGON Z EMPTY"]);
    await frameFor("shp").to_parquet(`${stem}.parquet`);
    await frameFor("gpx").to_parquet(`${stem}-points.parquet`);
    for (const extension of Object.keys(drivers))
      await frameFor(extension).to_file(`${stem}-${extension}.${extension}`);
    const seen = python(
      `
      import geopandas, pandas, pyogrio, shapely
      stem, result = data["stem"], {}
      for extension, driver in data["drivers"].items():
          path = f"{stem}-{extension}.{extension}"
          if extension == "csv": frame = geopandas.read_file(path, AUTODETECT_TYPE="YES", EMPTY_STRING_AS_NULL="YES", GEOM_POSSIBLE_NAMES="geometry", KEEP_GEOM_COLUMNS="NO")
          elif extension == "xlsx":
              frame = pyogrio.read_dataframe(path, read_geometry=False)
              frame = geopandas.GeoDataFrame(frame.drop(columns="geometry"), geometry=geopandas.GeoSeries.from_wkt(frame["geometry"]))
          else: frame = geopandas.read_file(path)
          if extension == "gpx":
              frame = frame.rename(columns=lambda name: name.removeprefix("ogr_"))
              frame.geometry = frame.force_3d(frame.ele.values)
          cells = lambda name, show: [None if v is None or v is pandas.NaT or v != v else show(v) for v in frame[name]]
          time = lambda v: pandas.Timestamp(v).isoformat()
          result[extension] = dict(
              epsg=frame.crs and frame.crs.to_2d().to_epsg(), count=cells("count", int), ratio=cells("ratio", float), text=cells("text", str),
              flag=cells("flag", lambda v: str(v).lower() in ("true", "1", "1.0")), day=cells("day", time), naive=cells("naive", time), moment=cells("moment", time),
              xyz=shapely.get_coordinates((frame.to_crs(2157) if frame.crs else frame).geometry, include_z=True).round(3).tolist())
          own = geopandas.read_parquet(stem + ("-points" if extension == "gpx" else "") + ".parquet").drop(columns=["bytes", "tags", "nested"])
          # GDAL refuses to write an empty polygon as KML.
          if driver == "LIBKML": own.loc[own.is_empty, "geometry"] = None
          if driver == "GPX": own = own.to_crs(4326)
          path = f"{stem}-theirs.{extension}"
          if extension == "csv": own.to_csv(path, index=False)
          elif extension == "xlsx": pyogrio.write_dataframe(own.to_wkt().rename(columns={"geometry": "wkt"}), path)
          else: own.to_file(path, driver=driver, **({"GPX_USE_EXTENSIONS": "YES"} if extension == "gpx" else {}))
      `,
      { stem, drivers },
    );
    const xyz = (frame) =>
      cellsOf(frame)
        .geometry.flatMap((wkt) => wkt?.match(/[-\d.]+ [-\d.]+ [-\d.]+/g) ?? [])
        .map((vertex) => vertex.split(" ").map((n) => Number(Number(n).toFixed(3))));
    for (const extension of Object.keys(drivers)) {
      const frame = frameFor(extension);
      const epsg = IN_DEGREES.test(extension) ? 4326 : /csv|xlsx/.test(extension) ? null : 2157;
      // A shapefile's shells run clockwise.
      const vertices = xyz(extension === "shp" ? frame.set_geometry(frame.geometry.reverse()) : frame);
      expect.soft(seen[extension], extension).toEqual({
        epsg,
        count: VALUES.count,
        ratio,
        text: TEXT,
        flag: VALUES.flag,
        xyz: vertices,
        day: ["2020-01-15T00:00:00", null, "1950-02-28T00:00:00", "2024-02-29T00:00:00"],
        naive: ["2020-01-15T08:30:00.123000", "1969-12-31T23:59:59", null, "2020-01-15T00:00:00"],
        moment: [
          "2020-01-15T08:30:00+00:00",
          null,
          "2020-07-15T23:00:00.500000+00:00",
          "1999-01-01T00:00:00+00:00",
        ],
      });
      const theirs = await read(`${stem}-theirs.${extension}`);
      expect.soft(theirs.crs?.to_epsg() ?? null, extension).toBe(epsg);
      // In KML, GDAL declares 64-bit integers to be text.
      const count = VALUES.count.map((n) => (n !== null && /km/.test(extension) ? String(n) : n));
      expect.soft(columnsOf(theirs), extension).toMatchObject({ count, ratio, text: TEXT });
      expect
        .soft(
          cellsOf(theirs).day.map((day) => day?.slice(0, 10) ?? null),
          extension,
        )
        .toEqual(cellsOf(frame).day);
      const placed = epsg === 4326 ? theirs.to_crs(2157) : theirs;
      // GDAL rounds a sequence's degrees to seven places.
      expectClose(
        xyz(placed.set_geometry(placed.geometry.force_3d())).map((v) => v.slice(0, 2)),
        vertices.map((v) => v.slice(0, 2)),
        0,
        0.01,
      );
    }
  });
});
