import { randomBytes } from "node:crypto";
import { chmod, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { replaceFile } from "../../support/atomic-write.js";

/**
 * Replaces files that only make sense together, and removes the `stale` ones. An error puts the earlier files
 * back. The first file leaves first and arrives last, so that it is never found beside a mix of old and new.
 */
export async function replaceTogether(
  files: readonly (readonly [path: string, bytes: Uint8Array])[],
  stale: readonly string[],
): Promise<void> {
  const targets = await Promise.all(files.map(([path]) => realpath(path).catch(() => path)));
  const prefix = `.${randomBytes(6).toString("hex")}.earlier.`;
  const asideOf = (path: string): string => join(dirname(path), prefix + basename(path).slice(-100));
  const setAside: string[] = [];
  const placed: string[] = [];
  // Nested, so that no file takes its place until all are written.
  const replaceFrom = async (i: number): Promise<void> => {
    await replaceFile(targets[i], async (temporary) => {
      await writeFile(temporary, files[i][1]);
      const earlier = await stat(targets[i]).catch(() => null);
      if (earlier?.isFile()) await chmod(temporary, earlier.mode);
      if (i + 1 < files.length) return replaceFrom(i + 1);
      for (const path of [...targets, ...stale]) {
        if (!(await stat(path).catch(() => null))?.isFile()) continue;
        await rename(path, asideOf(path));
        setAside.push(path);
      }
    });
    placed.push(targets[i]);
  };
  try {
    await replaceFrom(0);
  } catch (error) {
    for (const path of placed) await rm(path);
    for (const path of setAside.reverse()) await rename(asideOf(path), path);
    throw error;
  }
  for (const path of setAside) await rm(asideOf(path), { force: true });
}
