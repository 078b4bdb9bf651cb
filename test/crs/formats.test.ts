import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CRS, read, Transformer } from "../../src/index.js";
import { systemRows } from "../../src/crs/table.js";
import { expectClose, needs, python, shared } from "../harness/index.js";

/** A current system for each pairing of method, unit and axes, and a spread of the others. */
function sampleOfSystems() {
  const rows = systemRows("\t").filter(([id, row]) => !row[4] && id.startsWith("EPSG"));
  const kinds = new Map(rows.map(([id, row]) => [`${row[9]} ${row[5]}`, id]));
  const spread = rows.filter((_, i) => i % 150 === 0).map(([id]) => id);
  const world = ["54030", "54009", "54042", "54012", "54077", "102003", "102008"].map(
    (code) => `ESRI:${code}`,
  );
  return [
    ...new Set([...kinds.values(), ...spread, ...world, "EPSG:4326", "EPSG:3857", "EPSG:27572", "EPSG:2263"]),
  ];
}

const DIALECTS = ["WKT2_2019", "WKT2_2015", "WKT1_GDAL", "WKT1_ESRI", "JSON"];
const written = (crs, dialect) => (dialect === "JSON" ? crs.to_json() : crs.to_wkt(dialect));

test.each([
  4326,
  "4326",
  "epsg:4326",
  " EPSG:4326 ",
  "urn:ogc:def:crs:EPSG::4326",
  "urn:ogc:def:crs:EPSG:6.6:4326",
  "http://www.opengis.net/def/crs/EPSG/0/4326",
  "OGC:CRS84",
  "urn:ogc:def:crs:OGC:1.3:CRS84",
  "+init=epsg:4326",
  "+proj=longlat +datum=WGS84 +no_defs",
  "WGS 84",
  "EPSG:4979",
  "EPSG:4326+5773",
  "EPSG:9707",
  { proj: "longlat", datum: "WGS84" },
])("%j is longitude and latitude on WGS 84", (input) => {
  expect(CRS.from_user_input(input).to_epsg()).toBe(4326);
  expect(CRS.from_epsg(4326).equals(input)).toBe(true);
});

test("every dialect is read back as the same system", () => {
  const misses = sampleOfSystems().flatMap((id) => {
    const crs = CRS.from_user_input(id);
    return DIALECTS.filter((dialect) => !crs.equals(written(crs, dialect))).map(
      (dialect) => `${id} ${dialect}`,
    );
  });
  expect(misses).toEqual([]);
});

test("a .prj without a code or a familiar name is recognised by its numbers", () => {
  const prj = (meridian) =>
    'PROJCS["mine",GEOGCS["GCS_North_American_1983",DATUM["D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]],' +
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",500000.0],' +
    `PARAMETER["False_Northing",0.0],PARAMETER["Central_Meridian",${meridian}],PARAMETER["Scale_Factor",0.9996],` +
    'PARAMETER["Latitude_Of_Origin",0.0],UNIT["Meter",1.0]]';
  expect(CRS.from_wkt(prj(-75)).to_epsg()).toBe(26918);
  expect(CRS.from_wkt(prj(-75)).equals(32618)).toBe(false);
  expect(CRS.from_wkt(prj(-75.01)).to_epsg()).toBeNull();
});

test("a datum's own name comes before another's alias", () => {
  const text =
    'GEOGCS["mine",DATUM["ETRS89",SPHEROID["GRS 1980",6378137,298.257222101]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]';
  expect(CRS.from_wkt(text).to_epsg()).toBe(4258);
});

test("numbers win over a code that contradicts them", () => {
  const edited = CRS.from_epsg(32633).to_wkt("WKT1_GDAL").replace("500000", "400000");
  expect(CRS.from_wkt(edited).to_epsg()).toBeNull();
  expectClose(Transformer.from_crs(4326, edited).transform(15, 0), [400000, 0], 0, 1e-6);
});

test.each([
  [999999, /Unknown CRS "EPSG:999999"/],
  ["EPSG:54030", /Did you mean "ESRI:54030"/],
  ["british national", /Did you mean "EPSG:27700"/],
  [4978, /geocentric/],
  ["+proj=utm", /needs a \+zone/],
  ["+proj=robin +lon0=10", /Did you mean "lon_0"/],
  ['PROJCS["cut short",GEOGCS[', /ends before its brackets close/],
  ["{", /as PROJJSON/],
  [undefined, /Expected a CRS/],
])("%j is refused with a reason", (input, message) => {
  expect(() => CRS.from_user_input(input)).toThrow(message);
});

