import { randomBytes } from "node:crypto";
import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { host } from "../../support/host.js";
import type { ByteSource } from "./byte-source.js";
import { handleSource } from "./file.js";
import { memorySource } from "./memory.js";

const MEMORY_BYTES = 32 * 2 ** 20;

/** Collects a stream into a source: in memory while it is small, otherwise in a temporary file. */
export async function spool(
  chunks: AsyncIterable<Uint8Array>,
  label: string,
  fileName: string,
): Promise<ByteSource> {
  const held: Uint8Array[] = [];
  let heldBytes = 0;
  let size = 0;
  let file: FileHandle | undefined;
  const flush = async (): Promise<void> => {
    file ??= await namelessFile();
    await file.appendFile(Buffer.concat(held.splice(0)));
    heldBytes = 0;
  };
  try {
    for await (const chunk of chunks) {
      host.signal?.throwIfAborted();
      held.push(chunk);
      heldBytes += chunk.length;
      size += chunk.length;
      if (heldBytes > (file ? MEMORY_BYTES / 8 : MEMORY_BYTES)) await flush();
    }
    if (file === undefined) return memorySource(Buffer.concat(held), label, fileName);
    await flush();
    return handleSource(file, size, label, fileName);
  } catch (error) {
    await file?.close();
    throw error;
  }
}

/** An open file that is already deleted, so that not even a killed process leaves it behind. */
async function namelessFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `geonote-${randomBytes(8).toString("hex")}`);
  const file = await open(path, "wx+", 0o600);
  await rm(path);
  return file;
}
