import { rowBounds } from "../../geometry/bounds.js";
import { takeGeometries } from "../../geometry/rows.js";
import { COLLECTION } from "../../geometry/types.js";
import { buffer, CAP_STYLES, JOIN_STYLES } from "../../ops/buffer.js";
import { convexHulls, envelopes } from "../../ops/columnar/hulls.js";
import { withoutEmptyParts } from "../../ops/columnar/parts.js";
import { eachRow, geosGeometries, geosNumbers } from "../../ops/geos/drivers.js";
import { taperedBuffers, vertexBuffers } from "../../ops/jsts/operations.js";
import { valueAt } from "../../ops/per-row.js";
import { requireKind } from "../../ops/type-checks.js";
import { range } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { checkOptions, checkValue } from "../../support/options.js";
import {
  leadingOptions,
  type Numbers,
  numbersOf,
  type PerRow,
  perRowNumbers,
  perRowSizes,
} from "./arguments.js";
import { perRow, planarSubjectOf, resultOf, type Results, subjectOf, viaGeos } from "./results.js";

export interface OffsetOptions {
  /** The number of edges in a quarter of a circle. */
  quad_segs?: number;
  /** The shape of corners; "round" by default. */
  join_style?: "round" | "mitre" | "bevel";
  /** How many times the distance a mitred corner may reach before it is cut off; 5 by default. */
  mitre_limit?: number;
}

export interface BufferOptions extends OffsetOptions {
  /** The name that GeoPandas 1.1 gives `quad_segs`. */
  resolution?: number;
  /** The shape of a line's ends; "round" by default. */
  cap_style?: "round" | "flat" | "square";
  /** Buffer only the left of a line, or only the right if the distance is negative. */
  single_sided?: boolean;
}

export interface ConcaveHullOptions {
  /** From 0, the tightest outline and the default, to 1, the convex hull. */
  ratio?: number;
  allow_holes?: boolean;
}

const OFFSET_RULES = { quad_segs: "count", join_style: JOIN_STYLES, mitre_limit: "positive" } as const;

/** Shapes drawn around, along or inside a geometry. */
export abstract class Outlines<R extends Results> {
  /** Everything within `distance`, in the CRS's unit. A negative distance shrinks a polygon. */
  buffer(distance: PerRow, options?: BufferOptions): R["geometry"] {
    const given = checkOptions("buffer", options, {
      ...OFFSET_RULES,
      resolution: "count",
      cap_style: CAP_STYLES,
      single_sided: "boolean",
    });
    if (given.quad_segs !== undefined && given.resolution !== undefined) {
      throw new GeonoteError(
        "buffer: quad_segs and resolution are two names for one option. Give only quad_segs.",
      );
    }
    const quadSegs = given.quad_segs ?? given.resolution ?? 16;
    checkValue("buffer", "quad_segs", quadSegs, "positive");
    const subject = planarSubjectOf(this, "buffer");
    const style = {
      quadSegs,
      cap: given.cap_style,
      join: given.join_style,
      mitreLimit: given.mitre_limit,
      singleSided: given.single_sided,
    };
    return resultOf(
      subject,
      buffer(subject.store, perRowNumbers(distance, subject, "buffer: distance"), style),
    );
  }

  /** A buffer of a line whose distance changes evenly from start to end, or is given for each vertex. */
  variable_buffer(start_distance: PerRow, end_distance: PerRow): R["geometry"];
  variable_buffer(distances: Numbers): R["geometry"];
  variable_buffer(first: PerRow, second?: PerRow): R["geometry"] {
    const call = "variable_buffer";
    const subject = planarSubjectOf(this, call);
    if (second === undefined) {
      const distances = numbersOf(first, `${call}: distances`);
      for (const distance of distances) perRowSizes(distance, subject, `${call}: each distance`);
      return resultOf(subject, vertexBuffers(subject.store, distances));
    }
    const from = perRowSizes(first, subject, `${call}: start_distance`);
    return resultOf(
      subject,
      taperedBuffers(subject.store, from, perRowSizes(second, subject, `${call}: end_distance`)),
    );
  }

