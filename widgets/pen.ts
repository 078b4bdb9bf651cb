import type { ShapeStyle } from "../src/display/explore/payload.js";
import type { Marker } from "./markers.js";
import { AREA, LINE, type Shapes } from "./shapes.js";
import type { View } from "./view.js";

/** Polygons smaller than this many pixels are drawn as specks, which is many times faster. */
const SPECK = 2.5;
/** Polygons smaller than this get no edge, which would hide their colour. */
const EDGELESS = 7;

/** Draws rows in one view. */
export class Pen {
  private style: ShapeStyle | undefined;
  private strokesLines = false;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly view: View,
    private readonly shapes: Shapes,
    private readonly marker: Marker,
  ) {}

  /** Returns the number of vertices, as a measure of the work. */
  draw(row: number, style: ShapeStyle): number {
    const { context, shapes, marker } = this;
    const { left, top, scale } = this.view;
    const { boxes, xy } = shapes;
    const span =
      Math.max(boxes[4 * row + 2] - boxes[4 * row], boxes[4 * row + 3] - boxes[4 * row + 1]) * scale;
    for (let part = shapes.rowOffsets[row]; part < shapes.rowOffsets[row + 1]; part++) {
      const dimension = shapes.dimensions[part];
      const start = shapes.startOf(part);
      this.use(style, dimension === LINE);
      if (dimension === LINE) {
        this.trace(part, false);
        if (style.lineWidth > 0) context.stroke();
      } else if (dimension !== AREA) {
        const radius = marker.radius(style, xy[start + 1], scale);
        marker.draw(context, (xy[start] - left) * scale, (xy[start + 1] - top) * scale, radius, style);
      } else if (span < SPECK && !isHollow(style)) {
        const side = Math.max(1.2, span * 0.9);
        context.fillRect((boxes[4 * row] - left) * scale, (boxes[4 * row + 1] - top) * scale, side, side);
      } else {
        this.trace(part, true);
        context.fill("evenodd");
        if (style.edgeWidth > 0 && (span >= EDGELESS || isHollow(style))) context.stroke();
      }
    }
    return (shapes.startOf(shapes.rowOffsets[row + 1]) - shapes.startOf(shapes.rowOffsets[row])) / 2;
  }

  private use(style: ShapeStyle, forLines: boolean): void {
    if (style === this.style && forLines === this.strokesLines) return;
    const { context } = this;
    context.fillStyle = style.fill;
    context.strokeStyle = forLines ? style.line : style.edge;
    context.lineWidth = forLines ? style.lineWidth : style.edgeWidth;
    if (style.dash.length > 0 || this.style?.dash.length !== 0) context.setLineDash(style.dash);
    this.style = style;
    this.strokesLines = forLines;
  }

  private trace(part: number, closed: boolean): void {
    const { context } = this;
    const { xy, partOffsets, ringOffsets } = this.shapes;
    const { left, top, scale } = this.view;
    context.beginPath();
    for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
      const start = 2 * ringOffsets[ring];
      const last = 2 * ringOffsets[ring + 1] - 2;
      let lastX = (xy[start] - left) * scale;
      let lastY = (xy[start + 1] - top) * scale;
      context.moveTo(lastX, lastY);
      for (let i = start + 2; i <= last; i += 2) {
        const x = (xy[i] - left) * scale;
        const y = (xy[i + 1] - top) * scale;
        if (i < last && Math.abs(x - lastX) + Math.abs(y - lastY) < 0.5) continue;
        context.lineTo((lastX = x), (lastY = y));
      }
      if (closed) context.closePath();
    }
  }
}

export function isHollow({ fill }: ShapeStyle): boolean {
  return fill.length === 9 && fill.endsWith("00");
}
