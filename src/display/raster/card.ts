import { crsLabel } from "../../crs/compare.js";
import type { RasterData } from "../../raster/cells.js";
import { gridBounds, resolution } from "../../raster/grid.js";
import { summaryOf } from "../../raster/summary.js";
import { plural } from "../../support/errors.js";
import { escapeHtml } from "../../support/escape.js";
import type { MimeBundle } from "../../support/mime.js";
import { encodePng } from "../paint/png.js";
import { warpImage } from "../paint/warp.js";
import { rasterPicture } from "./picture.js";

const THUMBNAIL = 220;
const MOST_BANDS = 4;

const short = (value: number, digits = 6): string => String(Number(value.toPrecision(digits)));

export function rasterHeading({ width, height, bands, dtype }: RasterData): string {
  return `Raster: ${plural(width, "column")}, ${plural(height, "row")}, ${plural(bands.length, "band")} of ${dtype}`;
}

function factsOf(raster: RasterData): [name: string, text: string][] {
  const { crs, nodata, bands } = raster;
  const facts: [string, string][] = [
    ["CRS", crs === null ? "none" : crsLabel(crs)],
    [
      "Cell size",
      `${resolution(raster.transform)
        .map((size) => short(size))
        .join(" by ")}${crs ? ` (${crs.axis_info[0].unit_name})` : ""}`,
    ],
    [
      "Bounds",
      gridBounds(raster)
        .map((side) => short(side, 9))
        .join(", "),
    ],
    ["Nodata", nodata === null ? "none" : short(nodata, 10)],
  ];
  for (const [band, { length }] of bands.slice(0, MOST_BANDS).entries()) {
    const { min, max, mean, count } = summaryOf(raster, band, false);
    const missing = count < length ? `, ${plural(length - count, "cell")} missing` : "";
    facts.push([
      `Band ${band + 1}`,
      count === 0 ? "every cell missing" : `${short(min)} to ${short(max)}, mean ${short(mean)}${missing}`,
    ]);
  }
  return facts;
}

export function rasterText(raster: RasterData, facts = factsOf(raster)): string {
  return [rasterHeading(raster), ...facts.map(([name, text]) => `${name.padEnd(10)} ${text}`)].join("\n");
}

/** A thumbnail, north up, beside the raster's facts. */
export function rasterBundle(raster: RasterData): MimeBundle {
  const facts = factsOf(raster);
  const extent = gridBounds(raster);
  const spans = [extent[2] - extent[0], extent[3] - extent[1]];
  const [width, height] = spans.map((span) =>
    Math.max(8, Math.round((THUMBNAIL * span) / Math.max(...spans))),
  );
  const { image, transform } = rasterPicture("Showing a raster", raster, {}, 2 * THUMBNAIL);
  const png = encodePng(warpImage(image, transform, null, { extent, width, height, crs: null })).toString(
    "base64",
  );
  const rows = facts.map(
    ([name, text]) =>
      `<tr><th style="text-align:left;white-space:nowrap">${name}</th><td style="text-align:left">${escapeHtml(text)}</td></tr>`,
  );
  const html =
    '<div style="display:flex;flex-wrap:wrap;gap:16px;align-items:flex-start">' +
    `<img src="data:image/png;base64,${png}" width="${width}" height="${height}" alt="A thumbnail of the raster">` +
    `<div><strong>${rasterHeading(raster)}</strong><table style="margin:4px 0">${rows.join("")}</table></div></div>`;
  return { "text/plain": rasterText(raster, facts), "text/html": html, "image/png": png };
}
