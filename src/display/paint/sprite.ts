import { type Marker, markerOutline } from "./markers.js";
import { strokePath } from "./stroke.js";
import { over, Surface } from "./surface.js";

const OPAQUE = -1;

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

  /** Stamps at each sample as often as `counts` says. */
  stampAll(counts: Uint8Array, ink: number): void {
    const { width, height } = this.target;
    const most = ink >>> 24 === 255 ? 1 : 255;
    for (let y = 0, at = 0; y < height; y++)
      for (let x = 0; x < width; x++, at++)
        for (let left = Math.min(counts[at], most); left > 0; left--) this.stamp(x, y, ink);
  }

  stamp(x: number, y: number, ink: number): void {
    const { reach, offsets } = this;
    const { width, height, samples } = this.target;
    if (x >= reach && y >= reach && x < width - reach && y < height - reach) {
      const centre = (y | 0) * width + (x | 0);
      if (ink >>> 24 === 255) for (let i = 0; i < offsets.length; i++) samples[centre + offsets[i]] = ink;
      else
        for (let i = 0; i < offsets.length; i++)
          samples[centre + offsets[i]] = over(ink, samples[centre + offsets[i]]);
    } else if (x >= -reach && y >= -reach && x < width + reach && y < height + reach) {
      for (let i = 0; i < offsets.length; i++) {
        const column = Math.floor(x) + this.columns[i];
        const row = Math.floor(y) + this.rows[i];
        if (column < 0 || row < 0 || column >= width || row >= height) continue;
        samples[row * width + column] = over(ink, samples[row * width + column]);
      }
    }
  }
}
