import type { RasterData } from "./cells.js";
import { type Sampler, samplerOf } from "./sample.js";

const triangle = (distance: number): number => Math.max(0, 1 - distance);

/** Keys' cubic convolution, with a = -0.5. */
function cubic(t: number): number {
  return t < 1 ? (1.5 * t - 2.5) * t * t + 1 : t < 2 ? ((2.5 - 0.5 * t) * t - 4) * t + 2 : 0;
}

/**
 * Blends the cells around a position. `reach` is how many of them one new cell spans along each axis: the kernel
 * widens with it, so that shrinking a raster skips no cell.
 */
export function kernelSampler(
  raster: RasterData,
  band: number,
  method: "bilinear" | "cubic",
  reach: readonly number[],
): Sampler {
  const [nearest, bilinear] = [samplerOf(raster, band, "nearest"), samplerOf(raster, band, "bilinear")];
  const isNarrow = reach.every((cells) => !(cells > 1.05));
  if (isNarrow && method === "bilinear") return bilinear;
  const [across, down] = reach.map((cells) => (isNarrow || !(cells > 1) ? 1 : cells));
  const [kernel, radius] = method === "cubic" ? [cubic, 2] : [triangle, 1];
  return (col, row) => {
    if (Number.isNaN(nearest(col, row))) return NaN;
    let sum = 0;
    let total = 0;
    for (let y = Math.floor(row + 0.5 - radius * down); y + 0.5 < row + radius * down; y++) {
      const rowWeight = kernel(Math.abs(y + 0.5 - row) / down);
      for (let x = Math.floor(col + 0.5 - radius * across); x + 0.5 < col + radius * across; x++) {
        const value = nearest(x, y);
        // With a gap, the negative lobes of a cubic can throw the value far out.
        if (value !== value && isNarrow) return bilinear(col, row);
        const weight = rowWeight * kernel(Math.abs(x + 0.5 - col) / across);
        if (value !== value || weight === 0) continue;
        sum += value * weight;
        total += weight;
      }
    }
    return total > 0.01 ? sum / total : bilinear(col, row);
  };
}
