// LZ4, which is what Feather files are compressed with by default.

const FRAME_MAGIC = 0x184d2204;
/** Version 1, independent blocks of up to 4 MB, then the checksum of those two bytes. */
const FRAME_HEADER = Uint8Array.of(0x04, 0x22, 0x4d, 0x18, 0x60, 0x70, 0x73);
const BLOCK_SIZE = 4 << 20;
const MIN_MATCH = 4;

/** Unpacks a frame that is known to hold `length` bytes. */
export function decodeLz4Frame(input: Uint8Array, length: number): Uint8Array {
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  if (view.getUint32(0, true) !== FRAME_MAGIC || length > input.length * 255) throw damaged();
  const flags = input[4];
  const output = new Uint8Array(length);
  let at = 7 + (flags & 0x08 ? 8 : 0) + (flags & 0x01 ? 4 : 0);
  let written = 0;
  for (let header; (header = view.getUint32(at, true)) !== 0;) {
    const block = input.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (header >>> 31) {
      output.set(block, written);
      written += block.length;
    } else {
      written = decodeBlock(block, output, written);
    }
    at += 4 + block.length + (flags & 0x10 ? 4 : 0);
  }
  if (written !== length) throw damaged();
  return output;
}

/** A block may copy from those before it, so all are unpacked into one array. */
function decodeBlock(block: Uint8Array, output: Uint8Array, written: number): number {
  let at = 0;
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = lengthFrom(token >> 4);
    if (!(at + literals <= block.length && written + literals <= output.length)) throw damaged();
    for (const end = at + literals; at < end;) output[written++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const end = written + lengthFrom(token & 15) + MIN_MATCH;
    if (!(distance > 0 && distance <= written && end <= output.length)) throw damaged();
    for (; written < end; written++) output[written] = output[written - distance];
  }
  return written;
}

function damaged(): Error {
  return new Error("an LZ4 block does not unpack");
}

export function encodeLz4Frame(input: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [FRAME_HEADER];
  for (let start = 0; start < input.length; start += BLOCK_SIZE) {
    const plain = input.subarray(start, start + BLOCK_SIZE);
    const packed = encodeLz4Block(plain);
    const isSmaller = packed.length < plain.length;
    const header = Buffer.alloc(4);
    header.writeUInt32LE(isSmaller ? packed.length : plain.length + 2 ** 31);
    pieces.push(header, isSmaller ? packed : plain);
  }
  return Buffer.concat([...pieces, new Uint8Array(4)]);
}

/** Greedy matching against the last place where each hash of four bytes was seen. */
export function encodeLz4Block(input: Uint8Array): Uint8Array {
  const view = new DataView(input.buffer, input.byteOffset, input.length);
  const output = new Uint8Array(input.length + Math.ceil(input.length / 255) + 16);
  const lastSeen = new Int32Array(1 << 14).fill(-1);
  let written = 0;
  let anchor = 0;
  const writeLength = (length: number): void => {
    for (let rest = length - 15; rest >= 0; rest -= 255) output[written++] = Math.min(rest, 255);
  };
  const writeLiterals = (end: number, matchLength: number): void => {
    output[written++] = (Math.min(end - anchor, 15) << 4) | Math.min(matchLength, 15);
    writeLength(end - anchor);
    while (anchor < end) output[written++] = input[anchor++];
  };
  // The format wants no match to start in the last 12 bytes, or to reach into the last 5.
  for (let at = 0; at < input.length - 12;) {
    const word = view.getInt32(at, true);
    const slot = Math.imul(word, 0x9e3779b1) >>> 18;
    const match = lastSeen[slot];
    lastSeen[slot] = at;
    if (match < 0 || at - match > 0xffff || view.getInt32(match, true) !== word) {
      at += 1 + ((at - anchor) >> 6);
      continue;
    }
    let length = MIN_MATCH;
    while (at + length < input.length - 5 && input[match + length] === input[at + length]) length++;
    writeLiterals(at, length - MIN_MATCH);
    output[written++] = at - match;
    output[written++] = (at - match) >> 8;
    writeLength(length - MIN_MATCH);
    anchor = at += length;
  }
  writeLiterals(input.length, 0);
  return output.subarray(0, written);
}
