import { isAllPoints } from "../../geometry/points.js";
import { POINT, POLYGON } from "../../geometry/types.js";
import { grown } from "../../support/arrays.js";
import { inkOf, sampleOf } from "./ink.js";
import { drawingOrder, type Look, lookOf, type Pen, sizeAt, type StyledLayer } from "./look.js";
import { Sprite } from "./sprite.js";
import { strokePath } from "./stroke.js";
import { type RgbaImage, Surface } from "./surface.js";
import { type PixelMap, pixelMap, type Viewport } from "./viewport.js";

/** Draws layers, bottom first, at `scale` picture pixels to each of the viewport's. A picture fills the view. */
export function paintLayers(
  layers: readonly (StyledLayer | RgbaImage)[],
  viewport: Viewport,
  scale: number,
  background?: string,
): RgbaImage {
  const rows = layers.reduce((sum, layer) => sum + ("store" in layer ? layer.store.size : 0), 0);
  const factor = Math.max(1, Math.min(4, Math.round((rows > 50_000 ? 2.2 : 3.6) / scale)));
  const [width, height] = [viewport.width, viewport.height].map((size) =>
    Math.max(1, Math.round(size * scale)),
  );
  const surface = new Surface(width * factor, height * factor);
  if (background) surface.samples.fill(sampleOf(inkOf(background)));
  const map = pixelMap({ ...viewport, width, height }, factor);
  for (const layer of layers) {
    if ("store" in layer) new Painter(surface, layer, lookOf(layer, viewport), map, scale * factor).paint();
    else surface.image(layer);
  }
  return surface.toImage(factor);
}

const MANY_DOTS = 100_000;

interface Inks {
  readonly fills: Int32Array;
  readonly strokes: Int32Array;
  readonly width: number | Float64Array;
}

class Painter {
  private readonly area: Inks;
  private readonly line: Inks;
  private readonly point: Inks;
  private readonly sprites = new Map<number, Sprite>();
  private path = new Float64Array(256);

  /** `unit` is the samples in a pixel of the viewport. */
  constructor(
    private readonly surface: Surface,
    private readonly layer: StyledLayer,
    private readonly look: Look,
    private readonly map: PixelMap,
    private readonly unit: number,
  ) {
    const inks = ({ fills, strokes, width }: Pen): Inks => {
      // A line finer than a sample is drawn one sample wide, and fainter.
      const opacity = typeof width === "number" ? Math.min(1, width * unit) : 1;
      return {
        fills: Int32Array.from(fills, (color) => inkOf(color)),
        strokes: Int32Array.from(strokes, (color) => inkOf(color, opacity)),
        width,
      };
    };
    [this.area, this.line, this.point] = [look.area, look.line, look.point].map(inks);
  }

