import type { RgbaImage } from "../paint/surface.js";
import type { Viewport } from "../paint/viewport.js";
import { isInvisible } from "../style/color.js";
import type { Drawing, Text } from "./drawing.js";
import type { Stroke } from "./model.js";

/** A Vega-Lite specification, or a part of one. */
export type Spec = Record<string, unknown>;

/** What a specification refers to by name, kept apart so that the compiler need not copy it. */
export class Assets {
  readonly datasets: Record<string, object[]> = {};
  /** By the `url` that stands for each until the figure is written. */
  readonly images = new Map<string, RgbaImage>();

  data(values: object[]): Spec {
    const name = `data-${Object.keys(this.datasets).length}`;
    this.datasets[name] = values;
    return { name };
  }
}

/** Geometries are projected to pixels beforehand: Vega's own projections would turn polygons inside out. */
const PIXELS = { type: "identity", scale: 1, translate: [0, 0] };

export const rounded = (value: number): number => Math.round(value * 100) / 100;

/** Mark properties that each row holds under the same names. */
export function fromRows(...names: string[]): Spec {
  return Object.fromEntries(names.map((name) => [name, { expr: `datum.${name}` }]));
}

export const PAINT = fromRows("fill", "fillOpacity", "stroke", "strokeOpacity", "strokeWidth", "strokeDash");

/** A row's fill and stroke. Opacity is apart from colour, since many SVG editors read no `#rrggbbaa`. */
export function paintOf(fill: string | undefined, stroke: Stroke | undefined): Spec {
  const paint: Spec = {};
  const set = (name: string, color: string): void => {
    paint[name] = color.slice(0, 7);
    if (color.length > 7) paint[`${name}Opacity`] = rounded(parseInt(color.slice(7), 16) / 255);
  };
  if (fill && !isInvisible(fill)) set("fill", fill);
  if (stroke && stroke.width > 0 && !isInvisible(stroke.color)) {
    set("stroke", stroke.color);
    paint.strokeWidth = rounded(stroke.width);
    if (stroke.dash?.length)
      paint.strokeDash = stroke.dash.map((each) => rounded(each * Math.max(1, stroke.width)));
  }
  return paint;
}

/** A layer of GeoJSON features in pixels. */
export function featureMarks(assets: Assets, features: object[], clip: boolean): Spec[] {
  if (features.length === 0) return [];
  const mark = { type: "geoshape", ...PAINT, strokeJoin: "round", clip, aria: false };
  return [{ data: assets.data(features), projection: PIXELS, mark }];
}

export function drawingMarks(assets: Assets, { paths, texts }: Drawing, clip = false): Spec[] {
  const features = paths.map(({ points, closed, fill, stroke }) => {
    const line = Array.from({ length: points.length / 2 }, (_, i) =>
      points.slice(2 * i, 2 * i + 2).map(rounded),
    );
    const geometry = closed
      ? { type: "Polygon", coordinates: [[...line, line[0]]] }
      : { type: "LineString", coordinates: line };
    return { type: "Feature", geometry, ...paintOf(fill, stroke) };
  });
  return [...featureMarks(assets, features, clip), ...textMarks(assets, texts)];
}

function textMarks(assets: Assets, texts: readonly Text[]): Spec[] {
  if (texts.length === 0) return [];
  const row = ({ text, x, y, size, bold, align = "left" }: Text, paint: Spec): Spec => ({
    text,
    x: rounded(x),
    y: rounded(y + 0.35 * size),
    fontSize: rounded(size),
    fontWeight: bold ? "bold" : undefined,
    align,
    ...paint,
  });
  const halos = texts.flatMap((text) =>
    text.halo ? [row(text, paintOf(undefined, { color: text.halo, width: text.size / 4 }))] : [],
  );
  const rows = [...halos, ...texts.map((text) => row(text, paintOf(text.color, undefined)))];
  const properties = fromRows("text", "x", "y", "fontSize", "fontWeight", "align");
  const mark = { type: "text", ...properties, ...PAINT, baseline: "alphabetic", strokeJoin: "round" };
  return [{ data: assets.data(rows), mark }];
}

/** A picture that fills the view. */
export function imageMark(assets: Assets, image: RgbaImage, { width, height }: Viewport, opacity = 1): Spec {
  const url = `image-${assets.images.size}`;
  assets.images.set(url, image);
  const place = { x: 0, y: 0, width, height, align: "left", baseline: "top", aspect: false };
  return {
    data: assets.data([{ url }]),
    mark: { type: "image", ...fromRows("url"), ...place, opacity, aria: false },
  };
}

/** Text for a title or an axis. Vega's parser takes the strings "if" and "constructor" for names, but trims a space. */
export const literal = (text: string): string => (text === "if" || text in {} ? `${text} ` : text);
