import { withoutEmptyParts } from "../../ops/columnar/parts.js";
import { changeVertices, withoutZM, withZ } from "../../ops/columnar/vertices.js";
import { eachRow, geosFlags, geosNumbers, geosTexts } from "../../ops/geos/drivers.js";
import { simplifyByArea } from "../../ops/jsts/simplify.js";
import { clipByRect } from "../../ops/set-operations.js";
import { isValid, makeValid } from "../../ops/validity.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import { leadingOptions, type PerRow, perRowNumbers, perRowSizes } from "./arguments.js";
import { perRow, planarSubjectOf, resultOf, type Results, subjectOf, viaGeos } from "./results.js";

export interface MakeValidOptions {
  /** "linework", the default, keeps every vertex; "structure" merges shells and takes away holes. */
  method?: "linework" | "structure";
  /** With "structure", whether parts that have collapsed to lines or points are kept; true by default. */
  keep_collapsed?: boolean;
}

export interface PrecisionOptions {
  /** "valid_output", the default, repairs the result; "pointwise" only rounds; "keep_collapsed" keeps short lines. */
  mode?: "valid_output" | "pointwise" | "keep_collapsed";
}

// In the order of GEOS's codes.
const PRECISION_MODES = ["valid_output", "pointwise", "keep_collapsed"];

/** Checks of a geometry, and changes to its vertices. */
export abstract class Edits<R extends Results> {
  /** Whether the geometry follows the rules that operations rely on, such as rings that do not cross. */
  get is_valid(): R["boolean"] {
    return perRow(this, "is_valid", isValid);
  }

  /** "Valid Geometry", or what is wrong and where, such as "Self-intersection[1 1]". */
  is_valid_reason(): R["text"] {
    return perRow(this, "is_valid_reason", (store) =>
      geosTexts("is_valid_reason", "validityReason", eachRow(store)),
    );
  }

  /** Whether the geometry never crosses or touches itself. */
  get is_simple(): R["boolean"] {
    return perRow(this, "is_simple", (store) => geosFlags("is_simple", "isSimple", eachRow(store)));
  }

  /** Whether the geometry is a closed line that never crosses or touches itself. */
  get is_ring(): R["boolean"] {
    return perRow(this, "is_ring", (store) => geosFlags("is_ring", "isRing", eachRow(store)));
  }

  /** The least distance that a vertex would have to move to make the geometry invalid. */
  minimum_clearance(): R["number"] {
    const subject = planarSubjectOf(this, "minimum_clearance");
    return resultOf(subject, geosNumbers("minimum_clearance", "minimumClearance", eachRow(subject.store)));
  }

  /** The line across the gap that `minimum_clearance()` measures. */
  minimum_clearance_line(): R["geometry"] {
    return viaGeos(
      subjectOf(this, "minimum_clearance_line"),
      "minimum_clearance_line",
      "minimumClearanceLine",
    );
  }

  /** Repairs an invalid geometry. Unlike `buffer(0)`, it keeps both halves of a bow-tie. */
  make_valid(options?: MakeValidOptions): R["geometry"] {
    const { method = "linework", keep_collapsed = true } = checkOptions("make_valid", options, {
      method: ["linework", "structure"],
      keep_collapsed: "boolean",
    });
    if (method === "linework" && !keep_collapsed) {
      throw new GeonoteError(
        'make_valid: the method "linework" always keeps collapsed parts. Add { method: "structure" }.',
      );
    }
    return perRow(this, "make_valid", (store) => makeValid(store, method, keep_collapsed));
  }

  /**
   * Drops vertices while staying within `tolerance` of the original. Each row is simplified alone, which opens
   * gaps between neighbours; `simplify_coverage` does not. With `preserve_topology: false` it is quicker, but
   * parts may vanish.
   */
  simplify(tolerance: PerRow, options?: { preserve_topology?: boolean }): R["geometry"] {
    const { preserve_topology = true } = checkOptions("simplify", options, { preserve_topology: "boolean" });
    const subject = subjectOf(this, "simplify");
    const tolerances = perRowSizes(tolerance, subject, "simplify: tolerance");
    return viaGeos(
      subject,
      "simplify",
      preserve_topology ? "simplifyPreservingTopology" : "simplify",
      tolerances,
    );
  }

  /** Drops vertices whose triangle with their neighbours is under `tolerance` squared (Visvalingam–Whyatt). */
  simplify_vw(tolerance: PerRow): R["geometry"] {
    const subject = subjectOf(this, "simplify_vw");
    return resultOf(
      subject,
      simplifyByArea(subject.store, perRowSizes(tolerance, subject, "simplify_vw: tolerance")),
    );
  }

