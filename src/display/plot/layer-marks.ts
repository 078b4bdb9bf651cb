import { lookOf } from "../paint/look.js";
import { paintLayers } from "../paint/painter.js";
import { toPixels } from "../paint/viewport.js";
import { type MapView, warpImage } from "../paint/warp.js";
import { Drawing } from "./drawing.js";
import {
  type Assets,
  drawingMarks,
  featureMarks,
  fromRows,
  imageMark,
  PAINT,
  paintOf,
  type Spec,
} from "./marks.js";
import type { BarLayer, Layer, RuleLayer, ShapeLayer } from "./model.js";
import { markerShape, vectorRows } from "./vector.js";

/** What a figure is drawn for. */
export interface Output {
  /** Picture pixels to each pixel of the layout. */
  readonly scale: number;
  /** Whether it may be enlarged or edited, and so should keep shapes and detail for longer. */
  readonly isVector: boolean;
}

/** A panel that is being drawn. */
export interface Stage extends Output {
  readonly view: MapView;
  readonly assets: Assets;
  /** The scales and axes, for marks that have `x` and `y` in the axes' units. */
  readonly encoding: Spec;
}

/** Beyond these a layer is drawn as pixels. `scanned` counts vertices before thinning, and `kept` after. */
const VECTOR_FILE = { rows: 20_000, scanned: 3e6, kept: 400_000, tolerance: 0.08 };
const SCREEN = { rows: 1500, scanned: 200_000, kept: 15_000, tolerance: 0.25 };

export function layerMarks(layer: Layer, stage: Stage): Spec[] {
  if (layer.kind === "shapes") return shapeMarks(layer, stage);
  if (layer.kind === "bars") return [barMark(layer, stage)];
  if (layer.kind === "rule") return ruleMarks(layer, stage);
  const image = warpImage(layer.image, layer.transform, layer.crs, inPicturePixels(stage));
  return [imageMark(stage.assets, image, stage.view, layer.alpha)];
}

export function inPicturePixels({ view, scale }: Stage): MapView {
  const [width, height] = [view.width, view.height].map((size) => Math.max(1, Math.round(size * scale)));
  return { ...view, width, height };
}

export function shapeMarks(
  { style, rasterized }: Pick<ShapeLayer, "style" | "rasterized">,
  stage: Stage,
): Spec[] {
  const { view, assets, encoding, scale } = stage;
  const look = lookOf(style, view);
  const most = stage.isVector ? VECTOR_FILE : SCREEN;
  const mayBeLight = rasterized === undefined && look.rows <= most.rows && look.vertices <= most.scanned;
  if (mayBeLight || rasterized === false) {
    const tolerance = Math.min(most.tolerance, 0.5 / scale);
    const { features, points, vertices } = vectorRows(style, look, view, tolerance);
    if (rasterized === false || (vertices <= most.kept && points.length <= most.rows)) {
      const shape = markerShape(look.marker);
      const mark = {
        type: "point",
        shape,
        ...PAINT,
        ...fromRows("size"),
        opacity: 1,
        clip: true,
        aria: false,
      };
      const markers = points.length > 0 ? [{ data: assets.data(points), mark, encoding }] : [];
      return [...featureMarks(assets, features, true), ...markers];
    }
  }
  return [imageMark(assets, paintLayers([style], view, scale), view)];
}

function barMark({ bars, edge }: BarLayer, { assets, encoding }: Stage): Spec {
  const rows = bars.map(({ box: [x, y, x2, y2], color }) => ({ x, y, x2, y2, ...paintOf(color, edge) }));
  return {
    data: assets.data(rows),
    mark: { type: "rect", ...PAINT, clip: true, aria: false },
    encoding: { ...encoding, x2: { field: "x2" }, y2: { field: "y2" } },
  };
}

function ruleMarks({ axis, value, stroke }: RuleLayer, { view, assets }: Stage): Spec[] {
  const [x, y] = toPixels([value, value], view);
  const drawing = new Drawing();
  drawing.line(axis === "x" ? [x, 0, x, view.height] : [0, y, view.width, y], stroke);
  return drawingMarks(assets, drawing, true);
}
