import type { GeometryColumn } from "../../geometry/column.js";
import { POLYGON } from "../../geometry/types.js";
import type { Pairs } from "../../ops/index/pairs.js";
import { listOf } from "../../support/errors.js";
import { Progress } from "../../support/progress.js";
import { warn } from "../../support/warnings.js";
import { GeodesicDistance } from "./distance.js";
import type { Globe } from "./globe.js";

/** Square metres for each row, whichever way its rings run. NaN for a missing one. */
export function geodesicAreas(globe: Globe, store: GeometryColumn): Float64Array {
  const lonLat = globe.toDegrees(store);
  const bands = new Set<number>();
  const areas = sumOverRings(globe, lonLat, (row, part, ring) => {
    if (lonLat.partType(row, part) !== POLYGON) return 0;
    const area = Math.abs(globe.signedArea(lonLat, ring));
    if (area < 1 && hasEdgeRoundTheWorld(lonLat, ring)) bands.add(row);
    return ring === lonLat.partOffsets[part] ? area : -area;
  });
  if (bands.size > 0) {
    warn(
      `${globe.call}: an edge from longitude -180 to 180 ends where it starts, so it encloses nothing ` +
        `(rows ${listOf(bands)}). To follow the parallel instead, add vertices with segmentize(0.1).`,
    );
  }
  return areas;
}

/** Metres along the lines and round the rings of each row. NaN for a missing one. */
export function geodesicLengths(globe: Globe, store: GeometryColumn): Float64Array {
  const lonLat = globe.toDegrees(store);
  const { ringOffsets, xy } = lonLat;
  return sumOverRings(globe, lonLat, (_row, _part, ring) => {
    let length = 0;
    for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++)
      length += globe.distance(xy, to - 1, xy, to);
    return length;
  });
}

function sumOverRings(
  globe: Globe,
  column: GeometryColumn,
  measure: (row: number, part: number, ring: number) => number,
): Float64Array {
  const { rowOffsets, partOffsets } = column;
  return measureRows(globe, column.size, (row) => {
    let sum = column.isMissing(row) ? NaN : 0;
    for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
      for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++)
        sum += measure(row, part, ring);
    }
    return sum;
  });
}

/** One number for each row, with progress shown. */
function measureRows(globe: Globe, size: number, measure: (row: number) => number): Float64Array {
  const values = new Float64Array(size);
  const progress = new Progress(globe.call, size);
  try {
    for (let row = 0; row < size; row++) {
      values[row] = measure(row);
      progress.advance();
    }
  } finally {
    progress.finish();
  }
  return values;
}

function hasEdgeRoundTheWorld({ ringOffsets, xy }: GeometryColumn, ring: number): boolean {
  for (let to = ringOffsets[ring] + 1; to < ringOffsets[ring + 1]; to++) {
    if (Math.abs(xy[to * 2] - xy[to * 2 - 2]) > 359.999) return true;
  }
  return false;
}

/** Metres between each pair of rows, at their closest. */
export function geodesicDistances(
  globe: Globe,
  left: GeometryColumn,
  right: GeometryColumn,
  pairs: Pairs,
): Float64Array {
  const distance = new GeodesicDistance(globe, globe.toDegrees(left), globe.toDegrees(right));
  return measureRows(globe, pairs.left.length, (i) => {
    const [row, other] = [pairs.left[i], pairs.right[i]];
    return left.isBlank(row) || right.isBlank(other) ? NaN : distance.between(row, other, Infinity);
  });
}
