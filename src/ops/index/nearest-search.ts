import type { BoxTree } from "./box-tree.js";

/** How far the things in a tree are from whatever is being looked up. */
export interface Ruler {
  /** No more than the distance to anything under the node. */
  nodeGap(node: number): number;
  /** The distance to the slot's item; if that is over `bound`, anything over it. NaN passes the item over. */
  slotDistance(slot: number, bound: number): number;
}

/** A gap and a distance round differently, and a tie must not be lost to that. */
export const ROUNDING_SLACK = 1 + 1e-12;

/** Finds the `k` nearest items of a tree, with all that tie for the last place. It is reused between searches. */
export class NearestSearch {
  /** The first `count` entries are the result: nearest first, and the lowest item first among equals. */
  readonly items: number[] = [];
  readonly distances: number[] = [];
  count = 0;
  private bound = Infinity;

  constructor(
    private readonly k: number,
    private readonly keepsTies: boolean,
  ) {}

  run(tree: BoxTree, ruler: Ruler, maxDistance: number): void {
    this.count = 0;
    this.bound = maxDistance;
    this.visit(tree, ruler, 1);
    if (this.count > this.k) this.sortTies();
  }

  private visit(tree: BoxTree, ruler: Ruler, node: number): void {
    const leaf = node - tree.firstLeaf;
    if (leaf >= 0) {
      for (let slot = tree.leafStarts[leaf]; slot < tree.leafStarts[leaf + 1]; slot++) {
        const distance = ruler.slotDistance(slot, this.bound);
        if (distance <= this.bound) this.add(tree.items[slot], distance);
      }
      return;
    }
    const firstGap = ruler.nodeGap(node * 2);
    const secondGap = ruler.nodeGap(node * 2 + 1);
    const nearer = secondGap < firstGap ? 1 : 0;
    if ((nearer ? secondGap : firstGap) <= this.bound * ROUNDING_SLACK)
      this.visit(tree, ruler, node * 2 + nearer);
    if ((nearer ? firstGap : secondGap) <= this.bound * ROUNDING_SLACK)
      this.visit(tree, ruler, node * 2 + 1 - nearer);
  }

  private add(item: number, distance: number): void {
    const { items, distances, k } = this;
    let at = this.count++;
    // Ties for the last place can be many, so they are only appended here.
    if (!(this.keepsTies && at >= k && distance === this.bound)) {
      for (
        ;
        at > 0 && (distances[at - 1] > distance || (distances[at - 1] === distance && items[at - 1] > item));
        at--
      ) {
        items[at] = items[at - 1];
        distances[at] = distances[at - 1];
      }
    }
    items[at] = item;
    distances[at] = distance;
    if (this.count < k) return;
    this.bound = distances[k - 1];
    if (!this.keepsTies || distances[this.count - 1] > this.bound) this.count = k;
  }

  private sortTies(): void {
    const first = this.distances.indexOf(this.bound);
    const tied = this.items.slice(first, this.count).sort((a, b) => a - b);
    for (let i = 0; i < tied.length; i++) this.items[first + i] = tied[i];
  }
}

/** A ruler for the plane, which knows the box of what is being looked up. */
export abstract class BoxRuler implements Ruler {
  readonly box: Float64Array = new Float64Array(4);

  constructor(readonly tree: BoxTree) {}

  abstract slotDistance(slot: number, bound: number): number;

  nodeGap(node: number): number {
    return this.gapTo(this.tree.nodeBoxes, node * 4);
  }

  protected gapTo(boxes: Float64Array, at: number): number {
    const { box } = this;
    const dx = positivePart(boxes[at] - box[2]) + positivePart(box[0] - boxes[at + 2]);
    const dy = positivePart(boxes[at + 1] - box[3]) + positivePart(box[1] - boxes[at + 3]);
    return Math.sqrt(dx * dx + dy * dy);
  }
}

export function positivePart(value: number): number {
  return value > 0 ? value : 0;
}
