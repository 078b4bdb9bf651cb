import { expect, test } from "vitest";
import { CRS, Transformer } from "../../src/index.js";
import { expectClose, needs, python, warningsOf } from "../harness/index.js";

const WORLD = (
  "robin moll sinu mill gall comill patterson times eck1 eck2 eck3 eck4 eck5 eck6 wag4 wag5 wag7 natearth natearth2 " +
  "aitoff hammer qua_aut mbtfpq crast kav7 wintri eqearth igh vandg merc webmerc cea eqc"
).split(" ");

const GLOBAL = [
  ...WORLD.map((name) => `${name} +lon_0=150`),
  "loxim +lat_1=40",
  "wink1 +lat_ts=50",
  "wink2 +lat_1=50",
  "merc +lat_ts=20",
  "cea +lat_ts=30",
  "bonne +lat_1=45",
  "lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-96 +units=us-ft +x_0=1000",
  "lcc +lat_1=-18 +lat_2=-36 +lon_0=134",
  "aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-96",
  "aea +lat_1=-18 +lat_2=-36 +lon_0=132",
  "eqdc +lat_1=20 +lat_2=60 +lat_0=40",
  ...["laea", "stere", "aeqd", "ortho", "gnom"].flatMap((name) =>
    [52, 0, 90, -90].map((lat) => `${name} +lat_0=${lat} +lon_0=10`),
  ),
  "stere +lat_0=-90 +lat_ts=-71",
  "nsper +h=3000000 +lat_0=41 +lon_0=-74",
  "geos +h=35785831 +lon_0=-75",
  "geos +h=35786023 +lon_0=-75 +sweep=x",
  "ups +south",
  "utm +zone=33",
  "tmerc +lat_0=49 +lon_0=-2 +axis=wsu",
].map((words) => `+proj=${words} +datum=WGS84`);

const LATTICE = [-88, -61, -33, -4, 1, 17, 44, 72, 89].flatMap((lat) =>
  [-179, -141, -97, -68, -31, -29, 12, 43, 79, 126, 171].map((lon) => [lon, lat]),
);
const [LONS, LATS] = [0, 1].map((axis) => LATTICE.map((point) => point[axis]));

needs("python")("projections over the whole globe", () => {
  let expected;
  const reference = () =>
    (expected ??= python(
      `
      from pyproj import Transformer
      result = {text: Transformer.from_crs(4326, text, always_xy=True).transform(data["lons"], data["lats"]) for text in data["systems"]}
      `,
      { systems: GLOBAL, lons: LONS, lats: LATS },
    ));

  test.each(GLOBAL)("%s agrees with PROJ, fails where it fails, and comes back", (text) => {
    const transformer = Transformer.from_crs(4326, text);
    const [xs, ys] = transformer.transform(LONS, LATS, { errors: "coerce" });
    const [lons, lats] = transformer.transform(xs, ys, { errors: "coerce", direction: "INVERSE" });
    const faults = LATTICE.flatMap(([lon, lat], i) => {
      const [x, y] = reference()[text].map((values) => values[i]);
      if (typeof x !== "number") return Number.isNaN(xs[i]) ? [] : [`${lon} ${lat} should fail`];
      // PROJ keeps Robinson's table in single precision.
      const tolerance = text.includes("robin") ? 2 : 0.01 + 1e-9 * Math.hypot(x, y);
      const gap = Math.hypot(xs[i] - x, ys[i] - y);
      if (!(gap < tolerance)) return [`${lon} ${lat} is off by ${gap}`];
      // The transverse Mercator's series lose their accuracy far from the central meridian.
      if (/utm|tmerc/.test(text) && Math.abs(x) > 1e7) return [];
      return Math.hypot(lons[i] - lon, lats[i] - lat) < 1e-7
        ? []
        : [`${lon} ${lat} returns as ${lons[i]} ${lats[i]}`];
    });
    expect(faults.slice(0, 3)).toEqual([]);
  });
});

test("Web Mercator is a square of side 2 pi a", () => {
  const half = Math.PI * 6378137;
  const top = (Math.atan(Math.sinh(Math.PI)) * 180) / Math.PI;
  expectClose(Transformer.from_crs(4326, 3857).transform(-180, top), [-half, half], 1e-14);
});

test("the Belgian conic lands where its modern restatement does, and says that PROJ differs", () => {
  const point = [251763.2, 153034.13];
  const said = warningsOf(() =>
    expectClose(Transformer.from_crs(31300, 31370).transform(...point), point, 0, 0.1),
  );
  expect(said).toEqual([expect.stringMatching(/rotation that PROJ leaves out/)]);
});

test.each(["moll", "robin", "eqearth", "wintri", "sinu", "eck4", "ortho", "laea"])(
  "a point off the %s map is no place",
  (name) => {
    expect(() => Transformer.from_crs(`+proj=${name}`, 4326).transform(1.7e7, 8e6)).toThrow(
      /no place on Earth/,
    );
  },
);

test.each([
  "moll",
  "robin",
  "eqearth",
  "wintri",
  "sinu",
  "eck4",
  "natearth",
  "laea +lat_0=90",
  "stere +lat_0=90",
  "aeqd +lat_0=90",
  "ortho +lat_0=90",
])("the pole comes back from %s", (name) => {
  const transformer = Transformer.from_crs(4326, `+proj=${name}`);
  const [x, y] = transformer.transform(180, 90);
  expectClose(transformer.transform(x, y, { direction: "INVERSE" })[1], 90, 1e-6);
});

test("a method that cannot be computed is named, and its CRS can still be carried", () => {
  expect(CRS.from_user_input("ESRI:54050").to_wkt()).toContain("Fuller");
  expect(() => Transformer.from_crs(4326, "ESRI:54050")).toThrow(/the method "Fuller"/);
  expect(() => Transformer.from_crs(4326, "+proj=bertin1953")).toThrow(/bertin1953/);
});
