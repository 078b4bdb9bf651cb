import type { GridBox, ShapeStyle, VectorPayload } from "../src/display/explore/payload.js";
import { type Cluster, clusterRadius, clusterRows, drawCluster } from "./clusters.js";
import { distanceToEdge, isInside } from "./hit-test.js";
import { type Marker, markerOf } from "./markers.js";
import { isHollow, Pen } from "./pen.js";
import { AREA, POINT, Shapes } from "./shapes.js";
import { unpackNumbers, unpackTexts } from "./unpack.js";
import { boxOf, type View } from "./view.js";

/** How many pixels a pointer may miss a thin thing by. */
const SLACK = 4;
const WORK_PER_STEP = 8000;
const LAST_CLUSTERED_ZOOM = 18;
const MIXED_CLUSTER_COLOR = "#55657a";

/** Something under the pointer. */
export interface Hit {
  readonly layer: VectorLayer;
  readonly row: number;
  /** Set when the hit is a cluster of several rows. */
  readonly cluster?: Cluster;
}

/** One `explore` call's rows: which of them show, how they are drawn, and which is at a position. */
export class VectorLayer {
  /** The time slider's step; 0 shows every row. */
  step = 0;
  readonly marker: Marker;
  private clustered: { key: string; clusters: Cluster[] } | undefined;
  private texts: Promise<string[][]> | undefined;

  static async unpack(payload: VectorPayload): Promise<VectorLayer> {
    const { size } = payload.shapes;
    const [shapes, styleIndices, steps] = await Promise.all([
      Shapes.unpack(payload.shapes),
      unpackNumbers(payload.styleIndices, size),
      payload.time && unpackNumbers(payload.time.steps, size),
    ]);
    return new VectorLayer(payload, shapes, styleIndices, steps);
  }

  private constructor(
    readonly payload: VectorPayload,
    readonly shapes: Shapes,
    private readonly styleIndices: Uint32Array,
    private readonly steps: Uint32Array | null,
  ) {
    this.marker = markerOf(payload);
  }

  get isInteractive(): boolean {
    const { tooltip, popup, highlights, cluster } = this.payload;
    return tooltip.length + popup.length > 0 || highlights !== null || cluster;
  }

  /** The text of each field. Nothing is unpacked until someone points at a row. */
  async fieldsOf(row: number): Promise<string[]> {
    this.texts ??= Promise.all(this.payload.fields.map(unpackTexts));
    return (await this.texts).map((texts) => texts[row]);
  }

  *paint(context: CanvasRenderingContext2D, view: View): Iterable<void> {
    const pen = new Pen(context, view, this.shapes, this.marker);
    let work = 0;
    for (const row of this.rowsIn(view, boxOf(view, this.reach(view)))) {
      work += 8 + pen.draw(row, this.styleOf(row));
      if (work < WORK_PER_STEP) continue;
      work = 0;
      yield;
    }
    const { styles } = this.payload;
    const color = styles.length === 1 ? styles[0].line : MIXED_CLUSTER_COLOR;
    for (const cluster of this.clusters(view) ?? [])
      if (cluster.count > 1) drawCluster(context, view, cluster, color);
  }

  paintHighlight(context: CanvasRenderingContext2D, view: View, row: number): void {
    const changes = this.payload.highlights?.[this.styleIndices[row]];
    if (changes)
      new Pen(context, view, this.shapes, this.marker).draw(row, { ...this.styleOf(row), ...changes });
  }

  /** The rows drawn one by one whose boxes meet `box`, in drawing order. */
  rowsIn(view: View, box: GridBox): Uint32Array {
    const rows = this.shapes.search(box);
    const clusters = this.clusters(view);
    if (clusters === null) return rows.filter((row) => this.shows(row));
    const singles = new Set(clusters.filter(({ count }) => count === 1).map(({ row }) => row));
    return rows.filter((row) => singles.has(row));
  }

  /** What is drawn at a pixel of the view: the topmost row there, or else the nearest one within the slack. */
  hit(view: View, pixelX: number, pixelY: number): Hit | null {
    const x = view.left + pixelX / view.scale;
    const y = view.top + pixelY / view.scale;
    const cluster = this.clusters(view)?.findLast(
      (near) => near.count > 1 && Math.hypot(near.x - x, near.y - y) * view.scale <= clusterRadius(near),
    );
    if (cluster) return { layer: this, row: cluster.row, cluster };
    const reach = (this.reach(view) + SLACK) / view.scale;
    let best: Hit | null = null;
    let leastGap = SLACK;
    for (const row of this.rowsIn(view, [x - reach, y - reach, x + reach, y + reach]).reverse()) {
      const gap = this.gapTo(row, x, y, view.scale);
      if (gap <= 0) return { layer: this, row };
      if (gap < leastGap) [best, leastGap] = [{ layer: this, row }, gap];
    }
    return best;
  }

  /** Pixels from a grid position to what is drawn of the row. */
  private gapTo(row: number, x: number, y: number, scale: number): number {
    const { shapes, marker } = this;
    const style = this.styleOf(row);
    let gap = Infinity;
    for (let part = shapes.rowOffsets[row]; part < shapes.rowOffsets[row + 1]; part++) {
      const dimension = shapes.dimensions[part];
      if (dimension === POINT) {
        const [pointX, pointY] = shapes.xy.subarray(shapes.startOf(part));
        const distance = Math.hypot((pointX - x) * scale, (pointY - y) * scale - marker.lift);
        gap = Math.min(gap, distance - marker.radius(style, pointY, scale));
      } else if (dimension === AREA && !isHollow(style) && isInside(shapes, part, x, y)) {
        return 0;
      } else {
        const width = dimension === AREA ? 0 : style.lineWidth;
        gap = Math.min(gap, distanceToEdge(shapes, part, dimension === AREA, x, y) * scale - width / 2);
      }
    }
    return gap;
  }

  private styleOf(row: number): ShapeStyle {
    return this.payload.styles[this.styleIndices[row]];
  }

  private shows(row: number): boolean {
    if (this.steps === null || this.step === 0) return true;
    const step = this.steps[row];
    return step === this.step || (step > 0 && step < this.step && this.payload.time?.cumulative === true);
  }

  /** How many pixels a row's drawing can extend past its box. */
  private reach(view: View): number {
    const [, top, , bottom] = boxOf(view);
    const { marker } = this;
    return this.payload.styles.reduce((most, style) => {
      const radius = Math.max(
        marker.radius(style, top, view.scale),
        marker.radius(style, bottom, view.scale),
      );
      return Math.max(most, radius + marker.lift + style.edgeWidth, style.lineWidth);
    }, 0);
  }

  private clusters(view: View): Cluster[] | null {
    if (!this.payload.cluster || view.zoom > LAST_CLUSTERED_ZOOM) return null;
    const key = `${view.zoom} ${this.step}`;
    if (this.clustered?.key !== key) {
      this.clustered = { key, clusters: clusterRows(this.shapes, (row) => this.shows(row), view.scale) };
    }
    return this.clustered.clusters;
  }
}
