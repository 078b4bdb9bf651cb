import * as L from "leaflet";
import { boxOf, toBounds, type View, viewOf, worldCopies } from "./view.js";

/** Draws in a view, yielding now and then so that the page can breathe. */
export type Painter = (context: CanvasRenderingContext2D, view: View) => Iterable<void>;

const MARGIN = 96;
const SLICE_MS = 24;

/** A canvas over the map. It is painted out of sight in short slices, so that no amount of data freezes the tab. */
export class Surface {
  private readonly canvas = document.createElement("canvas");
  private readonly overlay: L.SVGOverlay;
  private latestJob = 0;

  constructor(
    private readonly map: L.Map,
    name: string,
    zIndex: number,
    private readonly painters: () => Painter[],
  ) {
    map.createPane(name).style.zIndex = String(zIndex);
    this.canvas.className = `geonote-${name}`;
    // An SVG overlay pins any element to the ground, and stretches it while the map zooms.
    this.overlay = L.svgOverlay(this.canvas as unknown as SVGElement, map.getBounds(), { pane: name }).addTo(
      map,
    );
    map.on("moveend", () => void this.repaint());
    void this.repaint();
  }

  async repaint(): Promise<void> {
    const job = ++this.latestJob;
    const painters = this.painters();
    this.canvas.dataset.state = "painting";
    const view = viewOf(this.map, MARGIN);
    const ratio = Math.min(2, window.devicePixelRatio || 1);
    const draft = document.createElement("canvas");
    draft.width = painters.length === 0 ? 1 : Math.ceil(view.width * ratio);
    draft.height = painters.length === 0 ? 1 : Math.ceil(view.height * ratio);
    const context = draft.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
    context.scale(ratio, ratio);
    context.lineJoin = context.lineCap = "round";

    let sliceEnd = performance.now() + SLICE_MS;
    for (const paint of painters) {
      for (const copy of worldCopies(this.map, view)) {
        const steps = paint(context, copy)[Symbol.iterator]();
        while (!steps.next().done) {
          // Reading a pixel makes the browser do the drawing now, inside this slice.
          context.getImageData(0, 0, 1, 1);
          if (performance.now() < sliceEnd) continue;
          await new Promise((resume) => setTimeout(resume));
          if (job !== this.latestJob) return;
          sliceEnd = performance.now() + SLICE_MS;
        }
      }
    }
    this.canvas.width = draft.width;
    this.canvas.height = draft.height;
    this.canvas.getContext("2d")?.drawImage(draft, 0, 0);
    this.overlay.setBounds(toBounds(this.map, boxOf(view)));
    this.canvas.dataset.state = "painted";
  }
}
