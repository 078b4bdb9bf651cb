import { readdir } from "node:fs/promises";
import { basename, join } from "node:path";
import { GeonoteError, listOf } from "../support/errors.js";
import { checkContent, detectFormat } from "./detect.js";
import type { FormatName } from "./format.js";
import { formatOfExtension } from "./registry.js";
import { asBuffer, type ByteSource, readAll, readHead } from "./source/byte-source.js";
import { openFile } from "./source/file.js";
import { extensionOf, isClutter, stemOf } from "./source/names.js";
import { gunzipped } from "./source/open.js";
import { type Archive, isZip, openZip } from "./source/zip.js";

/** A file of data: the source itself, or a member of the zip or folder that it is. */
export interface DataFile {
  readonly name: string;
  /** The caller closes the source. */
  open(): Promise<{ source: ByteSource; format: FormatName }>;
}

/** The files of data in a source. `format`, if given, is not detected but taken on trust. */
export async function dataFilesIn(source: ByteSource, format: FormatName | undefined): Promise<DataFile[]> {
  const itself = (found: FormatName): DataFile[] => [
    {
      name: stemOf(source.fileName) || "data",
      open: async () => ({ source: { ...source, close: async () => {} }, format: found }),
    },
  ];
  if (!source.isFolder && !isZip(await readHead(source, 4))) return itself(await formatOf(source, format));
  const archive = source.isFolder ? await openFolder(source.localPath as string) : await openZip(source);
  const names = archive.names.filter((name) => !isClutter(name) && !name.endsWith("/"));
  if (names.some((name) => /^xl\/workbook.*\.xml$/i.test(name))) return itself("XLSX");
  if (names.some((name) => /\.gdbtable$/i.test(name))) return itself("OpenFileGDB");
  const members =
    ((format ?? "KML") === "KML" ? await kmzMembers(archive, names) : null) ?? dataMembers(names, format);
  const isPartitioned =
    members.length === 0
      ? format === "Parquet" || names.some((name) => /^[^.]+=/.test(name))
      : members.every((name) => formatOfExtension(name) === "Parquet");
  if (source.isFolder && isPartitioned) return itself("Parquet");
  if (members.length === 0) throw noData(source, names, format);
  const stems = members.map((name) => stemOf(basename(name).replace(/\.gz$/i, "")));
  return members.map((name, i) => ({
    name: stems.indexOf(stems[i]) === stems.lastIndexOf(stems[i]) ? stems[i] : name,
    async open() {
      const member = await gunzipped(await archive.open(name));
      try {
        if (!isZip(await readHead(member, 4)))
          return { source: member, format: await formatOf(member, format) };
        if (formatOfExtension(name) === "XLSX") return { source: member, format: "XLSX" };
        throw new GeonoteError(`${member.label} is itself an archive. Unpack the outer one first.`);
      } catch (error) {
        await member.close();
        throw error;
      }
    },
  }));
}

async function formatOf(source: ByteSource, format: FormatName | undefined): Promise<FormatName> {
  if (format === undefined) return detectFormat(source);
  const text = await checkContent(source);
  const found = await detectFormat(source).catch(() => format);
  if (format === "CSV" && found === "CSV" && text === null)
    throw new GeonoteError(`${source.label} is binary, not delimited text. Export it again as CSV.`);
  // A cell may look like the start of another format, but not like a whole collection of features.
  const isCollection = format === "CSV" && found === "GeoJSON" && text?.includes('"FeatureCollection"');
  const isBinary = /^(ESRI Shapefile|DBF|GPKG|SQLite|FlatGeobuf|Parquet|Arrow)$/;
  const areAlike = found === format || [found, format].every((name) => name === "GPKG" || name === "SQLite");
  const cannotBe = isCollection || [found, format].some((name) => isBinary.test(name) || name === "XLSX");
  if (areAlike || !cannotBe) return format;
  throw new GeonoteError(
    `${source.label} holds ${found}, not ${format}. Open it with read(...), which goes by content.`,
  );
}

/** The documents of a KMZ, or `null` for any other archive. GDAL's doc.kml only links to the others. */
async function kmzMembers(archive: Archive, names: readonly string[]): Promise<string[] | null> {
  const main = names.find((name) => /^doc\.kml$/i.test(name));
  if (main === undefined) return null;
  const others = names.filter((name) => name !== main && extensionOf(name) === ".kml");
  if (others.length === 0) return [main];
  const source = await archive.open(main);
  const bytes = await readAll(source).finally(() => source.close());
  return asBuffer(bytes).includes("Placemark") ? [main, ...others] : others;
}

/** Spatial formats come before plain tables, and those before what may be only a note. */
function dataMembers(names: readonly string[], wanted: FormatName | undefined): string[] {
  const ranks = names.map((packedName) => {
    const name = packedName.replace(/\.gz$/i, "");
    const format = formatOfExtension(name);
    if (format === undefined || (wanted !== undefined && format !== wanted)) return Infinity;
    if (extensionOf(name) === ".txt") return 4;
    return extensionOf(name) === ".json"
      ? 3
      : format === "CSV" || format === "XLSX" || format === "DBF"
        ? 2
        : 1;
  });
  const best = ranks.reduce((least, rank) => Math.min(least, rank), 9);
  return names.filter((_, i) => ranks[i] === best);
}

async function openFolder(path: string): Promise<Archive> {
  return { names: (await readdir(path)).sort(), open: (name) => openFile(join(path, name)) };
}

function noData(source: ByteSource, names: readonly string[], format: FormatName | undefined): GeonoteError {
  const kind = source.isFolder ? "folder" : "zip archive";
  const advice = names.some((name) => /\.(tiff?|bil|asc)$/i.test(name))
    ? "Open a raster with read_raster(...)."
    : names.includes("content.xml")
      ? "Save an OpenDocument spreadsheet as .xlsx or CSV."
      : `Give the path of a data file${source.isFolder ? "" : ', or name a member, as in "archive.zip!member"'}.`;
  const contents = names.length === 0 ? "it is empty" : `it holds ${listOf(names, 8)}`;
  return new GeonoteError(
    `${source.label} is a ${kind} with no ${format ?? "vector data or table"} in it: ${contents}. ${advice}`,
  );
}
