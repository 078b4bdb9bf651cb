import { warnIfDegrees } from "../../ops/columnar/degrees.js";
import { withoutEmptyParts } from "../../ops/columnar/parts.js";
import { pairDistances, pairsWithin } from "../../ops/distance.js";
import { eachPair, geosFlags, geosNumbers, geosTexts } from "../../ops/geos/drivers.js";
import { distances3d } from "../../ops/jsts/operations.js";
import { type Predicate, testPairs } from "../../ops/predicates.js";
import { matchesPattern } from "../../ops/relate-pattern.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { type PerRow, perRowNumbers, perRowSizes } from "./arguments.js";
import {
  type AlignOptions,
  itemsOf,
  type Other,
  type Pairing,
  pairUp,
  perPair,
  type With,
} from "./pairing.js";
import { resultOf, type Results } from "./results.js";

export interface DensifyOptions extends AlignOptions {
  /** Measure also between the vertices, at steps of this fraction of each edge. */
  densify?: number;
}

/** How a geometry lies to another: one for all rows, or the one with the same label in another series. */
export abstract class Relations<R extends Results> {
  /** Whether the two have any point in common. */
  intersects<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("intersects", "intersects", this, other, options);
  }

  /** Whether the two have no point in common. */
  disjoint<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("disjoint", "disjoint", this, other, options);
  }

  /** Whether the other lies in this one, and not only on its boundary. The reverse of `within`. */
  contains<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("contains", "contains", this, other, options);
  }

  /** Whether the other lies in this one's interior, without touching its boundary. */
  contains_properly<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("contains_properly", "contains_properly", this, other, options);
  }

  /**
   * Whether this lies in the other, and not only on its boundary. To find the rows that lie in any of many
   * polygons, use `sfilter` or `sjoin`.
   */
  within<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("within", "within", this, other, options);
  }

  /** Whether no point of the other lies outside this one. Unlike `contains`, the boundary counts. */
  covers<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("covers", "covers", this, other, options);
  }

  /** Whether no point of this lies outside the other. Unlike `within`, the boundary counts. */
  covered_by<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("covered_by", "covered_by", this, other, options);
  }

  /** Whether the two meet only at their boundaries. */
  touches<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("touches", "touches", this, other, options);
  }

  /** Whether the interiors meet in something of lower dimension, as when a line passes through a polygon. */
  crosses<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("crosses", "crosses", this, other, options);
  }

  /** Whether two geometries of one dimension share a part, while each also has a part of its own. */
  overlaps<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("overlaps", "overlaps", this, other, options);
  }

  /** Whether the two cover the same points, whatever their vertices and direction. */
  geom_equals<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    return test("geom_equals", "equals", this, other, options);
  }

  /** Whether the two have the same vertices in the same order, each within `tolerance` in x and y. */
  geom_equals_exact<O extends Other>(
    other: O,
    tolerance: PerRow,
    options?: AlignOptions,
  ): With<R, O>["boolean"] {
    const call = "geom_equals_exact";
    return perPair(call, this, other, options, (pairing) =>
      geosFlags(call, "equalsExact", itemsOf(pairing), perRowSizes(tolerance, pairing, `${call}: tolerance`)),
    );
  }

  /** Whether the two have the same vertices in the same order, to `decimal` places (6 by default). */
  geom_almost_equals<O extends Other>(
    other: O,
    options?: AlignOptions & { decimal?: number },
  ): With<R, O>["boolean"] {
    const { decimal = 6, align } = checkOptions("geom_almost_equals", options, {
      decimal: "integer",
      align: "boolean",
    });
    return this.geom_equals_exact(other, 0.5 * 10 ** -decimal, { align });
  }

  /** Whether the two have the same type and exactly the same vertices in the same order, z and m included. */
  geom_equals_identical<O extends Other>(other: O, options?: AlignOptions): With<R, O>["boolean"] {
    const call = "geom_equals_identical";
    return perPair(call, this, other, options, (pairing) =>
      geosFlags(call, "equalsIdentical", itemsOf(pairing)),
    );
  }

  /** The DE-9IM matrix, such as "212101212": the dimension in which interiors, boundaries and exteriors meet. */
  relate<O extends Other>(other: O, options?: AlignOptions): With<R, O>["text"] {
    return perPair("relate", this, other, options, (pairing) =>
      geosTexts("relate", "relate", itemsOf(pairing)),
    );
  }

  /** Whether the DE-9IM matrix fits a pattern of nine characters, each 0, 1, 2, T, F or *. */
  relate_pattern<O extends Other>(other: O, pattern: string, options?: AlignOptions): With<R, O>["boolean"] {
    return perPair("relate_pattern", this, other, options, (pairing) =>
      matchesPattern(itemsOf(pairing), pattern),
    );
  }

  /** The shortest distance between the two, in the CRS's unit; 0 if they meet. */
  distance<O extends Other>(other: O, options?: AlignOptions): With<R, O>["number"] {
    return perPair("distance", this, other, options, (pairing) => {
      warnOfDegrees("distance", pairing);
      return pairDistances(pairing.left, pairing.right, pairing.pairs);
    });
  }

  /** Whether the two are no further apart than `distance`. */
  dwithin<O extends Other>(other: O, distance: PerRow, options?: AlignOptions): With<R, O>["boolean"] {
    return perPair("dwithin", this, other, options, (pairing) => {
      warnOfDegrees("dwithin", pairing);
      return pairsWithin(
        pairing.left,
        pairing.right,
        pairing.pairs,
        perRowNumbers(distance, pairing, "dwithin: distance"),
      );
    });
  }

  /** The shortest distance between the two in space. A geometry without z lies at height 0. */
  distance_3d<O extends Other>(other: O, options?: AlignOptions): With<R, O>["number"] {
    return perPair("distance_3d", this, other, options, (pairing) => {
      warnOfDegrees("distance_3d", pairing);
      return distances3d(pairing.left, pairing.right, pairing.pairs);
    });
  }

  /** How far any vertex of either lies from the other geometry: a measure of how unlike two shapes are. */
  hausdorff_distance<O extends Other>(other: O, options?: DensifyOptions): With<R, O>["number"] {
    return unlikeness("hausdorff", this, other, options);
  }

  /** The shortest leash that lets two walkers follow the two lines from start to end, vertex by vertex. */
  frechet_distance<O extends Other>(other: O, options?: DensifyOptions): With<R, O>["number"] {
    return unlikeness("frechet", this, other, options);
  }
}

function test<T>(
  call: string,
  predicate: Predicate,
  owner: unknown,
  other: unknown,
  options?: AlignOptions,
): T {
  return perPair(call, owner, other, options, ({ left, right, pairs }) =>
    testPairs(predicate, left, right, pairs, call),
  );
}

function warnOfDegrees(call: string, { left, crs }: Pairing): void {
  warnIfDegrees(call, left, crs);
}

function unlikeness<T>(
  name: "hausdorff" | "frechet",
  owner: unknown,
  other: unknown,
  options?: DensifyOptions,
): T {
  const call = `${name}_distance`;
  const { align, densify } = checkOptions(call, options, { densify: "positive", align: "boolean" });
  const pairing = pairUp(call, owner, other, align);
  warnOfDegrees(call, pairing);
  // With an empty member, GEOS finds a geometry to be some way from itself.
  const items = eachPair(withoutEmptyParts(pairing.left), withoutEmptyParts(pairing.right), pairing.pairs);
  if (densify === undefined) return resultOf(pairing, geosNumbers(call, name, items));
  if (densify > 1) throw new GeonoteError(`${call}: densify is a fraction up to 1, but it is ${densify}.`);
  return resultOf(pairing, geosNumbers(call, `${name}Densified`, items, densify));
}
