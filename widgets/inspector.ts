import * as L from "leaflet";
import type { CardRow } from "../src/display/explore/payload.js";
import { element } from "./dom.js";
import { type Painter, Surface } from "./surface.js";
import type { Hit, VectorLayer } from "./vector-layer.js";
import { boxOf, toBounds, viewOf, worldCopies } from "./view.js";

/** Answers the pointer and the keyboard with highlights, tooltips and popups. */
export class Inspector {
  private readonly tooltip = L.tooltip({ direction: "auto", offset: [10, 0], opacity: 1 });
  private readonly announcement = element("div", "geonote-spoken");
  private readonly highlight: Surface;
  private current: { hit: Hit; at: L.LatLng } | null = null;

  /** `layers` gives those now shown, from the bottom up. */
  constructor(
    private readonly map: L.Map,
    private readonly layers: () => VectorLayer[],
  ) {
    this.highlight = new Surface(map, "highlight", 420, () => this.highlightPainters());
    this.announcement.ariaLive = "polite";
    map.getContainer().append(this.announcement);
    map.on("mousemove", (event) => void this.point(this.hitOf(event), event.latlng));
    map.on("mouseout movestart", () => this.clear());
    map.on("click", (event) => void this.open(this.hitOf(event), event.latlng));
    map.on("keydown", ({ originalEvent }) => this.onKey(originalEvent));
  }

  clear(): void {
    void this.point(null, this.map.getCenter());
  }

  private hitOf({ containerPoint, originalEvent }: L.LeafletMouseEvent): Hit | null {
    if ((originalEvent.target as Element).closest(".leaflet-control, .leaflet-popup")) return null;
    for (const layer of this.layers().reverse()) {
      if (!layer.isInteractive) continue;
      for (const view of worldCopies(this.map, viewOf(this.map))) {
        const hit = layer.hit(view, containerPoint.x, containerPoint.y);
        if (hit) return hit;
      }
    }
    return null;
  }

  private highlightPainters(): Painter[] {
    const hit = this.current?.hit;
    if (!hit || hit.cluster) return [];
    return [
      (context, view) => {
        hit.layer.paintHighlight(context, view, hit.row);
        return [];
      },
    ];
  }

  private async point(hit: Hit | null, at: L.LatLng): Promise<void> {
    const before = this.current?.hit;
    const isSame = before?.layer === hit?.layer && before?.row === hit?.row;
    this.current = before && isSame ? { hit: before, at } : hit && { hit, at };
    this.tooltip.setLatLng(at);
    if (isSame) return;
    void this.highlight.repaint();
    this.map.getContainer().style.cursor = hit?.cluster || hit?.layer.payload.popup.length ? "pointer" : "";
    const content = hit && !hit.cluster ? await card(hit, hit.layer.payload.tooltip) : null;
    if ((this.current?.hit ?? null) !== hit) return;
    if (content) this.tooltip.setContent(content).addTo(this.map);
    else this.tooltip.remove();
  }

  private async open(hit: Hit | null, at: L.LatLng): Promise<void> {
    if (hit?.cluster) {
      this.map.fitBounds(toBounds(this.map, hit.cluster.box), { padding: [40, 40], maxZoom: 19 });
      return;
    }
    const content = hit && (await card(hit, hit.layer.payload.popup));
    if (!content) return;
    this.clear();
    L.popup({ maxWidth: 380, maxHeight: 260 }).setLatLng(at).setContent(content).openOn(this.map);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.target !== this.map.getContainer() || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key === "n" || event.key === "p") void this.stepThrough(event.key === "n" ? 1 : -1);
    else if (event.key === "Enter" && this.current) void this.open(this.current.hit, this.current.at);
    else if (event.key === "Escape") this.clear();
  }

  /** Moves to the next or previous row in view. */
  private async stepThrough(direction: number): Promise<void> {
    const stops = worldCopies(this.map, viewOf(this.map)).flatMap((view) =>
      this.layers()
        .filter((layer) => layer.isInteractive)
        .flatMap((layer) => Array.from(layer.rowsIn(view, boxOf(view)), (row) => ({ layer, row, view }))),
    );
    if (stops.length === 0) return;
    const now = stops.findIndex(
      ({ layer, row }) => layer === this.current?.hit.layer && row === this.current.hit.row,
    );
    const { layer, row, view } =
      stops[(Math.max(now, -Math.max(direction, 0)) + direction + stops.length) % stops.length];
    const [left, top, right, bottom] = layer.shapes.boxes.subarray(4 * row);
    const x = Math.max(0, Math.min(view.width, ((left + right) / 2 - view.left) * view.scale));
    const y = Math.max(0, Math.min(view.height, ((top + bottom) / 2 - view.top) * view.scale));
    await this.point({ layer, row }, this.map.containerPointToLatLng([x, y]));
    this.announcement.textContent = (await layer.fieldsOf(row)).join(", ");
  }
}

async function card({ layer, row }: Hit, rows: readonly CardRow[]): Promise<HTMLElement | null> {
  if (rows.length === 0) return null;
  const texts = await layer.fieldsOf(row);
  const lines = rows.map(({ label, field }) =>
    element("tr", "", ...(label === null ? [] : [element("th", "", label)]), element("td", "", texts[field])),
  );
  return element("table", "geonote-card", ...lines);
}
