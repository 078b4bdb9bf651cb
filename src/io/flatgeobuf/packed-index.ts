import type { Bounds } from "../../geometry/types.js";
import type { ByteSource } from "../source/byte-source.js";

// FlatGeobuf's packed R-tree: nodes of four floats and an offset, level by level from the root. A leaf's offset
// is that of its feature, in bytes; any other node's is the number of its first child.

export const NODE_BYTES = 40;
/** Fetching this many unwanted bytes costs less than another request. */
export const MERGED_GAP = 32 * 1024;

interface Level {
  readonly start: number;
  readonly end: number;
}

/** The nodes of each level, leaves first. */
function levelsOf(count: number, nodeSize: number): Level[] {
  const sizes = [count];
  do sizes.push(Math.ceil(sizes[sizes.length - 1] / nodeSize));
  while (sizes[sizes.length - 1] > 1);
  let start = sizes.reduce((sum, size) => sum + size);
  return sizes.map((size) => ({ end: start, start: (start -= size) }));
}

export function indexBytes(count: number, nodeSize: number): number {
  return count === 0 || nodeSize === 0 ? 0 : levelsOf(count, nodeSize)[0].end * NODE_BYTES;
}

/** The index of features with these bounds (NaN for none) and sizes in bytes, in the order of the file. */
export function buildIndex(bounds: Float64Array, sizes: readonly number[], nodeSize: number): Uint8Array {
  const levels = levelsOf(sizes.length, nodeSize);
  const boxes = new Float64Array(levels[0].end * 5);
  const offsets = new BigUint64Array(boxes.buffer);
  const setNode = (node: number, from: Float64Array, stride: number, first: number, end: number): void => {
    for (let side = 0; side < 4; side++) {
      let edge = side < 2 ? Infinity : -Infinity;
      for (let at = first * stride + side; at < end * stride; at += stride) {
        if (side < 2 ? from[at] < edge : from[at] > edge) edge = from[at];
      }
      boxes[node * 5 + side] = edge;
    }
  };
  for (let row = 0, offset = 0; row < sizes.length; offset += sizes[row++]) {
    setNode(levels[0].start + row, bounds, 4, row, row + 1);
    offsets[(levels[0].start + row) * 5 + 4] = BigInt(offset);
  }
  for (let level = 1; level < levels.length; level++) {
    const below = levels[level - 1];
    for (let node = levels[level].start, child = below.start; child < below.end; node++, child += nodeSize) {
      setNode(node, boxes, 5, child, Math.min(child + nodeSize, below.end));
      offsets[node * 5 + 4] = BigInt(child);
    }
  }
  return new Uint8Array(boxes.buffer);
}

/** A stretch of features, in bytes from the first one. */
export interface Stretch {
  start: number;
  end: number;
}

/** The index of a file, of which only the nodes that a search visits are fetched. */
export class PackedIndex {
  private readonly levels: Level[];

  constructor(
    private readonly source: ByteSource,
    private readonly position: number,
    count: number,
    private readonly nodeSize: number,
  ) {
    this.levels = levelsOf(count, nodeSize);
  }

  private async fetch(start: number, end: number): Promise<DataView> {
    const bytes = await this.source.slice(
      this.position + start * NODE_BYTES,
      this.position + end * NODE_BYTES,
    );
    return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Where a feature starts. */
  async offsetOf(row: number): Promise<number> {
    const node = this.levels[0].start + row;
    return Number((await this.fetch(node, node + 1)).getBigUint64(32, true));
  }

  /** The stretches that hold every feature whose box meets `box`, in order. The last may end at `Infinity`. */
  async search([minX, minY, maxX, maxY]: Bounds): Promise<Stretch[]> {
    let wanted: Stretch[] = [{ start: 0, end: 1 }];
    for (let level = this.levels.length - 1; level >= 0; level--) {
      const found: Stretch[] = [];
      const { start: levelStart, end: levelEnd } = this.levels[level];
      for (const { start, end } of wanted) {
        // One node more tells where the last feature ends.
        const view = await this.fetch(start, Math.min(end + 1, levelEnd));
        for (let node = start, at = 0; node < end; node++, at += NODE_BYTES) {
          const edge = (side: number): number => view.getFloat64(at + 8 * side, true);
          if (edge(0) > maxX || edge(1) > maxY || edge(2) < minX || edge(3) < minY) continue;
          if (level > 0) {
            const below = this.levels[level - 1];
            const first = below.start + (node - levelStart) * this.nodeSize;
            extend(found, first, Math.min(first + this.nodeSize, below.end), MERGED_GAP / NODE_BYTES);
          } else {
            const next =
              node + 1 < levelEnd ? Number(view.getBigUint64(at + NODE_BYTES + 32, true)) : Infinity;
            extend(found, Number(view.getBigUint64(at + 32, true)), next, MERGED_GAP);
          }
        }
      }
      wanted = found;
    }
    return wanted;
  }
}

function extend(stretches: Stretch[], start: number, end: number, gap: number): void {
  const last = stretches.at(-1);
  if (end <= start || (last && start < last.end)) throw new Error("its index is out of order");
  if (last && start - last.end <= gap) last.end = end;
  else stretches.push({ start, end });
}
