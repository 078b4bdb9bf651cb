import { DEGREE } from "../crs/definition.js";
import { warn } from "../support/warnings.js";
import { checkSize, floatRaster, floatsOf, type RasterData } from "./cells.js";
import { type Grid, toMap } from "./grid.js";
import type { CRS } from "../crs/crs.js";

export interface TerrainSettings {
  readonly call: string;
  readonly band: number;
  /** Units of x and y (metres, on a grid in degrees) in one unit of height. */
  readonly zFactor: number;
  /** Whether cells that lack a neighbour get a value too. */
  readonly edges: boolean;
}

/** Where the light comes from, in degrees: clockwise from north, and above the horizon. */
export interface Sun {
  readonly azimuth: number;
  readonly altitude: number;
}

export const USUAL_SUN: Sun = { azimuth: 315, altitude: 45 };

export function isMercator(crs: CRS | null): boolean {
  return /^(Popular|Mercator)/.test(crs?.coordinate_operation?.method_name ?? "");
}

/** Mercator's metres are not the ground's, and so much data comes in it that it is worth saying. */
export function warnOfMercator(call: string, crs: CRS | null, remedy: string): void {
  if (!isMercator(crs)) return;
  warn(
    `${call}: distances in Mercator are longer than on the ground, twice as long at latitude 60. ${remedy}`,
  );
}

/** Gives the ground lengths of one unit of x and of y at a cell: metres for degrees, otherwise 1. */
function groundUnits({ crs, transform }: Grid): (col: number, row: number) => readonly [number, number] {
  if (!crs?.is_geographic || crs.ellipsoid === null) return () => [1, 1];
  const { semi_major_metre: a, semi_minor_metre: b } = crs.ellipsoid;
  const [radians, e2] = [crs.axis_info[0].unit_conversion_factor, 1 - (b / a) ** 2];
  return (col, row) => {
    const latitude = toMap(transform, col + 0.5, row + 0.5)[1] * radians;
    const w = Math.sqrt(1 - e2 * Math.sin(latitude) ** 2);
    return [(radians * a * Math.cos(latitude)) / w, (radians * a * (1 - e2)) / w ** 3];
  };
}

/** Carries the slope on into the missing places of a 3 by 3 window: sides first, then corners. */
function extrapolate(z: Float64Array): void {
  for (const side of [1, 3, 5, 7])
    if (z[side] !== z[side]) z[side] = z[8 - side] === z[8 - side] ? 2 * z[4] - z[8 - side] : z[4];
  for (const corner of [0, 2, 6, 8])
    if (z[corner] !== z[corner]) z[corner] = z[corner < 3 ? 1 : 7] + z[3 + (corner % 3)] - z[4];
}

/** A value for each cell from its rise towards the east and the north, by Horn's method. */
function fromGradient(
  raster: RasterData,
  settings: TerrainSettings,
  valueOf: (east: number, north: number) => number,
): Float32Array {
  const { width, height } = raster;
  checkSize(settings.call, raster, 1, "float32");
  const [a, b, , d, e] = raster.transform;
  const scale = settings.zFactor / (8 * (a * e - b * d));
  const heights = floatsOf(raster, settings.band);
  const unitsAt = groundUnits(raster);
  const out = new Float32Array(width * height).fill(NaN);
  const z = new Float64Array(9);
  for (let row = 0; row < height; row++) {
    let units = unitsAt(0, row);
    for (let col = 0; col < width; col++) {
      let sum = 0;
      for (let y = row - 1, i = 0; y <= row + 1; y++) {
        for (let x = col - 1; x <= col + 1; x++)
          sum += z[i++] = x >= 0 && x < width && y >= 0 && y < height ? heights[y * width + x] : NaN;
      }
      if (sum !== sum) {
        if (!settings.edges || z[4] !== z[4]) continue;
        extrapolate(z);
      }
      if (d !== 0) units = unitsAt(col, row);
      const across = z[2] - z[0] + 2 * (z[5] - z[3]) + (z[8] - z[6]);
      const down = z[6] - z[0] + 2 * (z[7] - z[1]) + (z[8] - z[2]);
      out[row * width + col] = valueOf(
        ((e * across - d * down) * scale) / units[0],
        ((a * down - b * across) * scale) / units[1],
      );
    }
  }
  return out;
}

export function slopeOf(raster: RasterData, settings: TerrainSettings, inPercent: boolean): RasterData {
  warnOfMercator("slope", raster.crs, "Slopes come out too gentle: reproject first with to_crs(...).");
  const slopes = fromGradient(raster, settings, (east, north) => {
    const rise = Math.sqrt(east * east + north * north);
    return inPercent ? 100 * rise : Math.atan(rise) / DEGREE;
  });
  return floatRaster(raster, [slopes]);
}

export function aspectOf(raster: RasterData, settings: TerrainSettings): RasterData {
  const bearing = (east: number, north: number): number =>
    east === 0 && north === 0 ? NaN : Math.fround(Math.atan2(east, north) / DEGREE + 180) % 360;
  return floatRaster(raster, [fromGradient(raster, settings, bearing)]);
}

/** How squarely the sun strikes each cell, from 0 to 1. */
export function lightOn(
  raster: RasterData,
  settings: TerrainSettings,
  { azimuth, altitude }: Sun,
): Float32Array {
  const [up, level] = [Math.sin(altitude * DEGREE), Math.cos(altitude * DEGREE)];
  const [x, y] = [level * Math.sin(azimuth * DEGREE), level * Math.cos(azimuth * DEGREE)];
  return fromGradient(raster, settings, (east, north) =>
    Math.max(0, (up - east * x - north * y) / Math.sqrt(1 + east * east + north * north)),
  );
}

export function hillshadeOf(raster: RasterData, settings: TerrainSettings, sun: Sun): RasterData {
  const light = lightOn(raster, settings, sun);
  // NaN is stored as 0.
  const shades = new Uint8Array(light.length).map((_, i) => 1.5 + 254 * light[i]);
  return { ...floatRaster(raster, [light]), dtype: "uint8", nodata: 0, bands: [shades], isShade: true };
}
