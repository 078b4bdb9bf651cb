import { geosGeometries } from "../../ops/geos/drivers.js";
import { splitPairs } from "../../ops/cutting.js";
import { combinePairs, type SetOperation } from "../../ops/set-operations.js";
import { requireKind } from "../../ops/type-checks.js";
import { checkOptions } from "../../support/options.js";
import { type PerRow, perRowSizes } from "./arguments.js";
import { type AlignOptions, itemsOf, type Other, pairUp, perPair, type With } from "./pairing.js";
import { resultOf, type Results } from "./results.js";

export interface SetOptions extends AlignOptions {
  /** Round the result's vertices to a grid of this size, which also removes slivers. */
  grid_size?: number;
}

export interface SplitOptions extends AlignOptions {
  /** How far from a line a point may lie and still cut it. By default, just enough to allow for rounding. */
  tolerance?: number;
}

/** Geometries made of two. */
export abstract class Combinations<R extends Results> {
  /** What lies in both. */
  intersection<O extends Other>(other: O, options?: SetOptions): With<R, O>["geometry"] {
    return combine("intersection", this, other, options);
  }

  /** What lies in either. To merge all the rows of a series, use `union_all()`. */
  union<O extends Other>(other: O, options?: SetOptions): With<R, O>["geometry"] {
    return combine("union", this, other, options);
  }

  /** What lies in this one and not in the other. */
  difference<O extends Other>(other: O, options?: SetOptions): With<R, O>["geometry"] {
    return combine("difference", this, other, options);
  }

  /** What lies in one of the two but not in both. */
  symmetric_difference<O extends Other>(other: O, options?: SetOptions): With<R, O>["geometry"] {
    return combine("symmetric_difference", this, other, options);
  }

  /** The shortest line from this to the other. */
  shortest_line<O extends Other>(other: O, options?: AlignOptions): With<R, O>["geometry"] {
    return perPair("shortest_line", this, other, options, (pairing) =>
      geosGeometries("shortest_line", "shortestLine", itemsOf(pairing)),
    );
  }

  /** The stretches that two lines share: a collection of those that run the same way, then those that do not. */
  shared_paths<O extends Other>(other: O, options?: AlignOptions): With<R, O>["geometry"] {
    return perPair("shared_paths", this, other, options, (pairing) => {
      requireKind("shared_paths", pairing.left, "lines");
      requireKind("shared_paths", pairing.right, "lines", "other geometry");
      return geosGeometries("shared_paths", "sharedPaths", itemsOf(pairing));
    });
  }

  /** Moves vertices and edges on to those vertices of the other that lie within `tolerance`. */
  snap<O extends Other>(other: O, tolerance: PerRow, options?: AlignOptions): With<R, O>["geometry"] {
    return perPair("snap", this, other, options, (pairing) =>
      geosGeometries("snap", "snap", itemsOf(pairing), perRowSizes(tolerance, pairing, "snap: tolerance")),
    );
  }

  /** A collection of the pieces left by cutting a line at points or lines, or a polygon along lines. */
  split<O extends Other>(splitter: O, options?: SplitOptions): With<R, O>["geometry"] {
    const { align, tolerance } = checkOptions("split", options, { tolerance: "number", align: "boolean" });
    const pairing = pairUp("split", this, splitter, align);
    if (tolerance !== undefined) perRowSizes(tolerance, pairing, "split: tolerance");
    return resultOf(pairing, splitPairs(pairing.left, pairing.right, pairing.pairs, tolerance));
  }
}

function combine<T>(operation: SetOperation, owner: unknown, other: unknown, options?: SetOptions): T {
  const { align, grid_size } = checkOptions(operation, options, { grid_size: "number", align: "boolean" });
  const pairing = pairUp(operation, owner, other, align);
  if (grid_size !== undefined) perRowSizes(grid_size, pairing, `${operation}: grid_size`);
  return resultOf(pairing, combinePairs(operation, pairing.left, pairing.right, pairing.pairs, grid_size));
}
