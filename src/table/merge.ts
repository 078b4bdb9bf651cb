import { GeonoteError, listOf, plural, quote } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { describeLabel } from "./align.js";
import { type Column, isNumeric, StringColumn } from "./columns/index.js";
import { areComparable, CONTENTS, conversionAdvice, isText } from "./columns/numbers.js";
import { keyColumn } from "./indexing.js";
import { groupSizes } from "./keys/group.js";
import {
  type JoinType,
  pairedKeys,
  pairRows,
  type RowPairs,
  type SharedIds,
  sharedIds,
} from "./keys/match.js";
import { type IndexLevel, RowIndex } from "./row-index.js";
import { Table } from "./table.js";

type Names = string | readonly string[];

/** How `merge` pairs rows. */
export interface MergeOptions {
  /** Which rows to keep: those that match (the default), all of one side, all of both, or every pair. */
  how?: "inner" | "left" | "right" | "outer" | "cross";
  /** The key columns, named alike on both sides. By default, all the columns that the two share. */
  on?: Names;
  /** The key columns of this frame. */
  left_on?: Names;
  /** The key columns of the other frame. */
  right_on?: Names;
  /** Use this frame's index as its key. */
  left_index?: boolean;
  /** Use the other frame's index as its key. */
  right_index?: boolean;
  /** Endings for other columns that both sides have: `["_x", "_y"]` by default. */
  suffixes?: readonly (string | null)[];
  /** Order the result by key. An outer merge always is. */
  sort?: boolean;
  /** Add a column, `_merge` unless you name it, that holds "left_only", "right_only" or "both". */
  indicator?: boolean | string;
  /** Throw unless the keys are unique on each side that is called "one". */
  validate?: "one_to_one" | "one_to_many" | "many_to_one" | "many_to_many" | "1:1" | "1:m" | "m:1" | "m:m";
  /** List the keys that have no partner, in a warning or an error. By default it warns only if none has. */
  unmatched?: "ignore" | "warn" | "raise";
}

type Keys = readonly IndexLevel[];
const columnsOf = (keys: Keys): Column[] => keys.map((key) => key.column);

/** Joins two tables on equal keys, as pandas does. */
export function mergeTables(left: Table, right: Table, options: MergeOptions, call = "merge"): Table {
  const { how = "inner", sort = false, indicator = false } = options;
  const [leftKeys, rightKeys] = keysOf(left, right, options, call);
  const byKey = sort || how === "outer";
  const ids =
    how === "cross"
      ? { left: new Int32Array(left.size), right: new Int32Array(right.size), count: 1 }
      : sharedIds(columnsOf(leftKeys), columnsOf(rightKeys), byKey);
  if (how !== "cross") checkMatches(ids, [leftKeys, rightKeys], options, call);
  const pairs = pairRows(ids, how === "cross" ? "inner" : (how as JoinType), byKey);
  const keyAt = (k: number): Column => pairedKeys(leftKeys[k].column, rightKeys[k].column, pairs);

  // A key that both sides name alike, or that is paired with an index, becomes one column.
  const joinedKeys = [new Map<string | null, number>(), new Map<string | null, number>()];
  const levels: IndexLevel[] = [];
  let rightColumns = [...right.columns];
  leftKeys.forEach(({ name }, k) => {
    const isShared = name === rightKeys[k].name && !options.left_index && !options.right_index;
    const isLevel = (table: Table): boolean => !table.columns.has(name as string);
    if ((options.left_index && options.right_index) || (isShared && isLevel(left) && isLevel(right))) {
      levels.push({
        name: name === rightKeys[k].name || how !== "right" ? name : rightKeys[k].name,
        column: keyAt(k),
      });
    } else if (options.left_index || (isShared && isLevel(left))) joinedKeys[1].set(rightKeys[k].name, k);
    else if (options.right_index || isShared) {
      joinedKeys[0].set(name, k);
      if (isShared) rightColumns = rightColumns.filter(([other]) => other !== name);
    }
  });

  const sides = [[...left.columns], rightColumns];
  const rename = suffixer(
    sides.map((side) => side.map(([name]) => name)),
    options.suffixes,
    call,
  );
  const columns = [pairs.left, pairs.right].flatMap((rows, side) => {
    const isInOrder = isEveryRow(rows, [left, right][side].size);
    return sides[side].map(([name, column]): [string, Column] => {
      const k = joinedKeys[side].get(name);
      return [
        rename(name, side),
        k !== undefined && rows.includes(-1) ? keyAt(k) : isInOrder ? column : column.take(rows),
      ];
    });
  });
  if (indicator) columns.push([indicator === true ? "_merge" : indicator, originsOf(pairs)]);

  let index = RowIndex.range(pairs.left.length);
  if (levels.length > 0) index = RowIndex.fromLevels(levels);
  else if (options.right_index) index = left.index.take(pairs.left);
  else if (options.left_index) index = right.index.take(pairs.right);
  const active =
    left.geometryName !== null
      ? rename(left.geometryName, 0)
      : right.geometryName && rename(right.geometryName, 1);
  return new Table(columns, { index, geometry: active });
}

function isEveryRow(rows: Int32Array, size: number): boolean {
  if (rows.length !== size) return false;
  for (let i = 0; i < size; i++) if (rows[i] !== i) return false;
  return true;
}

