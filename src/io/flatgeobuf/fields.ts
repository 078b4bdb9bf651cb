// The numbers of the fields and types in FlatGeobuf's header.fbs and feature.fbs.

export const MAGIC = Uint8Array.of(0x66, 0x67, 0x62, 3, 0x66, 0x67, 0x62, 1);

export const HEADER = {
  name: 0,
  envelope: 1,
  type: 2,
  hasZ: 3,
  hasM: 4,
  columns: 7,
  count: 8,
  nodeSize: 9,
  crs: 10,
};
export const COLUMN = { name: 0, type: 1 };
export const CRS_FIELD = { authority: 0, code: 1, name: 2, wkt: 4, codeText: 5 };
export const FEATURE = { geometry: 0, properties: 1, columns: 2 };
export const GEOMETRY = { ends: 0, xy: 1, z: 2, m: 3, type: 6, parts: 7 };

export const DEFAULT_NODE_SIZE = 16;

export const VALUE_TYPES = [
  "byte",
  "ubyte",
  "bool",
  "short",
  "ushort",
  "int",
  "uint",
  "long",
  "ulong",
  "float",
  "double",
  "string",
  "json",
  "datetime",
  "binary",
] as const;

export type ValueType = (typeof VALUE_TYPES)[number];
