// What a map's page carries. The widget shares these types with the library, and nothing else.

/**
 * Positions are whole numbers on a square grid, with y running down. It spans the Web Mercator world or, for
 * data without a CRS, the data.
 */
export type GridSize = 1073741824;

/** Left, top, right and bottom, on the grid. */
export type GridBox = [left: number, top: number, right: number, bottom: number];

/** Bytes, deflated and in base64. Lists of whole numbers are varints. */
export type Packed = string;

export type Corner = "topleft" | "topright" | "bottomleft" | "bottomright";

export type IconName =
  | "home"
  | "star"
  | "heart"
  | "flag"
  | "info"
  | "warning"
  | "check"
  | "cross"
  | "plus"
  | "user"
  | "school"
  | "book"
  | "hospital"
  | "building"
  | "factory"
  | "shop"
  | "food"
  | "coffee"
  | "bed"
  | "camera"
  | "car"
  | "bus"
  | "train"
  | "bicycle"
  | "plane"
  | "ship"
  | "tree"
  | "leaf"
  | "mountain"
  | "water"
  | "fire"
  | "cloud"
  | "paw";

/** Colours are CSS, with their opacity. */
export interface ShapeStyle {
  /** Inside polygons and markers. */
  fill: string;
  /** Around polygons and markers. */
  edge: string;
  edgeWidth: number;
  line: string;
  lineWidth: number;
  dash: number[];
  /** A circle marker's radius in pixels, or a circle's in metres. */
  radius: number;
}

export interface LegendSwatch {
  label: string;
  color: string;
}

export interface LegendPayload {
  title: string | null;
  position: Corner;
  shape: "area" | "line" | "point";
  ramp: { colors: readonly string[]; ticks: readonly { position: number; label: string }[] } | null;
  swatches: readonly LegendSwatch[];
  /** How many categories are not listed. */
  unlisted: number;
}

/** The rows of a tooltip or popup. `field` is a place in the layer's `fields`. */
export type CardRow = { label: string | null; field: number };

interface LayerBase {
  name: string;
  show: boolean;
  legend: LegendPayload | null;
  /** What was left out to keep the map quick. */
  notice: string | null;
}

export interface ShapesPayload {
  size: number;
  partCount: number;
  ringCount: number;
  vertexCount: number;
  /** For each row its number of parts; for each part `4 * rings + dimension`; for each ring its vertices. */
  structure: Packed;
  /** Zigzag x, y steps from each vertex to the next. A polygon's rings do not repeat their first vertex. */
  steps: Packed;
}

export interface VectorPayload extends LayerBase {
  kind: "vector";
  shapes: ShapesPayload;
  styles: ShapeStyle[];
  /** Each row's place in `styles`. */
  styleIndices: Packed;
  /** For each style, what changes under the pointer. */
  highlights: Partial<ShapeStyle>[] | null;
  marker: "circle_marker" | "circle" | "marker";
  icon: IconName | null;
  cluster: boolean;
  /** For each field, a JSON array with the text of every row. */
  fields: Packed[];
  tooltip: CardRow[];
  popup: CardRow[];
  /** Each row's step on the time slider, from 1; 0 for a row without a time. */
  time: { steps: Packed; cumulative: boolean } | null;
}

export interface ImagePayload extends LayerBase {
  kind: "image";
  /** A data URL of a picture that is already in the map's projection. */
  url: string;
  box: GridBox;
  opacity: number;
}

export interface TilesPayload {
  url: string;
  attribution: string;
  attributionUrl: string | null;
  maxZoom: number;
  needsReferer: boolean;
}

export interface MapPayload {
  /** Whether the data has no CRS, so that the map is a plain sheet. */
  planar: boolean;
  /** What to show first. It may run past the grid's right edge, across the antimeridian. */
  box: GridBox;
  zoom: number | null;
  tiles: TilesPayload | null;
  /** The land, for when there are no tiles, and the deepest zoom at which it is true enough to show. */
  outlines: { shapes: ShapesPayload; maxZoom: number } | null;
  scaleControl: boolean;
  timeLabels: string[];
  layers: (VectorPayload | ImagePayload)[];
}
