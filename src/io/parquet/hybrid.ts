/** Fills `output` from Parquet's mix of run-length and bit-packed runs, which holds levels and dictionary codes. */
export function decodeHybrid(bytes: Uint8Array, bitWidth: number, output: Uint8Array | Int32Array): void {
  if (bitWidth > 31) throw new Error("a page has codes wider than 31 bits");
  if (bitWidth === 0) return void output.fill(0);
  let at = 0;
  for (let done = 0; done < output.length;) {
    let header = 0;
    for (let shift = 0, more = true; more; shift += 7) {
      if (at >= bytes.length || shift > 28) throw new Error("a page has fewer values than its header says");
      header |= (bytes[at] & 0x7f) << shift;
      more = bytes[at++] >= 0x80;
    }
    const isPacked = header & 1;
    const count = Math.min((header >>> 1) * (isPacked ? 8 : 1), output.length - done);
    if (at + Math.ceil(((isPacked ? count : 1) * bitWidth) / 8) > bytes.length) {
      throw new Error("a page has fewer values than its header says");
    }
    if (isPacked) {
      unpackBits(bytes, at, bitWidth, output, done, count);
      at += (header >>> 1) * bitWidth;
    } else {
      let value = 0;
      for (let shift = 0; shift < bitWidth; shift += 8) value |= bytes[at++] << shift;
      output.fill(value, done, done + count);
    }
    done += count;
  }
}

/** Reads `count` numbers of `bitWidth` bits each, least significant bit first. */
export function unpackBits(
  bytes: Uint8Array,
  at: number,
  bitWidth: number,
  output: Uint8Array | Int32Array,
  first: number,
  count: number,
): void {
  const mask = -1 >>> (32 - bitWidth);
  for (let i = first, used = 0; i < first + count; i++) {
    let value = bytes[at] >>> used;
    for (let have = 8 - used, next = at + 1; have < bitWidth; have += 8) value |= bytes[next++] << have;
    output[i] = value & mask;
    used += bitWidth;
    at += used >> 3;
    used &= 7;
  }
}
