import { sep } from "node:path";
import { HAS_M, HAS_Z } from "../../geometry/types.js";
import { GeonoteError } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Reader } from "../format.js";
import { type ByteSource, readHead } from "../source/byte-source.js";
import { memorySource } from "../source/memory.js";
import { layerTypeName, typeNamed } from "../sqlite/geometry-kind.js";
import { sqliteReader } from "../sqlite/read.js";
import { encodingOption, guessEncoding, markedEncoding } from "../text/encoding.js";
import { type GdalReply, runGdal } from "./process.js";
import { withDataset } from "./staging.js";

const LAYER = "layer";
const CONVERSION = [
  "-nln",
  LAYER,
  "-lco",
  "FID=geonote_fid",
  "-lco",
  "GEOMETRY_NAME=geonote_geometry",
  "-lco",
  "SPATIAL_INDEX=NO",
];

/** File Geodatabase, GML, MapInfo and DXF. GDAL turns the layer into a GeoPackage, which is then read as any other. */
export const gdalReader: Reader<{ encoding?: string }> = {
  options: { encoding: "string" },
  hasLayers: true,
  skipsRows: true,
  async listLayers(source) {
    const { layers = [] } = await ask(source);
    return layers.map(({ name, geometryFields: [field] }) => {
      const [, type, z, m] = /^(.*?)(Z?)(M?)$/.exec(field?.type ?? "") as string[];
      return {
        name,
        geometryType: field ? layerTypeName(typeNamed(type), (z ? HAS_Z : 0) | (m ? HAS_M : 0)) : null,
      };
    });
  },
  async *read(source, request) {
    let encoding = encodingOption(request.options.encoding);
    const layer = request.layer as string;
    // A name that starts with a dash would be taken for an option.
    const choice = layer.startsWith("-")
      ? ["-sql", `SELECT * FROM "${layer.replace(/["\\]/g, "\\$&")}"`]
      : [layer];
    const { bytes, log } = await ask(source, [...CONVERSION, ...choice]);
    const remarks = new Set(log.map((line) => /^Warning \d+: (.*)/.exec(line)?.[1]).filter(Boolean));
    if (remarks.size > 0) warn(`GDAL says of ${source.label}: ${[...remarks].slice(0, 3).join(" ")}`);
    // GDAL passes on the bytes of a file that names no encoding, as MapInfo's "Neutral" ones.
    const encodingOf = (text: Buffer): string => (encoding ??= guessEncoding(text, source.label));
    yield* sqliteReader.read(memorySource(bytes as Uint8Array, source.label), {
      ...request,
      layer: LAYER,
      options: { encodingOf },
    });
  },
};

async function ask(source: ByteSource, convert?: string[]): Promise<GdalReply> {
  const bytes = source.isFolder ? Buffer.alloc(0) : await readHead(source, 2 ** 16);
  if (
    /^<\??\w/.test(bytes.toString("latin1", 0, 20).replace(/[\0\xfe\xff]/g, "")) &&
    /16/.test(markedEncoding(bytes) ?? "")
  )
    throw new GeonoteError(`${source.label} is in UTF-16, which GDAL does not read. Save it as UTF-8.`);
  const head = bytes.toString();
  const isXml = head.trimStart().startsWith("<");
  if (isXml && /<!(ENTITY|DOCTYPE[^>]*\[)/.test(head)) {
    throw new GeonoteError(
      `${source.label} defines XML entities, which geonote does not expand. Save it without its DOCTYPE.`,
    );
  }
  // Left to itself, GDAL writes a .gfs beside a GML file, and tries to fetch its schema.
  const openOptions = isXml ? ["WRITE_GFS=NO", "DOWNLOAD_SCHEMA=NO"] : [];
  const reply = await withDataset(source, (path) =>
    runGdal({ path: path.replaceAll(sep, "/"), openOptions, convert }, source.label),
  );
  const failure = reply.log.find((line) => line.startsWith("ERROR"));
  if (failure !== undefined) throw new Error(failure.replace(/^ERROR \d+: |\/input\/|\.$/g, ""));
  return reply;
}
