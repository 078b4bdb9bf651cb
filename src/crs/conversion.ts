import {
  type Conversion,
  DEGREE,
  eccentricitySquared,
  type Parameter,
  type ParameterKey,
  plainName,
  type Projected,
  type Quantity,
  type Values,
} from "./definition.js";
import { type Method, methodNamed, parameterName } from "./methods.js";

/** What parameters are called when they do not go by their method's EPSG names. */
const KEY_PATTERNS: readonly [ParameterKey, RegExp][] = [
  ["lat_1", /^((pseudo)?standardparallel1?|latitudeof(1st|pseudo)?standardparallel)$/],
  ["lat_2", /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  ["lat_0", /^(latitudeof(natural|false|projection)?(origin|center|centre)|centralparallel)$/],
  ["lon_0", /^(longitudeof(natural|false|projection)?(origin|center|centre)|centralmeridian)$/],
  ["k_0", /^scalefactor/],
  ["x_0", /^(falseeasting|eastingat)/],
  ["y_0", /^(falsenorthing|northingat)/],
  ["alpha", /^azimuth/],
  ["gamma", /^(rectifiedgridangle|xyplanerotation)$/],
  ["h", /^(satellite)?height$/],
];

export function keyOfParameter(name: string): ParameterKey | undefined {
  return KEY_PATTERNS.find(([, pattern]) => pattern.test(plainName(name)))?.[0];
}

/** What a parameter measures, for formats that leave its unit unsaid. */
export function quantityOfName(name: string): Quantity {
  if (/scale/i.test(name)) return "scale";
  if (/easting|northing|height/i.test(name)) return "length";
  return /itude|meridian|parallel|azimuth|angle|rotation|width/i.test(name) ? "angle" : "scale";
}

/** Sorts parameters into those of the method and the rest, of which the harmless are dropped. */
export function makeConversion(
  name: string,
  method: Method | string,
  parameters: readonly Parameter[],
): Conversion {
  if (typeof method === "string") return { name, method, values: {}, others: parameters };
  const values: Partial<Record<ParameterKey, number>> = {};
  for (const [key] of method.parameters) values[key] = key === "k_0" ? 1 : 0;
  const others: Parameter[] = [];
  for (const parameter of parameters) {
    const own = method.parameters.find(
      ([, code]) => code === parameter.code || plainName(parameterName(code)) === plainName(parameter.name),
    );
    const key = own?.[0] ?? keyOfParameter(parameter.name);
    if (key !== undefined && key in values) values[key] = parameter.value;
    else if (parameter.value !== (/scale/i.test(parameter.name) ? 1 : 0)) others.push(parameter);
  }
  return { name, method: method.name, values, others };
}

/** A conversion in the one form that all its spellings share. It is what is compared and what is computed. */
export interface Formula {
  /** PROJ's name for the method, with the flags of its variant. */
  readonly proj: string;
  readonly values: Required<Values>;
}

const NEUTRAL = {
  lat_0: 0,
  lon_0: 0,
  k_0: 1,
  x_0: 0,
  y_0: 0,
  lat_1: 0,
  lat_2: 0,
  lon_1: 0,
  lon_2: 0,
  alpha: 0,
  gamma: 0,
  h: 0,
};
const BELGIAN_ROTATION = 29.2985 / 3600;

/** `null` for a method that geonote does not know. */
export function formulaOf({ conversion, base }: Projected): Formula | null {
  const method = methodNamed(conversion.method);
  if (method === undefined) return null;
  const e2 = eccentricitySquared(base.datum.ellipsoid);
  const values = { ...NEUTRAL, ...conversion.values };
  let proj = e2 === 0 ? method.proj.replace(/ \+(R_A|f=0)/, "") : method.proj;
  if (proj === "webmerc" && e2 === 0) proj = "merc";
  if (method.code === 9801) values.lat_1 = values.lat_0;
  if (method.code === 9801 || method.code === 1102) values.lat_2 = values.lat_1;
  if (method.code === 9803) values.lon_0 += BELGIAN_ROTATION / coneConstant(values, e2);
  if (method.code === 9805) [values.k_0, values.lat_1] = [parallelRadius(values.lat_1, e2), 0];
  if (method.code === 9829) {
    values.lat_0 = values.lat_1 < 0 ? -90 : 90;
    [values.k_0, values.lat_1] = [polarScale(Math.abs(values.lat_1), e2), 0];
  }
  if ("lat_2" in conversion.values && values.lat_1 > values.lat_2) {
    [values.lat_1, values.lat_2] = [values.lat_2, values.lat_1];
  }
  return { proj, values };
}

/** The radius of a parallel, on an ellipsoid whose equator has radius 1. */
export function parallelRadius(degrees: number, e2: number): number {
  return Math.cos(degrees * DEGREE) / Math.sqrt(1 - e2 * Math.sin(degrees * DEGREE) ** 2);
}

function isometric(degrees: number, e2: number): number {
  const e = Math.sqrt(e2);
  return Math.asinh(Math.tan(degrees * DEGREE)) - e * Math.atanh(e * Math.sin(degrees * DEGREE));
}

/** The angle between meridians on Lambert's conformal cone, as a fraction of their difference in longitude. */
export function coneConstant({ lat_1, lat_2 }: Required<Values>, e2: number): number {
  if (Math.abs(lat_1 - lat_2) < 1e-9) return Math.sin(lat_1 * DEGREE);
  const ratio = parallelRadius(lat_1, e2) / parallelRadius(lat_2, e2);
  return Math.log(ratio) / (isometric(lat_2, e2) - isometric(lat_1, e2));
}

/** The radius of a polar stereographic map, of scale 1 at the pole, where the isometric latitude is 0. */
export function polarRadius(e2: number): number {
  const e = Math.sqrt(e2);
  return 2 / Math.sqrt((1 + e) ** (1 + e) * (1 - e) ** (1 - e));
}

/** The scale at the pole of a stereographic map that is true at this latitude. */
function polarScale(degrees: number, e2: number): number {
  if (degrees > 90 - 1e-9) return 1;
  return (parallelRadius(degrees, e2) * Math.exp(isometric(degrees, e2))) / polarRadius(e2);
}
