import { GeometryBuilder } from "../../geometry/builder.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { isAllPoints, pointColumn } from "../../geometry/points.js";
import { POINT, POLYGON } from "../../geometry/types.js";
import { isAnticlockwise } from "./orientation.js";

/** The centre of mass of each row's polygons or, if they have no area, of its lines, or else of its points. */
export function centroids(column: GeometryColumn): GeometryColumn {
  if (isAllPoints(column)) return pointColumn(column.xy);
  const centres = new Float64Array(column.size * 2);
  let blanks = 0;
  for (let row = 0; row < column.size; row++) {
    if (column.isBlank(row)) blanks++;
    else if (!centreOfArea(column, row, centres) && !centreOfLines(column, row, centres)) {
      centreOfPoints(column, row, centres);
    }
  }
  if (blanks === 0) return pointColumn(centres);
  const builder = new GeometryBuilder(column.size);
  for (let row = 0; row < column.size; row++) {
    if (column.isMissing(row)) builder.addMissing();
    else if (column.isBlank(row)) builder.addEmpty(POINT);
    else builder.addPoint(centres[2 * row], centres[2 * row + 1]);
  }
  return builder.finish();
}

/** Sums a fan of triangles from each shell's first vertex. */
function centreOfArea(column: GeometryColumn, row: number, centres: Float64Array): boolean {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const loneRing = partOffsets[rowOffsets[row + 1]] - partOffsets[rowOffsets[row]] === 1;
  let sumX = 0;
  let sumY = 0;
  let weight = 0;
  for (let part = rowOffsets[row]; part < rowOffsets[row + 1]; part++) {
    if (column.partType(row, part) !== POLYGON) continue;
    const shell = partOffsets[part];
    for (let ring = shell; ring < partOffsets[part + 1]; ring++) {
      const x0 = xy[2 * ringOffsets[shell]];
      const y0 = xy[2 * ringOffsets[shell] + 1];
      const start = ringOffsets[ring];
      const end = ringOffsets[ring + 1];
      // With one ring the sign cancels.
      const sign = loneRing || isAnticlockwise(xy, start, end) === (ring === shell) ? 1 : -1;
      for (let i = 2 * start, last = 2 * end - 2; i < last; i += 2) {
        const area = sign * ((xy[i] - x0) * (xy[i + 3] - y0) - (xy[i + 2] - x0) * (xy[i + 1] - y0));
        sumX += area * (x0 + xy[i] + xy[i + 2]);
        sumY += area * (y0 + xy[i + 1] + xy[i + 3]);
        weight += area;
      }
    }
  }
  // Adding 0 turns -0 into 0.
  centres[2 * row] = sumX / 3 / weight + 0;
  centres[2 * row + 1] = sumY / 3 / weight + 0;
  return Math.abs(weight) > 0;
}

function centreOfLines(column: GeometryColumn, row: number, centres: Float64Array): boolean {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  let sumX = 0;
  let sumY = 0;
  let weight = 0;
  for (let ring = partOffsets[rowOffsets[row]]; ring < partOffsets[rowOffsets[row + 1]]; ring++) {
    let ringLength = 0;
    for (let i = 2 * ringOffsets[ring], last = 2 * ringOffsets[ring + 1] - 2; i < last; i += 2) {
      const dx = xy[i + 2] - xy[i];
      const dy = xy[i + 3] - xy[i + 1];
      const length = Math.sqrt(dx * dx + dy * dy);
      sumX += length * ((xy[i] + xy[i + 2]) / 2);
      sumY += length * ((xy[i + 1] + xy[i + 3]) / 2);
      ringLength += length;
    }
    weight += ringLength;
  }
  centres[2 * row] = sumX / weight;
  centres[2 * row + 1] = sumY / weight;
  return weight !== 0;
}

/** By now every ring has no length, and counts as one point. */
function centreOfPoints(column: GeometryColumn, row: number, centres: Float64Array): void {
  const { rowOffsets, partOffsets, ringOffsets, xy } = column;
  const first = partOffsets[rowOffsets[row]];
  const end = partOffsets[rowOffsets[row + 1]];
  let sumX = 0;
  let sumY = 0;
  for (let ring = first; ring < end; ring++) {
    sumX += xy[2 * ringOffsets[ring]];
    sumY += xy[2 * ringOffsets[ring] + 1];
  }
  centres[2 * row] = sumX / (end - first);
  centres[2 * row + 1] = sumY / (end - first);
}
