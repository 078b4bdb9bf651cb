import { rm } from "node:fs/promises";
import { promisify } from "node:util";
import { deflate } from "node:zlib";
import { ARRAYS, type Cells, isFloat, type RasterData } from "../../raster/cells.js";
import { range } from "../../support/arrays.js";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { host } from "../../support/host.js";
import { Progress } from "../../support/progress.js";
import { extensionOf } from "../source/names.js";
import { keysOfCrs } from "./geokeys-write.js";
import { packKeys } from "./geokeys.js";
import { inParallel } from "./raster-file.js";
import { DEFLATE, NONE } from "./tiff-codecs.js";
import { type Field, type PackedImage, tiffPieces } from "./tiff-layout.js";

export interface WriteSettings {
  readonly compress: boolean;
  readonly bigtiff: boolean;
}

const TILE = 256;

/** Writes a tiled GeoTIFF, all or nothing. */
export async function writeGeoTiff(raster: RasterData, path: string, settings: WriteSettings): Promise<void> {
  if (![".tif", ".tiff"].includes(extensionOf(path))) {
    throw new GeonoteError(
      `to_file writes a raster as GeoTIFF, but the path is ${quote(path, 300)}. End it in ".tif".`,
    );
  }
  const fields = [...cellFields(raster), ...placeFields(raster)];
  const images = [
    await packImage(raster, raster.bands, fields, settings, (tile) => new Uint8Array(tile.buffer)),
  ];
  if (raster.valid !== null) {
    const maskFields: Field[] = [
      ["subfileType", "long", [4]],
      ["bits", "short", [1]],
      ["photometric", "short", [4]],
    ];
    images.push(await packImage(raster, [raster.valid], maskFields, settings, packBits));
  }
  await writeFileAtomically(path, tiffPieces(images, settings.bigtiff));
  // What GDAL kept beside the file that was replaced would be taken to describe this one.
  await Promise.all([".aux.xml", ".ovr", ".msk"].map((suffix) => rm(path + suffix, { force: true })));
}

function packBits(flags: Cells): Uint8Array {
  const bytes = new Uint8Array(flags.length / 8);
  for (let i = 0; i < flags.length; i++) bytes[i >> 3] |= flags[i] << (7 - (i & 7));
  return bytes;
}

async function packImage(
  { width, height }: RasterData,
  bands: readonly Cells[],
  fields: readonly Field[],
  { compress }: WriteSettings,
  bytesOf: (tile: Cells) => Uint8Array,
): Promise<PackedImage> {
  const [across, down] = [Math.ceil(width / TILE), Math.ceil(height / TILE)];
  const tiles = new Array<Uint8Array>(bands.length * across * down);
  const progress = new Progress("Writing GeoTIFF", tiles.length);
  await inParallel([...range(0, tiles.length)], async (index) => {
    host.signal?.throwIfAborted();
    const cells = bands[Math.floor(index / (across * down))];
    const [left, top] = [(index % across) * TILE, (Math.floor(index / across) % down) * TILE];
    const tile = new (cells.constructor as new (length: number) => Cells)(TILE * TILE);
    for (let row = top; row < Math.min(height, top + TILE); row++)
      tile.set(
        cells.subarray(row * width + left, row * width + Math.min(width, left + TILE)),
        (row - top) * TILE,
      );
    tiles[index] = compress ? await promisify(deflate)(bytesOf(tile)) : bytesOf(tile);
    progress.advance();
  }).finally(() => progress.finish());
  const layout: Field[] = [
    ["width", "long", [width]],
    ["height", "long", [height]],
    ["compression", "short", [compress ? DEFLATE : NONE]],
    ["samples", "short", [bands.length]],
    ["planar", "short", [bands.length > 1 ? 2 : 1]],
    ["tileWidth", "short", [TILE]],
    ["tileHeight", "short", [TILE]],
  ];
  return { fields: [...layout, ...fields], tiles };
}

function cellFields({ bands, dtype, nodata, scaling, palette, isRgb }: RasterData): Field[] {
  const bits = ARRAYS[dtype].BYTES_PER_ELEMENT * 8;
  const colors = bands.length === 1 ? palette : undefined;
  const fields: Field[] = [
    ["bits", "short", bands.map(() => bits)],
    ["sampleFormat", "short", bands.map(() => (isFloat(dtype) ? 3 : dtype.startsWith("int") ? 2 : 1))],
    ["photometric", "short", [isRgb ? 2 : colors ? 3 : 1]],
  ];
  const extras = bands.slice(isRgb ? 3 : 1).map(() => 0);
  if (extras.length > 0) fields.push(["extraSamples", "short", extras]);
  if (nodata !== null)
    fields.push(["nodata", "text", String(nodata).toLowerCase().replace("infinity", "inf")]);
  if (colors) {
    const levels = (at: number): number[] =>
      Array.from(range(0, 2 ** bits), (value) => 257 * parseInt(colors[value]?.slice(at, at + 2) ?? "0", 16));
    fields.push(["colorMap", "short", [1, 3, 5].flatMap(levels)]);
  }
  if (scaling) {
    const items = scaling.flatMap((pair, band) =>
      ["scale", "offset"].map(
        (role, i) => `<Item name="${role.toUpperCase()}" sample="${band}" role="${role}">${pair[i]}</Item>`,
      ),
    );
    fields.push(["metadata", "text", `<GDALMetadata>${items.join("")}</GDALMetadata>`]);
  }
  return fields;
}

function placeFields({ transform: [a, b, c, d, e, f], crs }: RasterData): Field[] {
  const fields: Field[] =
    b === 0 && d === 0 && a > 0 && e < 0
      ? [
          ["pixelScale", "double", [a, -e, 0]],
          ["tiepoints", "double", [0, 0, 0, c, f, 0]],
        ]
      : [["matrix", "double", [a, b, 0, c, d, e, 0, f, 0, 0, 0, 0, 0, 0, 0, 1]]];
  if (crs === null) return fields;
  const { directory, doubles, text } = packKeys(keysOfCrs(crs));
  fields.push(["geoKeys", "short", directory]);
  if (doubles.length > 0) fields.push(["geoDoubles", "double", doubles]);
  if (text !== "") fields.push(["geoText", "text", text]);
  return fields;
}
