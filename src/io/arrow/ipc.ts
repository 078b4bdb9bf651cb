import type { CompressionType, RecordBatchWriter, Table as ArrowTable } from "apache-arrow";
import { writeFileAtomically } from "../../support/atomic-write.js";
import { GeonoteError } from "../../support/errors.js";
import { checkLimit } from "../../support/limits.js";
import type { Reader, Writer } from "../format.js";
import { compressorFor, decompress } from "../parquet/compression.js";
import { asBuffer, type ByteSource, readHead } from "../source/byte-source.js";
import { extensionOf } from "../source/names.js";
import { BatchDecoder } from "./from-arrow.js";
import { checkedMessage, schemaMessageFrom } from "./ipc-message.js";
import { arrow } from "./library.js";
import { decodeLz4Frame, encodeLz4Frame } from "./lz4.js";
import { ENCODINGS, type EncodingOptions } from "./stored-table.js";
import { toArrow } from "./to-arrow.js";

const FILE_MAGIC = "ARROW1";

type PackedBody = ReturnType<RecordBatchWriter["_compressBodyBuffers"]>;

/** Arrow IPC streams, and files, which are Feather's version 2. */
export const arrowReader: Reader = {
  async *read(source, request) {
    registerCodecs();
    const reader = await arrow().RecordBatchReader.from(messagesOf(source, request.progress));
    const { schema } = await reader.open();
    if (!schema) throw new Error("it has no schema");
    const decoder = new BatchDecoder(schema, source.label, request.columns);
    let isEmpty = true;
    for await (const batch of reader) {
      isEmpty = false;
      yield decoder.decode(batch);
    }
    if (isEmpty) yield decoder.decode();
  },
};

/** The messages one at a time, so that a large file streams, and a short one is noticed. */
async function* messagesOf(
  source: ByteSource,
  progress: (fraction: number) => void,
): AsyncGenerator<Uint8Array> {
  const head = await readHead(source, 72);
  if (head.toString("latin1", 0, 4) === "FEA1") {
    throw new GeonoteError(
      `${source.label} is in version 1 of Feather, from before 2020. Save it again as version 2, or as Parquet.`,
    );
  }
  let [at, end] = [0, source.size];
  if (head.toString("latin1", 0, 6) === FILE_MAGIC) {
    const tail = asBuffer(await source.slice(end - 10, end));
    if (tail.toString("latin1", 4) !== FILE_MAGIC) throw new Error("its footer is missing");
    end -= 10 + tail.readUInt32LE(0);
    for (at = 8; at < 64 && head.readInt32LE(at) === 0;) at += 8;
  }
  const integerAt = async (position: number): Promise<number> =>
    asBuffer(await source.slice(position, position + 4)).readInt32LE();
  // Files from apache-arrow itself have their schema only there.
  const schemaInFooter = async (): Promise<Uint8Array> =>
    schemaMessageFrom(await source.slice(end, source.size - 10));
  let hasSchema = false;
  while (at < end) {
    const start = at + ((await integerAt(at)) === -1 ? 8 : 4);
    const length = await integerAt(start - 4);
    if (length === 0) break;
    const header = await source.slice(start, start + length);
    const { isSchema, bodyLength } = checkedMessage(header);
    const next = start + length + bodyLength;
    if (!hasSchema && !isSchema) yield await schemaInFooter();
    hasSchema = true;
    yield await source.slice(at, start + length);
    // The copy is aligned, and columns may keep it.
    yield new Uint8Array(await source.slice(start + length, next));
    progress((at = next) / source.size);
  }
  if (!hasSchema) yield await schemaInFooter();
}

/** apache-arrow ships no codecs, and does not pass on the unpacked length that precedes each buffer. */
function registerCodecs(): void {
  const { compressionRegistry, CompressionType } = arrow();
  const lengthBefore = (bytes: Uint8Array): number => {
    const length = Number(new DataView(bytes.buffer, bytes.byteOffset - 8, 8).getBigInt64(0, true));
    checkLimit("max_unpacked_bytes", length, () => `A compressed block unpacks to ${length} bytes`);
    return length;
  };
  if (compressionRegistry.get(CompressionType.LZ4_FRAME) === null) {
    const decode = (bytes: Uint8Array): Uint8Array => decodeLz4Frame(bytes, lengthBefore(bytes));
    compressionRegistry.set(CompressionType.LZ4_FRAME, { decode, encode: encodeLz4Frame });
  }
  if (compressionRegistry.get(CompressionType.ZSTD) === null) {
    compressionRegistry.set(CompressionType.ZSTD, {
      decode: (bytes) => decompress(bytes, lengthBefore(bytes), "ZSTD"),
    });
  }
}

export interface ArrowWriteOptions extends Pick<EncodingOptions, "geometry_encoding"> {
  compression?: "lz4" | "zstd" | "uncompressed";
}

export const arrowWriter: Writer<ArrowWriteOptions> = {
  options: { compression: ["lz4", "zstd", "uncompressed"], geometry_encoding: ENCODINGS },
  keepsIndex: true,
  keepsGeometries: true,
  async write(table, path, { index, options: { compression = "lz4", geometry_encoding } }) {
    const layout = extensionOf(path).endsWith("arrows") ? "stream" : "file";
    const converted = toArrow(table, { index, geometry_encoding, interleaved: false });
    await writeFileAtomically(path, ipcBytes(converted, layout, codecNamed(compression)));
  },
};

function ipcBytes(
  table: ArrowTable,
  layout: "stream" | "file",
  compressionType: CompressionType | null,
): Uint8Array {
  const Base: typeof RecordBatchWriter =
    layout === "file" ? arrow().RecordBatchFileWriter : arrow().RecordBatchStreamWriter;
  // apache-arrow puts a buffer's packed length before it, where the format wants the unpacked one.
  class Corrected extends Base {
    protected override _compressBodyBuffers(plain: ArrayBufferView[]): PackedBody {
      const packed = super._compressBodyBuffers(plain);
      plain.forEach(({ byteLength }, i) => {
        const prefix = asBuffer(packed.buffers[2 * i] as Uint8Array);
        if (byteLength > 0 && prefix.readBigInt64LE() >= 0) prefix.writeBigInt64LE(BigInt(byteLength));
      });
      return packed;
    }
  }
  return new Corrected({ compressionType }).writeAll(table).toUint8Array(true);
}

function codecNamed(name: string): CompressionType | null {
  const { compressionRegistry, CompressionType } = arrow();
  registerCodecs();
  if (name !== "zstd") return name === "lz4" ? CompressionType.LZ4_FRAME : null;
  const known = compressionRegistry.get(CompressionType.ZSTD);
  compressionRegistry.set(CompressionType.ZSTD, {
    ...known,
    encode: known?.encode ?? compressorFor(name).encode,
  });
  return CompressionType.ZSTD;
}
