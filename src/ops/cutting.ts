import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { collectionMembers, concatGeometries, sliceGeometries, takeGeometries } from "../geometry/rows.js";
import { COLLECTION, LINE_STRING, POINT, POLYGON, singleType, TYPE_NAMES } from "../geometry/types.js";
import { range } from "../support/arrays.js";
import { GeonoteError } from "../support/errors.js";
import { measuredPart } from "./columnar/along-line.js";
import { isLine } from "./columnar/facts.js";
import { addGathered, mapRows } from "./columnar/parts.js";
import { eachPair, eachRow, geosGeometries, geosTexts } from "./geos/drivers.js";
import type { Pairs } from "./index/pairs.js";
import { type RowNumbers, valueAt } from "./per-row.js";
import { testPairs } from "./predicates.js";
import { combinePairs } from "./set-operations.js";
import { requireKind } from "./type-checks.js";

const FIRST_ROWS: Pairs = { left: Int32Array.of(0), right: Int32Array.of(0) };
/** A computed point misses its line by a few units in the last place. This allows for some thousands. */
const RELATIVE_TOLERANCE = 1e-12;

/** The stretch of each line between two distances along it. Negative ones count from its end. */
export function substrings(
  column: GeometryColumn,
  from: RowNumbers,
  to: RowNumbers,
  normalized: boolean,
): GeometryColumn {
  requireKind("substring", column, "single lines");
  return mapRows(column, (builder, row) => {
    if (Number.isNaN(valueAt(from, row)) || Number.isNaN(valueAt(to, row))) return builder.addMissing();
    if (column.isBlank(row)) return builder.addEmpty(LINE_STRING);
    const line = measuredPart(column, row, column.rowOffsets[row]);
    const [start, end] = [from, to].map((distances) => {
      const distance = valueAt(distances, row) * (normalized ? line.length : 1);
      return Math.min(line.length, Math.max(0, distance < 0 ? line.length + distance : distance));
    });
    line.addStretch(builder, start, end);
  });
}

/** For each pair, a collection of the pieces into which the right geometry cuts the left. */
export function splitPairs(
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
  tolerance?: number,
): GeometryColumn {
  const builder = new GeometryBuilder(pairs.left.length);
  for (let i = 0; i < pairs.left.length; i++) {
    const [row, other] = [pairs.left[i], pairs.right[i]];
    if (left.isMissing(row) || right.isMissing(other)) {
      builder.addMissing();
      continue;
    }
    const splitter = sliceGeometries(right, other, other + 1);
    const place = pairs.left.length > 1 ? ` at row ${i}` : "";
    const parts = collectionMembers(left, row);
    const pieces = Array.from(parts.types, (_, part) =>
      split(sliceGeometries(parts, part, part + 1), splitter, place, tolerance),
    );
    addGathered(builder, concatGeometries(pieces), COLLECTION);
  }
  return builder.finish();
}

function split(
  target: GeometryColumn,
  splitter: GeometryColumn,
  place: string,
  tolerance?: number,
): GeometryColumn {
  const [type, by] = [target.types[0], singleType(splitter.types[0])];
  if (target.isBlank(0)) return takeGeometries(target, []);
  if (splitter.isBlank(0)) return target;
  if (isLine(type) && by === POINT) return splitAtPoints(target, splitter, tolerance);
  if ((isLine(type) || type === POLYGON) && (isLine(by) || by === POLYGON)) {
    const blade = by === POLYGON ? geosGeometries("split", "boundary", eachRow(splitter)) : splitter;
    return type === POLYGON ? splitPolygon(target, blade) : splitAtCrossings(target, blade, place);
  }
  throw new GeonoteError(
    `split failed${place}: a ${TYPE_NAMES[type]} cannot be split by a ${TYPE_NAMES[splitter.types[0]]}. ` +
      "Lines are split by points, lines or polygons, and polygons by lines or polygons.",
  );
}

function splitAtPoints(target: GeometryColumn, points: GeometryColumn, tolerance?: number): GeometryColumn {
  const line = measuredPart(target, 0, 0);
  const reach =
    tolerance ?? RELATIVE_TOLERANCE * target.xy.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const cuts = Array.from({ length: points.vertexCount }, (_, at) =>
    line.locate(points.xy[2 * at], points.xy[2 * at + 1], reach),
  );
  const inner = cuts.filter((distance) => distance > 0 && distance < line.length).sort((a, b) => a - b);
  if (inner.length === 0) return target;
  const stops = [0, ...new Set(inner), line.length];
  const builder = new GeometryBuilder();
  for (let i = 1; i < stops.length; i++) line.addStretch(builder, stops[i - 1], stops[i]);
  return builder.finish();
}

function splitAtCrossings(line: GeometryColumn, blade: GeometryColumn, place: string): GeometryColumn {
  const matrix = geosTexts("split", "relate", eachPair(line, blade, FIRST_ROWS))[0] as string;
  if (matrix[0] === "1") {
    throw new GeonoteError(
      `split failed${place}: the splitter runs along the line, so there is no one place to cut. Use difference instead.`,
    );
  }
  if (matrix[0] !== "0" && matrix[1] !== "0") return line;
  return collectionMembers(combinePairs("difference", line, blade, FIRST_ROWS, undefined, "split"), 0);
}

function splitPolygon(polygon: GeometryColumn, blade: GeometryColumn): GeometryColumn {
  const outline = geosGeometries("split", "boundary", eachRow(polygon));
  const edges = combinePairs("union", outline, blade, FIRST_ROWS, undefined, "split");
  const faces = collectionMembers(
    collectionMembers(geosGeometries("split", "polygonize", eachRow(edges)), 0),
    0,
  );
  const rows = range(0, faces.size);
  const marks = geosGeometries("split", "pointOnSurface", eachRow(faces));
  const inside = testPairs("within", marks, polygon, { left: rows, right: new Int32Array(faces.size) });
  return takeGeometries(
    faces,
    rows.filter((row) => inside[row]),
  );
}
