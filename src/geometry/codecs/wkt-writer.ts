import type { GeometryColumn } from "../column.js";
import { RowWalker } from "../outline.js";
import { COLLECTION, HAS_M, HAS_Z, isMulti, POLYGON, singleType, TYPE_NAMES } from "../types.js";
import { limitDims } from "./wkb-writer.js";

export interface WktWriteOptions {
  /** Decimal places. Without it, numbers have the fewest digits that read back exactly. */
  precision?: number;
  /** `false` keeps trailing zeros. */
  trim?: boolean;
  /** The most ordinates to write: 2, 3 or 4. */
  dimensions?: number;
  /** Leave out the Z tag. */
  old3d?: boolean;
  /** Cut the text, with "...", at this many characters; the rest of a large geometry is then not visited. */
  maxLength?: number;
}

const TAGS = ["", " Z", " M", " ZM"];

/** The row as well-known text, or `null` if it is missing. */
export function rowToWkt(column: GeometryColumn, row: number, options: WktWriteOptions = {}): string | null {
  if (column.isMissing(row)) return null;
  const { precision = -1, trim = true, maxLength = Infinity } = options;
  const { partOffsets, ringOffsets, xy, z, m } = column;
  const dims = limitDims(column.dimsOf(row), options.dimensions);
  const tag = options.old3d && dims & HAS_Z ? "" : TAGS[dims];
  const walker = new RowWalker(column).start(row);
  const format = (value: number): string => formatOrdinate(value, precision, trim);
  let text = "";

  const list = (start: number, end: number, item: (at: number) => void): void => {
    text += start === end ? "EMPTY" : "(";
    for (let at = start; at < end && text.length <= maxLength; at++) {
      item(at);
      text += at + 1 < end ? ", " : ")";
    }
  };
  const vertex = (at: number): void => {
    text += `${format(xy[2 * at])} ${format(xy[2 * at + 1])}`;
    if (dims & HAS_Z) text += ` ${format(z?.[at] ?? NaN)}`;
    if (dims & HAS_M) text += ` ${format(m?.[at] ?? NaN)}`;
  };
  const ring = (at: number): void => list(ringOffsets[at], ringOffsets[at + 1], vertex);
  const part = (type: number, at: number): void => {
    if (type === POLYGON) list(partOffsets[at], partOffsets[at + 1], ring);
    else list(ringOffsets[partOffsets[at]], ringOffsets[partOffsets[at + 1]], vertex);
  };
  const geometry = (): void => {
    walker.next();
    const { type, count, firstPart } = walker;
    text += `${TYPE_NAMES[type]?.toUpperCase()}${tag} `;
    if (type === COLLECTION) list(0, count, geometry);
    else if (isMulti(type)) list(firstPart, firstPart + count, (at) => part(singleType(type), at));
    else part(type, firstPart);
  };

  geometry();
  return text.length > maxLength ? `${text.slice(0, Math.max(0, maxLength - 3))}...` : text;
}

function formatOrdinate(value: number, precision: number, trim: boolean): string {
  if (!Number.isFinite(value)) return String(value);
  if (!trim) return value.toFixed(precision < 0 ? 16 : Math.min(precision, 100));
  const size = Math.abs(value);
  // GEOS turns to exponents outside this range, and keeps the first digit of a small number.
  if (size >= 1e17 || (size < 1e-4 && size > 0)) {
    const [digits, exponent] = value.toExponential().split("e");
    return `${rounded(digits, precision)}e${exponent}`;
  }
  const small = precision >= 0 && size < 1 && size > 0;
  return rounded(String(value), small ? Math.max(precision, -Math.floor(Math.log10(size))) : precision);
}

/** Decimal text rounded to `places`, halves to even, without trailing zeros. */
function rounded(text: string, places: number): string {
  const point = text.indexOf(".");
  const dropped = text.length - point - 1 - places;
  if (places < 0 || point < 0 || dropped <= 0) return text;
  if (dropped === 1 && text.endsWith("5")) {
    const kept = text.slice(0, places === 0 ? -2 : -1);
    return String(Number(/[02468]$/.test(kept) ? kept : Number(`${text.slice(0, -1)}9`).toFixed(places)));
  }
  return String(Number(Number(text).toFixed(places)));
}
