import { crc32, deflateSync } from "node:zlib";
import type { RgbaImage } from "./surface.js";

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const INCHES_PER_METRE = 1 / 0.0254;

/** A PNG that states its density, from which a notebook or a word processor takes its size. */
export function encodePng(image: RgbaImage, dpi = 100): Buffer {
  const { width, height, data } = image;
  const channels = isOpaque(data) ? 3 : 4;
  const header = Buffer.from([...uint32(width), ...uint32(height), 8, channels === 3 ? 2 : 6, 0, 0, 0]);
  const density = uint32(Math.round(dpi * INCHES_PER_METRE));

  // Flat colours compress best unfiltered, so each row's filter byte stays 0.
  const rows = new Uint8Array(height * (width * channels + 1));
  let changes = 0;
  for (let row = 0; row < height; row++) {
    changes += copyRow(data, 4 * width * row, width, channels, rows, row * (width * channels + 1) + 1);
  }
  // In a busy picture a longer search finds little.
  const level = changes > (width * height) / 8 ? 2 : 6;
  return Buffer.concat([
    SIGNATURE,
    ...chunk("IHDR", header),
    ...chunk("pHYs", Buffer.from([...density, ...density, 1])),
    ...chunk("IDAT", deflateSync(rows, { level })),
    ...chunk("IEND", Buffer.alloc(0)),
  ]);
}

function isOpaque(data: RgbaImage["data"]): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] !== 255) return false;
  return true;
}

/** Copies a row of pixels, and counts those that differ from the one before. */
function copyRow(
  data: RgbaImage["data"],
  from: number,
  width: number,
  channels: number,
  out: Uint8Array,
  at: number,
): number {
  let changes = 0;
  for (let i = from; i < from + 4 * width; i += 4, at += channels) {
    out[at] = data[i];
    out[at + 1] = data[i + 1];
    out[at + 2] = data[i + 2];
    if (channels === 4) out[at + 3] = data[i + 3];
    if (i > from && data[i + 1] !== data[i - 3]) changes++;
  }
  return changes;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, content: Buffer): Buffer[] {
  const name = Buffer.from(type, "latin1");
  const check = content.length > 0 ? crc32(content, crc32(name)) : crc32(name);
  return [uint32(content.length), name, content, uint32(check)];
}
