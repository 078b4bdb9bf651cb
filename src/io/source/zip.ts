import { isUtf8 } from "node:buffer";
import { posix } from "node:path";
import { crc32, createInflateRaw } from "node:zlib";
import { didYouMean, GeonoteError, listOf, quote } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import { asBuffer, type ByteSource, checkRange, chunksOf, damaged } from "./byte-source.js";
import { findSibling, isClutter } from "./names.js";
import { withSiblings } from "./siblings.js";
import { spool } from "./spool.js";
import { unpacked, ZLIB_OPTIONS } from "./unpack.js";

/** Files under one roof: a zip or a folder. */
export interface Archive {
  /** The members' paths, with `/` between folders. They are names, not safe paths to write to. */
  readonly names: readonly string[];
  /** A member, whose siblings are the other members. Closing it leaves the archive open. */
  open(name: string): Promise<ByteSource>;
}

interface Entry {
  flags: number;
  method: number;
  crc: number;
  packedSize: number;
  size: number;
  offset: number;
}

const STORED = 0;
const DEFLATED = 8;
const IN_ZIP64 = 0xffffffff;
const END_RECORD = Buffer.from("PK\x05\x06", "latin1");

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && [0x0304, 0x0506, 0x0708].includes((head[2] << 8) | head[3]);
}

/** Reads a zip's directory. Members are fetched, unpacked and checked one by one, as they are opened. */
export async function openZip(source: ByteSource): Promise<Archive> {
  const entries = await readDirectory(source).catch((error) => {
    throw error instanceof RangeError ? damaged(source, "its list of members is cut short", error) : error;
  });
  const names = [...entries.keys()].filter((name) => !name.endsWith("/") && !isClutter(name));
  const open = async (name: string): Promise<ByteSource> => {
    const entry = entries.get(name);
    if (entry === undefined) {
      throw new GeonoteError(
        `${source.label} has no member ${quote(name)}.${didYouMean(name, names)} It holds ${listOf(names)}.`,
      );
    }
    const label = `${source.label} member ${quote(name, 200)}`;
    const member = await spool(contentOf(source, entry, label), label, posix.basename(name));
    return withSiblings(member, async (extension) => {
      const sibling = findSibling(names, name, extension);
      return sibling === undefined ? null : open(sibling);
    });
  };
  return { names, open };
}

async function readDirectory(source: ByteSource): Promise<Map<string, Entry>> {
  const tail = asBuffer(await source.slice(Math.max(0, source.size - 66_000), source.size));
  const end = tail.lastIndexOf(END_RECORD);
  if (end < 0) throw damaged(source, "the list of members that ends a zip is missing");
  let count = tail.readUInt16LE(end + 10);
  let size = tail.readUInt32LE(end + 12);
  let start = tail.readUInt32LE(end + 16);
  if (end >= 20 && tail.readUInt32LE(end - 20) === 0x07064b50) {
    const at = Number(tail.readBigUInt64LE(end - 12));
    const record = asBuffer(await source.slice(at, at + 56));
    [count, size, start] = [32, 40, 48].map((field) => Number(record.readBigUInt64LE(field)));
  }
  const directory = asBuffer(await source.slice(start, start + size));
  const entries = new Map<string, Entry>();
  for (let at = 0, seen = 0; seen < count || at < directory.length; seen++) {
    if (directory.readUInt32LE(at) !== 0x02014b50) throw damaged(source, "its list of members is unreadable");
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const name = directory.subarray(at + 46, nameEnd);
    const entry = readEntry(directory.subarray(at), directory.subarray(nameEnd, extraEnd));
    entries.set(
      name
        .toString(isUtf8(name) ? "utf8" : "latin1")
        .replaceAll("\\", "/")
        .replace(/^\.?\//, ""),
      entry,
    );
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function readEntry(header: Buffer, extra: Buffer): Entry {
  const entry: Entry = {
    flags: header.readUInt16LE(8),
    method: header.readUInt16LE(10),
    crc: header.readUInt32LE(16),
    packedSize: header.readUInt32LE(20),
    size: header.readUInt32LE(24),
    offset: header.readUInt32LE(42),
  };
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const wide = (["size", "packedSize", "offset"] as const).filter((field) => entry[field] === IN_ZIP64);
    wide.forEach((field, i) => (entry[field] = Number(extra.readBigUInt64LE(at + 4 + 8 * i))));
  }
  return entry;
}

async function* contentOf(source: ByteSource, entry: Entry, label: string): AsyncGenerator<Uint8Array> {
  if (entry.flags & 1 || (entry.method !== STORED && entry.method !== DEFLATED)) {
    const reason = entry.flags & 1 ? "is locked with a password" : "is packed by a method other than Deflate";
    throw new GeonoteError(`${label} ${reason}. Unzip it first, and read the unzipped file.`);
  }
  checkLimit(
    "max_unpacked_bytes",
    entry.size,
    () => `${label} unpacks to ${entry.size.toLocaleString("en-US")} bytes`,
  );
  const header = asBuffer(await source.slice(entry.offset, entry.offset + 30));
  const start = entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  checkRange(source, start, start + entry.packedSize);
  const packed = chunksOf(source, start, start + entry.packedSize);
  const isPacked = entry.method === DEFLATED && entry.packedSize > 0;
  let size = 0;
  let crc = 0;
  for await (const chunk of isPacked ? unpacked(packed, createInflateRaw(ZLIB_OPTIONS), label) : packed) {
    size += chunk.length;
    if (size > entry.size) break;
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (size !== entry.size || crc !== entry.crc) throw damaged({ label }, "it does not match its checksum");
}
