import { makeConversion, quantityOfName } from "../conversion.js";
import {
  type Axis,
  type Datum,
  datumOf,
  type Definition,
  DEGREE,
  DEGREE_UNIT,
  type Geographic,
  GREENWICH,
  lonLatAxes,
  METRE,
  type Parameter,
  planeAxes,
  type Projected,
  type Quantity,
  tidy,
  type Unit,
} from "../definition.js";
import { findMethod } from "../methods.js";
import { geocentricError } from "../table.js";
import { unitOf } from "../units.js";
import { boundTo, measured } from "./parameters.js";
import { readProjString } from "./read-proj.js";
import { DefinitionFault, parseWktTree, type WktNode } from "./wkt-tree.js";
import { readWkt1Conversion } from "./wkt1-conversion.js";

const GEOGRAPHIC = [
  "GEOGCS",
  "GEOGCRS",
  "GEODCRS",
  "GEOGRAPHICCRS",
  "GEODETICCRS",
  "BASEGEOGCRS",
  "BASEGEODCRS",
];
const UNITS = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];
const PARIS = 2.33722917;

/** Reads WKT 1, in GDAL's or Esri's dialect, and WKT 2. */
export function readWkt(text: string): Definition {
  return readSystem(parseWktTree(text));
}

function readSystem(root: WktNode): Definition {
  const { keyword } = root;
  if (keyword === "GEOCCS" || (GEOGRAPHIC.includes(keyword) && root.find("CS")?.find("CARTESIAN"))) {
    throw geocentricError(root.name);
  }
  if (root.find("DERIVINGCONVERSION")) {
    throw new DefinitionFault(
      `it is derived by the method "${root.require("DERIVINGCONVERSION").require("METHOD").name}", which geonote does not support`,
    );
  }
  if (GEOGRAPHIC.includes(keyword)) return readGeographic(root);
  if (keyword === "PROJCS") return readProjected1(root);
  if (keyword === "PROJCRS" || keyword === "PROJECTEDCRS") return readProjected2(root);
  if (keyword === "COMPD_CS" || keyword === "COMPOUNDCRS") return readSystem(root.require());
  if (keyword === "BOUNDCRS") {
    const shift = root.require("ABRIDGEDTRANSFORMATION");
    const parameters = shift.all("PARAMETER").map((item) => ({ name: item.name, value: item.number(1) }));
    const [source, target] = ["SOURCECRS", "TARGETCRS"].map((end) => readSystem(root.require(end).require()));
    return boundTo(source, target, shift.require("METHOD").name, parameters);
  }
  if (["LOCAL_CS", "ENGCRS", "ENGINEERINGCRS"].includes(keyword)) {
    return {
      kind: "local",
      name: root.name,
      axes: planeAxes(readUnit(root) ?? readUnit(root.find("AXIS")) ?? METRE),
    };
  }
  throw new DefinitionFault(`${keyword} is not a horizontal coordinate system`);
}

function readId(owner: WktNode): string | undefined {
  const id = owner.find("ID", "AUTHORITY");
  return id && `${id.name.toUpperCase()}:${id.items[1]}`;
}

function readUnit(owner: WktNode | undefined): Unit | undefined {
  const unit = owner?.find(...UNITS);
  return unit && unitOf(unit.name, unit.number(1));
}

function readCommon(root: WktNode): Pick<Definition, "name" | "id" | "area"> {
  const usage = root.find("USAGE") ?? root;
  const box = usage.find("BBOX");
  const area = box && {
    name: usage.find("AREA")?.name ?? "",
    box: [box.number(1), box.number(0), box.number(3), box.number(2)] as const,
  };
  return { name: root.name, id: readId(root), area };
}

function readDirections(root: WktNode): string[] | undefined {
  const directions = root
    .all("AXIS")
    .slice(0, 2)
    .map((axis) => axis.require().keyword.toLowerCase());
  return directions.length === 2 && directions.every((to) => /^(north|south|east|west)$/.test(to))
    ? directions
    : undefined;
}

