import { CRS } from "../../crs/crs.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { writeBounds } from "../../geometry/bounds.js";
import type { Bounds } from "../../geometry/types.js";
import { lazy } from "../../support/lazy.js";
import type { GridBox, GridSize } from "./payload.js";

export const GRID: GridSize = 1073741824;
/** Half the side of the Web Mercator square, in its metres. */
export const HALF_WORLD = Math.PI * 6378137;

export const webMercator = lazy(() => CRS.from_user_input(3857));

/** The square of coordinates that a map's grid spans. */
export interface Sheet {
  readonly left: number;
  readonly top: number;
  /** Grid units in a unit of the coordinates. */
  readonly scale: number;
}

export const WORLD_SHEET: Sheet = { left: -HALF_WORLD, top: HALF_WORLD, scale: GRID / (2 * HALF_WORLD) };

/** A sheet for data without a CRS, with room to zoom out. */
export function sheetAround([minx, miny, maxx, maxy]: Bounds): Sheet {
  const side = 4 * (Math.max(maxx - minx, maxy - miny) || 1);
  return { left: (minx + maxx - side) / 2, top: (miny + maxy + side) / 2, scale: GRID / side };
}

export function gridBox([minx, miny, maxx, maxy]: Bounds, { left, top, scale }: Sheet): GridBox {
  return [(minx - left) * scale, (top - maxy) * scale, (maxx - left) * scale, (top - miny) * scale];
}

/** The box around all that are not NaN, or `null`. */
export function unionOf(boxes: readonly Bounds[]): Bounds | null {
  const real = boxes.filter((box) => !box.some(Number.isNaN));
  const side = (i: number): number => (i < 2 ? Math.min : Math.max)(...real.map((box) => box[i]));
  return real.length === 0 ? null : [side(0), side(1), side(2), side(3)];
}

/** Web Mercator bounds with the western hemisphere moved east of the antimeridian, so that Fiji is narrow. */
export function pacificBounds({ xy, ringOffsets }: GeometryColumn): Bounds {
  const all: Bounds = [Infinity, Infinity, -Infinity, -Infinity];
  const box = new Float64Array(4);
  for (let ring = 0; ring < ringOffsets.length - 1; ring++) {
    writeBounds(xy, ringOffsets[ring], ringOffsets[ring + 1], box, 0);
    const shift = box[2] < 0 ? 2 * HALF_WORLD : 0;
    const straddles = box[0] < 0 && box[2] >= 0;
    all[0] = Math.min(all[0], straddles ? 0 : box[0] + shift);
    all[1] = Math.min(all[1], box[1]);
    all[2] = Math.max(all[2], straddles ? 2 * HALF_WORLD : box[2] + shift);
    all[3] = Math.max(all[3], box[3]);
  }
  return all[0] <= all[2] ? all : [NaN, NaN, NaN, NaN];
}
