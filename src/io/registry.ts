import { GeonoteError } from "../support/errors.js";
import { checkValue } from "../support/options.js";
import { STORE_LOADERS } from "./arrow/loaders.js";
import type { FormatLoader, FormatName, Reader, Writer } from "./format.js";
import { extensionOf } from "./source/names.js";

const EXTENSIONS: Record<FormatName, string> = {
  "ESRI Shapefile": ".shp .shz",
  DBF: ".dbf",
  GeoJSON: ".geojson .json",
  GeoJSONSeq: ".geojsonl .geojsons .geojsonseq .ndgeojson .ndjson .jsonl",
  TopoJSON: ".topojson",
  CSV: ".csv .tsv .tab .psv .txt",
  WKT: ".wkt",
  XLSX: ".xlsx .xlsm",
  KML: ".kml .kmz",
  GPX: ".gpx",
  GPKG: ".gpkg",
  SQLite: ".sqlite .sqlite3 .db .spatialite",
  FlatGeobuf: ".fgb",
  Parquet: ".parquet .geoparquet .parq .pq",
  Arrow: ".feather .arrow .arrows .ipc",
  OpenFileGDB: ".gdb",
  GML: ".gml",
  "MapInfo File": ".mif",
  DXF: ".dxf",
};
const NAMES = Object.keys(EXTENSIONS) as FormatName[];

const ALIASES: Record<string, FormatName> = {
  geopackage: "GPKG",
  shapefile: "ESRI Shapefile",
  libkml: "KML",
  filegdb: "OpenFileGDB",
};

const LOADERS: Partial<Record<FormatName, FormatLoader>> = {
  ...STORE_LOADERS,
  "ESRI Shapefile": {
    reader: async () => (await import("./shapefile/read.js")).shapefileReader,
    writer: async () => (await import("./shapefile/write.js")).shapefileWriter,
  },
  DBF: { reader: async () => (await import("./shapefile/read.js")).dbfReader },
  GeoJSON: {
    reader: async () => (await import("./geojson/read.js")).geojsonReader,
    writer: async () => (await import("./geojson/write.js")).geojsonWriter,
  },
  GeoJSONSeq: {
    reader: async () => (await import("./geojson/read.js")).geojsonReader,
    writer: async () => (await import("./geojson/write.js")).geojsonSeqWriter,
  },
  TopoJSON: { reader: async () => (await import("./topojson/read.js")).topojsonReader },
  CSV: {
    reader: async () => (await import("./csv/read.js")).csvReader,
    writer: async () => (await import("./csv/write.js")).csvWriter,
  },
  WKT: {
    reader: async () => (await import("./wkt/format.js")).wktReader,
    writer: async () => (await import("./wkt/format.js")).wktWriter,
  },
  XLSX: {
    reader: async () => (await import("./xlsx/read.js")).xlsxReader,
    writer: async () => (await import("./xlsx/write.js")).xlsxWriter,
  },
  KML: {
    reader: async () => (await import("./kml/read.js")).kmlReader,
    writer: async () => (await import("./kml/write.js")).kmlWriter,
  },
  GPX: {
    reader: async () => (await import("./gpx/read.js")).gpxReader,
    writer: async () => (await import("./gpx/write.js")).gpxWriter,
  },
};

export function formatOfExtension(fileName: string): FormatName | undefined {
  const extension = extensionOf(fileName);
  return NAMES.find((name) => EXTENSIONS[name].split(" ").includes(extension));
}

/** The format that a `driver` option names, in any case, or by an extension. */
export function formatOfDriver(driver: string, call: string): FormatName {
  const plain = driver.toLowerCase();
  const format = Object.hasOwn(ALIASES, plain)
    ? ALIASES[plain]
    : (NAMES.find((name) => name.toLowerCase() === plain) ?? formatOfExtension(`a.${plain}`));
  if (format === undefined) checkValue(call, "driver", driver, NAMES);
  return format as FormatName;
}

export async function readerOf(format: FormatName): Promise<Reader<object>> {
  const load = LOADERS[format]?.reader;
  if (load === undefined) throw new GeonoteError(`geonote does not read ${format} files.`);
  return load();
}

export async function writerOf(format: FormatName, call: string): Promise<Writer<object>> {
  const load = LOADERS[format]?.writer;
  if (load === undefined)
    throw new GeonoteError(
      `${call}: geonote reads ${format} but does not write it. Choose one of ${writableExtensions()}.`,
    );
  return load();
}

export function writableExtensions(): string {
  return NAMES.filter((name) => LOADERS[name]?.writer)
    .map((name) => EXTENSIONS[name].split(" ")[0])
    .join(", ");
}
