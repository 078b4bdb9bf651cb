import { CRS, definitionOf } from "../../crs/crs.js";
import {
  type Conversion,
  type Datum,
  DEGREE_UNIT,
  type Geographic,
  GREENWICH,
  inverseFlattening,
  lonLatAxes,
  type ParameterKey,
  plainName,
  planeAxes,
  type Projected,
  type Unit,
} from "../../crs/definition.js";

import { writeWkt2 } from "../../crs/formats/write-wkt2.js";
import { type Method, methodNamed } from "../../crs/methods.js";
import { datumById, datumsNamed } from "../../crs/table.js";
import { unitOf } from "../../crs/units.js";
import { GeonoteError } from "../../support/errors.js";
import {
  ESRI_PREFIX,
  type GeoKeys,
  KEY,
  LENGTH_CODES,
  METHOD_CODES,
  PARAMETER_KEYS,
  USER_DEFINED,
} from "./geokeys.js";

const crsOf = (definition: Geographic | Projected): CRS => CRS.from_wkt(writeWkt2(definition, 2019).format());

function codeOf(keys: GeoKeys, key: number): number | undefined {
  const value = keys.get(key);
  return typeof value === "number" && value > 0 && value !== USER_DEFINED ? value : undefined;
}

function measureOf(keys: GeoKeys, key: number): number | undefined {
  const value = keys.get(key);
  return typeof value === "object" ? value[0] : undefined;
}

/** The CRS that the keys describe, or `null` if they describe none. Throws if it is not understood. */
export function crsOfKeys(keys: GeoKeys): CRS | null {
  const [model, code] = [keys.get(KEY.modelType), codeOf(keys, KEY.projected)];
  if (code !== undefined && model !== 2) return inDeclaredUnit(keys, CRS.from_epsg(code));
  const citation = [KEY.projectedCitation, KEY.citation, KEY.geographicCitation]
    .map((key) => String(keys.get(key)).split(ESRI_PREFIX))
    .find(
      (parts) => parts.length > 1 && (model === 2 || model === USER_DEFINED || parts[1].startsWith("PROJCS")),
    );
  if (citation !== undefined) return CRS.from_wkt(citation[1].replace(/\|.*$/s, ""));
  if (model === 1 || (model !== 2 && keys.has(KEY.method))) return crsOf(projectedOf(keys));
  if (model !== 2 && !keys.has(KEY.geographic)) return null;
  const geographic = geographicOf(keys);
  return geographic.id ? CRS.from_user_input(geographic.id) : crsOf(geographic);
}

/** A file may name a system in metres, and say that its own coordinates are in feet. */
function inDeclaredUnit(keys: GeoKeys, crs: CRS): CRS {
  const definition = definitionOf(crs);
  const factor = LENGTH_CODES.get(codeOf(keys, KEY.lengthUnit) ?? 0);
  if (
    definition.kind !== "projected" ||
    !factor ||
    Math.abs(factor / definition.axes[0].unit.factor - 1) < 1e-9
  )
    return crs;
  const axes = definition.axes.map((axis) => ({ ...axis, unit: unitOf("unknown", factor) }));
  return crsOf({ ...definition, id: undefined, name: "unknown", axes });
}

function geographicOf(keys: GeoKeys): Geographic {
  const code = codeOf(keys, KEY.geographic);
  const known = code === undefined ? undefined : definitionOf(CRS.from_epsg(code));
  if (known?.kind === "geographic") return known;
  const angleUnit = codeOf(keys, KEY.angleUnit) ?? 9102;
  if (angleUnit !== 9102 && angleUnit !== 9122)
    throw new GeonoteError(`Its angles are in unit ${angleUnit}, not degrees.`);
  const cited = (field: string): string | undefined =>
    new RegExp(`${field} = ([^|]+)`).exec(String(keys.get(KEY.geographicCitation)))?.[1];
  const datum = datumById(`EPSG:${codeOf(keys, KEY.datum)}`) ?? ownDatum(keys, cited("Datum") ?? "unknown");
  return { kind: "geographic", name: cited("GCS Name") ?? "unknown", datum, axes: lonLatAxes(DEGREE_UNIT) };
}

