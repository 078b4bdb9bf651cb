import { scriptJson } from "../../support/escape.js";
import type { MapView } from "../paint/warp.js";
import { literal, type Spec } from "./marks.js";
import type { AxisName, Panel } from "./model.js";
import { fitted, oneLine, textWidth } from "./text.js";
import { type Ticks, ticksOf } from "./ticks.js";

export interface AxisLayout {
  /** The encoding channel, with its scale and axis. */
  readonly channel: Spec;
  /** The pixels that ticks, labels and title take beside the view. */
  readonly depth: number;
}

const LABEL_SIZE = 11;
const TITLE_DEPTH = 20;
const LONGEST_LABEL = 160;

/** Lays out an axis so that its labels do not touch. `edgeTicks` replaces its own, for a graticule. */
export function layOutAxis(
  panel: Panel,
  name: AxisName,
  view: MapView,
  isBare: boolean,
  edgeTicks?: Ticks,
): AxisLayout {
  const domain = name === "x" ? [view.extent[0], view.extent[2]] : [view.extent[1], view.extent[3]];
  const channel = { field: name, type: "quantitative", scale: { domain, nice: false, zero: false } };
  if (panel.axisOff || isBare) return { channel: { ...channel, axis: null }, depth: 0 };

  const { kind, rotation, labelSize: size = LABEL_SIZE } = panel[name];
  const length = name === "x" ? view.width : view.height;
  const [min, max] = [Math.min(...domain), Math.max(...domain)];
  const widest = ({ labels }: Ticks): number =>
    Math.max(
      0,
      ...labels
        .slice(0, 500)
        .flatMap((label) =>
          label.split("\n").map((line) => Math.min(LONGEST_LABEL, textWidth(oneLine(line), size))),
        ),
    );
  const gap = ({ values }: Ticks): number =>
    values
      .slice(1)
      .reduce(
        (least, value, i) => Math.min(least, (Math.abs(value - values[i]) * length) / (max - min)),
        Infinity,
      );

  let count = Math.max(2.5, length / (name === "x" ? 85 : 65));
  let ticks = edgeTicks ?? ticksOf(panel, name, min, max, count);
  const isCrowded = (): boolean => name === "x" && widest(ticks) + 8 > gap(ticks);
  while (!edgeTicks && kind !== "category" && !rotation && count > 1.5 && isCrowded()) {
    ticks = ticksOf(panel, name, min, max, (count /= 1.3));
  }
  const angle = rotation ?? (kind === "category" && isCrowded() ? (gap(ticks) > 1.6 * size ? 45 : 90) : 0);
  const [sin, cos] = [Math.sin, Math.cos].map((of) => Math.abs(of((angle * Math.PI) / 180)));
  const across = name === "x" ? sin : cos;
  const needed = Math.min((size + 1) / across, widest(ticks) + 6);
  const stride = Math.max(1, Math.ceil(needed / gap(ticks)));
  const values = ticks.values.filter((_, i) => i % stride === 0);
  const lines = ticks.labels
    .filter((_, i) => i % stride === 0)
    .map((label) => label.split("\n", 3).map((line) => literal(fitted(line, LONGEST_LABEL, size))));

  const title = oneLine(panel[name].title ?? (edgeTicks ? "" : mapTitle(panel, name)));
  const tall = size * Math.max(1, ...lines.map((each) => each.length));
  const axis = {
    values,
    labelExpr: `${scriptJson(lines)}[indexof(${scriptJson(values)}, datum.value)]`,
    labelAngle: -angle || 0,
    labelFontSize: size,
    title: literal(title) || null,
    grid:
      panel.grid ?? (!panel.isMap && kind !== "category" && (name === "y" || panel.y.kind === "category")),
  };
  const depth = 8 + widest(ticks) * across + tall * (name === "x" ? cos : sin) + (title ? TITLE_DEPTH : 0);
  return { channel: { ...channel, axis }, depth: Math.ceil(depth) };
}

const UNITS: Record<string, string> = { metre: "m", kilometre: "km", foot: "ft", "US survey foot": "US ft" };

/** Degrees show on the ticks, so only a projected map needs its unit named. */
function mapTitle({ isMap, crs }: Panel, name: AxisName): string {
  if (!isMap || !crs?.is_projected) return "";
  const unit = crs.axis_info[0]?.unit_name;
  return unit ? `${name} (${UNITS[unit] ?? unit})` : "";
}
