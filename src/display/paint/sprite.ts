import { isFaint, over, sampleOf } from "./ink.js";
import { type Marker, markerOutline } from "./markers.js";
import { strokePath } from "./stroke.js";
import { Surface } from "./surface.js";
import type { PixelMap } from "./viewport.js";

const OPAQUE = -1;
/** Ink that is not faint changes nothing more after this many layers. */
const DEEPEST = 255;

/** A shape drawn once and then stamped: the samples that it covers, relative to its centre. */
export class Sprite {
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;
  private readonly offsets: Int32Array;

  private constructor(
    private readonly target: Surface,
    private readonly reach: number,
    draw: (surface: Surface, centre: number) => void,
  ) {
    const drawn = new Surface(2 * reach + 1, 2 * reach + 1);
    draw(drawn, reach + 0.5);
    const covered = Int32Array.from(drawn.samples.keys()).filter((i) => drawn.samples[i] !== 0);
    this.columns = covered.map((i) => (i % drawn.width) - reach);
    this.rows = covered.map((i) => Math.floor(i / drawn.width) - reach);
    this.offsets = this.rows.map((row, i) => row * target.width + this.columns[i]);
  }

  static fill(target: Surface, marker: Marker, radius: number): Sprite {
    return new Sprite(target, Math.ceil(1.5 * radius), (surface, centre) =>
      surface.polygon(markerOutline(marker, centre, centre, radius), OPAQUE),
    );
  }

  static outline(target: Surface, marker: Marker, radius: number, width: number): Sprite {
    return new Sprite(target, Math.ceil(1.5 * radius + width), (surface, centre) => {
      const ring = markerOutline(marker, centre, centre, radius);
      strokePath(surface, [...ring, ring[0], ring[1]], ring.length + 2, width, [], OPAQUE);
    });
  }

  /**
   * Stamps at each of many places. With one ink the order does not show, so the stamps are counted at their
   * centres, and then each sample is inked once for all that cover it.
   */
  stampCrowd(xy: Float64Array, map: PixelMap, ink: number): void {
    const { reach } = this;
    const { width, height, samples } = this.target;
    const counts = this.countCentres(xy, map, ink);
    const layers = new Int32Array(DEEPEST + 1);
    for (let depth = 1; depth <= DEEPEST; depth++) layers[depth] = over(sampleOf(ink), layers[depth - 1]);
    const runs = this.runs();
    const steps = new Int32Array(width + 1);
    for (let y = 0; y < height; y++) {
      steps.fill(0);
      for (const { row, start, end } of runs) {
        const first = (y - row) * width;
        if (first >= 0 && first < counts.length)
          addSteps(steps, reach, counts.subarray(first + reach, first + width - reach), start, end);
      }
      if (isFaint(ink)) tintRow(this.target, y, steps, ink);
      else inkRow(samples.subarray(y * width, (y + 1) * width), steps, layers);
    }
  }

  stamp(x: number, y: number, ink: number): void {
    const { reach, offsets } = this;
    const { width, height, samples } = this.target;
    if (x >= reach && y >= reach && x < width - reach && y < height - reach) {
      const centre = (y | 0) * width + (x | 0);
      if (ink >>> 24 === 255) for (let i = 0; i < offsets.length; i++) samples[centre + offsets[i]] = ink;
      else if (isFaint(ink))
        for (let i = 0; i < offsets.length; i++) this.target.tint(centre + offsets[i], ink, 1);
      else
        for (let i = 0, top = sampleOf(ink); i < offsets.length; i++)
          samples[centre + offsets[i]] = over(top, samples[centre + offsets[i]]);
    } else if (x >= -reach && y >= -reach && x < width + reach && y < height + reach) {
      for (let i = 0; i < offsets.length; i++) {
        const column = Math.floor(x) + this.columns[i];
        const row = Math.floor(y) + this.rows[i];
        if (column < 0 || row < 0 || column >= width || row >= height) continue;
        this.target.run(row * width + column, row * width + column + 1, 1, ink);
      }
    }
  }

  /** How many stamps are centred on each sample. Those near an edge, or too many to count, are drawn at once. */
  private countCentres(xy: Float64Array, { left, top, scaleX, scaleY }: PixelMap, ink: number): Uint8Array {
    const { reach } = this;
    const { width, height } = this.target;
    const counts = new Uint8Array(width * height);
    for (let i = 0; i < xy.length; i += 2) {
      const x = (xy[i] - left) * scaleX;
      const y = (xy[i + 1] - top) * scaleY;
      const at = (y | 0) * width + (x | 0);
      if (x >= reach && y >= reach && x < width - reach && y < height - reach && counts[at] < 255)
        counts[at]++;
      else this.stamp(x, y, ink);
    }
    return counts;
  }

  /** The covered samples as stretches along rows. */
  private runs(): { row: number; start: number; end: number }[] {
    const runs: { row: number; start: number; end: number }[] = [];
    this.rows.forEach((row, i) => {
      const [last, column] = [runs.at(-1), this.columns[i]];
      if (last?.row === row && last.end === column) last.end++;
      else runs.push({ row, start: column, end: column + 1 });
    });
    return runs;
  }
}

/** A run adds to the depth of cover where it starts, and takes from it where it ends. */
function addSteps(steps: Int32Array, origin: number, counts: Uint8Array, start: number, end: number): void {
  for (let x = 0; x < counts.length; x++) {
    steps[origin + x + start] += counts[x];
    steps[origin + x + end] -= counts[x];
  }
}

function tintRow(target: Surface, y: number, steps: Int32Array, ink: number): void {
  for (let x = 0, depth = 0; x < target.width; x++) {
    depth += steps[x];
    if (depth > 0) target.tint(y * target.width + x, ink, depth);
  }
}

/** `layers` holds the ink laid on nothing once, twice and so on. */
function inkRow(samples: Int32Array, steps: Int32Array, layers: Int32Array): void {
  const ink = layers[1];
  for (let x = 0, depth = 0; x < samples.length; x++) {
    depth += steps[x];
    if (samples[x] === 0) samples[x] = layers[Math.min(depth, DEEPEST)];
    else samples[x] = overAgain(ink, samples[x], Math.min(depth, DEEPEST));
  }
}

function overAgain(ink: number, under: number, times: number): number {
  for (let before = ~under; times > 0 && under !== before; times--) under = over(ink, (before = under));
  return under;
}
