import { ARRAYS, type Cells, type RasterDType } from "../../raster/cells.js";
import { GeonoteError } from "../../support/errors.js";
import { asBuffer } from "../source/byte-source.js";

/** How a file stores one number. */
export interface SampleType {
  readonly kind: "uint" | "int" | "float";
  readonly bits: number;
}

/** The type that holds a file's numbers in memory. */
export function dtypeOf(label: string, { kind, bits }: SampleType): RasterDType {
  if (bits === 64) return "float64";
  if (kind === "float" && (bits === 16 || bits === 32)) return "float32";
  if (kind === "int" && [8, 16, 32].includes(bits)) return `int${bits}` as RasterDType;
  if (kind === "uint" && bits >= 1 && (bits <= 16 || bits === 32))
    return bits <= 8 ? "uint8" : bits <= 16 ? "uint16" : "uint32";
  throw new GeonoteError(
    `${label} holds ${bits}-bit ${kind} cells, which geonote does not read. Convert it with gdal_translate -ot Float32.`,
  );
}

/** Reverses the bytes of each number, in place. */
export function swapBytes(bytes: Uint8Array, bits: number): void {
  if (bits === 16 || bits === 32 || bits === 64) asBuffer(bytes)[`swap${bits}`]();
}

function halfFloat(word: number): number {
  const [exponent, fraction] = [(word >> 10) & 31, (word & 1023) / 1024];
  const size =
    exponent === 31
      ? fraction
        ? NaN
        : Infinity
      : exponent
        ? 2 ** (exponent - 15) * (1 + fraction)
        : fraction / 2 ** 14;
  return word & 0x8000 ? -size : size;
}

/** The numbers in rows of little-endian bytes, or of packed bits with each row padded to a byte. It may be a view. */
export function samplesOf(bytes: Uint8Array, type: SampleType, perRow: number, rows: number): Cells {
  const { kind, bits } = type;
  const [CellArray, count] = [ARRAYS[dtypeOf("The raster", type)], perRow * rows];
  if (bits % 8 !== 0) {
    const [cells, rowBytes] = [new CellArray(count), Math.ceil((perRow * bits) / 8)];
    for (let row = 0, i = 0; row < rows; row++) {
      for (let bit = 0; bit < perRow * bits; bit += bits) {
        const at = row * rowBytes + (bit >>> 3);
        const three = (bytes[at] << 16) | (bytes[at + 1] << 8) | bytes[at + 2];
        cells[i++] = (three >> (24 - bits - (bit & 7))) & ((1 << bits) - 1);
      }
    }
    return cells;
  }
  const { buffer, byteOffset } = bytes.byteOffset % (bits / 8) === 0 ? bytes : new Uint8Array(bytes);
  if (kind === "float" && bits === 16)
    return Float32Array.from(new Uint16Array(buffer, byteOffset, count), halfFloat);
  if (kind === "float" || bits < 64) return new CellArray(buffer, byteOffset, count);
  const wide = new (kind === "int" ? BigInt64Array : BigUint64Array)(
    buffer as ArrayBuffer,
    byteOffset,
    count,
  );
  return Float64Array.from(wide, Number);
}

/** Copies `count` numbers that lie `step` apart. */
export function copySamples(
  from: Cells,
  start: number,
  step: number,
  to: Cells,
  at: number,
  count: number,
): void {
  if (step === 1) to.set(from.subarray(start, start + count), at);
  else for (let i = 0; i < count; i++) to[at + i] = from[start + i * step];
}
