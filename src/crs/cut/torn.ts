import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { isAllPoints } from "../../geometry/points.js";
import { takeGeometries } from "../../geometry/rows.js";
import { POINT } from "../../geometry/types.js";
import { type CRS, definitionOf } from "../crs.js";
import { frameOf, isComputable, LON_LAT, wrapped } from "../frame.js";
import { type Plan, runPlan } from "../plan.js";
import { rowsWhere } from "./column.js";
import { Cap, regionsOf } from "./regions.js";

/** What a layer must span before it can reach from one edge of a world map to the other. */
const WORLD_SCALE = { metres: 4e6, degrees: 180 };
const BOX_VERTICES = 5;

/** Whether the column has lines or polygons, and is large enough for one of them to cross the whole map. */
export function spansWorld(store: GeometryColumn, crs: CRS): boolean {
  const definition = definitionOf(crs);
  if (definition.kind === "local") return false;
  if (!isComputable(definition) || isAllPoints(store) || store.types.every((type) => type <= POINT))
    return false;
  const { shape, units } = frameOf(definition);
  const [west, south, east, north] = totalBounds(store);
  const span = Math.max(east - west, north - south) * Math.abs(units[0]);
  return span > (shape === null ? WORLD_SCALE.degrees : WORLD_SCALE.metres);
}

/**
 * The rows that were projected vertex for vertex over the edge of the map, and so jump across it or run off
 * towards infinity, with their geometries in longitude and latitude. `plan` leads from their CRS to itself.
 */
export function tornRows(
  store: GeometryColumn,
  plan: Plan,
  longest: number,
): { rows: number[]; lonLat: GeometryColumn } | null {
  const { source } = plan;
  if (source.shape === null) return null;

  const { xy } = runPlan({ ...plan, target: LON_LAT }, store.xy);
  const regions = regionsOf(source);
  const [first] = regions;
  const lonAt = (i: number): number => wrapped(xy[i] - source.centre);
  const lobeAt = (i: number): number => regions.findIndex((region) => region.covers(lonAt(i), xy[i + 1]));
  const isTorn = (start: number, end: number): boolean => {
    if (end - start <= 2 || isUpright(store.xy, start, end)) return false;
    for (let i = start; i < end; i += 2) {
      if (lobeAt(i) < 0 || lobeAt(i) !== lobeAt(start)) return true;
      if (i > start && !(first instanceof Cap) && Math.abs(lonAt(i) - lonAt(i - 2)) > longest) return true;
    }
    return false;
  };
  const isOnEarth = (row: number): boolean =>
    !xy.subarray(store.firstVertex(row) * 2, store.firstVertex(row + 1) * 2).some(Number.isNaN);
  const rows = rowsWhere(store, isTorn).filter(isOnEarth);
  return rows.length === 0 ? null : { rows, lonLat: takeGeometries(store.with({ xy }), rows) };
}

/** A box or a rule that was drawn on the map itself means what it says, however wide it is. */
function isUpright(xy: Float64Array, start: number, end: number): boolean {
  if (end - start > 2 * BOX_VERTICES) return false;
  for (let i = start + 2; i < end; i += 2) if (xy[i] !== xy[i - 2] && xy[i + 1] !== xy[i - 1]) return false;
  return true;
}
