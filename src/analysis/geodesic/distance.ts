import type { GeometryColumn } from "../../geometry/column.js";
import { POINT } from "../../geometry/types.js";
import { ROUNDING_SLACK } from "../../ops/index/nearest-search.js";
import { edgeList, somePartStart } from "../../ops/index/row-distance.js";
import { IntList } from "../../support/arrays.js";
import { lazy } from "../../support/lazy.js";
import { type Edge, edgeToEdge, rowHolds } from "./edges.js";
import { type Globe, RADIANS } from "./globe.js";

const FEWEST_EDGES_KEPT = 16;

/**
 * Each vertex as x, y, z on the unit sphere that the ellipsoid shrinks to. Two vertices an angle apart there are
 * between that angle times the minor radius and that angle times the major radius apart on the ellipsoid.
 */
export function unitVectors(globe: Globe, xy: Float64Array): Float64Array {
  const vectors = new Float64Array((xy.length / 2) * 3);
  for (let vertex = 0; vertex < xy.length / 2; vertex++) {
    const lon = xy[vertex * 2] * RADIANS;
    const lat = xy[vertex * 2 + 1] * RADIANS;
    const reduced = Math.atan2(globe.minorRadius * Math.sin(lat), globe.majorRadius * Math.cos(lat));
    vectors[vertex * 3] = Math.cos(reduced) * Math.cos(lon);
    vectors[vertex * 3 + 1] = Math.cos(reduced) * Math.sin(lon);
    vectors[vertex * 3 + 2] = Math.sin(reduced);
  }
  return vectors;
}

export function angleOfChord(squaredChord: number): number {
  return 2 * Math.asin(Math.min(1, Math.sqrt(squaredChord) / 2));
}

/** Metres between rows of two columns in degrees, at their closest. */
export class GeodesicDistance {
  private readonly leftBall: (row: number) => Ball;
  private readonly rightBall: (row: number) => Ball;

  constructor(
    private readonly globe: Globe,
    private readonly left: GeometryColumn,
    private readonly right: GeometryColumn,
  ) {
    this.leftBall = ballsOf(globe, left);
    this.rightBall = ballsOf(globe, right);
  }

  /** The distance between two rows that are not blank; if it is over `bound`, anything over that. */
  between(leftRow: number, rightRow: number, bound: number): number {
    const { globe, left, right } = this;
    if (left.types[leftRow] === POINT && right.types[rightRow] === POINT) {
      return globe.distance(left.xy, left.firstVertex(leftRow), right.xy, right.firstVertex(rightRow));
    }
    const a = this.leftBall(leftRow);
    const b = this.rightBall(rightRow);
    const gap = this.gap(a, b);
    const isInside =
      gap <= 0 &&
      (somePartStart(left, leftRow, (vertex) => rowHolds(globe, right, rightRow, left.xy, vertex)) ||
        somePartStart(right, rightRow, (vertex) => rowHolds(globe, left, leftRow, right.xy, vertex)));
    return isInside ? 0 : this.closest(a, b, gap, bound);
  }

  private gap(a: Ball, b: Ball): number {
    return this.globe.distance(a.middle.xy, a.middle.from, b.middle.xy, b.middle.from) - a.radius - b.radius;
  }

  /** Halves the larger ball, and looks in the nearer half first. */
  private closest(a: Ball, b: Ball, gap: number, bound: number): number {
    if (gap > bound * ROUNDING_SLACK) return Infinity;
    if (a.isOneEdge && b.isOneEdge) return edgeToEdge(this.globe, a.middle, b.middle);
    const [whole, other] = b.isOneEdge || (!a.isOneEdge && a.radius >= b.radius) ? [a, b] : [b, a];
    const halves = whole.halves();
    const gaps = halves.map((half) => this.gap(half, other));
    const nearer = gaps[1] < gaps[0] ? 1 : 0;
    const least = this.closest(halves[nearer], other, gaps[nearer], bound);
    if (least === 0) return 0;
    return Math.min(least, this.closest(halves[1 - nearer], other, gaps[1 - nearer], Math.min(bound, least)));
  }
}

interface Vertices {
  readonly xy: Float64Array;
  readonly vectors: Float64Array;
  readonly majorRadius: number;
}

function ballsOf(globe: Globe, column: GeometryColumn): (row: number) => Ball {
  const { xy } = column;
  const vertices = lazy(() => ({ xy, vectors: unitVectors(globe, xy), majorRadius: globe.majorRadius }));
  const kept = new Map<number, Ball>();
  return (row) => {
    let ball = kept.get(row);
    if (ball === undefined) {
      const edges = edgeList(column, row, new IntList()).finish();
      ball = new Ball(vertices(), edges);
      if (edges.length >= FEWEST_EDGES_KEPT * 2) kept.set(row, ball);
    }
    return ball;
  };
}

/** A run of edges, all within `radius` metres of the start of the middle one. */
class Ball {
  readonly middle: Edge;
  readonly radius: number;
  readonly isOneEdge: boolean;
  private parts: Ball[] | undefined;

  constructor(
    private readonly vertices: Vertices,
    private readonly edges: Int32Array,
  ) {
    const { xy, vectors, majorRadius } = vertices;
    const at = (edges.length >> 2) * 2;
    this.middle = { xy, from: edges[at], to: edges[at + 1] };
    this.isOneEdge = edges.length === 2;
    const centre = edges[at] * 3;
    let farthest = 0;
    for (const vertex of edges) {
      let squared = 0;
      for (let axis = 0; axis < 3; axis++)
        squared += (vectors[vertex * 3 + axis] - vectors[centre + axis]) ** 2;
      farthest = Math.max(farthest, squared);
    }
    const angle = angleOfChord(farthest);
    // Near a hemisphere a ball stops being convex, and edges between its vertices may leave it.
    this.radius = angle < 1.5 ? angle * majorRadius + 1e-6 : Infinity;
  }

  halves(): Ball[] {
    const { vertices, edges } = this;
    const at = (edges.length >> 2) * 2;
    return (this.parts ??= [
      new Ball(vertices, edges.subarray(0, at)),
      new Ball(vertices, edges.subarray(at)),
    ]);
  }
}
