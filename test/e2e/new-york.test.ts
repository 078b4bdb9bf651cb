// GeoPandas' introductory workflow, run by nbconvert. The figures are GeoPandas 1.0.1's on the same file.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { expectClose, needs, scratchFolder, serve, shared } from "../harness/index.js";
import {
  cellsOf,
  code,
  exec,
  geonote,
  jupyterEnvironment,
  textOf,
  writeNotebook,
} from "../kernel/helpers.js";

const json = (expression) => `console.log(JSON.stringify(${expression}))`;
const failing = (source) => code(source, "raises-exception");

const CELLS = {
  table: `import { datasets, read } from "geonote";
    import { writeFileSync } from "node:fs";
    let gdf = await read(await datasets.get_path("nybb"));
    await gdf.to_file("my_file.geojson", { driver: "GeoJSON" });
    gdf = gdf.set_index("BoroName");
    gdf`,
  names: json('(await read("my_file.geojson")).get("BoroName").to_list()'),
  missingFile: failing('await read("nybb.shp")'),
  notGeodata: failing('writeFileSync("essay.pdf", "%PDF-1.4\\n\\0"); await read("essay.pdf")'),
  unknownColumn: failing('gdf.plot("BoroCod")'),
  unknownCrs: failing('gdf.to_crs("EPSG:99999")'),
  areas: `gdf = gdf.assign({ area: gdf.area, boundary: gdf.boundary, centroid: gdf.centroid });
    ${json('[gdf.get("area").to_list(), gdf.get("area").sum()]')}`,
  distances: `const first = gdf.geo("centroid").iloc(0);
    ${json('[first.x, first.y, gdf.geo("centroid").distance(first).mean()]')}`,
  choropleth: 'gdf.plot("area", { legend: true })',
  map: 'gdf.explore("area", { legend: false })',
  centroids: 'gdf.set_geometry("centroid").plot("area", { legend: true })',
  layers: 'gdf.geo("centroid").plot({ ax: gdf.geometry.plot(), color: "black" })',
  hulls: `gdf = gdf.assign({ convex_hull: gdf.convex_hull });
    gdf.geo("boundary").plot({ ax: gdf.geo("convex_hull").plot({ alpha: 0.5 }), color: "white", linewidth: 0.5 })`,
  buffers: `gdf = gdf.assign({ buffered: gdf.buffer(10000), buffered_centroid: gdf.geo("centroid").buffer(10000) });
    const ax = gdf.geo("buffered").plot({ alpha: 0.5 });
    gdf.geo("buffered_centroid").plot({ ax, color: "red", alpha: 0.5 });
    gdf.geo("boundary").plot({ ax, color: "white", linewidth: 0.5 })`,
  relations: `const brooklyn = gdf.loc("Brooklyn", "geometry");
    gdf = gdf.assign({ within: gdf.geo("buffered_centroid").within(gdf) });
    ${json('[gdf.geo("buffered").intersects(brooklyn).to_list(), gdf.get("within").to_list()]')}`,
  categories: `const bx = gdf.set_geometry("buffered_centroid").plot("within", { legend: true, categorical: true, legend_kwds: { loc: "upper left" } });
    gdf.geo("boundary").plot({ ax: bx, color: "black", linewidth: 0.5 })`,
  crs: "gdf.crs",
  degrees: `const degrees = gdf.to_crs("EPSG:4326");
    ${json('[degrees.total_bounds, degrees.geodesic.area.sum(), degrees.geo("centroid").crs.to_epsg()]')}`,
  squareDegrees: "degrees.area.sum()",
};

needs("python", "shared")("the boroughs of New York", () => {
  const cells = {};
  const value = (name) => JSON.parse(textOf(cells[name]));
  const bundle = (name) => cells[name].outputs.at(-1).data;

  beforeAll(async () => {
    const mirror = await serve((_, response) =>
      response.end(readFileSync(shared("tutorial", "nybb_16a.zip"))),
    );
    const options = {
      cwd: scratchFolder(),
      env: { ...jupyterEnvironment(), GEONOTE_DATASETS_URL: mirror.url },
    };
    writeNotebook(options.cwd, Object.values(CELLS));
    await geonote(["install"], options);
    const run = await exec("jupyter", ["nbconvert", "--execute", "--inplace", "notebook.ipynb"], options);
    await mirror.close();
    expect(run.code, run.stderr).toBe(0);
    const executed = cellsOf(join(options.cwd, "notebook.ipynb"));
    Object.keys(CELLS).forEach((name, i) => (cells[name] = executed[i]));
  });

  test("are read, written and measured", () => {
    expect(value("names")).toEqual(["Staten Island", "Queens", "Brooklyn", "Manhattan", "Bronx"]);
    const areas = [
      1623821996.7068334, 3045213694.323353, 1937478349.3319545, 636471237.966868, 1186926294.3366244,
    ];
    expectClose(value("areas"), [areas, 8429911572.665633]);
    expectClose(value("distances"), [941639.4503875391, 150931.99114112832, 76140.09102166798]);
    expect(value("relations")).toEqual([
      [true, true, true, true, false],
      [true, true, false, false, false],
    ]);
  });

  test("are projected", () => {
    for (const part of [
      "EPSG:2263",
      "NAD83 / New York Long Island (ftUS)",
      "US survey foot",
      "Bronx",
      "Lambert Conic Conformal",
      "North American Datum 1983",
    ]) {
      expect(textOf(cells.crs)).toContain(part);
    }
    const [bounds, geodesicArea, centroidCrs] = value("degrees");
    expectClose(bounds, [-74.2555914, 40.4961154, -73.7000091, 40.9155328], 0, 5e-8);
    expectClose(geodesicArea, 783167606, 0, 0.5);
    expect(centroidCrs).toBe(2263);
    expect(textOf(cells.squareDegrees)).toMatch(/^Warning: .*to_crs.*\n/);
    expectClose(Number(bundle("squareDegrees")["text/plain"]), 0.0834397, 0, 5e-8);
  });

  test("show themselves", () => {
    expect(bundle("table")["text/html"].join("")).toMatch(/<table[^]*Staten Island/);
    expect(Object.keys(bundle("map")).sort()).toEqual(["image/png", "text/html", "text/plain"]);
    for (const name of ["choropleth", "centroids", "layers", "hulls", "buffers", "categories"]) {
      expect(Object.keys(bundle(name)).join(), name).toMatch(/image\/(svg|png)/);
    }
  });

  test.each([
    ["missingFile", /no file "nybb.shp"/],
    ["notGeodata", /"essay.pdf" is a PDF document, not geodata. geonote reads/],
    ["unknownColumn", /"BoroCod".*Did you mean "BoroCode"/],
    ["unknownCrs", /99999.*CRS.search/],
  ])("the error for %s is one paragraph", (name, expected) => {
    const [{ evalue }] = cells[name].outputs;
    expect(evalue).toMatch(expected);
    expect(evalue).not.toContain("\n");
  });
});
