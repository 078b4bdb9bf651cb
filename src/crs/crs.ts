import { GeonoteError } from "../support/errors.js";
import { DISPLAY, INSPECT, type MimeBundle } from "../support/mime.js";
import { checkOptions, checkValue } from "../support/options.js";
import { type Datum, datumOf, type Definition, flattening, geographicOf } from "./definition.js";
import { describeAsHtml, describeAsText } from "./describe.js";
import { sameMeaning } from "./equivalence.js";
import { inUnits } from "./formats/parameters.js";
import { writeProjString } from "./formats/write-proj.js";
import { writeProjJson } from "./formats/projjson.js";
import { writeEsriWkt, writeGdalWkt } from "./formats/write-wkt1.js";
import { writeWkt2 } from "./formats/write-wkt2.js";
import { identify, searchSystems } from "./identify.js";
import type {
  AreaOfUse,
  AxisInfo,
  CoordinateOperation,
  Ellipsoid,
  GeodeticDatum,
  PrimeMeridian,
  WktVersion,
} from "./info.js";
import { methodNamed } from "./methods.js";
import { inputText, parseDefinition } from "./parse.js";

/** An EPSG code, "EPSG:4326", a URN, a PROJ string, WKT, PROJJSON (text or object) or a `CRS`. */
export type CrsInput = CRS | number | string | Readonly<Record<string, unknown>>;

/** The options of `to_wkt` and `to_json`. */
export interface CrsTextOptions {
  /** Whether to indent the text over several lines. Default: false. */
  pretty?: boolean;
}

/** The options of `CRS.search`. */
export interface CrsSearchOptions {
  /** The most systems to give. Default: 10. */
  limit?: number;
}

const WKT_WRITERS = {
  WKT2_2019: (definition: Definition) => writeWkt2(definition, 2019),
  WKT2: (definition: Definition) => writeWkt2(definition, 2019),
  WKT2_2015: (definition: Definition) => writeWkt2(definition, 2015),
  WKT1_GDAL: writeGdalWkt,
  WKT1_ESRI: writeEsriWkt,
};

const MOST_REMEMBERED = 256;
const byText = new Map<string, CRS>();
const definitions = new WeakMap<CRS, Definition>();

/** @internal */
export function definitionOf(crs: CRS): Definition {
  return definitions.get(crs) as Definition;
}

/** A coordinate reference system: what the x and y of a geometry mean on the Earth. */
export class CRS {
  /** The PROJ string that it was made from, if any. */
  readonly #projString: string | undefined;
  readonly #comparisons = new WeakMap<CRS, boolean>();
  /** The table's entry that means the same; `null` if there is none, `undefined` until it is needed. */
  #match: Definition | null | undefined;

  /** The same as `CRS.from_user_input(input)`. */
  constructor(input: CrsInput) {
    if (input instanceof CRS) {
      definitions.set(this, definitionOf(input));
      this.#projString = input.#projString;
    } else {
      const text = inputText(input);
      definitions.set(this, parseDefinition(text));
      this.#projString = text.startsWith("+") ? text : undefined;
    }
  }

  /**
   * A CRS from a code, a URN, an OGC URL, a PROJ string, WKT or PROJJSON. A compound or 3D system gives its
   * horizontal part.
   * @example CRS.from_user_input("EPSG:27700").name // "OSGB36 / British National Grid"
   */
  static from_user_input(input: CrsInput): CRS {
    if (input instanceof CRS) return input;
    const text = inputText(input);
    if (byText.size > MOST_REMEMBERED) byText.clear();
    if (!byText.has(text)) byText.set(text, new CRS(text));
    return byText.get(text) as CRS;
  }

  /** The CRS with an EPSG code: `CRS.from_epsg(4326)`. */
  static from_epsg(code: number | string): CRS {
    return CRS.from_authority("EPSG", code);
  }

  /** The CRS with a code of EPSG, ESRI or OGC: `CRS.from_authority("ESRI", 54030)`. */
  static from_authority(auth_name: string, code: number | string): CRS {
    return CRS.from_user_input(`${auth_name}:${code}`);
  }

