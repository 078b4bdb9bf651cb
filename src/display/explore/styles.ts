import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, type Rules } from "../../support/options.js";
import type { Table } from "../../table/table.js";
import { blend, faded, isInvisible, parseColor, TRANSPARENT } from "../style/color.js";
import type { Coloring } from "../style/coloring.js";
import type { PathStyle, StyleOptions } from "./options.js";
import type { ShapeStyle, VectorPayload } from "./payload.js";

const PATH_RULES: Rules<PathStyle> = {
  stroke: "boolean",
  color: "any",
  weight: "number",
  opacity: "number",
  dashArray: "any",
  fill: "boolean",
  fillColor: "any",
  fillOpacity: "number",
  radius: "number",
};

/** What the usual look of a layer depends on. */
export interface StyleContext {
  readonly call: string;
  readonly marker: VectorPayload["marker"];
  readonly onlyPoints: boolean;
  /** The number of rows shown. */
  readonly size: number;
}

/** The distinct styles of a layer, and each row's place among them. */
export interface StyleTable {
  readonly styles: ShapeStyle[];
  readonly indices: Uint32Array;
}

/** One style for each combination of colour, radius and `style_function` result that the rows have. */
export function styleTable(
  context: StyleContext,
  table: Table,
  rows: Int32Array,
  coloring: Coloring,
  radii: Float64Array | null,
  options: StyleOptions,
): StyleTable {
  const what = `${context.call}: style_kwds`;
  const { style_function, ...shared } = checkOptions(what, options, {
    ...PATH_RULES,
    style_function: "function",
  });
  shapeStyle(context, what, coloring.palette[0], shared);
  const styles: ShapeStyle[] = [];
  const places = new Map<number | string, number>();
  const indices = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const color = coloring.indices?.[row] ?? 0;
    let own =
      style_function && checkOptions(`${what}.style_function`, style_function(table.row(row)), PATH_RULES);
    // Three digits are more than the eye can tell, and keep the table short.
    if (radii) own = { radius: Number((radii[row] || 0).toPrecision(3)), ...own };
    const key = own ? `${color}${JSON.stringify(own)}` : color;
    if (!places.has(key)) {
      places.set(key, styles.length);
      styles.push(shapeStyle(context, what, coloring.palette[color], { ...shared, ...own }));
    }
    indices[at] = places.get(key) as number;
  }
  return { styles, indices };
}

function shapeStyle(context: StyleContext, what: string, color: string, path: PathStyle): ShapeStyle {
  checkRanges(what, path);
  const { marker, onlyPoints, size } = context;
  const { stroke = true, fill = true, opacity = 1, weight } = path;
  const isDot = onlyPoints && marker !== "circle";
  const inside = path.fillColor == null ? color : parseColor(path.fillColor, `${what}.fillColor`);
  const given = path.color == null ? null : parseColor(path.color, `${what}.color`);
  const usualEdge =
    !fill || isInvisible(color) ? color : isDot ? "#ffffffe0" : blend(inside, "#10161fff", 0.4);
  const radius = path.radius ?? (marker === "circle" ? 50 : size > 20_000 ? 2 : size > 2000 ? 3 : 5);
  const edgeWidth =
    weight ?? (!fill ? 2 : isDot && radius < 3 && marker !== "marker" ? 0 : size > 300 ? 0.6 : 1);
  const fillOpacity =
    path.fillOpacity ?? (marker === "marker" ? 1 : isDot ? 0.9 : marker === "circle" ? 0.4 : 0.75);
  return {
    fill: fill ? faded(inside, fillOpacity) : TRANSPARENT,
    edge: faded(given ?? usualEdge, opacity),
    edgeWidth: stroke ? edgeWidth : 0,
    line: faded(given ?? color, opacity),
    lineWidth: stroke ? (weight ?? (size > 2000 ? 1.5 : 3)) : 0,
    dash: dashOf(what, path.dashArray),
    radius,
  };
}

/** What `highlight_kwds` changes, for each style of the layer. */
export function highlightStyles(
  call: string,
  styles: ShapeStyle[],
  options?: PathStyle,
): Partial<ShapeStyle>[] {
  const what = `${call}: highlight_kwds`;
  const path = checkOptions(what, options, PATH_RULES);
  checkRanges(what, path);
  const { stroke, color, weight, opacity, dashArray, fill, fillColor, fillOpacity, radius } = path;
  const paint = (usual: string, given: unknown, alpha: number | undefined, name: string): string => {
    const chosen = given == null ? usual : parseColor(given, `${what}.${name}`);
    return alpha === undefined ? chosen : faded(chosen.slice(0, 7), alpha);
  };
  return styles.map((style) => ({
    fill:
      fill === false
        ? TRANSPARENT
        : paint(style.fill, fillColor, fillOpacity ?? (fill ? 0.75 : undefined), "fillColor"),
    edge: paint("#1c2430", color, opacity, "color"),
    edgeWidth: stroke === false ? 0 : (weight ?? Math.max(2, style.edgeWidth)),
    line: paint(style.line, color, opacity, "color"),
    lineWidth: stroke === false ? 0 : (weight ?? style.lineWidth + 2.5),
    ...(dashArray == null ? {} : { dash: dashOf(what, dashArray) }),
    ...(radius === undefined ? {} : { radius }),
  }));
}

function checkRanges(what: string, path: PathStyle): void {
  for (const name of ["weight", "radius", "opacity", "fillOpacity"] as const) {
    const value = path[name] ?? 0;
    const isShare = name === "opacity" || name === "fillOpacity";
    if (value >= 0 && value <= (isShare ? 1 : Number.MAX_VALUE)) continue;
    throw new GeonoteError(
      `${what}.${name} must be ${isShare ? "from 0 to 1" : "0 or more"}, but it is ${value}.`,
    );
  }
}

function dashOf(what: string, dashArray: PathStyle["dashArray"]): number[] {
  const lengths =
    typeof dashArray === "string" ? (dashArray.match(/[^\s,]+/g) ?? []).map(Number) : (dashArray ?? []);
  if (Array.isArray(lengths) && lengths.every((length) => Number.isFinite(length) && length >= 0))
    return [...lengths];
  throw new GeonoteError(
    `${what}.dashArray must be lengths, such as "6 4", but it is ${describeValue(dashArray)}.`,
  );
}
