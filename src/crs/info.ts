/** One axis of a CRS, in the order that the CRS declares. Coordinates are x, y whatever that order is. */
export interface AxisInfo {
  /** "Easting", "Geodetic latitude". */
  readonly name: string;
  /** "X", "Lat". */
  readonly abbrev: string;
  /** "east", "north", "south", "west" or "up". */
  readonly direction: string;
  /** "metre", "US survey foot", "degree". */
  readonly unit_name: string;
  /** Metres in one unit, or radians for an angle. */
  readonly unit_conversion_factor: number;
}

/** The figure of the Earth that a CRS uses. */
export interface Ellipsoid {
  /** "WGS 84", "GRS 1980". */
  readonly name: string;
  /** The radius at the equator. */
  readonly semi_major_metre: number;
  /** The distance from the centre to a pole. */
  readonly semi_minor_metre: number;
  /** 0 for a sphere. */
  readonly inverse_flattening: number;
}

/** Where a CRS is meant to be used, in degrees. `west` is greater than `east` across the antimeridian. */
export interface AreaOfUse {
  /** The place, in words. */
  readonly name: string;
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
  /** West, south, east, north. */
  readonly bounds: [number, number, number, number];
}

/** The dialects that `to_wkt` writes. */
export type WktVersion = "WKT2_2019" | "WKT2" | "WKT1_GDAL" | "WKT1_ESRI";
