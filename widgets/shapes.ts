import Flatbush from "flatbush";
import type { GridBox, ShapesPayload } from "../src/display/explore/payload.js";
import { unpackNumbers } from "./unpack.js";

export const POINT = 0;
export const LINE = 1;
export const AREA = 2;

/** A layer's geometries on the grid, in flat arrays: rows to parts to rings to vertices. */
export class Shapes {
  readonly size: number;
  readonly rowOffsets: Int32Array;
  readonly partOffsets: Int32Array;
  readonly ringOffsets: Int32Array;
  /** `POINT`, `LINE` or `AREA` for each part. */
  readonly dimensions: Uint8Array;
  readonly xy: Int32Array;
  /** A `GridBox` for each row, end to end. */
  readonly boxes: Int32Array;
  private index: Flatbush | undefined;

  static async unpack(payload: ShapesPayload): Promise<Shapes> {
    const [structure, steps] = await Promise.all([
      unpackNumbers(payload.structure, payload.size + payload.partCount + payload.ringCount),
      unpackNumbers(payload.steps, payload.vertexCount * 2),
    ]);
    return new Shapes(payload, structure, steps);
  }

  private constructor({ size, partCount }: ShapesPayload, structure: Uint32Array, steps: Uint32Array) {
    const parts = structure.subarray(size, size + partCount);
    this.size = size;
    this.rowOffsets = runningTotal(structure.subarray(0, size));
    this.partOffsets = runningTotal(parts.map((code) => code >> 2));
    this.ringOffsets = runningTotal(structure.subarray(size + partCount));
    this.dimensions = new Uint8Array(parts.map((code) => code & 3));
    const xy = (this.xy = new Int32Array(steps.buffer));
    for (let i = 0; i < xy.length; i++)
      xy[i] = (i < 2 ? 0 : xy[i - 2]) + ((steps[i] >>> 1) ^ -(steps[i] & 1));
    this.boxes = new Int32Array(size * 4);
    for (let row = 0; row < size; row++) this.measure(row);
  }

  /** Where the part's first vertex is in `xy`. */
  startOf(part: number): number {
    return 2 * this.ringOffsets[this.partOffsets[part]];
  }

  /** The rows whose boxes meet this one, in drawing order. */
  search([left, top, right, bottom]: GridBox): Uint32Array {
    if (this.size === 0) return new Uint32Array(0);
    if (this.index === undefined) {
      const { boxes } = this;
      this.index = new Flatbush(this.size, 16, Int32Array);
      for (let at = 0; at < boxes.length; at += 4)
        this.index.add(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]);
      this.index.finish();
    }
    return Uint32Array.from(this.index.search(left, top, right, bottom)).sort();
  }

  private measure(row: number): void {
    const { xy, boxes } = this;
    const start = this.startOf(this.rowOffsets[row]);
    const end = this.startOf(this.rowOffsets[row + 1]);
    for (let axis = 0; axis < 2; axis++) {
      let low = xy[start + axis];
      let high = low;
      for (let i = start + axis; i < end; i += 2) {
        if (xy[i] < low) low = xy[i];
        else if (xy[i] > high) high = xy[i];
      }
      boxes[4 * row + axis] = low;
      boxes[4 * row + axis + 2] = high;
    }
  }
}

function runningTotal(counts: Uint32Array): Int32Array {
  const offsets = new Int32Array(counts.length + 1);
  for (let i = 0; i < counts.length; i++) offsets[i + 1] = offsets[i] + counts[i];
  return offsets;
}
