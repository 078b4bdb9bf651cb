import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { replaceFile } from "../../support/atomic-write.js";
import { host } from "../../support/host.js";
import { Progress } from "../../support/progress.js";
import { ByteWriter } from "./byte-writer.js";

const CHUNK_SIZE = 2 ** 18;

/** The text of each row, gathered into chunks of a size that is cheap to write. */
export function rowChunks(size: number, textOf: (row: number) => string): Generator<string> {
  let chunk = "";
  const take = (): string => {
    const full = chunk;
    chunk = "";
    return full;
  };
  return inChunks(size, (row) => (chunk += textOf(row)).length, take);
}

/** The same for rows that are written as bytes. */
export function byteChunks(size: number, write: (out: ByteWriter, row: number) => void): Generator<Buffer> {
  const out = new ByteWriter();
  const add = (row: number): number => {
    write(out, row);
    return out.length;
  };
  return inChunks(size, add, () => out.take());
}

/** `add` gives the size of the chunk so far. */
function* inChunks<Chunk>(size: number, add: (row: number) => number, take: () => Chunk): Generator<Chunk> {
  const progress = new Progress("Writing", size);
  try {
    for (let row = 0; row < size;) {
      const first = row;
      for (let length = 0; row < size && length < CHUNK_SIZE;) length = add(row++);
      host.signal?.throwIfAborted();
      progress.advance(row - first);
      yield take();
    }
  } finally {
    progress.finish();
  }
}

/** Writes all or nothing, as gzip if the name ends in .gz. The chunks follow the first `keptBytes` of the earlier file. */
export function writeText(path: string, chunks: Iterable<string | Uint8Array>, keptBytes = 0): Promise<void> {
  return replaceFile(path, async (temporary) => {
    if (keptBytes > 0)
      await pipeline(createReadStream(path, { end: keptBytes - 1 }), createWriteStream(temporary));
    const file = createWriteStream(temporary, { flags: "a", highWaterMark: 2 ** 20 });
    await (/\.gz$/i.test(path) ? pipeline(chunks, createGzip(), file) : pipeline(chunks, file));
  });
}

/** A float as text that reads back as a float, even when it is whole. */
export function floatText(value: number): string {
  return Number.isInteger(value) && Math.abs(value) < 1e21
    ? `${Object.is(value, -0) ? "-0" : value}.0`
    : String(value);
}
