import type { Position } from "../../display/plot/chart-options.js";
import {
  parseBasemap,
  parseGraticule,
  parseNorthArrow,
  parseScaleBar,
  requireCrs,
  setTitle,
} from "../../display/plot/compose.js";
import {
  addNote,
  addRule,
  type AnnotationOptions,
  parseTitle,
  type RuleOptions,
  setLimits,
  setTickLook,
  setTicks,
  type TickOptions,
  type TitleOptions,
} from "../../display/plot/edits.js";
import { extentOf } from "../../display/plot/extent.js";
import { figureScene } from "../../display/plot/figure-spec.js";
import type { AxisName, FigureModel, Panel, Target } from "../../display/plot/model.js";
import {
  LEGEND_LAYOUT_RULES,
  type LegendLayout,
  type MapOptions,
  type NorthArrowOptions,
  type ScaleBarOptions,
} from "../../display/plot/options.js";
import { parseAspect, parseLegendLayout } from "../../display/plot/parse.js";
import { type Color, parseColor } from "../../display/style/color.js";
import { plural, quote } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { DRAW, Graphic } from "./graphic.js";

export const TARGET: unique symbol = Symbol("target");
const MODEL: unique symbol = Symbol("model");

/** One or more plots in a grid, as `subplots` makes it. */
export class Figure extends Graphic {
  /** @internal */
  readonly [MODEL]: FigureModel;

  /** @internal */
  constructor(model: FigureModel) {
    super();
    this[MODEL] = model;
    this[DRAW] = (output) => figureScene(model, output);
  }

  /** Its plots, row by row. */
  get axes(): Axes[] {
    return this[MODEL].panels.map((panel) => new Axes({ figure: this[MODEL], panels: [panel] }));
  }

  /** Sets the title above all the plots. */
  suptitle(text: string, options?: TitleOptions): this {
    this[MODEL].title = parseTitle("suptitle", text, options);
    return this;
  }

  /** The figure in a few words. */
  override toString(): string {
    const { title, panels } = this[MODEL];
    return `<Figure${title ? ` ${quote(title.text)}` : ""}: ${plural(panels.length, "plot")}>`;
  }
}

/** A plot. Pass it as `{ ax }` to add a layer. Its methods change it and return it, so they chain. */
export class Axes extends Graphic {
  /** @internal */
  readonly [TARGET]: Target;

  /** @internal */
  constructor(target: Target) {
    super();
    this[TARGET] = target;
    this[DRAW] = (output) => figureScene(target.figure, output);
  }

  /** The figure that the plot is in. Showing or saving either gives the whole figure. */
  get figure(): Figure {
    return new Figure(this[TARGET].figure);
  }

  /** Sets the text above the plot. */
  set_title(text: string, options?: TitleOptions): this {
    setTitle(this[TARGET], parseTitle("set_title", text, options));
    return this;
  }

  /** Sets the small print below the plot, such as "Source: US Census Bureau". */
  set_source(text: string): this {
    checkValue("set_source", "text", text, "string");
    return changed(this, { source: text });
  }

  /** Sets the text under the x axis. */
  set_xlabel(text: string): this {
    return titled(this, "x", text);
  }

  /** Sets the text beside the y axis. */
  set_ylabel(text: string): this {
    return titled(this, "y", text);
  }

  /** Sets where the x axis starts and ends, as two arguments or a pair. `null` leaves an end as it is. */
  set_xlim(left: Position | null | readonly (Position | null)[], right?: Position | null): this {
    setLimits(this[TARGET], "x", left, right);
    return this;
  }

  /** Sets where the y axis starts and ends, as two arguments or a pair. `null` leaves an end as it is. */
  set_ylim(bottom: Position | null | readonly (Position | null)[], top?: Position | null): this {
    setLimits(this[TARGET], "y", bottom, top);
    return this;
  }

  /** Where the x axis starts and ends. */
  get_xlim(): [number, number] {
    const [left, , right] = extentOf(this[TARGET].figure, this[TARGET].panels[0]);
    return [left, right];
  }

  /** Where the y axis starts and ends. */
  get_ylim(): [number, number] {
    const [, bottom, , top] = extentOf(this[TARGET].figure, this[TARGET].panels[0]);
    return [bottom, top];
  }

  /** Sets where the x axis has ticks, and perhaps their labels. An empty array removes them. */
  set_xticks(ticks: readonly Position[], labels?: readonly string[]): this {
    setTicks(this[TARGET], "x", ticks, labels);
    return this;
  }

