import { type OverlayMode, overlayTables } from "../../analysis/overlay/overlay.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { wrapGeoFrame } from "../internal.js";
import { tableOf } from "../unwrap.js";

/** Options of `overlay`. */
export interface OverlayOptions {
  /**
   * Which pieces to keep: those in every layer ("intersection", the default), in any ("union"), in the first
   * ("identity"), in the first alone ("difference") or in exactly one ("symmetric_difference").
   */
  how?: OverlayMode;
  /** Whether to keep only the first layer's kind of geometry. Left out, others are dropped with a warning. */
  keep_geom_type?: boolean | null;
  /** Whether invalid polygons are repaired, or an error. Left out, they are repaired with a warning. */
  make_valid?: boolean;
  /** Rounds coordinates to multiples of this, so that edges which nearly coincide do so exactly. */
  grid_size?: number | null;
  /** Drops polygons whose mean width is less than this, and says how many. */
  sliver_tolerance?: number | null;
}

/** A layer to overlay, or several. */
export type Layers = GeoDataFrame | GeoSeries | readonly (GeoDataFrame | GeoSeries)[];

/**
 * Cuts layers by each other. Each piece has the columns of the rows that it lies in.
 * @example overlay(parcels, flood_zones, { how: "identity" })
 * @example overlay([a, b, c], { how: "union" })
 */
export function overlay(
  layers: readonly (GeoDataFrame | GeoSeries)[],
  options?: OverlayOptions,
): GeoDataFrame;
export function overlay(
  first: GeoDataFrame | GeoSeries,
  others: Layers,
  options?: OverlayOptions,
): GeoDataFrame;
export function overlay(first: Layers, second?: unknown, third?: OverlayOptions): GeoDataFrame {
  const [layers, options] = Array.isArray(first)
    ? [first, second as OverlayOptions]
    : [[first, second].flat(), third];
  const given = checkOptions("overlay", options, {
    how: ["intersection", "union", "identity", "symmetric_difference", "difference"],
    keep_geom_type: "boolean",
    make_valid: "boolean",
    grid_size: "positive",
    sliver_tolerance: "positive",
  });
  if (layers.length < 2)
    throw new GeonoteError(`overlay needs two layers or more, but it was given ${layers.length}.`);
  const tables = layers.map((layer, i) => tableOf(layer, `overlay: layer ${i + 1}`));
  return wrapGeoFrame(
    overlayTables(tables, {
      how: given.how ?? "intersection",
      keepsType: given.keep_geom_type ?? undefined,
      repairs: given.make_valid,
      gridSize: given.grid_size ?? undefined,
      sliverWidth: given.sliver_tolerance ?? undefined,
    }),
  );
}
