import { orient2d } from "robust-predicates";
import type { GeometryColumn } from "../../geometry/column.js";
import { POINT } from "../../geometry/types.js";
import { IntList } from "../../support/arrays.js";
import { BoxTree } from "./box-tree.js";
import { BoxRuler, NearestSearch, ROUNDING_SLACK } from "./nearest-search.js";
import { EXTERIOR, locatorOf, type PointLocator } from "./point-locator.js";

const MOST_SCANNED_VERTICES = 48;

/** The edges of a row, as pairs of vertices. A lone vertex is an edge from itself to itself. */
export function edgeList(column: GeometryColumn, row: number, edges: IntList): IntList {
  const { rowOffsets, partOffsets, ringOffsets } = column;
  edges.length = 0;
  for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
    const last = ringOffsets[ring + 1] - 1;
    let vertex = ringOffsets[ring];
    do {
      edges.push(vertex);
      edges.push(Math.min(++vertex, last));
    } while (vertex < last);
  }
  return edges;
}

/** Whether the first vertex of any part of the row passes the test. */
export function somePartStart(
  column: GeometryColumn,
  row: number,
  passes: (vertex: number) => boolean,
): boolean {
  const { rowOffsets, partOffsets, ringOffsets } = column;
  for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
    if (partOffsets[part] < partOffsets[part + 1] && passes(ringOffsets[partOffsets[part]])) return true;
  }
  return false;
}

/** Distances in the plane between rows of two columns, one pair at a time, as a search needs them. */
export class RowDistance {
  private readonly left: Side;
  private readonly right: Side;
  private readonly search = new NearestSearch(1, false);

  constructor(left: GeometryColumn, right: GeometryColumn) {
    this.left = new Side(left);
    this.right = new Side(right);
  }

  /** The distance between two rows that are not blank; if it is over `bound`, anything over that. */
  between(leftRow: number, rightRow: number, bound: number): number {
    const { left, right } = this;
    if (
      left.holdsPartOf(leftRow, right.column, rightRow) ||
      right.holdsPartOf(rightRow, left.column, leftRow)
    )
      return 0;
    return left.vertexCount(leftRow) <= right.vertexCount(rightRow)
      ? this.betweenEdges(left, leftRow, right, rightRow, bound)
      : this.betweenEdges(right, rightRow, left, leftRow, bound);
  }

  private betweenEdges(small: Side, smallRow: number, large: Side, largeRow: number, bound: number): number {
    const { xy } = small.column;
    const { values: edges, length } = edgeList(small.column, smallRow, small.edges);
    const ruler = large.rulerOf(largeRow);
    if (ruler === null) edgeList(large.column, largeRow, large.edges);
    let least = Infinity;
    for (let i = 0; i < length && least > 0; i += 2) {
      if (ruler !== null) {
        ruler.aim(xy, edges[i], edges[i + 1]);
        this.search.run(ruler.tree, ruler, Math.min(least, bound));
        if (this.search.count > 0) least = this.search.distances[0];
        continue;
      }
      const others = large.edges.values;
      for (let j = 0; j < large.edges.length; j += 2) {
        const distance = edgeToEdge(xy, edges[i], edges[i + 1], large.column.xy, others[j], others[j + 1]);
        if (distance < least) least = distance;
      }
    }
    return least;
  }
}

class Side {
  readonly edges = new IntList();
  private locator: PointLocator | undefined;
  private readonly rulers = new Map<number, EdgeRuler>();

  constructor(readonly column: GeometryColumn) {}

  vertexCount(row: number): number {
    return this.column.firstVertex(row + 1) - this.column.firstVertex(row);
  }

  holdsPartOf(row: number, other: GeometryColumn, otherRow: number): boolean {
    if (this.column.types[row] === POINT) return false;
    const locator = (this.locator ??= locatorOf(this.column));
    const { xy } = other;
    return somePartStart(
      other,
      otherRow,
      (vertex) => locator.locate(row, xy[vertex * 2], xy[vertex * 2 + 1]) !== EXTERIOR,
    );
  }

