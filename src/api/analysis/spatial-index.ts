import { GeometryView } from "../../geometry/view.js";
import { treeOf } from "../../ops/index/box-tree.js";
import { nearestPairs } from "../../ops/index/nearest.js";
import type { Pairs } from "../../ops/index/pairs.js";
import {
  queryPairs,
  sameShapeTest,
  SPATIAL_PREDICATES,
  type SpatialPredicate,
} from "../../ops/index/query.js";
import { IntList } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type GeoColumn, valuesOf } from "../../table/columns/index.js";
import type { Labelled } from "../../table/table.js";
import type { Geometry } from "../geometry/index.js";
import { geometriesOf } from "../unwrap.js";
import {
  boundsOf,
  type Geometries,
  otherGeometries,
  PREDICATE_RULES,
  type PredicateOptions,
  relationOf,
} from "./arguments.js";

/** Matches as two arrays of positions: input geometry `inputs[i]` goes with the tree's geometry `matches[i]`. */
export type IndexPairs = [inputs: number[], matches: number[]];

/** Options of `query_nearest`. */
export interface QueryNearestOptions {
  /** Nothing farther than this is a match. */
  max_distance?: number | null;
  /** Whether to return `[matches, distances]`. */
  return_distance?: boolean;
  /** Whether to pass over geometries that equal the input. */
  exclusive?: boolean;
  /** Whether all that tie for nearest are matches (the default), or only the first. */
  all_matches?: boolean;
}

/** Options of `sindex.nearest`. */
export interface SindexNearestOptions extends Omit<QueryNearestOptions, "all_matches"> {
  /** Whether all that tie for nearest are matches (the default), or only the first. */
  return_all?: boolean;
}

/** Options of `query`. */
export interface QueryOptions extends PredicateOptions {
  /** Asks for matches in rising order, which is the order they always come in. */
  sort?: boolean;
  /** "indices" (the default), or "dense" for true or false for each geometry of the tree and each input. */
  output_format?: "indices" | "dense";
}

type Dense = { output_format: "dense" };
type WithDistance = { return_distance: true };

const COLUMN: unique symbol = Symbol("column");
const NEAREST_RULES = { max_distance: "positive", return_distance: "boolean", exclusive: "boolean" } as const;

/** What `STRtree` and `sindex` have in common. Null and empty geometries keep their positions and match nothing. */
export abstract class GeometryIndex {
  /** @internal */
  readonly [COLUMN]: GeoColumn;

  /** @internal */
  constructor(column: GeoColumn, leafSize?: number) {
    this[COLUMN] = column;
    treeOf(column.store, leafSize);
  }

  /** The indexed geometries, by position. */
  get geometries(): Geometry[] {
    return valuesOf(this[COLUMN]);
  }

  /** How many geometries are indexed, not counting null and empty ones. */
  get size(): number {
    return treeOf(this[COLUMN].store).size;
  }

  /**
   * The positions of the geometries for which `predicate(input, geometry)` holds, or without a predicate, whose
   * bounding boxes meet the input's. One input gives an array of positions; many give `[inputs, matches]`.
   * @example tree.query(box(0, 0, 5, 5), { predicate: "contains" })
   */
  query(geometry: Geometry | null, options: QueryOptions & Dense): boolean[];
  query(geometry: Geometry | null, options?: QueryOptions): number[];
  query(geometry: Geometries, options: QueryOptions & Dense): boolean[][];
  query(geometry: Geometries, options?: QueryOptions): IndexPairs;
  query(geometry: Geometry | Geometries | null, options?: QueryOptions): unknown {
    const given = checkOptions("query", options, {
      ...PREDICATE_RULES,
      sort: "boolean",
      output_format: ["indices", "dense"],
    });
    const { column, index } = inputOf(this, "query", geometry);
    const { store } = this[COLUMN];
    const pairs = queryPairs(column.store, store, relationOf("query", given, index));
    if (given.output_format !== "dense") return positionsOf(pairs, isSingle(geometry));
    const matrix = Array.from({ length: store.size }, () => new Array<boolean>(column.size).fill(false));
    pairs.right.forEach((row, i) => (matrix[row][pairs.left[i]] = true));
    return isSingle(geometry) ? matrix.flat() : matrix;
  }

  /** The positions of the nearest geometries, ties included. One input gives positions; many give `[inputs, matches]`. */
  query_nearest(geometry: Geometry | null, options: QueryNearestOptions & WithDistance): [number[], number[]];
  query_nearest(geometry: Geometry | null, options?: QueryNearestOptions): number[];
  query_nearest(geometry: Geometries, options: QueryNearestOptions & WithDistance): [IndexPairs, number[]];
  query_nearest(geometry: Geometries, options?: QueryNearestOptions): IndexPairs;
  query_nearest(geometry: Geometry | Geometries | null, options?: QueryNearestOptions): unknown {
    const given = checkOptions("query_nearest", options, { ...NEAREST_RULES, all_matches: "boolean" });
    return findNearest(this, inputOf(this, "query_nearest", geometry), given, isSingle(geometry));
  }
}

