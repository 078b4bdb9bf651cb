import { type GeometryArrays, GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, joinArrays } from "../../geometry/rows.js";
import { chunkStarts, runChunks } from "../../support/pool/index.js";
import { vertexCount } from "../columnar/facts.js";
import type { Pairs } from "../index/pairs.js";
import type { RowNumbers } from "../per-row.js";
import { geosCode } from "./load.js";
import type { RowChoice } from "./operand.js";
import type { OperationName } from "./operations.js";
import { type GeosOutput, geosTask } from "./runner.js";

/** A chunk is about this many vertices: some milliseconds of work. */
const CHUNK_WEIGHT = 4096;
const WEIGHT_OF_AN_ITEM = 8;

interface Side extends RowChoice {
  readonly column: GeometryColumn;
}

/** The geometries of a job: one or two for each of its `size` items. */
export interface Items {
  readonly size: number;
  readonly left: Side;
  readonly right?: Side;
}

/** Each row on its own. */
export function eachRow(column: GeometryColumn): Items {
  return { size: column.size, left: { column } };
}

/** The given rows, which may repeat. */
export function someRows(column: GeometryColumn, rows: Int32Array): Items {
  return { size: rows.length, left: chosen(column, rows) };
}

/** The given pairs of rows. A row that comes in several is converted once. */
export function eachPair(left: GeometryColumn, right: GeometryColumn, pairs: Pairs): Items {
  return { size: pairs.left.length, left: chosen(left, pairs.left), right: chosen(right, pairs.right) };
}

/** Each group of rows as one collection: those from `starts[i]` up to `starts[i + 1]` in `rows`. */
export function eachGroup(column: GeometryColumn, rows: Int32Array | undefined, starts: Int32Array): Items {
  return { size: starts.length - 1, left: { column, rows, starts } };
}

/** All the rows as one collection. */
export function allRows(column: GeometryColumn): Items {
  return eachGroup(column, undefined, Int32Array.of(0, column.size));
}

function chosen(column: GeometryColumn, rows: Int32Array): Side {
  const seen = new Uint8Array(column.size);
  const repeated = new Uint8Array(column.size);
  for (let i = 0; i < rows.length; i++) {
    repeated[rows[i]] = seen[rows[i]];
    seen[rows[i]] = 1;
  }
  return { column, rows, repeated };
}

function weightOf(side: Side | undefined, item: number): number {
  if (side === undefined) return 0;
  const { column, rows, starts } = side;
  let weight = 0;
  for (let at = starts?.[item] ?? item, end = starts?.[item + 1] ?? item + 1; at < end; at++) {
    weight += vertexCount(column, rows?.[at] ?? at) || 0;
  }
  return weight;
}

function run(
  call: string,
  operation: OperationName,
  { size, left, right }: Items,
  args: RowNumbers[],
): GeosOutput[] {
  if (size === 0) return [];
  const starts = chunkStarts(size, CHUNK_WEIGHT, (item) => {
    // A huge geometry that every item shares must not leave each chunk with a single item.
    const shared = Math.min(
      weightOf(right, item),
      right?.repeated?.[right.rows?.[item] ?? 0] ? CHUNK_WEIGHT / 16 : Infinity,
    );
    return WEIGHT_OF_AN_ITEM + weightOf(left, item) + shared;
  });
  return runChunks(geosTask, { call, operation, left, right, args, code: geosCode() }, starts, call);
}

// `call` is the public name for messages. An item with a missing geometry gives a missing result, or false.

export function geosGeometries(
  call: string,
  operation: OperationName,
  items: Items,
  ...args: RowNumbers[]
): GeometryColumn {
  return concatGeometries(
    run(call, operation, items, args).map((arrays) => new GeometryColumn(arrays as GeometryArrays)),
  );
}

export function geosNumbers(
  call: string,
  operation: OperationName,
  items: Items,
  ...args: RowNumbers[]
): Float64Array {
  return joinArrays(Float64Array, run(call, operation, items, args) as Float64Array[]);
}

export function geosFlags(
  call: string,
  operation: OperationName,
  items: Items,
  ...args: RowNumbers[]
): Uint8Array {
  return joinArrays(Uint8Array, run(call, operation, items, args) as Uint8Array[]);
}

export function geosTexts(call: string, operation: OperationName, items: Items): (string | null)[] {
  return (run(call, operation, items, []) as (string | null)[][]).flat();
}
