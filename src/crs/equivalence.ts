import { formulaOf, keyOfParameter } from "./conversion.js";
import {
  type Conversion,
  type Datum,
  datumOf,
  type Definition,
  flattening,
  orientation,
  type ParameterKey,
  plainName,
  type Projected,
  type Spheroid,
} from "./definition.js";
import { quantityOfKey } from "./methods.js";

// Files round their numbers. These allow for that, and amount to a few millimetres on the ground.
const TOLERANCE = { angle: 2e-8, length: 2e-3, scale: 1e-9 };

const near = (a: number, b: number, tolerance: number): boolean => Math.abs(a - b) <= tolerance;

/** WGS 84 and GRS 1980, whose polar radii differ by 0.1 mm, count as one. */
export function sameEllipsoid(a: Spheroid, b: Spheroid): boolean {
  return near(a.a, b.a, 0.005) && near(flattening(a), flattening(b), 1e-9);
}

export function sameFigure(a: Datum, b: Datum): boolean {
  return sameEllipsoid(a.ellipsoid, b.ellipsoid) && near(a.meridian.degrees, b.meridian.degrees, 1e-7);
}

/** A datum's name as the table indexes it, or "" if the name only says that the datum is unknown. */
export function datumKey(name: string): string {
  const plain = plainName(name.replace(/^D_/, "").replace(/ ensemble$/, ""));
  return /^(unknown|unnamed|undefined|notspecified|userdefined)/.test(plain) ? "" : plain;
}

export function sameDatum(a: Datum, b: Datum): boolean {
  if (a.id !== undefined && b.id !== undefined) return a.id === b.id;
  if (!sameFigure(a, b) || datumKey(a.name) !== datumKey(b.name)) return false;
  if (a.toWgs84 === undefined || b.toWgs84 === undefined) return a.toWgs84 === b.toWgs84;
  return a.toWgs84.every((value, i) => near(value, b.toWgs84?.[i] ?? 0, 1e-6));
}

function sameOthers(a: Conversion, b: Conversion): boolean {
  const role = (name: string): string => keyOfParameter(name) ?? plainName(name);
  return (
    a.others.length === b.others.length &&
    a.others.every(({ name, value, quantity }) =>
      b.others.some(
        (other) => role(other.name) === role(name) && near(other.value, value, TOLERANCE[quantity]),
      ),
    )
  );
}

function sameProjection(a: Projected, b: Projected): boolean {
  if (!sameOthers(a.conversion, b.conversion)) return false;
  const [left, right] = [formulaOf(a), formulaOf(b)];
  if (left === null || right === null)
    return plainName(a.conversion.method) === plainName(b.conversion.method);
  return (
    left.proj === right.proj &&
    (Object.keys(left.values) as ParameterKey[]).every((key) => {
      const quantity = quantityOfKey(key);
      const gap = Math.abs(left.values[key] - right.values[key]);
      return (quantity === "angle" ? Math.min(gap, Math.abs(gap - 360)) : gap) <= TOLERANCE[quantity];
    })
  );
}

/** Whether the same x, y mean the same place in both. Names, codes and the declared axis order do not count. */
export function sameMeaning(a: Definition, b: Definition): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || !near(a.axes[0].unit.factor / b.axes[0].unit.factor, 1, 1e-9)) return false;
  if (orientation(a).join() !== orientation(b).join()) return false;
  if (a.kind === "local" || b.kind === "local") return plainName(a.name) === plainName(b.name);
  if (!sameDatum(datumOf(a), datumOf(b))) return false;
  return a.kind !== "projected" || sameProjection(a, b as Projected);
}
