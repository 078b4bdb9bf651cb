import { expect, test } from "vitest";
import { paintLayers } from "../../src/display/paint/painter.js";
import { columnFromWkt } from "../../src/geometry/codecs/wkt-reader.js";
import { pointColumn } from "../../src/geometry/points.js";
import { seededRandom } from "../../src/support/random.js";

test.each([
  ["o", 1],
  ["s", 0.2],
  ["*", 0.01],
])("a crowd of %s markers at alpha %d looks as if each were drawn", (marker, alpha) => {
  const random = seededRandom(5);
  // Dense on the left, sparse on the right, and over every edge of the view.
  const xy = new Float64Array(300_000).map((_, i) => 110 * random() ** (i % 2 ? 1 : 40) - 5);
  const layer = { store: pointColumn(xy), palette: ["#1f77b4"], marker, alpha, radius: 2 };
  const paint = (indices) =>
    paintLayers([{ ...layer, indices }], { extent: [-5, 0, 100, 100], width: 900, height: 900 }, 1).data;
  const crowd = paint(null);
  expect(new Set(crowd.filter((_, i) => i % 4 === 3)).size).toBeGreaterThan(2);
  expect(Buffer.compare(Buffer.from(crowd), Buffer.from(paint(new Uint32Array(xy.length / 2))))).toBe(0);
});

const CRIMSON = [220, 20, 60];
const SHAPES = ["POINT (5 5)", "LINESTRING (0 5, 10 5)", "POLYGON ((1 1, 9 1, 9 9, 1 9, 1 1))"];

function centreOfPile(wkt, count, alpha) {
  const store = columnFromWkt(Array(count).fill(wkt));
  const layer = {
    store,
    palette: ["#dc143c"],
    indices: null,
    edge: "#00000000",
    alpha,
    radius: 4,
    lineWidth: 4,
  };
  const { data } = paintLayers([layer], { extent: [0, 0, 10, 10], width: 20, height: 20 }, 1, "#ffffff");
  return [...data.subarray(4 * 210, 4 * 210 + 3)];
}

test.each(SHAPES)("faint copies of %s pile up towards their own colour", (wkt) => {
  for (const steps of [1, 2, 5, 13, 40]) {
    for (const count of [1, 10, 100, 2000]) {
      // Each layer lets the same share of the white through.
      const white = (1 - steps / 255) ** count;
      centreOfPile(wkt, count, steps / 255).forEach((channel, i) => {
        expect(Math.abs(channel - (255 * white + CRIMSON[i] * (1 - white)))).toBeLessThanOrEqual(1);
      });
    }
  }
});

test("an alpha below the smallest step still shows where markers pile up", () => {
  expect(centreOfPile(SHAPES[0], 5000, 0.001)[1]).toBeLessThan(30);
});

test("scattered faint markers are not bleached by a default outline", () => {
  const random = seededRandom(2);
  const store = pointColumn(new Float64Array(40_000).map(() => 10 * random()));
  const layer = { store, palette: ["#dc143c"], indices: null, alpha: 0.02, radius: 4 };
  const { data } = paintLayers([layer], { extent: [0, 0, 10, 10], width: 20, height: 20 }, 1, "#ffffff");
  expect([...data.subarray(4 * 210, 4 * 210 + 3)]).toEqual(CRIMSON);
});
