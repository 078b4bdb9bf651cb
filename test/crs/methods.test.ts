import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { requireSameCrs } from "../../src/crs/compare.js";
import { runPlan } from "../../src/crs/plan.js";
import { transformationOf } from "../../src/crs/transformation.js";
import {
  box,
  CRS,
  GeoDataFrame,
  GeoSeries,
  LineString,
  Point,
  points_from_xy,
  read,
  Transformer,
} from "../../src/index.js";
import { expectClose, needs, shared, warningsOf } from "../harness/index.js";

const at = (x, y, crs = null) => new GeoSeries([new Point(x, y)], { crs });
const xyOf = (series) => [series.x.iloc(0), series.y.iloc(0)];

describe("axis order", () => {
  test("x is the longitude or the easting, whatever the CRS declares", () => {
    expect(CRS.from_epsg(4326).axis_info.map((axis) => axis.direction)).toEqual(["north", "east"]);
    expect(CRS.from_epsg(3035).axis_info.map((axis) => axis.direction)).toEqual(["north", "east"]);
    // The origin of EPSG:3035 is 10 E, 52 N, with a false easting of 4,321 km and a false northing of 3,210 km.
    expectClose(xyOf(at(10, 52, 4258).to_crs(3035)), [4321000, 3210000], 1e-12);
    expectClose(Transformer.from_crs(3035, 4258).transform(4321000, 3210000), [10, 52], 1e-12);
  });

  test("the display says so once, and always_xy cannot be turned off", () => {
    expect(inspect(CRS.from_epsg(4326)).match(/x is geodetic longitude/g)).toHaveLength(1);
    expect(() => Transformer.from_crs(4326, 3857, { always_xy: false })).toThrow(/always x, y/);
  });
});

describe("set_crs", () => {
  test("declares without moving, and replaces a different CRS only when allowed", () => {
    const declared = at(-0.1, 51.5).set_crs({ epsg: 4326 });
    expect([declared.crs.to_epsg(), ...xyOf(declared)]).toEqual([4326, -0.1, 51.5]);
    expect(() => declared.set_crs(27700)).toThrow(/use to_crs.*allow_override/);
    expect(() => declared.set_crs(null)).toThrow(/allow_override/);
    expect(declared.set_crs("OGC:CRS84").crs.to_string()).toBe("OGC:CRS84");
    expect(declared.set_crs(4258, { allow_override: true }).crs.to_epsg()).toBe(4258);
    expect(declared.set_crs(null, { allow_override: true }).crs).toBeNull();
  });

  test.each([
    [530000, 180000, 4326, /latitudes end at 90/],
    [35.7, 139.7, 4326, /swapped/],
    [-0.1, 51.5, 27700, /looks like longitude and latitude/],
    [-8238310, 4970072, 27700, /far from its area of use/],
  ])("warns that (%d, %d) cannot be in EPSG:%d", (x, y, code, message) => {
    expect(warningsOf(() => at(x, y).set_crs(code))).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    [530000, 180000, 27700],
    [200.5, -20, 4326],
    [-200000, 6500000, 25833],
    [1900000, 3900000, 3460],
  ])("accepts (%d, %d) in EPSG:%d", (x, y, code) => {
    expect(warningsOf(() => at(x, y).set_crs(code))).toEqual([]);
  });
});

