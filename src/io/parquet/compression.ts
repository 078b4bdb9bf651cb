import zlib from "node:zlib";
import type { CompressionCodec } from "hyparquet";
import { compressors, decompressZstd } from "hyparquet-compressors";
import { GeonoteError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { encodeLz4Block } from "../arrow/lz4.js";

type Codec = (input: Uint8Array, options?: object) => Uint8Array;

// Node has Zstandard from version 22.15.
const { zstdCompressSync, zstdDecompressSync } = zlib as {
  zstdCompressSync?: Codec;
  zstdDecompressSync?: Codec;
};

/** Unpacks bytes that are known to hold `length`, and never makes more. */
export function decompress(input: Uint8Array, length: number, codec: CompressionCodec): Uint8Array {
  if (codec === "UNCOMPRESSED" || length === 0) return input.subarray(0, length);
  checkLimit("max_unpacked_bytes", length, () => `A compressed block unpacks to ${length} bytes`);
  const output = unpack(input, length, codec);
  if (output.length !== length) throw new Error("a compressed block has the wrong length");
  return output;
}

function unpack(input: Uint8Array, length: number, codec: CompressionCodec): Uint8Array {
  const bounded = { maxOutputLength: length };
  if (codec === "GZIP") return zlib.gunzipSync(input, bounded);
  if (codec === "BROTLI") return zlib.brotliDecompressSync(input, bounded);
  if (codec === "ZSTD") {
    if (zstdDecompressSync) return zstdDecompressSync(input, bounded);
    return (decompressZstd as Codec)(input, new Uint8Array(length));
  }
  // Snappy starts with its own length, which the decoder trusts.
  if (length > input.length * 255 || (codec === "SNAPPY" && leadingVarint(input) !== length)) {
    throw new Error("a compressed block has the wrong length");
  }
  const decode = compressors[codec];
  if (decode) return decode(input, length);
  throw new GeonoteError(
    `${codec} compression cannot be read. Save the file again with snappy, gzip or zstd.`,
  );
}

function leadingVarint(bytes: Uint8Array): number {
  let value = 0;
  for (let at = 0; at < 5; at++) {
    value += (bytes[at] & 0x7f) * 2 ** (7 * at);
    if (bytes[at] < 0x80) break;
  }
  return value;
}

/** The Parquet codec that a `compression` option names, and its encoder where the writer has none. */
export function compressorFor(name: string | null): { codec: CompressionCodec; encode?: Codec } {
  if (name === "snappy") return { codec: "SNAPPY" };
  if (name === "gzip") return { codec: "GZIP", encode: (input) => zlib.gzipSync(input) };
  if (name === "lz4") return { codec: "LZ4_RAW", encode: encodeLz4Block };
  if (name === "brotli") {
    const params = { [zlib.constants.BROTLI_PARAM_QUALITY]: 6 };
    return { codec: "BROTLI", encode: (input) => zlib.brotliCompressSync(input, { params }) };
  }
  if (name !== "zstd") return { codec: "UNCOMPRESSED" };
  if (zstdCompressSync) return { codec: "ZSTD", encode: (input) => zstdCompressSync(input) };
  throw new GeonoteError(
    `Writing zstd needs Node 22.15 or later, and this is ${process.version}. Use { compression: "brotli" } for a file as small.`,
  );
}
