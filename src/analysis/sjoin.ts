import { requireSameCrs } from "../crs/compare.js";
import type { GeometryColumn } from "../geometry/column.js";
import { nearestPairs, type NearestRule } from "../ops/index/nearest.js";
import { filterPairs, type Pairs, positionsWhere, swapSides } from "../ops/index/pairs.js";
import { queryPairs, type Relation, sameShapeTest } from "../ops/index/query.js";
import { GeonoteError, listOf, quote } from "../support/errors.js";
import { isAllMissing } from "../table/columns/build.js";
import { isNumeric, StringColumn } from "../table/columns/index.js";
import { CONTENTS } from "../table/columns/numbers.js";
import { sharedIds } from "../table/keys/match.js";
import type { Table } from "../table/table.js";
import { Globe, warnOfDegrees } from "./geodesic/globe.js";
import { GeodesicRuler } from "./geodesic/ruler.js";
import { type JoinLayout, joinTables, presence } from "./join-tables.js";

export function spatialJoin(
  left: Table,
  right: Table,
  relation: Relation,
  layout: Omit<JoinLayout, "crs">,
): Table {
  const crs = requireSameCrs("sjoin", left.geometry().crs, right.geometry().crs);
  const keys = (layout.shared ?? []).map((name) => sharedKeys(left, right, name));
  const found = queryPairs(left.geometry().store, right.geometry().store, relation);
  const agrees = (i: number): boolean =>
    keys.every(
      ([leftKeys, rightKeys]) =>
        leftKeys[found.left[i]] >= 0 && leftKeys[found.left[i]] === rightKeys[found.right[i]],
    );
  return joinTables(left, right, keys.length > 0 ? filterPairs(found, agrees) : found, { ...layout, crs });
}

/** A number for each row of each table, equal where the column's values are, and -1 where one is missing. */
function sharedKeys(left: Table, right: Table, name: string): [Int32Array, Int32Array] {
  for (const [side, table] of Object.entries({ left, right })) {
    if (!table.columns.has(name)) {
      throw new GeonoteError(
        `sjoin: on_attribute names ${quote(name)}, but the ${side} frame has no such column. Its columns are ${listOf(table.names)}.`,
      );
    }
    if (table.column(name).dtype === "geometry") {
      throw new GeonoteError(
        `sjoin: on_attribute names the geometry column ${quote(name)}. Name a column of ordinary values.`,
      );
    }
  }
  const columns = [left.column(name), right.column(name)];
  if (
    columns.some(isNumeric) &&
    columns.some((column) => column instanceof StringColumn) &&
    !columns.some(isAllMissing)
  ) {
    throw new GeonoteError(
      `sjoin: column ${quote(name)} holds ${CONTENTS[columns[0].dtype]} on the left but ${CONTENTS[columns[1].dtype]} on the right, ` +
        "so nothing would match. Convert one with astype(...).",
    );
  }
  const ids = sharedIds([columns[0]], [columns[1]]);
  return [ids.left.map((id, row) => (columns[0].isNull(row) ? -1 : id)), ids.right];
}

export interface NearestJoinRule extends Omit<NearestRule, "isSame"> {
  readonly isExclusive: boolean;
  readonly isGeodesic: boolean;
}

export function nearestJoin(
  left: Table,
  right: Table,
  rule: NearestJoinRule,
  layout: Omit<JoinLayout, "crs">,
): Table {
  const crs = requireSameCrs("sjoin_nearest", left.geometry().crs, right.geometry().crs);
  if (!rule.isGeodesic) warnOfDegrees("sjoin_nearest", crs);
  const globe = rule.isGeodesic ? new Globe("sjoin_nearest", crs) : null;
  const search = (input: GeometryColumn, target: GeometryColumn): Pairs => {
    const fullRule = { ...rule, isSame: rule.isExclusive ? sameShapeTest(input, target) : undefined };
    if (globe === null) return nearestPairs(input, target, fullRule);
    return nearestPairs(
      input,
      target,
      fullRule,
      new GeodesicRuler(globe, globe.toDegrees(input), globe.toDegrees(target)),
    );
  };
  const [leftStore, rightStore] = [left.geometry().store, right.geometry().store];
  const pairs =
    layout.how === "right" ? swapSides(search(rightStore, leftStore)) : search(leftStore, rightStore);
  return joinTables(left, right, pairs, { ...layout, crs });
}

/** The rows that are in the relation with some row of `other`, or with `invert` those that are with none. */
export function relatedRows(
  own: GeometryColumn,
  other: GeometryColumn,
  relation: Relation,
  invert = false,
): Int32Array {
  const isRelated = presence(queryPairs(own, other, relation).left, own.size);
  return positionsWhere(own.size, (row) => isRelated[row] === (invert ? 0 : 1));
}
