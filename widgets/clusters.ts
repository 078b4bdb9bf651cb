import type { GridBox } from "../src/display/explore/payload.js";
import type { Shapes } from "./shapes.js";
import type { View } from "./view.js";

const SPACING = 56;

export interface Cluster {
  /** The mean position of its rows. */
  x: number;
  y: number;
  count: number;
  box: GridBox;
  /** One of its rows. */
  row: number;
}

/** Gathers rows that lie close together at this scale. */
export function clusterRows(shapes: Shapes, shows: (row: number) => boolean, scale: number): Cluster[] {
  const side = SPACING / scale;
  const cells = new Map<number, Cluster>();
  const keyOf = (x: number, y: number): number => Math.floor(x / side) * 2 ** 26 + Math.floor(y / side);
  for (let row = 0; row < shapes.size; row++) {
    if (!shows(row)) continue;
    const [x, y] = [shapes.boxes[4 * row], shapes.boxes[4 * row + 1]];
    const single: Cluster = { x, y, count: 1, box: [x, y, x, y], row };
    const cluster = cells.get(keyOf(x, y));
    if (cluster) absorb(cluster, single);
    else cells.set(keyOf(x, y), single);
  }
  // Clusters either side of a cell's border would overlap.
  for (const cluster of cells.values()) {
    const { x, y } = cluster;
    for (let i = 0; i < 9; i++) {
      const key = keyOf(x + ((i % 3) - 1) * side, y + (Math.floor(i / 3) - 1) * side);
      const other = cells.get(key);
      if (!other || other === cluster || Math.hypot(other.x - x, other.y - y) > side * 0.7) continue;
      absorb(cluster, other);
      cells.delete(key);
    }
  }
  return [...cells.values()];
}

function absorb(cluster: Cluster, other: Cluster): void {
  cluster.count += other.count;
  cluster.x += ((other.x - cluster.x) * other.count) / cluster.count;
  cluster.y += ((other.y - cluster.y) * other.count) / cluster.count;
  for (let i = 0; i < 4; i++) cluster.box[i] = (i < 2 ? Math.min : Math.max)(cluster.box[i], other.box[i]);
}

export function clusterRadius({ count }: Cluster): number {
  return 11 + 2.5 * Math.log10(count);
}

const COUNT_FORMAT = new Intl.NumberFormat("en-US", { notation: "compact" });

export function drawCluster(
  context: CanvasRenderingContext2D,
  view: View,
  cluster: Cluster,
  color: string,
): void {
  const x = (cluster.x - view.left) * view.scale;
  const y = (cluster.y - view.top) * view.scale;
  if (x < -SPACING || y < -SPACING || x > view.width + SPACING || y > view.height + SPACING) return;
  context.save();
  context.beginPath();
  context.arc(x, y, clusterRadius(cluster), 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: "#ffffffe6", strokeStyle: color, lineWidth: 3.5 });
  context.setLineDash([]);
  context.fill();
  context.stroke();
  Object.assign(context, {
    fillStyle: "#1c2430",
    font: "600 11px system-ui, sans-serif",
    textAlign: "center",
  });
  context.fillText(COUNT_FORMAT.format(cluster.count), x, y + 4);
  context.restore();
}
