import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { list_layers, read, read_csv, read_excel } from "../../src/index.js";
import { expectClose, needs, python, shared } from "../harness/index.js";
import { columnsOf, outcomeOf } from "./files.js";

const filesIn = (folder, pattern) =>
  readdirSync(shared(folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => shared(folder, name));

/** One polygon has its shell and hole wound the wrong way round, and GDAL takes the hole for the shell. */
const WOUND_BACKWARDS = /UPPERCASE/;

needs("shared")("files written by other software", () => {
  test("have the rows, CRS, bounds, area and length that GDAL finds", async () => {
    const layers = JSON.parse(readFileSync(shared("expected.json"), "utf8")).vector.filter(({ file }) =>
      /^tutorial|\/(shapefile|geojson|geojsonseq|topojson)\//.test(file),
    );
    expect(layers.length).toBeGreaterThan(20);
    for (const { file, layer, rows, epsg, bounds, area, length } of layers) {
      // GDAL gathers a topology's bare geometries in a layer of its own naming.
      const name = layer === "TopoJSON" ? "land" : /topojson|two-layers/.test(file) ? layer : undefined;
      const frame = await read(shared(file), { layer: name });
      // GDAL stops after the first of this file's five lines.
      const isCutShort = file.endsWith(".ndgeojson");
      expect.soft(frame.size, file).toBe(isCutShort ? 5 : rows);
      if (epsg) expect.soft(frame.crs.to_epsg(), file).toBe(epsg === 4979 ? 4326 : epsg);
      if (bounds && !isCutShort && !WOUND_BACKWARDS.test(file))
        expectClose(
          [...frame.total_bounds, frame.area.sum(), frame.length.sum()],
          [...bounds, area, length],
          1e-9,
          1e-9,
        );
    }
  });

  test("all open", { timeout: 120_000 }, async () => {
    const DATA =
      /\.(shp|zip|dbf|gdb|(nd)?geojson|json|topojson|seq|txt|[ct]sv|xlsx|km[lz]|gpx|gpkg|sqlite|fgb|parquet|feather|arrows?)$/i;
    const paths = ["formats", "tutorial"]
      .flatMap((folder) => filesIn(folder, DATA))
      .filter((path) => !path.endsWith("_metadata.json"));
    expect(paths.length).toBeGreaterThan(200);
    const refusals = [];
    for (const path of paths)
      await outcomeOf(() => read(path)).catch(({ message }) => refusals.push(message));
    expect(refusals).toEqual([]);
  });

  test.each([
    ["latin1-no-cpg/olinda1.shp", "NM_BAIR", "Sítio Novo", /read as windows-1252/],
    ["no-shx-no-prj/latin1.shp", "Name", "Ñandú", /missing "latin1.shx", "latin1.prj"/],
  ])("%s keeps its text, and says what was guessed", async (file, column, text, warning) => {
    const { result, warned } = await outcomeOf(() => read(shared("formats/shapefile", file)));
    expect(result.get(column).to_list()).toContain(text);
    expect(warned).toMatch(warning);
  });

  test("a polygon wound backwards keeps its hole", async () => {
    const frame = await read(shared("formats/shapefile/upper-case/WORLD_TESTPOLY_UPPERCASE.SHP"));
    expect(frame.is_valid.iloc(3)).toBe(true);
    expect(frame.geometry.iloc(3).interiors).toHaveLength(1);
    expectClose(frame.total_bounds[0], -125.549476620876);
  });

  test("a zip of two shapefiles has two layers", async () => {
    const path = shared("formats/shapefile/zipped/two-layers.zip");
    expect((await list_layers(path)).size).toBe(2);
    expect((await outcomeOf(() => read(path))).warned).toMatch(/has 2 layers.*first was read/);
  });

  test("tables with coordinates or WKT become points", async () => {
    const docks = await read(shared("formats/csv/cycle_hire_xy.csv"), { crs: 4326 });
    expectClose(
      docks.total_bounds,
      [...(await read(shared("formats/geojson/cycle_hire.geojson"))).total_bounds],
      1e-6,
    );
    expect((await read(shared("formats/csv/wkt.csv"))).geometry.iloc(0).wkt).toBe("POINT (8.8249 47.2274)");
    expect((await read(shared("formats/csv/cambodia_pop_tabbed_data.csv"))).geometry.iloc(0).x).toBe(
      102.333562781,
    );
    expect((await read(shared("rhode-island/prism/input_points/test_points.csv"))).geometry.iloc(0).wkt).toBe(
      "POINT (-71.393481 41.890064)",
    );
  });
});

needs("shared", "python")("beside GeoPandas and pandas", () => {
  const cell = (value) =>
    typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value) ? value.slice(0, 10) : value;

  test("shapefiles, .dbf tables and GeoJSON give the same values and geometries", async () => {
    const paths = [
      ...filesIn("formats/shapefile", /\.(shp|zip)$|cpg.\w+\.dbf$/i),
      ...filesIn("tutorial", /\.(shp|zip)$/),
      ...filesIn("formats/geojson", /cycle|states|legacy|null|tz/),
    ].filter((path) => !/latin1\.shp|multipatch/.test(path));
    const frames = await Promise.all(paths.map((path) => read(path)));
    const expected = python(
      `
      import geopandas, pandas, shapely, zipfile
      result = []
      for path, ours in data:
          if path.endswith(".zip"): path = f"/vsizip/{path}/" + next(name for name in zipfile.ZipFile(path).namelist() if name.endswith(".shp") and "__MAC" not in name)
          # GDAL understands neither these files' .cpg nor UTF-8 without one.
          named = {"arcmap": "utf-8", "cp1250": "cp1250", "shiftjis": "shift_jis"}
          frame = geopandas.read_file(path, encoding=next((named[key] for key in named if key in path), None))
          for name in frame.select_dtypes("datetimetz"): frame[name] = frame[name].dt.tz_convert("UTC")
          if "UPPERCASE" in path: ours = ours[:3]
          table = pandas.DataFrame(frame).drop(columns="geometry", errors="ignore")
          same = ours is None or all(a is b or a.equals_exact(b, 0) and a.has_z == b.has_z for a, b in zip(frame.geometry, shapely.from_wkt(ours)))
          result.append([{name: [None if pandas.isna(value) else value for value in table[name].tolist()] for name in table}, same])`,
      paths.map((path, i) => [path, columnsOf(frames[i]).geometry ?? null]),
    );
    paths.forEach((path, i) => {
      const ours = columnsOf(frames[i]);
      expect.soft(expected[i][1], path).toBe(true);
      for (const [name, values] of Object.entries(expected[i][0]))
        expect.soft(ours[name]?.map(cell), `${path} ${name}`).toEqual(values.map(cell));
    });
  });

  test("KML and GPX layers have the same rows, bounds and length", async () => {
    const paths = [...filesIn("formats/kml", /\.km[lz]$/), ...filesIn("formats/gpx", /\.gpx$/)];
    const expected = python(
      `
      import geopandas, pandas, pyogrio
      result = []
      for path in data:
          names = [name for name, _ in pyogrio.list_layers(path)]
          frames = [geopandas.read_file(path, layer=i, on_invalid="fix") for i in range(len(names))]
          layers = zip(names, frames) if path.endswith("gpx") else [(None, pandas.concat(frames))]
          for name, frame in layers:
              if "icon" in frame: frame = frame[frame.icon.isna()]
              result.append([path, name, len(frame), *frame.total_bounds, frame.length.sum()])`,
      paths,
    );
    const rounded = (value) => (value === null || Number.isNaN(value) ? null : Number(value.toPrecision(10)));
    for (const [path, layer, ...numbers] of expected) {
      const frame = await read(path, { layer: layer ?? undefined });
      expect
        .soft([frame.size, ...frame.total_bounds, frame.length.sum()].map(rounded), `${path} ${layer}`)
        .toEqual(numbers.map(rounded));
    }
  });

  test("CSV and xlsx tables have the same values", async () => {
    const paths = [...filesIn("formats/csv", /csv$/), ...filesIn("formats/xlsx", /xlsx$/)];
    const expected = python(
      `
      import csv, pandas, pyogrio
      def table(path):
          if path.endswith("xlsx"): return pyogrio.read_dataframe(path).select_dtypes(["number"])
          return pandas.read_csv(path, sep=csv.Sniffer().sniff(open(path).readline(), ",;\\t").delimiter, keep_default_na=False, na_values=[""], float_precision="round_trip")
      result = [table(path).to_dict("list") for path in data]`,
      paths,
    );
    for (const [i, path] of paths.entries())
      expect(columnsOf(await (path.endsWith("csv") ? read_csv : read_excel)(path)), path).toMatchObject(
        expected[i],
      );
  });
});
