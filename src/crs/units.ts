import { DEGREE, DEGREE_UNIT, METRE, type Unit } from "./definition.js";

interface KnownUnit extends Unit {
  readonly proj?: string;
  readonly esri?: string;
}

export const LENGTH_UNITS: readonly KnownUnit[] = [
  { ...METRE, proj: "m", esri: "Meter" },
  { name: "kilometre", factor: 1000, proj: "km", esri: "Kilometer" },
  { name: "centimetre", factor: 0.01, proj: "cm", esri: "Centimeter" },
  { name: "millimetre", factor: 0.001, proj: "mm", esri: "Millimeter" },
  { name: "foot", factor: 0.3048, proj: "ft", esri: "Foot" },
  { name: "US survey foot", factor: 1200 / 3937, proj: "us-ft", esri: "Foot_US" },
  { name: "yard", factor: 0.9144, proj: "yd", esri: "Yard" },
  { name: "Statute mile", factor: 1609.344, proj: "mi", esri: "Statute_Mile" },
  { name: "US survey mile", factor: 6336000 / 3937, proj: "us-mi", esri: "Mile_US" },
  { name: "nautical mile", factor: 1852, proj: "kmi", esri: "Nautical_Mile" },
  { name: "link", factor: 0.201168, proj: "link", esri: "Link" },
  { name: "chain", factor: 20.1168, proj: "ch", esri: "Chain" },
];

const ANGLE_UNITS: readonly KnownUnit[] = [
  { ...DEGREE_UNIT, esri: "Degree" },
  { name: "grad", factor: Math.PI / 200, esri: "Grad" },
  { name: "arc-second", factor: DEGREE / 3600, esri: "Second" },
];

/** The usual unit of this size. Files round the factors, and spell the names in many ways. */
export function knownUnit(factor: number): KnownUnit | undefined {
  return [...LENGTH_UNITS, ...ANGLE_UNITS].find((unit) => Math.abs(unit.factor / factor - 1) < 1e-8);
}

export function unitOf(name: string, factor: number): Unit {
  if (/^radian/i.test(name)) return { name: "radian", factor };
  const known = knownUnit(factor);
  return known ? { name: known.name, factor: known.factor } : { name, factor };
}
