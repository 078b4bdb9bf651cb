import type { CRS } from "../../crs/crs.js";
import type { Meaning } from "../../raster/cells.js";
import { type Affine, type Grid, IDENTITY, resizedGrid, toMap } from "../../raster/grid.js";
import { range } from "../../support/arrays.js";
import { GeonoteError } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { ByteSource } from "../source/byte-source.js";
import { extensionOf } from "../source/names.js";
import { crsOfKeys } from "./geokeys-read.js";
import { type GeoKeys, KEY, unpackKeys } from "./geokeys.js";
import { headerNumber, type Level, nodataOf, type RasterFile } from "./raster-file.js";
import { prjFile, worldFile } from "./sidecars.js";
import { type Directory, readDirectories } from "./tiff-directory.js";
import { TiffImage } from "./tiff-image.js";

const [OVERVIEW, MASK] = [1, 4];

/** Opens a TIFF. `hasSidecars` says whether to look for overviews and a mask in files beside it. */
export async function openGeoTiff(source: ByteSource, hasSidecars: boolean): Promise<RasterFile> {
  const [first, ...others] = await readDirectories(source);
  const main = new TiffImage(source, first);
  const [overviews, masks]: TiffImage[][] = [[], []];
  for (const directory of others) {
    const type = directory.number("subfileType", 0);
    if ((type & (OVERVIEW | MASK)) === 0) {
      warn(`${source.label} holds several separate images. Only the first is read.`);
      break;
    }
    (type & MASK ? masks : overviews).push(new TiffImage(source, directory));
  }
  if (hasSidecars) {
    overviews.push(
      ...(await imagesBeside(source, ".ovr")).filter(
        ({ dtype, count }) => dtype === main.dtype && count === main.count,
      ),
    );
    masks.push(...(await imagesBeside(source, ".msk")));
  }

  const keys = unpackKeys(first.numbers("geoKeys"), first.numbers("geoDoubles"), first.text("geoText") ?? "");
  const transform = transformOf(source, first, keys) ?? (await worldFile(source)) ?? IDENTITY;
  const grid: Grid = {
    width: main.width,
    height: main.height,
    transform,
    crs: crsOf(source, keys) ?? (await prjFile(source)),
  };
  const nodata = nodataOf(first.text("nodata"), main.dtype);
  const extras = first.numbers("extraSamples");
  // As in GDAL, transparency marks missing cells only in grey or colour pictures with no nodata value.
  const hasAlpha = nodata === null && [2, 4].includes(main.count) && [1, 2].includes(extras.at(-1) ?? 0);

  const levelOf = (image: TiffImage): Level => ({
    ...resizedGrid(grid, image.width, image.height),
    block: image.block,
    async read(window, wanted) {
      const mask = masks.find(({ width, height }) => width === image.width && height === image.height);
      const alpha = !mask && hasAlpha ? [main.count - 1] : [];
      const bands = await image.read(window, [...wanted, ...alpha], nodata ?? 0);
      const flags = mask ? (await mask.read(window, [0], 0))[0] : bands[wanted.length];
      const valid = flags?.includes(0)
        ? new Uint8Array(flags.length).map((_, i) => (flags[i] ? 1 : 0))
        : null;
      return { bands: bands.slice(0, wanted.length), valid };
    },
  });
  const photometric = first.number("photometric", 1);
  return {
    label: source.label,
    count: main.count,
    dtype: main.dtype,
    nodata,
    scaling: scalingOf(first.text("metadata") ?? "", main.count),
    palette: photometric === 3 ? paletteOf(first.numbers("colorMap")) : undefined,
    isRgb: main.count >= 3 && (photometric === 2 || photometric === 6),
    levels: [main, ...overviews.sort((a, b) => b.width - a.width)].map(levelOf),
  };
}

async function imagesBeside(source: ByteSource, suffix: string): Promise<TiffImage[]> {
  const file = await source.sibling(extensionOf(source.fileName) + suffix);
  return file === null
    ? []
    : (await readDirectories(file)).map((directory) => new TiffImage(file, directory));
}

function transformOf(source: ByteSource, directory: Directory, keys: GeoKeys): Affine | null {
  const [matrix, ties, [dx, dy]] = [
    directory.numbers("matrix"),
    directory.numbers("tiepoints"),
    directory.numbers("pixelScale"),
  ];
  let transform: Affine;
  if (ties.length >= 6 && dx && dy)
    transform = [dx, 0, ties[3] - ties[0] * dx, 0, -dy, ties[4] + ties[1] * dy];
  else if (matrix.length === 16)
    transform = [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]];
  else if (ties.length <= 6) return null;
  else
    throw new GeonoteError(
      `${source.label} is placed by control points, not on a regular grid. Rectify it first, with gdalwarp.`,
    );
  if (keys.get(KEY.rasterType) !== 2) return transform;
  // PixelIsPoint: the position given is the centre of a cell.
  const [a, b, , d, e] = transform;
  const [c, f] = toMap(transform, -0.5, -0.5);
  return [a, b, c, d, e, f];
}

function crsOf(source: ByteSource, keys: GeoKeys): CRS | null {
  try {
    return crsOfKeys(keys);
  } catch (error) {
    if (!(error instanceof GeonoteError)) throw error;
    warn(`The CRS of ${source.label} was not understood: declare it with set_crs(...). ${error.message}`);
    return null;
  }
}

function scalingOf(metadata: string, count: number): Meaning["scaling"] {
  const scaling = Array.from(range(0, count), (): [number, number] => [1, 0]);
  for (const [, attributes, text] of metadata.matchAll(/<Item ([^>]*)>([^<]*)</g)) {
    const role = ["scale", "offset"].indexOf(/role="(\w+)"/.exec(attributes)?.[1] ?? "");
    const band = scaling[Number(/sample="(\d+)"/.exec(attributes)?.[1])];
    if (role >= 0 && band) band[role] = headerNumber(text) ?? band[role];
  }
  return scaling.some(([scale, offset]) => scale !== 1 || offset !== 0) ? scaling : undefined;
}

/** The tag holds all the reds, then the greens, then the blues, in 16 bits or, from some writers, in 8. */
function paletteOf(levels: readonly number[]): string[] | undefined {
  const [size, shift] = [Math.floor(levels.length / 3), levels.some((level) => level > 255) ? 8 : 0];
  const colorOf = (value: number): string =>
    `#${Buffer.from([0, 1, 2].map((channel) => levels[channel * size + value] >> shift)).toString("hex")}`;
  return size === 0 ? undefined : Array.from(range(0, size), colorOf);
}
