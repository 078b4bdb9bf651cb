import { didYouMean } from "../../support/errors.js";
import { makeConversion } from "../conversion.js";
import {
  type Conversion,
  type Datum,
  DEGREE_UNIT,
  type Earthbound,
  type Geographic,
  GREENWICH,
  inverseFlattening,
  lonLatAxes,
  METRE,
  type Parameter,
  planeAxes,
  type Spheroid,
  type Unit,
  WGS84_DATUM,
} from "../definition.js";
import { type Method, methodNamed, METHODS } from "../methods.js";
import { datumById, geocentricError, systemById } from "../table.js";
import { LENGTH_UNITS, unitOf } from "../units.js";
import { DATUMS, ELLIPSOIDS, epsgDatum } from "./proj-datums.js";
import { parseNumber, Words } from "./proj-words.js";
import { DefinitionFault } from "./wkt-tree.js";
import { LooseConversion } from "./wkt1-conversion.js";

const MERIDIANS = new Map(
  Object.entries({
    greenwich: 0,
    lisbon: -9.13190611111111,
    paris: 2.33722917,
    bogota: -74.0809166666667,
    madrid: -3.687375,
    rome: 12.4523333333333,
    bern: 7.43958333333333,
    jakarta: 106.807719444444,
    ferro: -17.6666666666667,
    brussels: 4.367975,
    stockholm: 18.0582777777778,
    athens: 23.7163375,
    oslo: 10.7229166666667,
    copenhagen: 12.577875,
  }),
);

/** A name that `keyOfParameter` knows, for each numeric parameter. */
const PARAMETERS = new Map(
  Object.entries({
    lat_0: "latitude_of_origin",
    lon_0: "central_meridian",
    lonc: "central_meridian",
    k: "scale_factor",
    k_0: "scale_factor",
    x_0: "false_easting",
    y_0: "false_northing",
    lat_1: "standard_parallel_1",
    lat_ts: "standard_parallel_1",
    lat_2: "standard_parallel_2",
    alpha: "azimuth",
    azi: "azimuth",
    gamma: "rectified_grid_angle",
    h: "height",
    h_0: "height",
  }),
);

const DIRECTIONS: Record<string, string> = { e: "east", w: "west", n: "north", s: "south" };
const KROVAK_DEFAULTS = {
  lat_0: 49.5,
  lon_0: 24.8333333333333,
  k: 0.9999,
  alpha: 30.2881397527778,
  lat_ts: 78.5,
};

function readEllipsoid(words: Words): Spheroid | undefined {
  if (words.left.get("ellps") === "sphere" && words.text("ellps")) words.defaults({ R: 6370997 });
  const code = words.choice("ellps", ELLIPSOIDS);
  const named = code === undefined ? undefined : epsgDatum(code).ellipsoid;
  const [radius, major, b, rf, f] = ["R", "a", "b", "rf", "f"].map((name) => words.number(name));
  if (radius !== undefined) return { name: "unknown", a: radius, rf: 0 };
  const a = major ?? named?.a;
  if (a === undefined || [major, b, rf, f].every((value) => value === undefined)) return named;
  const flat = f === undefined ? undefined : f && 1 / f;
  return {
    name: "unknown",
    a,
    rf: b === undefined ? (rf ?? flat ?? named?.rf ?? 0) : inverseFlattening(a, b),
  };
}

function readDatum(words: Words): Datum {
  const code = words.choice("datum", DATUMS);
  const ellipsoid = readEllipsoid(words);
  const meridianName = words.text("pm") ?? "greenwich";
  const degrees = MERIDIANS.get(meridianName) ?? parseNumber("pm", meridianName);
  const shift = words
    .text("towgs84")
    ?.split(",")
    .map((text) => parseNumber("towgs84", text));
  if (shift && shift.length !== 3 && shift.length !== 7)
    throw new DefinitionFault("+towgs84 needs 3 or 7 numbers");
  const named =
    code !== undefined || (ellipsoid === undefined && shift === undefined)
      ? epsgDatum(code ?? 6326)
      : undefined;
  const figure = ellipsoid ?? (named ?? epsgDatum(6326)).ellipsoid;
  return {
    name:
      named?.name ?? (figure.name === "unknown" ? "unknown" : `Unknown based on ${figure.name} ellipsoid`),
    id: named?.id,
    ellipsoid: figure,
    meridian:
      degrees === 0 ? GREENWICH : { name: MERIDIANS.has(meridianName) ? meridianName : "unknown", degrees },
    toWgs84: shift && (code !== 6326 || shift.some(Boolean)) ? [...shift, 0, 0, 0, 0].slice(0, 7) : undefined,
  };
}

function readUnit(words: Words): Unit {
  const named = words.choice("units", new Map(LENGTH_UNITS.map((unit) => [unit.proj as string, unit])));
  return unitOf("unknown", words.number("to_meter") ?? (named ?? METRE).factor);
}

