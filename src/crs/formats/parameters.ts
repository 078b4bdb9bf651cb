import { quantityOfName } from "../conversion.js";
import {
  type Conversion,
  type Definition,
  DEGREE,
  DEGREE_UNIT,
  geographicOf,
  type Parameter,
  tidy,
  type Unit,
} from "../definition.js";
import { parametersOf } from "../methods.js";

// What the readers and writers of WKT and PROJJSON share.

/** A parameter in degrees or metres, from a value in some unit. */
export function measured(
  name: string,
  code: number | undefined,
  value: number,
  unit: Unit | undefined,
): Parameter {
  const quantity = quantityOfName(name);
  const factor = unit === undefined ? 1 : unit.factor / (quantity === "angle" ? DEGREE : 1);
  return { name, code, quantity, value: factor === 1 ? value : tidy(value * factor) };
}

export const UNITY: Unit = { name: "unity", factor: 1 };

/** A conversion's parameters, in the units in which they are to be written. */
export function inUnits(
  conversion: Conversion,
  length: Unit,
  angle = DEGREE_UNIT,
): (ReturnType<typeof parametersOf>[number] & { unit: Unit })[] {
  return parametersOf(conversion).map((parameter) => {
    const unit = { angle, length, scale: UNITY }[parameter.quantity];
    const factor = parameter.quantity === "angle" ? unit.factor / DEGREE : unit.factor;
    return { ...parameter, unit, value: tidy(parameter.value / factor) };
  });
}

export const HELMERT_METHOD = { name: "Position Vector transformation (geog2D domain)", code: 9606 };

/** The seven parameters of a shift to WGS 84, whose EPSG codes run from 8605. */
export const HELMERT_NAMES = [
  ...["X", "Y", "Z"].map((axis) => `${axis}-axis translation`),
  ...["X", "Y", "Z"].map((axis) => `${axis}-axis rotation`),
  "Scale difference",
];

/** The source of a bound CRS, with its shift if that is a Helmert shift to WGS 84. */
export function boundTo(
  source: Definition,
  target: Definition,
  method: string,
  parameters: readonly { name: string; value: number }[],
): Definition {
  const isHelmert = /translations|position vector|coordinate frame/i.test(method);
  if (source.kind === "local" || !isHelmert || !/^WGS.?(19)?84/.test(target.name)) return source;
  const toWgs84 = HELMERT_NAMES.map((name, i) => {
    const value =
      parameters.find((parameter) => parameter.name.toLowerCase() === name.toLowerCase())?.value ?? 0;
    // WKT gives the scale as a ratio near 1, PROJJSON in parts per million.
    if (i === 6) return Math.abs(value - 1) < 1e-3 ? Number(((value - 1) * 1e6).toFixed(8)) : value;
    return i >= 3 && /coordinate frame/i.test(method) ? -value : value;
  });
  const geographic = geographicOf(source);
  const base = { ...geographic, datum: { ...geographic.datum, toWgs84 } };
  return source.kind === "projected" ? { ...source, base } : base;
}

/** "EPSG:4326" as an authority and a code, which is a number where it can be. */
export function splitId(id: string): [authority: string, code: string | number] {
  const [authority, code] = id.split(":");
  return [authority, /^\d+$/.test(code) ? Number(code) : code];
}
