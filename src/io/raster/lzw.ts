const [CLEAR, END, FIRST_FREE, TABLE_SIZE] = [256, 257, 258, 4096];

/**
 * Unpacks TIFF's LZW, up to `size` bytes. Every string in the table is a stretch of the output, so a code is a
 * copy within it, with no array for each code.
 */
export function unpackLzw(input: Uint8Array, size: number): Uint8Array {
  const out = new Uint8Array(size);
  const [starts, lengths] = [new Uint32Array(TABLE_SIZE), new Uint32Array(TABLE_SIZE)];
  let [free, width, held, heldBits, read, at, previous] = [FIRST_FREE, 9, 0, 0, 0, 0, 0];
  while (at < size) {
    for (; heldBits < width && read < input.length; heldBits += 8) held = (held << 8) | input[read++];
    if (heldBits < width) break;
    heldBits -= width;
    const code = (held >>> heldBits) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [free, width, previous] = [FIRST_FREE, 9, 0];
      continue;
    }
    if (previous > 0 && free < TABLE_SIZE) {
      starts[free] = at - previous;
      lengths[free++] = previous + 1;
      if (free + 1 >= 1 << width && width < 12) width++;
    }
    if (code >= free) throw new Error("an LZW code is not in the table");
    if (code < CLEAR) {
      out[at++] = code;
      previous = 1;
    } else {
      previous = lengths[code];
      for (let from = starts[code], end = Math.min(size, at + previous); at < end;) out[at++] = out[from++];
    }
  }
  return out.subarray(0, at);
}
