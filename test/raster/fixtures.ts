import { expect } from "vitest";
import { Raster } from "../../src/index.js";

/** Uneven hills of 60 by 50 cells of 30 m in UTM 19N, with a hole if asked. */
export function hills({ hole = false, transform = [30, 0, 300000, 0, -30, 4601500] } = {}) {
  const cells = Float32Array.from({ length: 60 * 50 }, (_, i) => {
    const [row, col] = [Math.floor(i / 60), i % 60];
    if (hole && Math.hypot(row - 20, col - 35) < 4) return -9999;
    return 200 + 60 * Math.sin(col / 7) * Math.cos(row / 5) + row + ((i * 7919) % 13) / 4;
  });
  return new Raster(cells, { width: 60, transform, crs: 32619, nodata: -9999 });
}

/** A band as an array, with `null` for what is missing. */
export const cellsOf = (raster, band = 1) =>
  Array.from(raster.band(band), (value) => (Number.isNaN(value) ? null : value));

/** Expects the same cells to be missing, and the others to agree. */
export function expectCells(actual, expected, tolerance = 0, label = "") {
  expect(actual.length, label).toBe(expected.length);
  const wrong = actual.flatMap((value, i) =>
    (
      value === null || expected[i] === null
        ? value === expected[i]
        : Math.abs(value - expected[i]) <= tolerance
    )
      ? []
      : [`cell ${i}: ${value}, not ${expected[i]}`],
  );
  expect(wrong.slice(0, 5), `${label}: ${wrong.length} of ${actual.length} cells differ`).toEqual([]);
}
