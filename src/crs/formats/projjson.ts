import { makeConversion } from "../conversion.js";
import {
  type Axis,
  datumOf,
  type Definition,
  DEGREE,
  DEGREE_UNIT,
  type Geographic,
  GREENWICH,
  inverseFlattening,
  lonLatAxes,
  METRE,
  planeAxes,
  type Quantity,
  tidy,
  type Unit,
} from "../definition.js";
import { findMethod, methodNamed } from "../methods.js";
import { geocentricError, systemById } from "../table.js";
import { unitOf } from "../units.js";
import { boundTo, HELMERT_METHOD, HELMERT_NAMES, inUnits, measured, splitId, UNITY } from "./parameters.js";
import { DefinitionFault } from "./wkt-tree.js";

type Json = Readonly<Record<string, unknown>>;

const SCHEMA = "https://proj.org/schemas/v0.7/projjson.schema.json";
const PLAIN_UNITS = [METRE, DEGREE_UNIT, UNITY];

function child(owner: Json, name: string): Json {
  const value = owner[name];
  if (value === null || typeof value !== "object") throw new DefinitionFault(`it has no "${name}"`);
  return value as Json;
}

function list(owner: Json, name: string): Json[] {
  const items = owner[name];
  return Array.isArray(items) ? items.filter((item) => item !== null && typeof item === "object") : [];
}

function nameOf(owner: Json): string {
  return typeof owner.name === "string" ? owner.name : "unknown";
}

function readId(owner: Json): string | undefined {
  const id = (owner.id ?? list(owner, "ids")[0]) as Json | undefined;
  return id ? `${String(id.authority).toUpperCase()}:${id.code}` : undefined;
}

function readUnit(unit: unknown): Unit | undefined {
  if (unit == null) return undefined;
  const plain = PLAIN_UNITS.find(({ name }) => name === unit);
  return plain ?? unitOf(nameOf(unit as Json), readNumber(unit as Json, "conversion_factor"));
}

/** A number in metres or degrees, written alone or as `{ value, unit }`. */
function readNumber(owner: Json, name: string, per = 1): number {
  const value = owner[name];
  if (typeof value === "number") return value;
  if (value === null || typeof value !== "object")
    throw new DefinitionFault(`it has no number for "${name}"`);
  return tidy((readNumber(value as Json, "value") * (readUnit((value as Json).unit)?.factor ?? per)) / per);
}

function readAxes(json: Json, usual: (unit: Unit) => Axis[], usualUnit: Unit): Axis[] {
  const axes = json.coordinate_system ? list(child(json, "coordinate_system"), "axis").slice(0, 2) : [];
  if (axes.length < 2) return usual(usualUnit);
  return axes.map((axis) => ({
    name: nameOf(axis),
    abbreviation: String(axis.abbreviation ?? ""),
    direction: String(axis.direction),
    unit: readUnit(axis.unit) ?? usualUnit,
    meridian: axis.meridian ? readNumber(child(axis, "meridian"), "longitude", DEGREE) : undefined,
  }));
}

function readCommon(json: Json): Pick<Definition, "name" | "id" | "area"> {
  const usage = list(json, "usages")[0] ?? json;
  const side = (name: string): number => readNumber(child(usage, "bbox"), name);
  const area = usage.bbox
    ? {
        name: String(usage.area ?? ""),
        box: [
          side("west_longitude"),
          side("south_latitude"),
          side("east_longitude"),
          side("north_latitude"),
        ] as const,
      }
    : undefined;
  return { name: nameOf(json), id: readId(json), area };
}

function readGeographic(json: Json): Geographic {
  const source = child(json, json.datum_ensemble ? "datum_ensemble" : "datum");
  const figure = child(source, "ellipsoid");
  const a = readNumber(figure, "radius" in figure ? "radius" : "semi_major_axis");
  let rf = 0;
  if ("semi_minor_axis" in figure) rf = inverseFlattening(a, readNumber(figure, "semi_minor_axis"));
  else if (!("radius" in figure)) rf = readNumber(figure, "inverse_flattening");
  const prime = source.prime_meridian as Json | undefined;
  const meridian = prime
    ? { name: nameOf(prime), degrees: readNumber(prime, "longitude", DEGREE) }
    : GREENWICH;
  const datum = {
    name: nameOf(source),
    id: readId(source),
    ellipsoid: { name: nameOf(figure), a, rf },
    meridian,
  };
  return { kind: "geographic", ...readCommon(json), datum, axes: readAxes(json, lonLatAxes, DEGREE_UNIT) };
}

