import { grown, sortStretch } from "../../support/arrays.js";
import { isFaint, over, premultiplied, sampleOf } from "./ink.js";

/** Rows of red, green, blue and alpha bytes from the top left. Alpha is not premultiplied. */
export interface RgbaImage {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/**
 * A grid of samples, several to a pixel, each wholly in or out of a shape. Smoothing comes from averaging them
 * at the end, so polygons that share an edge show no seam, however small they are.
 */
export class Surface {
  readonly samples: Int32Array;
  /** Which stroke last touched each sample, so that a translucent line does not darken its own joins. */
  private touched: Int32Array | null = null;
  /** What faint ink has left below a whole step of each channel, in 256ths. */
  private remainders: Int8Array | null = null;
  private strokeId = 0;
  private inStroke = false;

  /** For each row, a linked list of where the outline crosses it. */
  private readonly firstCrossing: Int32Array;
  private crossings = new Int32Array(4096);
  private crossingsEnd = 2;
  private sorted = new Int32Array(64);
  private top = 0x3fffffff;
  private bottom = 0;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.samples = new Int32Array(width * height);
    this.firstCrossing = new Int32Array(height);
  }

  /** Until `endStroke`, no sample is inked twice. */
  beginStroke(ink: number): void {
    this.inStroke = ink >>> 24 !== 255;
    if (this.inStroke) this.touched ??= new Int32Array(this.samples.length);
    this.strokeId++;
  }

  endStroke(): void {
    this.inStroke = false;
  }

  /** Inks the samples from `start` up to `end`, `step` apart. */
  run(start: number, end: number, step: number, ink: number): void {
    const { samples } = this;
    if (ink >>> 24 === 255) {
      for (let i = start; i < end; i += step) samples[i] = ink;
      return;
    }
    const touched = this.inStroke ? this.touched : null;
    const faint = isFaint(ink);
    const top = sampleOf(ink);
    for (let i = start; i < end; i += step) {
      if (touched !== null) {
        if (touched[i] === this.strokeId) continue;
        touched[i] = this.strokeId;
      }
      if (faint) this.tint(i, ink, 1);
      else samples[i] = over(top, samples[i]);
    }
  }

  /** Lays faint ink on a sample, `times` over, with sixteen bits to a channel. */
  tint(at: number, ink: number, times: number): void {
    const remainders = (this.remainders ??= new Int8Array(4 * this.samples.length));
    const share = (ink >>> 24) / 255;
    const under = this.samples[at];
    let sample = 0;
    for (let channel = 0; channel < 4; channel++) {
      const goal = channel === 3 ? 0xff00 : ((ink >>> (8 * channel)) & 255) << 8;
      let value = (((under >>> (8 * channel)) & 255) << 8) + remainders[4 * at + channel];
      for (let left = times, change = 1; left > 0 && change !== 0; left--) {
        change = Math.floor((goal - value) * share + 0.5);
        value += change;
      }
      const byte = (value + 128) >> 8;
      remainders[4 * at + channel] = value - (byte << 8);
      sample |= byte << (8 * channel);
    }
    this.samples[at] = sample;
  }

  /** The first column whose centre is at or past `x`. */
  columnAt(x: number): number {
    return x > 0 ? (x < this.width ? Math.ceil(x - 0.5) | 0 : this.width) : 0;
  }

  rowAt(y: number): number {
    return y > 0 ? (y < this.height ? Math.ceil(y - 0.5) | 0 : this.height) : 0;
  }

  /** Adds a side to the outline that `fill` will fill. */
  edge(x0: number, y0: number, x1: number, y1: number): void {
    // Always from the upper end, so that neighbours round their shared side the same way.
    const down = y0 < y1;
    const x = down ? x0 : x1;
    const y = down ? y0 : y1;
    const first = this.rowAt(y);
    const end = this.rowAt(down ? y1 : y0);
    if (first >= end) return;
    if (first < this.top) this.top = first;
    if (end > this.bottom) this.bottom = end;
    let at = this.crossingsEnd;
    this.crossingsEnd += 2 * (end - first);
    if (this.crossingsEnd > this.crossings.length) this.crossings = grown(this.crossings, this.crossingsEnd);
    const { crossings, firstCrossing } = this;
    const slope = (x1 - x0) / (y1 - y0);
    for (let row = first; row < end; row++, at += 2) {
      crossings[at] = this.columnAt(x + (row + 0.5 - y) * slope);
      crossings[at + 1] = firstCrossing[row];
      firstCrossing[row] = at;
    }
  }

