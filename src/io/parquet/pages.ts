import type { ColumnMetaData, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { checkLimit } from "../../support/limits.js";
import { decompress } from "./compression.js";
import { decodeHybrid } from "./hybrid.js";
import { type LeafValues, leafValuesFor } from "./leaf-values.js";
import type { SchemaNode } from "./schema.js";

/**
 * A decoded column chunk. Each of its `size` entries has a definition level, which says how deep into the
 * schema it is present, and a repetition level, which says which list it continues. Levels that are always 0
 * are empty arrays.
 */
export interface Leaf {
  readonly element: SchemaElement;
  readonly size: number;
  readonly definition: Uint8Array;
  readonly repetition: Uint8Array;
  readonly values: LeafValues;
}

/** Decodes the pages of a column chunk into typed arrays. hyparquet's own reader makes an object of each value. */
export function decodeChunk(
  bytes: Uint8Array,
  meta: ColumnMetaData | null,
  node: SchemaNode,
  rows: number,
): Leaf {
  const size = meta === null ? 0 : Number(meta.num_values);
  const codec = meta?.codec ?? "UNCOMPRESSED";
  if (node.repetition === 0 && size !== rows) throw new Error("a column is not as long as its row group");
  const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
  const pages = [];
  // The page headers must bear out the count before anything of that size is made.
  let total = 0;
  while (total < size) {
    const header = parquetHeader(reader);
    const end = reader.offset + header.compressed_page_size;
    if (!(end >= reader.offset && end <= bytes.length))
      throw new Error("a page runs past the end of its column");
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    if (!(count >= 0 && header.uncompressed_page_size >= 0)) throw new Error("a page has a negative size");
    pages.push({ header, count, body: bytes.subarray(reader.offset, (reader.offset = end)) });
    total += count;
  }
  if (total !== size) throw new Error("a column's pages do not add up to its number of values");
  const unpacked = pages.reduce((sum, { header }) => sum + header.uncompressed_page_size, 0);
  const needed = Math.max(unpacked, size * (node.element.type_length || 8));
  checkLimit("max_unpacked_bytes", needed, () => `A column of one row group unpacks to ${needed} bytes`);

  const definition = new Uint8Array(node.definition > 0 ? size : 0);
  const repetition = new Uint8Array(node.repetition > 0 ? size : 0);
  const values = leafValuesFor(node.element, size);
  let done = 0;
  for (const { header, count, body } of pages) {
    const { data_page_header: v1, data_page_header_v2: v2, dictionary_page_header: dictionary } = header;
    const length = header.uncompressed_page_size;
    if (dictionary) values.addDictionary(decompress(body, length, codec), dictionary.num_values);
    const encoding = (v1 ?? v2)?.encoding;
    if (count === 0) continue;

    let page = v2 ? body : decompress(body, length, codec);
    const readLevels = (levels: Uint8Array, highest: number, v2Length = 0): Uint8Array => {
      const prefix = v2 || highest === 0 ? 0 : 4;
      const end =
        prefix === 0 ? v2Length : 4 + new DataView(page.buffer, page.byteOffset, 4).getUint32(0, true);
      const pageLevels = levels.subarray(done, done + count);
      decodeHybrid(page.subarray(prefix, end), 32 - Math.clz32(highest), pageLevels);
      page = page.subarray(end);
      return pageLevels;
    };
    readLevels(repetition, node.repetition, v2?.repetition_levels_byte_length);
    const defined = readLevels(definition, node.definition, v2?.definition_levels_byte_length);
    let present = count;
    for (let i = 0; i < defined.length; i++) if (defined[i] < node.definition) present--;
    if (present > 0) {
      if (v2?.is_compressed) page = decompress(page, length - (body.length - page.length), codec);
      values.addPage(page, present, String(encoding));
    }
    done += count;
  }
  return { element: node.element, size, definition, repetition, values };
}
