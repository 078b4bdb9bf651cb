import type { IconName, ShapeStyle, VectorPayload } from "../src/display/explore/payload.js";
import { ICONS } from "./icons.js";
import { unitsPerMetre } from "./view.js";

/** How a layer's points look. Each is a disc, `lift` pixels above its position. */
export interface Marker {
  readonly lift: number;
  /** In pixels, for a point at the height `gridY` in a view of this scale. */
  radius(style: ShapeStyle, gridY: number, scale: number): number;
  draw(context: CanvasRenderingContext2D, x: number, y: number, radius: number, style: ShapeStyle): void;
}

function drawDisc(
  context: CanvasRenderingContext2D,
  x: number,
  y: number,
  radius: number,
  style: ShapeStyle,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
  if (style.edgeWidth > 0) context.stroke();
}

export const DISC: Marker = { lift: 0, radius: (style) => style.radius, draw: drawDisc };

const GROUND_CIRCLE: Marker = {
  ...DISC,
  radius: (style, gridY, scale) => Math.max(1, style.radius * unitsPerMetre(gridY) * scale),
};

function pin(icon: IconName | null): Marker {
  const outline = new Path2D("M0 0C-3-8-13-13-13-23a13 13 0 1 1 26 0C13-13 3-8 0 0Z");
  const glyph = new Path2D(icon === null ? "M12 6a6 6 0 1 0 .01 0Z" : ICONS[icon]);
  return {
    lift: 21,
    radius: () => 16,
    draw(context, x, y, _radius, style) {
      context.save();
      context.translate(x, y);
      context.fill(outline);
      if (style.edgeWidth > 0) context.stroke(outline);
      context.transform(0.75, 0, 0, 0.75, -9, -32);
      context.fillStyle = "#fff";
      context.fill(glyph);
      context.restore();
    },
  };
}

export function markerOf({ marker, icon }: VectorPayload): Marker {
  if (marker === "marker") return pin(icon);
  return marker === "circle" ? GROUND_CIRCLE : DISC;
}