export function readProjJson(json: Json): Definition {
  const type =
    json.type ??
    (json.conversion ? "ProjectedCRS" : json.datum || json.datum_ensemble ? "GeographicCRS" : undefined);
  // Some writers give only the code.
  const coded =
    json.datum || json.datum_ensemble || json.base_crs ? undefined : systemById(readId(json) ?? "");
  if (coded !== undefined) return coded;
  switch (type) {
    case "GeodeticCRS":
    case "GeographicCRS":
      if ((json.coordinate_system as Json | undefined)?.subtype === "Cartesian")
        throw geocentricError(nameOf(json));
      return readGeographic(json);
    case "ProjectedCRS": {
      const source = child(json, "conversion");
      const method = nameOf(child(source, "method"));
      const parameters = list(source, "parameters").map((item) =>
        measured(
          nameOf(item),
          Number(readId(item)?.replace("EPSG:", "")) || undefined,
          readNumber(item, "value"),
          readUnit(item.unit),
        ),
      );
      const conversion = makeConversion(nameOf(source), findMethod(method) ?? method, parameters);
      const base = readGeographic(child(json, "base_crs"));
      return {
        kind: "projected",
        ...readCommon(json),
        base,
        conversion,
        axes: readAxes(json, planeAxes, METRE),
      };
    }
    case "CompoundCRS":
      return readProjJson(list(json, "components")[0] ?? {});
    case "BoundCRS": {
      const shift = child(json, "transformation");
      const parameters = list(shift, "parameters").map((item) => ({
        name: nameOf(item),
        value: Number(item.value),
      }));
      const [source, target] = ["source_crs", "target_crs"].map((end) => readProjJson(child(json, end)));
      return boundTo(source, target, nameOf(child(shift, "method")), parameters);
    }
    case "EngineeringCRS":
      return { kind: "local", name: nameOf(json), axes: planeAxes(readAxes(json, planeAxes, METRE)[0].unit) };
    default:
      throw new DefinitionFault(
        type === undefined ? 'it has no "type"' : `geonote does not support the type ${type}`,
      );
  }
}

function idEntry(id: string | number | undefined): Json {
  if (id === undefined) return {};
  const [authority, code] = typeof id === "number" ? ["EPSG", id] : splitId(id);
  return { id: { authority, code } };
}

function unitJson({ name, factor }: Unit, quantity: Quantity): unknown {
  if (PLAIN_UNITS.some((plain) => plain.name === name)) return name;
  return {
    type: { angle: "AngularUnit", length: "LinearUnit", scale: "ScaleUnit" }[quantity],
    name,
    conversion_factor: factor,
  };
}

function datumJson({ datum }: Geographic): Json {
  const { name, a, rf } = datum.ellipsoid;
  const { meridian } = datum;
  return {
    type: "GeodeticReferenceFrame",
    name: datum.name,
    ellipsoid: rf === 0 ? { name, radius: a } : { name, semi_major_axis: a, inverse_flattening: rf },
    ...(meridian.degrees !== 0 && { prime_meridian: { name: meridian.name, longitude: meridian.degrees } }),
  };
}

function bodyJson(definition: Definition): Json {
  const { name } = definition;
  if (definition.kind === "local")
    return { type: "EngineeringCRS", name, datum: { name: "Unknown engineering datum" } };
  if (definition.kind === "geographic") return { type: "GeographicCRS", name, datum: datumJson(definition) };
  const { conversion, base, axes } = definition;
  const parameters = inUnits(conversion, axes[0].unit).map(({ name, value, unit, quantity, code }) => ({
    name,
    value,
    unit: unitJson(unit, quantity),
    ...idEntry(code),
  }));
  const method = { name: conversion.method, ...idEntry(methodNamed(conversion.method)?.code) };
  return {
    type: "ProjectedCRS",
    name,
    base_crs: systemJson({ ...base, area: undefined }),
    conversion: { name: conversion.name, method, parameters },
  };
}

function systemJson(definition: Definition): Json {
  const isAngular = definition.kind === "geographic";
  const axis = definition.axes.map(({ name, abbreviation, direction, unit, meridian }) => ({
    name,
    abbreviation,
    direction,
    ...(meridian !== undefined && { meridian: { longitude: meridian } }),
    unit: unitJson(unit, isAngular ? "angle" : "length"),
  }));
  const { area } = definition;
  const [west_longitude, south_latitude, east_longitude, north_latitude] = area?.box ?? [];
  return {
    ...bodyJson(definition),
    coordinate_system: { subtype: isAngular ? "ellipsoidal" : "Cartesian", axis },
    ...(area && {
      area: area.name,
      bbox: { south_latitude, west_longitude, north_latitude, east_longitude },
    }),
    ...idEntry(definition.id),
  };
}

export function writeProjJson(definition: Definition): Record<string, unknown> {
  const shift = definition.kind === "local" ? undefined : datumOf(definition).toWgs84;
  if (shift === undefined) return { $schema: SCHEMA, ...systemJson(definition) };
  const arcSecond = unitJson({ name: "arc-second", factor: DEGREE / 3600 }, "angle");
  const perMillion = unitJson({ name: "parts per million", factor: 1e-6 }, "scale");
  const parameters = HELMERT_NAMES.map((name, i) => ({
    name,
    value: shift[i],
    unit: i < 3 ? "metre" : i < 6 ? arcSecond : perMillion,
    ...idEntry(8605 + i),
  }));
  return {
    $schema: SCHEMA,
    type: "BoundCRS",
    source_crs: systemJson(definition),
    target_crs: systemJson(systemById("EPSG:4326") as Geographic),
    transformation: {
      name: "Transformation to WGS 84",
      method: { name: HELMERT_METHOD.name, ...idEntry(HELMERT_METHOD.code) },
      parameters,
    },
  };
}
