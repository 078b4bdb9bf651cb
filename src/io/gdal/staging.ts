import { cp, mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, posix, resolve } from "node:path";
import { GeonoteError, listOf } from "../../support/errors.js";
import { type ByteSource, chunksOf, readHead } from "../source/byte-source.js";
import { extensionOf, isClutter, stemOf } from "../source/names.js";
import { isZip, openZip } from "../source/zip.js";

const SIDECARS = [".dat", ".map", ".id", ".ind", ".mid", ".xsd", ".gfs"];

/** Calls `use` with a path at which GDAL finds the dataset, with all its parts. */
export async function withDataset<T>(source: ByteSource, use: (path: string) => Promise<T>): Promise<T> {
  const { localPath } = source;
  const isArchive = !source.isFolder && isZip(await readHead(source, 4));
  const isInPlace = source.isFolder
    ? extensionOf(resolve(localPath as string)) === ".gdb"
    : !isArchive && localPath !== null;
  if (isInPlace) return use(resolve(localPath as string));
  const folder = await mkdtemp(join(tmpdir(), "geonote-"));
  try {
    const database = join(folder, "data.gdb");
    if (source.isFolder) await cp(localPath as string, database, { recursive: true });
    else if (isArchive) await unpackGeodatabase(source, database);
    return await use(source.isFolder || isArchive ? database : await copyWithSidecars(source, folder));
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function unpackGeodatabase(source: ByteSource, folder: string): Promise<void> {
  const archive = await openZip(source);
  const names = archive.names.filter((name) => !isClutter(name) && /(^|\/)a[\da-f]{8}\.[\w.]+$/i.test(name));
  const homes = new Set(names.map((name) => posix.dirname(name)));
  if (homes.size > 1)
    throw new GeonoteError(
      `${source.label} holds several geodatabases: ${listOf(homes)}. Unpack it, and read one.`,
    );
  await mkdir(folder);
  for (const name of names) {
    const member = await archive.open(name);
    await writeFile(join(folder, posix.basename(name)), chunksOf(member)).finally(() => member.close());
  }
}

/** A MapInfo layer is named after its file, so the copy keeps as much of the name as is safe. */
async function copyWithSidecars(source: ByteSource, folder: string): Promise<string> {
  const stem = join(
    folder,
    stemOf(source.fileName)
      .replace(/[^\p{L}\d_ -]/gu, "_")
      .slice(0, 60) || "data",
  );
  const path = stem + (/^\.\w+$/.exec(extensionOf(source.fileName))?.[0] ?? "");
  await writeFile(path, chunksOf(source));
  for (const extension of /\.(tab|mif|gml)$/.test(path) ? SIDECARS : []) {
    const sidecar = await source.sibling(extension);
    if (sidecar !== null) await writeFile(stem + extension, chunksOf(sidecar));
  }
  return path;
}
