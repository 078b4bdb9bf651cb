import { TAG, type TagName } from "./tiff-directory.js";

export type Field =
  | readonly [name: TagName, type: "short" | "long" | "double", values: readonly number[]]
  | readonly [name: TagName, type: "text", value: string];

/** An image to write: its tags but for those that locate the tiles, and the packed tiles. */
export interface PackedImage {
  readonly fields: readonly Field[];
  readonly tiles: readonly Uint8Array[];
}

const TYPE_CODES = { text: 2, short: 3, long: 4, double: 12, wide: 16 };
type Entry = readonly [tag: number, type: keyof typeof TYPE_CODES, count: number, bytes: Uint8Array];

function encoded(type: "short" | "long" | "double" | "wide", values: readonly number[]): Uint8Array {
  if (type === "wide") return new Uint8Array(BigUint64Array.from(values, BigInt).buffer);
  return new Uint8Array(
    new { short: Uint16Array, long: Uint32Array, double: Float64Array }[type](values).buffer,
  );
}

function entryOf(field: Field): Entry {
  if (field[1] !== "text") return [TAG[field[0]], field[1], field[2].length, encoded(field[1], field[2])];
  const bytes = Buffer.from(`${field[2]}\0`);
  return [TAG[field[0]], "text", bytes.length, bytes];
}

/** The header and every directory, for tiles that follow one another from `tilesAt`. */
function headerOf(images: readonly PackedImage[], tilesAt: number, isBig: boolean): Buffer {
  const [pointer, pointerBytes] = isBig ? (["wide", 8] as const) : (["long", 4] as const);
  const pieces = isBig
    ? [encoded("short", [0x4949, 43, 8, 0]), encoded("wide", [16])]
    : [encoded("short", [0x4949, 42]), encoded("long", [8])];
  let at = 2 * pointerBytes;
  for (const [i, { fields, tiles }] of images.entries()) {
    const offsets = tiles.map(({ length }) => (tilesAt += length) - length);
    const entries: Entry[] = [
      ...fields.map(entryOf),
      [TAG.tileOffsets, pointer, tiles.length, encoded(pointer, offsets)],
      entryOf(["tileSizes", "long", tiles.map(({ length }) => length)]),
    ];
    const count = encoded(isBig ? "wide" : "short", [entries.length]);
    const values: Uint8Array[] = [];
    pieces.push(count);
    at += count.length + entries.length * (4 + 2 * pointerBytes) + pointerBytes;
    for (const [tag, type, length, bytes] of entries.sort(([a], [b]) => a - b)) {
      const fits = bytes.length <= pointerBytes;
      pieces.push(encoded("short", [tag, TYPE_CODES[type]]), encoded(pointer, [length]));
      pieces.push(fits ? Buffer.concat([bytes], pointerBytes) : encoded(pointer, [at]));
      if (fits) continue;
      const padded = Buffer.concat([bytes], bytes.length + (bytes.length % 2));
      values.push(padded);
      at += padded.length;
    }
    pieces.push(encoded(pointer, [i + 1 < images.length ? at : 0]), ...values);
  }
  return Buffer.concat(pieces);
}

/** The pieces of a little-endian TIFF with its directories first. It is a BigTIFF if asked, or if it must be. */
export function tiffPieces(images: readonly PackedImage[], wantsBig: boolean): Uint8Array[] {
  const tiles = images.flatMap((image) => image.tiles);
  const size = tiles.reduce((sum, { length }) => sum + length, headerOf(images, 0, false).length);
  const isBig = wantsBig || size >= 2 ** 32;
  return [headerOf(images, headerOf(images, 0, isBig).length, isBig), ...tiles];
}
