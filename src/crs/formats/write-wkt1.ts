import { formulaOf } from "../conversion.js";
import {
  type Definition,
  DEGREE,
  eccentricitySquared,
  type Geographic,
  orientation,
  type ParameterKey,
  type Projected,
  tidy,
  type Unit,
} from "../definition.js";
import { methodNamed } from "../methods.js";
import { knownUnit } from "../units.js";
import { inUnits } from "./parameters.js";
import { writeProjString } from "./write-proj.js";
import { node, type WktNode } from "./wkt-tree.js";

type Names = Partial<Record<ParameterKey, string>>;
interface Projection {
  name: string;
  parameters: [string, number][];
}

/** Esri's spelling. GDAL's is the same in lower case, but for the entries in `gdalNames`. */
const NAMES: Names = {
  lat_0: "Latitude_Of_Origin",
  lon_0: "Central_Meridian",
  k_0: "Scale_Factor",
  x_0: "False_Easting",
  y_0: "False_Northing",
  lat_1: "Standard_Parallel_1",
  lat_2: "Standard_Parallel_2",
  alpha: "Azimuth",
  gamma: "XY_Plane_Rotation",
  h: "Height",
};
const CENTRE: Names = { lat_0: "Latitude_Of_Center", lon_0: "Longitude_Of_Center" };

function esriNames(proj: string): Names {
  if (proj === "nzmg") return { lon_0: "Longitude_Of_Origin" };
  if (proj === "loxim") return { lat_0: "Central_Parallel" };
  if (proj === "krovak") return { ...CENTRE, lat_1: "Pseudo_Standard_Parallel_1" };
  return /^(omerc|labrd|ortho|gnom|nsper|geos|col_urban)/.test(proj) ? CENTRE : {};
}

function gdalNames(proj: string): Names {
  if (proj === "stere") return { lat_1: "latitude_of_origin" };
  if (proj === "geos") return { h: "satellite_height" };
  if (proj === "krovak") return esriNames(proj);
  return /^(omerc|labrd|aea|laea|aeqd|eqdc|sinu|mill|robin)/.test(proj)
    ? { ...CENTRE, gamma: "rectified_grid_angle" }
    : {};
}

/** The projection under a dialect's names or, where the dialect has none, under EPSG's, which GDAL also reads. */
function projectionOf({ conversion, axes, base }: Projected, dialect: "gdal" | "esri"): Projection {
  const method = methodNamed(conversion.method);
  const name = method?.[dialect];
  const names = { ...NAMES, ...(dialect === "esri" ? esriNames : gdalNames)(method?.proj ?? "") };
  const parameters = inUnits(conversion, axes[0].unit, base.axes[0].unit).map(
    ({ key, name: epsgName, value }): [string, number] => {
      const short = name !== undefined && key !== undefined ? names[key] : undefined;
      return [(dialect === "gdal" ? short?.toLowerCase() : short) ?? epsgName, value];
    },
  );
  return { name: name ?? conversion.method.replaceAll(" ", "_"), parameters };
}

function projectionNodes({ name, parameters }: Projection): WktNode[] {
  return [node("PROJECTION", name), ...parameters.map((parameter) => node("PARAMETER", ...parameter))];
}

function authority(id: string | undefined): WktNode | undefined {
  return id === undefined ? undefined : node("AUTHORITY", ...id.split(":"));
}

const underscored = (name: string): string => name.replace(/[^\p{L}\p{N}+-]+/gu, "_").replace(/_$/, "");

function gdalTail({ axes, id }: Definition): (WktNode | undefined)[] {
  const { name, factor } = axes[0].unit;
  return [
    node("UNIT", name, tidy(factor)),
    ...axes.map((axis) =>
      node("AXIS", axis.name.replace(/^Geodetic l/, "L"), node(axis.direction.toUpperCase())),
    ),
    authority(id),
  ];
}

function gdalGeographic(definition: Geographic): WktNode {
  const { name, id, ellipsoid, meridian, toWgs84 } = definition.datum;
  const datumName = id === "EPSG:6326" ? "WGS_1984" : underscored(name);
  return node(
    "GEOGCS",
    definition.name,
    node(
      "DATUM",
      datumName,
      node("SPHEROID", ellipsoid.name, ellipsoid.a, ellipsoid.rf),
      toWgs84 && node("TOWGS84", ...toWgs84),
      authority(id),
    ),
    node("PRIMEM", meridian.name, meridian.degrees),
    ...gdalTail(definition),
  );
}