  /** A CRS from WKT 1, in GDAL's or Esri's dialect, or WKT 2. */
  static from_wkt(text: string): CRS {
    return CRS.from_user_input(text);
  }

  /** A CRS from a PROJ string such as `"+proj=robin +lon_0=150"`. */
  static from_proj4(text: string): CRS {
    return CRS.from_user_input(text);
  }

  /**
   * Current systems with all these words in their name or area of use, best first.
   * @example CRS.search("irish grid")[0].to_string() // "EPSG:29902"
   */
  static search(words: string, options?: CrsSearchOptions): CRS[] {
    checkValue("CRS.search", "words", words, "string");
    const { limit = 10 } = checkOptions("CRS.search", options, { limit: "count" });
    return searchSystems(words, limit).map(({ id }) => CRS.from_user_input(id as string));
  }

  /** "WGS 84 / UTM zone 33N". A system made from a PROJ string is named "unknown". */
  get name(): string {
    return definitionOf(this).name;
  }

  /** Whether x and y are longitude and latitude. */
  get is_geographic(): boolean {
    return definitionOf(this).kind === "geographic";
  }

  /** Whether x and y are lengths on a map projection. */
  get is_projected(): boolean {
    return definitionOf(this).kind === "projected";
  }

  /** The axes and their units, in the order that the CRS declares. Coordinates are x, y whatever that order is. */
  get axis_info(): AxisInfo[] {
    return definitionOf(this).axes.map(({ name, abbreviation, direction, unit }) => ({
      name,
      abbrev: abbreviation,
      direction,
      unit_name: unit.name,
      unit_conversion_factor: unit.factor,
    }));
  }

  /** Where the system is meant to be used, or `null` if that is not known. */
  get area_of_use(): AreaOfUse | null {
    const area = definitionOf(this).area ?? this.#identified()?.area;
    if (area === undefined) return null;
    const [west, south, east, north] = area.box;
    return { name: area.name, west, south, east, north, bounds: [west, south, east, north] };
  }

  /** The datum. A local system, with no tie to the Earth, has `null`. */
  get datum(): GeodeticDatum | null {
    const datum = this.#datum();
    return datum && { name: datum.name, id: datum.id ?? null };
  }

  /** The ellipsoid. A local system has `null`. */
  get ellipsoid(): Ellipsoid | null {
    const ellipsoid = this.#datum()?.ellipsoid;
    if (ellipsoid === undefined) return null;
    const { name, a, rf } = ellipsoid;
    return {
      name,
      semi_major_metre: a,
      semi_minor_metre: a * (1 - flattening(ellipsoid)),
      inverse_flattening: rf,
    };
  }

  /** The meridian from which longitudes are counted. A local system has `null`. */
  get prime_meridian(): PrimeMeridian | null {
    const datum = this.#datum();
    return datum && { name: datum.meridian.name, longitude: datum.meridian.degrees };
  }

  /** The longitude and latitude system that this one is built on: itself, if it is one. A local system has `null`. */
  get geodetic_crs(): CRS | null {
    const definition = definitionOf(this);
    if (definition.kind !== "projected") return definition.kind === "local" ? null : this;
    return CRS.from_user_input(writeProjJson(geographicOf(definition)));
  }

  /** The projection's method and parameters, or `null` if the system is not projected. */
  get coordinate_operation(): CoordinateOperation | null {
    const definition = definitionOf(this);
    if (definition.kind !== "projected") return null;
    const { conversion, axes } = definition;
    const params = inUnits(conversion, axes[0].unit).map(({ name, code, value, unit }) => ({
      name,
      code: code?.toString() ?? null,
      value,
      unit_name: unit.name,
      unit_conversion_factor: unit.factor,
    }));
    const method_code = methodNamed(conversion.method)?.code?.toString() ?? null;
    return { name: conversion.name, method_name: conversion.method, method_code, params };
  }

