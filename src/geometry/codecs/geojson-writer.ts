import type { GeometryColumn } from "../column.js";
import { RowWalker } from "../outline.js";
import {
  COLLECTION,
  HAS_Z,
  isMulti,
  LINE_STRING,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
  TYPE_NAMES,
} from "../types.js";

/** A geometry as GeoJSON has it. */
export interface GeoJsonGeometry {
  type: string;
  /** Nested arrays that end in positions. A collection has `geometries` instead. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  coordinates?: any;
  geometries?: GeoJsonGeometry[];
}

/** The row as a GeoJSON object, or `null` if it is missing. GeoJSON has no M; `precision` is decimal places. */
export function rowToGeoJson(
  column: GeometryColumn,
  row: number,
  precision?: number,
): GeoJsonGeometry | null {
  if (column.isMissing(row)) return null;
  const { partOffsets, ringOffsets, xy } = column;
  const z = column.dimsOf(row) & HAS_Z ? column.z : null;
  const walker = new RowWalker(column).start(row);
  const round = (value: number): number =>
    precision === undefined ? value : Number(value.toFixed(precision));

  const position = (at: number): number[] =>
    z === null || Number.isNaN(z[at])
      ? [round(xy[2 * at]), round(xy[2 * at + 1])]
      : [round(xy[2 * at]), round(xy[2 * at + 1]), round(z[at])];
  const ring = (at: number): number[][] => mapRange(ringOffsets[at], ringOffsets[at + 1], position);
  const part = (type: number, at: number): unknown[] => {
    const first = partOffsets[at];
    if (type === POLYGON || first === partOffsets[at + 1]) return mapRange(first, partOffsets[at + 1], ring);
    return type === POINT ? position(ringOffsets[first]) : ring(first);
  };
  const geometry = (): GeoJsonGeometry => {
    walker.next();
    const { type, count, firstPart } = walker;
    const name = TYPE_NAMES[type === LINEAR_RING ? LINE_STRING : type] as string;
    if (type === COLLECTION) return { type: name, geometries: mapRange(0, count, geometry) };
    if (!isMulti(type)) return { type: name, coordinates: part(type, firstPart) };
    return {
      type: name,
      coordinates: mapRange(firstPart, firstPart + count, (at) => part(singleType(type), at)),
    };
  };
  return geometry();
}

function mapRange<T>(start: number, end: number, item: (at: number) => T): T[] {
  const items: T[] = [];
  for (let at = start; at < end; at++) items.push(item(at));
  return items;
}
