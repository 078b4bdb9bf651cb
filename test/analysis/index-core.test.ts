import { expect, test } from "vitest";
import { GeometryBuilder } from "../../src/geometry/builder.js";
import { pointColumn } from "../../src/geometry/points.js";
import { POLYGON } from "../../src/geometry/types.js";
import { BoxTree } from "../../src/ops/index/box-tree.js";
import { nearestPairs } from "../../src/ops/index/nearest.js";
import { BOUNDARY, EXTERIOR, INTERIOR, PointLocator } from "../../src/ops/index/point-locator.js";
import { pointsInPolygons } from "../../src/ops/index/points-in-polygons.js";
import { IntList } from "../../src/support/arrays.js";
import { seededRandom } from "../../src/support/random.js";

const random = seededRandom(1);
const whole = (below) => Math.floor(random() * below);

/** Squares standing on a corner, with a vertex at every whole coordinate: |dx| + |dy| says where a point is. */
function diamonds(shapes) {
  const builder = new GeometryBuilder();
  for (const [x, y, radius] of shapes) {
    builder.begin(POLYGON);
    for (let step = 0; step <= 4 * radius; step++) {
      const wave = (at) => Math.abs((at % (4 * radius)) - 2 * radius) - radius;
      builder.vertex(x + wave(step), y + wave(step + 3 * radius));
    }
    builder.end();
  }
  return builder.finish();
}

function placeIn([x, y, radius], px, py) {
  const reach = Math.abs(px - x) + Math.abs(py - y);
  return reach < radius ? INTERIOR : reach === radius ? BOUNDARY : EXTERIOR;
}

test("a tree finds the boxes that a scan finds", () => {
  for (const size of [0, 1, 9, 700]) {
    const boxes = Array.from({ length: size }, (_, i) => {
      const [x, y] = [whole(50), whole(50)];
      return i % 11 === 5
        ? [NaN, NaN, NaN, NaN]
        : i === 3
          ? [-Infinity, y, Infinity, y]
          : [x, y, x + whole(5), y + whole(5)];
    });
    const tree = new BoxTree(Float64Array.from(boxes.flat()));
    for (let trial = 0; trial < 40; trial++) {
      const [x, y] = [whole(50), whole(50)];
      const found = new IntList();
      tree.search(x, y, x + 3, y + 2, found);
      const meets = (box) => box[0] <= x + 3 && box[1] <= y + 2 && box[2] >= x && box[3] >= y;
      expect([...found.finish().sort()]).toEqual(boxes.flatMap((box, i) => (meets(box) ? [i] : [])));
    }
  }
});

test("points on edges and vertices are told from those inside and outside", () => {
  const shapes = [
    [0, 0, 1],
    [1, 2, 9],
  ];
  const locator = new PointLocator(diamonds(shapes));
  const wrong = [];
  for (let x = -12; x <= 12; x += 0.5) {
    for (let y = -12; y <= 12; y += 0.5) {
      shapes.forEach(
        (shape, row) => locator.locate(row, x, y) === placeIn(shape, x, y) || wrong.push([row, x, y]),
      );
    }
  }
  expect(wrong).toEqual([]);
});

test("many points are matched to overlapping polygons exactly", () => {
  for (const [count, polygonCount] of [
    [50, 8],
    [30_000, 8],
    [2000, 300],
  ]) {
    const shapes = Array.from({ length: polygonCount }, () => [whole(60), whole(60), 1 + whole(20)]);
    const xy = Float64Array.from({ length: count * 2 }, () => whole(320) / 4 - 10);
    for (const wanted of [INTERIOR, BOUNDARY, INTERIOR | BOUNDARY]) {
      const expected = [];
      for (let i = 0; i < count; i++) {
        shapes.forEach(
          (shape, j) => placeIn(shape, xy[2 * i], xy[2 * i + 1]) & wanted && expected.push(`${i} ${j}`),
        );
      }
      const { left, right } = pointsInPolygons(pointColumn(xy), diamonds(shapes), wanted);
      expect(Array.from(left, (row, i) => `${row} ${right[i]}`).join()).toBe(expected.join());
    }
  }
});

test("the k nearest are those of a full sort, with or without ties", () => {
  const [input, target] = [60, 400].map((count) => Float64Array.from({ length: count * 2 }, () => whole(15)));
  for (const k of [1, 2, 7, 500]) {
    for (const keepsTies of [true, false]) {
      const expected = [];
      for (let i = 0; i < 60; i++) {
        const squared = (j) =>
          (input[2 * i] - target[2 * j]) ** 2 + (input[2 * i + 1] - target[2 * j + 1]) ** 2;
        const ranked = Array.from({ length: 400 }, (_, j) => j).sort((a, b) => squared(a) - squared(b));
        const kept = ranked.filter(
          (j, rank) => rank < k || (keepsTies && squared(j) === squared(ranked[k - 1])),
        );
        expected.push(...kept.map((j) => `${i} ${j}`));
      }
      const { left, right } = nearestPairs(pointColumn(input), pointColumn(target), { k, keepsTies });
      expect(Array.from(left, (row, i) => `${row} ${right[i]}`).join()).toBe(expected.join());
    }
  }
});
