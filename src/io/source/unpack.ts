import { pipeline, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { type ByteSource, chunksOf, damaged } from "./byte-source.js";
import { spool } from "./spool.js";

export const ZLIB_OPTIONS = { chunkSize: 2 ** 19 };

/** Passes chunks through a zlib stream, up to the limit on unpacked size. */
export async function* unpacked(
  chunks: AsyncIterable<Uint8Array>,
  decompressor: Transform,
  label: string,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  try {
    // An error reaches the loop through the stream, so the callback has nothing to do.
    for await (const chunk of pipeline(chunks, decompressor, () => {})) {
      size += chunk.length;
      checkLimit(
        "max_unpacked_bytes",
        size,
        () => `${label} unpacks to ${size.toLocaleString("en-US")} bytes or more`,
      );
      yield chunk;
    }
  } catch (error) {
    const isZlibError = String((error as NodeJS.ErrnoException).code).startsWith("Z_");
    throw isZlibError ? damaged({ label }, `it cannot be unpacked (${messageOf(error)})`, error) : error;
  }
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** What a gzip file holds. Closing it leaves `source` open. */
export function gunzip(source: ByteSource): Promise<ByteSource> {
  const chunks = unpacked(chunksOf(source), createGunzip(ZLIB_OPTIONS), source.label);
  return spool(chunks, source.label, source.fileName.replace(/\.gz(ip)?$/i, ""));
}
