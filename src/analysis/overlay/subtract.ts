import type { GeometryColumn } from "../../geometry/column.js";
import { concatGeometries, takeGeometries } from "../../geometry/rows.js";
import { POINT } from "../../geometry/types.js";
import { groupStarts, type Pairs, positionsWhere } from "../../ops/index/pairs.js";
import { combinePairs, unionGroups } from "../../ops/set-operations.js";
import { IntList, range } from "../../support/arrays.js";

/** A row that meets more rows than this loses their union in one step, and not each in turn. */
const MOST_STEPS = 8;

/** Geometries, each with the row that it is what is left of. */
export interface Remains {
  readonly store: GeometryColumn;
  readonly rows: Int32Array;
}

/** Each row of `own` less the rows of `other` that `meetings` pairs it with, in order of the left row. */
export function subtractLayer(
  own: GeometryColumn,
  other: GeometryColumn,
  meetings: Pairs,
  gridSize?: number,
): Remains {
  const starts = groupStarts(meetings.left, own.size);
  const countOf = (row: number): number => starts[row + 1] - starts[row];
  const results = [own];
  const places = range(0, own.size);
  let resultCount = own.size;
  const record = (rows: Int32Array, store: GeometryColumn): void => {
    rows.forEach((row, i) => (places[row] = resultCount + i));
    results.push(store);
    resultCount += store.size;
  };
  const isCut = (row: number): boolean => countOf(row) > 0 && own.types[row] !== POINT;

  const crowded = positionsWhere(own.size, (row) => isCut(row) && countOf(row) > MOST_STEPS);
  const members = new IntList();
  const memberStarts = new Int32Array(crowded.length + 1);
  crowded.forEach((row, i) => {
    for (let at = starts[row]; at < starts[row + 1]; at++) members.push(meetings.right[at]);
    memberStarts[i + 1] = members.length;
  });
  const unions = unionGroups(other, members.finish(), memberStarts, { gridSize });
  record(
    crowded,
    combinePairs("difference", own, unions, { left: crowded, right: range(0, crowded.length) }, gridSize),
  );

  let rows = positionsWhere(own.size, (row) => isCut(row) && countOf(row) <= MOST_STEPS);
  for (let step = 0, source = own, left = rows; rows.length > 0; step++) {
    const right = rows.map((row) => meetings.right[starts[row] + step]);
    source = combinePairs("difference", source, other, { left, right }, gridSize);
    const goesOn = (i: number): boolean => countOf(rows[i]) > step + 1 && !source.isBlank(i);
    const done = positionsWhere(rows.length, (i) => !goesOn(i));
    record(
      done.map((i) => rows[i]),
      takeGeometries(source, done),
    );
    left = positionsWhere(rows.length, goesOn);
    rows = left.map((i) => rows[i]);
  }

  const all = concatGeometries(results);
  const isLeft = (row: number): boolean =>
    own.isMissing(row) || (!all.isBlank(places[row]) && !(own.types[row] === POINT && countOf(row) > 0));
  const kept = positionsWhere(own.size, isLeft);
  return {
    rows: kept,
    store: takeGeometries(
      all,
      kept.map((row) => places[row]),
    ),
  };
}
