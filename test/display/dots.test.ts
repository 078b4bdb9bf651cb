import { expect, test } from "vitest";
import { paintLayers } from "../../src/display/paint/painter.js";
import { pointColumn } from "../../src/geometry/points.js";
import { seededRandom } from "../../src/support/random.js";

test.each([
  ["o", 1],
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
