import type { CRS } from "../crs/crs.js";
import { type Pairs, positionsWhere, sortByLeft, swapSides } from "../ops/index/pairs.js";
import { type Column, FloatColumn, GeoColumn } from "../table/columns/index.js";
import { concatColumns } from "../table/concat.js";
import { RowIndex } from "../table/row-index.js";
import { Table } from "../table/table.js";
import { claimName, suffixedNames } from "./column-names.js";
import { takeRows } from "./take.js";

export type JoinKind = "inner" | "left" | "right" | "outer";

export interface JoinLayout {
  readonly how: JoinKind;
  readonly suffixes: readonly [left: string, right: string];
  readonly crs: CRS | null;
  /** Columns that are equal in every pair, and so appear once. */
  readonly shared?: readonly string[];
  readonly distanceName?: string;
}

/** The joined table, from pairs that are in order of their left row. */
export function joinTables(left: Table, right: Table, matches: Pairs, layout: JoinLayout): Table {
  const { how, suffixes, crs, shared = [], distanceName } = layout;
  const pairs = withUnmatched(matches, how, left.size, right.size);
  const main = how === "right" ? 1 : 0;
  const tables = [left, right];
  const geometryName = tables[main].geometryName as string;
  const taken = new Set(
    [...left.names, ...right.names, ...left.index.names, ...right.index.names].filter(
      (name) => name !== null,
    ),
  );

  const sides = tables.map((table, side) => {
    const isKept = (name: string): boolean =>
      name === table.geometryName ? side === main : side === 0 || !shared.includes(name);
    const rows = side === 0 ? pairs.left : pairs.right;
    const kept = takeRows(table.withColumns([...table.columns].filter(([name]) => isKept(name))), rows);
    const givesIndex = side === main && how !== "outer";
    const levels = givesIndex && kept.index.isRange ? [] : kept.index.levels;
    const levelNames = levels.map(
      ({ name }, level) =>
        name ?? claimName(`index_${suffixes[side]}${levels.length > 1 ? level : ""}`, taken),
    );
    return {
      kept,
      levels,
      givesIndex,
      names: [...levelNames, ...kept.names.filter((name) => side !== main || name !== geometryName)],
    };
  });

  const reserved = distanceName === undefined ? [geometryName] : [geometryName, distanceName];
  const newNames = suffixedNames(
    sides.map(({ names }) => names),
    suffixes,
    reserved,
  );
  const columns: [string, Column][] = [];
  let index = RowIndex.range(pairs.left.length);
  sides.forEach(({ kept, levels, givesIndex }, side) => {
    const nextName = (): string => newNames[side].shift() as string;
    const renamed = levels.map(({ name, column }) => ({ name: nextName(), column, wasNamed: name !== null }));
    if (!givesIndex) for (const { name, column } of renamed) columns.push([name, column]);
    else if (levels.length > 0)
      index = RowIndex.fromLevels(
        renamed.map(({ name, column, wasNamed }) => ({ name: wasNamed ? name : null, column })),
      );
    for (const [name, own] of kept.columns) {
      const isGeometry = side === main && name === geometryName;
      const fills = how === "outer" && side === 0 && (isGeometry || shared.includes(name));
      const column = fills
        ? filledFromRight(own, isGeometry ? right.geometry() : right.column(name), pairs, crs)
        : own;
      columns.push(
        isGeometry ? [name, new GeoColumn((column as GeoColumn).store, crs)] : [nextName(), column],
      );
    }
  });
  if (distanceName !== undefined)
    columns.push([distanceName, new FloatColumn(pairs.distances as Float64Array)]);
  return new Table(columns, { index, geometry: geometryName });
}

/** The rows at the end of an outer join have no left row, and take their value from the right. */
function filledFromRight(taken: Column, right: Column, pairs: Pairs, crs: CRS | null): Column {
  const withLeft = taken.take(positionsWhere(taken.size, (i) => pairs.left[i] >= 0));
  const pieces = [withLeft, right.take(pairs.right.subarray(withLeft.size))];
  return concatColumns(
    pieces.map((piece) => (piece.dtype === "geometry" ? new GeoColumn(piece.store, crs) : piece)),
  );
}

/** Adds the rows that matched nothing, paired with -1. */
function withUnmatched(pairs: Pairs, how: JoinKind, leftSize: number, rightSize: number): Pairs {
  if (how === "inner") return pairs;
  if (how === "left") return withEveryLeftRow(pairs, leftSize, new Int32Array(0));
  if (how === "right")
    return swapSides(withUnmatched(sortByLeft(swapSides(pairs), rightSize), "left", rightSize, leftSize));
  return withEveryLeftRow(pairs, leftSize, absentRows(pairs.right, rightSize));
}

function withEveryLeftRow(pairs: Pairs, leftSize: number, extraRight: Int32Array): Pairs {
  const size = pairs.left.length + absentRows(pairs.left, leftSize).length + extraRight.length;
  if (size === pairs.left.length) return pairs;
  const left = new Int32Array(size).fill(-1);
  const right = new Int32Array(size).fill(-1);
  const distances = pairs.distances && new Float64Array(size).fill(NaN);
  for (let row = 0, from = 0, to = 0; row < leftSize; row++) {
    if (from === pairs.left.length || pairs.left[from] !== row) left[to++] = row;
    for (; from < pairs.left.length && pairs.left[from] === row; from++, to++) {
      left[to] = row;
      right[to] = pairs.right[from];
      if (distances) distances[to] = (pairs.distances as Float64Array)[from];
    }
  }
  right.set(extraRight, size - extraRight.length);
  return { left, right, distances };
}

/** A byte for each row from 0 up to `size`: 1 if it is among `rows`. */
export function presence(rows: Int32Array, size: number): Uint8Array {
  const isPresent = new Uint8Array(size);
  for (let i = 0; i < rows.length; i++) isPresent[rows[i]] = 1;
  return isPresent;
}

function absentRows(rows: Int32Array, size: number): Int32Array {
  const isPresent = presence(rows, size);
  return positionsWhere(size, (row) => isPresent[row] === 0);
}
