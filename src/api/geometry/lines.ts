import { warnIfDegrees } from "../../ops/columnar/degrees.js";
import { substrings } from "../../ops/cutting.js";
import { dissolveLines } from "../../ops/dissolve-lines.js";
import { geosGeometries, geosNumbers, someRows } from "../../ops/geos/drivers.js";
import { offsetPoints } from "../../ops/jsts/operations.js";
import { requireKind } from "../../ops/type-checks.js";
import { range } from "../../support/arrays.js";
import { checkOptions } from "../../support/options.js";
import { labelledOf } from "../unwrap.js";
import { type PerRow, perRowNumbers } from "./arguments.js";
import { type AlignOptions, itemsOf, type Other, pairUp, type With } from "./pairing.js";
import { perRow, resultOf, type Results, subjectOf, viaGeos } from "./results.js";

export interface AlongOptions {
  /** Whether distances along the line are fractions of its length. */
  normalized?: boolean;
}

export interface InterpolateOptions extends AlongOptions {
  /** How far to the left of the line the point lies, or to the right if negative. */
  offset?: PerRow;
}

/** Positions along lines, and joining lines. */
export abstract class LineMethods<R extends Results> {
  /**
   * The point at `distance` along a line, counted from its end if negative. A single line given many distances
   * gives a series of points.
   */
  interpolate<D extends PerRow>(distance: D, options?: InterpolateOptions): With<R, D>["geometry"] {
    const call = "interpolate";
    const { normalized = false, offset } = checkOptions(call, options, {
      normalized: "boolean",
      offset: "any",
    });
    const { store, ...own } = subjectOf(this, call);
    requireKind(call, store, "lines");
    if (!normalized) warnIfDegrees(call, store, own.crs);
    const spread = own.single && typeof distance === "object";
    const shape = spread
      ? { ...own, single: false, index: labelledOf(distance, `${call}: distance`).index }
      : own;
    const rows = spread ? new Int32Array(shape.index.size) : range(0, store.size);
    const distances = perRowNumbers(distance, shape, `${call}: distance`);
    if (offset == null) {
      return resultOf(
        shape,
        geosGeometries(call, normalized ? "interpolateNormalized" : call, someRows(store, rows), distances),
      );
    }
    return resultOf(
      shape,
      offsetPoints(store, rows, distances, perRowNumbers(offset, shape, `${call}: offset`), normalized),
    );
  }

  /** How far along a line its nearest place to a point lies. */
  project<O extends Other>(other: O, options?: AlongOptions & AlignOptions): With<R, O>["number"] {
    const { normalized = false, align } = checkOptions("project", options, {
      normalized: "boolean",
      align: "boolean",
    });
    const pairing = pairUp("project", this, other, align);
    requireKind("project", pairing.left, "lines");
    requireKind("project", pairing.right, "points", "other geometry");
    if (!normalized) warnIfDegrees("project", pairing.left, pairing.crs);
    return resultOf(
      pairing,
      geosNumbers("project", normalized ? "projectNormalized" : "project", itemsOf(pairing)),
    );
  }

  /** The stretch of a line between two distances along it: backwards if the second is less, a point if equal. */
  substring(start_dist: PerRow, end_dist: PerRow, options?: AlongOptions): R["geometry"] {
    const { normalized = false } = checkOptions("substring", options, { normalized: "boolean" });
    const subject = subjectOf(this, "substring");
    if (!normalized) warnIfDegrees("substring", subject.store, subject.crs);
    const from = perRowNumbers(start_dist, subject, "substring: start_dist");
    const to = perRowNumbers(end_dist, subject, "substring: end_dist");
    return resultOf(subject, substrings(subject.store, from, to, normalized));
  }

  /** Joins the parts of a MultiLineString that meet end to end. With `directed`, none is turned round. */
  line_merge(options?: { directed?: boolean }): R["geometry"] {
    const { directed } = checkOptions("line_merge", options, { directed: "boolean" });
    return viaGeos(subjectOf(this, "line_merge"), "line_merge", directed ? "lineMergeDirected" : "lineMerge");
  }

  /** The edges of lines or polygons, each only once, joined into the longest lines that do not branch. */
  dissolve_lines(): R["geometry"] {
    return perRow(this, "dissolve_lines", dissolveLines);
  }
}
