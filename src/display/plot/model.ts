import type { CRS } from "../../crs/crs.js";
import type { Bounds } from "../../geometry/types.js";
import type { Column } from "../../table/columns/index.js";
import type { StyledLayer } from "../paint/look.js";
import type { RgbaImage } from "../paint/surface.js";
import type { GridTransform } from "../paint/warp.js";
import type { Legend } from "../style/coloring.js";
import type { TileProvider } from "../tile-providers.js";
import type { LegendLayout, NorthArrowOptions, ScaleBarOptions } from "./options.js";

/** What a layer gives the legend. */
export interface Key {
  /** The meaning of its colours, if they have one. */
  readonly colors: Legend | null;
  /** The meaning of its marker sizes. */
  readonly sizes?: SizeKey;
  /** Its name, if the user gave one. */
  readonly label: string | null;
  readonly defaultLabel: string;
  /** The layer's `legend` option. */
  readonly wanted: boolean | undefined;
}

export interface SizeKey {
  readonly title: string | null;
  readonly samples: readonly { readonly label: string; readonly radius: number }[];
}

interface LayerBase {
  readonly zorder: number;
  readonly key: Key | null;
  /** In the panel's coordinates; NaN along an axis where the layer asks for no room. */
  readonly bounds: Bounds;
}

/** Geometries, already in the panel's CRS, or the points or line of a chart. */
export interface ShapeLayer extends LayerBase {
  readonly kind: "shapes";
  readonly style: StyledLayer;
  readonly labels?: Labels;
  readonly rasterized?: boolean;
}

/** A text for each row of a layer. */
export interface Labels {
  readonly values: Column;
  readonly font: Font;
}

export interface Font {
  readonly size: number;
  readonly color: string;
  readonly bold?: boolean;
  readonly halo?: string;
}

export interface ImageLayer extends LayerBase {
  readonly kind: "image";
  readonly image: RgbaImage;
  readonly transform: GridTransform;
  readonly crs: CRS | null;
  readonly alpha: number;
}

export interface BarLayer extends LayerBase {
  readonly kind: "bars";
  readonly bars: readonly { readonly box: Bounds; readonly color: string }[];
  /** The axis along which the bars grow from zero. */
  readonly along: AxisName;
  readonly edge: Stroke;
}

/** A line across the whole panel, where `axis` has `value`. */
export interface RuleLayer extends LayerBase {
  readonly kind: "rule";
  readonly axis: AxisName;
  readonly value: number;
  readonly stroke: Stroke;
}

export interface Stroke {
  readonly color: string;
  readonly width: number;
  /** Lengths on and off, in line widths. */
  readonly dash?: readonly number[];
}

export type Layer = ShapeLayer | ImageLayer | BarLayer | RuleLayer;

/** A text at a place. */
export interface Note {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** In pixels, with y down. */
  readonly offset: readonly [number, number];
  readonly align: "left" | "center" | "right";
  readonly baseline: "top" | "middle" | "bottom";
  readonly font: Font;
}

export type AxisName = "x" | "y";

export interface Axis {
  /** Times are milliseconds on the wall clock, and the nth category is at n. */
  kind: "number" | "time" | "category";
  /** The zone whose wall clock that is. */
  timeZone?: string;
  /** The unit that durations were turned into. */
  unit?: string;
  categories: string[];
  limits: [number | null, number | null];
  title?: string;
  rotation?: number;
  labelSize?: number;
  ticks?: { values: readonly number[]; labels?: readonly string[] };
}

/** One pair of axes and all that is drawn on it. */
export interface Panel {
  readonly layers: Layer[];
  readonly notes: Note[];
  x: Axis;
  y: Axis;
  /** Whether it holds geometries or a raster, and so keeps their shape. */
  isMap: boolean;
  crs: CRS | null;
  aspect?: "auto" | "equal" | number;
  axisOff?: boolean;
  grid?: boolean;
  background?: string;
  title?: { text: string; size?: number; align?: "left" | "center" | "right" };
  source?: string;
  legend: LegendLayout;
  /** Set by `ax.legend()`, which asks for a legend whatever the layers said. */
  legendAsked?: boolean;
  scaleBar?: ScaleBarOptions;
  northArrow?: NorthArrowOptions;
  /** Degrees between the lines, or `true` to choose. */
  graticule?: number | true;
  basemap?: "outline" | TileProvider;
}

/** Panels in a grid, by rows. */
export interface FigureModel {
  readonly panels: Panel[];
  readonly columns: number;
  /** The room for the whole figure, in inches. */
  size: readonly [number, number];
  readonly share: Record<AxisName, boolean>;
  /** Facets have one legend and one source line between them. */
  readonly isFaceted: boolean;
  title?: Panel["title"];
}

export const DEFAULT_SIZE = [6.4, 4.8] as const;

export function newPanel(): Panel {
  const axis = (): Axis => ({ kind: "number", categories: [], limits: [null, null] });
  return { layers: [], notes: [], x: axis(), y: axis(), isMap: false, crs: null, legend: {} };
}

export function newFigure(count = 1, columns = 1, settings: Partial<FigureModel> = {}): FigureModel {
  const panels = Array.from({ length: count }, newPanel);
  return {
    panels,
    columns,
    size: DEFAULT_SIZE,
    share: { x: false, y: false },
    isFaceted: false,
    ...settings,
  };
}

/** What an `Axes` stands for: one panel of a figure, or all its facets. */
export interface Target {
  readonly figure: FigureModel;
  readonly panels: readonly Panel[];
}
