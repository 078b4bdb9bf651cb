import {
  datumOf,
  type Definition,
  DEGREE_UNIT,
  type Geographic,
  METRE,
  type Projected,
  type Quantity,
  tidy,
  type Unit,
} from "../definition.js";
import { methodNamed } from "../methods.js";
import { systemById } from "../table.js";
import { HELMERT_METHOD, HELMERT_NAMES, inUnits, splitId } from "./parameters.js";
import { node, type WktNode } from "./wkt-tree.js";

function idNode(id: string | number | undefined): WktNode | undefined {
  if (id === undefined) return undefined;
  return typeof id === "number" ? node("ID", "EPSG", id) : node("ID", ...splitId(id));
}

function unitNode({ name, factor }: Unit, quantity: Quantity): WktNode {
  return node({ angle: "ANGLEUNIT", length: "LENGTHUNIT", scale: "SCALEUNIT" }[quantity], name, tidy(factor));
}

function datumNodes({ datum: { name, ellipsoid, meridian } }: Geographic): WktNode[] {
  return [
    node(
      "DATUM",
      name,
      node("ELLIPSOID", ellipsoid.name, ellipsoid.a, ellipsoid.rf, unitNode(METRE, "length")),
    ),
    node("PRIMEM", meridian.name, meridian.degrees, unitNode(DEGREE_UNIT, "angle")),
  ];
}

function projectedNodes({ base, conversion, axes }: Projected, geographicKeyword: string): WktNode[] {
  const parameters = inUnits(conversion, axes[0].unit).map(({ name, value, unit, quantity, code }) =>
    node("PARAMETER", name, value, unitNode(unit, quantity), idNode(code)),
  );
  const unit = base.axes[0].unit;
  const id = geographicKeyword === "GEOGCRS" && idNode(base.id);
  return [
    node(
      `BASE${geographicKeyword}`,
      base.name,
      ...datumNodes(base),
      unit.name !== "degree" && unitNode(unit, "angle"),
      id,
    ),
    node(
      "CONVERSION",
      conversion.name,
      node("METHOD", conversion.method, idNode(methodNamed(conversion.method)?.code)),
      ...parameters,
    ),
  ];
}

function systemNode(definition: Definition, year: number): WktNode {
  const { name, area } = definition;
  const isAngular = definition.kind === "geographic";
  const axes = definition.axes.map(({ name, abbreviation, direction, unit, meridian }, i) =>
    node(
      "AXIS",
      name.toLowerCase() + (abbreviation && ` (${abbreviation})`),
      node(direction),
      meridian !== undefined && node("MERIDIAN", meridian, unitNode(DEGREE_UNIT, "angle")),
      node("ORDER", i + 1),
      unitNode(unit, isAngular ? "angle" : "length"),
    ),
  );
  const extent = area
    ? [node("AREA", area.name), node("BBOX", area.box[1], area.box[0], area.box[3], area.box[2])]
    : [];
  const usage = area && year >= 2019 ? [node("USAGE", node("SCOPE", "unknown"), ...extent)] : extent;
  const tail = [
    node("CS", node(isAngular ? "ellipsoidal" : "Cartesian"), 2),
    ...axes,
    ...usage,
    idNode(definition.id),
  ];
  const geographicKeyword = year >= 2019 ? "GEOGCRS" : "GEODCRS";
  if (definition.kind === "local")
    return node("ENGCRS", name, node("EDATUM", "Unknown engineering datum"), ...tail);
  if (definition.kind === "geographic")
    return node(geographicKeyword, name, ...datumNodes(definition), ...tail);
  return node("PROJCRS", name, ...projectedNodes(definition, geographicKeyword), ...tail);
}

export function writeWkt2(definition: Definition, year: 2015 | 2019): WktNode {
  const system = systemNode(definition, year);
  const shift = definition.kind === "local" ? undefined : datumOf(definition).toWgs84;
  if (shift === undefined) return system;
  const parameters = HELMERT_NAMES.map((name, i) =>
    node("PARAMETER", name, i === 6 ? 1 + shift[i] / 1e6 : shift[i], idNode(8605 + i)),
  );
  return node(
    "BOUNDCRS",
    node("SOURCECRS", system),
    node("TARGETCRS", systemNode(systemById("EPSG:4326") as Geographic, year)),
    node(
      "ABRIDGEDTRANSFORMATION",
      "Transformation to WGS 84",
      node("METHOD", HELMERT_METHOD.name, idNode(HELMERT_METHOD.code)),
      ...parameters,
    ),
  );
}
