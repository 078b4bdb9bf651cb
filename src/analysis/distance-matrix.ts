import type { CRS } from "../crs/crs.js";
import { RowDistance } from "../ops/index/row-distance.js";
import { GeonoteError, plural, quote } from "../support/errors.js";
import { Progress } from "../support/progress.js";
import { FloatColumn, type GeoColumn } from "../table/columns/index.js";
import { type Labelled, Table } from "../table/table.js";
import { GeodesicDistance } from "./geodesic/distance.js";
import { Globe, warnOfDegrees } from "./geodesic/globe.js";

const CALL = "distance_matrix";
const MOST_DISTANCES = 200_000_000;

/** A row for each geometry of `from`, and a column, named by its label, for each geometry of `to`. */
export function distanceTable(
  from: Labelled<GeoColumn>,
  to: Labelled<GeoColumn>,
  crs: CRS | null,
  isGeodesic: boolean,
): Table {
  const [left, right] = [from.column.store, to.column.store];
  if (left.size * right.size > MOST_DISTANCES) {
    throw new GeonoteError(
      `${CALL}: that would be ${plural(left.size * right.size, "distance")}, and the most is ${MOST_DISTANCES.toLocaleString("en-US")}. ` +
        'For the near ones only, use sjoin_nearest(other, { k: 5, distance_col: "distance" }).',
    );
  }
  const names = columnNames(to);
  if (!isGeodesic) warnOfDegrees(CALL, crs);
  const globe = isGeodesic ? new Globe(CALL, crs) : null;
  const ruler = globe
    ? new GeodesicDistance(globe, globe.toDegrees(left), globe.toDegrees(right))
    : new RowDistance(left, right);
  const progress = new Progress(CALL, right.size);
  try {
    const columns = names.map((name, other) => {
      const distances = new Float64Array(left.size).fill(NaN);
      if (!right.isBlank(other)) {
        for (let row = 0; row < left.size; row++)
          if (!left.isBlank(row)) distances[row] = ruler.between(row, other, Infinity);
      }
      progress.advance();
      return [name, new FloatColumn(distances)] as const;
    });
    return new Table(columns, { index: from.index });
  } finally {
    progress.finish();
  }
}

function columnNames({ index }: Labelled): string[] {
  const names = new Set<string>();
  for (let row = 0; row < index.size; row++) {
    const name = [index.label(row)]
      .flat()
      .map((label) => (label instanceof Date ? label.toISOString() : String(label)))
      .join("_");
    if (names.has(name)) {
      throw new GeonoteError(
        `${CALL}: the labels of the other rows become column names, but ${quote(name)} appears more than once. ` +
          "Call reset_index({ drop: true }) on them first.",
      );
    }
    names.add(name);
  }
  return [...names];
}
