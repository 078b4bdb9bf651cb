import { rowBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import type { IntList } from "../../support/arrays.js";

/**
 * A static tree of boxes, halved at the median of the longer side at every level. Unlike a Hilbert sort, that
 * is not thrown by one stray coordinate, and a search allocates nothing. Node 1 is the root, the children of
 * node `n` are `2n` and `2n + 1`, and the leaves are the nodes from `firstLeaf` on.
 */
export class BoxTree {
  /** The number of boxes held. Those that are NaN are left out. */
  readonly size: number;
  readonly firstLeaf: number;
  /** Slot to the position of its box in the input. */
  readonly items: Int32Array;
  /** Four numbers for each slot, and for each node. */
  readonly slotBoxes: Float64Array;
  readonly nodeBoxes: Float64Array;
  /** The slots of leaf `n` run from `leafStarts[n - firstLeaf]` up to the next start. */
  readonly leafStarts: Int32Array;
  private readonly stack = new Int32Array(64);

  constructor(boxes: Float64Array, leafSize = 8) {
    const items = new Int32Array(boxes.length / 4);
    let size = 0;
    for (let item = 0; item < items.length; item++) if (!Number.isNaN(boxes[item * 4])) items[size++] = item;
    this.size = size;
    this.items = items.subarray(0, size);
    const leaves = 2 ** Math.ceil(Math.log2(Math.max(1, size / leafSize)));
    this.firstLeaf = leaves;
    this.leafStarts = new Int32Array(leaves + 1);
    for (let leaf = 1; leaf <= leaves; leaf++) this.leafStarts[leaf] = Math.floor(size * (leaf / leaves));
    partition(this.items, boxes, this.leafStarts);
    this.slotBoxes = new Float64Array(size * 4);
    for (let at = 0; at < size * 4; at++) this.slotBoxes[at] = boxes[items[at >> 2] * 4 + (at & 3)];
    this.nodeBoxes = this.enclose(this.slotBoxes, 2);
  }

  /** A box for each node, from one for each slot. A box is its lows, then its highs, along `axes` axes. */
  enclose(slotBoxes: Float64Array, axes: number): Float64Array {
    const { firstLeaf, leafStarts } = this;
    const width = axes * 2;
    const nodeBoxes = new Float64Array(firstLeaf * 2 * width);
    for (let node = firstLeaf * 2 - 1; node > 0; node--) {
      const isLeaf = node >= firstLeaf;
      const source = isLeaf ? slotBoxes : nodeBoxes;
      const start = isLeaf ? leafStarts[node - firstLeaf] : node * 2;
      const end = isLeaf ? leafStarts[node - firstLeaf + 1] : node * 2 + 2;
      for (let axis = 0; axis < axes; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let at = start * width + axis; at < end * width; at += width) {
          if (source[at] < low) low = source[at];
          if (source[at + axes] > high) high = source[at + axes];
        }
        nodeBoxes[node * width + axis] = low;
        nodeBoxes[node * width + axis + axes] = high;
      }
    }
    return nodeBoxes;
  }

  /** Appends to `found` the items whose boxes meet the given one, in no particular order. */
  search(minX: number, minY: number, maxX: number, maxY: number, found: IntList): void {
    const { stack, nodeBoxes: nodes, slotBoxes: slots, firstLeaf, leafStarts, items } = this;
    stack[0] = 1;
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth];
      const at = node * 4;
      if (!(nodes[at] <= maxX && nodes[at + 1] <= maxY && nodes[at + 2] >= minX && nodes[at + 3] >= minY))
        continue;
      if (node < firstLeaf) {
        stack[depth++] = node * 2 + 1;
        stack[depth++] = node * 2;
        continue;
      }
      for (let slot = leafStarts[node - firstLeaf]; slot < leafStarts[node - firstLeaf + 1]; slot++) {
        const i = slot * 4;
        if (slots[i] <= maxX && slots[i + 1] <= maxY && slots[i + 2] >= minX && slots[i + 3] >= minY) {
          found.push(items[slot]);
        }
      }
    }
  }
}

/** Orders the items so that those of each node are neighbours in space. */
function partition(items: Int32Array, boxes: Float64Array, leafStarts: Int32Array): void {
  const xs = new Float64Array(items.length);
  const ys = new Float64Array(items.length);
  for (let slot = 0; slot < items.length; slot++) {
    const at = items[slot] * 4;
    xs[slot] = boxes[at] + boxes[at + 2] || 0;
    ys[slot] = boxes[at + 1] + boxes[at + 3] || 0;
  }
  const split = (firstLeaf: number, endLeaf: number): void => {
    if (endLeaf - firstLeaf < 2) return;
    const middleLeaf = (firstLeaf + endLeaf) / 2;
    const start = leafStarts[firstLeaf];
    const end = leafStarts[endLeaf];
    if (spread(xs, start, end) >= spread(ys, start, end))
      select(xs, ys, items, start, end - 1, leafStarts[middleLeaf]);
    else select(ys, xs, items, start, end - 1, leafStarts[middleLeaf]);
    split(firstLeaf, middleLeaf);
    split(middleLeaf, endLeaf);
  };
  split(0, leafStarts.length - 1);
}

/** The range of a sample of the values, which is enough to choose an axis. */
function spread(values: Float64Array, start: number, end: number): number {
  let low = Infinity;
  let high = -Infinity;
  for (let i = start, step = ((end - start) >> 5) | 1; i < end; i += step) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  return high - low;
}

/** Quickselect: puts the smaller keys before position `nth`, moving `others` and `items` with them. */
function select(
  keys: Float64Array,
  others: Float64Array,
  items: Int32Array,
  low: number,
  high: number,
  nth: number,
): void {
  // Scattered pivots keep sorted and symmetric inputs, such as the edges of a ring, from taking quadratic time.
  for (let seed = nth; low < high;) {
    seed = (Math.imul(seed, 1103515245) + 12345) | 0;
    const pivot = keys[low + ((seed >>> 4) % (high - low + 1))];
    let i = low;
    let j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i];
      const other = others[i];
      const item = items[i];
      keys[i] = keys[j];
      others[i] = others[j];
      items[i++] = items[j];
      keys[j] = key;
      others[j] = other;
      items[j--] = item;
    }
    if (nth <= j) high = j;
    else if (nth >= i) low = i;
    else return;
  }
}

const trees = new WeakMap<GeometryColumn, BoxTree>();

/** The tree of a column's rows. It is built once and lives as long as the column. */
export function treeOf(column: GeometryColumn, leafSize?: number): BoxTree {
  let tree = trees.get(column);
  if (tree === undefined) trees.set(column, (tree = new BoxTree(rowBounds(column), leafSize)));
  return tree;
}

export function hasTree(column: GeometryColumn): boolean {
  return trees.has(column);
}
