import type { GeometryColumn } from "../../geometry/column.js";
import { POINT } from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type Column, isNumeric } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { kindOf } from "../paint/look.js";
import { type ColorSource, colorize } from "../style/colorize.js";
import { MISSING_RULES } from "../style/options.js";
import { cardsOf } from "./cards.js";
import { legendPayload, legendSettings } from "./legend.js";
import type { VectorLayerOptions } from "./options.js";
import type { IconName, VectorPayload } from "./payload.js";
import { place } from "./placement.js";
import { highlightStyles, styleTable } from "./styles.js";
import { type Timing, timingOf } from "./time-steps.js";

// prettier-ignore
const ICON_NAMES: readonly IconName[] = [
  "home", "star", "heart", "flag", "info", "warning", "check", "cross", "plus", "user", "school", "book",
  "hospital", "building", "factory", "shop", "food", "coffee", "bed", "camera", "car", "bus", "train",
  "bicycle", "plane", "ship", "tree", "leaf", "mountain", "water", "fire", "cloud", "paw",
];

/** A layer of geometries, ready but for what depends on the other layers: its grid and its time steps. */
export interface VectorLayer extends Omit<VectorPayload, "shapes" | "styleIndices" | "time"> {
  readonly planar: boolean;
  readonly store: GeometryColumn;
  readonly styleIndices: Uint32Array;
  readonly timing: Timing | null;
}

/** What a layer is made from. */
export interface VectorSource {
  readonly table: Table;
  readonly colors: ColorSource;
  /** The name when none is given and no column colours it. */
  readonly fallbackName: string;
  /** The values that an option with a column's name, a series or an array stands for. */
  valuesOf(option: unknown, what: string): Column;
}

export function vectorLayer(call: string, source: VectorSource, options: VectorLayerOptions): VectorLayer {
  const { table, colors } = source;
  const { legend = true, highlight = true, cluster = false, time } = options;
  const { radius, fill, icon } = checkOptions(`${call}: marker_kwds`, options.marker_kwds, {
    radius: "any",
    fill: "boolean",
    icon: ICON_NAMES,
  });
  const marker = options.marker_type ?? (icon ? "marker" : "circle_marker");
  const geometry = table.geometry();
  const refuse = (message: string): never => {
    throw new GeonoteError(`${call}: ${message}`);
  };
  if (icon && marker !== "marker") refuse('an icon goes on a pin. Use marker_type: "marker".');
  if (radius != null && marker === "marker") refuse("a pin has no radius. Drop marker_kwds.radius.");
  if (marker === "circle" && geometry.crs === null)
    refuse("circles in metres need a CRS. Call set_crs first.");
  if (options.time_kwds && time == null) refuse('time_kwds needs a column, as in { time: "date" }.');
  if (options.highlight_kwds && !highlight)
    refuse("highlight_kwds does nothing with highlight: false. Drop one.");

  const { text, position } = legendSettings(call, options.legend_kwds);
  const missing_kwds = checkOptions(`${call}: missing_kwds`, options.missing_kwds, MISSING_RULES);
  const coloring = colorize(call, colors, { ...options, legend_kwds: text, missing_kwds });
  const { store, rows, notices } = place(call, geometry, options);
  const shape = shapeOf(store);
  if (cluster && !store.types.every((type) => type === POINT))
    refuse("cluster is for single points. Use the centroid, or explode() multi-points first.");

  const perRow = radius != null && typeof radius !== "number";
  const radii = perRow ? source.valuesOf(radius, `${call}: marker_kwds.radius`) : null;
  if (radii && !isNumeric(radii))
    refuse(`marker_kwds.radius must be numbers, but it is of type ${radii.dtype}.`);
  const { styles, indices } = styleTable(
    { call, marker, onlyPoints: shape === "point", size: cluster ? 0 : store.size },
    table,
    rows,
    coloring,
    radii && isNumeric(radii) ? radii.numbers() : null,
    { fill, radius: perRow ? undefined : radius, ...options.style_kwds },
  );
  return {
    ...cardsOf(call, table, rows, options, notices),
    kind: "vector",
    name: options.name ?? colors.name ?? source.fallbackName,
    show: options.show ?? true,
    legend: legend && coloring.legend ? legendPayload(coloring.legend, position, shape) : null,
    notice: notices.join(" ") || null,
    planar: geometry.crs === null,
    store,
    styles,
    styleIndices: indices,
    highlights: highlight ? highlightStyles(call, styles, options.highlight_kwds) : null,
    marker,
    icon: icon ?? null,
    cluster,
    timing:
      time == null
        ? null
        : timingOf(call, source.valuesOf(time, `${call}: time`).take(rows), options.time_kwds),
  };
}

/** The highest dimension among the parts. */
function shapeOf(store: GeometryColumn): "area" | "line" | "point" {
  let shape: "line" | "point" = "point";
  for (let row = 0; row < store.size; row++) {
    for (let part = store.rowOffsets[row]; part < store.rowOffsets[row + 1]; part++) {
      const kind = kindOf(store.partType(row, part));
      if (kind === "area") return kind;
      if (kind === "line") shape = kind;
    }
  }
  return shape;
}