/**
 * An index of geometries by their bounding boxes, as in Shapely. Its answers are positions in the input.
 * @example new STRtree(points).query(polygon, { predicate: "contains" })
 */
export class STRtree extends GeometryIndex {
  /** `node_capacity` is the most geometries in one leaf of the tree. It changes speed, never answers. */
  constructor(geometries: Geometries, options?: { node_capacity?: number }) {
    const { node_capacity: leafSize } = checkOptions("STRtree", options, { node_capacity: "count" });
    if (leafSize !== undefined && leafSize < 2)
      throw new GeonoteError(`STRtree: node_capacity must be 2 or more, but it is ${leafSize}.`);
    super(geometriesOf(geometries, "STRtree: geometries").column, leafSize);
  }

  /** The position of the nearest geometry to each input, the first if several tie. An empty tree gives `null`, or `[]` for many. */
  nearest(geometry: Geometry): number | null;
  nearest(geometry: Geometries): number[];
  nearest(geometry: Geometry | Geometries): unknown {
    const input = inputOf(this, "nearest", geometry);
    const { store } = input.column;
    const blank = store.types.findIndex(
      (_, row) => store.isBlank(row) || Number.isNaN(store.xy[store.firstVertex(row) * 2]),
    );
    if (blank >= 0) {
      throw new GeonoteError(
        `nearest: the input${isSingle(geometry) ? "" : ` at position ${blank}`} is ${store.isMissing(blank) ? "null" : "empty"}, ` +
          "so nothing is nearest to it. query_nearest passes over such inputs.",
      );
    }
    const matches = findNearest(this, input, { all_matches: false }, true) as number[];
    return isSingle(geometry) ? (matches[0] ?? null) : matches;
  }
}

/** The index of a `GeoSeries` or `GeoDataFrame`, as in GeoPandas. Its answers are positions, for `iloc`. */
export class SpatialIndex extends GeometryIndex {
  /** Whether no geometry is indexed. */
  get is_empty(): boolean {
    return this.size === 0;
  }

  /** The predicates that `query` and `sjoin` take. */
  get valid_query_predicates(): (SpatialPredicate | null)[] {
    return [null, ...SPATIAL_PREDICATES];
  }

  /** The positions of the geometries whose bounding boxes meet `[minx, miny, maxx, maxy]` or `[x, y]`. */
  intersection(coordinates: ArrayLike<number>): number[] {
    const corners =
      coordinates?.length === 2
        ? [coordinates[0], coordinates[1], coordinates[0], coordinates[1]]
        : coordinates;
    const found = new IntList();
    treeOf(this[COLUMN].store).search(...boundsOf("intersection: coordinates", corners), found);
    return Array.from(found.finish().sort());
  }

  /** The nearest geometries as `[inputs, matches]`, even for one input. */
  nearest(
    geometry: Geometry | Geometries | null,
    options: SindexNearestOptions & WithDistance,
  ): [IndexPairs, number[]];
  nearest(geometry: Geometry | Geometries | null, options?: SindexNearestOptions): IndexPairs;
  nearest(geometry: Geometry | Geometries | null, options?: SindexNearestOptions): unknown {
    const given = checkOptions("nearest", options, { ...NEAREST_RULES, return_all: "boolean" });
    return findNearest(
      this,
      inputOf(this, "nearest", geometry),
      { ...given, all_matches: given.return_all },
      false,
    );
  }
}

function isSingle(geometry: unknown): boolean {
  return geometry === null || geometry instanceof GeometryView;
}

function inputOf(tree: GeometryIndex, call: string, geometry: unknown): Labelled<GeoColumn> {
  const input = geometry === null ? [null] : geometry;
  const { crs } = tree[COLUMN];
  return crs === null
    ? geometriesOf(input, `${call}: geometry`)
    : otherGeometries(call, "geometry", input, crs);
}

function positionsOf({ left, right }: Pairs, isFlat: boolean): number[] | IndexPairs {
  return isFlat ? Array.from(right) : [Array.from(left), Array.from(right)];
}

function findNearest(
  tree: GeometryIndex,
  { column }: Labelled<GeoColumn>,
  options: QueryNearestOptions,
  isFlat: boolean,
): unknown {
  const { store } = tree[COLUMN];
  const pairs = nearestPairs(column.store, store, {
    keepsTies: options.all_matches,
    maxDistance: options.max_distance ?? undefined,
    isSame: options.exclusive ? sameShapeTest(column.store, store) : undefined,
  });
  return options.return_distance
    ? [positionsOf(pairs, isFlat), Array.from(pairs.distances)]
    : positionsOf(pairs, isFlat);
}
