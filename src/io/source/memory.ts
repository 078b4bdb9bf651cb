import { type ByteSource, checkRange } from "./byte-source.js";

/** A source over bytes in memory. Its slices are views: a reader must not write to them. */
export function memorySource(bytes: Uint8Array, label = "The data", fileName = ""): ByteSource {
  const source: ByteSource = {
    label,
    fileName,
    localPath: null,
    size: bytes.length,
    async slice(start, end) {
      checkRange(source, start, end);
      return bytes.subarray(start, end);
    },
    sibling: async () => null,
    close: async () => {},
  };
  return source;
}
