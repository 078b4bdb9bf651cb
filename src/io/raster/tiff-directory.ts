import { GeonoteError, messageOf } from "../../support/errors.js";
import { type ByteSource, checkRange, damaged } from "../source/byte-source.js";

export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bits: 258,
  compression: 259,
  photometric: 262,
  stripOffsets: 273,
  samples: 277,
  rowsPerStrip: 278,
  stripSizes: 279,
  planar: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileSizes: 325,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  pixelScale: 33550,
  tiepoints: 33922,
  matrix: 34264,
  geoKeys: 34735,
  geoDoubles: 34736,
  geoText: 34737,
  metadata: 42112,
  nodata: 42113,
  lerc: 50674,
} as const;
export type TagName = keyof typeof TAG;

/** The tags of one image. Each is text, or numbers however many it has. */
export class Directory {
  constructor(
    private readonly values: ReadonlyMap<TagName, unknown>,
    readonly isLittleEndian: boolean,
  ) {}

  numbers(name: TagName): number[] {
    const value = this.values.get(name);
    if (typeof value === "number") return [value];
    return typeof value === "object" ? Array.from(value as ArrayLike<number>, Number) : [];
  }

  number(name: TagName, otherwise: number): number {
    return this.numbers(name)[0] ?? otherwise;
  }

  text(name: TagName): string | undefined {
    const value = this.values.get(name);
    return typeof value === "string" ? value : undefined;
  }
}

const MOST_IMAGES = 200;
const PAGE_BYTES = 2 ** 16;

export function isTiff(head: Buffer): boolean {
  return /^(II[*+]\0|MM\0[*+])/.test(head.toString("latin1", 0, 4));
}

/** Serves the parser's many small reads from a few large ones. It asks for more than it needs, even past the end. */
function readingAhead(
  source: ByteSource,
): (range: { offset: number; length: number }) => Promise<ArrayBufferLike> {
  let [start, page]: [number, Uint8Array] = [0, new Uint8Array()];
  return async ({ offset, length }) => {
    checkRange(source, offset, offset + 1);
    const end = Math.min(source.size, offset + length);
    if (offset < start || end > start + page.length)
      [start, page] = [
        offset,
        await source.slice(offset, Math.min(source.size, Math.max(end, offset + PAGE_BYTES))),
      ];
    return new Uint8Array(page.subarray(offset - start, end - start)).buffer;
  };
}

/** The directory of each image in the file: the raster, its overviews and their masks. */
export async function readDirectories(source: ByteSource): Promise<Directory[]> {
  const { GeoTIFF } = await import("geotiff");
  const read = readingAhead(source);
  const bytes = { fetch: async ([range]: Parameters<typeof read>) => [await read(range)] };
  try {
    const tiff = await GeoTIFF.fromSource(bytes as unknown as Parameters<typeof GeoTIFF.fromSource>[0]);
    // Deferred arrays are read in the wrong byte order from big-endian files.
    tiff.parser.eager = true;
    const directories: Directory[] = [];
    const seen = new Set<number>();
    for (let offset = tiff.firstIFDOffset; offset !== 0 && !seen.has(offset) && seen.size < MOST_IMAGES;) {
      seen.add(offset);
      const parsed = await tiff.parser.parseFileDirectoryAt(offset);
      const entries = Object.entries(TAG).map(
        ([name, tag]) => [name as TagName, parsed.actualizedFields.get(tag)] as const,
      );
      directories.push(new Directory(new Map(entries), tiff.littleEndian));
      offset = parsed.nextIFDByteOffset;
    }
    if (directories.length === 0) throw damaged(source, "it holds no image");
    return directories;
  } catch (error) {
    if (error instanceof GeonoteError) throw error;
    throw damaged(source, `its list of tags cannot be read (${messageOf(error)})`, error);
  }
}
