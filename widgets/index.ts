import leafletStyles from "leaflet/dist/leaflet.css";
import type { MapPayload } from "../src/display/explore/payload.js";
import { element } from "./dom.js";
import { createMap } from "./map.js";
import mapStyles from "./map.css";

const KEYS = "Arrow keys move, plus and minus zoom, N and P step through the features, and Enter opens one.";

/** Replaces the picture in a map's element with the live map. A shadow root keeps the page's styles out. */
export function mount(host: HTMLElement): void {
  const data = host.querySelector('script[type="application/json"]');
  if (host.shadowRoot || !data) return;
  const payload: MapPayload = JSON.parse(data.textContent);
  const container = element("div", "geonote-live");
  Object.assign(container, { role: "application", ariaLabel: `Map. ${KEYS}` });
  // The slot shows the picture, in print and until the map is ready.
  host
    .attachShadow({ mode: "open" })
    .append(element("style", "", leafletStyles, mapStyles), container, element("slot"));
  // JupyterLab would take the keys for its own shortcuts.
  host.dataset.lmSuppressShortcuts = "true";
  host.dataset.state = "waiting";

  // A notebook may attach an output long before it gives it a size.
  let map: ReturnType<typeof createMap> | undefined;
  new ResizeObserver(async () => {
    if (container.clientWidth === 0 || container.clientHeight === 0) return;
    map ??= createMap(container, payload);
    (await map).invalidateSize();
    host.dataset.state = "ready";
  }).observe(container);
}
