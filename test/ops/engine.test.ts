import { afterEach, expect, test, vi } from "vitest";
import { box, from_wkt, GeoSeries, LineString, points_from_xy } from "../../src/index.js";
import { acquireGeos, releaseGeos } from "../../src/ops/geos/engine.js";
import { BINARY, UNARY, WHOLE } from "../conformance/calls.js";
import { translated } from "../conformance/compare.js";
import { AWKWARD } from "../geometry/catalogue.js";

afterEach(() => vi.unstubAllEnvs());

/** The instance in use, the size of its memory, and how far up that memory is taken. */
function heap() {
  const geos = acquireGeos();
  const top = geos.c.malloc(4 << 20);
  geos.c.free(top);
  releaseGeos(geos);
  return { geos, bytes: geos.heap.HEAPU8.length, top };
}

/** Diamonds of radius 1, in a row. */
function diamonds(count) {
  const xs = new Float64Array(count).map((_, i) => 3 * i);
  return points_from_xy(xs, new Float64Array(count)).buffer(1, { quad_segs: 1 });
}

test("a failure names its row and the fix, and the next call works", () => {
  const shapes = new GeoSeries([box(0, 0, 1, 1), null, from_wkt("POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))")]);
  const action = () => shapes.intersection(from_wkt("POLYGON ((0 1, 5 1, 3 3, 0 1))"));
  expect(action).toThrow(
    /^intersection failed at row 2: .*not valid \(Self-intersection\[2 2\]\).*make_valid/,
  );
  expect(action).toThrow(expect.objectContaining({ name: "GeonoteError" }));
  expect(
    shapes
      .make_valid()
      .intersection(box(0, 0, 2, 4))
      .area.to_list(),
  ).toEqual([1, null, 4]);
});

test("running out of memory is an error too, and the next call works", () => {
  const line = new LineString([
    [0, 0],
    [1, 0],
  ]);
  expect(() => line.segmentize(1e-9)).toThrow(/^segmentize failed: .*2 GB/);
  expect(line.segmentize(0.5).wkt).toBe("LINESTRING (0 0, 0.5 0, 1 0)");
});

test("the heap stays flat over 200 repeats of a 10,000-row buffer and intersection", () => {
  vi.stubEnv("GEONOTE_THREADS", "1");
  const shapes = diamonds(10_000);
  const centres = shapes.centroid;
  const repeat = () => shapes.buffer(0.1, { join_style: "mitre" }).intersection(centres);
  expect(repeat().x.sum()).toBe(centres.x.sum());
  const before = heap();
  for (let i = 0; i < 200; i++) repeat();
  const after = heap();
  expect(after.geos === before.geos).toBe(true);
  expect(after.bytes).toBe(before.bytes);
  expect(after.top - before.top).toBeLessThan(1 << 16);
});

test("no operation leaves memory behind", () => {
  vi.stubEnv("GEONOTE_THREADS", "1");
  const valid = from_wkt(AWKWARD).filter((shape) => shape?.is_valid);
  const [a, b] = [valid, valid.toReversed()].map((shapes) => new GeoSeries(Array(12).fill(shapes).flat()));
  const runs = [...UNARY, ...BINARY, ...WHOLE].map(
    (call) => new Function("a", "b", `return a.${translated(call)}`),
  );
  const round = () => {
    for (const run of runs) {
      try {
        run(a, b);
      } catch (error) {
        if (error.name !== "GeonoteError") throw error;
      }
    }
    return heap();
  };
  const [, before, , , , after] = Array.from({ length: 6 }, round);
  expect(after.geos === before.geos).toBe(true);
  expect(after.top - before.top).toBeLessThan(1 << 14);
});

test("a million small polygons are buffered", () => {
  const areas = diamonds(1_000_000).buffer(Math.SQRT1_2, { join_style: "mitre" }).area;
  // Each square's side doubles, from √2.
  expect(areas.count()).toBe(1_000_000);
  expect(areas.min()).toBeCloseTo(8, 6);
  expect(areas.max()).toBeCloseTo(8, 6);
});