  /** An index of the row's edges, if it has enough to repay one. */
  rulerOf(row: number): EdgeRuler | null {
    if (this.vertexCount(row) <= MOST_SCANNED_VERTICES) return null;
    let ruler = this.rulers.get(row);
    if (ruler === undefined) {
      ruler = new EdgeRuler(this.column.xy, edgeList(this.column, row, new IntList()).finish());
      this.rulers.set(row, ruler);
    }
    return ruler;
  }
}

/** Measures from one edge to the edges of a row. */
class EdgeRuler extends BoxRuler {
  private sourceXy: Float64Array;
  private from = 0;
  private to = 0;

  constructor(
    private readonly xy: Float64Array,
    private readonly edges: Int32Array,
  ) {
    const boxes = new Float64Array(edges.length * 2);
    for (let i = 0; i < edges.length; i += 2) writeEdgeBox(xy, edges[i], edges[i + 1], boxes, i * 2);
    super(new BoxTree(boxes));
    this.sourceXy = xy;
  }

  aim(xy: Float64Array, from: number, to: number): void {
    this.sourceXy = xy;
    this.from = from;
    this.to = to;
    writeEdgeBox(xy, from, to, this.box, 0);
  }

  slotDistance(slot: number, bound: number): number {
    if (this.gapTo(this.tree.slotBoxes, slot * 4) > bound * ROUNDING_SLACK) return NaN;
    const at = this.tree.items[slot] * 2;
    return edgeToEdge(this.sourceXy, this.from, this.to, this.xy, this.edges[at], this.edges[at + 1]);
  }
}

function writeEdgeBox(xy: Float64Array, from: number, to: number, out: Float64Array, at: number): void {
  for (let axis = 0; axis < 2; axis++) {
    out[at + axis] = Math.min(xy[from * 2 + axis], xy[to * 2 + axis]);
    out[at + axis + 2] = Math.max(xy[from * 2 + axis], xy[to * 2 + axis]);
  }
}

/** From the edge between vertices `a` and `b` of `p` to the edge between `c` and `d` of `q`. */
function edgeToEdge(p: Float64Array, a: number, b: number, q: Float64Array, c: number, d: number): number {
  if (a === b) return vertexToEdge(p, a, q, c, d);
  if (c === d) return vertexToEdge(q, c, p, a, b);
  if (sideOf(p, a, q, c, d) * sideOf(p, b, q, c, d) < 0 && sideOf(q, c, p, a, b) * sideOf(q, d, p, a, b) < 0)
    return 0;
  return Math.min(
    vertexToEdge(p, a, q, c, d),
    vertexToEdge(p, b, q, c, d),
    vertexToEdge(q, c, p, a, b),
    vertexToEdge(q, d, p, a, b),
  );
}

function sideOf(p: Float64Array, vertex: number, q: Float64Array, from: number, to: number): number {
  return Math.sign(
    orient2d(q[from * 2], q[from * 2 + 1], q[to * 2], q[to * 2 + 1], p[vertex * 2], p[vertex * 2 + 1]),
  );
}

/** The steps round as GEOS's do, so that both find the same ties. */
function vertexToEdge(p: Float64Array, vertex: number, q: Float64Array, from: number, to: number): number {
  let x = p[vertex * 2] - q[from * 2];
  let y = p[vertex * 2 + 1] - q[from * 2 + 1];
  const runX = q[to * 2] - q[from * 2];
  const runY = q[to * 2 + 1] - q[from * 2 + 1];
  const lengthSquared = runX * runX + runY * runY;
  const along = (x * runX + y * runY) / lengthSquared;
  if (along >= 1) {
    x = p[vertex * 2] - q[to * 2];
    y = p[vertex * 2 + 1] - q[to * 2 + 1];
  } else if (along > 0) {
    return Math.abs((x * runY - y * runX) / lengthSquared) * Math.sqrt(lengthSquared);
  }
  return Math.sqrt(x * x + y * y);
}
