import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import type { Bounds } from "../../geometry/types.js";
import type { Rows } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import type { Column } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import type { StyledLayer } from "../paint/look.js";
import { POINT_SIZE } from "../paint/viewport.js";
import { isInvisible, parseColor } from "../style/color.js";
import type { Coloring } from "../style/coloring.js";
import { colorize, type ColorSource } from "../style/colorize.js";
import { formatterFor, roundStep } from "../style/number-format.js";
import { finiteRange } from "../style/numeric-scales.js";
import { mainKind } from "./legend-blocks.js";
import type { ShapeLayer, SizeKey } from "./model.js";
import {
  LEGEND_RULES,
  type PanelOptions,
  PLOT_MISSING_RULES,
  type ShapeOptions,
  TEXT_RULES,
} from "./options.js";
import { badValue, parseAlpha, parseFont, parseLineStyle, parseWidth } from "./parse.js";

/** The rows of a layer, and the way to the other columns of their table. */
export interface ShapeSource {
  readonly store: GeometryColumn;
  readonly colors: ColorSource;
  /** What the legend calls the layer if the user does not name it. */
  readonly name: string | null;
  hasColumn(name: string): boolean;
  valuesOf(option: unknown, what: string): { name: string | null; column: Column };
}

const KIND_NAMES = { area: "Polygons", line: "Lines", point: "Points" };

export function shapeLayer(
  call: string,
  source: ShapeSource,
  options: ShapeOptions & PanelOptions,
): ShapeLayer {
  const { store } = source;
  const { label, linewidth } = options;
  const legend_kwds = checkOptions(`${call}: legend_kwds`, options.legend_kwds, LEGEND_RULES);
  const isNamed = typeof label === "string" && !source.hasColumn(label);
  const font = parseFont(
    checkOptions(`${call}: label_kwds`, options.label_kwds, TEXT_RULES),
    `${call}: label_kwds`,
  );
  const labels =
    label == null || isNamed ? undefined : { values: source.valuesOf(label, `${call}: label`).column, font };
  if (options.label_kwds && !labels) {
    if (isNamed) source.valuesOf(label, `${call}: label`);
    throw new GeonoteError(`${call}: label_kwds needs labels, as in { label: "name" }.`);
  }

  const { coloring, ...paint } = paintOf(call, source, { ...options, legend_kwds });
  const { radius, sizes } = markerSizes(call, source, options);
  const style: StyledLayer = {
    store,
    palette: coloring.palette,
    indices: coloring.indices,
    ...paint,
    alpha: parseAlpha(options.alpha, `${call}: alpha`),
    lineWidth:
      linewidth == null
        ? undefined
        : typeof linewidth === "number"
          ? parseWidth(linewidth, `${call}: linewidth`)
          : sizesOf(source, linewidth, `${call}: linewidth`).values.map((width) =>
              parseWidth(width || 0, `${call}: each linewidth`),
            ),
    dash: parseLineStyle(options.linestyle, `${call}: linestyle`),
    marker: options.marker,
    radius,
  };
  const key = {
    colors: coloring.legend,
    sizes,
    label: (coloring.legend ? legend_kwds.title : undefined) ?? legend_kwds.label ?? (isNamed ? label : null),
    defaultLabel: source.name ?? KIND_NAMES[mainKind({ style })],
    wanted: options.legend ?? (options.legend_kwds ? true : undefined),
  };
  return {
    kind: "shapes",
    style,
    key,
    labels,
    bounds: finiteBounds(store),
    zorder: options.zorder ?? 1,
    rasterized: options.rasterized,
  };
}

export function finiteBounds(store: GeometryColumn): Bounds {
  const bounds = totalBounds(store);
  return bounds.some((value) => Math.abs(value) === Infinity)
    ? totalBounds(store.with({ xy: store.xy.map((value) => (Number.isFinite(value) ? value : NaN)) }))
    : bounds;
}

