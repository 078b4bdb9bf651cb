import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { POLYGON } from "../geometry/types.js";
import { IntList } from "../support/arrays.js";
import { bandOf, checkSize, type RasterData } from "./cells.js";
import { toMap } from "./grid.js";

/** East, south, west and north, in columns and rows. */
const [DX, DY] = [
  [1, 0, -1, 0],
  [0, 1, 0, -1],
];
/** For each heading, the cell ahead and to the right of a corner. That to the left is the previous heading's. */
const [RIGHT_COL, RIGHT_ROW] = [
  [0, -1, -1, 0],
  [0, 0, -1, -1],
];

/** Numbers the patches of equal cells that share sides, from 1 in reading order. Missing cells are 0. */
function labelPatches(raster: RasterData, band: number): { labels: Int32Array; values: number[] } {
  const { cells, nodata } = bandOf(raster, band);
  const { width } = raster;
  const labels = new Int32Array(cells.length);
  const values: number[] = [];
  const pending: number[] = [];
  for (let seed = 0; seed < cells.length; seed++) {
    const value = cells[seed];
    if (labels[seed] !== 0 || value !== value || value === nodata) continue;
    const label = values.push(value);
    for (let at: number | undefined = seed; at !== undefined; at = pending.pop()) {
      if (labels[at] !== 0) continue;
      const rowStart = at - (at % width);
      let [start, end] = [at, at + 1];
      while (start > rowStart && cells[start - 1] === value) start--;
      while (end < rowStart + width && cells[end] === value) end++;
      labels.fill(label, start, end);
      for (const step of [-width, width]) {
        if (start + step < 0 || start + step >= cells.length) continue;
        for (let i = start + step; i < end + step; i++)
          if (cells[i] === value && labels[i] === 0 && (i === start + step || cells[i - 1] !== value))
            pending.push(i);
      }
    }
  }
  return { labels, values };
}

/** A polygon for each patch of equal cells, and its value. */
export function patchPolygons(
  raster: RasterData,
  band: number,
): { store: GeometryColumn; values: Float64Array } {
  const { width, height, transform } = raster;
  checkSize("polygonize", raster, 1, "int32");
  const { labels, values } = labelPatches(raster, band);
  const labelAt = (col: number, row: number): number =>
    col >= 0 && col < width && row >= 0 && row < height ? labels[row * width + col] : 0;
  const topsDone = new Uint8Array(labels.length);

  // Walks with the patch on its right. Turning left first where two corners meet keeps each ring from touching itself.
  const ringFrom = (start: number): Int32Array => {
    const corners = new IntList();
    let [col, row, heading] = [start % width, Math.floor(start / width), 0];
    do {
      if (heading === 0) topsDone[row * width + col] = 1;
      col += DX[heading];
      row += DY[heading];
      let next = (heading + 3) % 4;
      while (labelAt(col + RIGHT_COL[next], row + RIGHT_ROW[next]) !== labels[start]) next = (next + 1) % 4;
      if (next !== heading) corners.push(row * (width + 1) + col);
      heading = next;
    } while (heading !== 0 || row * width + col !== start);
    return corners.finish();
  };

  // The first ring found for a patch is its shell.
  const patches = values.map((): Int32Array[] => []);
  for (let at = 0; at < labels.length; at++) {
    if (labels[at] === 0 || topsDone[at] === 1 || (at >= width && labels[at - width] === labels[at]))
      continue;
    patches[labels[at] - 1].push(ringFrom(at));
  }
  const isMirrored = transform[0] * transform[4] - transform[1] * transform[3] < 0;
  const builder = new GeometryBuilder(values.length);
  for (const rings of patches) {
    builder.begin(POLYGON);
    for (const ring of rings) {
      // Shells run anticlockwise on the map.
      if (isMirrored) ring.reverse();
      for (const corner of [...ring, ring[0]])
        builder.vertex(...toMap(transform, corner % (width + 1), Math.floor(corner / (width + 1))));
      builder.endRing();
    }
    builder.end();
  }
  return { store: builder.finish(), values: Float64Array.from(values) };
}
