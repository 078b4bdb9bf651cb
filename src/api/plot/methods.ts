import type {
  BarChartOptions,
  HistogramOptions,
  LineChartOptions,
  ScatterOptions,
} from "../../display/plot/chart-options.js";
import type { RowValues } from "../../display/style/options.js";
import { GeonoteError } from "../../support/errors.js";
import { checkValue, isPlainObject } from "../../support/options.js";
import { FrameBase, LABELLED, SeriesBase, TABLE } from "../internal.js";
import { tableOf } from "../unwrap.js";
import { type Chartable, CHARTS } from "./charts.js";
import type { Axes } from "./figure.js";
import { plotMap, type PlotOptions } from "./maps.js";
import { withColumn } from "./row-values.js";
import type { AxesOption } from "./target.js";

/** A chart's `kind`, with its options. */
export type ChartOptions = AxesOption &
  (
    | ({ kind?: "line" } & LineChartOptions)
    | ({ kind: "bar" | "barh" } & BarChartOptions)
    | ({ kind: "hist" } & HistogramOptions)
    | ({ kind: "scatter" } & ScatterOptions)
  );

/** `plot` is called for a map or a chart, and has a method for each kind of chart. */
export interface Plotter {
  /** A map of the geometries, coloured by a column if one is named: `gdf.plot("area", { legend: true })`. */
  (column?: string | RowValues | null, options?: PlotOptions): Axes;
  /** A map of the geometries, or the chart that `kind` names. Without geometries the default is a line chart. */
  (options: PlotOptions | ChartOptions): Axes;
  /** A line for each column, against the index or `x`. It breaks where a value is missing. */
  line(options?: LineChartOptions & AxesOption): Axes;
  /** An upright bar for each row, named by the index or `x`. */
  bar(options?: BarChartOptions & AxesOption): Axes;
  /** A level bar for each row, with the first at the top. */
  barh(options?: BarChartOptions & AxesOption): Axes;
  /** How many values fall in each of some bins. */
  hist(options?: HistogramOptions & AxesOption): Axes;
  /** A point for each row: `df.plot.scatter({ x: "area", y: "population" })`. */
  scatter(options: ScatterOptions & AxesOption): Axes;
}

function plotter(owner: FrameBase | SeriesBase, usualKind: "geo" | "line"): Plotter {
  const data: Chartable = owner instanceof FrameBase ? owner[TABLE] : owner[LABELLED];
  const plot = (first?: unknown, second?: PlotOptions): Axes => {
    const given = withColumn("plot", first, second);
    const { kind = usualKind, ...options } = isPlainObject(given) ? given : {};
    checkValue("plot", "kind", kind, ["geo", ...Object.keys(CHARTS)]);
    if (kind === "geo") return plotMap(tableOf(owner, "plot: the series"), given);
    if ("column" in options) {
      throw new GeonoteError(
        `plot: a column on its own colours a map, but this is a ${kind} chart. Name its values as { y: "..." }, or for a map call set_geometry first.`,
      );
    }
    return CHARTS[kind as "line"](data, options);
  };
  const charts = Object.entries(CHARTS).map(([kind, draw]) => [
    kind,
    (options: never) => draw(data, options),
  ]);
  return Object.assign(plot, Object.fromEntries(charts));
}

export abstract class FrameChartMethods extends FrameBase {
  /**
   * Draws a map of a frame that has geometries, or a chart of any frame.
   *
   * ```ts
   * const ax = boroughs.plot("area", { legend: true, scheme: "quantiles" });
   * stations.plot({ ax, color: "black", label: "Stations" });
   * boroughs.plot.bar({ x: "name", y: "area" });
   * ```
   */
  get plot(): Plotter {
    return plotter(this, "line");
  }
}

export abstract class SeriesChartMethods extends SeriesBase {
  /** Draws a map of geometries, or a chart of values against their labels: `s.plot()`, `s.plot.bar()`. */
  get plot(): Plotter {
    return plotter(this, "line");
  }

  /** Draws how many values fall in each of some bins. */
  hist(options?: HistogramOptions & AxesOption): Axes {
    return CHARTS.hist(this[LABELLED], options);
  }
}

export abstract class GeoPlotMethods {
  /**
   * Draws a map of the geometries, coloured by a column if one is named. Pass the result as `{ ax }` to add
   * more layers. `plot.bar`, `plot.hist`, `plot.line` and `plot.scatter` draw charts.
   *
   * ```ts
   * const ax = boroughs.plot("area", { legend: true, scheme: "quantiles" });
   * stations.plot({ ax, color: "black", label: "Stations" });
   * ```
   */
  get plot(): Plotter {
    return plotter(this as unknown as FrameBase | SeriesBase, "geo");
  }
}
