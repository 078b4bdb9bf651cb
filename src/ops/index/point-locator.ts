import { orient2d } from "robust-predicates";
import { writeBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { COLLECTION, MULTI_POLYGON, POLYGON } from "../../geometry/types.js";
import { grown } from "../../support/arrays.js";

/** Where a point lies. They are bits, so that a predicate is a mask. */
export const EXTERIOR = 1;
export const BOUNDARY = 2;
export const INTERIOR = 4;

const ON_EDGE = -1;
const MOST_SCANNED_VERTICES = 12;
const SCANS_BEFORE_INDEXING = 3;
const MOST_BANDS_PER_EDGE = 6;

export function isPolygonal(type: number): boolean {
  return type === POLYGON || type === MULTI_POLYGON;
}

/**
 * Exact point-in-polygon tests against the rows of a column. A row that is asked about often gets its edges
 * sorted into horizontal bands, so that a test reads only the few edges at the point's height.
 */
export class PointLocator {
  private readonly scans: Uint8Array;
  /** For each row, where its bands start in `pool` and how many there are: 0 until it is indexed. */
  private readonly bands: Int32Array;
  /** For each row, its lowest y and its bands per unit of y. */
  private readonly scales: Float64Array;
  /** For each indexed row, the start of every band, then the bands' edges as places in `xy`. */
  private pool: Int32Array = new Int32Array(0);
  private poolLength = 0;

  constructor(private readonly column: GeometryColumn) {
    this.scans = new Uint8Array(column.size);
    this.bands = new Int32Array(column.size * 2);
    this.scales = new Float64Array(column.size * 2);
  }

  /** `INTERIOR`, `BOUNDARY` or `EXTERIOR`. Only polygons count: a point is exterior to anything else. */
  locate(row: number, x: number, y: number): number {
    const bandCount = this.bands[row * 2 + 1];
    if (bandCount === 0) return this.locateUnindexed(row, x, y);
    const band = (y - this.scales[row * 2]) * this.scales[row * 2 + 1];
    if (!(band >= 0 && band < bandCount)) return EXTERIOR;
    const { pool } = this;
    const { xy } = this.column;
    const at = this.bands[row * 2] + (band | 0);
    let crossings = 0;
    for (let i = pool[at], end = pool[at + 1]; i < end; i++) {
      const crossing = crossRay(xy, pool[i], x, y);
      if (crossing === ON_EDGE) return BOUNDARY;
      crossings ^= crossing;
    }
    return crossings === 0 ? EXTERIOR : INTERIOR;
  }

  private locateUnindexed(row: number, x: number, y: number): number {
    const { column } = this;
    const { rowOffsets, partOffsets } = column;
    if (column.types[row] === COLLECTION) {
      // Members may overlap, so their crossings cannot be pooled.
      let location = EXTERIOR;
      for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
        if (column.partType(row, part) !== POLYGON) continue;
        location = Math.max(location, scanRings(column, partOffsets[part], partOffsets[part + 1], x, y));
      }
      return location;
    }
    if (!isPolygonal(column.types[row])) return EXTERIOR;
    const isLarge = column.firstVertex(row + 1) - column.firstVertex(row) > MOST_SCANNED_VERTICES;
    if (isLarge && ++this.scans[row] === SCANS_BEFORE_INDEXING) this.index(row);
    return scanRings(column, partOffsets[rowOffsets[row]], partOffsets[rowOffsets[row + 1]], x, y);
  }

  private index(row: number): void {
    const { column } = this;
    const { xy } = column;
    const edges = edgesOf(column, row);
    const box = new Float64Array(4);
    writeBounds(xy, column.firstVertex(row), column.firstVertex(row + 1), box, 0);
    const bottom = box[1];
    const height = box[3] - bottom;
    let climb = 0;
    for (const edge of edges) climb += Math.abs(xy[edge + 3] - xy[edge + 1]);
    // A comb's teeth each cross every band, so it gets fewer bands.
    const scale = Math.min(edges.length / height, (edges.length * MOST_BANDS_PER_EDGE) / climb);
    if (!(scale > 0 && scale < Infinity)) return;
    const bandCount = Math.floor(height * scale) + 1;
    const lowBand = (edge: number): number => ((Math.min(xy[edge + 1], xy[edge + 3]) - bottom) * scale) | 0;
    const highBand = (edge: number): number => ((Math.max(xy[edge + 1], xy[edge + 3]) - bottom) * scale) | 0;

    const first = this.poolLength;
    const ends = new Int32Array(bandCount + 1);
    for (const edge of edges)
      for (let band = lowBand(edge), last = highBand(edge); band <= last; band++) ends[band]++;
    ends[0] += first + bandCount + 1;
    for (let band = 1; band <= bandCount; band++) ends[band] += ends[band - 1];
    this.poolLength = ends[bandCount];
    if (this.poolLength > this.pool.length) this.pool = grown(this.pool, this.poolLength);
    const { pool } = this;
    for (const edge of edges) {
      for (let band = lowBand(edge), last = highBand(edge); band <= last; band++) pool[--ends[band]] = edge;
    }
    pool.set(ends, first);
    this.bands[row * 2] = first;
    this.bands[row * 2 + 1] = bandCount;
    this.scales[row * 2] = bottom;
    this.scales[row * 2 + 1] = scale;
  }
}

