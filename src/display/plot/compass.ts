import type * as Geodesic from "geographiclib-geodesic";
import { CRS } from "../../crs/crs.js";
import { transformXY } from "../../crs/reproject.js";
import { lazy, lazyModule } from "../../support/lazy.js";
import { warn } from "../../support/warnings.js";
import { toPixels } from "../paint/viewport.js";
import { locatePixels, type MapView } from "../paint/warp.js";
import { Drawing } from "./drawing.js";
import type { NorthArrowOptions, ScaleBarOptions } from "./options.js";
import type { Overlay } from "./overlay.js";
import { INK, MUTED, textWidth } from "./text.js";

const geodesic = lazyModule<typeof Geodesic>("geographiclib-geodesic");
export const lonLat = lazy(() => CRS.from_epsg(4326));

/** Interleaved longitudes and latitudes as pixels of the view; NaN where it cannot show them. */
export function pixelsOfLonLat(degrees: readonly number[], view: MapView): Float64Array {
  const crs = view.crs as CRS;
  const xy = Float64Array.from(degrees);
  return toPixels(crs.equals(lonLat()) ? xy : transformXY(xy, lonLat(), crs, { failures: "nan" }), view);
}

/** The metres on the ground that a pixel spans across the view at a place; NaN off the Earth. */
function metresPerPixel(view: MapView, x: number, y: number): number {
  const [lon0, lat0, lon1, lat1] = locatePixels([x - 0.5, y, x + 0.5, y], view, lonLat());
  return geodesic().Geodesic.WGS84.Inverse(lat0, lon0, lat1, lon1).s12 ?? NaN;
}

const UNITS = {
  metric: [
    ["km", 1000],
    ["m", 1],
  ],
  imperial: [
    ["mi", 1609.344],
    ["ft", 0.3048],
  ],
} as const;

/** A bar of a round length on the ground, measured at the centre of the view whatever its CRS. */
export function addScaleBar(
  overlay: Overlay,
  view: MapView,
  { loc = "best", units = "metric" }: ScaleBarOptions,
): void {
  const scale = metresPerPixel(view, view.width / 2, view.height / 2);
  if (!(scale > 0))
    return warn("plot: the centre of the map is not on the Earth, so it has no scale bar. Check its CRS.");
  const most = Math.max(40, Math.min(150, view.width * 0.3)) * scale;
  const [unit, metres] = UNITS[units].find(([, size]) => most >= size) ?? UNITS[units][1];
  const power = 10 ** Math.floor(Math.log10(most / metres));
  const amount = power * ([5, 2].find((step) => step * power * metres <= most) ?? 1);
  const length = (amount * metres) / scale;
  const varies = [
    [0.1, 0.5],
    [0.5, 0.1],
    [0.5, 0.9],
  ].some(
    ([across, down]) =>
      !(Math.abs(metresPerPixel(view, across * view.width, down * view.height) / scale - 1) < 0.05),
  );

  const text = `${amount.toLocaleString("en-US", { maximumSignificantDigits: 3 })} ${unit}`;
  const note = "at map centre";
  const width = Math.max(length, textWidth(text, 11), varies ? textWidth(note, 9) : 0);
  const left = (width - length) / 2;
  const bar = new Drawing().reach(width, varies ? 31 : 19);
  bar.texts.push({ text, x: width / 2, y: 5, size: 11, color: INK, align: "center" });
  if (varies) bar.texts.push({ text: note, x: width / 2, y: 26, size: 9, color: MUTED, align: "center" });
  bar.rectangle([left, 14, left + length, 18], "#ffffff", { color: INK, width: 0.8 });
  bar.rectangle([left, 14, left + length / 2, 18], INK);
  const card = bar.onCard(4);
  overlay.put(card, overlay.find(card, loc, ["lower left", "lower right", "upper left", "upper right"]));
}

/** The way north runs on the page at a pixel, as a unit vector; NaN off the Earth. */
function northAt(view: MapView, x: number, y: number): number[] {
  const [lon, lat] = locatePixels([x, y], view, lonLat());
  if (!(Math.abs(lat) < 89.99)) return [NaN, NaN];
  const [x0, y0, x1, y1] = pixelsOfLonLat([lon, lat - 1e-4, lon, lat + 1e-4], view);
  return [x1 - x0, y1 - y0].map((part) => part / Math.hypot(x1 - x0, y1 - y0));
}

/** An arrow that points to true north from where it stands, or from the view's centre if that is off the Earth. */
export function addNorthArrow(overlay: Overlay, view: MapView, { loc = "best" }: NorthArrowOptions): void {
  const arrow = new Drawing().reach(44, 44);
  const box = overlay.find(arrow, loc, ["upper right", "upper left", "lower right", "lower left"]);
  const north = [
    northAt(view, box[0] + 22, box[1] + 22),
    northAt(view, view.width / 2, view.height / 2),
  ].find(([x]) => !Number.isNaN(x));
  if (!north)
    return warn("plot: north has no one direction on this map, so it has no north arrow. Try a graticule.");
  const at = (ahead: number, aside: number): number[] => [
    22 + north[0] * ahead - north[1] * aside,
    22 + north[1] * ahead + north[0] * aside,
  ];
  const outline = [...at(7, 0), ...at(-20, 8), ...at(-14, 0), ...at(-20, -8)];
  arrow.polygon(outline, undefined, { color: "#ffffffdd", width: 3.5 });
  arrow.polygon(outline, "#ffffff", { color: INK, width: 0.9 });
  arrow.polygon(outline.slice(0, 6), INK);
  const [x, y] = at(16, 0);
  arrow.texts.push({ text: "N", x, y, size: 12, bold: true, color: INK, halo: "#ffffffdd", align: "center" });
  overlay.put(arrow, box);
}
