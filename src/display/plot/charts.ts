import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { pointColumn } from "../../geometry/points.js";
import { type Bounds, MULTI_LINE_STRING } from "../../geometry/types.js";
import { GeonoteError, plural } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import type { Column } from "../../table/columns/index.js";
import { numbersOf } from "../../table/columns/numbers.js";
import { faded, parseColor, tryColor } from "../style/color.js";
import { categoryColors, parseColormap } from "../style/colormap.js";
import { finiteRange } from "../style/numeric-scales.js";
import type {
  BarChartOptions,
  ChartAxesOptions,
  HistogramOptions,
  LineChartOptions,
  SeriesChartOptions,
} from "./chart-options.js";
import { addLayers, nextColor } from "./compose.js";
import { histogram, histogramEdges } from "./histogram.js";
import type { Axis, AxisName, BarLayer, Key, Layer, Target } from "./model.js";
import { LEGEND_LAYOUT_RULES, type LegendLayout } from "./options.js";
import { badValue, parseAlpha, parseLineStyle, parseWidth } from "./parse.js";
import { placeOn, positionOf } from "./positions.js";
import { finiteBounds } from "./shape-layer.js";

export interface NamedColumn {
  readonly name: string | null;
  readonly column: Column;
}

/** What a chart draws: one or more columns against another. */
export interface ChartData {
  readonly x: NamedColumn;
  readonly ys: readonly NamedColumn[];
}

const MOST_BARS = 20_000;

/** Adds a chart's layers, with the axes that they need, named by `titles` unless they have names already. */
export function addChart(
  call: string,
  target: Target,
  layers: readonly Layer[],
  axes: Record<AxisName, Axis>,
  titles: Record<AxisName, string | null>,
  options: ChartAxesOptions & { legend_kwds?: LegendLayout },
  turned: AxisName = "x",
): void {
  const finished = (name: AxisName): Axis => {
    const axis = axes[name];
    const limits: unknown = options[`${name}lim`];
    if (limits != null && !(Array.isArray(limits) && limits.length === 2))
      throw badValue(`${call}: ${name}lim`, "a start and an end, such as [0, 100]", limits);
    const usual = axis.unit ? `${titles[name] ?? "Duration"} (${axis.unit})` : (titles[name] ?? undefined);
    return {
      ...axis,
      title: options[`${name}label`] ?? axis.title ?? usual,
      rotation: (name === turned ? options.rot : undefined) ?? axis.rotation,
      limits: Array.isArray(limits)
        ? (limits.map((value) =>
            value == null ? null : positionOf(axis, value, `${call}: ${name}lim`),
          ) as Axis["limits"])
        : axis.limits,
    };
  };
  addLayers(call, target, layers, options, {
    x: finished("x"),
    y: finished("y"),
    grid: options.grid ?? target.panels[0].grid,
  });
}

function seriesColors(
  call: string,
  target: Target,
  count: number,
  { color, cmap }: SeriesChartOptions,
): string[] {
  if (color != null && cmap != null)
    throw new GeonoteError(`${call}: both color and cmap are given. Drop one.`);
  if (cmap != null) return categoryColors(parseColormap(cmap, `${call}: cmap`), count);
  const given =
    color == null
      ? []
      : Array.isArray(color) && color.length > 0 && tryColor(color) === null
        ? color
        : [color];
  return Array.from({ length: count }, (_, i) =>
    color == null ? nextColor(target, i) : parseColor(given[i % given.length], `${call}: color`),
  );
}

function keyOf(
  call: string,
  { ys }: ChartData,
  i: number,
  { label, legend, legend_kwds }: SeriesChartOptions,
): Key {
  checkOptions(`${call}: legend_kwds`, legend_kwds, LEGEND_LAYOUT_RULES);
  if (label !== undefined && ys.length > 1)
    throw new GeonoteError(
      `${call}: label names one column, but there are ${ys.length}. Rename the columns instead.`,
    );
  const wanted = legend ?? (ys.length > 1 || legend_kwds ? true : undefined);
  return { colors: null, label: label ?? null, defaultLabel: ys[i].name ?? "Values", wanted };
}

const valueTitle = ({ ys }: ChartData): string | null => (ys.length === 1 ? ys[0].name : null);

/** Points at pairs of positions. One that lacks either is not drawn. */
export function pointsAt(xs: Float64Array, ys: Float64Array): GeometryColumn {
  const xy = new Float64Array(2 * xs.length);
  for (let row = 0; row < xs.length; row++) {
    const isKnown = Number.isFinite(xs[row] + ys[row]);
    xy[2 * row] = isKnown ? xs[row] : NaN;
    xy[2 * row + 1] = isKnown ? ys[row] : NaN;
  }
  return pointColumn(xy);
}

/** A line that breaks at missing values, then as points the values that stand alone, or all if `marked`. */
function lineThrough(xs: Float64Array, ys: Float64Array, marked: boolean): GeometryColumn {
  const isKnown = (row: number): boolean => Number.isFinite(xs[row] + ys[row]);
  const builder = new GeometryBuilder(1, xs.length);
  builder.begin(MULTI_LINE_STRING);
  for (let row = 0; row < xs.length; row++) {
    if (!isKnown(row) || !(isKnown(row - 1) || isKnown(row + 1))) continue;
    builder.vertex(xs[row], ys[row]);
    if (isKnown(row + 1)) continue;
    builder.endRing();
    builder.endPart();
  }
  builder.end();
  for (let row = 0; row < xs.length; row++) {
    if (isKnown(row) && (marked || !(isKnown(row - 1) || isKnown(row + 1))))
      builder.addPoint(xs[row], ys[row]);
  }
  return builder.finish();
}

