import { GeonoteError, quote } from "../support/errors.js";
import type { FormatName } from "./format.js";
import { formatOfExtension } from "./registry.js";
import { type ByteSource, damaged, readHead } from "./source/byte-source.js";
import { extensionOf } from "./source/names.js";
import { iconv, markedEncoding, UTF8 } from "./text/encoding.js";

const HEAD_BYTES = 2 ** 16;
const READABLE =
  "geonote reads shapefiles, GeoPackage, GeoJSON, GeoParquet, FlatGeobuf, KML, GPX, CSV, xlsx and more";
const RASTER = "a raster, not vector data. Open it with read_raster(...)";

/** How binary formats start, with a character for each byte. */
const SIGNATURES: [string, FormatName][] = [
  ["\0\0\x27\x0a", "ESRI Shapefile"],
  ["PAR1", "Parquet"],
  ["ARROW1", "Arrow"],
  ["FEA1", "Arrow"],
  ["\xff\xff\xff\xff", "Arrow"],
  ["fgb\x03", "FlatGeobuf"],
  ["AutoCAD Binary DXF", "DXF"],
];

/** How other things start, and what to say of them. */
const STRANGERS: [string[], string][] = [
  [["II*\0", "MM\0*", "II+\0", "MM\0+"], RASTER],
  [["\x89PNG", "\xff\xd8\xff", "GIF8"], `a picture, not geodata. ${READABLE}`],
  [["%PDF"], `a PDF document, not geodata. ${READABLE}`],
  [
    ["\xd0\xcf\x11\xe0"],
    "an old Excel (.xls) or password-protected Office file. Save it as plain .xlsx or CSV",
  ],
  [
    ["7z\xbc\xaf", "Rar!", "BZh9", "\xfd7zXZ", "\x28\xb5\x2f\xfd"],
    "an archive other than zip or gzip. Unpack it first",
  ],
  [
    ["\x89HDF", "CDF\x01", "CDF\x02"],
    "a NetCDF or HDF file, which geonote does not read. Convert it to GeoTIFF or CSV",
  ],
  [
    ["version https://git-lfs"],
    "a Git LFS pointer, not the data that it stands for. Fetch the data with `git lfs pull`",
  ],
];

const SHAPEFILE_PARTS = /^\.(shx|prj|cpg|sbn|sbx|qix|qpj)$/;
const TEXT_TABLES = /^(\.(csv|tsv|tab|psv|txt|dat|xyz))?$/;

/** The format of a file that is no archive, by its content. The extension only settles what content cannot. */
export async function detectFormat(source: ByteSource): Promise<FormatName> {
  const head = await readHead(source, HEAD_BYTES);
  const extension = extensionOf(source.fileName);
  const start = head.toString("latin1", 0, 100);
  if (SHAPEFILE_PARTS.test(extension))
    throw notData(source, "only one part of a shapefile. Read the .shp of the same name");
  if (start.startsWith("SQLite format 3\0"))
    return start.startsWith("GP", 68) || extension === ".gpkg" ? "GPKG" : "SQLite";
  const signed = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (signed) return signed[1];
  const text = await checkContent(source);
  if (extension === ".dbf" || looksLikeDbf(head, source.size)) return "DBF";
  const format = text === null ? undefined : textFormat(source, text);
  if (format) return format;
  const named = formatOfExtension(source.fileName);
  if (named === "DXF" || named === "MapInfo File" || (named === "WKT" && text !== null)) return named;
  if (named && named !== "CSV")
    throw damaged(source, `it is named like ${named}, but it starts with ${quote(start, 30)}`);
  const isNamedTable = named === "CSV" && extension !== ".txt";
  if (text !== null && (isNamedTable || (TEXT_TABLES.test(extension) && isDelimited(text)))) return "CSV";
  if (isNamedTable)
    throw damaged(
      source,
      `it is named like CSV, but has a NUL byte at ${head.indexOf(0)}, which text does not`,
    );
  const advice = text === null ? "" : " If it is a table of delimited text, use read_csv(...).";
  throw new GeonoteError(
    `${source.label} is not geodata in a format that geonote knows: it starts with ${quote(start, 30)}. ${READABLE}.${advice}`,
  );
}

/** Throws if a file is plainly no table. Gives the start of its text, or `null` if it is binary. */
export async function checkContent(source: ByteSource): Promise<string | null> {
  if (source.size === 0) throw notData(source, "empty (0 bytes). Download, copy or export it again");
  const head = await readHead(source, HEAD_BYTES);
  const start = head.toString("latin1", 0, 100);
  const stranger = STRANGERS.find(([signatures]) =>
    signatures.some((signature) => start.startsWith(signature)),
  );
  if (stranger) throw notData(source, stranger[1]);
  const encoding = markedEncoding(head) ?? UTF8;
  const text = (encoding === UTF8 ? head.toString() : iconv().decode(head, encoding)).trimStart();
  if (/^(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html|head|body)\b/i.test(text)) {
    const title = /<title[^>]{0,99}>([^<]+)/i.exec(text)?.[1].trim();
    throw notData(
      source,
      `a web page${title ? ` (${quote(title)})` : ""}, not data. A link often leads to a page about a file, a login or an error: get the file itself (on GitHub, from the "Raw" link)`,
    );
  }
  if (/^ncols\s+\d+\s+nrows/i.test(text) || /^\.(bil|bip|bsq|flt|hgt)$/.test(extensionOf(source.fileName)))
    throw notData(source, RASTER);
  return text.slice(0, 2000).replace(/\0+$/, "").includes("\0") ? null : text;
}

function textFormat(source: ByteSource, text: string): FormatName | undefined {
  if (text.startsWith("\x1e")) return "GeoJSONSeq";
  if (/^(\{\s*["}]|\[\s*[{\]])/.test(text)) {
    const isTopology = /"type"\s*:\s*"Topology"|"arcs"\s*:\s*\[/.test(text) && !/"features"\s*:/.test(text);
    return isTopology || extensionOf(source.fileName) === ".topojson" ? "TopoJSON" : "GeoJSON";
  }
  const root = text.startsWith("<")
    ? /<(?:[\w.-]+:)?([a-z_][\w.-]*)[\s>/]/i.exec(text.replace(/<!--[^]*?(-->|$)/g, ""))?.[1]
    : undefined;
  if (root !== undefined) {
    if (/^(kml|Document|Folder|Placemark)$/.test(root)) return "KML";
    if (root === "gpx") return "GPX";
    if (text.includes("opengis.net/gml") || extensionOf(source.fileName) === ".gml") return "GML";
    throw notData(source, `XML that starts with <${root}>, not KML, GPX or GML. ${READABLE}`);
  }
  if (/^!table\b/i.test(text)) return "MapInfo File";
  if (
    /^(SRID=\d+;)?((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)\s*(Z?M?\s*)(\(|EMPTY)/i.test(text)
  )
    return "WKT";
  return undefined;
}

/** Whether two lines in a row have a separator. */
function isDelimited(text: string): boolean {
  const lines = text.split(/[\r\n]+/).map((line) => /[,;\t|]/.test(line));
  return lines.some((has, i) => has && lines[i + 1]);
}

function looksLikeDbf(head: Buffer, size: number): boolean {
  if (head.length < 65 || ![0x03, 0x30, 0x83].includes(head[0]) || head[2] > 12) return false;
  return Math.abs(head.readUInt16LE(8) + head.readUInt32LE(4) * head.readUInt16LE(10) - size) <= 1;
}

function notData(source: ByteSource, what: string): GeonoteError {
  return new GeonoteError(`${source.label} is ${what}.`);
}
