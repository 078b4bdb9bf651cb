import * as L from "leaflet";
import type { MapPayload } from "../src/display/explore/payload.js";
import { addBasemap } from "./basemap.js";
import { element, panel } from "./dom.js";
import { ImageLayer } from "./image-layer.js";
import { Inspector } from "./inspector.js";
import { legendControl } from "./legend.js";
import { Surface } from "./surface.js";
import { timeSlider } from "./time-slider.js";
import { VectorLayer } from "./vector-layer.js";
import { toBounds, toLatLng, WEB_MERCATOR } from "./view.js";

type Layer = VectorLayer | ImageLayer;

const ONE_POINT_ZOOM = 15;
const MARGIN = 20;

/** Builds the map in a container that is in the page and has a size. */
export async function createMap(container: HTMLElement, payload: MapPayload): Promise<L.Map> {
  const map = createFrame(container, payload);
  const layers = await Promise.all(
    payload.layers.map((layer) =>
      layer.kind === "vector" ? VectorLayer.unpack(layer) : ImageLayer.unpack(layer),
    ),
  );
  const shown = new Set(layers.filter((layer) => layer.payload.show));
  const shownLayers = (): Layer[] => layers.filter((layer) => shown.has(layer));
  const refresh = (): void => {
    inspector.clear();
    map.closePopup();
    void surface.repaint();
  };
  if (payload.scaleControl && !payload.planar) L.control.scale().addTo(map);
  addLayerControls(map, layers, shown, refresh);
  showOpeningView(map, payload);

  const surface = new Surface(map, "data", 410, () => shownLayers().map((layer) => layer.paint.bind(layer)));
  const inspector = new Inspector(map, () => shownLayers().filter((layer) => layer instanceof VectorLayer));
  await addBasemap(map, payload);
  if (payload.timeLabels.length > 0) {
    timeSlider(payload.timeLabels, (step) => {
      for (const layer of layers) if (layer instanceof VectorLayer) layer.step = step;
      refresh();
    }).addTo(map);
  }
  return map;
}

function createFrame(container: HTMLElement, { planar, box }: MapPayload): L.Map {
  const map = L.map(container, {
    crs: planar ? L.CRS.Simple : WEB_MERCATOR,
    minZoom: 0,
    maxZoom: 21,
    zoomSnap: 0.25,
    scrollWheelZoom: false,
    trackResize: false,
  });
  map.attributionControl.setPrefix(false);
  // Until the map has the focus, the wheel scrolls the page.
  container.addEventListener("focusin", () => map.scrollWheelZoom.enable());
  container.addEventListener("focusout", () => map.scrollWheelZoom.disable());
  return map.setView(toLatLng(map, (box[0] + box[2]) / 2, (box[1] + box[3]) / 2), 0);
}

/** Fits the data into the part of the map that the controls leave free. */
function showOpeningView(map: L.Map, { box, zoom }: MapPayload): void {
  const isOnePoint = box[0] === box[2] && box[1] === box[3];
  if (zoom !== null || isOnePoint) return void map.setZoom(zoom ?? ONE_POINT_ZOOM, { animate: false });
  const taken = (selector: string): number => {
    const widths = Array.from(
      map.getContainer().querySelectorAll(selector),
      (control) => control.clientWidth,
    );
    return Math.min(map.getSize().x / 4, Math.max(0, ...widths));
  };
  map.fitBounds(toBounds(map, box), {
    // A pin stands above its point.
    paddingTopLeft: [MARGIN + taken(".leaflet-left .geonote-legend"), 2 * MARGIN],
    paddingBottomRight: [
      MARGIN + taken(".leaflet-right :is(.geonote-legend, .leaflet-control-layers)"),
      MARGIN,
    ],
    maxZoom: 19,
    animate: false,
  });
}

/** A switch for each layer, which also shows and hides its legend and its notice. */
function addLayerControls(map: L.Map, layers: Layer[], shown: Set<Layer>, refresh: () => void): void {
  const switches = L.control.layers({}, {}, { collapsed: layers.length > 8 });
  if (layers.length > 1 || shown.size < layers.length) switches.addTo(map);
  for (const layer of layers) {
    const { name, legend, notice, show } = layer.payload;
    const companions = [
      legend && legendControl(legend),
      notice && panel("bottomleft", element("div", "geonote-notice", notice)),
    ].filter((control) => control instanceof L.Control);
    const handle = L.layerGroup().on({
      add: () => {
        shown.add(layer);
        for (const control of companions) control.addTo(map);
      },
      remove: () => {
        shown.delete(layer);
        for (const control of companions) control.remove();
      },
    });
    if (show) handle.addTo(map);
    // Leaflet takes a layer's name as HTML.
    switches.addOverlay(handle.on("add remove", refresh), element("span", "", name).innerHTML);
  }
}
