import { crsLabel } from "../../crs/compare.js";
import type { CRS } from "../../crs/crs.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { rowsWhere } from "../../table/columns/build.js";
import type { Column } from "../../table/columns/index.js";
import { categoriesOf, labelOf } from "../style/categories.js";
import { cycleColor } from "../style/color.js";
import { tileProvider } from "../tile-providers.js";
import { type Layer, newFigure, type Panel, type ShapeLayer, type Target } from "./model.js";
import {
  type LegendLayout,
  type MapOptions,
  type NorthArrowOptions,
  type PanelOptions,
  PLACE_RULE,
  type ScaleBarOptions,
} from "./options.js";
import { parseAspect, parseFigsize, parseLegendLayout } from "./parse.js";
import { someRows } from "./shape-layer.js";

export function newTarget(): Target {
  const figure = newFigure();
  return { figure, panels: figure.panels };
}

/** The colour for a layer that was given none: the next that the panel has not handed out. */
export function nextColor({ panels: [{ layers }] }: Target, skip = 0): string {
  const colorsOf = (layer: Layer): readonly string[] =>
    layer.kind === "bars"
      ? layer.bars.slice(0, 1).map(({ color }) => color)
      : layer.kind === "shapes" && !layer.style.indices
        ? layer.style.palette
        : [];
  const used = layers
    .flatMap(colorsOf)
    .filter((color) => Array.from({ length: 10 }, (_, i) => cycleColor(i)).includes(color));
  const free = Array.from({ length: 10 }, (_, i) => cycleColor(i)).filter((color) => !used.includes(color));
  return free[skip] ?? cycleColor(used.length + skip);
}

/** The CRS that a layer in `crs` is drawn in. The first layer that has one sets it. */
export function drawingCrs(call: string, { figure, panels }: Target, crs: CRS | null): CRS | null {
  const [panel] = panels;
  const peers = figure.share.x || figure.share.y ? figure.panels : [panel];
  const drawn = peers.find((each) => each.crs !== null)?.crs ?? null;
  if (drawn !== null && crs === null) {
    warn(
      `${call}: this layer has no CRS, so it is taken to be in ${crsLabel(drawn)} like the others. Declare it with set_crs(...).`,
    );
  } else if (drawn === null && crs !== null && panel.isMap) {
    warn(
      `${call}: the earlier layers have no CRS, so they are taken to be in ${crsLabel(crs)} like this one. Declare it with set_crs(...).`,
    );
  }
  return drawn ?? crs;
}

export function requireCrs(what: string, crs: CRS | null): void {
  if (crs?.is_geographic || crs?.is_projected) return;
  throw new GeonoteError(
    `${what} needs to know where on the Earth the map is, but it has no such CRS. Plot a layer that has one first, or declare it with set_crs(...).`,
  );
}

export const parseScaleBar = (call: string, options?: ScaleBarOptions): ScaleBarOptions =>
  checkOptions(call, options, { loc: PLACE_RULE, units: ["metric", "imperial"] });

export const parseNorthArrow = (call: string, options?: NorthArrowOptions): NorthArrowOptions =>
  checkOptions(call, options, { loc: PLACE_RULE });

export function parseGraticule(call: string, step: unknown): number | true {
  if (step !== true) checkValue(call, "the degrees between the graticule's lines", step, "positive");
  return step as number | true;
}

export function parseBasemap(
  call: string,
  { tiles, attr }: Pick<MapOptions, "tiles" | "attr">,
): Panel["basemap"] {
  if (tiles == null && attr !== undefined)
    throw new GeonoteError(`${call}: attr is the credit for tiles, but no tiles are given.`);
  return tiles == null ? "outline" : tileProvider(call, tiles, attr);
}

/** What a map's options change in its panel. */
export function mapSettings(call: string, options: MapOptions, crs: CRS | null): Partial<Panel> {
  const { aspect, scale_bar, north_arrow, graticule, basemap, tiles, attr } = options;
  const wanted = (["scale_bar", "north_arrow", "graticule", "basemap", "tiles"] as const).find(
    (name) => options[name],
  );
  if (wanted) requireCrs(`${call}: ${wanted}`, crs);
  const settings: Partial<Panel> = { isMap: true, crs };
  if (aspect != null) settings.aspect = parseAspect(aspect, `${call}: aspect`);
  if (scale_bar) settings.scaleBar = parseScaleBar(`${call}: scale_bar`, scale_bar === true ? {} : scale_bar);
  if (north_arrow)
    settings.northArrow = parseNorthArrow(`${call}: north_arrow`, north_arrow === true ? {} : north_arrow);
  if (graticule) settings.graticule = parseGraticule(call, graticule);
  if (basemap || tiles != null || attr !== undefined) settings.basemap = parseBasemap(call, options);
  return settings;
}

export function setTitle({ figure, panels }: Target, title: Panel["title"]): void {
  if (figure.isFaceted) figure.title = title;
  else panels[0].title = title;
}

/** Adds layers, and what the call says about the panel. Nothing changes unless all of it is in order. */
export function addLayers(
  call: string,
  target: Target,
  layers: readonly Layer[],
  options: PanelOptions & { legend_kwds?: LegendLayout },
  settings: Partial<Panel> = {},
): void {
  const { figsize, title, source, legend_kwds = {} } = options;
  const legend = parseLegendLayout(legend_kwds, `${call}: legend_kwds`);
  // A layer that is coloured by values heads its own part of the legend.
  if (legend_kwds.title != null && !layers.some(({ key }) => key?.colors)) legend.title = legend_kwds.title;
  if (figsize != null) target.figure.size = parseFigsize(figsize, `${call}: figsize`);
  if (title !== undefined) setTitle(target, { text: title });
  for (const panel of target.panels) {
    Object.assign(panel, settings, {
      legend: { ...panel.legend, ...legend },
      source: source ?? panel.source,
    });
    panel.layers.push(...layers);
  }
}

const MOST_FACETS = 64;

/** A figure with a panel for each value of a column, and the rows of the layer that belong in each. */
export function facetsOf(
  call: string,
  layer: ShapeLayer,
  by: Column,
  ncols: number | undefined,
): { target: Target; parts: ShapeLayer[] } {
  const { values, indices } = categoriesOf(by);
  const titles = [...values.map(labelOf), "No data"];
  const groups = titles
    .map((text, i) => ({ text, place: i }))
    .filter(({ place }) => values.length > MOST_FACETS || indices.includes(place));
  if (groups.length > MOST_FACETS) {
    throw new GeonoteError(
      `${call}: facet has ${plural(values.length, "different value")}, but a figure holds at most ${MOST_FACETS} panels. Group or filter the rows first.`,
    );
  }
  const count = Math.max(1, groups.length);
  const columns = Math.min(count, ncols || (count <= 3 ? count : Math.ceil(Math.sqrt(count))));
  const width = Math.min(10, 1.2 + 3 * columns);
  const size = [width, 0.5 + (Math.ceil(count / columns) * width) / columns] as const;
  const figure = newFigure(count, columns, { size, share: { x: true, y: true }, isFaceted: true });
  groups.forEach(({ text }, i) => Object.assign(figure.panels[i], { title: { text } }));
  for (const { x, y } of figure.panels)
    for (const axis of [x, y]) Object.assign(axis, { ticks: { values: [] }, title: "" });
  const parts = groups.map(({ place }) =>
    someRows(
      layer,
      rowsWhere(by.size, (row) => indices[row] === place),
    ),
  );
  return { target: { figure, panels: figure.panels }, parts };
}