/** Spells out the names that stand for another projection with particular parameters. */
function expandShorthand(proj: string, words: Words): string {
  if (proj === "utm") {
    const zone = words.number("zone") ?? NaN;
    if (!Number.isInteger(zone) || zone < 1 || zone > 60)
      throw new DefinitionFault("+proj=utm needs a +zone from 1 to 60");
    words.defaults({
      lon_0: zone * 6 - 183,
      k: 0.9996,
      x_0: 5e5,
      y_0: words.text("south") === undefined ? 0 : 1e7,
    });
  }
  if (proj === "ups")
    words.defaults({ lat_0: words.text("south") === undefined ? 90 : -90, k: 0.994, x_0: 2e6, y_0: 2e6 });
  if (proj === "somerc") words.defaults({ alpha: 90, gamma: 90 });
  if (proj === "nzmg") words.defaults({ lat_0: -41, lon_0: 173, x_0: 2510000, y_0: 6023150 });
  if (proj === "lcc" && words.left.has("lat_2")) words.defaults({ lat_0: 0 });
  if (proj === "loxim") words.defaults({ lat_0: words.number("lat_1") ?? 0 });
  if (proj.endsWith("krovak")) words.defaults(KROVAK_DEFAULTS);
  if (words.left.get("sweep") === "y") words.text("sweep");
  if (words.text("no_off") !== undefined) words.left.set("no_uoff", "");
  if (proj === "mill" || proj === "vandg") words.text("R_A");
  return (
    new Map([
      ["utm", "tmerc"],
      ["etmerc", "tmerc"],
      ["ups", "stere"],
      ["somerc", "omerc"],
    ]).get(proj) ?? proj
  );
}

function chooseMethod(proj: string, words: Words): Method | undefined {
  const variant = METHODS.find(({ proj: spelled }) => {
    const [name, flag] = spelled.split(" +");
    const [word, value = ""] = flag?.split("=") ?? [];
    return name === proj && words.left.get(word) === value;
  });
  if (variant !== undefined) words.text(variant.proj.split(/ \+|=/)[1]);
  if (proj === "ortho" && !variant && ["alpha", "k", "k_0"].some((name) => words.left.has(name)))
    return methodNamed("Local Orthographic");
  return variant ?? METHODS.find((method) => method.proj === proj);
}

function readConversion(method: Method | string, words: Words, directions: readonly string[]): Conversion {
  const parameters: Parameter[] = [];
  for (const [word, name] of PARAMETERS) {
    const value = words.number(word);
    if (value !== undefined)
      parameters.push({
        name,
        value,
        quantity: /^[xyh]/.test(word) ? "length" : word[0] === "k" ? "scale" : "angle",
      });
  }
  if (typeof method === "string") return makeConversion("unknown", method, parameters);
  const loose = new LooseConversion(method, parameters);
  loose.settleVariant();
  loose.settleOrientation(directions);
  const conversion = loose.finish();
  // As in PROJ, a world projection pays no heed to a latitude of origin that it has no use for.
  return { ...conversion, others: conversion.others.filter(({ name }) => name !== "latitude_of_origin") };
}

export function readProjString(text: string): Earthbound {
  const words = new Words(text);
  const definition = words.left.has("init") ? readInit(words) : readWords(words);
  for (const name of words.left.keys()) {
    const hint = didYouMean(name, [
      ...PARAMETERS.keys(),
      "datum",
      "ellps",
      "units",
      "zone",
      "south",
      "towgs84",
    ]);
    throw new DefinitionFault(`geonote does not support its parameter +${name}${hint && `.${hint}`}`);
  }
  return definition;
}

function readInit(words: Words): Earthbound {
  const id = (words.text("init") as string).toUpperCase();
  const system = systemById(id);
  if (system === undefined) throw new DefinitionFault(`there is no system with the code ${id}`);
  return system;
}

function readWords(words: Words): Earthbound {
  const given = words.text("proj");
  if (!given) throw new DefinitionFault("it has no +proj");
  if (given === "geocent") throw geocentricError("+proj=geocent");
  let proj = expandShorthand(given, words);
  if (proj === "ortho" && words.left.get("f") === "0" && words.text("f")) proj = "ortho +f=0";
  const grid = words.text("nadgrids");
  if (grid !== undefined && grid !== "@null" && !words.left.has("datum") && !words.left.has("towgs84")) {
    throw new DefinitionFault(
      "+nadgrids is not read from here: leave it out, and pass the grid as in to_crs(crs, { grids: [await read_grid(path)] })",
    );
  }
  let datum = readDatum(words);
  if (proj === "merc" && grid === "@null" && datum.ellipsoid.rf === 0 && datum.ellipsoid.a === 6378137) {
    [proj, datum] = ["webmerc", datumById(WGS84_DATUM) as Datum];
  }
  const axis = words.text("axis") ?? "enu";
  if (!/^([ew][ns]|[ns][ew])[ud]$/.test(axis)) throw new DefinitionFault(`+axis=${axis} is not like "enu"`);
  const directions = [DIRECTIONS[axis[0]], DIRECTIONS[axis[1]]];
  const base: Geographic = { kind: "geographic", name: "unknown", datum, axes: lonLatAxes(DEGREE_UNIT) };
  if (/^(longlat|latlong|lonlat|latlon)$/.test(proj)) {
    words.text("units");
    return { ...base, axes: lonLatAxes(DEGREE_UNIT, directions) };
  }
  const axes = planeAxes(readUnit(words), directions);
  const conversion = readConversion(chooseMethod(proj, words) ?? `PROJ ${proj}`, words, directions);
  return { kind: "projected", name: "unknown", base, axes, conversion };
}
