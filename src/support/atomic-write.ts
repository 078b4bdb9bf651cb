import { randomBytes } from "node:crypto";
import { chmod, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { GeonoteError, quote } from "./errors.js";

const REASONS: Record<string, string> = {
  EACCES: "you may not write there. Choose another folder",
  EPERM: "you may not write there, or another program has the file open. Close it, or choose another name",
  EBUSY: "another program has the file open. Close it, or choose another name",
  EROFS: "the disk is read-only. Choose another folder",
  EISDIR: "a folder has that name. Give the name of a file",
  ENOSPC: "the disk is full. Free some space, or choose another disk",
};

/**
 * Lets `write` fill a temporary file beside `path`, then renames it. An error or a kill midway leaves the
 * earlier file whole.
 */
export async function replaceFile(
  path: string,
  write: (temporaryPath: string) => Promise<void>,
): Promise<void> {
  // A link is followed, so that the file it points to is the one replaced.
  const target = await realpath(path).catch(() => path);
  const folder = dirname(target);
  if (!(await stat(folder).catch(() => null))?.isDirectory()) {
    throw new GeonoteError(
      `Cannot write ${quote(path, 300)}: there is no folder ${quote(folder, 300)}. Create it first.`,
    );
  }
  const temporary = join(folder, `.${randomBytes(6).toString("hex")}.${basename(target).slice(-100)}`);
  try {
    await write(temporary);
    const earlier = await stat(target).catch(() => null);
    if (earlier?.isFile()) await chmod(temporary, earlier.mode);
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true });
    const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
    throw reason ? new GeonoteError(`Cannot write ${quote(path, 300)}: ${reason}.`, { cause: error }) : error;
  }
}

/** Writes text, bytes or a stream of chunks to `path`, all or nothing. */
export function writeFileAtomically(
  path: string,
  content: string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  return replaceFile(path, (temporary) => writeFile(temporary, content));
}
