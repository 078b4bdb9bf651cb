import { type FileHandle, open, readdir, stat } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { GeonoteError, listOf, messageOf, nearestName, quote } from "../../support/errors.js";
import { type ByteSource, checkRange, damaged } from "./byte-source.js";
import { memorySource } from "./memory.js";
import { findSibling, isClutter } from "./names.js";
import { withSiblings } from "./siblings.js";

const MAX_READ_BYTES = 2 ** 30;
/** What one system call takes. */
const MOST_TARGETS = 1024;

/** A source over an open file, which it closes. */
export function handleSource(handle: FileHandle, size: number, label: string, fileName: string): ByteSource {
  const source: ByteSource = {
    label,
    fileName,
    localPath: null,
    size,
    async slice(start, end, spare) {
      checkRange(source, start, end);
      // Not from the pool, so that the bytes are aligned for typed arrays.
      const bytes = spare?.take(end - start) ?? Buffer.allocUnsafeSlow(end - start);
      for (let at = 0; at < bytes.length;) {
        const { bytesRead } = await handle.read(
          bytes,
          at,
          Math.min(bytes.length - at, MAX_READ_BYTES),
          start + at,
        );
        if (bytesRead === 0) throw damaged(source, "it became shorter while it was being read");
        at += bytesRead;
      }
      return bytes;
    },
    async scatter(start, targets) {
      for (let next = 0; next < targets.length;) {
        let { bytesRead } = await handle.readv(targets.slice(next, next + MOST_TARGETS), start);
        if (bytesRead === 0) throw damaged(source, "it became shorter while it was being read");
        start += bytesRead;
        while (next < targets.length && bytesRead >= targets[next].length)
          bytesRead -= targets[next++].length;
        if (bytesRead > 0) targets[next] = targets[next].subarray(bytesRead);
      }
    },
    sibling: async () => null,
    close: () => handle.close(),
  };
  return source;
}

export async function openFile(path: string): Promise<ByteSource> {
  const label = quote(path, 300);
  const localPath = resolve(path);
  const fileName = basename(localPath);
  try {
    const stats = await stat(path);
    if (stats.isDirectory())
      return { ...memorySource(new Uint8Array(), label, fileName), localPath, isFolder: true };
    if (!stats.isFile()) throw new GeonoteError(`${label} is a device or a pipe. Give the path of a file.`);
    const source = { ...handleSource(await open(path), stats.size, label, fileName), localPath };
    return withSiblings(source, async (extension) => {
      const name = findSibling(await namesIn(dirname(path)), fileName, extension);
      return name === undefined ? null : openFile(join(dirname(path), name));
    });
  } catch (error) {
    if (error instanceof GeonoteError) throw error;
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR" || code === "ENAMETOOLONG") throw await missingFile(path);
    const reason =
      code === "EACCES" || code === "EPERM" || code === "EBUSY"
        ? "you may not read it, or another program has locked it. Close that program, or check its permissions"
        : messageOf(error);
    throw new GeonoteError(`Cannot open ${label}: ${reason}.`, { cause: error });
  }
}

function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch(() => []);
}

async function missingFile(path: string): Promise<GeonoteError> {
  const start = `There is no file ${quote(path, 300)}.`;
  // In "C:\temp\roads.shp", JavaScript reads \t and \r as single characters.
  if (/[\b\f\n\r\t\v]|^[a-z]:[^\\/]/i.test(path)) {
    return new GeonoteError(
      `${start} In a string a backslash starts an escape: write the path with / instead.`,
    );
  }
  const folder = dirname(resolve(path));
  const origin = isAbsolute(path) ? "" : ` The path is taken from the folder ${quote(process.cwd(), 300)}.`;
  if (!(await stat(folder).catch(() => null))?.isDirectory()) {
    return new GeonoteError(`${start}${origin} There is no folder ${quote(folder, 300)}: check the path.`);
  }
  const names = (await namesIn(folder)).filter((name) => !isClutter(name)).sort();
  const nearest = nearestName(basename(path), [...names.filter((name) => /\.shp$/i.test(name)), ...names]);
  const hint =
    nearest !== undefined
      ? `Did you mean ${quote(join(dirname(path), nearest), 300)}?`
      : `Check the path: the folder ${names.length === 0 ? "is empty" : `holds ${listOf(names, 8)}`}.`;
  return new GeonoteError(`${start}${origin} ${hint}`);
}
