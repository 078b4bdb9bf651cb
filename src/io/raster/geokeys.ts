import type { ParameterKey } from "../../crs/definition.js";

// GeoTIFF's keys, which say what CRS a file is in.

export const KEY = {
  modelType: 1024,
  rasterType: 1025,
  citation: 1026,
  geographic: 2048,
  geographicCitation: 2049,
  datum: 2050,
  meridian: 2051,
  angleUnit: 2054,
  ellipsoid: 2056,
  semiMajor: 2057,
  semiMinor: 2058,
  inverseFlattening: 2059,
  meridianLongitude: 2061,
  toWgs84: 2062,
  projected: 3072,
  projectedCitation: 3073,
  projection: 3074,
  method: 3075,
  lengthUnit: 3076,
  lengthUnitSize: 3077,
} as const;

/** A code is a number; measurements are arrays, even of one. */
export type GeoKeys = Map<number, number | string | readonly number[]>;

export const USER_DEFINED = 32767;
export const ESRI_PREFIX = "ESRI PE String = ";

/** The keys that may hold each parameter. Writers differ in which they use. */
export const PARAMETER_KEYS: Partial<Record<ParameterKey, readonly number[]>> = {
  lat_1: [3078],
  lat_2: [3079],
  lon_0: [3080, 3084, 3088, 3095],
  lat_0: [3081, 3085, 3089],
  x_0: [3082, 3086, 3090],
  y_0: [3083, 3087, 3091],
  k_0: [3092, 3093],
  alpha: [3094],
  gamma: [3096],
};

/** GeoTIFF's code for each projection. Where two share one, the parameters tell them apart. */
export const METHOD_CODES: readonly (readonly [code: number, method: string])[] = [
  [1, "Transverse Mercator"],
  [3, "Hotine Oblique Mercator (variant A)"],
  [4, "Laborde Oblique Mercator"],
  [7, "Mercator (variant A)"],
  [7, "Mercator (variant B)"],
  [8, "Lambert Conic Conformal (2SP)"],
  [9, "Lambert Conic Conformal (1SP)"],
  [10, "Lambert Azimuthal Equal Area"],
  [11, "Albers Equal Area"],
  [12, "Azimuthal Equidistant"],
  [13, "Equidistant Conic"],
  [14, "Stereographic"],
  [15, "Polar Stereographic (variant A)"],
  [15, "Polar Stereographic (variant B)"],
  [16, "Oblique Stereographic"],
  [17, "Equidistant Cylindrical"],
  [18, "Cassini-Soldner"],
  [19, "Gnomonic"],
  [20, "Miller Cylindrical"],
  [21, "Orthographic"],
  [22, "American Polyconic"],
  [23, "Robinson"],
  [24, "Sinusoidal"],
  [25, "Van Der Grinten"],
  [26, "New Zealand Map Grid"],
  [27, "Transverse Mercator (South Orientated)"],
  [28, "Lambert Cylindrical Equal Area"],
  [9815, "Hotine Oblique Mercator (variant B)"],
];

/** Metres in the units that EPSG has a code for. */
export const LENGTH_CODES: ReadonlyMap<number, number> = new Map([
  [9001, 1],
  [9002, 0.3048],
  [9003, 1200 / 3937],
  [9005, 0.3047972654],
  [9030, 1852],
  [9036, 1000],
]);

/** The keys in the three tags that hold them. */
export function unpackKeys(directory: readonly number[], doubles: readonly number[], text: string): GeoKeys {
  const keys: GeoKeys = new Map();
  for (let i = 4; i + 3 < directory.length && i <= 4 * directory[3]; i += 4) {
    const [key, tag, count, at] = directory.slice(i, i + 4);
    if (tag === 0) keys.set(key, at);
    else if (tag === 34736) keys.set(key, doubles.slice(at, at + count));
    else if (tag === 34737) keys.set(key, text.slice(at, at + count).replace(/[|\0]+$/, ""));
  }
  return keys;
}

export function packKeys(keys: GeoKeys): { directory: number[]; doubles: number[]; text: string } {
  const packed = { directory: [1, 1, 0, keys.size], doubles: [] as number[], text: "" };
  for (const [key, value] of [...keys].sort(([a], [b]) => a - b)) {
    if (typeof value === "number") {
      packed.directory.push(key, 0, 1, value);
    } else if (typeof value === "string") {
      packed.directory.push(key, 34737, value.length + 1, packed.text.length);
      packed.text += `${value.replace(/[^ -~]/g, "_")}|`;
    } else {
      packed.directory.push(key, 34736, value.length, packed.doubles.length);
      packed.doubles.push(...value);
    }
  }
  return packed;
}