  /** Fills the outline by the even-odd rule, so holes are holes whichever way they wind, and forgets it. */
  fill(ink: number): void {
    const { crossings, firstCrossing } = this;
    for (let row = this.top; row < this.bottom; row++) {
      let count = 0;
      for (let at = firstCrossing[row]; at !== 0; at = crossings[at + 1]) {
        if (count === this.sorted.length) this.sorted = grown(this.sorted, count + 1);
        this.sorted[count++] = crossings[at];
      }
      firstCrossing[row] = 0;
      const { sorted } = this;
      const base = row * this.width;
      if (count === 2) {
        this.run(base + Math.min(sorted[0], sorted[1]), base + Math.max(sorted[0], sorted[1]), 1, ink);
        continue;
      }
      sortStretch(sorted, 0, count);
      for (let i = 1; i < count; i += 2) this.run(base + sorted[i - 1], base + sorted[i], 1, ink);
    }
    this.crossingsEnd = 2;
    this.top = 0x3fffffff;
    this.bottom = 0;
  }

  /** Fills one ring of interleaved x, y. */
  polygon(ring: ArrayLike<number>, ink: number): void {
    for (let i = 0, before = ring.length - 2; i < ring.length; before = i, i += 2) {
      this.edge(ring[before], ring[before + 1], ring[i], ring[i + 1]);
    }
    this.fill(ink);
  }

  disc(x: number, y: number, radius: number, ink: number): void {
    for (let row = this.rowAt(y - radius), end = this.rowAt(y + radius); row < end; row++) {
      const reach = Math.sqrt(radius * radius - (row + 0.5 - y) ** 2);
      this.run(
        row * this.width + this.columnAt(x - reach),
        row * this.width + this.columnAt(x + reach),
        1,
        ink,
      );
    }
  }

  /** Stretches a picture over the whole surface. */
  image({ width, height, data }: RgbaImage): void {
    for (let row = 0, i = 0; row < this.height; row++) {
      const source = Math.floor((row * height) / this.height) * width;
      for (let column = 0; column < this.width; column++, i++) {
        const at = 4 * (source + Math.floor((column * width) / this.width));
        this.samples[i] = over(
          premultiplied(data[at], data[at + 1], data[at + 2], data[at + 3]),
          this.samples[i],
        );
      }
    }
  }

  /** The picture in which each pixel is the mean of `factor` by `factor` samples. */
  toImage(factor: number): RgbaImage {
    const [width, height] = [this.width / factor, this.height / factor];
    const data = new Uint8ClampedArray(4 * width * height);
    const even = new Int32Array(width);
    const odd = new Int32Array(width);
    for (let row = 0; row < height; row++) {
      even.fill(0);
      odd.fill(0);
      for (let line = row * factor; line < (row + 1) * factor; line++) {
        addLine(this.samples, line * this.width, factor, even, odd);
      }
      writeMeans(even, odd, factor * factor, data, 4 * row * width);
    }
    return { width, height, data };
  }
}

function addLine(samples: Int32Array, at: number, factor: number, even: Int32Array, odd: Int32Array): void {
  for (let column = 0; column < even.length; column++) {
    for (const end = at + factor; at < end; at++) {
      even[column] += samples[at] & 0xff00ff;
      odd[column] += (samples[at] >>> 8) & 0xff00ff;
    }
  }
}

function writeMeans(
  even: Int32Array,
  odd: Int32Array,
  count: number,
  data: Uint8ClampedArray,
  at: number,
): void {
  for (let column = 0; column < even.length; column++, at += 4) {
    const alpha = odd[column] >>> 16;
    if (alpha === 0) continue;
    const share = 255 / alpha;
    data[at] = (even[column] & 0xffff) * share;
    data[at + 1] = (odd[column] & 0xffff) * share;
    data[at + 2] = (even[column] >>> 16) * share;
    data[at + 3] = alpha / count;
  }
}
