import type { JoinKind } from "../../analysis/join-tables.js";
import { nearestJoin, spatialJoin } from "../../analysis/sjoin.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import type { GeoSeries } from "../geo-series.js";
import { wrapGeoFrame } from "../internal.js";
import { tableOf } from "../unwrap.js";
import { namesOf, PREDICATE_RULES, type PredicateOptions, relationOf } from "./arguments.js";

/** What `sjoin` and `sjoin_nearest` have in common. */
export interface SpatialJoinOptions {
  /**
   * "inner" (the default) keeps matches only. "left" keeps every left row, "right" every right row with its own
   * geometry and label, and "outer" every row of both.
   */
  how?: JoinKind;
  /** Added, after an underscore, to a left column whose name the right frame has too. "left" by default. */
  lsuffix?: string;
  /** The same for the right frame. "right" by default. */
  rsuffix?: string;
}

/** Options of `sjoin`. */
export interface SjoinOptions extends SpatialJoinOptions, PredicateOptions {
  /** Columns of both frames that must be equal as well. */
  on_attribute?: string | readonly string[] | null;
}

/** Options of `sjoin_nearest`. */
export interface SjoinNearestOptions extends SpatialJoinOptions {
  /** Nothing farther than this is a match. */
  max_distance?: number | null;
  /** The name of a column to add, with the distance of each match. */
  distance_col?: string | null;
  /** Whether to pass over geometries that equal the row's own, as when a layer is joined to itself. */
  exclusive?: boolean;
  /** How many rows to match, nearest first. 1 by default. */
  k?: number;
  /** When rows tie for the last place, whether to keep "all" (the default) or the "first". */
  ties?: "all" | "first";
  /** Whether distances, `max_distance` too, are metres on the ellipsoid rather than units of the CRS. */
  geodesic?: boolean;
}

const JOIN_RULES = {
  how: ["inner", "left", "right", "outer"],
  lsuffix: "string",
  rsuffix: "string",
} as const;

/**
 * Puts the columns of `right` beside the rows of `left` that they relate to in space: by default, that they
 * intersect. A left row with several matches is repeated.
 * @example sjoin(cities, countries, { how: "left", predicate: "within" })
 */
export function sjoin(
  left: GeoDataFrame | GeoSeries,
  right: GeoDataFrame | GeoSeries,
  options?: SjoinOptions,
): GeoDataFrame {
  const given = checkOptions("sjoin", options, { ...JOIN_RULES, ...PREDICATE_RULES, on_attribute: "names" });
  const { how = "inner", lsuffix = "left", rsuffix = "right" } = given;
  const table = tableOf(left, "sjoin: left");
  const relation = relationOf("sjoin", { predicate: "intersects", ...given }, table.index);
  const layout = { how, suffixes: [lsuffix, rsuffix] as const, shared: namesOf(given.on_attribute) };
  return wrapGeoFrame(spatialJoin(table, tableOf(right, "sjoin: right"), relation, layout));
}

/**
 * Puts beside each row of `left` the columns of the nearest row of `right`. With `how: "right"`, each right row
 * gets its nearest left row.
 * @example sjoin_nearest(homes, stations, { k: 3, distance_col: "metres", geodesic: true })
 */
export function sjoin_nearest(
  left: GeoDataFrame | GeoSeries,
  right: GeoDataFrame | GeoSeries,
  options?: SjoinNearestOptions,
): GeoDataFrame {
  const call = "sjoin_nearest";
  const given = checkOptions(call, options, {
    ...JOIN_RULES,
    max_distance: "positive",
    distance_col: "string",
    exclusive: "boolean",
    k: "integer",
    ties: ["all", "first"],
    geodesic: "boolean",
  });
  const {
    how = "inner",
    lsuffix = "left",
    rsuffix = "right",
    k = 1,
    exclusive = false,
    geodesic = false,
  } = given;
  checkValue(call, "k", k, "positive");
  const tables = [tableOf(left, `${call}: left`), tableOf(right, `${call}: right`)] as const;
  const distanceName = given.distance_col ?? undefined;
  if (distanceName === tables[how === "right" ? 1 : 0].geometryName) {
    throw new GeonoteError(
      `${call}: distance_col is ${quote(distanceName)}, the name of the geometry column. Choose another name.`,
    );
  }
  const rule = {
    k,
    keepsTies: given.ties !== "first",
    maxDistance: given.max_distance ?? undefined,
    isExclusive: exclusive,
    isGeodesic: geodesic,
  };
  return wrapGeoFrame(nearestJoin(...tables, rule, { how, suffixes: [lsuffix, rsuffix], distanceName }));
}
