import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { pointColumn } from "../geometry/points.js";
import { MULTI_POLYGON, POLYGON } from "../geometry/types.js";
import { INTERIOR, isPolygonal } from "../ops/index/point-locator.js";
import { pointsInPolygons } from "../ops/index/points-in-polygons.js";
import { signedRingArea } from "../ops/columnar/measures.js";
import { IntList } from "../support/arrays.js";

const NONE = -1;

/**
 * Merges neighbouring polygons by cancelling the edges that they share, with no arithmetic on coordinates. That
 * keeps the number of polygons over every point, so a result that is valid is exactly their union; the caller
 * must check. It adds a missing row when the polygons share nothing, or are not plain polygons.
 */
export function addMergedNeighbours(out: GeometryBuilder, column: GeometryColumn, rows: Int32Array): void {
  const isPlain =
    rows.length > 1 &&
    rows.every(
      (row) => column.isMissing(row) || (isPolygonal(column.types[row]) && column.dimsOf(row) === 0),
    );
  const edges = isPlain ? new Edges(column, rows) : null;
  const polygons = edges?.hasCancelled ? edges.traceRings() : null;
  const nested = polygons && nestRings(polygons);
  if (!polygons || !nested) return out.addMissing();
  out.begin(nested.length > 1 ? MULTI_POLYGON : POLYGON);
  for (const rings of nested) {
    for (const ring of rings) out.copyRings(polygons, ring);
    if (nested.length > 1) out.endPart();
  }
  out.end();
}

/** The edges that no neighbour shares, each with its polygon on its right. A node is a distinct place. */
class Edges {
  hasCancelled = false;
  /** Each node's place in `xy`, and the first of its list of edges. */
  private readonly places = new IntList();
  private readonly firstEdges: Int32Array;
  private readonly nextEdges = new IntList();
  private readonly targets = new IntList();
  /** A hash table of nodes. */
  private readonly slots: Int32Array;
  private readonly xy: Float64Array;
  private readonly words: Int32Array;

  constructor(column: GeometryColumn, rows: Int32Array) {
    const { rowOffsets, partOffsets, ringOffsets, xy } = column;
    const vertexCount = rows.reduce(
      (sum, row) => sum + column.firstVertex(row + 1) - column.firstVertex(row),
      1,
    );
    this.firstEdges = new Int32Array(vertexCount).fill(NONE);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(vertexCount * 1.5))).fill(NONE);
    this.xy = xy;
    this.words = new Int32Array(xy.buffer, xy.byteOffset, xy.length * 2);
    for (const row of rows) {
      for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
        for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
          const isClockwise = signedRingArea(xy, ringOffsets[ring], ringOffsets[ring + 1]) < 0;
          this.addRing(
            ringOffsets[ring],
            ringOffsets[ring + 1],
            isClockwise === (ring === partOffsets[part]),
          );
        }
      }
    }
  }

  /** A polygon for each ring that the edges make. A walk that returns to a node closes a ring there. */
  traceRings(): GeometryColumn | null {
    const { firstEdges, xy } = this;
    const rings = new GeometryBuilder();
    const path: number[] = [];
    const stepOf = new Int32Array(this.places.length).fill(NONE);
    const addVertex = (node: number): void =>
      rings.vertex(xy[this.places.values[node]], xy[this.places.values[node] + 1]);
    for (let start = 0; start < stepOf.length; start++) {
      for (let node = start; path.length > 0 || firstEdges[node] !== NONE;) {
        const edge = firstEdges[node];
        if (edge === NONE) return null;
        firstEdges[node] = this.nextEdges.values[edge];
        stepOf[node] = path.push(node) - 1;
        node = this.targets.values[edge];
        if (stepOf[node] === NONE) continue;
        rings.begin(POLYGON);
        for (const visited of path.splice(stepOf[node])) {
          addVertex(visited);
          stepOf[visited] = NONE;
        }
        addVertex(node);
        rings.end();
      }
    }
    return rings.finish();
  }

  private addRing(start: number, end: number, isForward: boolean): void {
    let from = this.nodeAt(start * 2);
    for (let vertex = start + 1; vertex < end; vertex++) {
      const to = this.nodeAt(vertex * 2);
      if (to === from) continue;
      if (isForward) this.addEdge(from, to);
      else this.addEdge(to, from);
      from = to;
    }
  }

  private addEdge(from: number, to: number): void {
    const { firstEdges } = this;
    const nextEdges = this.nextEdges.values;
    for (let edge = firstEdges[to], before = NONE; edge !== NONE; before = edge, edge = nextEdges[edge]) {
      if (this.targets.values[edge] !== from) continue;
      if (before === NONE) firstEdges[to] = nextEdges[edge];
      else nextEdges[before] = nextEdges[edge];
      this.hasCancelled = true;
      return;
    }
    this.nextEdges.push(firstEdges[from]);
    firstEdges[from] = this.targets.length;
    this.targets.push(to);
  }

  private nodeAt(place: number): number {
    const { slots, words, xy, places } = this;
    let hash = 0;
    for (let at = place * 2; at < place * 2 + 4; at++) {
      // Without the sign bit, so that -0 is 0.
      hash = Math.imul(hash ^ (words[at] & 0x7fffffff), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const node = slots[slot];
      if (node === NONE) {
        places.push(place);
        return (slots[slot] = places.length - 1);
      }
      if (xy[places.values[node]] === xy[place] && xy[places.values[node] + 1] === xy[place + 1]) return node;
    }
  }
}

/** Each clockwise ring, followed by the other rings for which it is the smallest one around. */
function nestRings(rings: GeometryColumn): number[][] | null {
  const { ringOffsets, xy } = rings;
  const areas = Array.from(
    rings.types,
    (_, ring) => -signedRingArea(xy, ringOffsets[ring], ringOffsets[ring + 1]),
  );
  const polygons = new Map<number, number[]>();
  const holes: number[] = [];
  areas.forEach((area, ring) => (area > 0 ? polygons.set(ring, [ring]) : holes.push(ring)));
  // A hole may touch its shell at a vertex, but not along an edge.
  const probes = new Float64Array(holes.length * 2).map((_, i) => {
    const at = ringOffsets[holes[i >> 1]] * 2 + (i & 1);
    return (xy[at] + xy[at + 2]) / 2;
  });
  const shellOf = holes.map(() => NONE);
  if (holes.length > 0) {
    const { left, right } = pointsInPolygons(pointColumn(probes), rings, INTERIOR);
    left.forEach((hole, i) => {
      const area = areas[right[i]];
      if (area > -areas[holes[hole]] && (shellOf[hole] === NONE || area < areas[shellOf[hole]]))
        shellOf[hole] = right[i];
    });
  }
  if (polygons.size === 0 || shellOf.includes(NONE)) return null;
  holes.forEach((hole, i) => polygons.get(shellOf[i])?.push(hole));
  return [...polygons.values()];
}
