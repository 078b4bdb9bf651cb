import { bandIndex, floatsInto, type RasterData, selectBands } from "../../raster/cells.js";
import { resizedGrid } from "../../raster/grid.js";
import { summaryOf } from "../../raster/summary.js";
import { lightOn, USUAL_SUN } from "../../raster/terrain.js";
import { warped } from "../../raster/warp.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { FloatColumn } from "../../table/columns/index.js";
import type { PlacedImage } from "../plot/image-layer.js";
import { rgbaOf } from "../style/color.js";
import type { Legend } from "../style/coloring.js";
import { colorize } from "../style/colorize.js";
import { finiteRange } from "../style/numeric-scales.js";
import { type LegendTextOptions, MISSING_RULES } from "../style/options.js";
import type { RasterColorOptions } from "./options.js";

type Options = RasterColorOptions & { legend_kwds?: LegendTextOptions };
type Painted = { data: Uint8ClampedArray; legend: Legend | null };

const ONE_BAND_OPTIONS = [
  "band",
  "cmap",
  "scheme",
  "k",
  "classification_kwds",
  "categorical",
  "categories",
  "missing_kwds",
  "hillshade",
] as const;
const MOST_CATEGORIES = 1000;

/** The raster in colour, with no more than `longest` pixels along a side. */
export function rasterPicture(
  call: string,
  raster: RasterData,
  options: Options,
  longest = 2400,
): PlacedImage {
  const rgb = colorBands(call, raster, options);
  const chosen = selectBands(raster, rgb ?? [bandIndex(call, raster.bands.length, options.band)]);
  const [width, height] = [raster.width, raster.height].map((size) =>
    Math.min(size, Math.ceil((size * longest) / Math.max(raster.width, raster.height))),
  );
  const shown =
    width * height < raster.width * raster.height
      ? warped(call, chosen, resizedGrid(raster, width, height), "nearest")
      : chosen;
  const { data, legend } = rgb ? paintColors(call, shown, options) : paintBand(call, shown, chosen, options);
  if (options.hillshade !== undefined && options.hillshade !== false)
    shade(call, data, shown, options.hillshade);
  return { image: { width, height, data }, transform: shown.transform, crs: raster.crs, legend };
}

/** The bands to show as red, green and blue, or `null` to colour one band. */
function colorBands(call: string, raster: RasterData, options: Options): number[] | null {
  const { rgb } = options;
  const other =
    ONE_BAND_OPTIONS.find((name) => (options[name] ?? false) !== false) ??
    (options.legend ? "legend" : options.legend_kwds && "legend_kwds");
  if (rgb == null)
    return !other && (raster.isRgb || (raster.bands.length === 3 && raster.dtype === "uint8"))
      ? [0, 1, 2]
      : null;
  if (!Array.isArray(rgb) || rgb.length !== 3)
    throw new GeonoteError(
      `${call}: rgb must be three bands, as in [4, 3, 2], but it is ${describeValue(rgb)}.`,
    );
  if (other) throw new GeonoteError(`${call}: ${other} is for a single band, but rgb shows three. Drop one.`);
  return rgb.map((band) => bandIndex(call, raster.bands.length, band));
}

/** The values at the percentiles that `stretch` names, from an even sample. */
function stretchOf(call: string, values: Float64Array, stretch: unknown): number[] {
  const percents = stretch === true ? [2, 98] : stretch;
  if (!(
    Array.isArray(percents) &&
    percents.length === 2 &&
    percents[0] >= 0 &&
    percents[0] < percents[1] &&
    percents[1] <= 100
  ))
    throw new GeonoteError(
      `${call}: stretch must be true, false or two percentiles such as [2, 98], but it is ${describeValue(stretch)}.`,
    );
  const step = values.length > 2 ** 19 ? 13 : 1;
  const sorted = values.filter((value, i) => i % step === 0 && Number.isFinite(value)).sort();
  return percents.map((percent) => sorted[Math.round(((sorted.length - 1) * percent) / 100)]);
}

