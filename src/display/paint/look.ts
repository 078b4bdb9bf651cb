import { writeBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { POINT, POLYGON } from "../../geometry/types.js";
import { faded, isDark, isInvisible, TRANSPARENT } from "../style/color.js";
import type { Marker } from "./markers.js";
import { boundsOf, meets, pixelMap, type Viewport } from "./viewport.js";

/** Geometries and how to draw them. Sizes are in pixels, and what is left out is chosen to suit the view. */
export interface StyledLayer {
  readonly store: GeometryColumn;
  /** The colours of polygons, lines and markers, as `#rrggbb` or `#rrggbbaa`. */
  readonly palette: readonly string[];
  /** Each row's place in the palette; `null` when all rows take the first colour. */
  readonly indices: Uint32Array | null;
  /** The outline of polygons and markers: one colour, or one for each place in the palette. */
  readonly edge?: string | readonly (string | undefined)[];
  /** Leave polygons and markers unfilled, and outline them in the palette's colour unless there is an `edge`. */
  readonly hollow?: boolean;
  readonly alpha?: number;
  /** Multiplies the opacity of fills alone. */
  readonly fillAlpha?: number;
  /** Of lines and outlines: one for all rows or one for each. */
  readonly lineWidth?: number | Float64Array;
  /** Lengths on and off, in line widths. */
  readonly dash?: readonly number[];
  readonly marker?: Marker;
  /** Of markers: one for all rows or one for each. */
  readonly radius?: number | Float64Array;
}

export type PartKind = "area" | "line" | "point";
export const PART_KINDS: readonly PartKind[] = ["area", "line", "point"];

export function kindOf(partType: number): PartKind {
  return partType === POLYGON ? "area" : partType === POINT ? "point" : "line";
}

/** How one kind of part is drawn. The colours follow the layer's palette. */
export interface Pen {
  readonly fills: readonly string[];
  readonly strokes: readonly string[];
  readonly width: number | Float64Array;
}

/** A layer's style with every choice made. */
export interface Look extends Record<PartKind, Pen> {
  readonly radius: number | Float64Array;
  readonly marker: Marker;
  readonly dash: readonly number[];
  /** About how many rows and vertices are in view. */
  readonly rows: number;
  readonly vertices: number;
}

export function sizeAt(size: number | Float64Array, row: number): number {
  return typeof size === "number" ? size : size[row];
}

const EDGE = "#1c2733";
const SAMPLE = 3000;
const clamp = (value: number, min: number, max: number): number => Math.max(min, Math.min(max, value));

/** Outlines, lines and markers get finer as the view gets fuller, so that they never bury the colours. */
export function lookOf(layer: StyledLayer, viewport: Viewport): Look {
  const { palette, edge, hollow = false, lineWidth, dash = [], marker = "o" } = layer;
  const { rows, vertices, markers, typicalSize } = survey(layer.store, viewport);
  const room = (viewport.width * viewport.height) / Math.max(1, markers);
  const radius = layer.radius ?? clamp(0.5 * room ** 0.25, 0.6, 4.2) * (marker === "*" ? 1.3 : 1);
  const typicalRadius = typeof radius === "number" ? radius : 4;
  // Where dots of one colour pile up, seeing through them shows how dense they are.
  const crowding =
    layer.indices === null && markers > 10_000 ? clamp(room / (2.5 * typicalRadius ** 2), 0.2, 1) : 1;

  const pen = (kind: "area" | "point", edgeOfFilled: string, usualWidth: number, alpha: number): Pen => ({
    fills: palette.map((color) => (hollow ? TRANSPARENT : faded(color, alpha * (layer.fillAlpha ?? 1)))),
    strokes: palette.map((color, i) => {
      const given = typeof edge === "object" ? edge[i] : edge;
      const isHidden = isInvisible(color) && palette.length > 1;
      const outline = hollow ? color : isInvisible(color) ? EDGE : edgeOfFilled;
      return faded(given ?? (isHidden ? TRANSPARENT : outline), alpha);
    }),
    width:
      lineWidth ??
      (hollow || typeof edge === "string"
        ? clamp(typicalSize / 25, kind === "area" ? 0.3 : 0.8, 1.1)
        : usualWidth),
  });
  const usualEdge = palette.length === 1 && isDark(palette[0]) ? "#ffffffb0" : faded(EDGE, 0.55);
  const areaEdge = lineWidth !== undefined || typicalSize >= 4 ? usualEdge : TRANSPARENT;
  const alpha = layer.alpha ?? 1;
  // Faint markers are meant to pile up, and white outlines would pile up too and bleach them.
  const hasHalo = typicalRadius >= 2.5 && !"+x.".includes(marker) && alpha > 0.3;
  const markerEdge = hasHalo ? "#ffffffd0" : TRANSPARENT;
  const lineColors = palette.map((color) =>
    isInvisible(color) && palette.length === 1 && typeof edge === "string" ? edge : color,
  );
  return {
    area: pen("area", areaEdge, clamp(typicalSize / 50, 0.25, 0.6), alpha),
    line: {
      fills: palette.map(() => TRANSPARENT),
      strokes: lineColors.map((color) => faded(color, alpha)),
      width: lineWidth ?? clamp(Math.min(4 * Math.max(1, rows) ** -0.22, 22 * vertices ** -0.28), 0.5, 1.8),
    },
    point: pen("point", markerEdge, 0.6, layer.alpha ?? crowding),
    radius,
    marker,
    dash,
    rows,
    vertices,
  };
}

interface Survey {
  rows: number;
  vertices: number;
  markers: number;
  /** The median size of a row, in pixels. */
  typicalSize: number;
}

/** What is in view, judged from a sample of the rows. */
function survey(store: GeometryColumn, viewport: Viewport): Survey {
  const { scaleX, scaleY } = pixelMap(viewport);
  const view = boundsOf(viewport);
  const step = Math.max(1, store.size / SAMPLE);
  const box = new Float64Array(4);
  const sizes: number[] = [];
  const found = { rows: 0, vertices: 0, markers: 0 };
  for (let position = 0; position < store.size; position += step) {
    const row = Math.floor(position);
    const [start, end] = [store.firstVertex(row), store.firstVertex(row + 1)];
    writeBounds(store.xy, start, end, box, 0);
    if (!meets(box, 0, view)) continue;
    found.rows += step;
    found.vertices += (end - start) * step;
    if (store.partType(row, store.rowOffsets[row]) === POINT) found.markers += (end - start) * step;
    else sizes.push(Math.sqrt(Math.abs((box[2] - box[0]) * scaleX * (box[3] - box[1]) * scaleY)));
  }
  return { ...found, typicalSize: Float64Array.from(sizes).sort()[sizes.length >> 1] ?? 20 };
}

/** The rows in the order to draw them: larger markers first, so that they hide no smaller ones. */
export function drawingOrder({ radius }: Look): Uint32Array | null {
  if (typeof radius === "number") return null;
  // A counting sort on quarter pixels, which keeps a million rows quick.
  const bucket = (row: number): number => 1023 - Math.min(1023, Math.floor(radius[row] * 4));
  const starts = new Uint32Array(1025);
  for (let row = 0; row < radius.length; row++) starts[bucket(row) + 1]++;
  for (let i = 1; i < starts.length; i++) starts[i] += starts[i - 1];
  const order = new Uint32Array(radius.length);
  for (let row = 0; row < radius.length; row++) order[starts[bucket(row)]++] = row;
  return order;
}