export function writeGdalWkt(definition: Definition): WktNode {
  if (definition.kind === "local") return node("LOCAL_CS", definition.name, ...gdalTail(definition));
  if (definition.kind === "geographic") return gdalGeographic(definition);
  const projection = projectionOf(definition, "gdal");
  const tail = gdalTail(definition);
  if (methodNamed(definition.conversion.method)?.proj === "webmerc") {
    // WKT 1 has no Web Mercator, so GDAL writes an ordinary one and corrects it with a PROJ string.
    const ordinary = {
      ...definition,
      conversion: {
        ...definition.conversion,
        method: "Mercator (variant A)",
        values: { ...definition.conversion.values, k_0: 1 },
      },
    };
    const { a } = definition.base.datum.ellipsoid;
    const text = writeProjString(definition)
      ?.replace("webmerc", "merc")
      .replace(/\+(datum|ellps)=\S+/, `+a=${a} +b=${a} +nadgrids=@null +wktext`);
    Object.assign(projection, projectionOf(ordinary, "gdal"));
    tail.splice(-1, 0, node("EXTENSION", "PROJ4", text?.replace(" +type=crs", "")));
  }
  return node(
    "PROJCS",
    definition.name,
    gdalGeographic(definition.base),
    ...projectionNodes(projection),
    ...tail,
  );
}

function esriUnit({ name, factor }: Unit): WktNode {
  return node("UNIT", knownUnit(factor)?.esri ?? underscored(name), tidy(factor));
}

function esriGeographic({ name, esriName, datum, axes }: Geographic): WktNode {
  const { ellipsoid, meridian, toWgs84 } = datum;
  const prefixed = (prefix: string, text: string): string =>
    text.startsWith(prefix) ? text : prefix + underscored(text);
  const spheroid = node(
    "SPHEROID",
    ellipsoid.esriName || underscored(ellipsoid.name),
    ellipsoid.a,
    ellipsoid.rf,
  );
  // Esri's dialect has no TOWGS84, but without it an unnamed datum would lose its only tie to the Earth.
  const shift = datum.id === undefined && toWgs84 && node("TOWGS84", ...toWgs84);
  return node(
    "GEOGCS",
    esriName || prefixed("GCS_", name.replace(/^WGS 84.*/, "WGS_1984")),
    node("DATUM", datum.esriName || prefixed("D_", datum.name), spheroid, shift),
    node("PRIMEM", meridian.name, meridian.degrees),
    esriUnit(axes[0].unit),
  );
}

/** Esri folds several of EPSG's variants into one projection, and gives others a name of their own. */
function esriProjection(definition: Projected): Projection {
  const { conversion, base } = definition;
  const { values } = conversion;
  let { name, parameters } = projectionOf(definition, "esri");
  const angle = (degrees: number): number => tidy((degrees * DEGREE) / base.axes[0].unit.factor);
  const without = (...names: string[]): [string, number][] =>
    parameters.filter(([known]) => !names.includes(known));
  const code = methodNamed(conversion.method)?.code;
  if (code === 9801) parameters.push(["Standard_Parallel_1", angle(values.lat_0 ?? 0)]);
  if (code === 9829 && (values.lat_1 ?? 0) < 0) name = "Stereographic_South_Pole";
  if (code === 1024)
    parameters = [...without("Latitude_Of_Origin"), ["Standard_Parallel_1", 0], ["Auxiliary_Sphere_Type", 0]];
  if (code === 9840) parameters.push(["Scale_Factor", 1], ["Azimuth", 0]);
  if ((code === 1028 || code === 1029) && !values.lat_0) parameters = without("Latitude_Of_Origin");
  if (code === 9806) parameters.push(["Scale_Factor", 1]);
  if (code === 9804) {
    const k2 = (values.k_0 ?? 1) ** 2;
    const sine = Math.sqrt((1 - k2) / (1 - k2 * eccentricitySquared(base.datum.ellipsoid)));
    if (k2 <= 1)
      parameters = [
        ...without("Latitude_Of_Origin", "Scale_Factor"),
        ["Standard_Parallel_1", angle(Math.asin(sine) / DEGREE)],
      ];
  }
  if ((code === 9812 || code === 9815) && values.alpha === values.gamma) {
    name = `Hotine_Oblique_Mercator_Azimuth_${code === 9812 ? "Natural_Origin" : "Center"}`;
    parameters = without("XY_Plane_Rotation");
  }
  if (formulaOf(definition)?.proj === "krovak") {
    const turned = orientation(definition)[0] === "east";
    parameters.push(["X_Scale", turned ? -1 : 1], ["Y_Scale", 1], ["XY_Plane_Rotation", turned ? 90 : 0]);
  }
  const rank = ([known]: [string, number]): number => (known.startsWith("False_") ? 0 : 1);
  return { name, parameters: parameters.sort((a, b) => rank(a) - rank(b)) };
}

export function writeEsriWkt(definition: Definition): WktNode {
  const unit = esriUnit(definition.axes[0].unit);
  if (definition.kind === "local") return node("LOCAL_CS", definition.name, unit);
  if (definition.kind === "geographic") return esriGeographic(definition);
  const projection = esriProjection(definition);
  // The dialect has no AXIS either. It is written only where leaving it out would mirror the map.
  const implied =
    orientation(definition).join() === "east,north" || /^Krovak$|South_Orientated/.test(projection.name);
  const axes = implied ? [] : gdalTail(definition).slice(1, 3);
  return node(
    "PROJCS",
    definition.esriName || underscored(definition.name),
    esriGeographic(definition.base),
    ...projectionNodes(projection),
    unit,
    ...axes,
  );
}
