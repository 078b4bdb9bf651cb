import {
  BAR_RULES,
  type BarChartOptions,
  HISTOGRAM_RULES,
  type HistogramOptions,
  LINE_RULES,
  type LineChartOptions,
  SCATTER_RULES,
  type ScatterOptions,
} from "../../display/plot/chart-options.js";
import {
  addBars,
  addChart,
  addHistograms,
  addLines,
  type ChartData,
  type NamedColumn,
  pointsAt,
} from "../../display/plot/charts.js";
import { placeOn } from "../../display/plot/positions.js";
import { shapeLayer } from "../../display/plot/shape-layer.js";
import { tryColor } from "../../display/style/color.js";
import { GeonoteError, listOf } from "../../support/errors.js";
import { columnFromValues, isNumeric } from "../../table/columns/index.js";
import { type Labelled, Table } from "../../table/table.js";
import type { Axes } from "./figure.js";
import { shapeSource } from "./maps.js";
import { namedColumn, rowValues } from "./row-values.js";
import { type AxesOption, drawOn } from "./target.js";

/** A frame's data or a series'. */
export type Chartable = Table | Labelled;

function indexOf({ index }: Chartable): NamedColumn {
  if (index.levels.length === 1) return index.levels[0];
  const labels = Array.from({ length: index.size }, (_, row) => index.label(row).join(", "));
  return { name: index.names.filter(Boolean).join(", ") || null, column: columnFromValues(labels) };
}

function chartData(
  call: string,
  source: Chartable,
  { x, y }: { x?: string; y?: string | readonly string[] },
): ChartData {
  if (!(source instanceof Table)) {
    if (x === undefined && y === undefined) return { x: indexOf(source), ys: [source] };
    throw new GeonoteError(
      `${call}: x and y name columns, but a series has none. It is drawn against its index.`,
    );
  }
  const names =
    y === undefined
      ? source.names.filter((name) => name !== x && isNumeric(source.column(name)))
      : [y].flat();
  if (names.length === 0) {
    throw new GeonoteError(
      `${call}: there is no column of numbers to draw among ${listOf(source.names) || "no columns"}. Convert one with to_numeric(), or count one with value_counts().`,
    );
  }
  return {
    x: x === undefined ? indexOf(source) : rowValues(source, x, call),
    ys: names.map((name) => rowValues(source, name, call)),
  };
}

function bars(
  call: string,
  along: "x" | "y",
): (source: Chartable, given?: BarChartOptions & AxesOption) => Axes {
  return (source, given) =>
    drawOn(call, given, BAR_RULES, (target, options) =>
      addBars(call, target, chartData(call, source, options), along, options),
    );
}

function line(source: Chartable, given?: LineChartOptions & AxesOption): Axes {
  const call = "plot.line";
  return drawOn(call, given, LINE_RULES, (target, options) =>
    addLines(call, target, chartData(call, source, options), options),
  );
}

function hist(source: Chartable, given?: HistogramOptions & AxesOption): Axes {
  const call = "plot.hist";
  return drawOn(call, given, HISTOGRAM_RULES, (target, options) =>
    addHistograms(call, target, chartData(call, source, options), options),
  );
}

function scatter(table: Chartable, given?: ScatterOptions & AxesOption): Axes {
  const call = "plot.scatter";
  return drawOn(call, given, SCATTER_RULES, (target, options) => {
    const { c, s, color } = options;
    if (!(table instanceof Table) || options.x === undefined || options.y === undefined) {
      throw new GeonoteError(
        `${call} needs two columns of a frame, as in df.plot.scatter({ x: "area", y: "population" }).`,
      );
    }
    const [x, y] = (["x", "y"] as const).map((name) =>
      placeOn(call, target.panels[0], name, rowValues(table, options[name], call)),
    );
    const isColor = typeof c === "string" && namedColumn(table, c) === undefined && tryColor(c) !== null;
    const style = isColor
      ? { ...options, markersize: s, color: color ?? c }
      : { ...options, markersize: s, column: c, legend: options.legend ?? (c == null ? undefined : true) };
    const source = {
      ...shapeSource(call, table, pointsAt(x.positions, y.positions), target, style),
      name: options.y,
    };
    addChart(
      call,
      target,
      [shapeLayer(call, source, style)],
      { x: x.axis, y: y.axis },
      { x: options.x, y: options.y },
      options,
    );
  });
}

export const CHARTS = { line, bar: bars("plot.bar", "y"), barh: bars("plot.barh", "x"), hist, scatter };