  /** A line at `distance` to the left of this one, or to its right if the distance is negative. */
  offset_curve(distance: PerRow, options?: OffsetOptions): R["geometry"] {
    const call = "offset_curve";
    const subject = planarSubjectOf(this, call);
    // Shapely and GeoPandas have different defaults.
    const {
      quad_segs = subject.single ? 16 : 8,
      join_style = "round",
      mitre_limit = 5,
    } = checkOptions(call, options, OFFSET_RULES);
    const distances = perRowNumbers(distance, subject, `${call}: distance`);
    return viaGeos(
      subject,
      call,
      "offsetCurve",
      distances,
      quad_segs,
      JOIN_STYLES.indexOf(join_style) + 1,
      mitre_limit,
    );
  }

  /** The rings of a polygon as lines, or the ends of a line as points. A collection has none, and gives `null`. */
  get boundary(): R["geometry"] {
    return perRow(this, "boundary", (store) => {
      const rows = range(0, store.size).map((row) => (store.types[row] === COLLECTION ? -1 : row));
      return geosGeometries(
        "boundary",
        "boundary",
        eachRow(store.nesting ? takeGeometries(store, rows) : store),
      );
    });
  }

  /** The smallest convex polygon around the geometry; a line or a point if that has no area. */
  get convex_hull(): R["geometry"] {
    return perRow(this, "convex_hull", convexHulls);
  }

  /** A polygon around the vertices that may bend inwards to follow them. */
  concave_hull(ratio?: number | ConcaveHullOptions, options?: ConcaveHullOptions): R["geometry"] {
    const given = leadingOptions<ConcaveHullOptions>("concave_hull", [ratio, options], 1, {
      ratio: "number",
      allow_holes: "boolean",
    });
    return viaGeos(
      subjectOf(this, "concave_hull"),
      "concave_hull",
      "concaveHull",
      given.ratio ?? 0,
      Number(given.allow_holes ?? false),
    );
  }

  /** The smallest upright rectangle around the geometry. */
  get envelope(): R["geometry"] {
    return perRow(this, "envelope", envelopes);
  }

  /** The rectangle of least area around the geometry, at any angle. */
  minimum_rotated_rectangle(): R["geometry"] {
    const call = "minimum_rotated_rectangle";
    return viaGeos(subjectOf(this, call), call, "minimumRotatedRectangle");
  }

  /** The smallest circle around the geometry, as a polygon. */
  minimum_bounding_circle(): R["geometry"] {
    const call = "minimum_bounding_circle";
    return viaGeos(subjectOf(this, call), call, "minimumBoundingCircle");
  }

  /** The radius of the smallest circle around the geometry. */
  minimum_bounding_radius(): R["number"] {
    const subject = planarSubjectOf(this, "minimum_bounding_radius");
    return resultOf(
      subject,
      geosNumbers("minimum_bounding_radius", "minimumBoundingRadius", eachRow(subject.store)),
    );
  }

  /**
   * The largest circle within a polygon, as a line from its centre to the nearest edge. The centre is found to
   * within `tolerance`, by default a thousandth of the polygon's width or height.
   */
  maximum_inscribed_circle(options?: { tolerance?: PerRow }): R["geometry"] {
    const call = "maximum_inscribed_circle";
    const { tolerance } = checkOptions(call, options, { tolerance: "any" });
    const subject = subjectOf(this, call);
    requireKind(call, subject.store, "polygons");
    const given = perRowSizes(tolerance ?? 0, subject, `${call}: tolerance`);
    const boxes = rowBounds(subject.store);
    const tolerances = new Float64Array(subject.store.size).map((_, row) => {
      const extent = Math.max(boxes[4 * row + 2] - boxes[4 * row], boxes[4 * row + 3] - boxes[4 * row + 1]);
      return extent > 0 ? valueAt(given, row) || extent / 1000 : NaN;
    });
    return viaGeos(subject, call, "maximumInscribedCircle", tolerances);
  }

  /** A point that is sure to lie in the geometry, as for a label. */
  representative_point(): R["geometry"] {
    // GEOS would look in an empty polygon rather than in the lines or points beside it.
    return perRow(this, "representative_point", (store) =>
      geosGeometries("representative_point", "pointOnSurface", eachRow(withoutEmptyParts(store))),
    );
  }

  /** The distinct vertices, as a multipoint. */
  extract_unique_points(): R["geometry"] {
    return viaGeos(subjectOf(this, "extract_unique_points"), "extract_unique_points", "uniquePoints");
  }

  /** A collection of triangles that fill a polygon exactly, using only its vertices. */
  constrained_delaunay_triangles(): R["geometry"] {
    const call = "constrained_delaunay_triangles";
    return viaGeos(subjectOf(this, call), call, "constrainedDelaunay");
  }
}
