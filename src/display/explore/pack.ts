import { deflateSync } from "node:zlib";
import type { GeometryColumn } from "../../geometry/column.js";
import { POINT, POLYGON } from "../../geometry/types.js";
import type { Packed, ShapesPayload } from "./payload.js";
import type { Sheet } from "./sheet.js";

function packBytes(bytes: Uint8Array): Packed {
  // Large lists are mostly noise, in which a long search finds nothing.
  return deflateSync(bytes, { level: bytes.length > 500_000 ? 2 : 6 }).toString("base64");
}

export function packNumbers(numbers: Uint32Array): Packed {
  const bytes = new Uint8Array(numbers.length * 5);
  let at = 0;
  for (let i = 0; i < numbers.length; i++) {
    let value = numbers[i];
    for (; value > 127; value >>>= 7) bytes[at++] = value | 128;
    bytes[at++] = value;
  }
  return packBytes(bytes.subarray(0, at));
}

export function packTexts(texts: readonly string[]): Packed {
  return packBytes(Buffer.from(JSON.stringify(texts)));
}

/** Geometries on a sheet's grid. Every row must have a vertex. */
export function packShapes(store: GeometryColumn, { left, top, scale }: Sheet): ShapesPayload {
  const { size, rowOffsets, partOffsets, ringOffsets, xy } = store;
  const ringCount = ringOffsets.length - 1;
  const structure = new Uint32Array(size + partOffsets.length + ringCount);
  const ringSizes = new Uint32Array(ringCount);
  const steps = new Uint32Array(xy.length);
  let [partCount, at, lastX, lastY] = [0, 0, 0, 0];
  for (let row = 0; row < size; row++) {
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      const rings = partOffsets[part + 1] - partOffsets[part];
      if (rings === 0) continue;
      const type = store.partType(row, part);
      structure[row]++;
      structure[size + partCount++] = 4 * rings + (type === POINT ? 0 : type === POLYGON ? 2 : 1);
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
        const start = ringOffsets[ring];
        const end = Math.max(start + 1, ringOffsets[ring + 1] - (type === POLYGON ? 1 : 0));
        ringSizes[ring] = end - start;
        for (let vertex = start; vertex < end; vertex++) {
          const x = Math.round((xy[2 * vertex] - left) * scale);
          const y = Math.round((top - xy[2 * vertex + 1]) * scale);
          steps[at++] = zigzag(x - lastX);
          steps[at++] = zigzag(y - lastY);
          lastX = x;
          lastY = y;
        }
      }
    }
  }
  structure.set(ringSizes, size + partCount);
  return {
    size,
    partCount,
    ringCount,
    vertexCount: at / 2,
    structure: packNumbers(structure.subarray(0, size + partCount + ringCount)),
    steps: packNumbers(steps.subarray(0, at)),
  };
}

const zigzag = (step: number): number => (step << 1) ^ (step >> 31);
