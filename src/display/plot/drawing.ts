import type { Bounds } from "../../geometry/types.js";
import type { Font, Note, Stroke } from "./model.js";

export interface Path {
  /** Interleaved x, y. The first ring of a filled path is its outside. */
  readonly points: readonly number[];
  readonly closed: boolean;
  readonly fill?: string;
  readonly stroke?: Stroke;
}

/** One line of text. `y` is its middle. */
export interface Text extends Font {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly align?: Note["align"];
}

/** Paths with texts over them, in pixels from the top left: a legend, a scale bar, a set of labels. */
export class Drawing {
  readonly paths: Path[] = [];
  readonly texts: Text[] = [];
  width = 0;
  height = 0;

  polygon(points: readonly number[], fill?: string, stroke?: Stroke): void {
    this.paths.push({ points, closed: true, fill, stroke });
  }

  rectangle([left, top, right, bottom]: Bounds, fill?: string, stroke?: Stroke): void {
    this.polygon([left, top, right, top, right, bottom, left, bottom], fill, stroke);
  }

  line(points: readonly number[], stroke: Stroke): void {
    this.paths.push({ points, closed: false, stroke });
  }

  /** Adds another drawing with its top left at x, y, and grows to hold it. */
  add(other: Drawing, x: number, y: number): this {
    for (const path of other.paths) {
      this.paths.push({ ...path, points: path.points.map((value, i) => value + (i % 2 === 0 ? x : y)) });
    }
    for (const text of other.texts) this.texts.push({ ...text, x: text.x + x, y: text.y + y });
    return this.reach(x + other.width, y + other.height);
  }

  reach(x: number, y: number): this {
    this.width = Math.max(this.width, x);
    this.height = Math.max(this.height, y);
    return this;
  }

  /** The drawing on a pale card, which keeps it readable over a map. */
  onCard(padding: number, stroke?: Stroke): Drawing {
    const card = new Drawing().reach(
      Math.ceil(this.width + 2 * padding),
      Math.ceil(this.height + 2 * padding),
    );
    card.rectangle([0.5, 0.5, card.width - 0.5, card.height - 0.5], "#ffffffdd", stroke);
    return card.add(this, padding, padding);
  }
}
