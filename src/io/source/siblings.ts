import type { ByteSource } from "./byte-source.js";

/** Gives a source the siblings that `open` finds, and closes them with it. */
export function withSiblings(source: ByteSource, open: ByteSource["sibling"]): ByteSource {
  const opened = new Map<string, Promise<ByteSource | null>>();
  return {
    ...source,
    sibling(extension) {
      if (!opened.has(extension)) opened.set(extension, open(extension));
      return opened.get(extension) as Promise<ByteSource | null>;
    },
    async close() {
      await Promise.allSettled([...opened.values()].map(async (sibling) => (await sibling)?.close()));
      await source.close();
    },
  };
}
