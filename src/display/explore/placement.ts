import { reprojectForDisplay } from "../../crs/for-display.js";
import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import { range } from "../../support/arrays.js";
import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { seededRandom } from "../../support/random.js";
import { warn } from "../../support/warnings.js";
import type { GeoColumn } from "../../table/columns/index.js";
import { thin } from "../thin.js";
import type { VectorLayerOptions } from "./options.js";
import { HALF_WORLD, webMercator } from "./sheet.js";

/** The rows that a map shows, in its coordinates. */
export interface Placement {
  readonly store: GeometryColumn;
  /** For each row of the store, its row in the table. */
  readonly rows: Int32Array;
  /** What was left out. */
  readonly notices: string[];
}

const count = (amount: number): string => amount.toLocaleString("en-US");

/** Projects the rows that can be shown, within a budget that keeps the browser quick. */
export function place(
  call: string,
  { store: source, crs }: GeoColumn,
  { max_features = 200_000, max_vertices = 2_000_000 }: VectorLayerOptions,
): Placement {
  if (max_features < 1 || max_vertices < 1)
    throw new GeonoteError(`${call}: max_features and max_vertices must be at least 1, or Infinity.`);
  const present = range(0, source.size).filter((row) => !source.isBlank(row));
  let rows = sample(present, max_features);
  let store = rows.length === source.size ? source : takeGeometries(source, rows);
  const keep = (places: Int32Array): void => {
    if (places.length === rows.length) return;
    store = takeGeometries(store, places);
    rows = places.map((at) => rows[at]);
  };

  if (crs !== null) store = reprojectForDisplay(store, crs, webMercator());
  const limit = crs === null ? Infinity : HALF_WORLD;
  const onMap = Uint8Array.from(rows, (_, at) => Number(isOnMap(store, at, limit)));
  const lost = rows.filter((_, at) => !onMap[at]);
  if (lost.length > 0) warnOfLost(call, lost, crs !== null);
  keep(range(0, rows.length).filter((at) => onMap[at]));
  if (crs !== null) store = clamped(store);

  const notices = lost.length > 0 ? [`${plural(lost.length, "feature")} cannot be placed on this map.`] : [];
  if (store.vertexCount > max_vertices) {
    const before = store.vertexCount;
    store = thinned(store, max_vertices);
    if (store.vertexCount < before)
      notices.push(
        `Shapes are simplified from ${count(before)} vertices. Raise max_vertices for more detail.`,
      );
    keep(sample(range(0, rows.length), Math.ceil((rows.length * max_vertices) / store.vertexCount)));
  }
  if (rows.length + lost.length < present.length) {
    const option = rows.length + lost.length < Math.floor(max_features) ? "max_vertices" : "max_features";
    notices.push(
      `Showing a random ${count(rows.length)} of ${count(present.length)} features. Raise ${option} for more.`,
    );
  }
  return { store, rows, notices };
}

/** At most `size` of the rows, in order. It is seeded, so that a notebook shows the same map each time. */
function sample(rows: Int32Array, size: number): Int32Array {
  if (rows.length <= size) return rows;
  const random = seededRandom(1);
  let wanted = Math.floor(size);
  return rows.filter((_, at) => random() * (rows.length - at) < wanted && wanted-- > 0);
}

function isOnMap(store: GeometryColumn, row: number, limit: number): boolean {
  const { xy } = store;
  let within = false;
  for (let i = 2 * store.firstVertex(row), end = 2 * store.firstVertex(row + 1); i < end; i += 2) {
    if (!Number.isFinite(xy[i] + xy[i + 1])) return false;
    // The sign test keeps a shape that runs from past one edge to past the other.
    within ||= Math.abs(xy[i + 1]) <= limit || xy[i + 1] * xy[end - 1] < 0;
  }
  return within;
}

function warnOfLost(call: string, rows: Int32Array, hasCrs: boolean): void {
  const cause = hasCrs
    ? "A web map ends at latitude 85, and coordinates must fit their CRS: check it, and the order of x and y. " +
      "For the poles, use plot() in a polar CRS."
    : "Their coordinates are not finite numbers.";
  warn(`${call}: ${plural(rows.length, "row")} cannot be shown (at positions ${listOf(rows, 5)}). ${cause}`);
}

/** Shapes that reach towards a pole stop at the edge of the map. */
function clamped(store: GeometryColumn): GeometryColumn {
  if (!totalBounds(store).some((side) => Math.abs(side) > HALF_WORLD)) return store;
  return store.with({ xy: store.xy.map((value) => Math.max(-HALF_WORLD, Math.min(HALF_WORLD, value))) });
}

/** The finest version within the budget, but never so coarse that it shows in a view of the whole layer. */
function thinned(store: GeometryColumn, maxVertices: number): GeometryColumn {
  const [minx, miny, maxx, maxy] = totalBounds(store);
  const span = Math.max(maxx - minx, maxy - miny);
  const isAllPoints = store.vertexCount === store.ringOffsets.length - 1;
  let result = store;
  for (let pixels = 2 ** 18; span > 0 && !isAllPoints && pixels >= 2 ** 10; pixels /= 4) {
    result = thin(result, span / pixels);
    if (result.vertexCount <= maxVertices) break;
  }
  return result;
}
