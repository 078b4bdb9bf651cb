import { expect, test } from "vitest";
import { GeoDataFrame, Point, Polygon } from "geonote";
import { seededRandom } from "../../src/support/random.js";

/** Twice the area of a triangle. Whole numbers keep it exact. */
const cross = ([ax, ay], [bx, by], [x, y]) => (bx - ax) * (y - ay) - (by - ay) * (x - ax);

test.each([100, 1e4, 1e7])("a crowd of points joins overlapping triangles up to %d across", (reach) => {
  const random = seededRandom(reach);
  const upTo = (limit) => Math.floor(random() * limit);
  const points = Array.from({ length: 20_000 }, () => (random() < 0.01 ? null : [upTo(140), upTo(140)]));
  const triangles = Array.from({ length: 8 }, () => {
    const [x, y, dx, dy, step] = [upTo(140), upTo(140), upTo(9) - 4, 1 + upTo(4), upTo(reach / 4) + 5];
    return [
      [x, y],
      [x + dx * step, y + dy * step],
      [x - upTo(reach) - 1, y - upTo(reach)],
    ];
  }).filter((corners) => cross(...corners) !== 0);
  const left = new GeoDataFrame(
    { point: points.map((_, i) => i) },
    { geometry: points.map((xy) => xy && new Point(xy)) },
  );
  const right = new GeoDataFrame({}, { geometry: triangles.map((corners) => new Polygon(corners)) });
  for (const [predicate, holds] of [
    ["within", (least) => least > 0],
    ["touches", (least) => least === 0],
  ]) {
    const expected = points.flatMap((point, i) =>
      triangles.flatMap(([a, b, c], j) => {
        if (point === null) return [];
        const sides = [cross(a, b, point), cross(b, c, point), cross(c, a, point)];
        return holds(Math.min(...sides.map((side) => side * Math.sign(cross(a, b, c))))) ? [`${i} ${j}`] : [];
      }),
    );
    const joined = left.sjoin(right, { predicate });
    const rows = [...joined.get("index_right")];
    expect(expected.length).toBeGreaterThan(50);
    expect([...joined.get("point")].map((point, i) => `${point} ${rows[i]}`).join()).toBe(expected.join());
  }
});
