import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import type { GeometryColumn } from "../../geometry/column.js";
import { escapeHtml, scriptJson } from "../../support/escape.js";
import { lazy } from "../../support/lazy.js";
import type { MimeBundle } from "../../support/mime.js";
import { builtFile } from "../../support/paths.js";
import { encodePng } from "../paint/png.js";
import type { MapModel } from "./map-model.js";
import { landAround, OUTLINES_MAX_ZOOM } from "./outlines.js";
import { packNumbers, packShapes } from "./pack.js";
import type { ImagePayload, MapPayload, VectorPayload } from "./payload.js";
import { mapPicture } from "./picture.js";
import { gridBox, type Sheet, sheetAround, WORLD_SHEET } from "./sheet.js";
import { sharedSteps } from "./time-steps.js";

/** The widget, under a key of its own so that maps from different versions can share a notebook. */
const runtime = lazy(() => {
  const code = readFileSync(builtFile("widgets", "map.js"), "utf8");
  const key = createHash("sha256").update(code).digest("hex").slice(0, 12);
  const handle = `(window.geonoteMaps ??= {})["${key}"]`;
  const hosts = `(document.currentScript?.getRootNode() ?? document).querySelectorAll('[data-runtime="${key}"]')`;
  return {
    key,
    scripts:
      `<script data-geonote-runtime="map">${handle} ??= (() => {${code}\nreturn widget})()</script>` +
      `<script>${hosts}.forEach(${handle}.mount)</script>`,
  };
});

function backdropOf(map: MapModel): { sheet: Sheet; land: GeometryColumn | null } {
  if (map.planar) return { sheet: sheetAround(map.extent), land: null };
  return { sheet: WORLD_SHEET, land: map.settings.outlines ? landAround(map.view) : null };
}

function payloadOf(map: MapModel, sheet: Sheet, land: GeometryColumn | null): MapPayload {
  const time = sharedSteps(map.layers.flatMap((layer) => (layer.kind === "vector" && layer.timing) || []));
  const layers = map.layers.map((layer): VectorPayload | ImagePayload => {
    if (layer.kind === "image") {
      const { image, bounds, ...rest } = layer;
      return { ...rest, url: pngUrl(encodePng(image)), box: gridBox(bounds, sheet) };
    }
    const { store, styleIndices, timing, ...rest } = layer;
    return {
      ...rest,
      shapes: packShapes(store, sheet),
      styleIndices: packNumbers(styleIndices),
      time: timing && { steps: packNumbers(time.stepsOf(timing)), cumulative: timing.cumulative },
    };
  });
  return {
    planar: map.planar,
    box: gridBox(map.view, sheet),
    zoom: map.settings.zoom,
    tiles: map.planar ? null : map.settings.tiles,
    outlines: land && { shapes: packShapes(land, sheet), maxZoom: OUTLINES_MAX_ZOOM },
    scaleControl: map.settings.scaleControl,
    timeLabels: time.labels,
    layers,
  };
}

const pngUrl = (png: Buffer): string => `data:image/png;base64,${png.toString("base64")}`;

/** The map as a piece of HTML that needs nothing else, and the picture that it shows until its script runs. */
function render(map: MapModel, size: string): { html: string; picture: Buffer } {
  const { sheet, land } = backdropOf(map);
  const picture = mapPicture(map, sheet, land);
  const { key, scripts } = runtime();
  const html =
    `<div class="geonote-map" data-runtime="${key}" style="${size}">` +
    `<img src="${pngUrl(picture)}" alt="${escapeHtml(map.describe())}" ` +
    'style="display:block;width:100%;height:100%;margin:0;object-fit:contain">' +
    `<script type="application/json">${scriptJson(payloadOf(map, sheet, land))}</script></div>${scripts}`;
  return { html, picture };
}

export function mapBundle(map: MapModel): MimeBundle {
  const { width, height } = map.settings;
  const { html, picture } = render(map, `width:${width};max-width:100%;height:${height}px`);
  return { "text/html": html, "image/png": picture.toString("base64"), "text/plain": map.describe() };
}

export function mapPng(map: MapModel): Buffer {
  const { sheet, land } = backdropOf(map);
  return mapPicture(map, sheet, land);
}

/** A page of its own, which the map fills unless it was given a size. */
export function mapPage(map: MapModel): string {
  const { width, height, hasOwnHeight } = map.settings;
  return [
    "<!doctype html>",
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">',
    `<title>${escapeHtml(map.layers.map(({ name }) => name).join(", ") || "Map")}</title></head>`,
    `<body style="margin:0">${render(map, `width:${width};height:${hasOwnHeight ? `${height}px` : "100vh"}`).html}</body></html>\n`,
  ].join("\n");
}
