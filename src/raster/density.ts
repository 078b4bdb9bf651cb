import { GeonoteError } from "../support/errors.js";
import { Progress } from "../support/progress.js";
import { warn } from "../support/warnings.js";
import { checkSize, floatRaster, type RasterData } from "./cells.js";
import { type Grid, resolution, toCells } from "./grid.js";

export type Kernel = "gaussian" | "quartic";

/** How many bandwidths a kernel reaches. A Gaussian leaves about a millionth of its weight beyond. */
export const REACH: Record<Kernel, number> = { gaussian: 5, quartic: 1 };

/** Scott's rule, with one spread for both axes. Rows with NaN in `xy` are left out. */
export function usualBandwidth(xy: Float64Array, weights: Float64Array, kernel: Kernel): number {
  const sumOf = (term: (row: number) => number): number =>
    weights.reduce(
      (sum, weight, row) => (Number.isNaN(xy[2 * row] + weight) ? sum : sum + Math.abs(weight) * term(row)),
      0,
    );
  const total = sumOf(() => 1);
  const [x, y] = [0, 1].map((axis) => sumOf((row) => xy[2 * row + axis]) / total);
  const variance = sumOf((row) => (xy[2 * row] - x) ** 2 + (xy[2 * row + 1] - y) ** 2) / (2 * total);
  const count = total ** 2 / sumOf((row) => Math.abs(weights[row]));
  // A quartic kernel's radius is √8 of its standard deviations.
  const bandwidth = Math.sqrt(variance * (kernel === "quartic" ? 8 : 1)) / count ** (1 / 6);
  if (bandwidth > 0) return bandwidth;
  throw new GeonoteError(
    "kernel_density: a bandwidth cannot be chosen without two points in different places. Give one, as in { bandwidth: 500 }.",
  );
}

/** The weight of the points per unit of area, at the centre of each cell. */
export function densityOf(
  grid: Grid,
  xy: Float64Array,
  weights: Float64Array,
  kernel: Kernel,
  bandwidth: number,
): RasterData {
  checkSize("kernel_density", grid, 1, "float64");
  const { width, height } = grid;
  const [across, down] = resolution(grid.transform).map((size) => bandwidth / size);
  if (Math.min(across, down) < (kernel === "quartic" ? 1.5 : 0.5)) {
    warn(
      `kernel_density: a bandwidth of ${bandwidth} is small beside the cells, so points between their centres count for too little. Use smaller cells or a larger bandwidth.`,
    );
  }
  const cells = toCells(grid.transform, xy);
  const out = new Float64Array(width * height);
  const factors = new Float64Array(width);
  const [reach, isGaussian] = [REACH[kernel], kernel === "gaussian"];
  const peak = (isGaussian ? 0.5 : 3) / (Math.PI * bandwidth ** 2);
  const progress = new Progress("Kernel density", weights.length);
  for (let point = 0; point < weights.length; point++) {
    if (point % 1024 === 1023) progress.advance(1024);
    const [x, y, top] = [cells[2 * point] - 0.5, cells[2 * point + 1] - 0.5, weights[point] * peak];
    if (Number.isNaN(x + top)) continue;
    const [left, right] = [
      Math.max(0, Math.ceil(x - reach * across)),
      Math.min(width - 1, x + reach * across),
    ];
    for (let col = left; col <= right; col++) {
      const u2 = ((col - x) / across) ** 2;
      factors[col] = isGaussian ? Math.exp(-u2 / 2) : u2;
    }
    for (let row = Math.max(0, Math.ceil(y - reach * down)); row < height && row <= y + reach * down; row++) {
      const v2 = ((row - y) / down) ** 2;
      const [start, rowPeak] = [row * width, top * Math.exp(-v2 / 2)];
      if (isGaussian) for (let col = left; col <= right; col++) out[start + col] += rowPeak * factors[col];
      else
        for (let col = left; col <= right; col++)
          out[start + col] += top * Math.max(0, 1 - v2 - factors[col]) ** 2;
    }
  }
  progress.finish();
  return floatRaster(grid, [out]);
}
