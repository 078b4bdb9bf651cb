import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { POINT_SIZE } from "../paint/viewport.js";
import { type Color, faded, parseColor } from "../style/color.js";
import type { Axis, AxisName, Note, Panel, RuleLayer, Target } from "./model.js";
import { type LineStyle, TEXT_RULES, type TextOptions } from "./options.js";
import { badValue, parseAlpha, parseFont, parseLineStyle, parsePair, parseWidth } from "./parse.js";
import { positionOf } from "./positions.js";
import { INK } from "./text.js";

/** How a title looks. */
export interface TitleOptions {
  /** In points. */
  fontsize?: number;
  /** "center" by default. */
  loc?: "left" | "center" | "right";
}

export function parseTitle(call: string, text: string, options?: TitleOptions): Panel["title"] {
  checkValue(call, "text", text, "string");
  const { fontsize, loc } = checkOptions(call, options, {
    fontsize: "positive",
    loc: ["left", "center", "right"],
  });
  return text === "" ? undefined : { text, size: fontsize && fontsize * POINT_SIZE, align: loc };
}

export function setLimits({ figure, panels }: Target, name: AxisName, first: unknown, second: unknown): void {
  const call = `set_${name}lim`;
  const given = Array.isArray(first) ? first : [first, second];
  if (given.length !== 2 || (Array.isArray(first) && second !== undefined))
    throw badValue(`${call}: the limits`, "a start and an end", first);
  const axis = panels[0][name];
  const limits = given.map((value, i) =>
    value == null ? axis.limits[i] : positionOf(axis, value, `${call}: each limit`),
  ) as Axis["limits"];
  if (limits[0] !== null && limits[0] === limits[1])
    throw new GeonoteError(`${call}: both limits are ${limits[0]}. Give two that differ.`);
  for (const panel of figure.share[name] ? figure.panels : panels) panel[name].limits = limits;
}

export function setTicks(
  { panels }: Target,
  name: AxisName,
  ticks: unknown,
  labels?: readonly string[],
): void {
  const call = `set_${name}ticks`;
  if (!Array.isArray(ticks)) throw badValue(`${call}: ticks`, "an array", ticks);
  if (labels !== undefined && !(Array.isArray(labels) && labels.length === ticks.length))
    throw badValue(`${call}: labels`, "an array with a text for each tick", labels);
  const values = ticks.map((value) => positionOf(panels[0][name], value, `${call}: each tick`));
  for (const panel of panels) panel[name].ticks = { values, labels: labels?.map(String) };
}

/** How the labels of ticks look. */
export interface TickOptions {
  /** "both" by default. */
  axis?: "x" | "y" | "both";
  /** Degrees anticlockwise, from -90 to 90. */
  labelrotation?: number;
  /** In points. */
  labelsize?: number;
}

export function setTickLook({ panels }: Target, options: TickOptions): void {
  const {
    axis = "both",
    labelrotation,
    labelsize,
  } = checkOptions("tick_params", options, {
    axis: ["x", "y", "both"],
    labelrotation: "number",
    labelsize: "positive",
  });
  if (Math.abs(labelrotation ?? 0) > 360)
    throw badValue("tick_params: labelrotation", "from -360 to 360", labelrotation);
  for (const panel of panels) {
    for (const each of axis === "both" ? [panel.x, panel.y] : [panel[axis]]) {
      each.rotation = labelrotation ?? each.rotation;
      if (labelsize) each.labelSize = labelsize * POINT_SIZE;
    }
  }
}

/** How a line across a plot looks. */
export interface RuleOptions {
  /** Nearly black by default. */
  color?: Color;
  /** In points. */
  linewidth?: number;
  /** "-", "--", "-." or ":". */
  linestyle?: LineStyle;
  /** Opacity, from 0 to 1. */
  alpha?: number;
  /** Its name in the legend. */
  label?: string;
  /** 2 by default, which is above the layers. */
  zorder?: number;
}

export function addRule(
  call: string,
  { panels }: Target,
  axis: AxisName,
  at: unknown,
  options?: RuleOptions,
): void {
  const {
    color = INK,
    linewidth = 0.8,
    linestyle,
    alpha,
    label,
    zorder = 2,
  } = checkOptions(call, options, {
    color: "any",
    linewidth: "number",
    linestyle: "any",
    alpha: "number",
    label: "string",
    zorder: "number",
  });
  const value = positionOf(panels[0][axis], at, `${call}: ${axis}`);
  const rule: RuleLayer = {
    kind: "rule",
    axis,
    value,
    zorder,
    bounds: axis === "x" ? [value, NaN, value, NaN] : [NaN, value, NaN, value],
    key: label === undefined ? null : { colors: null, label, defaultLabel: label, wanted: true },
    stroke: {
      color: faded(parseColor(color, `${call}: color`), parseAlpha(alpha, `${call}: alpha`) ?? 1),
      width: parseWidth(linewidth, `${call}: linewidth`),
      dash: parseLineStyle(linestyle, `${call}: linestyle`),
    },
  };
  for (const panel of panels) panel.layers.push(rule);
}

/** How a text on a plot looks, and how it stands to its place. */
export interface AnnotationOptions extends TextOptions {
  /** Which side of the text is at the place: "left" by default. */
  ha?: "left" | "center" | "right";
  /** Which edge of the text is at the place: "bottom" by default. */
  va?: "top" | "center" | "bottom";
  /** Moves the text right and up by so many points. */
  offset?: readonly number[];
}

export function addNote({ panels }: Target, text: unknown, xy: unknown, options?: AnnotationOptions): void {
  const call = "annotate";
  const given = checkOptions(call, options, {
    ...TEXT_RULES,
    ha: ["left", "center", "right"],
    va: ["top", "center", "bottom"],
    offset: "any",
  });
  if (!Array.isArray(xy) || xy.length < 2)
    throw badValue(`${call}: xy`, "an x and a y, such as [point.x, point.y]", xy);
  const { ha = "left", va = "bottom" } = given;
  const [right, up] = parsePair(
    given.offset ?? [0, 0],
    `${call}: offset`,
    "points to the right and up, such as [4, 4]",
  );
  const note: Note = {
    text: String(text ?? ""),
    x: positionOf(panels[0].x, xy[0], `${call}: x`),
    y: positionOf(panels[0].y, xy[1], `${call}: y`),
    offset: [right * POINT_SIZE, -up * POINT_SIZE],
    align: ha,
    baseline: va === "center" ? "middle" : va,
    font: parseFont(given, call),
  };
  for (const panel of panels) panel.notes.push(note);
}
