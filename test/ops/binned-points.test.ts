import { expect, test } from "vitest";
import { box, GeoDataFrame, points_from_xy } from "../../src/index.js";
import { seededRandom } from "../../src/support/random.js";

// On a lattice, so that many points lie on an edge, and the answer is a matter of comparing numbers.
test.each([
  ["scattered", 300],
  ["clustered", 3],
])("%s points join many small boxes", (_, spread) => {
  const random = seededRandom(5);
  const upTo = (limit) => Math.floor(random() * limit);
  const points = Array.from({ length: 1500 }, () => [upTo(spread), upTo(spread)]);
  const boxes = Array.from({ length: 1200 }, () => {
    const [x, y] = [upTo(spread + 20) - 15, upTo(spread + 20) - 15];
    return [x, y, x + 1 + upTo(9), y + 1 + upTo(9)];
  });
  const left = new GeoDataFrame(
    { point: points.map((_, i) => i) },
    { geometry: points_from_xy(...[0, 1].map((axis) => points.map((point) => point[axis]))) },
  );
  const right = new GeoDataFrame({}, { geometry: [...boxes.map((sides) => box(...sides)), null] });
  for (const [predicate, gap] of [
    ["intersects", 0],
    ["within", 1],
  ]) {
    const expected = points.flatMap(([x, y], i) =>
      boxes.flatMap(([x0, y0, x1, y1], j) =>
        Math.min(x - x0, x1 - x, y - y0, y1 - y) >= gap ? [`${i} ${j}`] : [],
      ),
    );
    const joined = left.sjoin(right, { predicate });
    const boxRows = [...joined.get("index_right")];
    expect(expected.length).toBeGreaterThan(100);
    expect([...joined.get("point")].map((point, i) => `${point} ${boxRows[i]}`).join()).toBe(expected.join());
  }
});