/** WKT 2 axes, named as in "easting (X)". */
function readAxes(root: WktNode, usual: typeof planeAxes, usualUnit: Unit): Axis[] {
  const nodes = root.all("AXIS");
  const unit = readUnit(nodes[0]) ?? readUnit(root) ?? usualUnit;
  return usual(unit, readDirections(root)).map((axis, i) => {
    const [, name, abbreviation] = /^(.*?)\s*(?:\((.*)\))?$/s.exec(nodes[i]?.name ?? "") as RegExpExecArray;
    return {
      ...axis,
      name: name === "" ? axis.name : name[0].toUpperCase() + name.slice(1),
      abbreviation: abbreviation ?? axis.abbreviation,
      meridian: nodes[i]?.find("MERIDIAN")?.number(0),
    };
  });
}

function readGeographic(root: WktNode): Geographic {
  const datumNode = root.require("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF");
  const ellipsoid = datumNode.require("SPHEROID", "ELLIPSOID");
  const meridianNode = root.find("PRIMEM", "PRIMEMERIDIAN");
  const meridianUnit = readUnit(meridianNode);
  const axes = readAxes(root, lonLatAxes, meridianUnit ?? DEGREE_UNIT);
  const shift = datumNode.find("TOWGS84");
  let meridian = GREENWICH;
  if (meridianNode !== undefined) {
    // WKT 1 gives the meridian in degrees whatever its unit, except that some writers give Paris in grads.
    const unit = meridianUnit ?? (root.keyword === "GEOGCS" ? DEGREE_UNIT : axes[0].unit);
    const degrees = tidy((meridianNode.number(1) * unit.factor) / DEGREE);
    meridian = { name: meridianNode.name, degrees: Math.abs(degrees * 0.9 - PARIS) < 1e-7 ? PARIS : degrees };
  }
  const datum: Datum = {
    name: datumNode.name,
    id: readId(datumNode),
    ellipsoid: {
      name: ellipsoid.name,
      a: ellipsoid.number(1) * (readUnit(ellipsoid)?.factor ?? 1),
      rf: ellipsoid.number(2),
    },
    meridian,
    toWgs84: shift && Array.from({ length: 7 }, (_, i) => (i < shift.items.length ? shift.number(i) : 0)),
  };
  return { kind: "geographic", ...readCommon(root), axes, datum };
}

function readParameters(owner: WktNode, units: Partial<Record<Quantity, Unit>>): Parameter[] {
  return owner.all("PARAMETER").map((item) => {
    const quantity = quantityOfName(item.name);
    const code = Number(readId(item)?.replace("EPSG:", "")) || undefined;
    return measured(item.name, code, item.number(1), readUnit(item) ?? units[quantity]);
  });
}

function readProjected1(root: WktNode): Projected {
  const base = readGeographic(root.require("GEOGCS"));
  const unit = readUnit(root) ?? METRE;
  // GDAL keeps what WKT 1 cannot say, Web Mercator above all, in a PROJ string.
  const extension = root.all("EXTENSION").find(({ name }) => name === "PROJ4")?.items[1];
  const extended = typeof extension === "string" ? readProjString(extension) : undefined;
  if (extended?.kind === "projected") {
    const isWebMercator = datumOf(extended).id !== undefined && extended.conversion.method.includes("Pseudo");
    return { ...extended, ...readCommon(root), base: isWebMercator ? extended.base : base };
  }
  const parameters = readParameters(root, { angle: base.axes[0].unit, length: unit });
  const isEsri = base.datum.name.startsWith("D_") || base.name.startsWith("GCS_");
  // Older files call Web Mercator an ordinary Mercator, and only their name gives it away.
  const isWebMercator = /pseudo.?mercator|web.?mercator|google|popular.visuali/i.test(root.name);
  const named = root.require("PROJECTION").name;
  const method = isWebMercator && /^Mercator(_1SP)?$/i.test(named) ? "Mercator_Auxiliary_Sphere" : named;
  const { conversion, directions } = readWkt1Conversion(method, parameters, readDirections(root), isEsri);
  return { kind: "projected", ...readCommon(root), base, conversion, axes: planeAxes(unit, directions) };
}

function readProjected2(root: WktNode): Projected {
  const base = readGeographic(root.require("BASEGEOGCRS", "BASEGEODCRS"));
  const axes = readAxes(root, planeAxes, METRE);
  const source = root.require("CONVERSION");
  const method = source.require("METHOD", "PROJECTION").name;
  const parameters = readParameters(source, { angle: base.axes[0].unit, length: axes[0].unit });
  const conversion = makeConversion(source.name, findMethod(method) ?? method, parameters);
  return { kind: "projected", ...readCommon(root), base, conversion, axes };
}
