import { rowToGeoJson } from "../../geometry/codecs/index.js";
import type { GeometryColumn } from "../../geometry/column.js";
import {
  COLLECTION,
  HAS_Z,
  isMulti,
  LINEAR_RING,
  POINT,
  POLYGON,
  singleType,
  TYPE_NAMES,
} from "../../geometry/types.js";
import type { ByteWriter } from "../text/byte-writer.js";

const [OPEN, CLOSE, COMMA] = Buffer.from("[],");

/** Writes `before`, then a row as GeoJSON. The common kinds go straight from the store. */
export function writeGeometry(
  out: ByteWriter,
  before: string,
  column: GeometryColumn,
  row: number,
  precision?: number,
): void {
  const type = column.types[row];
  const isCommon = type !== COLLECTION && type !== LINEAR_RING && !(column.dimsOf(row) & HAS_Z);
  if (!isCommon || column.isBlank(row) || precision !== undefined)
    return out.text(before + JSON.stringify(rowToGeoJson(column, row, precision)));
  out.text(`${before}{"type":"${TYPE_NAMES[type]}","coordinates":`);
  const first = column.rowOffsets[row];
  for (let part = first; part < column.rowOffsets[row + 1]; part++) {
    if (isMulti(type)) out.byte(part === first ? OPEN : COMMA);
    writePart(out, column, part, singleType(type));
  }
  if (isMulti(type)) out.byte(CLOSE);
  out.byte(0x7d);
}

function writePart(out: ByteWriter, column: GeometryColumn, part: number, type: number): void {
  const { partOffsets, ringOffsets, xy } = column;
  const first = partOffsets[part];
  const holdsRings = type === POLYGON || first === partOffsets[part + 1];
  if (holdsRings) out.byte(OPEN);
  for (let ring = first; ring < partOffsets[part + 1]; ring++) {
    if (ring > first) out.byte(COMMA);
    for (let at = ringOffsets[ring]; at < ringOffsets[ring + 1]; at++) {
      if (type !== POINT) out.byte(at === ringOffsets[ring] ? OPEN : COMMA);
      out.byte(OPEN);
      out.number(xy[2 * at]);
      out.byte(COMMA);
      out.number(xy[2 * at + 1]);
      out.byte(CLOSE);
    }
    if (type !== POINT) out.byte(CLOSE);
  }
  if (holdsRings) out.byte(CLOSE);
}
