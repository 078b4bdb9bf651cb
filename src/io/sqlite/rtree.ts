import type { Database } from "./database.js";
import { hilbertOrder } from "./hilbert-order.js";
import { insertRows } from "./insert.js";
import { sqlName } from "./sql-text.js";

/** An id, then minimum x, maximum x, minimum y and maximum y as big-endian floats. */
const CELL_BYTES = 24;
/** Where each of those is among a row's bounds. */
const SIDES = [0, 2, 1, 3];

/** Adds rows, numbered from `firstId`, to an R-tree that may hold others. Rows without bounds are left out. */
export async function extendRTree(
  database: Database,
  name: string,
  bounds: Float64Array,
  firstId: bigint,
): Promise<void> {
  const rows = hilbertOrder(bounds, 16);
  const names = database.columns(name).map((column) => sqlName(column.name));
  const sides = SIDES.map((side) => (at: number) => bounds[4 * rows[at] + side]);
  await insertRows(database, database.table(name), names, rows.length, [
    (at) => firstId + BigInt(rows[at]),
    ...sides,
  ]);
}

/** Fills an empty R-tree for rows numbered from 1. Packing its nodes here is far quicker than inserting. */
export async function packRTree(database: Database, name: string, bounds: Float64Array): Promise<void> {
  const shadow = (suffix: string): string => database.table(`${name}_${suffix}`);
  const [{ bytes }] = database.rows(`SELECT length(data) AS bytes FROM ${shadow("node")}`);
  const capacity = Math.floor((bytes - 4) / CELL_BYTES);
  const rows = hilbertOrder(bounds, capacity);
  if (rows.length === 0) return;

  let ids = rows.map((row) => row + 1);
  let boxes = new Float32Array(rows.length * 4);
  for (let at = 0; at < boxes.length; at++)
    boxes[at] = roundedOut(bounds[4 * rows[at >> 2] + SIDES[at & 3]], at & 1 ? 1 : -1);
  /** By number. The root is 1. */
  const nodes = new Array<Buffer>(2);
  const leafOfRow = new Int32Array(bounds.length / 4 + 1);
  const parentOfNode = [0, 0];
  for (let depth = 0, isRoot = false; !isRoot; depth++) {
    const count = Math.ceil(ids.length / capacity);
    isRoot = count === 1;
    const numbers = new Int32Array(count).map((_, at) => (isRoot ? 1 : nodes.length + at));
    const extents = new Float32Array(count * 4).map((_, at) => (at & 1 ? -Infinity : Infinity));
    numbers.forEach((number, node) => {
      const data = (nodes[number] = Buffer.alloc(bytes));
      const view = new DataView(data.buffer, data.byteOffset, bytes);
      const [first, end] = [node * capacity, Math.min(ids.length, (node + 1) * capacity)];
      view.setUint16(0, isRoot ? depth : 0);
      view.setUint16(2, end - first);
      for (let item = first, at = 4; item < end; item++, at += CELL_BYTES) {
        (depth === 0 ? leafOfRow : parentOfNode)[ids[item]] = number;
        view.setUint32(at + 4, ids[item]);
        for (let side = 0; side < 4; side++) {
          const edge = boxes[4 * item + side];
          view.setFloat32(at + 8 + 4 * side, edge);
          extents[4 * node + side] = (side & 1 ? Math.max : Math.min)(extents[4 * node + side], edge);
        }
      }
    });
    [ids, boxes] = [numbers, extents];
  }
  database.exec(`DELETE FROM ${shadow("node")}`);
  await insertRows(database, shadow("node"), ["nodeno", "data"], nodes.length - 1, [
    (at) => at + 1,
    (at) => nodes[at + 1],
  ]);
  for (const [suffix, owners] of [
    ["rowid", leafOfRow],
    ["parent", parentOfNode],
  ] as const) {
    database.run(`INSERT INTO ${shadow(suffix)} SELECT key, value FROM json_each(?) WHERE value > 0`, [
      `[${owners.join()}]`,
    ]);
  }
}

/** A single-precision number on the given side of the value. */
function roundedOut(value: number, direction: number): number {
  const near = Math.fround(value);
  return (near - value) * direction < 0
    ? Math.fround(value + direction * Math.max(Math.abs(value) * 2 ** -23, 2 ** -149))
    : near;
}
