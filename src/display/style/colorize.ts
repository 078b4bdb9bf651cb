import { describeValue, GeonoteError, plural, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type Column, isNumeric, TemporalColumn } from "../../table/columns/index.js";
import { categoriesOf, categoryScale, colorTable, labelOf } from "./categories.js";
import { cycleColor, isInvisible, parseColor, TRANSPARENT } from "./color.js";
import { type Coloring, type Scale, swatchScale, uniformColoring } from "./coloring.js";
import { categoryColors, parseColormap } from "./colormap.js";
import { classScale, rampScale } from "./numeric-scales.js";
import type { ColorOptions } from "./options.js";

/** The rows to colour. */
export interface ColorSource {
  readonly size: number;
  /** The values that the `column` option stands for, if it was given. */
  readonly values: Column | null;
  /** Their name, which heads the legend. */
  readonly name: string | null;
  /** A colour for each row, if the `color` option gave that. */
  readonly colors?: Column | null;
  /** The colour when the options choose none. */
  readonly fallback?: string;
}

const NO_DATA = "#d0d0d0";
const NEED_VALUES = [
  "scheme",
  "k",
  "classification_kwds",
  "categorical",
  "categories",
  "vmin",
  "vmax",
] as const;

/**
 * The one styling model: colours and a legend from values and options. The caller has checked the names of the
 * options, those within `legend_kwds` and `missing_kwds` too, since each kind of map adds its own.
 */
export function colorize(call: string, source: ColorSource, options: ColorOptions): Coloring {
  const { values, name } = source;
  if (values === null) return fixedColors(call, source, options);
  if (options.color != null) {
    warn(
      `${call}: both column and color are given, so color is used. To choose a column's colours, use cmap.`,
    );
    return fixedColors(call, source, { color: options.color });
  }
  const { palette, indices, key } = relabelled(call, scaleOf(call, values, name, options), options);
  const title = options.legend_kwds?.title ?? name;
  const { color = NO_DATA, label = "No data" } = options.missing_kwds ?? {};
  const missing = { label, color: parseColor(color, `${call}: missing_kwds.color`) };
  const anyMissing = indices.includes(palette.length);
  return {
    palette: anyMissing || palette.length === 0 ? [...palette, missing.color] : palette,
    indices,
    missingIndex: anyMissing ? palette.length : -1,
    legend: {
      ...key,
      title: title || null,
      missing: anyMissing && !isInvisible(missing.color) ? missing : null,
    },
  };
}

function fixedColors(call: string, { size, colors, fallback }: ColorSource, options: ColorOptions): Coloring {
  const idle = colorTable(options.cmap)
    ? "cmap"
    : NEED_VALUES.find((name) => (options[name] ?? false) !== false);
  if (idle)
    throw new GeonoteError(`${call}: ${idle} needs a column to colour by, as in { column: "population" }.`);
  if (options.cmap != null && options.color != null) {
    warn(`${call}: both cmap and color are given, so color is used.`);
  }
  if (colors) {
    const { values, indices } = categoriesOf(colors);
    const palette = values.map((value) => parseColor(value, `${call}: each color`));
    return { palette: [...palette, TRANSPARENT], indices, missingIndex: -1, legend: null };
  }
  if (options.color != null) return uniformColoring(parseColor(options.color, `${call}: color`));
  if (options.cmap == null) return uniformColoring(fallback ?? cycleColor(0));

  // A colormap alone colours the rows in their order.
  const colormap = parseColormap(options.cmap, `${call}: cmap`);
  const count = Math.max(1, colormap.kind === "ramp" ? Math.min(size, 255) : colormap.colors.length);
  const indices = new Uint32Array(size).map((_, row) =>
    colormap.kind === "ramp" ? (row * count) / size : row % count,
  );
  return { palette: categoryColors(colormap, count), indices, missingIndex: -1, legend: null };
}

function scaleOf(call: string, values: Column, name: string | null, options: ColorOptions): Scale {
  const { scheme, vmin, vmax } = options;
  const subject = name === null ? "the column" : `the column ${quote(name)}`;
  const refuse = (message: string): never => {
    throw new GeonoteError(`${call}: ${message}`);
  };
  if (values.dtype === "geometry")
    refuse(`${subject} holds geometries. To draw them, call set_geometry first.`);
  if (vmin !== undefined && vmax !== undefined && vmin >= vmax)
    refuse(`vmin (${vmin}) must be below vmax (${vmax}).`);
  if (scheme === undefined && (options.k !== undefined || options.classification_kwds)) {
    refuse('k and classification_kwds need a scheme, as in { scheme: "quantiles", k: 4 }.');
  }
  const asCategories = options.categorical || options.categories != null || colorTable(options.cmap) !== null;
  if (!asCategories || (scheme !== undefined && options.categorical)) {
    const numbers = isNumeric(values) ? values.numbers() : blankNumbers(values);
    if (numbers)
      return scheme ? classScale(call, numbers, scheme, options) : rampScale(call, numbers, options);
    if (values instanceof TemporalColumn && !scheme) return timeScale(call, values, options);
  }
  const numeric = (["scheme", "vmin", "vmax"] as const).find((option) => options[option] !== undefined);
  if (numeric && asCategories)
    refuse(`${numeric} is for numbers, but ${subject} is drawn as categories. Drop one.`);
  if (numeric) {
    refuse(
      `${numeric} needs numbers, but ${subject} is of type ${values.dtype}. Convert it with astype("float").`,
    );
  }
  return categoryScale(call, values, options);
}

/** A column with no values has no type of its own, so it may stand for numbers. */
function blankNumbers(column: Column): Float64Array | null {
  for (let row = 0; row < column.size; row++) if (!column.isNull(row)) return null;
  return new Float64Array(column.size).fill(NaN);
}

function timeScale(call: string, { dtype, micros, timeZone }: TemporalColumn, options: ColorOptions): Scale {
  const dateOf = (milliseconds: number): string =>
    labelOf(new TemporalColumn(dtype, Float64Array.of(milliseconds * 1000), timeZone).get(0))
      .replace(/T00:00:00(\.000Z)?$/, "")
      .replace(/(?<=\d)T/, " ")
      .replace(/(\.000)?Z$/, " UTC");
  return rampScale(
    call,
    micros.map((value) => value / 1000),
    options,
    dateOf,
  );
}

function relabelled(call: string, scale: Scale, { legend_kwds }: ColorOptions): Scale {
  const labels = legend_kwds?.labels;
  if (labels == null) return scale;
  if (scale.key.kind === "ramp") {
    throw new GeonoteError(
      `${call}: legend_kwds.labels is for classes or categories. Add a scheme, or use fmt.`,
    );
  }
  if (!Array.isArray(labels) || labels.length !== scale.palette.length) {
    throw new GeonoteError(
      `${call}: legend_kwds.labels must be an array of ${plural(scale.palette.length, "label")}, one for each ` +
        `class or category, but it is ${describeValue(labels)}.`,
    );
  }
  return swatchScale(scale.palette, scale.indices, labels.map(String));
}
