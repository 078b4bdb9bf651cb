import type { Drawing } from "./drawing.js";
import { extentOf } from "./extent.js";
import type { Output } from "./layer-marks.js";
import { legendBlocks } from "./legend-blocks.js";
import { drawLegend } from "./legend.js";
import { Assets, drawingMarks, literal, type Spec } from "./marks.js";
import type { FigureModel } from "./model.js";
import { around, type Cell, drawSource, FRAME, layOut, LEGEND_GAP, panelSpec } from "./panel-spec.js";
import { requireDrawableSize, type Scene } from "./render.js";
import { FONT, INK, MUTED, wrapped } from "./text.js";

export const SCHEMA = "https://vega.github.io/schema/vega-lite/v6.json";
const PADDING = 12;
const SPACING = 18;

const CONFIG = {
  font: FONT,
  axis: {
    domainColor: FRAME,
    tickColor: FRAME,
    tickSize: 4,
    gridColor: "#e4e7eb",
    labelColor: MUTED,
    labelPadding: 3,
    labelLimit: 0,
    labelFlush: false,
    labelOverlap: false,
    titleColor: MUTED,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titlePadding: 7,
  },
};

/** The figure as Vega-Lite. Its background is opaque, so that it reads the same on a dark page. */
export async function figureScene(figure: FigureModel, output: Output): Promise<Scene> {
  const { panels, columns, title, isFaceted } = figure;
  const [fullWidth, fullHeight] = figure.size.map((inches) => Math.max(40, inches * 100 - 2 * PADDING));
  requireDrawableSize(fullWidth * output.scale, fullHeight * output.scale);
  const assets = new Assets();
  const titleSize = title?.size ?? 17;
  const titleLines = title ? wrapped(title.text, fullWidth, titleSize, true) : [];
  const isBelow = panels[0].legend.orientation === "horizontal";
  const room = {
    extent: extentOf(figure, panels[0]),
    width: fullWidth / columns,
    height: fullHeight / Math.ceil(panels.length / columns),
  };
  const legend = isFaceted
    ? drawLegend(legendBlocks(panels, room), panels[0].legend, { width: fullWidth, height: fullHeight * 0.7 })
    : null;
  const source = drawSource(isFaceted ? panels[0].source : undefined, fullWidth);
  const width = fullWidth - (legend && !isBelow ? Math.min(legend.width + LEGEND_GAP, fullWidth / 2) : 0);
  const height =
    fullHeight -
    titleLines.length * titleSize * 1.6 -
    source.height -
    (legend && isBelow ? legend.height + LEGEND_GAP : 0);

  const cells = cellsOf(figure, width, Math.max(height, fullHeight / 2));
  const layouts = cells.map(layOut);
  const specs: Spec[] = [];
  const smallest = layouts.reduce((a, b) =>
    b.view.width * b.view.height < a.view.width * a.view.height ? b : a,
  );
  for (const [i, cell] of cells.entries()) {
    // Panels that show the same place show it at the same scale, whatever else each must hold.
    const twin =
      figure.share.x && figure.share.y
        ? smallest
        : layouts
            .filter(
              (_, j) =>
                String(cells[j].extent) === String(cell.extent) &&
                cells[j].panel.aspect === cell.panel.aspect,
            )
            .reduce((a, b) => (b.view.width < a.view.width ? b : a));
    const { width, height } = twin.view;
    const layout = twin === layouts[i] ? twin : around(cell, { ...layouts[i].view, width, height }, true);
    specs.push(await panelSpec(cell, layout, assets, output));
  }

  const aside = (drawing: Drawing): Spec => ({
    width: Math.max(1, Math.ceil(drawing.width)),
    height: Math.ceil(drawing.height),
    view: { stroke: null },
    layer: drawingMarks(assets, drawing),
  });
  let body = specs.length > 1 || title ? { concat: specs, columns, spacing: SPACING } : specs[0];
  if (legend)
    body = { [isBelow ? "vconcat" : "hconcat"]: [body, aside(legend)], spacing: LEGEND_GAP, center: true };
  if (source.height > 0) body = { vconcat: [body, aside(source)], spacing: 0 };
  const anchor = { left: "start", center: "middle", right: "end" }[title?.align ?? "center"];
  const heading = title && {
    title: { text: titleLines.map(literal), fontSize: titleSize, anchor, offset: 12, color: INK },
  };
  return {
    spec: { $schema: SCHEMA, background: "#ffffff", padding: PADDING, config: CONFIG, ...heading, ...body },
    assets,
  };
}

function cellsOf(figure: FigureModel, width: number, height: number): Cell[] {
  const { panels, columns, share, isFaceted } = figure;
  const rows = Math.ceil(panels.length / columns);
  return panels.map((panel, i) => ({
    panel,
    extent: extentOf(figure, panel),
    width: Math.max(40, (width - SPACING * (columns - 1)) / columns),
    height: Math.max(40, (height - SPACING * (rows - 1)) / rows),
    isFacet: isFaceted,
    bare: { x: share.x && i + columns < panels.length, y: share.y && i % columns > 0 },
  }));
}
