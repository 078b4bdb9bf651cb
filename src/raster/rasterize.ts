import { checkSize, floatRaster, type RasterData } from "./cells.js";
import type { Grid } from "./grid.js";
import { placeOverlapping, type Shapes } from "./placement.js";
import { Scanner } from "./scan.js";

export interface BurnSettings {
  /** One for each shape. A shape with NaN is left out. */
  readonly values: Float64Array;
  /** For cells that no shape reaches; NaN makes them missing. */
  readonly fill: number;
  readonly allTouched: boolean;
  /** Whether values add up where shapes overlap, rather than the last one winning. */
  readonly adds: boolean;
}

export function burned(
  grid: Grid,
  shapes: Shapes,
  { values, fill, allTouched, adds }: BurnSettings,
): RasterData {
  checkSize("rasterize", grid, 1, "float64");
  const cells = new Float64Array(grid.width * grid.height).fill(fill);
  if (shapes.store.vertexCount === 0) return floatRaster(grid, [cells]);
  const scanner = new Scanner(grid, placeOverlapping("rasterize", grid, shapes).placed, allTouched);
  for (const [row, value] of values.entries()) {
    if (Number.isNaN(value)) continue;
    scanner.scan(row, (start, end) => {
      for (let i = start; i < end; i++) cells[i] = adds ? (cells[i] || 0) + value : value;
    });
  }
  return floatRaster(grid, [cells]);
}