describe("to_crs", () => {
  test("keeps labels, attributes, Z, missing and empty rows, and other geometry columns", () => {
    const geometry = new GeoSeries([new Point(15, 0, 7), null, new LineString([])], { crs: 4326 });
    const frame = new GeoDataFrame({ name: ["a", "b", "c"] }, { geometry })
      .assign({ other: geometry })
      .set_index("name");
    const moved = frame.to_crs({ epsg: 32633 });
    const point = moved.geometry.loc("a");
    expectClose([point.x, point.y, point.z], [500000, 0, 7]);
    expect(moved.geometry.loc("b")).toBeNull();
    expect(moved.geometry.loc("c").is_empty).toBe(true);
    expect([moved.crs.to_epsg(), moved.geo("other").crs.to_epsg()]).toEqual([32633, 4326]);
  });

  test("says what is missing or mistaken", () => {
    expect(() => at(1, 2).to_crs(3857)).toThrow(/no CRS.*set_crs/);
    expect(() => at(1, 2, 4326).to_crs(null)).toThrow(/is null/);
    expect(() => at(1, 2, 4326).to_crs()).toThrow(/needs a CRS/);
    expect(() => at(1, 2, 4326).to_crs(3857, { densify: -1 })).toThrow(/above 0/);
    expect(() => at(1, 2, 4326).to_crs({ epsg: 3857, inplace: true })).toThrow(/keep the result/);
    expect(() => at(1, 2, 'LOCAL_CS["site",UNIT["metre",1]]').to_crs(4326)).toThrow(/no tie to the Earth/);
  });

  test("names the rows that cannot be projected", () => {
    const cities = new GeoSeries([new Point(2, 48), new Point(35.7, 139.7), new Point(151, -34)], {
      crs: 4326,
      index: ["Paris", "Tokyo", "Sydney"],
    });
    expect(() => cities.to_crs(3857)).toThrow(/1 row \("Tokyo"\).*swapped/);
    expect(() => cities.to_crs("+proj=ortho")).toThrow(/2 rows \("Tokyo", "Sydney"\)/);
    let kept;
    expect(warningsOf(() => (kept = cities.to_crs(3857, { errors: "coerce" })))).toEqual([
      expect.stringContaining('"Tokyo"'),
    ]);
    expect(kept.to_list().map((point) => point === null)).toEqual([false, true, false]);
  });

  test("warns when no datum shift is known, or none for that place", () => {
    expect(warningsOf(() => at(9, 50, 4326).to_crs("+proj=tmerc +lon_0=9 +ellps=bessel"))).toEqual([
      expect.stringMatching(/no shift is known/),
    ]);
    expect(warningsOf(() => at(4.9, 52.4, 4289).to_crs(31370))).toEqual([
      expect.stringMatching(/beyond its area/),
    ]);
    expect(warningsOf(() => at(9, 50, 4326).to_crs(31467))).toEqual([]);
    // NAD83 is within a few metres of WGS 84 wherever the two were compared.
    expect(warningsOf(() => at(144.8, 13.4, 4269).to_crs(4326))).toEqual([]);
  });

  test("a long column gives the same as its points one by one", () => {
    const lons = Array.from({ length: 100_000 }, (_, i) => -125 + (i % 997) / 18);
    const moved = points_from_xy(
      lons,
      lons.map(() => 45),
      { crs: 4267 },
    ).to_crs(3857);
    for (const i of [0, 2047, 2048, 32768, 70_001, 99_999]) {
      expect([moved.x.iloc(i), moved.y.iloc(i)]).toEqual(
        Transformer.from_crs(4267, 3857).transform(lons[i], 45),
      );
    }
  });
});

describe("Transformer", () => {
  test("reports the shift that it used, and its accuracy", () => {
    const transformer = Transformer.from_crs(4230, 4326);
    transformer.transform(9.5, 56);
    const inDenmark = transformer.description;
    transformer.transform(-4, 40);
    expect(transformer.description).toMatch(/^ED50 to WGS 84 \(\d+\)$/);
    expect(transformer.description).not.toBe(inDenmark);
    const british = Transformer.from_crs(27700, 4326);
    expect([british.description, british.accuracy]).toEqual([
      "Inverse of British National Grid + OSGB36 to WGS 84 (6)",
      2,
    ]);
    expect(Transformer.from_crs(4326, 32633).accuracy).toBe(0);
    expect(Transformer.from_crs(4326, "+proj=merc +ellps=intl").accuracy).toBeNull();
  });

  test("takes arrays, typed arrays and series", () => {
    const transformer = Transformer.from_crs(4326, 32633);
    expectClose(transformer.transform([15, null], Float64Array.of(0, 1)), [
      [500000, NaN],
      [0, NaN],
    ]);
    expectClose(transformer.transform(at(15, 0).x, at(15, 0).y), [[500000], [0]]);
    expect(() => transformer.transform([1, 2], [1])).toThrow(/x has 2 values but y has 1/);
    expect(() => transformer.transform(["1"], [1])).toThrow(/must hold numbers/);
    expect(() => transformer.transform([1, 1], [1, 91])).toThrow(/1 point \(at 1\)/);
  });

  test("bounds follow curved sides, and take in a pole", () => {
    const conic = Transformer.from_crs(4269, 5070);
    expectClose(conic.transform_bounds(-116, 23, -76, 50)[1], 0, 0, 1e-6);
    const [west, south, east] = Transformer.from_crs(3031, 4326).transform_bounds(-1e6, -2e6, 3e6, 1e6);
    expect([west, south, east]).toEqual([-180, -90, 180]);
  });

  test("a plan survives being copied as plain data", () => {
    const { plan } = transformationOf(CRS.from_epsg(28992), CRS.from_epsg(31467), "test");
    const xy = Float64Array.of(255000, 463000);
    expect(runPlan(structuredClone(plan), xy)).toEqual(runPlan(plan, xy));
  });
});

