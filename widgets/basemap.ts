import * as L from "leaflet";
import type { MapPayload, ShapeStyle, TilesPayload } from "../src/display/explore/payload.js";
import { element } from "./dom.js";
import { DISC } from "./markers.js";
import { Pen } from "./pen.js";
import { Shapes } from "./shapes.js";
import { type Painter, Surface } from "./surface.js";
import { boxOf } from "./view.js";

const SEA = "#dde7ee";
const LAND: ShapeStyle = {
  fill: "#f7f6f2",
  edge: "#b4c0c8",
  edgeWidth: 0.75,
  line: "",
  lineWidth: 0,
  dash: [],
  radius: 0,
};

/** Tiles where they can be had, and otherwise the outlines that the page carries. */
export async function addBasemap(map: L.Map, { tiles, outlines }: MapPayload): Promise<void> {
  const container = map.getContainer();
  container.dataset.basemap = "none";
  const showOutlines = async (): Promise<void> => {
    if (outlines === null) return;
    const land = landPainter(await Shapes.unpack(outlines.shapes));
    // Closer in, a coarse coast would put the data in the sea.
    new Surface(map, "outlines", 150, () => (map.getZoom() <= outlines.maxZoom ? [land] : []));
    map.attributionControl.addAttribution("Outlines: Natural Earth");
    container.dataset.basemap = "outlines";
  };
  // A page from a file, or inside an editor, has no origin to send as its Referer.
  const canSendReferer = /^https?:/.test(window.origin) && location.protocol !== "file:";
  if (tiles === null || (tiles.needsReferer && !canSendReferer)) return showOutlines();
  container.dataset.basemap = "tiles";
  addTiles(map, tiles, () => void showOutlines());
}

function addTiles(map: L.Map, tiles: TilesPayload, onFailure: () => void): void {
  const credit = element(tiles.attributionUrl ? "a" : "span", "", tiles.attribution);
  if (tiles.attributionUrl)
    Object.assign(credit, { href: tiles.attributionUrl, target: "_blank", rel: "noopener" });
  const referrerPolicy = "origin-when-cross-origin";
  const layer = L.tileLayer(tiles.url, {
    attribution: credit.outerHTML,
    maxNativeZoom: tiles.maxZoom,
    maxZoom: map.getMaxZoom(),
    referrerPolicy,
  });
  const giveUp = (): void => {
    if (!map.hasLayer(layer)) return;
    // Later, because Leaflet goes on using the layer after it has fired an event.
    setTimeout(() => map.hasLayer(layer) && layer.remove() && onFailure());
  };
  let loaded = 0;
  let failed = 0;
  layer.on({
    loading: () => (loaded = failed = 0),
    tileload: () => loaded++,
    tileerror: () => failed++,
    load: () => failed > loaded && giveUp(),
  });
  // A refusal can come as a picture, which an image shows whatever its status. Only fetch sees the status.
  layer.once("tileload", ({ tile }) => {
    fetch(tile.src, { referrerPolicy, cache: "force-cache" }).then(
      (response) => response.ok || response.status === 404 || giveUp(),
      () => {},
    );
  });
  layer.addTo(map);
}

function landPainter(land: Shapes): Painter {
  return function* paintLand(context, view) {
    context.globalCompositeOperation = "destination-over";
    context.fillStyle = SEA;
    context.fillRect(0, 0, view.width, view.height);
    context.globalCompositeOperation = "source-over";
    const pen = new Pen(context, view, land, DISC);
    for (const row of land.search(boxOf(view))) pen.draw(row, LAND);
    yield;
  };
}
