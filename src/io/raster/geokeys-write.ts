import { type CRS, definitionOf } from "../../crs/crs.js";
import {
  DEGREE,
  type Geographic,
  geographicOf,
  type ParameterKey,
  type Projected,
} from "../../crs/definition.js";
import {
  ESRI_PREFIX,
  type GeoKeys,
  KEY,
  LENGTH_CODES,
  METHOD_CODES,
  PARAMETER_KEYS,
  USER_DEFINED,
} from "./geokeys.js";

function epsgCode(id: string | undefined): number | undefined {
  const code = Number(/^EPSG:(\d+)$/.exec(id ?? "")?.[1]);
  return code < USER_DEFINED ? code : undefined;
}

/** The keys for a CRS: its EPSG code, its parameters, or failing those its ESRI WKT, which GDAL also reads. */
export function keysOfCrs(crs: CRS): GeoKeys {
  const keys: GeoKeys = new Map([[KEY.rasterType, 1]]);
  const definition = definitionOf(crs);
  const isProjected = definition.kind === "projected";
  const found = crs.to_epsg();
  const code = found !== null && crs.equals(found) ? epsgCode(`EPSG:${found}`) : undefined;
  keys.set(KEY.modelType, isProjected ? 1 : 2);
  if (code !== undefined) return keys.set(isProjected ? KEY.projected : KEY.geographic, code);
  const fits =
    definition.kind !== "local" &&
    Math.abs(geographicOf(definition).axes[0].unit.factor / DEGREE - 1) < 1e-9 &&
    (!isProjected || addProjection(keys, definition));
  if (fits) return addGeographic(keys, geographicOf(definition));
  return keys
    .set(KEY.modelType, USER_DEFINED)
    .set(KEY.projectedCitation, ESRI_PREFIX + crs.to_wkt("WKT1_ESRI"));
}

function addGeographic(keys: GeoKeys, { id, name, datum }: Geographic): GeoKeys {
  const code = datum.toWgs84 ? undefined : epsgCode(id);
  keys.set(KEY.geographic, code ?? USER_DEFINED).set(KEY.angleUnit, 9102);
  if (code !== undefined) return keys;
  if (datum.toWgs84) keys.set(KEY.toWgs84, datum.toWgs84);
  const { a, rf } = datum.ellipsoid;
  return keys
    .set(
      KEY.geographicCitation,
      `GCS Name = ${name}|Datum = ${datum.name}|Ellipsoid = ${datum.ellipsoid.name}|Primem = ${datum.meridian.name}|`,
    )
    .set(KEY.datum, (datum.toWgs84 ? undefined : epsgCode(datum.id)) ?? USER_DEFINED)
    .set(KEY.ellipsoid, USER_DEFINED)
    .set(KEY.semiMajor, [a])
    .set(rf === 0 ? KEY.semiMinor : KEY.inverseFlattening, [rf || a])
    .set(KEY.meridianLongitude, [datum.meridian.degrees]);
}

/** Adds nothing and gives `false` if GeoTIFF has no code for the projection. */
function addProjection(keys: GeoKeys, { name, conversion, axes }: Projected): boolean {
  const method = METHOD_CODES.find(([, other]) => other === conversion.method)?.[0];
  if (method === undefined || conversion.others.length > 0) return false;
  const { factor } = axes[0].unit;
  const unit = [...LENGTH_CODES].find(([, size]) => Math.abs(size / factor - 1) < 1e-9)?.[0];
  keys.set(KEY.citation, name).set(KEY.projected, USER_DEFINED).set(KEY.projection, USER_DEFINED);
  keys.set(KEY.method, method).set(KEY.lengthUnit, unit ?? USER_DEFINED);
  if (unit === undefined) keys.set(KEY.lengthUnitSize, [factor]);
  for (const [parameter, value] of Object.entries(conversion.values)) {
    // A polar stereographic's standard parallel goes where the latitude of origin would.
    const [key] = PARAMETER_KEYS[
      method === 15 && parameter === "lat_1" ? "lat_0" : (parameter as ParameterKey)
    ] as number[];
    keys.set(method === 15 && parameter === "lon_0" ? 3095 : key, [
      /^[xy]_0$/.test(parameter) ? value / factor : value,
    ]);
  }
  return true;
}
