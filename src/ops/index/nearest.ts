import { writeBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { isAllPoints } from "../../geometry/points.js";
import { POINT } from "../../geometry/types.js";
import { grown, IntList } from "../../support/arrays.js";
import { Progress } from "../../support/progress.js";
import { type BoxTree, treeOf } from "./box-tree.js";
import { BoxRuler, NearestSearch, ROUNDING_SLACK, type Ruler } from "./nearest-search.js";
import { type Pairs, sortByLeft } from "./pairs.js";
import { RowDistance } from "./row-distance.js";
import { visitOrder } from "./visit-order.js";

export interface NearestRule {
  /** How many rows to find; 1 by default. */
  k?: number;
  /** Whether all the rows that tie for the last place are kept, or only the first. True by default. */
  keepsTies?: boolean;
  maxDistance?: number;
  /** Says whether two rows that touch are the same shape, and so are to be passed over. */
  isSame?: (inputRow: number, treeRow: number) => boolean;
}

/** A ruler between the rows of one column and a tree of another's. */
export interface RowRuler extends Ruler {
  readonly tree: BoxTree;
  aim(row: number): void;
}

const ROWS_PER_REPORT = 1024;

/** For each row of `input` that is not blank, the nearest rows of `target`, nearest first. */
export function nearestPairs(
  input: GeometryColumn,
  target: GeometryColumn,
  { k = 1, keepsTies = true, maxDistance = Infinity, isSame }: NearestRule,
  ruler: RowRuler = planarRuler(input, target),
): Required<Pairs> {
  if (isSame !== undefined) ruler = new ExclusiveRuler(ruler, isSame);
  const search = new NearestSearch(k, keepsTies);
  const left = new IntList(input.size);
  const right = new IntList(input.size);
  let distances = new Float64Array(input.size);
  const order = visitOrder(input, ruler.tree);
  const hasNoBlanks = isAllPoints(input);
  const progress = new Progress("Finding the nearest", input.size);
  try {
    for (let i = 0; i < order.length; i++) {
      if ((i + 1) % ROWS_PER_REPORT === 0) progress.advance(ROWS_PER_REPORT);
      const row = order[i];
      if (!hasNoBlanks && input.isBlank(row)) continue;
      ruler.aim(row);
      search.run(ruler.tree, ruler, maxDistance);
      if (left.length + search.count > distances.length)
        distances = grown(distances, left.length + search.count);
      for (let j = 0; j < search.count; j++) {
        distances[left.length] = search.distances[j];
        left.push(row);
        right.push(search.items[j]);
      }
    }
  } finally {
    progress.finish();
  }
  const pairs = { left: left.finish(), right: right.finish(), distances: distances.subarray(0, left.length) };
  return sortByLeft(pairs, input.size) as Required<Pairs>;
}

/** Whether every row that is not blank has a type that passes the test. */
export function holdsOnly(column: GeometryColumn, passes: (type: number) => boolean): boolean {
  const { types } = column;
  for (let row = 0; row < types.length; row++) if (!passes(types[row]) && !column.isBlank(row)) return false;
  return true;
}

export function holdsOnlyPoints(column: GeometryColumn): boolean {
  if (isAllPoints(column)) return true;
  return column.vertexCount <= column.size && holdsOnly(column, (type) => type === POINT);
}

function planarRuler(input: GeometryColumn, target: GeometryColumn): RowRuler {
  const arePoints = holdsOnlyPoints(input) && holdsOnlyPoints(target);
  return new PlanarRuler(treeOf(target), input, arePoints ? null : new RowDistance(input, target));
}

class PlanarRuler extends BoxRuler implements RowRuler {
  private row = 0;
  /** Whether row `i` is vertex `i`, which saves reading the offsets out of order. */
  private readonly isFlat: boolean;

  /** Between points, the gap between boxes is the distance, and `exact` is null. */
  constructor(
    tree: BoxTree,
    private readonly input: GeometryColumn,
    private readonly exact: RowDistance | null,
  ) {
    super(tree);
    this.isFlat = isAllPoints(input);
  }

  aim(row: number): void {
    this.row = row;
    const { input, box } = this;
    if (this.isFlat) writeBounds(input.xy, row, row + 1, box, 0);
    else writeBounds(input.xy, input.firstVertex(row), input.firstVertex(row + 1), box, 0);
  }

  override nodeGap(node: number): number {
    return Number.isNaN(this.box[0]) ? NaN : this.gapTo(this.tree.nodeBoxes, node * 4);
  }

  slotDistance(slot: number, bound: number): number {
    const { slotBoxes, items } = this.tree;
    if (this.exact === null) {
      const dx = slotBoxes[slot * 4] - this.box[0];
      const dy = slotBoxes[slot * 4 + 1] - this.box[1];
      return Math.sqrt(dx * dx + dy * dy);
    }
    if (Number.isNaN(this.box[0]) || this.gapTo(slotBoxes, slot * 4) > bound * ROUNDING_SLACK) return NaN;
    return this.exact.between(this.row, items[slot], bound);
  }
}

class ExclusiveRuler implements RowRuler {
  readonly tree: BoxTree;
  private row = 0;

  constructor(
    private readonly ruler: RowRuler,
    private readonly isSame: (inputRow: number, treeRow: number) => boolean,
  ) {
    this.tree = ruler.tree;
  }

  aim(row: number): void {
    this.ruler.aim((this.row = row));
  }

  nodeGap(node: number): number {
    return this.ruler.nodeGap(node);
  }

  slotDistance(slot: number, bound: number): number {
    const distance = this.ruler.slotDistance(slot, bound);
    return distance === 0 && this.isSame(this.row, this.tree.items[slot]) ? NaN : distance;
  }
}
