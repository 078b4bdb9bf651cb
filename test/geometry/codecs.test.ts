import { describe, expect, test } from "vitest";
import * as g from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";
import { warningsOf } from "../harness/index.js";
import { AWKWARD, randomShapes } from "./catalogue.js";

const texts = [...AWKWARD, ...randomShapes(2, { dims: ["", "Z", "M", "ZM"] })(400)];
const shapes = g.from_wkt(texts);
const wkts = (list) => list.map((shape) => shape?.wkt ?? null);
// Only WKT has a LinearRing.
const ringless = shapes.filter((shape) => shape?.geom_type !== "LinearRing");
const withoutM = ringless.filter((shape) => shape && !shape.has_m && !shape.wkt.includes("EMPTY"));

describe("round trips", () => {
  test("WKT keeps every digit", () => {
    const numbers = (text) => text?.match(/-?[\d.]+(e[+-]?\d+)?/g)?.map(Number);
    const words = (text) => text?.replace(/-?[\d.]+(e[+-]?\d+)?/g, "#");
    const written = g.to_wkt(shapes, { rounding_precision: -1 });
    expect(written.map(numbers)).toEqual(texts.map(numbers));
    expect(written.map(words)).toEqual(texts.map(words));
  });

  test.each([
    {},
    { hex: true },
    { byte_order: 0 },
    { flavor: "iso" },
    { flavor: "iso", byte_order: 0, hex: true },
  ])("WKB with %o", (options) =>
    expect(wkts(g.from_wkb(g.to_wkb(ringless, options)))).toEqual(wkts(ringless)),
  );

  test("GeoJSON, mappings and jsts keep x, y and z", () => {
    expect(wkts(g.from_geojson(g.to_geojson(withoutM)))).toEqual(wkts(withoutM));
    expect(wkts(withoutM.map((shape) => g.shape(g.mapping(shape))))).toEqual(wkts(withoutM));
    expect(wkts(g.from_jsts(g.to_jsts(withoutM)))).toEqual(wkts(withoutM));
  });

  test.each(["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"])(
    "ragged arrays of %s",
    (type) => {
      for (const hasZ of [false, true]) {
        const some = withoutM.filter((shape) => shape.geom_type === type && shape.has_z === hasZ);
        expect(some.length).toBeGreaterThan(3);
        expect(wkts(g.from_ragged_array(...g.to_ragged_array(some)))).toEqual(wkts(some));
      }
    },
  );

  test("an SRID carries the CRS", () => {
    const points = g.GeoSeries.from_wkt(["SRID=27700;POINT (1 2)"]);
    const hex = points.to_wkb({ hex: true, include_srid: true });
    expect(hex.iloc(0)).toBe("0101000020346C0000000000000000F03F0000000000000040");
    expect(g.GeoSeries.from_wkb(hex).crs.to_epsg()).toBe(27700);
  });
});

describe("damaged input", () => {
  const random = seededRandom(3);
  const below = (limit) => Math.floor(random() * limit);
  const present = shapes.filter(Boolean);

  function mutated(items, insertions) {
    const copy = [...items];
    for (let edits = 1 + below(3); edits > 0; edits--) {
      const [at, insertion] = [
        below(random() < 0.5 ? Math.min(24, copy.length) : copy.length),
        insertions[below(insertions.length)],
      ];
      [
        () => copy.splice(at, 1 + below(4)),
        () => copy.splice(at, insertion.length, ...insertion),
        () => copy.splice(at, 0, ...insertion),
        () => copy.splice(at),
      ][below(4)]();
    }
    return copy;
  }

  /** Each input is refused with its position, or gives a sound geometry no larger than itself. */
  function check(inputs, read, refusal) {
    const alone = inputs.map((input) => {
      let shape;
      try {
        shape = read(input);
      } catch (error) {
        expect(`${error.name} ${error.message}`).toMatch(refusal);
        return null;
      }
      expect(shape.count_coordinates()).toBeLessThan(input.length);
      expect(g.from_wkt(shape.wkt).wkt).toBe(shape.wkt);
      return shape;
    });
    const refused = alone.filter((shape) => shape === null).length;
    expect([refused > inputs.length / 4, refused < inputs.length * 0.99]).toEqual([true, true]);
    // A refused row leaves nothing behind in its neighbours.
    expect(wkts(read(inputs, { on_invalid: "ignore" }))).toEqual(wkts(alone));
  }

  test("WKT", () => {
    const insertions = [
      "(",
      ")",
      ",",
      " ",
      "EMPTY",
      " Z ",
      "M",
      "1e999",
      "nan",
      "-",
      ".",
      "7",
      "\0",
      "é",
      "POINT",
    ];
    const inputs = Array.from({ length: 6000 }, (_, i) =>
      mutated(present[i % present.length].wkt, insertions).join(""),
    );
    check(inputs, g.from_wkt, /^GeonoteError from_wkt: Invalid WKT at character \d+: /);
  });

  test("WKB", () => {
    const insertions = [
      [0],
      [1],
      [2],
      [3],
      [7],
      [8],
      [0x20],
      [0x80],
      [0xe9, 3],
      [255, 255, 255, 255],
      [255, 255, 255, 127],
    ];
    const inputs = Array.from({ length: 6000 }, (_, i) =>
      Uint8Array.from(mutated(present[i % present.length].wkb, insertions)),
    );
    check(inputs, g.from_wkb, /^GeonoteError from_wkb: Invalid WKB at byte \d+: /);
  });

  test("a count of four thousand million is refused before anything is allocated", () => {
    for (const type of "234567")
      expect(() => g.from_wkb(`010${type}000000FFFFFFFF`)).toThrow("at byte 9: it ends early");
  });

  test("collections nest up to the stated limit", () => {
    const nested = (depth) => [
      () => g.from_wkt(`${"GEOMETRYCOLLECTION (".repeat(depth)}POINT (1 2)${")".repeat(depth)}`),
      () => g.from_wkb("010700000001000000".repeat(depth) + new g.Point(1, 2).wkb_hex),
      () =>
        g.from_geojson(
          `${'{"type":"GeometryCollection","geometries":['.repeat(depth)}{"type":"Point","coordinates":[1,2]}${"]}".repeat(depth)}`,
        ),
    ];
    for (const read of nested(100)) expect(read().buffer(1).bounds).toEqual([0, 1, 2, 3]);
    for (const read of [...nested(101), ...nested(100_000)]) expect(read).toThrow("limits.max_nesting");
  });

  test("on_invalid raises with the row, warns, ignores or fixes", () => {
    const rows = ["POINT (1 2)", "POLYGON ((0 0, 1 0, 1 1))", "POINT (1 x)"];
    expect(() => g.from_wkt([rows[0], rows[2]])).toThrow(
      "row 1: Invalid WKT at character 10: expected a number",
    );
    const outcome = (on_invalid) => {
      let read;
      const warnings = warningsOf(() => (read = wkts(g.from_wkt(rows, { on_invalid }))));
      return [read, warnings.length];
    };
    expect(outcome("warn")).toEqual([[rows[0], null, null], 1]);
    expect(outcome("ignore")).toEqual([[rows[0], null, null], 0]);
    expect(outcome("fix")).toEqual([[rows[0], "POLYGON ((0 0, 1 0, 1 1, 0 0))", null], 1]);
  });
});
