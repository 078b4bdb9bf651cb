import { describe, expect, test } from "vitest";
import { box, GeoSeries, kernel_density, points_from_xy, Raster, stack_bands } from "../../src/index.js";
import { expectClose, warningsOf } from "../harness/index.js";
import { cellsOf, hills } from "./fixtures.js";

describe("vectors on a raster", () => {
  const raster = new Raster(
    [
      [0, 2],
      [3, 4],
    ],
    { bounds: [500000, 0, 500020, 20], crs: 32619, dtype: "uint8" },
  );
  const layer = (...shapes) => new GeoSeries(shapes, { crs: 32619 });

  test("a zone between cell centres is flagged, and has a value when weighted", () => {
    const zones = layer(box(500009, 1, 500013, 2));
    let plain;
    expect(warningsOf(() => (plain = raster.zonal_stats(zones)))).toEqual([
      expect.stringMatching(/1 zone.*weighted: true/),
    ]);
    expect([...plain]).toMatchObject([{ count: 0, mean: null }]);
    const [{ count, mean }] = raster.zonal_stats(zones, { weighted: true });
    expectClose([count, mean], [0.04, 3.75]);
  });

  test("shapes in another CRS are reprojected", () => {
    const top = layer(box(500001, 11, 500019, 19)).to_crs(4326);
    expect(cellsOf(raster.mask(top))).toEqual([0, 2, null, null]);
    expect(raster.zonal_stats(top).get("mean").to_list()).toEqual([1]);
  });

  test("no overlap is an error that shows both extents", () => {
    const far = new GeoSeries([box(-70, 40, -69, 41)], { crs: 4326 });
    for (const call of [() => raster.mask(far), () => raster.zonal_stats(far)])
      expect(call).toThrow(/\[500000, 0, 500020, 20\] in .*32619.*\[-70, 40, -69, 41\] in .*4326/);
  });

  test("a point off the grid never wraps round", () => {
    const around = [
      [499995, 5],
      [500025, 15],
      [500005, 25],
      [500005, -5],
      [500005, 5],
    ];
    expect(raster.sample(around).to_list()).toEqual([null, null, null, null, 3]);
  });

  test("a grid from 0 to 360 degrees answers for western longitudes", () => {
    const globe = new Raster([[1, 2, 3, 4]], { bounds: [0, -90, 360, 90], crs: 4326 });
    expect(globe.sample(points_from_xy([-70, 100], [0, 0], { crs: 4326 })).to_list()).toEqual([4, 2]);
  });
});

describe("arithmetic", () => {
  const red = new Raster([[200, 0, 255, 50]], { dtype: "uint8", nodata: 255 });
  const nir = new Raster([[100, 0, 7, 150]], { dtype: "uint8" });

  test("neither overflows nor invents values", () => {
    expect(cellsOf(red.add(nir))).toEqual([300, 0, null, 200]);
    expect(cellsOf(nir.sub(red).div(nir.add(red)))).toEqual([-1 / 3, null, null, 0.5]);
    expect(cellsOf(stack_bands([red, nir]).map((r, n) => (n - r) / (n + r)))).toEqual([
      -1 / 3,
      null,
      null,
      0.5,
    ]);
    expect(cellsOf(red.gt(nir))).toEqual([1, 0, null, 0]);
    expect(cellsOf(nir.where(red.lt(100)))).toEqual([null, 0, null, 150]);
    expect(cellsOf(red.fillna(-1))).toEqual([200, 0, -1, 50]);
    expect(() => red.add(nir).astype("uint8")).toThrow(/300/);
  });

  test("needs one grid", () => {
    const moved = new Raster([[1, 2, 3, 4]], { bounds: [1, 0, 5, 1] });
    expect(() => red.add(moved)).toThrow(/resample/);
  });

  test("reclassify", () => {
    expect(cellsOf(red.reclassify([50, 200]))).toEqual([2, 0, null, 1]);
    expect(cellsOf(red.reclassify([50, 200], { right: true, values: [null, 300, 2] }))).toEqual([
      300,
      null,
      null,
      null,
    ]);
    expect(cellsOf(nir.reclassify({ 100: -1, 0: null }))).toEqual([-1, null, 7, 150]);
    expect(cellsOf(nir.reclassify({ 100: 1 }, { others: 0 }))).toEqual([1, 0, 0, 0]);
  });
});

describe("surfaces", () => {
  const total = (raster) => raster.stats().mean * raster.stats().count;

  test("a sum is kept through a warp", () => {
    expectClose(total(hills().resample({ resolution: 77, resampling: "sum" })), total(hills()));
    expectClose(total(hills().to_crs(5070, { resolution: 100, resampling: "sum" })), total(hills()), 1e-6);
  });

  test("mode takes the commonest value", () => {
    const classes = new Raster([
      [1, 5, 2, 2],
      [5, 5, 9, null],
    ]);
    expect(cellsOf(classes.resample({ width: 2, resampling: "mode" }))).toEqual([5, 2]);
  });

  test("slope on a grid in degrees is measured on the ground", () => {
    // At latitude 60, a degree of longitude is 55,800 m, so this rises eastward by 1 in 1.
    const ramp = new Raster(Array(3).fill([0, 55.8, 111.6]), {
      bounds: [10, 59.9985, 10.003, 60.0015],
      crs: 4326,
    });
    expectClose(cellsOf(ramp.slope({ compute_edges: true })), Array(9).fill(45), 1e-4);
    expect(cellsOf(ramp.aspect())[4]).toBe(270);
  });

  test.each([
    ["gaussian", 1 / 2],
    ["quartic", 3],
  ])("a %s density sums to the weights", (kernel, peak) => {
    const points = points_from_xy([5, 2005], [5, 5], { crs: 32619 });
    const density = kernel_density(points, {
      kernel,
      bandwidth: 100,
      resolution: 10,
      bounds: [-600, -600, 2600, 600],
      weights: [1, 2],
    });
    expectClose(total(density) * 100, 3, 1e-3);
    expectClose(
      density.sample(points).to_list(),
      [1, 2].map((weight) => (weight * peak) / (Math.PI * 100 ** 2)),
    );
  });
});
