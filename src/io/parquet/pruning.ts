import type { RowGroup } from "hyparquet";
import type { Bounds } from "../../geometry/types.js";
import { BOX_SIDES } from "../arrow/geo-metadata.js";
import type { Condition, Literal } from "../where/condition.js";
import type { ParquetFile } from "./file.js";
import { annotationOf, leavesOf } from "./schema.js";

/** The least and greatest value of a column in some rows, if they are known. */
export type RangeOf = (column: string) => readonly [unknown, unknown] | undefined;

/** False only if no row within the ranges can meet the condition. */
export function mayMatch(condition: Condition, rangeOf: RangeOf): boolean {
  const allows = (column: string, operator: string, value: Literal): boolean => {
    const range = rangeOf(column);
    if (!range?.every((bound) => areComparable(bound, value))) return true;
    const [low, high] = range as [Literal, Literal];
    if (operator === "=") return low <= value && value <= high;
    return operator[0] === "<" ? low <= value : operator[0] === ">" ? high >= value : true;
  };
  switch (condition.kind) {
    case "and":
      return condition.terms.every((term) => mayMatch(term, rangeOf));
    case "or":
      return condition.terms.some((term) => mayMatch(term, rangeOf));
    case "compare":
      return (
        condition.to.kind !== "literal" || allows(condition.column, condition.operator, condition.to.value)
      );
    case "in":
      return condition.values.some((value) => allows(condition.column, "=", value));
    default:
      return true;
  }
}

/** Parquet orders text by its bytes, which agrees with our order where the bounds are ASCII. */
function areComparable(bound: unknown, value: Literal): boolean {
  if (typeof value === "string") return typeof bound === "string" && /^[ -~]*$/.test(bound);
  return (
    typeof value !== "boolean" &&
    (typeof bound === "bigint" || (typeof bound === "number" && !Number.isNaN(bound)))
  );
}

/** The ranges in a row group's statistics, for plain numbers and text. */
export function groupRanges(file: ParquetFile, group: RowGroup): RangeOf {
  return (column) => {
    const field = file.fields[file.schema.names.indexOf(column)];
    if (field === undefined || field.children.length > 0 || field.repetition > 0) return undefined;
    if (!/^(STRING|UTF8|INTEGER|INT_\d+|)$/.test(annotationOf(field.element) ?? "")) return undefined;
    const statistics = group.columns[field.firstLeaf].meta_data?.statistics;
    return statistics && [statistics.min_value, statistics.max_value];
  };
}

/** False only if the statistics show that no geometry of the row group meets the box. */
export function mayMeet(file: ParquetFile, group: RowGroup, box: Bounds): boolean {
  const [minX, minY, maxX, maxY] = groupBounds(file, group).map(Number);
  // A box that crosses the antimeridian has its west edge past its east edge.
  const missesX = minX <= maxX && (minX > box[2] || maxX < box[0]);
  return !(missesX || minY > box[3] || maxY < box[1]);
}

function groupBounds({ schema, fields }: ParquetFile, group: RowGroup): unknown[] {
  const name = schema.geo.primary as string;
  const spec = schema.geo.specs.get(name);
  if (!spec?.isPlanar) return [];
  const chunks = group.columns.map(({ meta_data }) => meta_data);
  const own = leavesOf(fields[schema.names.indexOf(name)]).map(({ firstLeaf }) => chunks[firstLeaf]);
  const declared = own[0]?.geospatial_statistics?.bbox;
  if (declared) return BOX_SIDES.map((side) => declared[side]);
  return BOX_SIDES.map((side, at) => {
    const path = spec.covering?.[at].join("\0");
    const chunk =
      path === undefined
        ? own.find((leaf) => spec.encoding !== "wkb" && leaf?.path_in_schema.at(-1) === side[0])
        : chunks.find((leaf) => leaf?.path_in_schema.join("\0") === path);
    return chunk?.statistics?.[at < 2 ? "min_value" : "max_value"];
  });
}
