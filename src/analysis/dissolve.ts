import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { positionsWhere } from "../ops/index/pairs.js";
import { unionGroups, type UnionOptions } from "../ops/set-operations.js";
import { isValid } from "../ops/validity.js";
import { gatherSpans } from "../table/columns/gather.js";
import { groupMembers, type Groups } from "../table/keys/group.js";
import { replaceRows } from "./parts.js";
import { addMergedNeighbours } from "./shared-edges.js";

/** The union of each group. Most layers that are dissolved tile the plane, and need only their shared edges removed. */
export function mergeGroups(store: GeometryColumn, groups: Groups, rule: UnionOptions): GeometryColumn {
  const { offsets, rows } = groupMembers(groups);
  if (rule.gridSize !== undefined) return unionGroups(store, rows, offsets, rule);
  const builder = new GeometryBuilder(groups.count);
  for (let group = 0; group < groups.count; group++)
    addMergedNeighbours(builder, store, rows.subarray(offsets[group], offsets[group + 1]));
  const merged = builder.finish();
  const validity = isValid(merged);
  const open = positionsWhere(groups.count, (group) => merged.isMissing(group) || validity[group] === 0);
  if (open.length === 0) return merged;
  const spans = gatherSpans(offsets, open);
  return replaceRows(
    merged,
    open,
    unionGroups(
      store,
      spans.items.map((at) => rows[at]),
      spans.offsets,
      rule,
    ),
  );
}