const locators = new WeakMap<GeometryColumn, PointLocator>();

/** The column's own locator, so that what one query indexes serves the next. */
export function locatorOf(column: GeometryColumn): PointLocator {
  let locator = locators.get(column);
  if (locator === undefined) locators.set(column, (locator = new PointLocator(column)));
  return locator;
}

/** The place in `xy` at which each edge of a polygonal row starts. */
function edgesOf(column: GeometryColumn, row: number): Int32Array {
  const { rowOffsets, partOffsets, ringOffsets } = column;
  const firstRing = partOffsets[rowOffsets[row]];
  const endRing = partOffsets[rowOffsets[row + 1]];
  const edges = new Int32Array(ringOffsets[endRing] - ringOffsets[firstRing] - (endRing - firstRing));
  for (let ring = firstRing, count = 0; ring < endRing; ring++) {
    for (let vertex = ringOffsets[ring]; vertex < ringOffsets[ring + 1] - 1; vertex++)
      edges[count++] = vertex * 2;
  }
  return edges;
}

function scanRings(column: GeometryColumn, firstRing: number, endRing: number, x: number, y: number): number {
  const { ringOffsets, xy } = column;
  let crossings = 0;
  for (let ring = firstRing; ring < endRing; ring++) {
    for (let at = ringOffsets[ring] * 2, end = ringOffsets[ring + 1] * 2 - 2; at < end; at += 2) {
      const crossing = crossRay(xy, at, x, y);
      if (crossing === ON_EDGE) return BOUNDARY;
      crossings ^= crossing;
    }
  }
  return crossings === 0 ? EXTERIOR : INTERIOR;
}

/** 1 if the edge crosses the ray going right from the point, 0 if not, or `ON_EDGE`. */
function crossRay(xy: Float64Array, at: number, x: number, y: number): number {
  const y1 = xy[at + 1];
  const y2 = xy[at + 3];
  if ((y1 > y && y2 > y) || (y1 < y && y2 < y)) return 0;
  const x1 = xy[at];
  const x2 = xy[at + 2];
  if (!(x1 >= x || x2 >= x)) return 0;
  // An edge owns its lower end and not its upper one, so a ray through a vertex counts once.
  const straddles = y1 > y !== y2 > y ? 1 : 0;
  if (x1 > x && x2 > x) return straddles;
  const side = orient2d(x1, y1, x2, y2, x, y);
  if (side === 0) return ON_EDGE;
  return side < 0 === y2 > y1 ? straddles : 0;
}
