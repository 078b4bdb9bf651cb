import { COLLECTION, MISSING, singleType, XY } from "./types.js";

/** How the parts of collections are grouped. Only columns that hold a collection have it. */
export interface Nesting {
  /** The simple type of every part of the column. */
  readonly partTypes: Uint8Array;
  /** Row to its stretch of `outline`, which is empty unless the row is a collection. */
  readonly outlineOffsets: Int32Array;
  /**
   * A (type, count) pair for the collection and each geometry in it, parents first. The count is of members
   * for a collection and of parts for anything else.
   */
  readonly outline: Int32Array;
}

/** The arrays of a geometry column. They are never written to once the column exists. */
export interface GeometryArrays {
  /** A type code for each row. */
  readonly types: Uint8Array;
  /** Row to parts. A simple geometry has exactly one part, even when empty; a missing row has none. */
  readonly rowOffsets: Int32Array;
  /** Part to rings. A point or a line has one ring, a polygon its shell then its holes, an empty part none. */
  readonly partOffsets: Int32Array;
  /** Ring to vertices. No ring is empty, and a polygon's rings repeat their first vertex. */
  readonly ringOffsets: Int32Array;
  /** Interleaved x, y. */
  readonly xy: Float64Array;
  /** One value for each vertex, NaN in rows that lack the ordinate; `null` when all do. */
  readonly z: Float64Array | null;
  readonly m: Float64Array | null;
  /** `HAS_Z` and `HAS_M` bits for each row; `null` when every row is XY. */
  readonly dims: Uint8Array | null;
  readonly nesting: Nesting | null;
  /** The grid that `set_precision` put each row on, or 0. Later operations keep to it. */
  readonly grids?: Float64Array | null;
}

/**
 * The geometry store: any mix of geometries in flat arrays, nested as GeoArrow nests a multipolygon. Every
 * offset array starts at 0 and ends at the length of the next level. A collection's members are flattened into
 * its parts, so a loop over parts or vertices needs no recursion; `collectionMembers` restores the grouping.
 */
export class GeometryColumn implements GeometryArrays {
  readonly size: number;
  readonly types: Uint8Array;
  readonly rowOffsets: Int32Array;
  readonly partOffsets: Int32Array;
  readonly ringOffsets: Int32Array;
  readonly xy: Float64Array;
  readonly z: Float64Array | null;
  readonly m: Float64Array | null;
  readonly dims: Uint8Array | null;
  readonly nesting: Nesting | null;
  readonly grids: Float64Array | null;

  constructor(arrays: GeometryArrays) {
    this.size = arrays.types.length;
    this.types = arrays.types;
    this.rowOffsets = arrays.rowOffsets;
    this.partOffsets = arrays.partOffsets;
    this.ringOffsets = arrays.ringOffsets;
    this.xy = arrays.xy;
    this.z = arrays.z;
    this.m = arrays.m;
    this.dims = arrays.dims;
    this.nesting = arrays.nesting;
    this.grids = arrays.grids ?? null;
  }

  get vertexCount(): number {
    return this.xy.length / 2;
  }

  isMissing(row: number): boolean {
    return this.types[row] === MISSING;
  }

  /** Whether the row has no vertices, being empty or missing. */
  isBlank(row: number): boolean {
    return this.firstVertex(row) === this.firstVertex(row + 1);
  }

  /** The row's vertices run from `firstVertex(row)` up to `firstVertex(row + 1)`. */
  firstVertex(row: number): number {
    return this.ringOffsets[this.partOffsets[this.rowOffsets[row]]];
  }

  dimsOf(row: number): number {
    return this.dims === null ? XY : this.dims[row];
  }

  /** `POINT`, `LINE_STRING`, `LINEAR_RING` or `POLYGON`, for a part of the row. */
  partType(row: number, part: number): number {
    const type = this.types[row];
    return type === COLLECTION ? (this.nesting as Nesting).partTypes[part] : singleType(type);
  }

  /** A column that shares every array but the given ones: `column.with({ xy })` moves the vertices. */
  with(changes: Partial<GeometryArrays>): GeometryColumn {
    return new GeometryColumn({ ...this, grids: changes.xy ? null : this.grids, ...changes });
  }
}