export function addLines(call: string, target: Target, data: ChartData, options: LineChartOptions): void {
  const { linewidth = 1.3, linestyle, marker, zorder = 1 } = options;
  const [panel] = target.panels;
  const x = placeOn(call, panel, "x", data.x);
  const colors = seriesColors(call, target, data.ys.length, options);
  let { y: yAxis } = panel;
  const layers = data.ys.map((values, i): Layer => {
    const y = placeOn(call, { ...panel, y: yAxis }, "y", values);
    yAxis = y.axis;
    const store = lineThrough(x.positions, y.positions, marker !== undefined);
    const style = {
      store,
      palette: [colors[i]],
      indices: null,
      edge: "#00000000",
      radius: marker ? 3.6 : 2.2,
      marker,
      lineWidth: parseWidth(linewidth, `${call}: linewidth`),
      dash: parseLineStyle(linestyle, `${call}: linestyle`),
      alpha: parseAlpha(options.alpha, `${call}: alpha`),
    };
    return { kind: "shapes", style, zorder, bounds: finiteBounds(store), key: keyOf(call, data, i, options) };
  });
  addChart(call, target, layers, { x: x.axis, y: yAxis }, { x: data.x.name, y: valueTitle(data) }, options);
}

function barLayer(
  call: string,
  bars: BarLayer["bars"],
  along: AxisName,
  key: Key,
  options: BarChartOptions | HistogramOptions,
): BarLayer {
  const { edgecolor = "none", linewidth = 0.6, zorder = 1 } = options;
  const alpha = parseAlpha(options.alpha, `${call}: alpha`) ?? 1;
  const drawn = bars
    .filter(({ box }) => box.every(Number.isFinite))
    .map(({ box, color }) => ({ box, color: faded(color, alpha) }));
  const [xs, ys] = [0, 1].map((axis) => finiteRange(bars.flatMap(({ box }) => [box[axis], box[axis + 2]])));
  const edge = {
    color: parseColor(edgecolor, `${call}: edgecolor`),
    width: parseWidth(linewidth, `${call}: linewidth`),
  };
  return { kind: "bars", bars: drawn, along, edge, key, zorder, bounds: [xs[0], ys[0], xs[1], ys[1]] };
}

export function addBars(
  call: string,
  target: Target,
  data: ChartData,
  along: AxisName,
  options: BarChartOptions,
): void {
  const { stacked = false, width = 0.7 } = options;
  const rows = data.x.column.size;
  if (rows * data.ys.length > MOST_BARS) {
    throw new GeonoteError(
      `${call}: ${plural(rows * data.ys.length, "bar")} are too many to see. Use a histogram, or value_counts() first.`,
    );
  }
  const [panel] = target.panels;
  const across = along === "y" ? "x" : "y";
  const names = placeOn(call, panel, across, data.x, true);
  const isPerBar = data.ys.length === 1 && (options.cmap != null || Array.isArray(options.color));
  const colors = seriesColors(call, target, isPerBar ? rows : data.ys.length, options);
  const [rising, falling] = [new Float64Array(rows), new Float64Array(rows)];
  const breadth = stacked ? width : width / data.ys.length;
  const layers = data.ys.map(({ name, column }, i) => {
    const bars = Array.from(numbersOf(column, call, name), (value, row) => {
      const ends = value < 0 ? falling : rising;
      const base = ends[row];
      if (stacked && Number.isFinite(value)) ends[row] += value;
      const side = names.positions[row] - width / 2 + (stacked ? 0 : i * breadth);
      const box: Bounds =
        along === "y"
          ? [side, base, side + breadth, base + value]
          : [base, side, base + value, side + breadth];
      return { box, color: colors[isPerBar ? row : i] };
    });
    return barLayer(call, bars, along, keyOf(call, data, i, options), options);
  });
  const axes = { x: panel.x, y: panel.y, [across]: names.axis };
  const titles =
    along === "y" ? { x: data.x.name, y: valueTitle(data) } : { x: valueTitle(data), y: data.x.name };
  addChart(call, target, layers, axes, titles, options, across);
}

export function addHistograms(
  call: string,
  target: Target,
  data: ChartData,
  options: HistogramOptions,
): void {
  const [panel] = target.panels;
  let { x: xAxis } = panel;
  const samples = data.ys.map((values) => {
    const placed = placeOn(call, { ...panel, x: xAxis }, "x", values);
    xAxis = placed.axis;
    if (xAxis.kind !== "category") return placed.positions;
    throw new GeonoteError(
      `${call} needs numbers or times. To count categories, use value_counts().plot.bar().`,
    );
  });
  const edges = histogramEdges(call, samples, options);
  const colors = seriesColors(call, target, samples.length, options);
  const look = {
    edgecolor: edges.length <= 80 ? "white" : "none",
    alpha: samples.length > 1 ? 0.6 : 1,
    ...options,
  };
  const layers = samples.map((sample, i) => {
    const bars = histogram(sample, edges, options.density).map((height, bin) => ({
      box: [edges[bin], 0, edges[bin + 1], height] as Bounds,
      color: colors[i],
    }));
    return barLayer(call, bars, "y", keyOf(call, data, i, options), look);
  });
  addChart(
    call,
    target,
    layers,
    { x: xAxis, y: panel.y },
    { x: valueTitle(data), y: options.density ? "Density" : "Frequency" },
    options,
  );
}
