import type { FormatLoader, FormatName } from "../format.js";

const throughGdal: FormatLoader = { reader: async () => (await import("../gdal/read.js")).gdalReader };

/** The columnar formats, the databases and the formats that GDAL reads. */
export const STORE_LOADERS: Partial<Record<FormatName, FormatLoader>> = {
  Arrow: {
    reader: async () => (await import("./ipc.js")).arrowReader,
    writer: async () => (await import("./ipc.js")).arrowWriter,
  },
  Parquet: {
    reader: async () => (await import("../parquet/read.js")).parquetReader,
    writer: async () => (await import("../parquet/write.js")).parquetWriter,
  },
  FlatGeobuf: {
    reader: async () => (await import("../flatgeobuf/read.js")).flatGeobufReader,
    writer: async () => (await import("../flatgeobuf/write.js")).flatGeobufWriter,
  },
  GPKG: {
    reader: async () => (await import("../sqlite/read.js")).sqliteReader,
    writer: async () => (await import("../sqlite/write.js")).geoPackageWriter,
  },
  SQLite: {
    reader: async () => (await import("../sqlite/read.js")).sqliteReader,
    writer: async () => (await import("../sqlite/write.js")).spatiaLiteWriter,
  },
  OpenFileGDB: throughGdal,
  GML: throughGdal,
  "MapInfo File": throughGdal,
  DXF: throughGdal,
};
