import type { Shapes } from "./shapes.js";

/** Whether a grid position is inside a part that is a polygon. */
export function isInside(
  { xy, partOffsets, ringOffsets }: Shapes,
  part: number,
  x: number,
  y: number,
): boolean {
  let inside = false;
  for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
    const end = 2 * ringOffsets[ring + 1];
    for (let i = 2 * ringOffsets[ring], j = end - 2; i < end; j = i, i += 2) {
      if (xy[i + 1] > y === xy[j + 1] > y) continue;
      if (x < xy[i] + ((xy[j] - xy[i]) * (y - xy[i + 1])) / (xy[j + 1] - xy[i + 1])) inside = !inside;
    }
  }
  return inside;
}

/** The distance from a grid position to a part's line or, if `closed`, its rings. */
export function distanceToEdge(shapes: Shapes, part: number, closed: boolean, x: number, y: number): number {
  const { xy, partOffsets, ringOffsets } = shapes;
  let least = Infinity;
  for (let ring = partOffsets[part]; ring < partOffsets[part + 1]; ring++) {
    const start = 2 * ringOffsets[ring];
    const end = 2 * ringOffsets[ring + 1];
    for (let i = start, j = closed ? end - 2 : start; i < end; j = i, i += 2) {
      const [dx, dy] = [xy[i] - xy[j], xy[i + 1] - xy[j + 1]];
      const along = Math.max(
        0,
        Math.min(1, ((x - xy[j]) * dx + (y - xy[j + 1]) * dy) / (dx * dx + dy * dy) || 0),
      );
      least = Math.min(least, (xy[j] + along * dx - x) ** 2 + (xy[j + 1] + along * dy - y) ** 2);
    }
  }
  return Math.sqrt(least);
}
