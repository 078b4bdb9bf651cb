import type { Bounds } from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import type { MapView } from "../paint/warp.js";
import type { AxisName, FigureModel, Layer, Panel } from "./model.js";

type Range = [number, number];

/** The share of the data's span that is left clear on each side. */
const PADDING = 0.04;
/** A map is widened until it is no more than this many times as long as it is broad. */
const MOST_ELONGATED = 4;

/** Left, bottom, right and top of a panel: its limits, or what its layers need. */
export function extentOf(figure: FigureModel, panel: Panel): Bounds {
  const peers = (axis: AxisName): Panel[] => (figure.share[axis] ? figure.panels : [panel]);
  let [x, y] = (["x", "y"] as const).map((axis) =>
    dataRange(
      peers(axis).flatMap(({ layers }) => layers),
      axis,
    ),
  );
  if (panel.isMap) {
    const ratio = aspectOf(panel, y) ?? 1;
    const longest = Math.max(x[1] - x[0], (y[1] - y[0]) * ratio);
    const least = longest / MOST_ELONGATED || (panel.crs?.is_projected ? 1000 : panel.crs ? 0.1 : 1);
    const hasImage = panel.layers.some((layer) => layer.kind === "image");
    if (!hasImage) [x, y] = [widened(x, least), widened(y, least / ratio)];
    if (panel.crs?.is_geographic && y[0] > -98 && y[1] < 98) y = [Math.max(y[0], -92), Math.min(y[1], 92)];
  }
  [x, y] = [limited(x, panel, "x"), limited(y, panel, "y")];
  return [x[0], y[0], x[1], y[1]];
}

function dataRange(layers: readonly Layer[], axis: AxisName): Range {
  const at = axis === "x" ? 0 : 1;
  const placed = layers.filter(({ bounds }) => Number.isFinite(bounds[at] + bounds[at + 2]));
  if (placed.length === 0) return [0, 1];
  const min = Math.min(...placed.map(({ bounds }) => bounds[at]));
  const max = Math.max(...placed.map(({ bounds }) => bounds[at + 2]));
  // A raster fills its axes, and bars stand on theirs.
  const padding = (end: number, side: number): number =>
    placed.some(
      (layer) =>
        layer.bounds[side] === end &&
        (layer.kind === "image" || (layer.kind === "bars" && layer.along === axis && end === 0)),
    )
      ? 0
      : PADDING * (max - min);
  return [min - padding(min, at), max + padding(max, at + 2)];
}

function widened([min, max]: Range, span: number): Range {
  return max - min >= span ? [min, max] : [(min + max - span) / 2, (min + max + span) / 2];
}

function limited(range: Range, panel: Panel, axis: AxisName): Range {
  const { limits, kind } = panel[axis];
  const size = Math.abs(range[0]);
  const [min, max] =
    range[1] - range[0] > size * 1e-13 ? range : widened(range, kind === "time" ? 1728e5 : size / 5 || 1);
  const [start, end] = [limits[0] ?? min, limits[1] ?? max];
  if (start === end)
    throw new GeonoteError(
      `The ${axis} axis starts and ends at ${start}. Give set_${axis}lim two different limits.`,
    );
  // The first category is at the top, as in a table.
  return axis === "y" && kind === "category" && limits[0] === null ? [end, start] : [start, end];
}

/** How much longer a unit of y is drawn than one of x; `null` if the axes fill their room. */
function aspectOf({ aspect, isMap, crs }: Panel, [bottom, top]: Range): number | null {
  if (aspect !== undefined) return aspect === "auto" ? null : aspect === "equal" ? 1 : aspect;
  if (!isMap) return null;
  const latitude = Math.abs(bottom + top) / 2;
  return crs?.is_geographic && latitude <= 90 ? 1 / Math.cos((Math.min(latitude, 85) * Math.PI) / 180) : 1;
}

/** The largest view of the extent that fits the room. */
export function viewWithin(panel: Panel, extent: Bounds, roomX: number, roomY: number): MapView {
  const aspect = aspectOf(panel, [extent[1], extent[3]]);
  const shape =
    aspect === null ? roomY / roomX : Math.abs((aspect * (extent[3] - extent[1])) / (extent[2] - extent[0]));
  const width = Math.min(roomX, roomY / shape);
  return {
    extent,
    crs: panel.crs,
    width: Math.max(1, Math.round(width)),
    height: Math.max(1, Math.round(width * shape)),
  };
}
