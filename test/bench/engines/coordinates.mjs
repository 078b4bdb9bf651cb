import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The x and y arrays of a file of raw floats. */
export function readCoordinates(folder, name) {
  const bytes = readFileSync(join(folder, `${name}.f64`));
  const values = new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
  return [values.subarray(0, values.length / 2), values.subarray(values.length / 2)];
}
