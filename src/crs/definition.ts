// What a CRS means, as plain data. Every format is read into this and written from it.

export const DEGREE = Math.PI / 180;

export interface Unit {
  readonly name: string;
  /** Metres in one unit, or radians for an angle. */
  readonly factor: number;
}

export interface Axis {
  readonly name: string;
  readonly abbreviation: string;
  readonly direction: string;
  readonly unit: Unit;
  /** The meridian along which an axis of a polar system runs. */
  readonly meridian?: number;
}

export interface Spheroid {
  readonly name: string;
  readonly esriName?: string;
  readonly a: number;
  /** Inverse flattening; 0 for a sphere. */
  readonly rf: number;
}

export interface Datum {
  readonly name: string;
  readonly esriName?: string;
  /** "EPSG:6326". A datum that the table does not know has none. */
  readonly id?: string;
  readonly ellipsoid: Spheroid;
  readonly meridian: { readonly name: string; readonly degrees: number };
  /** The shift to WGS 84 that the definition itself gives: seven position-vector parameters. */
  readonly toWgs84?: readonly number[];
}

/** PROJ's names. Angles are in degrees and lengths in metres. */
export type ParameterKey =
  "lat_0" | "lon_0" | "k_0" | "x_0" | "y_0" | "lat_1" | "lat_2" | "lon_1" | "lon_2" | "alpha" | "gamma" | "h";
export type Values = Readonly<Partial<Record<ParameterKey, number>>>;
export type Quantity = "angle" | "length" | "scale";

export interface Parameter {
  readonly name: string;
  readonly code?: number;
  /** Degrees, metres or a plain number. */
  readonly value: number;
  readonly quantity: Quantity;
}

export interface Conversion {
  readonly name: string;
  /** A name in `METHODS`, or that of a method that geonote cannot compute. */
  readonly method: string;
  readonly values: Values;
  /** Parameters that geonote does not understand. They are written back, and they forbid computing. */
  readonly others: readonly Parameter[];
}

/** West, south, east, north in degrees. West is greater than east across the antimeridian. */
export type Box = readonly [west: number, south: number, east: number, north: number];

interface Common {
  readonly name: string;
  readonly esriName?: string;
  /** "EPSG:4326". */
  readonly id?: string;
  readonly axes: readonly Axis[];
  readonly area?: { readonly name: string; readonly box: Box };
}

export interface Geographic extends Common {
  readonly kind: "geographic";
  readonly datum: Datum;
}

export interface Projected extends Common {
  readonly kind: "projected";
  readonly base: Geographic;
  readonly conversion: Conversion;
}

/** A site grid or a drawing, with no tie to the Earth. */
export interface Local extends Common {
  readonly kind: "local";
}

export type Earthbound = Geographic | Projected;
export type Definition = Earthbound | Local;

export const METRE: Unit = { name: "metre", factor: 1 };
export const DEGREE_UNIT: Unit = { name: "degree", factor: DEGREE };
export const GREENWICH = { name: "Greenwich", degrees: 0 };
export const WGS84_DATUM = "EPSG:6326";
export const WORLD: Box = [-180, -90, 180, 90];

export function geographicOf(definition: Earthbound): Geographic {
  return definition.kind === "projected" ? definition.base : definition;
}

export function datumOf(definition: Earthbound): Datum {
  return geographicOf(definition).datum;
}

export function flattening({ rf }: Spheroid): number {
  return rf === 0 ? 0 : 1 / rf;
}

export function eccentricitySquared(ellipsoid: Spheroid): number {
  const f = flattening(ellipsoid);
  return f * (2 - f);
}

export function inverseFlattening(a: number, b: number): number {
  return a === b ? 0 : a / (a - b);
}

/** A name without its case, spaces and punctuation, which vary from one dialect to the next. */
export function plainName(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, "");
}

/** A number without the noise that converting its unit leaves in the last digits. */
export function tidy(value: number): number {
  const short = Number(value.toPrecision(12));
  return Math.abs(short - value) <= Math.abs(value) * 1e-14 ? short : Number(value.toPrecision(15));
}

const AXIS_NAMES: Record<string, string> = {
  east: "Easting",
  north: "Northing",
  west: "Westing",
  south: "Southing",
};

export function planeAxes(unit: Unit, directions: readonly string[] = ["east", "north"]): Axis[] {
  return directions.map((direction) => {
    const name = AXIS_NAMES[direction] ?? direction;
    return { name, abbreviation: name[0], direction, unit };
  });
}

export function lonLatAxes(unit: Unit, directions: readonly string[] = ["east", "north"]): Axis[] {
  return directions.map((direction) => {
    const name = direction === "north" || direction === "south" ? "Latitude" : "Longitude";
    return { name, abbreviation: name.slice(0, 3).toLowerCase(), direction, unit };
  });
}

/**
 * Where x and y point. Northing-first systems are turned to x, y; south- and west-oriented ones keep their
 * declared order, as in GeoPandas. The axes of a polar system follow meridians, and count as east and north.
 */
export function orientation({ axes }: Definition): readonly [string, string] {
  const [first, second] = [axes[0].direction, axes[1].direction];
  return first === second || (first === "north" && second === "east") ? ["east", "north"] : [first, second];
}
