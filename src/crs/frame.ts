import { GeonoteError, listOf } from "../support/errors.js";
import { formulaOf } from "./conversion.js";
import {
  datumOf,
  DEGREE,
  type Earthbound,
  eccentricitySquared,
  orientation,
  type Projected,
} from "./definition.js";
import { makeProjection } from "./projections/index.js";
import { zoneArea } from "./projections/latitudes.js";
import type { Projection, Shape } from "./projections/projection.js";

/** How a system's x, y relate to longitude and latitude on its datum, as plain data. */
export interface Frame {
  /** `null` for a geographic system. */
  readonly shape: Shape | null;
  /** The longitude, east of Greenwich, from which the system or its projection counts. */
  readonly centre: number;
  /** Metres or degrees in one unit of east and of north; negative where the axis points the other way. */
  readonly units: readonly [number, number];
  /** Whether x runs north or south. */
  readonly swapped: boolean;
}

function shapeOf(definition: Projected): Shape {
  const { conversion, name, base } = definition;
  const formula = formulaOf(definition);
  const fix = "Reproject the data with another program, such as GDAL's ogr2ogr, or choose another CRS.";
  if (formula === null) {
    throw new GeonoteError(
      `The CRS "${name}" uses the method "${conversion.method}", which geonote cannot compute. ${fix}`,
    );
  }
  if (conversion.others.length > 0) {
    const names = listOf(conversion.others.map((parameter) => parameter.name));
    throw new GeonoteError(
      `The CRS "${name}" gives the method "${conversion.method}" the parameter ${names}, which geonote cannot apply. ${fix}`,
    );
  }
  let { proj, values } = formula;
  const { a } = base.datum.ellipsoid;
  const e2 = eccentricitySquared(base.datum.ellipsoid);
  // Krovak's false origin is a westing and a southing, whichever way the axes point.
  if (proj.endsWith("krovak")) values = { ...values, x_0: -values.x_0, y_0: -values.y_0 };
  if (proj === "webmerc") proj = "merc +f=0";
  // PROJ draws these two on the sphere of equal area.
  if (proj === "mill" || proj === "vandg") proj += " +R_A";
  const [plain, flag] = proj.split(" +");
  if (flag === "R_A") return { proj: plain, values, a: a * Math.sqrt(zoneArea(1, e2) / 2), e2: 0 };
  return flag === "f=0" ? { proj: plain, values, a, e2: 0 } : { proj, values, a, e2 };
}

export function frameOf(definition: Earthbound): Frame {
  const shape = definition.kind === "projected" ? shapeOf(definition) : null;
  const directions = orientation(definition);
  const size = definition.axes[0].unit.factor / (shape ? 1 : DEGREE);
  return {
    shape,
    centre: datumOf(definition).meridian.degrees + (shape?.values.lon_0 ?? 0),
    units: [directions.includes("west") ? -size : size, directions.includes("south") ? -size : size],
    swapped: directions[0] === "north" || directions[0] === "south",
  };
}

/** Longitude and latitude in degrees from Greenwich. */
export const LON_LAT: Frame = { shape: null, centre: 0, units: [1, 1], swapped: false };

const projections = new WeakMap<Shape, Projection>();

function projectionOf(shape: Shape): Projection {
  if (!projections.has(shape)) projections.set(shape, makeProjection(shape));
  return projections.get(shape) as Projection;
}

/** A longitude from -180 to 180. One that rounding has put just past either end stays at that end. */
export function wrapped(longitude: number): number {
  return Math.abs(longitude) <= 180 + 1e-9 ? longitude : longitude - 360 * Math.round(longitude / 360);
}

function swap(xy: Float64Array): void {
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i];
    xy[i] = xy[i + 1];
    xy[i + 1] = x;
  }
}

function rescale(xy: Float64Array, xScale: number, xShift: number, yScale: number, yShift: number): void {
  if (xScale === 1 && xShift === 0 && yScale === 1 && yShift === 0) return;
  for (let i = 0; i < xy.length; i += 2) {
    xy[i] = xy[i] * xScale + xShift;
    xy[i + 1] = xy[i + 1] * yScale + yShift;
  }
}

function wrapAll(xy: Float64Array): void {
  for (let i = 0; i < xy.length; i += 2) xy[i] = wrapped(xy[i]);
}

/** Turns a system's x, y into degrees from Greenwich, in place. */
export function toLonLat({ shape, centre, units, swapped }: Frame, xy: Float64Array): void {
  if (swapped) swap(xy);
  if (shape === null) {
    rescale(xy, units[0], centre, units[1], 0);
  } else {
    const { a, values } = shape;
    rescale(xy, units[0] / a, -values.x_0 / a, units[1] / a, -values.y_0 / a);
    projectionOf(shape).inverse(xy);
    rescale(xy, 1 / DEGREE, centre, 1 / DEGREE, 0);
  }
  if (shape !== null || centre !== 0) wrapAll(xy);
  for (let i = 0; i < xy.length; i += 2) {
    if (Math.abs(xy[i + 1]) <= 90 && Math.abs(xy[i]) <= 720) continue;
    const atPole = Math.abs(xy[i + 1]) < 90 + 1e-9 && Math.abs(xy[i]) <= 720;
    xy[i + 1] = atPole ? Math.sign(xy[i + 1]) * 90 : NaN;
  }
}

/** The reverse of `toLonLat`. */
export function fromLonLat({ shape, centre, units, swapped }: Frame, xy: Float64Array): void {
  if (shape === null) {
    rescale(xy, 1, -centre, 1, 0);
    if (centre !== 0) wrapAll(xy);
    rescale(xy, 1 / units[0], 0, 1 / units[1], 0);
  } else {
    const { a, values } = shape;
    for (let i = 0; i < xy.length; i += 2) {
      xy[i] = wrapped(xy[i] - centre) * DEGREE;
      xy[i + 1] *= DEGREE;
    }
    projectionOf(shape).forward(xy);
    rescale(xy, a / units[0], values.x_0 / units[0], a / units[1], values.y_0 / units[1]);
  }
  if (swapped) swap(xy);
}

/** Whether geonote knows the projection's method and all its parameters. */
export function isComputable(definition: Earthbound): boolean {
  return (
    definition.kind === "geographic" ||
    (formulaOf(definition) !== null && definition.conversion.others.length === 0)
  );
}
