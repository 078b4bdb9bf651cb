import { rowBounds } from "../geometry/bounds.js";
import type { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { sliceGeometries } from "../geometry/rows.js";
import { MULTI_POINT, singleType } from "../geometry/types.js";
import { warn } from "../support/warnings.js";
import { plural } from "../support/errors.js";
import { isLine } from "./columnar/facts.js";
import { areas, lengths, pathLength, signedRingArea } from "./columnar/measures.js";
import { mapRows } from "./columnar/parts.js";
import { eachRow, geosGeometries } from "./geos/drivers.js";
import { INTERIOR, isPolygonal, locatorOf } from "./index/point-locator.js";
import { type RowNumbers, valueAt } from "./per-row.js";
import { makeValid } from "./validity.js";

type Draw = () => [number, number];

/** A polygon that fills less of its bounds than this is cut into triangles, as throwing darts would take too long. */
const LEAST_COVER = 0.02;

/** For each row, a multipoint spread at random, and evenly, over its area or along its length. */
export function samplePoints(
  column: GeometryColumn,
  sizes: RowNumbers,
  random: () => number,
): GeometryColumn {
  const [area, length, boxes] = [areas(column), lengths(column), rowBounds(column)];
  let unfit = 0;
  const drawFor = (row: number): Draw | null => {
    const type = column.types[row];
    if (isLine(singleType(type)) && length[row] > 0) return alongLines(column, row, random);
    if (!isPolygonal(type) || !(length[row] > 0 && length[row] < Infinity)) return null;
    const [minX, minY, maxX, maxY] = boxes.subarray(4 * row);
    const locator = locatorOf(column);
    let inTriangles: Draw | null | undefined;
    const fallback = (): Draw | null =>
      (inTriangles ??= withinTriangles(sliceGeometries(column, row, row + 1), random));
    if (!(area[row] > LEAST_COVER * (maxX - minX) * (maxY - minY))) return fallback();
    return () => {
      // The area of an invalid polygon can promise more than there is, so the tries are counted.
      for (let tries = 0; tries < 100 / LEAST_COVER; tries++) {
        const [x, y] = [minX + random() * (maxX - minX), minY + random() * (maxY - minY)];
        if (locator.locate(row, x, y) === INTERIOR) return [x, y];
      }
      return (fallback() ?? alongLines(column, row, random))();
    };
  };
  const add = (builder: GeometryBuilder, row: number): void => {
    const draw = drawFor(row);
    if (draw === null && !column.isBlank(row)) unfit++;
    builder.begin(MULTI_POINT);
    for (let i = 0; draw !== null && i < valueAt(sizes, row); i++) {
      builder.vertex(...draw());
      builder.endPart();
    }
    builder.end();
  };
  const samples = mapRows(column, add);
  if (unfit > 0)
    warn(`sample_points needs lines or polygons of some size, so ${plural(unfit, "row")} got no points.`);
  return samples;
}

/** Picks positions in a list of weights, each as often as its weight says. */
function weightedPicker(weights: number[], random: () => number): () => number {
  let total = 0;
  const sums = weights.map((weight) => (total += weight));
  return () => {
    const target = random() * total;
    let [low, high] = [0, sums.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] > target) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

function alongLines(column: GeometryColumn, row: number, random: () => number): Draw {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const edges: number[] = [];
  for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
    for (let at = ringOffsets[ring]; at + 1 < ringOffsets[ring + 1]; at++) edges.push(at);
  }
  const pick = weightedPicker(
    edges.map((at) => pathLength(xy, at, at + 2)),
    random,
  );
  return () => {
    const [at, t] = [2 * edges[pick()], random()];
    return [xy[at] + t * (xy[at + 2] - xy[at]), xy[at + 1] + t * (xy[at + 3] - xy[at + 1])];
  };
}

function withinTriangles(polygon: GeometryColumn, random: () => number): Draw | null {
  const { xy, vertexCount } = geosGeometries(
    "sample_points",
    "constrainedDelaunay",
    eachRow(makeValid(polygon)),
  );
  if (vertexCount === 0) return null;
  const sizes = Array.from({ length: vertexCount / 4 }, (_, i) =>
    Math.abs(signedRingArea(xy, 4 * i, 4 * i + 4)),
  );
  const pick = weightedPicker(sizes, random);
  return () => {
    const at = 8 * pick();
    let [u, v] = [random(), random()];
    if (u + v > 1) [u, v] = [1 - u, 1 - v];
    const mix = (i: number): number => xy[i] + u * (xy[i + 2] - xy[i]) + v * (xy[i + 4] - xy[i]);
    return [mix(at), mix(at + 1)];
  };
}
