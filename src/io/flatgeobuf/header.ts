import type { CRS } from "../../crs/crs.js";
import { HAS_M, HAS_Z } from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import { storedCrs } from "../arrow/stored-crs.js";
import { type ByteSource, checkRange, readHead } from "../source/byte-source.js";
import {
  COLUMN,
  CRS_FIELD,
  DEFAULT_NODE_SIZE,
  HEADER,
  MAGIC,
  VALUE_TYPES,
  type ValueType,
} from "./fields.js";
import { FlatBuffer } from "./flatbuffer.js";
import { indexBytes, PackedIndex } from "./packed-index.js";

export interface Header {
  readonly name: string;
  /** 0 if each feature gives its own. */
  readonly type: number;
  readonly dims: number;
  readonly columns: readonly { readonly name: string; readonly type: ValueType }[];
  /** 0 if it is not known. */
  readonly count: number;
  readonly crs: () => CRS | null;
  readonly index: PackedIndex | null;
  /** Where the features start. */
  readonly start: number;
}

export async function readHeader(source: ByteSource): Promise<Header> {
  const head = await readHead(source, 12);
  if (head.length < 12 || head.toString("latin1", 0, 3) !== "fgb")
    throw new Error("it has no FlatGeobuf header");
  if (head[3] !== MAGIC[3]) {
    throw new GeonoteError(
      `${source.label} is in version ${head[3]} of FlatGeobuf, but geonote reads version 3. Export it again.`,
    );
  }
  const end = 12 + head.readUInt32LE(8);
  const buffer = new FlatBuffer(await source.slice(12, end));
  const root = buffer.follow(0);
  const [countAt, nodeSizeAt] = [buffer.field(root, HEADER.count), buffer.field(root, HEADER.nodeSize)];
  const count = countAt && Number(buffer.view.getBigUint64(countAt, true));
  const nodeSize = nodeSizeAt === 0 ? DEFAULT_NODE_SIZE : buffer.view.getUint16(nodeSizeAt, true);
  if (nodeSize === 1) throw new Error("its index has nodes of one item");
  const start = end + indexBytes(count, nodeSize);
  checkRange(source, start, start + count * 8);
  return {
    name: buffer.text(root, HEADER.name),
    type: buffer.byte(root, HEADER.type),
    dims: (buffer.byte(root, HEADER.hasZ) && HAS_Z) | (buffer.byte(root, HEADER.hasM) && HAS_M),
    columns: buffer.tables(buffer.child(root, HEADER.columns)).map((column) => {
      const type = VALUE_TYPES[buffer.byte(column, COLUMN.type)];
      if (type === undefined) throw new Error("a column has an unknown type");
      return { name: buffer.text(column, COLUMN.name), type };
    }),
    count,
    crs: () => crsIn(buffer, buffer.child(root, HEADER.crs), source.label),
    index: start > end ? new PackedIndex(source, end, count, nodeSize) : null,
    start,
  };
}

function crsIn(buffer: FlatBuffer, table: number, label: string): CRS | null {
  if (table === 0) return null;
  const codeAt = buffer.field(table, CRS_FIELD.code);
  const code = (codeAt && buffer.view.getInt32(codeAt, true)) || buffer.text(table, CRS_FIELD.codeText);
  const authority = buffer.text(table, CRS_FIELD.authority) || "EPSG";
  return storedCrs(label, code && `${authority}:${code}`, buffer.text(table, CRS_FIELD.wkt));
}
