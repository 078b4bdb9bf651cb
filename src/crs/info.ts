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
export type WktVersion = "WKT2_2019" | "WKT2_2015" | "WKT2" | "WKT1_GDAL" | "WKT1_ESRI";

/** A parameter of a projection. */
export interface ProjectionParameter {
  /** EPSG's name: "Latitude of natural origin". */
  readonly name: string;
  /** EPSG's code, such as "8801", if it has one. */
  readonly code: string | null;
  /** The value, in `unit_name`. */
  readonly value: number;
  /** "degree", "unity" or the unit of the CRS. */
  readonly unit_name: string;
  /** Metres in one unit, or radians for an angle. */
  readonly unit_conversion_factor: number;
}

/** How a projected CRS is made from longitude and latitude. */
export interface CoordinateOperation {
  /** "UTM zone 33N". */
  readonly name: string;
  /** "Transverse Mercator". */
  readonly method_name: string;
  /** EPSG's code for the method, such as "9807", if it has one. */
  readonly method_code: string | null;
  /** The method's parameters. */
  readonly params: ProjectionParameter[];
}

/** How a CRS is tied to the Earth. */
export interface GeodeticDatum {
  /** "North American Datum 1983". */
  readonly name: string;
  /** "EPSG:6269", or `null` for a datum that geonote does not know. */
  readonly id: string | null;
}

/** The meridian from which longitudes are counted. */
export interface PrimeMeridian {
  /** "Greenwich", "Paris". */
  readonly name: string;
  /** Degrees east of Greenwich. */
  readonly longitude: number;
}
