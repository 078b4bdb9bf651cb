import { formulaOf } from "../conversion.js";
import { type Datum, datumOf, type Earthbound, orientation, type Projected, tidy } from "../definition.js";
import { knownUnit } from "../units.js";
import { DATUMS, ELLIPSOIDS, epsgDatum } from "./proj-datums.js";

function datumWords(datum: Datum): string[] {
  const { ellipsoid, meridian, toWgs84 } = datum;
  const named = [...DATUMS].find(([, code]) => datum.id === `EPSG:${code}`)?.[0];
  if (named !== undefined && toWgs84 === undefined) return [`datum=${named}`];
  const ellps = [...ELLIPSOIDS].find(([, code]) => epsgDatum(code).ellipsoid.name === ellipsoid.name)?.[0];
  const figure = ellipsoid.rf === 0 ? [`R=${ellipsoid.a}`] : [`a=${ellipsoid.a}`, `rf=${ellipsoid.rf}`];
  return [
    ...(ellps ? [`ellps=${ellps}`] : figure),
    ...(meridian.degrees ? [`pm=${meridian.degrees}`] : []),
    ...(toWgs84 ? [`towgs84=${toWgs84.join()}`] : []),
  ];
}

function projectionWords(definition: Projected): string[] | null {
  const formula = formulaOf(definition);
  if (formula === null || definition.conversion.others.length > 0) return null;
  const proj = formula.proj.split(" ")[0];
  const values: Record<string, number> = { ...definition.conversion.values };
  if (proj === "lcc")
    Object.assign(values, { lat_1: values.lat_1 ?? values.lat_0, lon_0: formula.values.lon_0 });
  if (proj === "stere") values.lat_0 = formula.values.lat_0;
  if (proj.endsWith("krovak")) delete values.lat_1;
  const renamed: Record<string, string | false> = {
    lat_1: /^(merc|stere|cea|eqc|wink1)$/.test(proj) && "lat_ts",
    lat_0: proj === "loxim" && "lat_1",
    lon_0: proj === "omerc" && "lonc",
    alpha: proj === "labrd" && "azi",
    h: proj === "col_urban" && "h_0",
  };
  return [
    `proj=${formula.proj}`,
    ...Object.entries(values).map(([key, value]) => `${renamed[key] || key}=${tidy(value)}`),
  ];
}

/** `null` for a method that has no PROJ name. */
export function writeProjString(definition: Earthbound): string | null {
  const words = definition.kind === "projected" ? projectionWords(definition) : ["proj=longlat"];
  if (words === null) return null;
  words.push(...datumWords(datumOf(definition)));
  const axis = orientation(definition)
    .map((direction) => direction[0])
    .join("");
  if (axis !== "en") words.push(`axis=${axis}u`);
  if (definition.kind === "projected") {
    const { factor } = definition.axes[0].unit;
    words.push(knownUnit(factor)?.proj ? `units=${knownUnit(factor)?.proj}` : `to_meter=${factor}`);
  }
  return [...words, "no_defs", "type=crs"].map((word) => `+${word}`).join(" ");
}