  /**
   * Whether the same x, y mean the same place in both. Names, dialect and declared axis order do not count.
   * @example CRS.from_epsg(4326).equals("OGC:CRS84") // true
   */
  equals(other: CrsInput | null | undefined): boolean {
    if (other == null) return false;
    const crs = CRS.from_user_input(other);
    if (!this.#comparisons.has(crs))
      this.#comparisons.set(crs, sameMeaning(definitionOf(this), definitionOf(crs)));
    return this.#comparisons.get(crs) as boolean;
  }

  /** The authority and code, such as `["ESRI", "54030"]`, or `null` if no listed system means the same. */
  to_authority(): [string, string] | null {
    return (this.#identified()?.id?.split(":") as [string, string] | undefined) ?? null;
  }

  /** The EPSG code, or `null` if no EPSG system means the same. A definition without a code is recognised by its numbers. */
  to_epsg(): number | null {
    const own = this.#identified()?.id;
    const id = own === undefined || own.startsWith("EPSG:") ? own : identify(definitionOf(this), "EPSG:")?.id;
    return id === undefined ? null : Number(id.slice("EPSG:".length));
  }

  /** The code, such as "EPSG:4326", if there is one; otherwise the PROJ string it was made from, or WKT. */
  to_string(): string {
    return this.#identified()?.id ?? this.#projString ?? this.to_wkt();
  }

  /** Well-known text: "WKT2_2019" (the default), "WKT2_2015", "WKT1_GDAL", or "WKT1_ESRI" as in a .prj file. */
  to_wkt(version: WktVersion = "WKT2_2019", options?: CrsTextOptions): string {
    checkValue("to_wkt", "version", version, Object.keys(WKT_WRITERS));
    const { pretty } = checkOptions("to_wkt", options, { pretty: "boolean" });
    return WKT_WRITERS[version](definitionOf(this)).format(pretty ? "" : undefined);
  }

  /** PROJJSON, as an object. */
  to_json_dict(): Record<string, unknown> {
    return writeProjJson(definitionOf(this));
  }

  /** PROJJSON, as text. */
  to_json(options?: CrsTextOptions): string {
    const { pretty } = checkOptions("to_json", options, { pretty: "boolean" });
    return JSON.stringify(this.to_json_dict(), null, pretty ? 2 : undefined);
  }

  /** A PROJ string. It cannot name most datums, so prefer `to_wkt` for storing a CRS. */
  to_proj4(): string {
    const definition = definitionOf(this);
    const text = definition.kind === "local" ? null : writeProjString(definition);
    if (text === null) throw new GeonoteError(`to_proj4: "${this.name}" has no PROJ string. Use to_wkt().`);
    return text;
  }

  /** The same as `to_string()`. */
  toString(): string {
    return this.to_string();
  }

  /** What `JSON.stringify` writes: the same as `to_string()`. */
  toJSON(): string {
    return this.to_string();
  }

  /** @internal */
  [DISPLAY](): MimeBundle {
    const [definition, label] = [this.#described(), this.#label()];
    return {
      "text/plain": describeAsText(definition, label),
      "text/html": describeAsHtml(definition, label),
    };
  }

  /** Inside an array or an object it takes one line, so that search results read as a list. @internal */
  [INSPECT](depth?: number | null, options?: { depth?: number | null }): string {
    const isNested = typeof depth === "number" && depth < (options?.depth ?? 0);
    return isNested
      ? `<CRS ${this.#label()}: ${this.name}>`
      : describeAsText(this.#described(), this.#label());
  }

  #label(): string {
    return this.#identified()?.id ?? this.#projString ?? this.name;
  }

  #described(): Definition {
    return this.#identified() ?? definitionOf(this);
  }

  #datum(): Datum | null {
    const definition = definitionOf(this);
    return definition.kind === "local" ? null : datumOf(definition);
  }

  #identified(): Definition | null {
    const definition = definitionOf(this);
    if (this.#match === undefined)
      this.#match = definition.id === undefined ? (identify(definition) ?? null) : definition;
    return this.#match;
  }
}

/** For a `crs` option, which may be left out. */
export function crsOrNull(input: CrsInput | null | undefined): CRS | null {
  return input == null ? null : CRS.from_user_input(input);
}
