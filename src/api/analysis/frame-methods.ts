import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { FrameBase } from "../internal.js";
import type { Geometries } from "./arguments.js";
import { dissolve, type DissolveKeys, type DissolveOptions } from "./dissolve.js";
import { sjoin, sjoin_nearest, type SjoinNearestOptions, type SjoinOptions } from "./joins.js";
import { type Layers, overlay, type OverlayOptions } from "./overlay.js";
import {
  area_interpolate,
  type AreaInterpolateOptions,
  points_to_lines,
  type PointsToLinesOptions,
} from "./summaries.js";

/** The analyses that need a frame's columns as well as its geometry. */
export abstract class GeoFrameAnalysisMethods extends FrameBase {
  /**
   * Puts the columns of `other` beside the rows that they relate to in space: by default, that they intersect.
   * A row with several matches is repeated, and `index_right` holds the label of each match.
   * @example cities.sjoin(countries, { how: "left", predicate: "within" })
   */
  sjoin(other: GeoDataFrame | GeoSeries, options?: SjoinOptions): GeoDataFrame {
    return sjoin(this as never, other, options);
  }

  /**
   * Puts beside each row the columns of the nearest row of `other`, or of the `k` nearest.
   * @example homes.sjoin_nearest(stations, { distance_col: "metres", geodesic: true })
   */
  sjoin_nearest(other: GeoDataFrame | GeoSeries, options?: SjoinNearestOptions): GeoDataFrame {
    return sjoin_nearest(this as never, other, options);
  }

  /**
   * Cuts this layer and one or more others by each other. Each piece has the columns of the rows that it lies in.
   * @example parcels.overlay(flood_zones, { how: "identity" })
   */
  overlay(other: Layers, options?: OverlayOptions): GeoDataFrame {
    return overlay(this as never as GeoDataFrame, other, options);
  }

  /**
   * Merges the geometries of the rows that share a key, or of all rows, and aggregates the other columns.
   * @example countries.dissolve("continent", { aggfunc: { pop_est: "sum" } })
   */
  dissolve(options?: DissolveOptions & { by?: DissolveKeys }): GeoDataFrame;
  dissolve(by: DissolveKeys, options?: DissolveOptions): GeoDataFrame;
  dissolve(by?: unknown, options?: DissolveOptions): GeoDataFrame {
    return dissolve(this as never, by as DissolveKeys, options);
  }

  /**
   * Joins points up into lines: a row for each group, with the `by` columns and the line.
   * @example fixes.points_to_lines({ by: "animal", order_by: "time" })
   */
  points_to_lines(options?: PointsToLinesOptions): GeoDataFrame {
    return points_to_lines(this as never, options);
  }

  /**
   * The target polygons, with columns of these polygons carried over by the area that they share.
   * @example tracts.area_interpolate(hexagons, { extensive_variables: "population" })
   */
  area_interpolate(target: Geometries, options: AreaInterpolateOptions): GeoDataFrame {
    return area_interpolate(this as never, target, options);
  }
}
