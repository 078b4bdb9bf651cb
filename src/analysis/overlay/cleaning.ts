import type { GeometryColumn } from "../../geometry/column.js";
import { takeGeometries } from "../../geometry/rows.js";
import { POLYGON } from "../../geometry/types.js";
import { pathLength, signedRingArea } from "../../ops/columnar/measures.js";
import { positionsWhere } from "../../ops/index/pairs.js";
import { isPolygonal } from "../../ops/index/point-locator.js";
import { makeValid, isValid } from "../../ops/validity.js";
import { GeonoteError, listOf, plural } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { keepDimension, keepParts, replaceRows } from "../parts.js";
import { isRectangle } from "./rectangle-cut.js";

/** The column with its invalid polygons repaired. If `repairs` is false they are an error; left out, a warning. */
export function withValidPolygons(store: GeometryColumn, what: string, repairs?: boolean): GeometryColumn {
  const checked = positionsWhere(
    store.size,
    (row) => isPolygonal(store.types[row]) && !isRectangle(store, row),
  );
  const validity = isValid(checked.length === store.size ? store : takeGeometries(store, checked));
  const invalid = checked.filter((_, i) => validity[i] === 0);
  if (invalid.length === 0) return store;
  const found = `${what} has ${plural(invalid.length, "invalid polygon")} (${invalid.length === 1 ? "row" : "rows"} ${listOf(invalid, 5)})`;
  if (repairs === false)
    throw new GeonoteError(`${found}. is_valid_reason() says why; make_valid: true repairs them.`);
  if (repairs === undefined)
    warn(`${found}, repaired with make_valid(). is_valid_reason() says what was wrong.`);
  const repaired = keepDimension(makeValid(takeGeometries(store, invalid)), 2).store;
  return replaceRows(store, invalid, repaired);
}

/** Drops the polygons whose mean width, twice the area over the perimeter, is under `width`, and says so. */
export function withoutSlivers(column: GeometryColumn, width: number): GeometryColumn {
  let lostArea = 0;
  const { store, droppedParts } = keepParts(column, (row, part) => {
    if (column.partType(row, part) !== POLYGON) return true;
    const [area, perimeter] = areaAndPerimeter(column, part);
    if (2 * area >= width * perimeter) return true;
    lostArea += area;
    return false;
  });
  if (droppedParts === 0) return column;
  warn(
    `overlay dropped ${plural(droppedParts, "sliver")} narrower than ${width}, with a total area of ${Number(lostArea.toPrecision(3))}.`,
  );
  return store;
}

function areaAndPerimeter({ partOffsets, ringOffsets, xy }: GeometryColumn, part: number): [number, number] {
  let area = 0;
  let perimeter = 0;
  for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
    area +=
      Math.abs(signedRingArea(xy, ringOffsets[ring], ringOffsets[ring + 1])) *
      (ring === partOffsets[part] ? 1 : -1);
    perimeter += pathLength(xy, ringOffsets[ring], ringOffsets[ring + 1]);
  }
  return [area, perimeter];
}