/** A datum on each of the common ellipsoids, by the ellipsoid's code, for files that give only that. */
const DATUM_ON: Record<number, number> = {
  7001: 6277,
  7004: 6314,
  7008: 6267,
  7019: 6269,
  7022: 6230,
  7024: 6284,
  7030: 6326,
  7043: 6322,
};

function ownDatum(keys: GeoKeys, name: string): Datum {
  const [a, b] = [measureOf(keys, KEY.semiMajor), measureOf(keys, KEY.semiMinor)];
  const ellipsoid =
    a === undefined
      ? datumById(`EPSG:${DATUM_ON[codeOf(keys, KEY.ellipsoid) ?? 0]}`)?.ellipsoid
      : { name: "unknown", a, rf: measureOf(keys, KEY.inverseFlattening) ?? inverseFlattening(a, b ?? a) };
  if (ellipsoid === undefined) throw new GeonoteError("It names no datum or ellipsoid that geonote knows.");
  const degrees = measureOf(keys, KEY.meridianLongitude);
  if (degrees === undefined && (codeOf(keys, KEY.meridian) ?? 8901) !== 8901)
    throw new GeonoteError("It does not give the longitude of its prime meridian.");
  const shift = keys.get(KEY.toWgs84);
  const toWgs84 = typeof shift === "object" ? [...shift, 0, 0, 0, 0].slice(0, 7) : undefined;
  const [named] = datumsNamed(plainName(name.replace(/^D_/, "")));
  if (!toWgs84 && named?.ellipsoid.a === ellipsoid.a) return named;
  return { name, ellipsoid, meridian: degrees ? { name: "unknown", degrees } : GREENWICH, toWgs84 };
}

function projectedOf(keys: GeoKeys): Projected {
  const unitCode = codeOf(keys, KEY.lengthUnit);
  const factor =
    unitCode === undefined ? (measureOf(keys, KEY.lengthUnitSize) ?? 1) : LENGTH_CODES.get(unitCode);
  if (!factor) throw new GeonoteError(`Its lengths are in unit ${unitCode}, which geonote does not know.`);
  const unit = unitOf("unknown", factor);
  const conversion = conversionOf(keys, unit);
  const cited = String(keys.get(KEY.projectedCitation) ?? keys.get(KEY.citation) ?? "");
  const name = /^(?:PCS Name = )?([^|=\n]+)(\||$)/.exec(cited)?.[1] ?? "unknown";
  const axes = planeAxes(
    unit,
    conversion.method.includes("South Orientated") ? ["west", "south"] : undefined,
  );
  return { kind: "projected", name, base: geographicOf(keys), conversion, axes };
}

function conversionOf(keys: GeoKeys, unit: Unit): Conversion {
  const projection = codeOf(keys, KEY.projection) ?? 0;
  if (!keys.has(KEY.method) && projection > 16000 && projection <= 16160 && projection % 100 <= 60) {
    // UTM's conversions are numbered as the systems on WGS 84 that use them.
    return (definitionOf(CRS.from_epsg(projection + 16600)) as Projected).conversion;
  }
  const given: Partial<Record<string, number>> = {};
  for (const [name, candidates] of Object.entries(PARAMETER_KEYS))
    given[name] = candidates.map((key) => measureOf(keys, key)).find((value) => value !== undefined);
  const code = keys.get(KEY.method);
  const variants = METHOD_CODES.filter(([other]) => other === code);
  if (variants.length === 0)
    throw new GeonoteError(`Its projection (code ${code ?? projection}) is not one that geonote knows.`);
  if (code === 15 && (given.k_0 ?? 1) === 1 && Math.abs(given.lat_0 ?? 90) !== 90) given.lat_1 = given.lat_0;
  given.gamma ??= given.alpha;
  const method = methodNamed(variants[variants.length > 1 && given.lat_1 !== undefined ? 1 : 0][1]) as Method;
  const values: Partial<Record<ParameterKey, number>> = {};
  for (const [key] of method.parameters)
    values[key] =
      (given[key] ?? (key === "k_0" ? 1 : 0)) * (key === "x_0" || key === "y_0" ? unit.factor : 1);
  return { name: "unknown", method: method.name, values, others: [] };
}
