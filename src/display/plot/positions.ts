import { types } from "node:util";
import { GeonoteError } from "../../support/errors.js";
import { type Column, columnFromValues, isNumeric, TemporalColumn } from "../../table/columns/index.js";
import { isAllMissing } from "../../table/columns/build.js";
import { CONTENTS, describeColumn } from "../../table/columns/numbers.js";
import { formatCell } from "../../table/format.js";
import { columnOfTimes, parseIso } from "../../table/time/iso.js";
import { wallClock } from "../../table/time/zones.js";
import { labelOf } from "../style/categories.js";
import type { Axis, AxisName, Panel } from "./model.js";
import { badValue } from "./parse.js";

/** Values as places along an axis, and the axis as it must then be. */
export interface Placed {
  readonly positions: Float64Array;
  readonly axis: Axis;
}

const KIND_NAMES = { number: "numbers", time: "times", category: "categories" };
const DURATION_UNITS = [
  ["days", 864e8],
  ["hours", 36e8],
  ["minutes", 6e7],
  ["seconds", 1e6],
] as const;

/** Places a column on an axis of the panel. With `asCategories`, numbers and times are names too. */
export function placeOn(
  call: string,
  panel: Panel,
  name: AxisName,
  values: { name: string | null; column: Column },
  asCategories = false,
): Placed {
  const { column } = values;
  const axis = panel[name];
  const isTime = column instanceof TemporalColumn && column.dtype !== "duration";
  const isNumber = isNumeric(column) || column.dtype === "duration" || isAllMissing(column);
  const kind =
    asCategories || axis.kind === "category"
      ? "category"
      : isTime
        ? "time"
        : isNumber
          ? "number"
          : "category";
  const isFixed = panel.layers.some((layer) => layer.kind !== "rule");
  if (column.dtype === "geometry" || (isFixed && kind !== axis.kind && !isAllMissing(column))) {
    throw new GeonoteError(
      `${call}: ${describeColumn(values.name)} holds ${asCategories ? "categories" : CONTENTS[column.dtype]}, which cannot go on an axis of ${KIND_NAMES[axis.kind]}. Choose another column, or other axes.`,
    );
  }
  if (kind === "category") return placeCategories(axis, column, asCategories);
  if (!(column instanceof TemporalColumn)) {
    const positions = isNumeric(column) ? column.numbers() : new Float64Array(column.size).fill(NaN);
    return { positions, axis: isFixed ? axis : { ...axis, kind } };
  }
  if (kind === "time") {
    const timeZone = axis.timeZone ?? column.timeZone;
    return { positions: onClock(column, timeZone), axis: { ...axis, kind, timeZone } };
  }
  const longest = column.micros.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
  const [unit, micros] =
    DURATION_UNITS.find(([each, size]) => (axis.unit ? each === axis.unit : longest >= 3 * size)) ??
    DURATION_UNITS[3];
  return { positions: column.micros.map((value) => value / micros), axis: { ...axis, kind, unit } };
}

function onClock({ dtype, micros }: TemporalColumn, timeZone = "UTC"): Float64Array {
  return wallClock(new TemporalColumn(dtype, micros, timeZone)).map((value) => value / 1000);
}

/** With `onePerRow`, a name that repeats gets another place, so that no bar hides another. */
function placeCategories(axis: Axis, column: Column, onePerRow: boolean): Placed {
  const categories = [...axis.categories];
  const places = new Map<string, number[]>();
  for (const [place, label] of categories.entries()) places.set(label, [...(places.get(label) ?? []), place]);
  const positions = new Float64Array(column.size).map((_, row) => {
    if (column.isNull(row) && !onePerRow) return NaN;
    const label = categoryLabel(column, row);
    const known = places.get(label);
    const place = (onePerRow ? known?.shift() : known?.[0]) ?? categories.push(label) - 1;
    if (!onePerRow) places.set(label, [place]);
    return place;
  });
  return { positions, axis: { ...axis, kind: "category", categories } };
}

function categoryLabel(column: Column, row: number): string {
  if (column.isNull(row)) return "No data";
  const value = column.get(row);
  if (Array.isArray(value)) return value.map(labelOf).join(", ");
  return column instanceof TemporalColumn
    ? (formatCell(column, row) as string).replace(/T00:00:00$/, "").replace(/(?<=\d)T(?=\d\d:)/, " ")
    : labelOf(value);
}

/** Where a limit, a rule or a note goes on an axis: at a number, a time or a category's name. */
export function positionOf(axis: Axis, value: unknown, what: string): number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  if (axis.kind === "category" && axis.categories.includes(value as string))
    return axis.categories.indexOf(value as string);
  if (axis.kind === "time") {
    const parsed = typeof value === "string" ? parseIso(value) : null;
    const column = parsed
      ? columnOfTimes(1, () => parsed)
      : types.isDate(value)
        ? columnFromValues([value])
        : null;
    if (column instanceof TemporalColumn && !column.isNull(0)) return onClock(column, axis.timeZone)[0];
  }
  const expected = {
    number: "a finite number",
    time: 'a Date or text such as "2024-03-01"',
    category: "a number or a category's name",
  };
  throw badValue(what, expected[axis.kind], value);
}
