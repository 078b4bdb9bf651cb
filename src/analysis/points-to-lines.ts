import { GeometryBuilder } from "../geometry/builder.js";
import { LINE_STRING } from "../geometry/types.js";
import { positionsWhere } from "../ops/index/pairs.js";
import { listOf, plural, quote } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import { describeLabel } from "../table/align.js";
import { type Column, GeoColumn } from "../table/columns/index.js";
import { keyColumn } from "../table/indexing.js";
import { groupMembers, groupRows, singleGroup } from "../table/keys/group.js";
import { sortOrder } from "../table/keys/sort.js";
import { Table } from "../table/table.js";
import { requirePoints } from "./count-points.js";

const CALL = "points_to_lines";
const DAY_OR_MONTH_FIRST = /^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}/;

/** One line for each group of points, in order of the groups' keys. */
export function pointsToLines(table: Table, by: readonly string[], orderBy: readonly string[]): Table {
  const { store, crs } = table.geometry();
  requirePoints(CALL, store, "Use centroid or explode() to get points.");
  const keys = by.map((name) => keyColumn(table, name).column);
  const order = orderBy.map((name) => keyColumn(table, name).column);
  order.forEach((column, i) => warnOfTextDates(orderBy[i], column));
  const groups = keys.length > 0 ? groupRows(keys) : singleGroup(table.size);
  const sorted = order.length > 0 ? sortOrder(order) : null;
  const isPlaced = (row: number): boolean =>
    groups.ids[row] >= 0 && !store.isBlank(row) && !order.some((column) => column.isNull(row));
  const placed = sorted ? sorted.filter(isPlaced) : positionsWhere(table.size, isPlaced);
  if (placed.length < table.size) {
    const needed = [table.geometryName, ...by, ...orderBy];
    warn(
      `${CALL} left out ${plural(table.size - placed.length, "row")} with a missing value in ${listOf(needed)}.`,
    );
  }

  const { offsets, rows } = groupMembers({ ids: placed.map((row) => groups.ids[row]), count: groups.count });
  const lines = new GeometryBuilder(groups.count, placed.length);
  const short: number[] = [];
  for (let group = 0; group < groups.count; group++) {
    const members = rows.subarray(offsets[group], offsets[group + 1]).map((at) => placed[at]);
    if (members.length < 2) {
      short.push(groups.firstRows[group]);
      lines.addMissing();
      continue;
    }
    lines.begin(
      LINE_STRING,
      members.reduce((dims, row) => dims | store.dimsOf(row), 0),
    );
    for (const row of members) lines.copyVertices(store, store.firstVertex(row), store.firstVertex(row + 1));
    lines.end();
  }
  if (short.length > 0) {
    const example = keys.map((key) => describeLabel(key.get(short[0]))).join(", ");
    warn(
      `${CALL}: a line needs two points, so the geometry is null for ${plural(short.length, "group")}${example && `, such as ${example}`}.`,
    );
  }
  const geometry = table.geometryName as string;
  const columns = keys.map((key, i): [string, Column] => [by[i], key.take(groups.firstRows)]);
  return new Table([...columns, [geometry, new GeoColumn(lines.finish(), crs)]], { geometry });
}

function warnOfTextDates(name: string, column: Column): void {
  if (column.dtype !== "string") return;
  let row = 0;
  while (row < column.size && column.isNull(row)) row++;
  if (row === column.size || !DAY_OR_MONTH_FIRST.test(column.get(row) as string)) return;
  warn(
    `${CALL}: column ${quote(name)} holds text such as ${quote(column.get(row) as string)}, which sorts by its characters and ` +
      "not by date. Convert it with to_datetime(...) first.",
  );
}
