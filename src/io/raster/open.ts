import { IDENTITY, isInvertible, resizedGrid } from "../../raster/grid.js";
import { GeonoteError, listOf } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type ByteSource, damaged, readHead } from "../source/byte-source.js";
import { extensionOf, isClutter } from "../source/names.js";
import { openSource, within } from "../source/open.js";
import { isZip, openZip } from "../source/zip.js";
import { isAsciiGrid, openAsciiGrid } from "./ascii-grid.js";
import { openBil } from "./bil.js";
import { openGeoTiff } from "./geotiff.js";
import { nodataOf, type RasterFile } from "./raster-file.js";
import { type Auxiliary, auxiliaryFile } from "./sidecars.js";
import { isTiff } from "./tiff-directory.js";

const RAW_EXTENSIONS = [".bil", ".bip", ".bsq", ".flt"];
export const RASTER_EXTENSIONS: readonly string[] = [".tif", ".tiff", ".asc", ...RAW_EXTENSIONS];

/** Opens a raster of any format, chosen by content, for as long as `use` takes. */
export async function withRasterFile<T>(
  input: unknown,
  call: string,
  use: (file: RasterFile) => Promise<T>,
): Promise<T> {
  const outer = await openSource(input, call);
  const source = await within(outer, () => cellsFile(outer, call));
  try {
    // Each file that a server might have beside this one costs a request, so only those that are needed are asked for.
    const hasSidecars =
      !/^https?:/i.test(input instanceof URL || typeof input === "string" ? String(input) : "") ||
      source !== outer;
    let file = await openFormat(source, call, hasSidecars);
    const auxiliary = hasSidecars || file.levels[0].crs === null ? await auxiliaryFile(source) : null;
    if (auxiliary !== null) file = overridden(file, auxiliary);
    const { transform } = file.levels[0];
    if (!isInvertible(transform))
      throw damaged(source, `its transform, [${transform.join(", ")}], gives its cells no size`);
    if (transform.every((value, i) => value === IDENTITY[i])) {
      warn(
        `${source.label} does not say where it lies, so x and y are its columns and rows. Keep its world file beside it, if it has one.`,
      );
    }
    return await use(file);
  } finally {
    await source.close();
  }
}

/** The file with the cells: the source itself, the raster in a zip, or the one that a .hdr describes. */
async function cellsFile(source: ByteSource, call: string): Promise<ByteSource> {
  if (source.isFolder) {
    throw new GeonoteError(
      `${call}: ${source.label} is a folder. Give one of its files, or use read_raster_stack for dated ones.`,
    );
  }
  const extension = extensionOf(source.fileName);
  for (const other of extension === ".hdr" ? RAW_EXTENSIONS : []) {
    const cells = await source.sibling(other);
    if (cells !== null) return { ...cells, close: async () => {} };
  }
  if (RAW_EXTENSIONS.includes(extension) || !isZip(await readHead(source, 4))) return source;
  const archive = await openZip(source);
  const names = archive.names.filter(
    (name) => !isClutter(name) && RASTER_EXTENSIONS.includes(extensionOf(name)),
  );
  if (names.length === 1) return archive.open(names[0]);
  throw new GeonoteError(
    names.length === 0
      ? `${call}: ${source.label} holds no GeoTIFF, BIL or ASCII grid, only ${listOf(archive.names, 8) || "nothing"}.`
      : `${call}: ${source.label} holds several rasters: ${listOf(names, 8)}. Name one, as in "${source.fileName}!${names[0]}".`,
  );
}

async function openFormat(source: ByteSource, call: string, hasSidecars: boolean): Promise<RasterFile> {
  const [head, extension] = [await readHead(source, 2048), extensionOf(source.fileName)];
  if (isTiff(head)) return openGeoTiff(source, hasSidecars);
  if (extension !== ".hdr" && isAsciiGrid(head)) return openAsciiGrid(source);
  const hdr = extension === ".hdr" ? null : await source.sibling(".hdr");
  if (hdr !== null) return openBil(source, hdr);
  if (RAW_EXTENSIONS.includes(extension)) {
    throw new GeonoteError(
      `${call}: ${source.label} needs the .hdr file that gives its size and position. Put it beside it, under the same name.`,
    );
  }
  if (RASTER_EXTENSIONS.includes(extension))
    throw damaged(source, `it does not begin as a ${extension} file does`);
  throw new GeonoteError(
    `${call}: ${source.label} is not a GeoTIFF, an ESRI ASCII grid, or a BIL, BIP or BSQ file with its .hdr. ` +
      "Use read(...) for vectors, or convert it with gdal_translate.",
  );
}

function overridden(file: RasterFile, { crs, transform, nodata, scaling }: Auxiliary): RasterFile {
  const [full] = file.levels;
  const declared = nodataOf(nodata, file.dtype);
  const grid = { ...full, crs: crs ?? full.crs, transform: transform ?? full.transform };
  const scales = Array.from(
    { length: file.count },
    (_, band) => scaling.get(band) ?? file.scaling?.[band] ?? ([1, 0] as const),
  );
  return {
    ...file,
    nodata: file.nodata ?? declared,
    alsoMissing: declared ?? undefined,
    scaling: scales.some(([scale, offset]) => scale !== 1 || offset !== 0) ? scales : undefined,
    levels: file.levels.map((level) => ({ ...level, ...resizedGrid(grid, level.width, level.height) })),
  };
}
