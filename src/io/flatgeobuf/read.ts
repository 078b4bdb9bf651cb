import { plural } from "../../support/errors.js";
import type { Reader, ReadRequest } from "../format.js";
import { type ByteSource, CHUNK_BYTES, Spare } from "../source/byte-source.js";
import { stemOf } from "../source/names.js";
import { layerTypeName } from "../sqlite/geometry-kind.js";
import { FeatureDecoder } from "./features.js";
import { FlatBuffer } from "./flatbuffer.js";
import { type Header, readHeader } from "./header.js";
import type { Stretch } from "./packed-index.js";

export const flatGeobufReader: Reader = {
  skipsRows: true,
  async listLayers(source) {
    const { name, type, dims } = await readHeader(source);
    return [{ name: name || stemOf(source.fileName), geometryType: layerTypeName(type, dims) }];
  },
  async *read(source, request) {
    const header = await readHeader(source);
    const crs = header.crs();
    const length = source.size - header.start;
    const { index, count } = header;
    const { rows, bbox, batchSize } = request;
    let stretches: Stretch[] = [{ start: 0, end: length }];
    let row = 0;
    if (index && bbox) stretches = await index.search(bbox(crs));
    else if (index && rows) {
      const offsetOf = async (at: number): Promise<number> => (at < count ? index.offsetOf(at) : length);
      stretches = [{ start: await offsetOf(rows.start), end: await offsetOf(rows.end) }];
      row = Math.min(rows.start, count);
    }
    const wanted = stretches.reduce(
      (sum, { start, end }) => sum + Math.max(0, Math.min(end, length) - start),
      0,
    );
    const isWhole = batchSize === Infinity && (rows === null || index !== null);
    const newDecoder = (): FeatureDecoder =>
      new FeatureDecoder(header, source.label, request.columns, isWhole ? wanted : 0);
    const [first, last] = [rows?.start ?? 0, rows?.end ?? Infinity];

    let decoder = newDecoder();
    for await (const buffer of featureChunks(source, header, stretches, request)) {
      for (let at = 0; at < buffer.bytes.length && row < last; row++) {
        if (decoder.builder.size >= batchSize) {
          yield decoder.finish(crs);
          decoder = newDecoder();
        }
        const size = buffer.view.getUint32(at, true);
        if (row >= first) decoder.add(buffer, at + 4, size);
        at += 4 + size;
      }
      if (row >= last) break;
    }
    if (count > 0 && row !== count && row < last && !(index && bbox)) {
      throw new Error(`it has ${plural(row, "feature")}, but its header says ${count}`);
    }
    yield decoder.finish(crs);
  },
};

/** The stretches in pieces that each hold whole features, and last until the next is asked for. */
async function* featureChunks(
  source: ByteSource,
  header: Header,
  stretches: readonly Stretch[],
  request: ReadRequest,
): AsyncGenerator<FlatBuffer> {
  const spare = new Spare();
  for (const stretch of stretches) {
    const end = stretch.end === Infinity ? source.size : header.start + stretch.end;
    for (let at = header.start + stretch.start, needed = 4; at < end;) {
      if (at + needed > end) throw new Error("it ends in the middle of a feature");
      const { bytes, view } = new FlatBuffer(
        await source.slice(at, Math.min(end, at + Math.max(needed, CHUNK_BYTES)), spare),
      );
      let whole = 0;
      for (;;) {
        needed = whole + 4 > bytes.length ? 4 : 4 + view.getUint32(whole, true);
        if (whole + needed > bytes.length) break;
        whole += needed;
      }
      yield new FlatBuffer(bytes.subarray(0, whole));
      request.progress((at += whole) / source.size);
    }
  }
}
