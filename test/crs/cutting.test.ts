import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { geometriesOf } from "../../src/api/unwrap.js";
import { reprojectForDisplay } from "../../src/crs/for-display.js";
import {
  box,
  CRS,
  GeometryCollection,
  GeoSeries,
  LineString,
  Point,
  Polygon,
  read,
} from "../../src/index.js";
import { decoded } from "../display/pictures.js";
import { expectClose, needs, shared, warningsOf } from "../harness/index.js";

const lonLat = (...geometries) => new GeoSeries(geometries, { crs: 4326 });
const storeOf = (layer) => geometriesOf(layer, "test").column.store;
const displayed = (layer, crs) => reprojectForDisplay(storeOf(layer), layer.crs, CRS.from_user_input(crs));
const cutArea = (layer, crs) => layer.to_crs(crs, { cut: true }).area.to_list();
const parallel = (lat) => Array.from({ length: 36 }, (_, i) => [i * 10 - 175, lat]);

function longestEdge({ ringOffsets, xy }) {
  let longest = 0;
  for (let ring = 0; ring + 1 < ringOffsets.length; ring++) {
    for (let i = 2 * ringOffsets[ring] + 2; i < 2 * ringOffsets[ring + 1]; i += 2) {
      longest = Math.max(longest, Math.hypot(xy[i] - xy[i - 2], xy[i + 1] - xy[i - 1]));
    }
  }
  return longest;
}

describe("at the antimeridian", () => {
  test("a line is split where it crosses, with Z carried along", () => {
    const cut = lonLat(
      new LineString([
        [170, 0, 0],
        [-170, 10, 100],
      ]),
    ).to_crs(4326, { cut: true });
    expect(cut.iloc(0).wkt).toBe("MULTILINESTRING Z ((170 0 0, 180 5 50), (-180 5 50, -170 10 100))");
  });

  test("a polygon keeps its area and its holes", () => {
    const shell = [
      [170, -10],
      [-170, -10],
      [-165, 0],
      [-170, 10],
      [170, 10],
    ];
    const holes = [
      [
        [178, -2],
        [-178, -2],
        [-178, 2],
        [179, 2],
        [178, 2],
      ],
      [
        [-175, 5],
        [-174, 5],
        [-174, 6],
        [-175, 6],
      ],
    ];
    const cut = lonLat(new Polygon(shell, holes), box(170, 0, 200, 1)).to_crs(4326, { cut: true });
    expect(cut.geom_type.to_list()).toEqual(["MultiPolygon", "MultiPolygon"]);
    expectClose(cut.area.to_list(), [400 + 50 - 16 - 1, 30]);
    expect([...cut.total_bounds]).toEqual([-180, -10, 180, 10]);
  });

  test("wide boxes, the whole world and whole parallels are not mistaken for crossings", () => {
    const cut = lonLat(
      box(-170, -60, 170, 60),
      box(-180, -90, 180, 90),
      new LineString([
        [-180, 30],
        [180, 30],
      ]),
    ).to_crs(4326, { cut: true });
    expectClose(cut.area.to_list(), [340 * 120, 360 * 180, 0]);
    expectClose(cut.length.iloc(2), 360);
  });

  test("a ring round a pole is closed over it", () => {
    const polar = lonLat(new Polygon(parallel(-70)), new Polygon(parallel(60), [parallel(80)]));
    expectClose(cutArea(polar, 4326), [360 * 20, 360 * 20]);
  });

  test("a polar map's square comes back as a cap", () => {
    const square = new GeoSeries([box(-1e6, -1e6, 1e6, 1e6)], { crs: 6932 });
    expectClose(cutArea(square, 6933), [4e12], 1e-3);
  });

  test("collections and missing rows pass through", () => {
    const mixed = lonLat(
      new GeometryCollection([
        new Point(190, 0),
        new LineString([
          [179, 0],
          [181, 0],
        ]),
      ]),
      null,
    ).to_crs(4326, { cut: true });
    expect(mixed.iloc(0).wkt).toBe(
      "GEOMETRYCOLLECTION (POINT (-170 0), MULTILINESTRING ((179 0, 180 0), (-180 0, -179 0)))",
    );
    expect(mixed.iloc(1)).toBeNull();
  });

  test("any box has the same area on equal-area maps with any central meridian", () => {
    const between = (min, max) => fc.integer({ min, max });
    const property = fc.property(
      between(-180, 180),
      between(5, 360),
      between(-90, 40),
      between(5, 50),
      between(-18, 18),
      (west, width, south, height, centre) => {
        const sine = (degrees) => Math.sin((degrees * Math.PI) / 180);
        const area = ((width * Math.PI) / 180) * (sine(south + height) - sine(south)) * 6378137 ** 2;
        expectClose(
          cutArea(
            lonLat(box(west, south, west + width, south + height)),
            `+proj=sinu +R=6378137 +lon_0=${centre * 10}`,
          ),
          [area],
          2e-3,
        );
      },
    );
    fc.assert(property, { numRuns: 150, seed: 1 });
  });
});

