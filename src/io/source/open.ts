import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { describeValue, GeonoteError, quote } from "../../support/errors.js";
import { type ByteSource, readHead } from "./byte-source.js";
import { openFile } from "./file.js";
import { openUrl } from "./http.js";
import { memorySource } from "./memory.js";
import { gunzip, isGzip } from "./unpack.js";
import { openZip } from "./zip.js";

/** Where data comes from: a path, an http(s) or file URL, or the bytes of a file. */
export type Source = string | URL | Uint8Array | ArrayBuffer;

/** Opens a path, a URL, `archive.zip!member` or bytes, and undoes gzip. The caller closes the result. */
export async function openSource(input: unknown, call: string): Promise<ByteSource> {
  return gunzipped(await openPacked(input, call));
}

/** The source itself, or what it holds if it is gzip. */
export function gunzipped(source: ByteSource): Promise<ByteSource> {
  return within(source, async () => (isGzip(await readHead(source, 2)) ? gunzip(source) : source));
}

/** The source that `open` makes out of `outer`. Closing it, or a failure, closes `outer` too. */
export async function within(outer: ByteSource, open: () => Promise<ByteSource>): Promise<ByteSource> {
  try {
    const inner = await open();
    return inner === outer ? outer : { ...inner, close: () => inner.close().finally(() => outer.close()) };
  } catch (error) {
    await outer.close();
    throw error;
  }
}

/** A path as the file system takes it: from a `file:` URL, or with `~` for the home folder. */
export function pathOf(path: unknown, call: string): string {
  if (path instanceof URL) path = path.href;
  if (typeof path !== "string" || path === "") {
    throw new GeonoteError(`${call}: expected the path of a file, but found ${describeValue(path)}.`);
  }
  if (/^file:/i.test(path)) return fileURLToPath(path);
  if (/^[a-z][a-z\d+]+:\/\//i.test(path)) {
    throw new GeonoteError(
      `${call}: expected a path on this machine, but found a ${path.split(":")[0]}:// address.`,
    );
  }
  return path.replace(/^~(?=$|[\\/])/, homedir);
}

async function openPacked(input: unknown, call: string): Promise<ByteSource> {
  if (types.isAnyArrayBuffer(input)) return memorySource(new Uint8Array(input));
  if (types.isUint8Array(input)) return memorySource(input);
  if (input instanceof Blob) return memorySource(new Uint8Array(await input.arrayBuffer()));
  if (input instanceof URL) input = input.href;
  if (typeof input !== "string" || input === "") {
    throw new GeonoteError(
      `${call}: expected a path, a URL or the bytes of a file, but found ${describeValue(input)}.`,
    );
  }
  const location = input.replace(/^zip(:\/\/|\+(?=https?:))/i, "");
  const inZip = existsSync(location) ? null : /^(.+?\.zip)!\/?(.+)$/i.exec(location);
  if (inZip !== null) {
    const archive = await openPacked(inZip[1], call);
    return within(archive, async () => (await openZip(archive)).open(inZip[2]));
  }
  if (/^https?:\/\//i.test(location)) {
    if (!URL.canParse(location)) throw new GeonoteError(`${call}: ${quote(location)} is not a valid URL.`);
    return openUrl(new URL(location));
  }
  const scheme = /^(?!file:)([a-z][a-z\d+]+):\/\//i.exec(location)?.[1];
  if (scheme !== undefined) {
    const advice = /^postgres/i.test(scheme)
      ? "Use read_postgis"
      : "Give its https:// address, or download it first";
    throw new GeonoteError(
      `${call} reads paths and http(s) URLs, but this is a ${scheme}:// address. ${advice}.`,
    );
  }
  // GeoPandas takes GeoJSON text in place of a path.
  if (/^\s*\{\s*"/.test(location)) return memorySource(Buffer.from(location), "The text");
  return openFile(pathOf(location, call));
}