needs("python")("beside PROJ", () => {
  test("each reads what the other writes as the same system", () => {
    const ids = sampleOfSystems();
    const ours = ids.map((id) => DIALECTS.map((dialect) => written(CRS.from_user_input(id), dialect)));
    const { misread, theirs } = python(
      `
      import math
      from pyproj import CRS, Proj
      def place(crs, lon, lat):
          try: return Proj(crs)(lon, lat)
          except Exception: return None
      def text(crs, dialect):
          try: return crs.to_json() if dialect == "JSON" else crs.to_wkt(dialect)
          except Exception: return None
      result = {"misread": [], "theirs": []}
      for code, texts in zip(data["ids"], data["ours"]):
          crs = CRS(code)
          result["theirs"].append([text(crs, dialect) for dialect in data["dialects"]])
          for dialect, ours, theirs in zip(data["dialects"], texts, result["theirs"][-1]):
              read = CRS(ours)
              # Some dialects lose the order of the axes, even as PROJ writes them.
              if read.equals(crs, ignore_axis_order=True) or theirs is None or read.equals(CRS(theirs)): continue
              west, south, _, north = crs.area_of_use.bounds
              here, there = (place(one, west, (south + north) / 2) for one in (crs, read))
              if read.datum.name != crs.datum.name.removesuffix(" ensemble") and read.datum != crs.datum or (here and not (there and math.dist(here, there) < 1e-3)):
                  result["misread"].append(f"{code} {dialect}")
      `,
      { ids, ours, dialects: DIALECTS },
    );
    expect.soft(misread).toEqual([]);
    const misses = ids.flatMap((id, i) =>
      DIALECTS.filter((_, d) => theirs[i][d] !== null && !CRS.from_user_input(id).equals(theirs[i][d])).map(
        (dialect) => `${id} ${dialect}`,
      ),
    );
    expect(misses).toEqual([]);
  }, 120_000);

  test("compound, bound and custom systems cross over", () => {
    const custom =
      "+proj=tmerc +lon_0=9.5 +x_0=3500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7";
    const { compound, bound, places } = python(
      `
      from pyproj import CRS, Transformer
      forms = lambda crs: [crs.to_wkt(), crs.to_wkt("WKT1_GDAL"), crs.to_json()]
      places = [Transformer.from_crs(4326, text, always_xy=True).transform(9, 50) for text in data]
      result = {"compound": forms(CRS(7415)), "bound": forms(CRS(data[0])), "places": places}
      `,
      [
        custom,
        CRS.from_proj4(custom).to_proj4(),
        ...DIALECTS.map((dialect) => written(CRS.from_proj4(custom), dialect)),
      ],
    );
    expect(compound.map((text) => CRS.from_user_input(text).to_epsg())).toEqual([28992, 28992, 28992]);
    for (const place of places) expectClose(place, places[0], 0, 1e-3);
    for (const text of [custom, ...bound])
      expectClose(Transformer.from_crs(4326, text).transform(9, 50), places[0], 0, 1e-3);
  });
});

needs("shared")("files from other programs", () => {
  test("every .prj is read, and has a code unless its datum is unknown", () => {
    const paths = readdirSync(shared(), { recursive: true }).filter((path) => /\.prj$/i.test(path));
    expect(paths.length).toBeGreaterThan(30);
    for (const path of paths) {
      const text = readFileSync(shared(path), "utf8");
      expect(CRS.from_wkt(text).to_epsg() === null, path).toBe(text.includes("D_unknown"));
    }
  });

  test("each shapefile has the code that GDAL finds", async () => {
    const { vector } = JSON.parse(readFileSync(shared("expected.json"), "utf8"));
    const coded = vector.filter(({ file, epsg }) => epsg !== null && /(?<!gdb)\.(shp|zip)$/.test(file));
    expect(coded.length).toBeGreaterThan(5);
    for (const { file, layer, epsg } of coded)
      expect((await read(shared(file), { layer })).crs.to_epsg(), file).toBe(epsg);
  });
});