function paintOf(
  call: string,
  source: ShapeSource,
  options: ShapeOptions,
): { coloring: Coloring } & Pick<StyledLayer, "edge" | "hollow"> {
  const { facecolor, edgecolor, color } = options;
  const missing_kwds = checkOptions(`${call}: missing_kwds`, options.missing_kwds, PLOT_MISSING_RULES);
  const face = facecolor == null ? null : parseColor(facecolor, `${call}: facecolor`);
  const hollow = face !== null && isInvisible(face);
  const isFilled = face !== null && !hollow;
  // With a fill of its own, a layer's `color` is left to outline it.
  const outline = edgecolor ?? (isFilled ? color : undefined);
  const colors = isFilled ? { ...source.colors, colors: null } : source.colors;
  const coloring = colorize(call, colors, { ...options, missing_kwds, color: isFilled ? face : color });
  let edge: StyledLayer["edge"] =
    outline == null
      ? undefined
      : outline === "face"
        ? coloring.palette
        : parseColor(outline, `${call}: edgecolor`);
  const { missingIndex, palette } = coloring;
  if (missing_kwds.edgecolor != null) {
    const [usual, own] = [edge, parseColor(missing_kwds.edgecolor, `${call}: missing_kwds.edgecolor`)];
    edge = palette.map((_, i) => (i === missingIndex ? own : typeof usual === "object" ? usual[i] : usual));
  }
  return { coloring, edge, hollow };
}

function sizesOf(
  source: ShapeSource,
  option: unknown,
  what: string,
): { name: string | null; values: Float64Array } {
  const { name, column } = source.valuesOf(option, what);
  const values = numbersOf(column, what, name);
  const bad = values.find((value) => value < 0 || value === Infinity);
  if (bad === undefined) return { name, values };
  throw new GeonoteError(
    `${what} must be finite and not negative, but it holds ${bad}. Filter those rows away, or use abs().`,
  );
}

/** Areas in square points: the most that is taken as it is, and what the largest is scaled to otherwise. */
const LARGEST_AREA = 5000;
const SCALED_AREA = 600;
const radiusOf = (area: number): number => (Math.sqrt(area) / 2) * POINT_SIZE;

function markerSizes(
  call: string,
  source: ShapeSource,
  { markersize, max_markersize }: ShapeOptions,
): { radius?: number | Float64Array; sizes?: SizeKey } {
  const what = `${call}: markersize`;
  if (markersize == null || typeof markersize === "number") {
    if (max_markersize)
      throw new GeonoteError(
        `${call}: max_markersize needs a size for each row, as in { markersize: "population" }.`,
      );
    if (markersize == null) return {};
    if (!(markersize >= 0 && markersize <= 1e5))
      throw badValue(what, "an area in square points, from 0 to 100,000", markersize);
    return { radius: radiusOf(markersize) };
  }
  const { name, values } = sizesOf(source, markersize, what);
  const [least, greatest] = finiteRange(values);
  if (greatest > LARGEST_AREA && !max_markersize) {
    warn(
      `${what} reaches ${greatest} square points, so the sizes are scaled down. Set max_markersize to choose the largest.`,
    );
  }
  if (values.some(Number.isNaN)) warn(`${what} is missing in some rows, whose markers are not drawn.`);
  const largest = max_markersize
    ? Math.min(max_markersize, 1e5)
    : greatest > LARGEST_AREA
      ? SCALED_AREA
      : greatest;
  const factor = largest / greatest;
  const radius = values.map((value) => radiusOf(value * factor) || 0);
  // Sizes that were worked out, such as pop.div(1000), mean nothing to a reader.
  if ((typeof markersize !== "string" && !max_markersize) || !(greatest > 0)) return { radius };
  const top = Number(greatest.toPrecision(1));
  const shown = [
    ...new Set(
      [top, roundStep(top / 3), roundStep(top / 15)].filter((value, i) => i === 0 || value >= least / 2),
    ),
  ];
  const format = formatterFor([...shown].reverse());
  return {
    radius,
    sizes: {
      title: name,
      samples: shown.map((value) => ({ label: format(value), radius: radiusOf(value * factor) })),
    },
  };
}

/** Some rows of a layer, which keep the colours, the sizes and the bounds of the whole. */
export function someRows(layer: ShapeLayer, rows: Rows): ShapeLayer {
  const { style, labels } = layer;
  const sizes = <T>(size: T): T | Float64Array =>
    size instanceof Float64Array ? Float64Array.from(rows, (row) => size[row]) : size;
  const { indices } = style;
  return {
    ...layer,
    labels: labels && { ...labels, values: labels.values.take(rows) as Column },
    style: {
      ...style,
      store: takeGeometries(style.store, rows),
      indices: indices && Uint32Array.from(rows, (row) => indices[row]),
      lineWidth: sizes(style.lineWidth),
      radius: sizes(style.radius),
    },
  };
}
