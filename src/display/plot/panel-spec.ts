import type { Bounds } from "../../geometry/types.js";
import type { MapView } from "../paint/warp.js";
import { type AxisLayout, layOutAxis } from "./axes.js";
import { basemapMarks } from "./basemap.js";
import { addNorthArrow, addScaleBar } from "./compass.js";
import { Drawing } from "./drawing.js";
import { viewWithin } from "./extent.js";
import { drawGraticule, type Graticule } from "./graticule.js";
import { drawLabels } from "./labels.js";
import { layerMarks, type Output } from "./layer-marks.js";
import { legendBlocks } from "./legend-blocks.js";
import { drawLegend } from "./legend.js";
import { type Assets, drawingMarks, literal, type Spec } from "./marks.js";
import type { AxisName, Panel } from "./model.js";
import { Overlay } from "./overlay.js";
import { INK, MUTED, wrapped } from "./text.js";

/** A panel's place in its figure. */
export interface Cell {
  readonly panel: Panel;
  readonly extent: Bounds;
  readonly width: number;
  readonly height: number;
  /** Whether the figure draws the legend and the source line instead. */
  readonly isFacet: boolean;
  /** Axes that are left to a neighbour. */
  readonly bare: Record<AxisName, boolean>;
}

export interface Layout {
  readonly view: MapView;
  readonly axes: Record<AxisName, AxisLayout>;
  readonly graticule: Graticule | null;
  readonly legend: Drawing | null;
}

export const LEGEND_GAP = 16;
export const FRAME = "#9aa5b1";

const titleSize = ({ panel, isFacet }: Cell): number => panel.title?.size ?? (isFacet ? 12.5 : 15);

/** Which side of the axes the legend stands on; `null` if it is within them. */
export function legendSide({ legend }: Panel): "right" | "bottom" | null {
  if (legend.loc || legend.bbox_to_anchor) return null;
  return legend.orientation === "horizontal" ? "bottom" : "right";
}

/** The small print under a plot. */
export function drawSource(source: string | undefined, width: number): Drawing {
  const drawing = new Drawing();
  for (const text of source ? wrapped(source, Math.max(width, 240), 10) : []) {
    drawing.texts.push({ text, x: 0, y: drawing.height + 12, size: 10, color: MUTED });
    drawing.height += 13;
  }
  return drawing.reach(0, source ? drawing.height + 5 : 0);
}

/** The view that leaves room in the cell for all that stands round it. */
export function layOut(cell: Cell): Layout {
  const { panel, extent, width, height } = cell;
  // What stands round the view depends on its size, so a rough view comes first.
  const rough = around(cell, viewWithin(panel, extent, width * 0.8, height * 0.85), false);
  const side = legendSide(panel);
  const beside = rough.legend && side === "right" ? rough.legend.width + LEGEND_GAP : 0;
  const below = rough.legend && side === "bottom" ? rough.legend.height + LEGEND_GAP : 0;
  const title = titleLines(cell, rough.view).length * titleSize(cell) * 1.25 + (panel.title ? 8 : 0);
  const source = cell.isFacet ? 0 : drawSource(panel.source, rough.view.width).height;
  const roomX = Math.max(width * 0.5, width - rough.axes.y.depth - beside);
  const roomY = Math.max(height * 0.5, height - rough.axes.x.depth - below - title - source);
  return around(cell, viewWithin(panel, extent, roomX, roomY), true);
}

export function around(cell: Cell, view: MapView, withBare: boolean): Layout {
  const { panel, bare } = cell;
  const graticule = panel.graticule ? drawGraticule(view, panel.graticule) : null;
  const axis = (name: AxisName): AxisLayout =>
    layOutAxis(panel, name, view, withBare && bare[name], graticule?.ticks[name]);
  const legend = cell.isFacet ? null : drawLegend(legendBlocks([panel], view), panel.legend, view);
  return { view, axes: { x: axis("x"), y: axis("y") }, graticule, legend };
}

function titleLines(cell: Cell, view: MapView): string[] {
  const { title } = cell.panel;
  return title ? wrapped(title.text, Math.max(view.width, cell.width * 0.8), titleSize(cell), true) : [];
}

export async function panelSpec(cell: Cell, layout: Layout, assets: Assets, output: Output): Promise<Spec> {
  const { panel } = cell;
  const { view, axes, graticule } = layout;
  const encoding = { x: axes.x.channel, y: axes.y.channel };
  const stage = { ...output, view, assets, encoding };
  const overlay = furniture(cell, layout);
  const layer = [
    { data: assets.data([]), mark: "point", encoding },
    ...(await basemapMarks(panel, stage, overlay)),
    ...[...panel.layers].sort((a, b) => a.zorder - b.zorder).flatMap((each) => layerMarks(each, stage)),
    ...(graticule ? drawingMarks(assets, graticule.lines) : []),
  ];
  if (panel.scaleBar) addScaleBar(overlay, view, panel.scaleBar);
  if (panel.northArrow) addNorthArrow(overlay, view, panel.northArrow);
  layer.push(...drawingMarks(assets, drawLabels(panel, view, overlay.taken).add(overlay.drawing, 0, 0)));
  const anchor = { left: "start", center: "middle", right: "end" }[panel.title?.align ?? "center"];
  const title = {
    text: titleLines(cell, view).map(literal),
    fontSize: titleSize(cell),
    anchor,
    frame: "group",
    offset: 8,
    color: INK,
  };
  return {
    width: view.width,
    height: view.height,
    ...(panel.title && { title }),
    view: { stroke: panel.isMap && !panel.axisOff ? FRAME : null, fill: panel.background ?? null },
    layer,
  };
}

/** The legend and the source line in their places. */
function furniture({ panel, isFacet }: Cell, { view, axes, legend }: Layout): Overlay {
  const overlay = new Overlay(panel.layers, view);
  let bottom = view.height + axes.x.depth;
  const side = legendSide(panel);
  if (legend && side === "right") overlay.drawing.add(legend, view.width + LEGEND_GAP, 0);
  else if (legend && side === "bottom") {
    overlay.drawing.add(legend, Math.round((view.width - legend.width) / 2), bottom + 10);
    bottom += legend.height + 10;
  } else if (legend) {
    const { loc = "best", bbox_to_anchor: anchor, frameon = true } = panel.legend;
    const card = frameon ? legend.onCard(7, { color: "#cbd2d9", width: 1 }) : legend;
    const corners = ["upper right", "upper left", "lower left", "lower right"] as const;
    overlay.put(card, anchor ? overlay.anchored(card, loc, anchor) : overlay.find(card, loc, corners));
  }
  if (!isFacet) overlay.drawing.add(drawSource(panel.source, view.width), 0, bottom);
  return overlay;
}