  paint(): void {
    const { store, indices } = this.layer;
    const order = drawingOrder(this.look);
    const isBare = this.point.strokes.every((ink) => ink === 0);
    if (order === null && isBare && isAllPoints(store)) return this.dots();
    for (let i = 0; i < store.size; i++) {
      const row = order === null ? i : order[i];
      const color = indices === null ? 0 : indices[row];
      for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
        const ring = store.partOffsets[part];
        const end = store.partOffsets[part + 1];
        if (ring === end) continue;
        const type = store.partType(row, part);
        if (type === POINT) this.marker(2 * store.ringOffsets[ring], row, color);
        else if (type !== POLYGON) this.stroke(ring, end, this.line, row, color);
        else if (this.fill(ring, end, color)) this.stroke(ring, end, this.area, row, color);
      }
    }
  }

  /** The commonest heavy layer, plain markers of one size, in a loop of its own. */
  private dots(): void {
    const { indices } = this.layer;
    const { xy, size } = this.layer.store;
    const { left, top, scaleX, scaleY } = this.map;
    const { fills } = this.point;
    const sprite = this.sprite(sizeAt(this.look.radius, 0), 0);
    if (indices === null && size > MANY_DOTS) return sprite.stampCrowd(xy, this.map, fills[0]);
    for (let row = 0; row < size; row++) {
      sprite.stamp(
        (xy[2 * row] - left) * scaleX,
        (xy[2 * row + 1] - top) * scaleY,
        fills[indices === null ? 0 : indices[row]],
      );
    }
  }

  private marker(at: number, row: number, color: number): void {
    const { xy } = this.layer.store;
    const x = (xy[at] - this.map.left) * this.map.scaleX;
    const y = (xy[at + 1] - this.map.top) * this.map.scaleY;
    const radius = sizeAt(this.look.radius, row);
    if (radius === 0) return;
    const { fills, strokes } = this.point;
    const width = sizeAt(this.point.width, row);
    if (fills[color] !== 0) this.sprite(radius, 0).stamp(x, y, fills[color]);
    if (strokes[color] !== 0 && width > 0) this.sprite(radius, width).stamp(x, y, strokes[color]);
  }

  /** The marker's fill if `width` is 0, otherwise its outline. Sizes are rounded so that sprites are few. */
  private sprite(radius: number, width: number): Sprite {
    const size = Math.max(1, Math.round(radius * this.unit * 4));
    const weight = width === 0 ? 0 : Math.max(1, Math.min(255, Math.round(width * this.unit)));
    let sprite = this.sprites.get(size * 256 + weight);
    if (sprite === undefined) {
      const { surface, look } = this;
      sprite =
        weight === 0
          ? Sprite.fill(surface, look.marker, size / 4)
          : Sprite.outline(surface, look.marker, size / 4, weight);
      this.sprites.set(size * 256 + weight, sprite);
    }
    return sprite;
  }

  /** Fills a polygon, and tells whether it is near enough to the view to need its outline. */
  private fill(firstRing: number, endRing: number, color: number): boolean {
    const { surface, unit } = this;
    const { xy, ringOffsets } = this.layer.store;
    const { left, top, scaleX, scaleY } = this.map;
    const ink = this.area.fills[color];
    if (ink === 0) return true;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let ring = firstRing; ring < endRing; ring++) {
      const start = 2 * ringOffsets[ring];
      let x0 = (xy[start] - left) * scaleX;
      let y0 = (xy[start + 1] - top) * scaleY;
      for (let i = start + 2, end = 2 * ringOffsets[ring + 1]; i < end; i += 2) {
        const x = (xy[i] - left) * scaleX;
        const y = (xy[i + 1] - top) * scaleY;
        surface.edge(x0, y0, x, y);
        if (x < minX) minX = x;
        if (x > maxX) maxX = x;
        if (y < minY) minY = y;
        if (y > maxY) maxY = y;
        x0 = x;
        y0 = y;
      }
    }
    surface.fill(ink);
    // A polygon smaller than a pixel could fall between the samples and vanish.
    if (maxX - minX < unit * 0.7 && maxY - minY < unit * 0.7) {
      surface.disc((minX + maxX) / 2, (minY + maxY) / 2, Math.max(0.71, unit * 0.4), ink);
    }
    const margin = 20 * unit;
    return (
      maxX > -margin && maxY > -margin && minX < surface.width + margin && minY < surface.height + margin
    );
  }

  private stroke(firstRing: number, endRing: number, inks: Inks, row: number, color: number): void {
    const ink = inks.strokes[color];
    const width = sizeAt(inks.width, row) * this.unit;
    if (ink === 0 || width === 0) return;
    const { dash } = this.look;
    const pattern = dash.length === 0 ? dash : dash.map((length) => length * Math.max(width, this.unit));
    this.surface.beginStroke(ink);
    for (let ring = firstRing; ring < endRing; ring++) {
      const length = this.trace(ring);
      strokePath(this.surface, this.path, length, Math.max(1, width), pattern, ink);
    }
    this.surface.endStroke();
  }

  /** Puts a ring into `path` as samples, without the vertices that do not get anywhere. */
  private trace(ring: number): number {
    const { xy, ringOffsets } = this.layer.store;
    const { left, top, scaleX, scaleY } = this.map;
    const [start, end] = [2 * ringOffsets[ring], 2 * ringOffsets[ring + 1]];
    if (end - start > this.path.length) this.path = grown(this.path, end - start);
    const { path } = this;
    let length = 0;
    for (let i = start; i < end; i += 2) {
      const x = (xy[i] - left) * scaleX;
      const y = (xy[i + 1] - top) * scaleY;
      if (length > 0 && i < end - 2 && Math.abs(x - path[length - 2]) + Math.abs(y - path[length - 1]) < 1)
        continue;
      path[length++] = x;
      path[length++] = y;
    }
    return length;
  }
}
