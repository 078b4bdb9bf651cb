import type { GeometryColumn } from "../../geometry/column.js";
import { BoxTree } from "../../ops/index/box-tree.js";
import type { RowRuler } from "../../ops/index/nearest.js";
import { positivePart } from "../../ops/index/nearest-search.js";
import { angleOfChord, GeodesicDistance, unitVectors } from "./distance.js";
import type { Globe } from "./globe.js";

/** Measures on the ellipsoid for a nearest search. Its boxes are in space, which has no seam and no poles. */
export class GeodesicRuler implements RowRuler {
  readonly tree: BoxTree;
  private readonly exact: GeodesicDistance;
  private readonly inputBoxes: Float64Array;
  private readonly slotBoxes: Float64Array;
  private readonly nodeBoxes: Float64Array;
  private row = 0;

  /** Both columns are in degrees. */
  constructor(
    private readonly globe: Globe,
    input: GeometryColumn,
    target: GeometryColumn,
  ) {
    this.exact = new GeodesicDistance(globe, input, target);
    this.inputBoxes = spaceBoxes(globe, input);
    const boxes = spaceBoxes(globe, target);
    // The tree only decides which rows go together, so a vertex of each will do.
    const anchors = new Float64Array(target.size * 4).fill(NaN);
    for (let row = 0; row < target.size; row++) {
      if (target.isBlank(row)) continue;
      for (let i = 0; i < 4; i++) anchors[row * 4 + i] = target.xy[target.firstVertex(row) * 2 + (i & 1)];
    }
    this.tree = new BoxTree(anchors);
    const { items } = this.tree;
    this.slotBoxes = new Float64Array(items.length * 6).map(
      (_, at) => boxes[items[Math.floor(at / 6)] * 6 + (at % 6)],
    );
    this.nodeBoxes = this.tree.enclose(this.slotBoxes, 3);
  }

  aim(row: number): void {
    this.row = row;
  }

  nodeGap(node: number): number {
    return this.gapTo(this.nodeBoxes, node * 6);
  }

  slotDistance(slot: number, bound: number): number {
    if (this.gapTo(this.slotBoxes, slot * 6) > bound) return NaN;
    return this.exact.between(this.row, this.tree.items[slot], bound);
  }

  private gapTo(boxes: Float64Array, at: number): number {
    const { inputBoxes } = this;
    let squared = 0;
    for (let axis = 0, own = this.row * 6; axis < 3; axis++, own++, at++) {
      squared +=
        (positivePart(boxes[at] - inputBoxes[own + 3]) + positivePart(inputBoxes[own] - boxes[at + 3])) ** 2;
    }
    return angleOfChord(squared) * this.globe.minorRadius;
  }
}

/** Three lows and three highs for each row, on the unit sphere, with room for the bulge between its vertices. */
function spaceBoxes(globe: Globe, column: GeometryColumn): Float64Array {
  const vectors = unitVectors(globe, column.xy);
  const boxes = new Float64Array(column.size * 6);
  for (let row = 0; row < column.size; row++) {
    const at = row * 6;
    let squaredDiagonal = 0;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let vertex = column.firstVertex(row), end = column.firstVertex(row + 1); vertex < end; vertex++) {
        low = Math.min(low, vectors[vertex * 3 + axis]);
        high = Math.max(high, vectors[vertex * 3 + axis]);
      }
      boxes[at + axis] = low;
      boxes[at + axis + 3] = high;
      squaredDiagonal += (high - low) ** 2;
    }
    const bulge = squaredDiagonal < 2 ? squaredDiagonal / 4 + 1e-12 : 2;
    for (let i = 0; i < 6; i++) boxes[at + i] += i < 3 ? -bulge : bulge;
  }
  return boxes;
}
