import { decimalsFor, fixed, formatterFor, roundTicks } from "../style/number-format.js";
import type { AxisName, Panel } from "./model.js";
import { loadVega } from "./vega.js";

export interface Ticks {
  readonly values: readonly number[];
  readonly labels: readonly string[];
}

/** About `count` ticks from `min` to `max`, unless the user or the categories fix them. */
export function ticksOf(panel: Panel, name: AxisName, min: number, max: number, count: number): Ticks {
  const { kind, categories, ticks } = panel[name];
  const isDegrees =
    panel.isMap && panel.crs?.is_geographic === true && (name === "x" || (min > -100 && max < 100));
  const all = ticks?.values ?? (kind === "category" ? [...categories.keys()] : null);
  const values =
    all?.filter((value) => value >= min && value <= max) ??
    (kind === "time"
      ? timeTicks(min, max, count)
      : isDegrees
        ? degreeTicks(min, max, count, name)
        : roundTicks(min, max, count));
  const given = ticks?.labels;
  if (given) return { values, labels: values.map((value) => given[ticks.values.indexOf(value)]) };
  if (kind === "category") return { values, labels: values.map((value) => categories[value] ?? "") };
  if (kind === "time") return { values, labels: timeLabels(values) };
  return { values, labels: isDegrees ? degreeLabels(values, name) : values.map(formatterFor(values)) };
}

/** Round numbers, or on a wide map the divisions of a right angle. */
export function degreeTicks(min: number, max: number, count: number, name: AxisName): number[] {
  const rough = (max - min) / count;
  const step =
    rough < 12 || rough > 200 ? null : ([15, 30, 60, 90].find((each) => rough < each * 1.42) ?? 180);
  const ticks =
    step === null ? roundTicks(min, max, count) : roundTicks(min / step, max / step, (max - min) / step);
  return ticks.map((value) => value * (step ?? 1)).filter((value) => name === "x" || Math.abs(value) <= 90);
}

export function degreeLabels(values: readonly number[], name: AxisName): string[] {
  const decimals = decimalsFor(values, 10);
  return values.map((value) => {
    const turned =
      name === "x" && Math.abs(value) > 180 && Math.abs(value) <= 360
        ? value - Math.sign(value) * 360
        : value;
    const side = turned % 180 === 0 ? "" : (name === "x" ? "WE" : "SN")[turned > 0 ? 1 : 0];
    return `${fixed(Math.abs(turned), decimals, false)}°${side}`;
  });
}

function timeTicks(min: number, max: number, count: number): number[] {
  return loadVega().vega.scale("utc")().domain([min, max]).ticks(count).map(Number);
}

/** ISO dates and times, without the parts that tell no ticks apart. */
function timeLabels(values: readonly number[]): string[] {
  const texts = values.map((value) => new Date(value).toISOString());
  const end =
    [4, 7, 10, 16, 19].find((at) =>
      texts.every((text) => text.slice(at) === "0000-01-01T00:00:00.000Z".slice(at)),
    ) ?? 23;
  if (end <= 10) return texts.map((text) => text.slice(0, end));
  return texts.map((text, i) => {
    const isNewDay = i === 0 || text.slice(0, 10) !== texts[i - 1].slice(0, 10);
    return text.slice(11, end) + (isNewDay ? `\n${text.slice(0, 10)}` : "");
  });
}