function paintColors(call: string, raster: RasterData, { stretch, vmin, vmax }: Options): Painted {
  if (vmin !== undefined && vmax !== undefined && vmin >= vmax)
    throw new GeonoteError(`${call}: vmin (${vmin}) must be below vmax (${vmax}).`);
  const size = raster.width * raster.height;
  const data = new Uint8ClampedArray(4 * size);
  const channels = raster.bands.map((_, band) => floatsInto(new Float64Array(size), raster, band));
  const greatest = Math.max(...channels.map((values) => finiteRange(values)[1]));
  const areLevels = raster.dtype === "uint8" || (raster.isRgb && greatest > 2 && greatest < 300);
  for (const [channel, values] of channels.entries()) {
    const percents = stretch ?? !areLevels;
    const ends =
      percents !== false ? stretchOf(call, values, percents) : areLevels ? [0, 255] : [0, greatest];
    const [low, high] = [vmin ?? ends[0], vmax ?? ends[1]];
    for (let i = 0; i < size; i++) {
      // A dark pixel may equal nodata in one band, so it is missing only if all are.
      if (Number.isNaN(values[i])) continue;
      data[4 * i + channel] = high > low ? (255 * (values[i] - low)) / (high - low) : 128;
      data[4 * i + 3] = 255;
    }
  }
  return { data, legend: null };
}

/** The colours of the file's palette, for the values that occur. */
function paletteTable(
  { palette }: RasterData,
  values: Float64Array,
  options: Options,
): Map<number, string> | undefined {
  if (
    !palette ||
    [options.cmap, options.scheme, options.vmin, options.vmax, options.stretch].some(
      (option) => option != null,
    )
  )
    return undefined;
  const present = [...new Set(values)].filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return present.length > MOST_CATEGORIES
    ? undefined
    : new Map(present.map((value) => [value, palette[value] ?? "black"]));
}

function paintBand(call: string, shown: RasterData, whole: RasterData, options: Options): Painted {
  const size = shown.width * shown.height;
  // The extremes of the whole band ride along, so that the colour bar is true of cells that a reduced picture skips.
  const values = new Float64Array(size + (shown === whole ? 0 : 2));
  floatsInto(values.subarray(0, size), shown, 0);
  if (shown !== whole) {
    const { min, max } = summaryOf(whole, 0, false);
    values.set([min, max], size);
  }
  if (options.categorical && !options.scheme && new Set(values).size > MOST_CATEGORIES)
    throw new GeonoteError(
      `${call}: the raster has over 1,000 different values, too many for categories. Use a scheme, or reclassify(...) first.`,
    );
  const ends = (options.stretch ?? false) === false ? [] : stretchOf(call, values, options.stretch);
  const [vmin, vmax] = ends[0] < ends[1] ? ends : [];
  const missing = checkOptions(`${call}: missing_kwds`, options.missing_kwds, MISSING_RULES);
  const { palette, indices, legend } = colorize(
    call,
    { size: values.length, values: new FloatColumn(values), name: null },
    {
      ...options,
      cmap: options.cmap ?? paletteTable(shown, values, options) ?? (shown.isShade ? "gray" : undefined),
      vmin: options.vmin ?? vmin,
      vmax: options.vmax ?? vmax,
      missing_kwds: options.missing_kwds ? missing : { color: "none" },
    },
  );
  const colors = new Uint32Array(Uint8Array.from(palette.flatMap((color) => rgbaOf(color))).buffer);
  const pixels = new Uint32Array(size).map((_, i) => colors[(indices as Uint32Array)[i]]);
  const isIdle = shown.isShade && !options.legend && !options.legend_kwds;
  return { data: new Uint8ClampedArray(pixels.buffer), legend: isIdle ? null : legend };
}

/** Darkens and lightens slopes. Level ground keeps the colour that the legend shows. */
function shade(call: string, data: Uint8ClampedArray, raster: RasterData, exaggeration: true | number): void {
  if (exaggeration !== true) checkValue(call, "hillshade", exaggeration, "positive");
  const light = lightOn(raster, { call, band: 0, zFactor: Number(exaggeration), edges: true }, USUAL_SUN);
  for (let i = 0; i < light.length; i++) {
    const gain = light[i] / Math.SQRT1_2 - 1;
    if (Number.isNaN(gain)) continue;
    for (let at = 4 * i; at < 4 * i + 3; at++)
      data[at] += 0.75 * gain * (gain < 0 ? data[at] : 255 - data[at]);
  }
}
