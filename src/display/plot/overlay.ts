import type { Bounds } from "../../geometry/types.js";
import { lazy } from "../../support/lazy.js";
import { paintLayers } from "../paint/painter.js";
import { meets, toPixels, type Viewport } from "../paint/viewport.js";
import { Drawing } from "./drawing.js";
import type { Layer } from "./model.js";
import type { Place } from "./options.js";

const INSET = 8;
const SKETCH_SCALE = 1 / 6;

/** How far across and down a place is, from 0 to 1. */
function sharesOf(place: Place): [number, number] {
  return [
    /left/.test(place) ? 0 : /right/.test(place) ? 1 : 0.5,
    /upper/.test(place) ? 0 : /lower/.test(place) ? 1 : 0.5,
  ];
}

/** What floats over a panel. It finds each legend, scale bar and arrow a place clear of the others. */
export class Overlay {
  readonly drawing = new Drawing();
  readonly taken: Bounds[] = [];

  private readonly sketch = lazy(() => {
    const styles = this.layers.flatMap((layer) => (layer.kind === "shapes" ? [layer.style] : []));
    return paintLayers(styles, this.view, SKETCH_SCALE);
  });

  constructor(
    private readonly layers: readonly Layer[],
    private readonly view: Viewport,
  ) {}

  /** The box for something of this size. For "best", ties go to the first of the `corners`. */
  find(size: Pick<Drawing, "width" | "height">, place: Place, corners: readonly Place[]): Bounds {
    const { width, height } = size;
    const boxes = (place === "best" ? corners : [place]).map((each): Bounds => {
      const [across, down] = sharesOf(each);
      const x = Math.round(INSET + across * (this.view.width - 2 * INSET - width));
      let y = Math.round(INSET + down * (this.view.height - 2 * INSET - height));
      // Things that were sent to the same corner stack up.
      for (const other of place === "best" ? [] : this.taken) {
        if (meets([x, y, x + width, y + height], 0, other))
          y = down === 1 ? other[1] - height - 4 : other[3] + 4;
      }
      return [x, y, x + width, y + height];
    });
    if (boxes.length === 1) return boxes[0];
    const costs = boxes.map(
      (box, i) => this.hidden(box) + i * 0.01 + (this.taken.some((other) => meets(box, 0, other)) ? 9 : 0),
    );
    return boxes[costs.indexOf(Math.min(...costs))];
  }

  /** The box that has its `place` corner at shares of the view, counted from the lower left. */
  anchored({ width, height }: Drawing, place: Place, [across, up]: readonly number[]): Bounds {
    const shares = sharesOf(place === "best" ? "upper right" : place);
    const x = Math.round(across * this.view.width - shares[0] * width + (0.5 - shares[0]) * INSET);
    const y = Math.round((1 - up) * this.view.height - shares[1] * height + (0.5 - shares[1]) * INSET);
    return [x, y, x + width, y + height];
  }

  put(drawing: Drawing, box: Bounds): void {
    this.drawing.add(drawing, box[0], box[1]);
    this.taken.push(box);
  }

  /** The share of the box that has something drawn in it. */
  private hidden(box: Bounds): number {
    const { width, data } = this.sketch();
    const [left, top, right, bottom] = box.map((value) => Math.floor(value * SKETCH_SCALE));
    let covered = 0;
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) if (data[4 * (y * width + x) + 3] > 0) covered++;
    }
    const bars = this.layers.flatMap((layer) => (layer.kind === "bars" ? layer.bars : []));
    const isOverBar = bars.some((bar) => {
      const [x0, y0, x1, y1] = toPixels(bar.box, this.view);
      return meets(box, 0, [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)]);
    });
    return isOverBar ? 1 : covered / ((right - left + 1) * (bottom - top + 1));
  }
}
