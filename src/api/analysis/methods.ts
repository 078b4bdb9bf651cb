import { hasTree } from "../../ops/index/box-tree.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import type { Geometry } from "../geometry/index.js";
import type { Series } from "../series.js";
import { geometriesOf } from "../unwrap.js";
import type { Geometries } from "./arguments.js";
import { GeodesicMeasures } from "./geodesic.js";
import { type GridOptions, make_grid } from "./grid.js";
import {
  clip,
  type ClipOptions,
  explode,
  type ExplodeOptions,
  type Mask,
  selectBox,
  sfilter,
  type SfilterOptions,
  type Span,
} from "./selection.js";
import { SpatialIndex } from "./spatial-index.js";
import {
  count_points,
  type CountPointsOptions,
  distance_matrix,
  type DistanceMatrixOptions,
} from "./summaries.js";

/** The analyses that a `GeoSeries` and a `GeoDataFrame` share. */
export abstract class GeoAnalysisMethods {
  /**
   * A spatial index of the geometries. It is built on first use and then kept.
   * @example gdf.sindex.query(point, { predicate: "within" })
   */
  get sindex(): SpatialIndex {
    return new SpatialIndex(geometriesOf(this, "sindex").column);
  }

  /** Whether the spatial index has been built. */
  get has_sindex(): boolean {
    return hasTree(geometriesOf(this, "has_sindex").column.store);
  }

  /**
   * Areas, lengths, distances and buffers in metres on the Earth's ellipsoid, from any CRS.
   * @example countries.geodesic.area.div(1e6) // square kilometres
   */
  get geodesic(): GeodesicMeasures {
    return new GeodesicMeasures(geometriesOf(this, "geodesic"));
  }

  /**
   * The rows that meet a box, uncut. `null` leaves an end open.
   * @example world.cx([-50, 50], [null, 0])
   */
  cx(x: Span, y: Span = null): this {
    return selectBox(this, x, y);
  }

  /**
   * The rows that relate to any geometry of `other`: by default, that intersect one.
   * @example schools.sfilter(flood_zones, { predicate: "within" })
   */
  sfilter(other: Geometry | Geometries, options?: SfilterOptions): this {
    return sfilter(this as never, other, options);
  }

  /** The rows that meet the mask, cut down to the part inside it. The mask is geometries, or `[minx, miny, maxx, maxy]`. */
  clip(mask: Mask, options?: ClipOptions): this {
    return clip(this as never, mask, options);
  }

  /**
   * A row for each part of each multi-geometry or collection. For a frame, `column` may name another geometry
   * column, or a column of arrays.
   */
  explode(options?: ExplodeOptions): this;
  explode(column: string | null, options?: ExplodeOptions): this;
  explode(column?: unknown, options?: ExplodeOptions): this {
    return explode(this as never, column as string, options);
  }

  /**
   * How many of the points are in each geometry.
   * @example boroughs.assign({ stations: boroughs.count_points(stations) })
   */
  count_points(points: Geometries, options?: CountPointsOptions): Series {
    return count_points(this as never, points, options);
  }

  /** The distance from every geometry to every one of `other`, or to each other. Columns are named by the labels of `other`. */
  distance_matrix(options?: DistanceMatrixOptions): DataFrame;
  distance_matrix(other: Geometry | Geometries, options?: DistanceMatrixOptions): DataFrame;
  distance_matrix(other?: unknown, options?: DistanceMatrixOptions): DataFrame {
    return distance_matrix(this as never, other as Geometries, options);
  }

  /** A square or hexagonal grid over the geometries. `cell_size` is the distance between opposite sides of a cell. */
  make_grid(cell_size: number, options?: GridOptions): GeoSeries {
    return make_grid(this as never, cell_size, options);
  }
}
