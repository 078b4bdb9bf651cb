import { GeometryBuilder } from "../geometry/builder.js";
import type { GeometryColumn } from "../geometry/column.js";
import { LINE_STRING } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { countBelow } from "./algebra.js";
import { toMap } from "./grid.js";
import { floatsOf, type RasterData } from "./cells.js";

const MOST_LEVELS = 10_000;

/** The nearest of 1, 2 or 5 times a power of ten. */
function roundStep(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step));
  return power * ([1, 2, 5].find((factor) => step < 1.5 * factor * power) ?? 10);
}

/** The multiples of `interval` from `base` within a range; without an interval, about ten round numbers. */
export function levelsWithin(
  min: number,
  max: number,
  interval = roundStep((max - min) / 10),
  base = 0,
): number[] {
  if (!(min < max)) return [];
  const [first, last] = [Math.ceil((min - base) / interval), Math.floor((max - base) / interval)];
  if (!(last - first < MOST_LEVELS)) {
    throw new GeonoteError(
      `contours: values from ${min} to ${max} need over 10,000 levels at an interval of ${interval}. Use a larger one, and check nodata.`,
    );
  }
  return Array.from({ length: last - first + 1 }, (_, i) =>
    Number((base + (first + i) * interval).toPrecision(14)),
  );
}

/**
 * Marching squares between cell centres. The side from centre `i` to the next one east is `2 i`, and to the next one
 * south `2 i + 1`. For each level, gives the side by which a line leaves a square for the side by which it enters.
 */
function crossings(z: ArrayLike<number>, width: number, levels: readonly number[]): Map<number, number>[] {
  const links = levels.map(() => new Map<number, number>());
  for (let at = 0; at + width + 1 < z.length; at++) {
    const low = Math.min(z[at], z[at + 1], z[at + width + 1], z[at + width]);
    if (low !== low || at % width === width - 1) continue;
    const high = Math.max(z[at], z[at + 1], z[at + width + 1], z[at + width]);
    for (let i = countBelow(levels, low, false); levels[i] < high; i++) {
      const corners = [z[at], z[at + 1], z[at + width + 1], z[at + width]];
      const sides = [2 * at, 2 * at + 3, 2 * (at + width), 2 * at + 1];
      const isAbove = (corner: number): boolean => corners[corner & 3] > levels[i];
      // At a saddle, the mean of the corners says whether the high ground joins up.
      const turn = (corners[0] + corners[1] + corners[2] + corners[3]) / 4 > levels[i] ? 1 : 3;
      for (let side = 0; side < 4; side++) {
        if (!isAbove(side) || isAbove(side + 1)) continue;
        let exit = side + turn;
        while (isAbove(exit) || !isAbove(exit + 1)) exit += turn;
        links[i].set(sides[side], sides[exit & 3]);
      }
    }
  }
  return links;
}

/** The lines at each of the ascending levels, with the level of each. They end at missing cells. */
export function contourLines(
  raster: RasterData,
  band: number,
  levels: readonly number[],
): { store: GeometryColumn; levels: Float64Array } {
  const { width, transform } = raster;
  const z = floatsOf(raster, band);
  const builder = new GeometryBuilder();
  const found: number[] = [];
  for (const [i, links] of crossings(z, width, levels).entries()) {
    const positionOf = (side: number): [number, number] => {
      const [at, isDown] = [Math.floor(side / 2), side % 2];
      const share = (levels[i] - z[at]) / (z[at + (isDown ? width : 1)] - z[at]);
      return toMap(
        transform,
        (at % width) + 0.5 + share * (1 - isDown),
        Math.floor(at / width) + 0.5 + share * isDown,
      );
    };
    const exits = new Set(links.values());
    // Open lines are followed from their starts. What is left then is loops.
    for (const start of [...[...links.keys()].filter((side) => !exits.has(side)), ...links.keys()]) {
      if (!links.has(start)) continue;
      const points = [positionOf(start)];
      for (
        let side = start, next = links.get(side);
        next !== undefined;
        side = next, next = links.get(side)
      ) {
        links.delete(side);
        const [point, last] = [positionOf(next), points[points.length - 1]];
        if (point[0] !== last[0] || point[1] !== last[1]) points.push(point);
      }
      if (points.length < 2) continue;
      builder.begin(LINE_STRING);
      for (const [x, y] of points) builder.vertex(x, y);
      builder.end();
      found.push(levels[i]);
    }
  }
  return { store: builder.finish(), levels: Float64Array.from(found) };
}