function keysOf(left: Table, right: Table, options: MergeOptions, call: string): [Keys, Keys] {
  const { how, on, left_on, right_on, left_index, right_index } = options;
  const given = [
    [on, left_on, left_index],
    [on, right_on, right_index],
  ].map((ways) => ways.filter((way) => way !== undefined && way !== false).length);
  if (how === "cross") {
    if (given[0] + given[1] === 0) return [[], []];
    throw new GeonoteError(
      `${call}: a cross merge pairs every row with every row, so it takes no keys. Leave them out.`,
    );
  }
  if (given[0] !== given[1] || given[0] > 1) {
    throw new GeonoteError(
      `${call}: name the keys once for each side: either on, or one of left_on and left_index with one of right_on and right_index.`,
    );
  }
  const shared = on ?? left.names.filter((name) => right.columns.has(name));
  const keysIn = (table: Table, names: Names, useIndex = false): Keys =>
    useIndex ? table.index.levels : [names].flat().map((name) => keyColumn(table, name));
  const keys: [Keys, Keys] = [
    keysIn(left, left_on ?? shared, left_index),
    keysIn(right, right_on ?? shared, right_index),
  ];
  if (keys[0].length !== keys[1].length) {
    throw new GeonoteError(
      `${call}: the left side has ${plural(keys[0].length, "key")} and the right ${keys[1].length}. Give the same number for both.`,
    );
  }
  if (keys[0].length === 0) {
    throw new GeonoteError(
      `${call}: there is no key to merge on. The left columns are ${listOf(left.names)} and the right ones ${listOf(right.names)}. Name the keys with { left_on, right_on }.`,
    );
  }
  keys[0].forEach((key, k) => checkKeyTypes(key, keys[1][k], call));
  return keys;
}

function checkKeyTypes(left: IndexLevel, right: IndexLevel, call: string): void {
  if (areComparable(left.column, right.column)) return;
  const example = ({ column }: IndexLevel): unknown => {
    let row = 0;
    while (column.isNull(row)) row++;
    return column.get(row);
  };
  const describe = (key: IndexLevel): string =>
    `${key.name === null ? "index" : `key ${quote(key.name)}`} holds ${CONTENTS[key.column.dtype]} (such as ${describeLabel(example(key))})`;
  const text = [left, right].find((key) => isText(key.column));
  const number = [left, right].find((key) => isNumeric(key.column));
  let advice = conversionAdvice(left.column, right.column);
  if (text && number) {
    const source = number.name === null ? "df.index" : `df.get(${quote(number.name)})`;
    const whole = number.column.dtype === "float" ? '.astype("integer")' : "";
    advice =
      `Turn the numbers into text, with any leading zeros, as in ${source}${whole}.astype("string").str.zfill(${String(example(text)).length}), ` +
      "or the text into numbers with to_numeric().";
  }
  throw new GeonoteError(
    `${call}: the left ${describe(left)} but the right ${describe(right)}, so no rows can match. ${advice}`,
  );
}

function checkMatches(
  ids: SharedIds,
  keys: Keys[],
  { validate = "m:m", unmatched }: MergeOptions,
  call: string,
): void {
  const sides = [ids.left, ids.right];
  const sizes = sides.map((side) => groupSizes({ ids: side, count: ids.count }));
  const keyText = (side: number, row: number): string =>
    describeLabel(RowIndex.fromLevels(keys[side]).label(row));
  validate.split(/:|_to_/).forEach((multiplicity, side) => {
    const row = multiplicity.startsWith("m") ? -1 : sides[side].findIndex((id) => sizes[side][id] > 1);
    if (row < 0) return;
    throw new GeonoteError(
      `${call}: the merge is not ${validate}, because the key ${keyText(side, row)} is in ${sizes[side][sides[side][row]]} rows on the ${side ? "right" : "left"}. ` +
        "Remove the repeats with drop_duplicates(), or combine them with groupby().",
    );
  });
  const noneMatch = sides.every((side) => side.length > 0) && !ids.right.some((id) => sizes[0][id] > 0);
  if (unmatched === "ignore" || (unmatched === undefined && !noneMatch)) return;
  const reports = sides.flatMap((side, s) => {
    const lonely = new Map<number, number>();
    side.forEach((id, row) => sizes[1 - s][id] === 0 && lonely.set(id, row));
    const examples = [...lonely.values()].slice(0, 8).map((row) => keyText(s, row));
    if (lonely.size > 8) examples.push("...");
    return lonely.size === 0
      ? []
      : `${plural(lonely.size, "key")} on the ${s ? "right" : "left"} (${examples.join(", ")})`;
  });
  if (reports.length === 0) return;
  const message =
    `${call}: ${noneMatch ? "no rows match. There" : "there"} is no partner for ${reports.join(" and ")}. ` +
    'Look for differences in spelling, case, spaces or leading zeros; { how: "outer", indicator: true } shows every row.';
  if (unmatched === "raise") throw new GeonoteError(message);
  warn(message);
}

/** Gives a column's name in the result: with its side's suffix if both sides have it. */
function suffixer(
  names: string[][],
  suffixes: MergeOptions["suffixes"] = ["_x", "_y"],
  call: string,
): (name: string, side: number) => string {
  if (!Array.isArray(suffixes) || suffixes.length !== 2)
    throw new GeonoteError(`${call}: suffixes must be two endings, such as ["_left", "_right"].`);
  const shared = names[0].filter((name) => names[1].includes(name));
  if (shared.length > 0 && (suffixes[0] ?? "") === (suffixes[1] ?? "")) {
    const option = call === "join" ? '{ rsuffix: "_right" }' : '{ suffixes: ["", "_right"] }';
    throw new GeonoteError(`${call}: both sides have ${listOf(shared)}. Tell them apart with ${option}.`);
  }
  return (name, side) => (shared.includes(name) ? name + (suffixes[side] ?? "") : name);
}

function originsOf({ left, right }: RowPairs): Column {
  const codes = left.map((row, i) => (right[i] < 0 ? 0 : row < 0 ? 1 : 2));
  return new StringColumn(codes, ["left_only", "right_only", "both"], "category");
}
