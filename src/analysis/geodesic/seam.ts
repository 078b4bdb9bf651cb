import { transformXY } from "../../crs/reproject.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import { POLYGON } from "../../geometry/types.js";
import { combinePairs, unionAll } from "../../ops/set-operations.js";
import { makeValid } from "../../ops/validity.js";
import { range } from "../../support/arrays.js";
import { keepDimension, replaceRows } from "../parts.js";
import { poleInside, turnOf } from "./edges.js";
import { type Globe, wrapDegrees } from "./globe.js";

/** A projection may put the seam's own meridian on either side, so the cut keeps this many degrees clear of it. */
const SEAM_CLEARANCE = 1e-9;
/** The edge of a projected map may be curved, and is followed in steps of this many degrees. */
const EDGE_STEP = 0.25;
const ORIGIN_LONGITUDE = /^Longitude of (natural origin|false origin|projection centre|origin)$/i;

/** Polygons in degrees, laid on the map of the globe's CRS. Those that run off its edge are cut there. */
export function layOnMap(globe: Globe, outlines: GeometryColumn): GeometryColumn {
  const middle = centralMeridian(globe.crs.is_geographic ? null : globe.crs.to_json_dict()) ?? 0;
  const xy = outlines.xy.map((value, at) => (at % 2 === 0 ? middle + wrapDegrees(value - middle) : value));
  const wrapped = outlines.with({ xy });
  const torn = range(0, wrapped.size).filter((row) => isTorn(globe, wrapped, row, middle));
  if (torn.length === 0) return globe.fromDegrees(wrapped);
  const sheet = mapSheet(middle, globe.crs.is_geographic);
  const cut = Array.from(torn, (row) => cutPolygon(globe, wrapped, row, sheet));
  return globe.fromDegrees(replaceRows(wrapped, torn, concatGeometries(cut)));
}

/** Looks through PROJJSON, in which the projection may be nested in a compound or bound CRS. */
function centralMeridian(node: unknown): number | undefined {
  if (node === null || typeof node !== "object") return undefined;
  const { name, value } = node as { name?: unknown; value?: unknown };
  if (typeof value === "number" && ORIGIN_LONGITUDE.test(String(name))) return value;
  return Object.values(node)
    .map(centralMeridian)
    .find((found) => found !== undefined);
}

/** Whether the row crosses the meridian opposite the middle, where the map has a gap. A polar map has none. */
function isTorn(globe: Globe, column: GeometryColumn, row: number, middle: number): boolean {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
    for (let at = ringOffsets[ring] * 2 + 2; at < ringOffsets[ring + 1] * 2; at += 2) {
      const isOnSeam = 180 - Math.abs(xy[at] - middle) < SEAM_CLEARANCE;
      if (!isOnSeam && Math.abs(xy[at] - xy[at - 2]) <= 180) continue;
      if (globe.crs.is_geographic) return true;
      const sides = Float64Array.of(middle - 180 + 1e-7, xy[at + 1], middle + 180 - 1e-7, xy[at + 1]);
      const [x0, y0, x1, y1] = transformXY(sides, globe.lonLatCrs, globe.crs, { failures: "nan" });
      if (Math.hypot(x1 - x0, y1 - y0) > 10) return true;
    }
  }
  return false;
}

/** The whole map as a polygon in degrees. */
function mapSheet(middle: number, isGeographic: boolean): GeometryColumn {
  const reach = isGeographic ? 180 : 180 - SEAM_CLEARANCE;
  const steps = isGeographic ? 1 : 180 / EDGE_STEP;
  const builder = new GeometryBuilder();
  builder.begin(POLYGON);
  for (const sign of [1, -1]) {
    for (let i = 0; i < steps; i++) builder.vertex(middle + sign * reach * ((2 * i) / steps - 1), -sign * 90);
    for (let i = 0; i < steps; i++) builder.vertex(middle + sign * reach, sign * 90 * ((2 * i) / steps - 1));
  }
  builder.vertex(middle - reach, -90);
  builder.end();
  return builder.finish();
}

function cutPolygon(
  globe: Globe,
  column: GeometryColumn,
  row: number,
  sheet: GeometryColumn,
): GeometryColumn {
  const part = column.rowOffsets[row];
  const only = { left: Int32Array.of(0), right: Int32Array.of(0) };
  return Array.from(range(column.partOffsets[part], column.partOffsets[part + 1]), (ring) => {
    const copies = keepDimension(makeValid(unrolledCopies(globe, column, ring)), 2).store;
    const all = range(0, copies.size);
    const onSheet = combinePairs("intersection", copies, sheet, {
      left: all,
      right: new Int32Array(all.length),
    });
    const areas = keepDimension(onSheet, 2).store;
    const filled = all.filter((copy) => !areas.isBlank(copy));
    if (filled.length === 1) return takeGeometries(areas, filled);
    return unionAll(takeGeometries(areas, filled));
  }).reduce((shell, hole) => combinePairs("difference", shell, hole, only));
}

/** The inside of a ring as plane polygons a turn apart, with longitudes that run on past the seam. */
function unrolledCopies(globe: Globe, column: GeometryColumn, ring: number): GeometryColumn {
  const { ringOffsets, xy } = column;
  const first = ringOffsets[ring];
  const count = ringOffsets[ring + 1] - first - 1;
  const pole = poleInside(globe, column, ring);
  // From the vertex nearest the pole, the way to the pole crosses no edge.
  let start = 0;
  for (let i = 1; i < count; i++)
    if (xy[(first + i) * 2 + 1] * pole > xy[(first + start) * 2 + 1] * pole) start = i;
  const startAt = (first + start) * 2;
  const builder = new GeometryBuilder();
  // A ring round a pole is walked several times over instead, so that no joint between copies is on the map.
  for (const firstTurn of pole === 0 ? [-1, 0, 1] : [-2 * Math.sign(turnOf(column, ring))]) {
    builder.begin(POLYGON);
    let turns = firstTurn;
    for (let i = 0, before = xy[startAt]; i <= count * (pole === 0 ? 1 : 4); i++) {
      const at = (first + ((start + i) % count)) * 2;
      turns += Math.round((wrapDegrees(xy[at] - before) - (xy[at] - before)) / 360);
      builder.vertex((before = xy[at]) + turns * 360, xy[at + 1]);
    }
    if (pole !== 0) {
      builder.vertex(xy[startAt] + turns * 360, pole * 2);
      builder.vertex(xy[startAt] + firstTurn * 360, pole * 2);
      builder.vertex(xy[startAt] + firstTurn * 360, xy[startAt + 1]);
    }
    builder.end();
  }
  return builder.finish();
}
