import { rowBounds } from "../../geometry/bounds.js";
import { HAS_M, HAS_Z, MISSING, POINT, POLYGON, TYPE_NAMES } from "../../geometry/types.js";
import { centroids } from "../../ops/columnar/centroid.js";
import {
  type Axis,
  countsOf,
  flagsOf,
  holeCount,
  isCcw,
  isClosed,
  isEmpty,
  memberCount,
  pointOrdinates,
  vertexCount,
} from "../../ops/columnar/facts.js";
import { areas, lengths } from "../../ops/columnar/measures.js";
import { exteriors, holesOf, membersAt } from "../../ops/columnar/parts.js";
import { valueAt } from "../../ops/per-row.js";
import { GeonoteError } from "../../support/errors.js";
import { FloatColumn, MixedColumn, StringColumn } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import { wrapFrame } from "../internal.js";
import { type PerRow, perRowNumbers } from "./arguments.js";
import {
  geometryList,
  perRow,
  planarSubjectOf,
  resultOf,
  type Results,
  type Subject,
  subjectOf,
} from "./results.js";

/** What can be read off a geometry. */
export abstract class Properties<R extends Results> {
  /** The area, in the square of the CRS's unit. Points and lines have none. */
  get area(): R["number"] {
    const subject = planarSubjectOf(this, "area");
    return resultOf(subject, areas(subject.store));
  }

  /** The length of a line, or the perimeter of a polygon with its holes, in the CRS's unit. */
  get length(): R["number"] {
    const subject = planarSubjectOf(this, "length");
    return resultOf(subject, lengths(subject.store));
  }

  /** The centre of mass, which may lie outside the shape; `representative_point()` never does. */
  get centroid(): R["geometry"] {
    const subject = planarSubjectOf(this, "centroid");
    return resultOf(subject, centroids(subject.store));
  }

  /** `minx`, `miny`, `maxx` and `maxy`: an array for one geometry, and a frame for many. */
  get bounds(): R["bounds"] {
    const { store, index, single } = subjectOf(this, "bounds");
    const boxes = rowBounds(store);
    if (single) return [...boxes] as R["bounds"];
    const columns = ["minx", "miny", "maxx", "maxy"].map((name, side) => {
      const values = new Float64Array(store.size);
      for (let row = 0; row < values.length; row++) values[row] = boxes[4 * row + side];
      return [name, new FloatColumn(values)] as const;
    });
    return wrapFrame(new Table(columns, { index }));
  }

  /** The kind of geometry: "Point", "LineString", "Polygon", "MultiPolygon" and so on. */
  get geom_type(): R["text"] {
    const names = TYPE_NAMES.slice(1) as string[];
    return perRow(
      this,
      "geom_type",
      (store) =>
        new StringColumn(
          countsOf(store, (_, row) => store.types[row] - 1),
          names,
        ),
    );
  }

  /** A point's x: its easting or longitude. */
  get x(): R["number"] {
    return ordinate(this, "x");
  }

  /** A point's y: its northing or latitude. */
  get y(): R["number"] {
    return ordinate(this, "y");
  }

  /** A point's z, usually its height. */
  get z(): R["number"] {
    return ordinate(this, "z");
  }

  /** A point's m: a measure, such as a time or a distance along a route. */
  get m(): R["number"] {
    return ordinate(this, "m");
  }

  /** Whether the coordinates include z. */
  get has_z(): R["boolean"] {
    return perRow(this, "has_z", (store) => flagsOf(store, (_, row) => (store.dimsOf(row) & HAS_Z) !== 0));
  }

  /** Whether the coordinates include m. */
  get has_m(): R["boolean"] {
    return perRow(this, "has_m", (store) => flagsOf(store, (_, row) => (store.dimsOf(row) & HAS_M) !== 0));
  }

  /** Whether the geometry has no points. A missing geometry is not empty: `isna()` finds those. */
  get is_empty(): R["boolean"] {
    return perRow(this, "is_empty", (store) => flagsOf(store, isEmpty));
  }

  /** Whether a line ends where it starts. False for points and polygons. */
  get is_closed(): R["boolean"] {
    return perRow(this, "is_closed", (store) => flagsOf(store, isClosed));
  }

  /** Whether a closed line runs anticlockwise. For a polygon, ask its `exterior`. */
  get is_ccw(): R["boolean"] {
    return perRow(this, "is_ccw", (store) => flagsOf(store, isCcw));
  }

  /** A polygon's outer ring. In a series, other types give `null`. */
  get exterior(): R["geometry"] {
    const subject = polygonSubject(this, "exterior");
    return resultOf(subject, exteriors(subject.store));
  }

  /** A polygon's holes, as an array of rings. In a series, other types give `null`. */
  get interiors(): R["geometries"] {
    const subject = polygonSubject(this, "interiors");
    const { store } = subject;
    const holes = Array.from(store.types, (type, row) =>
      type === POLYGON ? geometryList(holesOf(store, row)) : null,
    );
    return resultOf(subject, new MixedColumn(holes));
  }

  /** The number of vertices, counting the one that closes each ring. */
  count_coordinates(): R["number"] {
    return perRow(this, "count_coordinates", (store) => countsOf(store, vertexCount));
  }

  /** The number of parts of a multi-geometry or collection; 1 for any other geometry. */
  count_geometries(): R["number"] {
    return perRow(this, "count_geometries", (store) => countsOf(store, memberCount));
  }

  /** The number of holes in a polygon; 0 for any other geometry. */
  count_interior_rings(): R["number"] {
    return perRow(this, "count_interior_rings", (store) => countsOf(store, holeCount));
  }

  /** The part at a position, counted from the end if it is negative; `null` if there is no such part. */
  get_geometry(index: PerRow): R["geometry"] {
    const subject = subjectOf(this, "get_geometry");
    const positions = perRowNumbers(index, subject, "get_geometry: index");
    return resultOf(
      subject,
      membersAt(subject.store, (row) => Math.trunc(valueAt(positions, row))),
    );
  }
}

function ordinate<T>(owner: unknown, axis: Axis): T {
  const subject = subjectOf(owner, axis);
  const { store, single } = subject;
  for (let row = 0; row < store.size; row++) {
    if (store.types[row] === POINT || store.types[row] === MISSING) continue;
    throw new GeonoteError(
      `Only points have ${axis}, but ${single ? "this" : `row ${row}`} is a ${TYPE_NAMES[store.types[row]]}. ` +
        `Use centroid.${axis === "y" ? "y" : "x"} for its middle, or get_coordinates() for its vertices.`,
    );
  }
  if (single && (axis === "z" || axis === "m") && !(store.dimsOf(0) & (axis === "z" ? HAS_Z : HAS_M))) {
    throw new GeonoteError(`This point has no ${axis}. Check has_${axis} first.`);
  }
  return resultOf(subject, pointOrdinates(store, axis));
}

function polygonSubject(owner: unknown, name: string): Subject {
  const subject = subjectOf(owner, name);
  const type = subject.store.types[0];
  if (!subject.single || type === POLYGON) return subject;
  throw new GeonoteError(
    `Only a Polygon has ${name}, but this is a ${TYPE_NAMES[type]}. Use boundary for its outline, or geoms for its parts.`,
  );
}
