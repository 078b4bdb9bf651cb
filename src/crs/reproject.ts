import type { GeometryColumn } from "../geometry/column.js";
import { writeBounds } from "../geometry/bounds.js";
import type { Bounds } from "../geometry/types.js";
import { GeonoteError } from "../support/errors.js";
import { lazyModule } from "../support/lazy.js";
import type { CRS } from "./crs.js";

const proj4 = lazyModule<(from: string, to: string) => { forward(xy: number[]): number[] }>("proj4");

export interface ReprojectOptions {
  /** The public call, for messages. */
  call?: string;
  /** What becomes of points that cannot be projected: an error (the default), or NaN. */
  failures?: "throw" | "nan";
}

/** Interleaved x, y in another CRS, as a new array. */
export function transformXY(
  xy: Float64Array,
  from: CRS,
  to: CRS,
  options: ReprojectOptions = {},
): Float64Array {
  const text = (crs: CRS): string => crs.to_string().replace("OGC:CRS84", "EPSG:4326");
  const converter = proj4()(text(from), text(to));
  const out = new Float64Array(xy.length);
  for (let i = 0; i < xy.length; i += 2) out.set(converter.forward([xy[i], xy[i + 1]]), i);
  if (options.failures !== "nan" && !out.every(Number.isFinite)) {
    throw new GeonoteError(`${options.call ?? "to_crs"}: some points cannot be projected.`);
  }
  return out;
}

/** The geometries in another CRS, vertex for vertex. */
export function reprojectColumn(
  store: GeometryColumn,
  from: CRS,
  to: CRS,
  options: ReprojectOptions = {},
): GeometryColumn {
  return from.equals(to) ? store : store.with({ xy: transformXY(store.xy, from, to, options) });
}

/** The box in `to` around a box in `from`. */
export function transformBounds([x0, y0, x1, y1]: Bounds, from: CRS, to: CRS): Bounds {
  const xy = transformXY(Float64Array.of(x0, y0, x1, y0, x1, y1, x0, y1), from, to, { failures: "nan" });
  const out = new Float64Array(4);
  writeBounds(xy, 0, 4, out, 0);
  return [out[0], out[1], out[2], out[3]];
}

/** The same rows, ready to draw in `to`. */
export function reprojectForDisplay(store: GeometryColumn, from: CRS, to: CRS): GeometryColumn {
  return reprojectColumn(store, from, to, { failures: "nan" });
}
