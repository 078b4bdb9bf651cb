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
import { toBounds } from "./view.js";

type Layer = VectorLayer | ImageLayer;

const ONE_POINT_ZOOM = 15;

/** Builds the map in a container that is in the page and has a size. */
export async function createMap(container: HTMLElement, payload: MapPayload): Promise<L.Map> {
  const map = createFrame(container, payload);
  const layers = await Promise.all(
    payload.layers.map((layer) =>
      layer.kind === "vector" ? VectorLayer.unpack(layer) : ImageLayer.unpack(layer),
    ),
  );
  await addBasemap(map, payload);

  const shown = new Set(layers.filter((layer) => layer.payload.show));
  const shownLayers = (): Layer[] => layers.filter((layer) => shown.has(layer));
  const surface = new Surface(map, "data", 410, () => shownLayers().map((layer) => layer.paint.bind(layer)));
  const inspector = new Inspector(map, () => shownLayers().filter((layer) => layer instanceof VectorLayer));
  const refresh = (): void => {
    inspector.clear();
    map.closePopup();
    void surface.repaint();
  };

  if (payload.scaleControl && !payload.planar) L.control.scale().addTo(map);
  addLayerControls(map, layers, shown, refresh);
  if (payload.timeLabels.length > 0) {
    timeSlider(payload.timeLabels, (step) => {
      for (const layer of layers) if (layer instanceof VectorLayer) layer.step = step;
      refresh();
    }).addTo(map);
  }
  return map;
}

function createFrame(container: HTMLElement, { planar, box, zoom }: MapPayload): L.Map {
  const map = L.map(container, {
    crs: planar ? L.CRS.Simple : L.CRS.EPSG3857,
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
  const bounds = toBounds(map, box);
  const isOnePoint = box[0] === box[2] && box[1] === box[3];
  if (zoom === null && !isOnePoint) map.fitBounds(bounds, { padding: [16, 16], maxZoom: 19 });
  else
    map.setView(
      map.unproject(
        map.project(bounds.getNorthWest(), 0).add(map.project(bounds.getSouthEast(), 0)).divideBy(2),
        0,
      ),
      zoom ?? ONE_POINT_ZOOM,
    );
  return map;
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
