import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { GeonoteError, plural } from "../../support/errors.js";
import { host } from "../../support/host.js";

/** Bytes that can be read in pieces: a file, a URL that answers range requests, or memory. */
export interface ByteSource {
  /** How errors name it, already quoted: the path, the URL, or `"a.zip" member "b.shp"`. */
  readonly label: string;
  /** The last part of the path, for its extension; empty for bare bytes. */
  readonly fileName: string;
  /** The path on this machine, for libraries that open files themselves; otherwise `null`. */
  readonly localPath: string | null;
  readonly size: number;
  /** A folder has a `localPath` and no bytes. */
  readonly isFolder?: boolean;
  /**
   * The bytes from `start` up to `end`. Asking past the end is an error that calls the file truncated. They may
   * be put into `spare`, and then last only until it is used again.
   */
  slice(start: number, end: number, spare?: Spare): Promise<Uint8Array>;
  /** Fills each target in turn with the bytes from `start` on, off the calling thread. Only files offer it. */
  scatter?(start: number, targets: Uint8Array[]): Promise<void>;
  /** The file beside this one with another extension (".prj"), in any case, if there is one. */
  sibling(extension: string): Promise<ByteSource | null>;
  /** Releases this source and the siblings opened through it. */
  close(): Promise<void>;
}

/** Memory that one read after another may use. New memory costs more than the reading does. */
export class Spare {
  private bytes: Buffer = Buffer.alloc(0);

  take(length: number): Buffer {
    if (length > this.bytes.length) this.bytes = Buffer.allocUnsafeSlow(length + (length >> 4));
    return this.bytes.subarray(0, length);
  }
}

export const CHUNK_BYTES: number = 4 * 2 ** 20;

/** The same bytes as a `Buffer`. Nothing is copied. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function readAll(source: ByteSource): Promise<Uint8Array> {
  return source.slice(0, source.size);
}

/** The first `length` bytes, or all of them if there are fewer. */
export async function readHead(source: ByteSource, length: number): Promise<Buffer> {
  return asBuffer(await source.slice(0, Math.min(length, source.size)));
}

export async function* chunksOf(
  source: ByteSource,
  start = 0,
  end = source.size,
  spare?: Spare,
): AsyncGenerator<Uint8Array> {
  for (let at = start; at < end; at += CHUNK_BYTES) {
    host.signal?.throwIfAborted();
    yield await source.slice(at, Math.min(end, at + CHUNK_BYTES), spare);
  }
}

/** The error for a file that breaks its format. `detail` finishes the sentence. */
export function damaged(source: { label: string }, detail: string, cause?: unknown): GeonoteError {
  return new GeonoteError(
    `${source.label} is truncated or damaged: ${detail}. Download, copy or export it again.`,
    { cause },
  );
}

/** Throws unless the source has the bytes from `start` up to `end`. */
export function checkRange(source: ByteSource, start: number, end: number): void {
  if (start >= 0 && start <= end && end <= source.size) return;
  const wanted = `${start.toLocaleString("en-US")} to ${end.toLocaleString("en-US")}`;
  throw damaged(source, `it has ${plural(source.size, "byte")}, but its contents point to bytes ${wanted}`);
}

/** A path that holds the source's bytes until `release`, for libraries that open files themselves. */
export async function localFile(source: ByteSource): Promise<{ path: string; release(): Promise<void> }> {
  if (source.localPath !== null) return { path: source.localPath, release: async () => {} };
  const folder = await mkdtemp(join(tmpdir(), "geonote-"));
  const release = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const path = join(folder, source.fileName.replace(/[^\w.-]|^\.+/g, "_").slice(-100) || "data");
  try {
    await writeFile(path, chunksOf(source));
  } catch (error) {
    await release();
    throw error;
  }
  return { path, release };
}
