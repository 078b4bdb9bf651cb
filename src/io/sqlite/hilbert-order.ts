import Flatbush from "flatbush";

/** The rows that have bounds (four numbers each, NaN for none), along a Hilbert curve, so that neighbours stay near. */
export function hilbertOrder(bounds: Float64Array, nodeSize: number): Int32Array {
  const rows = new Int32Array(bounds.length / 4)
    .map((_, row) => row)
    .filter((row) => !Number.isNaN(bounds[4 * row]));
  if (rows.length === 0) return rows;
  const tree = new Flatbush(rows.length, nodeSize);
  for (const row of rows)
    tree.add(bounds[4 * row], bounds[4 * row + 1], bounds[4 * row + 2], bounds[4 * row + 3]);
  tree.finish();
  return rows.map((_, place) => rows[tree._indices[place]]);
}