describe("estimate_utm_crs", () => {
  test("takes the zone at the middle of the bounds", () => {
    expect(at(-74, 40.7, 4326).estimate_utm_crs().to_epsg()).toBe(32618);
    expect(at(151, -34, 4326).to_crs(3857).estimate_utm_crs().to_epsg()).toBe(32756);
    expect(at(-74, 40.7, 4326).estimate_utm_crs({ datum_name: "NAD83" }).to_epsg()).toBe(26918);
    expect(
      new GeoSeries([box(176, -19, 181, -16)], { crs: 4326 }).to_crs(3460).estimate_utm_crs().to_epsg(),
    ).toBe(32760);
  });

  test("says why there is none", () => {
    expect(() => at(0, 88, 4326).estimate_utm_crs()).toThrow(/EPSG:5041/);
    expect(() => at(9, 50, 4326).estimate_utm_crs({ datum_name: "NAD83" })).toThrow(/zone 32N/);
    expect(() => new GeoSeries([], { crs: 4326 }).estimate_utm_crs()).toThrow(/no coordinates/);
  });
});

describe("CRS", () => {
  test("one system written two ways can be combined, and two systems cannot", () => {
    const [coded, fromPrj] = [
      CRS.from_epsg(2263),
      CRS.from_wkt(
        CRS.from_epsg(2263)
          .to_wkt("WKT1_ESRI")
          .replace(/"[^"]*"/, '"mine"'),
      ),
    ];
    expect(requireSameCrs("sjoin", coded, fromPrj)).toBe(coded);
    expect(CRS.from_proj4("+proj=utm +zone=33 +datum=WGS84").equals(32633)).toBe(true);
    expect(() => requireSameCrs("sjoin", coded, CRS.from_epsg(32118))).toThrow(/to_crs/);
  });

  test("search finds systems by name and by place", () => {
    expect(CRS.search("irish grid").map((crs) => crs.to_epsg())).toEqual(
      expect.arrayContaining([29902, 29903]),
    );
    expect(CRS.search("utm 33n wgs 84", { limit: 1 }).map(String)).toEqual(["EPSG:32633"]);
    expect(CRS.search("netherlands rd").map(String)).toContain("EPSG:28992");
    expect(CRS.search("no such place")).toEqual([]);
  });

  test("shows its name, axes, area, method and datum, as text that stays text", () => {
    const shown = CRS.from_epsg(2263)[Symbol.for("Jupyter.display")]();
    for (const fact of [
      "EPSG:2263",
      "New York Long Island",
      "US survey foot",
      "Bronx",
      "Lambert Conic Conformal (2SP)",
      "North American Datum 1983",
    ]) {
      expect(shown["text/plain"]).toContain(fact);
      expect(shown["text/html"]).toContain(fact);
    }
    expect(
      CRS.from_wkt('LOCAL_CS["<b>",UNIT["metre",1]]')[Symbol.for("Jupyter.display")]()["text/html"],
    ).not.toContain("<b>");
  });
});

needs("shared")("the boroughs", () => {
  test("reach GeoPandas' bounds in longitude and latitude", async () => {
    const boroughs = await read(shared("tutorial/nybb_16a.zip"));
    expectClose(
      boroughs.to_crs("EPSG:4326").total_bounds,
      [-74.2555914, 40.4961154, -73.7000091, 40.9155328],
      0,
      1e-7,
    );
  });
});