  /** Sets where the y axis has ticks, and perhaps their labels. An empty array removes them. */
  set_yticks(ticks: readonly Position[], labels?: readonly string[]): this {
    setTicks(this[TARGET], "y", ticks, labels);
    return this;
  }

  /** Turns or resizes the labels of the ticks: `ax.tick_params({ axis: "x", labelrotation: 45 })`. */
  tick_params(options: TickOptions): this {
    setTickLook(this[TARGET], options);
    return this;
  }

  /** Sets how much longer a unit of y is drawn than one of x. "auto" fills the figure. */
  set_aspect(aspect: "auto" | "equal" | number): this {
    return changed(this, { aspect: parseAspect(aspect, "set_aspect: aspect") });
  }

  /** Hides the frame, the ticks and their labels. */
  set_axis_off(): this {
    return changed(this, { axisOff: true });
  }

  /** Shows the frame, the ticks and their labels again. */
  set_axis_on(): this {
    return changed(this, { axisOff: false });
  }

  /** Sets the colour behind the layers, such as a blue for the sea. */
  set_facecolor(color: Color): this {
    return changed(this, { background: parseColor(color, "set_facecolor: color") });
  }

  /** Shows or hides lines across the plot at the ticks. */
  grid(visible = true): this {
    checkValue("grid", "visible", visible, "boolean");
    return changed(this, { grid: visible });
  }

  /** Draws a level line across the plot: `ax.axhline(0, { linestyle: "--" })`. */
  axhline(y: Position = 0, options?: RuleOptions): this {
    addRule("axhline", this[TARGET], "y", y, options);
    return this;
  }

  /** Draws an upright line across the plot. */
  axvline(x: Position = 0, options?: RuleOptions): this {
    addRule("axvline", this[TARGET], "x", x, options);
    return this;
  }

  /** Writes a text at `[x, y]`, in the axes' units. To label every feature, use `plot({ label })`. */
  annotate(text: string, xy: readonly Position[], options?: AnnotationOptions): this {
    addNote(this[TARGET], text, xy, options);
    return this;
  }

  /** Shows one legend for all the layers, or moves it: `ax.legend({ loc: "upper left" })`. */
  legend(options?: LegendLayout): this {
    const given = checkOptions("legend", options, LEGEND_LAYOUT_RULES);
    const legend = { ...this[TARGET].panels[0].legend, ...given, ...parseLegendLayout(given, "legend") };
    return changed(this, { legend, legendAsked: true });
  }

  /** Adds a bar that shows distance on the ground at the map's centre, whatever the CRS and its unit. */
  add_scale_bar(options?: ScaleBarOptions): this {
    return onEarth("add_scale_bar", this, { scaleBar: parseScaleBar("add_scale_bar", options) });
  }

  /** Adds an arrow that points to true north. */
  add_north_arrow(options?: NorthArrowOptions): this {
    return onEarth("add_north_arrow", this, { northArrow: parseNorthArrow("add_north_arrow", options) });
  }

  /** Adds meridians and parallels, `step` degrees apart if it is given, and labels the axes in degrees. */
  add_graticule(step?: number): this {
    return onEarth("add_graticule", this, { graticule: parseGraticule("add_graticule", step ?? true) });
  }

  /** Draws the outline of the land under the layers, or with `tiles` a provider's map. */
  add_basemap(options?: Pick<MapOptions, "tiles" | "attr">): this {
    const call = "add_basemap";
    return onEarth(call, this, {
      basemap: parseBasemap(call, checkOptions(call, options, { tiles: "any", attr: "string" })),
    });
  }

  /** The plot in a few words. */
  override toString(): string {
    const { figure, panels } = this[TARGET];
    if (panels.length > 1) return String(this.figure);
    const title = panels[0].title ?? figure.title;
    return `<Axes${title ? ` ${quote(title.text)}` : ""}: ${plural(panels[0].layers.length, "layer")}>`;
  }
}

function changed<T extends Axes>(ax: T, settings: Partial<Panel>): T {
  for (const panel of ax[TARGET].panels) Object.assign(panel, settings);
  return ax;
}

function onEarth<T extends Axes>(call: string, ax: T, settings: Partial<Panel>): T {
  requireCrs(call, ax[TARGET].panels[0].crs);
  return changed(ax, settings);
}

function titled<T extends Axes>(ax: T, name: AxisName, text: string): T {
  checkValue(`set_${name}label`, "text", text, "string");
  for (const panel of ax[TARGET].panels) panel[name].title = text;
  return ax;
}
