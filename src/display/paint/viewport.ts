import type { Bounds } from "../../geometry/types.js";

/** A rectangle of coordinates shown at a size. A pixel is a hundredth of an inch, and y runs down. */
export interface Viewport {
  /** Left, bottom, right and top, which need not rise. */
  readonly extent: Bounds;
  readonly width: number;
  readonly height: number;
}

/** Pixels in a typographic point, the unit of matplotlib's line widths, markers and fonts. */
export const POINT_SIZE = 100 / 72;

/** A pixel is `(x - left) * scaleX`, `(y - top) * scaleY`. */
export interface PixelMap {
  readonly left: number;
  readonly top: number;
  readonly scaleX: number;
  readonly scaleY: number;
}

export function pixelMap(
  { extent: [left, bottom, right, top], width, height }: Viewport,
  scale = 1,
): PixelMap {
  return { left, top, scaleX: (width * scale) / (right - left), scaleY: (height * scale) / (bottom - top) };
}

/** Interleaved x, y as pixels. */
export function toPixels(xy: ArrayLike<number>, viewport: Viewport): Float64Array {
  const { left, top, scaleX, scaleY } = pixelMap(viewport);
  const pixels = new Float64Array(xy.length);
  for (let i = 0; i < xy.length; i += 2) {
    pixels[i] = (xy[i] - left) * scaleX;
    pixels[i + 1] = (xy[i + 1] - top) * scaleY;
  }
  return pixels;
}

/** Interleaved pixels as x, y. */
export function fromPixels(pixels: ArrayLike<number>, viewport: Viewport): Float64Array {
  const { left, top, scaleX, scaleY } = pixelMap(viewport);
  return Float64Array.from(pixels, (value, i) =>
    i % 2 === 0 ? left + value / scaleX : top + value / scaleY,
  );
}

/** The extent with its minimums first, widened by a number of pixels. */
export function boundsOf(
  { extent: [left, bottom, right, top], width, height }: Viewport,
  margin = 0,
): Bounds {
  const dx = (Math.abs(right - left) * margin) / width;
  const dy = (Math.abs(top - bottom) * margin) / height;
  return [
    Math.min(left, right) - dx,
    Math.min(bottom, top) - dy,
    Math.max(left, right) + dx,
    Math.max(bottom, top) + dy,
  ];
}

/** Whether the box that starts at `at` in `boxes` meets the bounds. */
export function meets(boxes: ArrayLike<number>, at: number, bounds: Bounds): boolean {
  return (
    boxes[at] <= bounds[2] &&
    boxes[at + 2] >= bounds[0] &&
    boxes[at + 1] <= bounds[3] &&
    boxes[at + 3] >= bounds[1]
  );
}

/** The shares of the way along a segment between which it is within the box; `null` if it misses. */
export function clipSegment(
  x: number,
  y: number,
  dx: number,
  dy: number,
  box: Bounds,
): [number, number] | null {
  const [x0, x1] = dx === 0 ? within(x, box[0], box[2]) : [(box[0] - x) / dx, (box[2] - x) / dx];
  const [y0, y1] = dy === 0 ? within(y, box[1], box[3]) : [(box[1] - y) / dy, (box[3] - y) / dy];
  const enter = Math.max(0, Math.min(x0, x1), Math.min(y0, y1));
  const leave = Math.min(1, Math.max(x0, x1), Math.max(y0, y1));
  return enter <= leave ? [enter, leave] : null;
}

const within = (value: number, min: number, max: number): number[] =>
  value >= min && value <= max ? [0, 1] : [2, 2];
