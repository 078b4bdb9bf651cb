import type { Rules } from "../../support/options.js";
import { type Marker, MARKERS } from "../paint/markers.js";
import type { Color } from "../style/color.js";
import {
  COLOR_RULES,
  type ColorOptions,
  LEGEND_TEXT_RULES,
  type LegendTextOptions,
  MISSING_RULES,
  type MissingOptions,
  type RowValues,
} from "../style/options.js";
import type { TileProvider } from "../tile-providers.js";

const CORNERS = ["upper left", "upper right", "lower left", "lower right"] as const;
const PLACES = [...CORNERS, "upper center", "lower center", "center left", "center right", "center"] as const;

/** A place within the axes. "best" is the corner that hides least. */
export type Place = (typeof PLACES)[number] | "best";
export const PLACE_RULE: readonly Place[] = ["best", ...PLACES];

/** "-", "--", "-.", ":", their names, or lengths on and off in line widths. */
export type LineStyle =
  "-" | "--" | "-." | ":" | "solid" | "dashed" | "dashdot" | "dotted" | readonly number[];

/** Where the legend goes, and how it is laid out. */
export interface LegendLayout {
  /** A place within the axes, such as "upper left". Without one, the legend stands beside them. */
  loc?: Place;
  /** Puts the legend's `loc` corner at this x and y, which run from 0 to 1 across the axes. */
  bbox_to_anchor?: readonly number[];
  /** "horizontal" lays the legend out below the axes. */
  orientation?: "vertical" | "horizontal";
  /** The length of a colour bar, as a share of its usual length. */
  shrink?: number;
  /** The number of columns of entries. */
  ncols?: number;
  /** Whether a legend within the axes has a box behind it. It has by default. */
  frameon?: boolean;
  /** The size of the text, in points. */
  fontsize?: number;
  /** The heading. */
  title?: string;
}

/** What the legend says, and where it goes. */
export interface LegendOptions extends LegendTextOptions, LegendLayout {
  /** The heading of a colour bar, or the name of a layer of one colour. */
  label?: string;
}

export const LEGEND_LAYOUT_RULES: Rules<LegendLayout> = {
  loc: PLACE_RULE,
  bbox_to_anchor: "any",
  orientation: ["vertical", "horizontal"],
  shrink: "positive",
  ncols: "count",
  frameon: "boolean",
  fontsize: "positive",
  title: "string",
};
export const LEGEND_RULES: Rules<LegendOptions> = {
  ...LEGEND_TEXT_RULES,
  ...LEGEND_LAYOUT_RULES,
  label: "string",
};

/** How rows without a value look in a plot. */
export interface PlotMissingOptions extends MissingOptions {
  /** Their outline. */
  edgecolor?: Color;
}
export const PLOT_MISSING_RULES: Rules<PlotMissingOptions> = { ...MISSING_RULES, edgecolor: "any" };

/** How text on a plot looks. */
export interface TextOptions {
  /** In points. */
  fontsize?: number;
  /** Nearly black by default. */
  color?: Color;
  /** "normal" by default. */
  fontweight?: "normal" | "bold";
  /** The colour of the rim that keeps the text readable: white by default, or "none". */
  halo?: Color;
}
export const TEXT_RULES: Rules<TextOptions> = {
  fontsize: "positive",
  color: "any",
  fontweight: ["normal", "bold"],
  halo: "any",
};

/** A north arrow's settings. */
export interface NorthArrowOptions {
  /** Where it goes: the emptiest corner by default. */
  loc?: Place;
}

/** A scale bar's settings. */
export interface ScaleBarOptions extends NorthArrowOptions {
  /** Metres and kilometres (the default), or feet and miles. */
  units?: "metric" | "imperial";
}

/** What every plot takes, whether map, raster or chart. */
export interface PanelOptions {
  /** The width and height that the figure may take, in inches: `[6.4, 4.8]` by default. */
  figsize?: readonly number[];
  /** The text above the plot. */
  title?: string;
  /** A line of small print below the plot, such as "Source: US Census Bureau". */
  source?: string;
  /** Layers with a higher `zorder` are drawn later. It is 1 by default, and ties go in the order of the calls. */
  zorder?: number;
  /** Opacity, from 0 to 1. */
  alpha?: number;
}
export const PANEL_RULES: Rules<PanelOptions> = {
  figsize: "any",
  title: "string",
  source: "string",
  zorder: "number",
  alpha: "number",
};

/** What every map takes, whether of geometries or of a raster. */
export interface MapOptions extends PanelOptions {
  /** How much longer a unit of y is drawn than one of x. By default, shapes are true. "auto" fills the figure. */
  aspect?: "auto" | "equal" | number;
  /** Add a bar that shows distance on the ground. */
  scale_bar?: boolean | ScaleBarOptions;
  /** Add an arrow that points to true north. */
  north_arrow?: boolean | NorthArrowOptions;
  /** Add meridians and parallels: `true`, or the degrees between them. */
  graticule?: boolean | number;
  /** Draw the outline of the world's land underneath. It needs no network. */
  basemap?: boolean;
  /** Draw map tiles underneath: a provider's name, or a URL with {z}, {x} and {y}. */
  tiles?: string | TileProvider;
  /** The credit for `tiles` from a URL. */
  attr?: string;
}
export const MAP_RULES: Rules<MapOptions> = {
  ...PANEL_RULES,
  aspect: "any",
  scale_bar: "any",
  north_arrow: "any",
  graticule: "any",
  basemap: "boolean",
  tiles: "any",
  attr: "string",
};

/** How geometries, or the points of a scatter chart, look. */
export interface ShapeOptions extends ColorOptions {
  /** The fill of polygons and markers; "none" leaves only their outlines. */
  facecolor?: Color;
  /** The outline of polygons and markers; "none" for no outline, "face" for the colour of the fill. */
  edgecolor?: Color;
  /** Of lines and outlines, in points: a number, a column's name or a value for each row. */
  linewidth?: number | string | RowValues;
  /** "-", "--", "-." or ":". */
  linestyle?: LineStyle;
  /** The shape of points, as in matplotlib: "o", "s", "^", "*", "+", "x", "D" and others. */
  marker?: Marker;
  /** The area of markers, in square points: a number, a column's name or a value for each row. */
  markersize?: number | string | RowValues;
  /** Scales a `markersize` for each row so that the largest has this area. */
  max_markersize?: number;
  /** A column whose values label the features. Any other text is the layer's name in the legend. */
  label?: string | RowValues;
  /** How the labels look. */
  label_kwds?: TextOptions;
  /** What the legend says, and where it goes. */
  legend_kwds?: LegendOptions;
  /** How rows without a value look. */
  missing_kwds?: PlotMissingOptions;
  /** Draw the layer as pixels (`true`) or as shapes (`false`). By default only heavy layers are pixels. */
  rasterized?: boolean;
}
export const SHAPE_RULES: Rules<ShapeOptions> = {
  ...COLOR_RULES,
  facecolor: "any",
  edgecolor: "any",
  linewidth: "any",
  linestyle: "any",
  marker: Object.keys(MARKERS),
  markersize: "any",
  max_markersize: "positive",
  label: "any",
  label_kwds: "object",
  rasterized: "boolean",
};

/** How a figure becomes a file. */
export interface SaveOptions {
  /** Pixels to an inch: 100 for PNG, and 200 for the heavy layers within SVG and PDF, by default. */
  dpi?: number;
  /** Leave the background clear instead of white. */
  transparent?: boolean;
}
export const SAVE_RULES: Rules<SaveOptions> = { dpi: "positive", transparent: "boolean" };
