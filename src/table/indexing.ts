import { GeonoteError, listOf, quote } from "../support/errors.js";
import { checkPosition } from "./lookup.js";
import { type IndexLevel, RowIndex } from "./row-index.js";
import { Table } from "./table.js";

/** The named columns, in that order. */
export function selectColumns(table: Table, names: readonly string[]): Table {
  return table.withColumns(names.map((name) => [name, table.column(name)]));
}

/** All but the named columns, each of which must exist. */
export function dropColumns(table: Table, names: readonly string[]): Table {
  for (const name of names) table.column(name);
  return table.withColumns([...table.columns].filter(([name]) => !names.includes(name)));
}

/** New names for the columns. The active geometry stays active under its new name. */
export function renameColumns(table: Table, rename: (name: string) => string): Table {
  const geometry = table.geometryName === null ? null : rename(table.geometryName);
  return new Table(
    Array.from(table.columns, ([name, column]) => [rename(name), column]),
    { index: table.index, geometry },
  );
}

/** A column, or failing that the index level of that name. */
export function keyColumn(table: Table, name: string): IndexLevel {
  const isLevel = !table.columns.has(name) && table.index.names.includes(name);
  return isLevel ? table.index.levels[table.index.names.indexOf(name)] : { name, column: table.column(name) };
}

/** The positions of index levels that are given by name or by position. */
export function levelPositions(
  index: RowIndex,
  levels: readonly (string | number)[],
  call: string,
): number[] {
  const { names } = index;
  return levels.map((level) => {
    if (typeof level !== "string") return checkPosition(level, names.length, call, "index level");
    if (names.includes(level)) return names.indexOf(level);
    throw new GeonoteError(
      `${call}: the index has no level ${quote(level)}. Its levels are ${listOf(names)}.`,
    );
  });
}

/** An index of the levels, or 0, 1, 2, ... if there are none. */
export function indexOfLevels(levels: readonly IndexLevel[], size: number): RowIndex {
  return levels.length > 0 ? RowIndex.fromLevels(levels) : RowIndex.range(size);
}

export interface ResetOptions {
  drop?: boolean;
  /** The levels to move, by position; all by default. */
  levels?: readonly number[];
  names?: readonly string[];
}

/** Moves index levels into leading columns. An unnamed one becomes "index", or "level_0" and so on. */
export function resetIndex(table: Table, { drop = false, levels, names }: ResetOptions = {}): Table {
  if (drop && levels === undefined) return table.withIndex(RowIndex.range(table.size));
  const all = table.index.levels;
  const isMoved = (_: unknown, k: number): boolean => levels?.includes(k) ?? true;
  const fallback = (k: number): string =>
    all.length === 1 && !table.columns.has("index") ? "index" : `level_${k}`;
  const moved = all
    .map(({ name, column }, k) => [names?.[k] ?? name ?? fallback(k), column] as const)
    .filter(isMoved);
  const clash = drop ? undefined : moved.find(([name]) => table.columns.has(name));
  if (clash) {
    throw new GeonoteError(
      `reset_index: there is a column ${quote(clash[0])} already. Pass { drop: true } to discard the index, or { names: "other" } to rename it.`,
    );
  }
  const index = indexOfLevels(
    all.filter((level, k) => !isMoved(level, k)),
    table.size,
  );
  return new Table([...(drop ? [] : moved), ...table.columns], { index, geometry: table.geometryName });
}
