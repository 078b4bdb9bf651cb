import { Builder } from "flatbuffers";
import type { CRS } from "../../crs/crs.js";
import { rowBounds, totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { collectionMembers } from "../../geometry/rows.js";
import * as T from "../../geometry/types.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError } from "../../support/errors.js";
import type { GeoColumn } from "../../table/columns/index.js";
import type { Writer } from "../format.js";
import type { CellType } from "../sqlite/cells.js";
import { epsgCode } from "../sqlite/dialect.js";
import { type StoredField, storedFields } from "../sqlite/fields.js";
import { type GeometryKind, geometryKind, warnOfEmpties } from "../sqlite/geometry-kind.js";
import {
  COLUMN,
  CRS_FIELD,
  DEFAULT_NODE_SIZE,
  FEATURE,
  GEOMETRY,
  HEADER,
  MAGIC,
  VALUE_TYPES,
  type ValueType,
} from "./fields.js";
import { buildIndex } from "./packed-index.js";

const STORED_AS: Record<CellType, ValueType> = {
  bool: "bool",
  integer: "long",
  float: "double",
  text: "string",
  binary: "binary",
  date: "datetime",
  datetime: "datetime",
  instant: "datetime",
  json: "json",
};
const FEATURES_PER_WRITE = 4096;

/** Rows keep their order, so the index is as selective as neighbouring rows are near. */
export const flatGeobufWriter: Writer<{ spatial_index?: boolean }> = {
  options: { spatial_index: "boolean" },
  namesLayers: true,
  async write(table, path, { layer, options: { spatial_index = true } }) {
    const geometry = table.geometry();
    const { store } = geometry;
    const fields = storedFields(table, "FlatGeobuf");
    if (fields.length > 0xffff)
      throw new GeonoteError("FlatGeobuf holds at most 65,535 columns. Use to_parquet.");
    warnOfEmpties(store, "FlatGeobuf");
    const kind = geometryKind(store);
    const builder = new Builder(1024);
    const properties = new PropertyEncoder(fields);
    const features = Array.from({ length: table.size }, (_, row) => {
      builder.clear();
      const shape = store.isBlank(row) ? 0 : geometryTable(builder, store, row, kind.dims);
      const values = builder.createByteVector(properties.encode(row));
      builder.startObject(3);
      builder.addFieldOffset(FEATURE.geometry, shape, 0);
      builder.addFieldOffset(FEATURE.properties, values, 0);
      return finished(builder);
    });
    const nodeSize = spatial_index && table.size > 0 ? DEFAULT_NODE_SIZE : 0;
    function* pieces(): Generator<Uint8Array> {
      yield Buffer.concat([MAGIC, headerBytes(layer, geometry, kind, fields, nodeSize)]);
      if (nodeSize > 0)
        yield buildIndex(
          rowBounds(store),
          features.map(({ length }) => length),
          nodeSize,
        );
      for (let at = 0; at < features.length; at += FEATURES_PER_WRITE)
        yield Buffer.concat(features.slice(at, at + FEATURES_PER_WRITE));
    }
    await writeFileAtomically(path, pieces());
  },
};

function finished(builder: Builder): Uint8Array {
  builder.finishSizePrefixed(builder.endObject());
  return Buffer.from(builder.asUint8Array());
}

function vector(builder: Builder, count: number, width: number, addItem: (at: number) => void): number {
  builder.startVector(width, count, width);
  for (let at = count - 1; at >= 0; at--) addItem(at);
  return builder.endVector();
}

function tableVector(builder: Builder, tables: readonly number[]): number {
  return vector(builder, tables.length, 4, (at) => builder.addOffset(tables[at]));
}

/** A row that has vertices. Empty parts are left out. */
function geometryTable(builder: Builder, store: GeometryColumn, row: number, dims: number): number {
  const type = store.types[row] === T.LINEAR_RING ? T.LINE_STRING : store.types[row];
  const offsets: [id: number, offset: number][] = [];
  if (type >= T.MULTI_POLYGON) {
    const members = collectionMembers(store, row);
    const parts = [...members.types.keys()].filter((member) => !members.isBlank(member));
    offsets.push([
      GEOMETRY.parts,
      tableVector(
        builder,
        parts.map((member) => geometryTable(builder, members, member, dims)),
      ),
    ]);
  } else {
    const [start, end] = [store.firstVertex(row), store.firstVertex(row + 1)];
    const floats = (values: Float64Array | null, stride: number): number =>
      vector(builder, (end - start) * stride, 8, (at) =>
        builder.writeFloat64(values?.[start * stride + at] ?? NaN),
      );
    offsets.push([GEOMETRY.xy, floats(store.xy, 2)]);
    if (dims & T.HAS_Z) offsets.push([GEOMETRY.z, floats(store.z, 1)]);
    if (dims & T.HAS_M) offsets.push([GEOMETRY.m, floats(store.m, 1)]);
    const firstRing = store.partOffsets[store.rowOffsets[row]];
    const rings = store.partOffsets[store.rowOffsets[row + 1]] - firstRing;
    if (rings > 1 && type !== T.MULTI_POINT) {
      offsets.push([
        GEOMETRY.ends,
        vector(builder, rings, 4, (at) => builder.writeInt32(store.ringOffsets[firstRing + at + 1] - start)),
      ]);
    }
  }
  builder.startObject(8);
  for (const [id, offset] of offsets) builder.addFieldOffset(id, offset, 0);
  builder.addFieldInt8(GEOMETRY.type, type, 0);
  return builder.endObject();
}

/** Packs a row's values, each after the number of its column. */
class PropertyEncoder {
  private bytes = Buffer.alloc(1024);

  constructor(private readonly fields: readonly StoredField[]) {}

  /** The bytes are overwritten by the next call. */
  encode(row: number): Uint8Array {
    let at = 0;
    this.fields.forEach(({ type, cell }, column) => {
      const value = cell(row);
      if (value === null) return;
      const length = typeof value === "string" || typeof value === "object" ? Buffer.byteLength(value) : 4;
      if (at + length + 6 > this.bytes.length)
        this.bytes = Buffer.concat([this.bytes], 2 * (at + length + 6));
      const { bytes } = this;
      at = bytes.writeUInt16LE(column, at);
      if (type === "bool") at = bytes.writeUInt8(Number(value), at);
      else if (type === "float") at = bytes.writeDoubleLE(Number(value), at);
      else if (type === "integer") at = bytes.writeBigInt64LE(BigInt(value as number), at);
      else {
        at = bytes.writeUInt32LE(length, at);
        if (typeof value === "string") bytes.write(value, at);
        else bytes.set(value as Uint8Array, at);
        at += length;
      }
    });
    return this.bytes.subarray(0, at);
  }
}

function headerBytes(
  layer: string,
  { store, crs }: GeoColumn,
  kind: GeometryKind,
  fields: readonly StoredField[],
  nodeSize: number,
): Uint8Array {
  const builder = new Builder(1024);
  const columns = fields.map(({ name, type }) => {
    const text = builder.createString(name);
    builder.startObject(2);
    builder.addFieldOffset(COLUMN.name, text, 0);
    builder.addFieldInt8(COLUMN.type, VALUE_TYPES.indexOf(STORED_AS[type]), 0);
    return builder.endObject();
  });
  const bounds = totalBounds(store);
  const offsets = [
    [HEADER.name, builder.createString(layer)],
    [
      HEADER.envelope,
      Number.isNaN(bounds[0]) ? 0 : vector(builder, 4, 8, (at) => builder.writeFloat64(bounds[at])),
    ],
    [HEADER.columns, tableVector(builder, columns)],
    [HEADER.crs, crs === null ? 0 : crsTable(builder, crs)],
  ];
  builder.startObject(11);
  for (const [id, offset] of offsets) builder.addFieldOffset(id, offset, 0);
  builder.addFieldInt64(HEADER.count, BigInt(store.size), 0n);
  builder.addFieldInt16(HEADER.nodeSize, nodeSize, DEFAULT_NODE_SIZE);
  builder.addFieldInt8(HEADER.type, kind.type, 0);
  builder.addFieldInt8(HEADER.hasZ, kind.dims & T.HAS_Z ? 1 : 0, 0);
  builder.addFieldInt8(HEADER.hasM, kind.dims & T.HAS_M ? 1 : 0, 0);
  return finished(builder);
}

function crsTable(builder: Builder, crs: CRS): number {
  const code = epsgCode(crs);
  const offsets = [
    [CRS_FIELD.authority, code === null ? 0 : builder.createString("EPSG")],
    [CRS_FIELD.name, builder.createString(crs.name)],
    [CRS_FIELD.wkt, builder.createString(crs.to_wkt())],
  ];
  builder.startObject(6);
  for (const [id, offset] of offsets) builder.addFieldOffset(id, offset, 0);
  builder.addFieldInt32(CRS_FIELD.code, code ?? 0, 0);
  return builder.endObject();
}
