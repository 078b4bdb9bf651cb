import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { isAllPoints } from "../../geometry/points.js";
import { collectionMembers } from "../../geometry/rows.js";
import type { Bounds } from "../../geometry/types.js";
import { viewOf } from "../../geometry/view.js";
import { hilbertDistances } from "../../ops/columnar/hilbert.js";
import { coverageFaults, simplifyCoverage } from "../../ops/coverage.js";
import { allRows, geosGeometries } from "../../ops/geos/drivers.js";
import { samplePoints } from "../../ops/sampling.js";
import { UNION_METHODS, unionAll } from "../../ops/set-operations.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { seededRandom } from "../../support/random.js";
import { GeoColumn, IntegerColumn } from "../../table/columns/index.js";
import type { GeoSeries } from "../geo-series.js";
import { wrapSeries } from "../internal.js";
import type { Series } from "../series.js";
import { numbersOf, type PerRow, perRowSizes } from "./arguments.js";
import type { Geometry } from "./geometry.js";
import { freshSeries, perRow, resultOf, subjectOf } from "./results.js";

export interface UnionAllOptions {
  /**
   * "unary", the default, works on anything. "coverage" is much quicker, but wrong if polygons overlap.
   * "disjoint_subset" is quicker when the geometries fall into separate clusters.
   */
  method?: "unary" | "coverage" | "disjoint_subset";
  /** Round the result's vertices to a grid of this size. */
  grid_size?: number;
}

export interface TriangleOptions {
  /** Treat vertices this close together as one. */
  tolerance?: number;
  /** Give lines rather than polygons. */
  only_edges?: boolean;
}

export interface VoronoiOptions extends TriangleOptions {
  /** Make the cells reach at least to the bounds of this geometry. */
  extend_to?: Geometry | null;
  /** Give the cells in the order of the vertices, and for a series of points, with their labels. */
  ordered?: boolean;
}

export interface CoverageOptions {
  /** Also count gaps narrower than this as faults. */
  gap_width?: number;
}

export interface SampleOptions {
  /** Only "uniform": every place is as likely as any other. */
  method?: "uniform";
  /** A seed, which makes the points the same each time, or a function like `Math.random`. */
  rng?: number | (() => number);
}

export interface HilbertOptions {
  /** The rectangle that the curve fills; by default, that of the geometries' centres. */
  total_bounds?: ArrayLike<number>;
  /** The curve has 2^level cells along each side; at most 16, which is the default. */
  level?: number;
}

// GEOS's flags.
const ONLY_EDGES = 1;
const ORDERED = 2;

/** Operations on all the geometries of a column together. */
export abstract class ColumnMethods {
  /** `[minx, miny, maxx, maxy]` around all the geometries; NaN if there are none. */
  get total_bounds(): Bounds {
    return totalBounds(subjectOf(this, "total_bounds").store);
  }

  /** All the geometries merged into one. */
  union_all(options?: UnionAllOptions): Geometry {
    const { method, grid_size } = checkOptions("union_all", options, {
      method: UNION_METHODS,
      grid_size: "number",
    });
    const subject = subjectOf(this, "union_all");
    if (grid_size !== undefined) perRowSizes(grid_size, subject, "union_all: grid_size");
    return viewOf(unionAll(subject.store, { method, gridSize: grid_size }), 0) as Geometry;
  }

  /** The older name of `union_all()`. */
  get unary_union(): Geometry {
    return this.union_all();
  }

  /** What lies in every one of the geometries. */
  intersection_all(): Geometry {
    const { store } = subjectOf(this, "intersection_all");
    return viewOf(geosGeometries("intersection_all", "intersectionAll", allRows(store)), 0) as Geometry;
  }

  /** The Delaunay triangles between all the vertices, one in each row. */
  delaunay_triangles(options?: TriangleOptions): GeoSeries {
    const call = "delaunay_triangles";
    const { tolerance = 0, only_edges = false } = checkOptions(call, options, {
      tolerance: "number",
      only_edges: "boolean",
    });
    const { store, crs } = subjectOf(this, call);
    return freshSeries(
      partsOf(geosGeometries(call, "delaunay", allRows(store), tolerance, Number(only_edges))),
      crs,
    );
  }

  /** For each distinct vertex, the cell of places that are nearer to it than to any other. */
  voronoi_polygons(options?: VoronoiOptions): GeoSeries {
    const call = "voronoi_polygons";
    const rules = {
      tolerance: "number",
      extend_to: "any",
      only_edges: "boolean",
      ordered: "boolean",
    } as const;
    const { tolerance = 0, extend_to, only_edges, ordered } = checkOptions(call, options, rules);
    if (only_edges && ordered)
      throw new GeonoteError(`${call}: edges have no order. Leave out only_edges or ordered.`);
    const subject = subjectOf(this, call);
    const right =
      extend_to == null ? undefined : allRows(subjectOf(extend_to, `${call}: extend_to`).store).left;
    const flags = (only_edges ? ONLY_EDGES : 0) | (ordered ? ORDERED : 0);
    const cells = partsOf(
      geosGeometries(call, "voronoi", { ...allRows(subject.store), right }, tolerance, flags),
    );
    const keepsLabels = ordered && cells.size === subject.store.size && isAllPoints(subject.store);
    return keepsLabels ? resultOf(subject, cells) : freshSeries(cells, subject.crs);
  }