describe("at the edge of a projection", () => {
  test("the whole world fills the orthographic disc, and a hemisphere half of it", () => {
    const disc = Math.PI * 6378137 ** 2;
    expectClose(
      cutArea(lonLat(box(-180, -90, 180, 90), box(20, -90, 180, 90)), "+proj=ortho +R=6378137 +lon_0=20"),
      [disc, disc / 2],
      1e-3,
    );
  });

  test("the far side is an error that points to cutting, which leaves it empty", () => {
    const far = lonLat(box(160, -10, 170, 10));
    expect(() => far.to_crs("+proj=ortho")).toThrow(/cut: true/);
    expect(far.to_crs("+proj=ortho", { cut: true }).iloc(0).is_empty).toBe(true);
  });

  test("Mercator stops where its square does, and says what it leaves out", () => {
    const half = Math.PI * 6378137;
    expectClose(cutArea(lonLat(box(-180, -90, 180, 90)), 3857), [4 * half * half]);
    expect(warningsOf(() => displayed(lonLat(new Point(0, -90), new Point(0, 0)), 3857))).toEqual([
      expect.stringMatching(/1 row beyond/),
    ]);
  });
});

test("densify bends a parallel, by a given step or by the usual one", () => {
  const line = lonLat(
    new LineString([
      [-120, 49],
      [-95, 49],
    ]),
  );
  const counts = [false, 5, true].map((densify) => storeOf(line.to_crs(5070, { densify })).vertexCount);
  expect(counts).toEqual([2, 6, 26]);
  expect(displayed(line, 5070).vertexCount).toBe(26);
});

needs("shared")("Fiji, Russia and Antarctica", () => {
  const three = async () =>
    (await read(shared("tutorial/naturalearth_lowres/naturalearth_lowres.shp"))).filter((row) =>
      ["Fiji", "Russia", "Antarctica"].includes(row.name),
    );

  test.each(["ESRI:54030", 8857, 8859, 3832, "+proj=robin +lon_0=150", 3031, 3995, 6931])(
    "are drawn in %s without streaks",
    async (crs) => {
      const store = displayed(await three(), crs);
      expect(store.vertexCount).toBeGreaterThan(500);
      // A degree is at most 1,300 km on these maps, and a streak is many thousands.
      expect(longestEdge(store)).toBeLessThan(1.3e6);
    },
  );

  test.each([8859, 8858, "+proj=cea +lon_0=180", "+proj=laea +lat_0=20 +lon_0=120"])(
    "keep their areas in %s",
    async (crs) => {
      const countries = await three();
      expectClose(cutArea(countries, crs), countries.to_crs(6933, { densify: 0.1 }).area.to_list(), 1e-3);
    },
  );
});

describe("a layer that was projected without cutting", () => {
  // 20 degrees wide, astride the meridian opposite the map's centre.
  const astride = lonLat(
    new Polygon([
      [20, 0],
      [40, 0],
      [41, 10],
      [20, 10],
    ]),
    box(100, 0, 110, 10),
  );

  test.each(["+proj=robin +lon_0=-150", "+proj=eqearth +lon_0=-150", "+proj=merc +lon_0=-150"])(
    "is drawn in two pieces in %s",
    (crs) => {
      const torn = astride.to_crs(crs);
      expect(longestEdge(storeOf(torn))).toBeGreaterThan(3e7);
      const shown = displayed(torn, crs);
      expect([...shown.rowOffsets]).toEqual([0, 2, 3]);
      expect(longestEdge(shown)).toBeLessThan(1.3e6);
      expect(longestEdge(displayed(torn, 4326))).toBeLessThan(22);
    },
  );

  test("is cut by plot, which leaves a box drawn on the map itself alone", async () => {
    const crs = "+proj=robin +lon_0=-150";
    const middleOf = async (layer) => {
      const picture = await decoded(await layer.plot({ color: "#ff0000" }).set_axis_off().to_png());
      return picture.at(picture.width / 2, picture.height / 2);
    };
    expect(await middleOf(astride.head(1).to_crs(crs))).toBe("#ffffff");
    expect(await middleOf(new GeoSeries([box(-16e6, -1e6, 16e6, 1e6)], { crs }))).toBe("#ff0000");
  });
});
