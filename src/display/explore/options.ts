import type { Rules } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";
import type { Color } from "../style/color.js";
import {
  COLOR_RULES,
  type ColorOptions,
  LEGEND_TEXT_RULES,
  type LegendTextOptions,
  type RowValues,
} from "../style/options.js";
import type { TileProvider } from "../tile-providers.js";
import type { Corner, IconName } from "./payload.js";

/** Options of the map as a whole. Given beside `m`, they change that map. */
export interface MapOptions {
  /**
   * The background: "OpenStreetMap" by default, another provider's name, a URL with {z}, {x} and {y}, or `null`
   * for none. The environment variable GEONOTE_TILES changes the default.
   */
  tiles?: string | TileProvider | null;
  /** The credit for tiles from your own URL, as plain text. */
  attr?: string;
  /** Whether the outline of the land shows when there are no tiles. It does by default. */
  outlines?: boolean;
  /** Pixels, or a share of the page such as "100%" (the default). */
  width?: number | string;
  /** Pixels: 460 by default. */
  height?: number;
  /** Where the map opens, as [longitude, latitude]. By default it fits its layers. */
  center?: readonly number[];
  /** The zoom level that it opens at, from 0 (the world) to 21. */
  zoom_start?: number;
  /** Whether to show a scale bar. It shows by default. */
  control_scale?: boolean;
}

/** Options of any layer. */
export interface LayerOptions {
  /** The layer's name in the layer control. */
  name?: string;
  /** With `false`, the layer starts switched off. */
  show?: boolean;
}

/** How shapes are drawn, by Leaflet's names. */
export interface PathStyle {
  /** With `false`, no lines or outlines. */
  stroke?: boolean;
  /** The colour of lines and outlines. */
  color?: Color;
  /** Their width in pixels. */
  weight?: number;
  /** Their opacity, from 0 to 1. */
  opacity?: number;
  /** Dashes and gaps in pixels, as "6 4" or [6, 4]. */
  dashArray?: string | readonly number[];
  /** With `false`, polygons and markers are hollow. */
  fill?: boolean;
  /** The colour inside polygons and markers. */
  fillColor?: Color;
  /** Its opacity, from 0 to 1. */
  fillOpacity?: number;
  /** Of circles: pixels, or metres when `marker_type` is "circle". */
  radius?: number;
}

/** A style for all rows, and a function for what differs between them. */
export interface StyleOptions extends PathStyle {
  /** Gives a row's own style, as in `row => ({ weight: row.lanes })`. */
  style_function?: (row: Record<string, Value>) => PathStyle;
}

/** How points are drawn. */
export interface MarkerOptions {
  /** Pixels, or metres when `marker_type` is "circle": a number, a column's name or a value for each row. */
  radius?: number | string | RowValues;
  /** With `false`, circles are hollow. */
  fill?: boolean;
  /** The picture on a pin, such as "home" or "star". It makes the points pins. */
  icon?: IconName;
}

/** How a tooltip or popup lists its columns. */
export interface CardOptions {
  /** What to call each column. */
  aliases?: readonly string[];
  /** With `false`, only the values show. */
  labels?: boolean;
}

/** What a map's legend says, and where. */
export interface MapLegendOptions extends LegendTextOptions {
  /** The heading, by folium's name for it. */
  caption?: string;
  /** "bottomright" by default. */
  position?: Corner;
}

/** One stop of a time slider. */
export type TimePeriod = "second" | "minute" | "hour" | "day" | "month" | "year";

/** How the time slider moves. */
export interface TimeOptions {
  /** Keep showing earlier rows. */
  cumulative?: boolean;
  /** What one stop covers. By default, the shortest period that gives at most 400 stops. */
  period?: TimePeriod;
}

/** All columns (`true`), none (`false`), the first few (a number), or those named. */
export type CardColumns = boolean | number | string | readonly string[];

/** Options of a layer of geometries. */
export interface VectorLayerOptions extends ColorOptions, LayerOptions {
  /** What the legend says, and where. */
  legend_kwds?: MapLegendOptions;
  /** The columns shown under the pointer: all by default. */
  tooltip?: CardColumns;
  /** How the tooltip lists them. */
  tooltip_kwds?: CardOptions;
  /** The columns shown on a click: none by default. */
  popup?: CardColumns;
  /** How the popup lists them. */
  popup_kwds?: CardOptions;
  /** Whether the feature under the pointer stands out. It does by default. */
  highlight?: boolean;
  /** How it stands out. */
  highlight_kwds?: PathStyle;
  /** Widths, opacities, dashes and outline colours. */
  style_kwds?: StyleOptions;
  /** Points as dots ("circle_marker", the default), circles on the ground ("circle") or pins ("marker"). */
  marker_type?: "circle_marker" | "circle" | "marker";
  /** Their size, fill or icon. */
  marker_kwds?: MarkerOptions;
  /** Gather nearby points into counts that open as you zoom in. */
  cluster?: boolean;
  /** A column of dates, times or numbers such as years, to step through with a slider. */
  time?: string | RowValues;
  /** How the slider moves. */
  time_kwds?: TimeOptions;
  /** Past this many rows the map shows a random sample, and says so: 200,000 by default. */
  max_features?: number;
  /** Past this many vertices the map simplifies shapes, and says so: 2,000,000 by default. */
  max_vertices?: number;
}

export const MAP_RULES: Rules<MapOptions> = {
  tiles: "any",
  attr: "string",
  outlines: "boolean",
  width: "any",
  height: "positive",
  center: "any",
  zoom_start: "number",
  control_scale: "boolean",
};

export const LAYER_RULES: Rules<LayerOptions> = { name: "string", show: "boolean" };

export const MAP_LEGEND_RULES: Rules<MapLegendOptions> = {
  ...LEGEND_TEXT_RULES,
  caption: "string",
  position: ["topleft", "topright", "bottomleft", "bottomright"],
};

export const VECTOR_LAYER_RULES: Rules<VectorLayerOptions> = {
  ...COLOR_RULES,
  ...LAYER_RULES,
  tooltip: "any",
  tooltip_kwds: "object",
  popup: "any",
  popup_kwds: "object",
  highlight: "boolean",
  highlight_kwds: "object",
  style_kwds: "object",
  marker_type: ["circle_marker", "circle", "marker"],
  marker_kwds: "object",
  cluster: "boolean",
  time: "any",
  time_kwds: "object",
  max_features: "number",
  max_vertices: "number",
};