  /**
   * The polygons that the lines enclose, one in each row. Lines are first cut where they cross, unless `node` is
   * false. With `full`, it gives four series: polygons, cut edges, dangles and invalid rings.
   */
  polygonize(options: { node?: boolean; full: true }): [GeoSeries, GeoSeries, GeoSeries, GeoSeries];
  polygonize(options?: { node?: boolean; full?: false }): GeoSeries;
  polygonize(options?: { node?: boolean; full?: boolean }): GeoSeries | GeoSeries[] {
    const { node = true, full } = checkOptions("polygonize", options, { node: "boolean", full: "boolean" });
    const { store, crs } = subjectOf(this, "polygonize");
    const lines = node ? unionAll(store, { call: "polygonize" }) : store;
    const kinds = collectionMembers(geosGeometries("polygonize", "polygonize", allRows(lines)), 0);
    const series = ["polygons", "cut_edges", "dangles", "invalid_rings"].map((name, kind) =>
      freshSeries(collectionMembers(kinds, kind), crs, name),
    );
    return full ? series : series[0];
  }

  /** The area that the lines enclose, with rings inside rings as holes, one polygon in each row. */
  build_area(options?: { node?: boolean }): GeoSeries {
    const { node = true } = checkOptions("build_area", options, { node: "boolean" });
    const { store, crs } = subjectOf(this, "build_area");
    const lines = node ? unionAll(store, { call: "build_area" }) : store;
    return freshSeries(partsOf(geosGeometries("build_area", "buildArea", allRows(lines))), crs, "polygons");
  }

  /**
   * Simplifies polygons that tile an area, so that neighbours still meet exactly. Vertices go whose triangle is
   * under about `tolerance` squared. With `simplify_boundary: false`, only shared edges change.
   */
  simplify_coverage(tolerance: number, options?: { simplify_boundary?: boolean }): GeoSeries {
    const call = "simplify_coverage";
    const { simplify_boundary = true } = checkOptions(call, options, { simplify_boundary: "boolean" });
    checkValue(call, "tolerance", tolerance, "number");
    const subject = subjectOf(this, call);
    perRowSizes(tolerance, subject, `${call}: tolerance`);
    return resultOf(subject, simplifyCoverage(subject.store, tolerance, simplify_boundary));
  }

  /** Whether the polygons do not overlap, and neighbours have the same vertices along their shared edges. */
  is_valid_coverage(options?: CoverageOptions): boolean {
    const { gap_width = 0 } = checkOptions("is_valid_coverage", options, { gap_width: "number" });
    return (
      coverageFaults("is_valid_coverage", subjectOf(this, "is_valid_coverage").store, gap_width)
        .vertexCount === 0
    );
  }

  /** For each polygon, the edges that make `is_valid_coverage()` false; an empty line if it has none. */
  invalid_coverage_edges(options?: CoverageOptions): GeoSeries {
    const call = "invalid_coverage_edges";
    const { gap_width = 0 } = checkOptions(call, options, { gap_width: "number" });
    return perRow(this, call, (store) => coverageFaults(call, store, gap_width));
  }

  /** For each row, a multipoint of `size` random points in its polygons or along its lines. */
  sample_points(size: PerRow, options?: SampleOptions): GeoSeries {
    const call = "sample_points";
    const { rng } = checkOptions(call, options, { method: ["uniform"], rng: "any" });
    if (rng != null && typeof rng !== "function") checkValue(call, "rng", rng, "integer");
    const subject = subjectOf(this, call);
    const sizes = perRowSizes(size, subject, `${call}: size`);
    for (const count of typeof sizes === "number" ? [sizes] : sizes)
      checkValue(call, "size", count || 0, "count");
    const points = samplePoints(
      subject.store,
      sizes,
      typeof rng === "function" ? rng : seededRandom(rng ?? undefined),
    );
    return wrapSeries({
      name: "sampled_points",
      column: new GeoColumn(points, subject.crs),
      index: subject.index,
    });
  }

  /** How far along a Hilbert curve each geometry lies. Sorting by it keeps neighbours together. */
  hilbert_distance(options?: HilbertOptions): Series {
    const call = "hilbert_distance";
    const levels = Array.from({ length: 16 }, (_, i) => i + 1);
    const { total_bounds, level = 16 } = checkOptions(call, options, { total_bounds: "any", level: levels });
    const { store, index } = subjectOf(this, call);
    const blank = store.types.findIndex((_, row) => store.isBlank(row));
    if (blank >= 0)
      throw new GeonoteError(
        `${call}: row ${blank} is missing or empty, and so has no place. Filter such rows out first.`,
      );
    const extent = total_bounds == null ? undefined : numbersOf(total_bounds, `${call}: total_bounds`);
    if (extent && (extent.length !== 4 || !extent.every(Number.isFinite))) {
      throw new GeonoteError(`${call}: total_bounds must be four numbers: [minx, miny, maxx, maxy].`);
    }
    return wrapSeries({
      name: call,
      column: IntegerColumn.fromNumbers(hilbertDistances(store, level, extent)),
      index,
    });
  }
}

/** The parts of a column's only row. */
function partsOf(whole: GeometryColumn): GeometryColumn {
  return collectionMembers(whole, 0);
}
