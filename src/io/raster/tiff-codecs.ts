import { promisify } from "node:util";
import { inflate } from "node:zlib";
import { GeonoteError } from "../../support/errors.js";
import { unpackLzw } from "./lzw.js";
import { type SampleType, swapBytes } from "./samples.js";
import type { Directory } from "./tiff-directory.js";

/** Unpacks a tile or strip, which should come to `size` bytes, into bytes that `restoreBytes` may work on. */
export type Codec = (bytes: Uint8Array, size: number) => Uint8Array | Promise<Uint8Array>;

export const [NONE, LZW, JPEG, DEFLATE, WEBP] = [1, 5, 7, 8, 50001];
const [OLD_DEFLATE, PACKBITS, ZSTD] = [32946, 32773, 50000];
const OTHERS: Record<number, string> = {
  2: "CCITT",
  3: "CCITT",
  4: "CCITT",
  6: "old-style JPEG",
  34712: "JPEG 2000",
  34887: "LERC",
  34925: "LZMA",
  50002: "JPEG XL",
};

export async function codecOf(label: string, directory: Directory, channels: number): Promise<Codec> {
  const compression = directory.number("compression", NONE);
  // Only another byte order makes the caller write.
  if (compression === NONE) return (bytes) => (directory.isLittleEndian ? bytes : new Uint8Array(bytes));
  if (compression === LZW) return unpackLzw;
  if (compression === DEFLATE || compression === OLD_DEFLATE) {
    return (bytes, size) => promisify(inflate)(bytes, { maxOutputLength: size, chunkSize: size + 64 });
  }
  const tables = Uint8Array.from(directory.numbers("jpegTables"));
  if (compression === WEBP) return (bytes) => decodePicture(bytes, channels);
  if (compression === JPEG && directory.number("photometric", 1) === 6) {
    // The tables are a JPEG file of their own: its end marker and the tile's start marker go.
    const whole = (bytes: Uint8Array): Uint8Array =>
      tables.length > 4 ? Buffer.concat([tables.subarray(0, -2), bytes.subarray(2)]) : bytes;
    return (bytes) => decodePicture(whole(bytes), channels);
  }
  if (compression === JPEG || compression === PACKBITS || compression === ZSTD) {
    const { getDecoder } = await import("geotiff");
    const parameters = { JPEGTables: tables.length > 0 ? tables : undefined };
    const decoder = await getDecoder(compression, parameters as unknown as Parameters<typeof getDecoder>[1]);
    return async (bytes) => new Uint8Array(await decoder.decodeBlock(new Uint8Array(bytes).buffer));
  }
  throw new GeonoteError(
    `${label} is compressed with ${OTHERS[compression] ?? `method ${compression}`}, which geonote does not read. ` +
      "Convert it with gdal_translate -co COMPRESS=DEFLATE.",
  );
}

/** Colour pictures go through the canvas's decoders, which smooth the colour channels as GDAL's do. */
async function decodePicture(bytes: Uint8Array, channels: number): Promise<Uint8Array> {
  const { createCanvas, loadImage } = await import("@napi-rs/canvas");
  const picture = await loadImage(Buffer.from(bytes));
  const context = createCanvas(picture.width, picture.height).getContext("2d");
  context.drawImage(picture, 0, 0);
  const { data } = context.getImageData(0, 0, picture.width, picture.height);
  const out = new Uint8Array((data.length / 4) * channels);
  for (let from = 0, to = 0; from < data.length; from += 4)
    for (let channel = 0; channel < channels; channel++) out[to++] = data[from + channel];
  return out;
}

export interface Packing extends SampleType {
  readonly predictor: number;
  readonly isLittleEndian: boolean;
  /** The numbers for each pixel, and in each row. */
  readonly channels: number;
  readonly perRow: number;
}

type Words = Uint8Array | Uint16Array | Uint32Array;

function accumulate(words: Words, perRow: number, step: number): void {
  for (let start = 0; start < words.length; start += perRow)
    for (let i = start + step; i < start + perRow; i++) words[i] += words[i - step];
}

/** Undoes the predictor and the byte order in place, leaving little-endian numbers. */
export function restoreBytes(bytes: Uint8Array, packing: Packing): void {
  const { bits, predictor, channels, perRow } = packing;
  const size = bits / 8;
  if (predictor === 3) {
    accumulate(bytes, perRow * size, channels);
    const planes = new Uint8Array(perRow * size);
    for (let start = 0; start < bytes.length; start += planes.length) {
      planes.set(bytes.subarray(start, start + planes.length));
      for (let byte = 0; byte < size; byte++)
        for (let i = 0, from = (size - 1 - byte) * perRow; i < perRow; i++)
          bytes[start + i * size + byte] = planes[from + i];
    }
    return;
  }
  if (!packing.isLittleEndian) swapBytes(bytes, bits);
  if (predictor !== 2) return;
  const view = [bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / size] as const;
  if (bits === 64) {
    const words = new BigUint64Array(...view);
    for (let i = 0; i < words.length; i++) if (i % perRow >= channels) words[i] += words[i - channels];
  } else {
    accumulate(
      bits === 8 ? bytes : bits === 16 ? new Uint16Array(...view) : new Uint32Array(...view),
      perRow,
      channels,
    );
  }
}
