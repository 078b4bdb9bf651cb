import type { CRS } from "../../crs/crs.js";
import { transformXY } from "../../crs/reproject.js";
import type { RgbaImage } from "./surface.js";
import { fromPixels, toPixels, type Viewport } from "./viewport.js";

/** A viewport in a CRS. */
export interface MapView extends Viewport {
  readonly crs: CRS | null;
}

/** From column and row to x and y, in rasterio's order: x = a column + b row + c, y = d column + e row + f. */
export type GridTransform = readonly [a: number, b: number, c: number, d: number, e: number, f: number];

/** Positions are exact at the corners of blocks this many pixels wide, and blended within them. */
const BLOCK = 8;

/** Pixels of the view as coordinates in another CRS; NaN where the view shows no part of the Earth. */
export function locatePixels(pixels: ArrayLike<number>, view: MapView, crs: CRS | null): Float64Array {
  const xy = fromPixels(pixels, view);
  if (crs === null || view.crs === null || crs.equals(view.crs)) return xy;
  const located = transformXY(xy, view.crs, crs, { failures: "nan" });
  // Beyond the edge of the world an inverse projection may wrap round rather than fail.
  const back = toPixels(transformXY(located, crs, view.crs, { failures: "nan" }), view);
  for (let i = 0; i < located.length; i += 2) {
    if (!(Math.hypot(back[i] - pixels[i], back[i + 1] - pixels[i + 1]) < 2))
      located[i] = located[i + 1] = NaN;
  }
  return located;
}

/** The picture as the view sees it, each pixel taking the cell under its centre. */
export function warpImage(
  image: RgbaImage,
  transform: GridTransform,
  crs: CRS | null,
  view: MapView,
): RgbaImage {
  const [a, b, c, d, e, f] = transform;
  const cellsAt = (pixels: number[]): Float64Array => {
    const xy = locatePixels(pixels, view, crs);
    for (let i = 0; i < xy.length; i += 2) {
      const [x, y] = [xy[i] - c, xy[i + 1] - f];
      xy[i] = (e * x - b * y) / (a * e - b * d);
      xy[i + 1] = (a * y - d * x) / (a * e - b * d);
    }
    return xy;
  };
  const { width, height } = view;
  const data = new Uint8ClampedArray(4 * width * height);
  const copy = (x: number, y: number, column: number, row: number): void => {
    if (!(column >= 0 && row >= 0 && column < image.width && row < image.height)) return;
    const from = 4 * (Math.floor(row) * image.width + Math.floor(column));
    for (let channel = 0; channel < 4; channel++)
      data[4 * (y * width + x) + channel] = image.data[from + channel];
  };

  for (let top = 0; top < height; top += BLOCK) {
    const lefts = Array.from({ length: Math.ceil(width / BLOCK) }, (_, i) => i * BLOCK);
    const probes = cellsAt(
      lefts.flatMap((left) => PROBES.map((share, i) => (i % 2 ? top : left) + share * BLOCK)),
    );
    const awkward: number[] = [];
    for (const [block, left] of lefts.entries()) {
      const probe = probes.subarray(block * PROBES.length, (block + 1) * PROBES.length);
      if (probe.every(Number.isNaN)) continue;
      const blends = isSmooth(probe);
      for (let y = top; y < Math.min(height, top + BLOCK); y++) {
        for (let x = left; x < Math.min(width, left + BLOCK); x++) {
          const u = (x + 0.5 - left) / BLOCK;
          const v = (y + 0.5 - top) / BLOCK;
          if (blends) copy(x, y, bilinear(probe, 0, u, v), bilinear(probe, 1, u, v));
          else awkward.push(x + 0.5, y + 0.5);
        }
      }
    }
    const exact = cellsAt(awkward);
    for (let i = 0; i < exact.length; i += 2)
      copy(awkward[i] - 0.5, awkward[i + 1] - 0.5, exact[i], exact[i + 1]);
  }
  return { width, height, data };
}

/** A block's four corners, then its centre. */
const PROBES = [0, 0, 1, 0, 0, 1, 1, 1, 0.5, 0.5];

function bilinear(probe: Float64Array, axis: number, u: number, v: number): number {
  const upper = probe[axis] + (probe[2 + axis] - probe[axis]) * u;
  const lower = probe[4 + axis] + (probe[6 + axis] - probe[4 + axis]) * u;
  return upper + (lower - upper) * v;
}

/** Whether blending the corners finds the centre to a fraction of a pixel, as it does not across a seam. */
function isSmooth(probe: Float64Array): boolean {
  const miss = Math.hypot(bilinear(probe, 0, 0.5, 0.5) - probe[8], bilinear(probe, 1, 0.5, 0.5) - probe[9]);
  return miss <= Math.hypot(probe[6] - probe[0], probe[7] - probe[1]) / (8 * BLOCK);
}