  /** Adds vertices so that no edge is longer than `max_segment_length`. */
  segmentize(max_segment_length: PerRow): R["geometry"] {
    const subject = subjectOf(this, "segmentize");
    const lengths = perRowSizes(max_segment_length, subject, "segmentize: max_segment_length");
    return viaGeos({ ...subject, store: withoutEmptyParts(subject.store) }, "segmentize", "densify", lengths);
  }

  /** Drops each vertex that is within `tolerance` (0 by default) of the one before it. */
  remove_repeated_points(tolerance?: PerRow | { tolerance?: PerRow }): R["geometry"] {
    const call = "remove_repeated_points";
    const given = leadingOptions<{ tolerance?: PerRow }>(call, [tolerance], 1, { tolerance: "any" });
    const subject = subjectOf(this, call);
    return viaGeos(
      subject,
      call,
      "removeRepeatedPoints",
      perRowSizes(given.tolerance ?? 0, subject, `${call}: tolerance`),
    );
  }

  /** Rounds the vertices to a grid, to which later set operations and buffers keep. A size of 0 lifts it. */
  set_precision(grid_size: PerRow, options?: PrecisionOptions): R["geometry"] {
    const { mode = "valid_output" } = checkOptions("set_precision", options, { mode: PRECISION_MODES });
    const subject = subjectOf(this, "set_precision");
    const sizes = perRowSizes(grid_size, subject, "set_precision: grid_size");
    return viaGeos(subject, "set_precision", "setPrecision", sizes, PRECISION_MODES.indexOf(mode));
  }

  /** The size of the grid that `set_precision` gave the geometry, or 0. */
  get_precision(): R["number"] {
    return perRow(this, "get_precision", (store) =>
      Float64Array.from(store.types, (_, row) => (store.isMissing(row) ? NaN : (store.grids?.[row] ?? 0))),
    );
  }

  /** The same shape with its parts, rings and vertices in a standard order, for comparing. */
  normalize(): R["geometry"] {
    return viaGeos(subjectOf(this, "normalize"), "normalize", "normalize");
  }

  /** Makes outer rings run anticlockwise and holes clockwise, or the opposite with `exterior_cw`. */
  orient_polygons(options?: { exterior_cw?: boolean }): R["geometry"] {
    const { exterior_cw = false } = checkOptions("orient_polygons", options, { exterior_cw: "boolean" });
    return viaGeos(
      subjectOf(this, "orient_polygons"),
      "orient_polygons",
      "orientPolygons",
      Number(exterior_cw),
    );
  }

  /** The same shape with each line and ring running the other way. */
  reverse(): R["geometry"] {
    return viaGeos(subjectOf(this, "reverse"), "reverse", "reverse");
  }

  /** What lies within a rectangle. It is quicker than `intersection`, but the result may be invalid. */
  clip_by_rect(xmin: number, ymin: number, xmax: number, ymax: number): R["geometry"] {
    for (const [name, value] of Object.entries({ xmin, ymin, xmax, ymax }))
      checkValue("clip_by_rect", name, value, "number");
    return perRow(this, "clip_by_rect", (store) => clipByRect(store, [xmin, ymin, xmax, ymax]));
  }

  /** The geometry without z and m. */
  force_2d(): R["geometry"] {
    return perRow(this, "force_2d", withoutZM);
  }

  /** Gives the height `z` (0 by default) to a geometry that has none. */
  force_3d(z?: PerRow | { z?: PerRow }): R["geometry"] {
    const given = leadingOptions<{ z?: PerRow }>("force_3d", [z], 1, { z: "any" });
    const subject = subjectOf(this, "force_3d");
    return resultOf(subject, withZ(subject.store, perRowNumbers(given.z ?? 0, subject, "force_3d: z")));
  }

  /**
   * Moves the vertices with a function that is given them all at once:
   * `transform(coords => coords.map(([x, y]) => [y, x]))`. Without `include_z`, z is dropped.
   */
  transform(
    transformation: (coords: number[][]) => ArrayLike<ArrayLike<number>>,
    options?: { include_z?: boolean },
  ): R["geometry"] {
    const { include_z = false } = checkOptions("transform", options, { include_z: "boolean" });
    checkValue("transform", "transformation", transformation, "function");
    return perRow(this, "transform", (store) => changeVertices(store, transformation, include_z));
  }
}
