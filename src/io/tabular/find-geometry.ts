import { CRS, type CrsInput, crsOrNull } from "../../crs/crs.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import {
  columnFromGeoJson,
  columnFromWkb,
  columnFromWkt,
  ON_INVALID,
  type OnInvalid,
} from "../../geometry/codecs/index.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError, listOf, plural, quote } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import { warn } from "../../support/warnings.js";
import { type Column, GeoColumn, isNumeric, valuesOf } from "../../table/columns/index.js";
import type { Table } from "../../table/table.js";
import { declaredCrs, featureTable } from "./assemble.js";
import { coordinatePairs, isLonLatPair } from "./coordinate-names.js";
import { fitsDegrees } from "./degrees.js";

export interface GeometryOptions {
  x?: string;
  y?: string;
  geometry?: string;
  crs?: CrsInput;
  on_invalid?: OnInvalid;
}

export const GEOMETRY_RULES: Rules<GeometryOptions> = {
  x: "string",
  y: "string",
  geometry: "string",
  crs: "any",
  on_invalid: ON_INVALID,
};

export const WKT_START =
  /^\s*(?:SRID=(\d+);\s*)?((MULTI)?(POINT|LINESTRING|POLYGON)|LINEARRING|GEOMETRYCOLLECTION)\s*(Z?M?\s*)(\(\s*[-+\d.(]|\(\s*[A-Z]{5,}|EMPTY)/i;
const HEX_WKB = /^(010[1-7]0000[028ace]0|01[\da-f]{2}0[37b]0000|00[028ace]000000[1-7])[\da-f]{8,}$/i;
const GEOMETRY_NAME = /^(the_|wkb_|wkt_)?(geom(etry)?|wkt|wkb|shape|\.?geo(json)?)(_wk[bt])?$/i;

/** Finds the geometry of a plain table: a column of WKT, WKB or GeoJSON, or a pair of coordinate columns. */
export class GeometryFinder {
  /** One name or two, or none. It is settled by the first batch. */
  private names: string[] | undefined;
  private crs: CRS | null | undefined;

  constructor(
    private readonly options: GeometryOptions,
    private readonly label: string,
    private readonly ownCrs: CRS | null = null,
  ) {
    const { x, y, geometry } = options;
    if ((x === undefined) !== (y === undefined) || (x !== undefined && geometry !== undefined)) {
      throw new GeonoteError(
        `To say where the geometry of ${label} is, give both x and y, or else geometry.`,
      );
    }
    this.names = geometry !== undefined ? [geometry] : x !== undefined ? [x, y as string] : undefined;
  }

  /** Whether the options name the columns. */
  get isDirected(): boolean {
    return (this.options.x ?? this.options.geometry) !== undefined;
  }

  apply(table: Table): Table {
    const names = (this.names ??= this.search(table));
    if (names.length === 0) {
      if (this.options.crs == null) return table;
      throw new GeonoteError(
        `${this.label} has no geometry for the crs option to describe. Name its coordinate columns with { x: ..., y: ... }; its columns are ${listOf(table.names)}.`,
      );
    }
    const geometry =
      names.length === 1 ? this.decoded(table.column(names[0]), names[0]) : this.points(table, names);
    return featureTable(
      [...table.columns].filter(([name]) => names.length === 2 || name !== names[0]),
      geometry,
      table.size,
      this.label,
    );
  }

  private search(table: Table): string[] {
    const encoded = table.names.filter((name) => {
      const value = firstValue(table.column(name));
      const isNamed = GEOMETRY_NAME.test(name);
      return value === null ? name === "geometry" : decoderOf(value, isNamed) !== undefined;
    });
    if (encoded.length > 0)
      return [
        encoded.find((name) => name === "geometry") ??
          encoded.find((name) => GEOMETRY_NAME.test(name)) ??
          encoded[0],
      ];
    const pairs = coordinatePairs(table.names);
    if (pairs.length > 1) {
      warn(
        `${this.label} has several pairs of coordinates. The points were made from the first, ${listOf(pairs[0])}; choose another as in { x: ${quote(pairs[1][0])}, y: ${quote(pairs[1][1])} }.`,
      );
    }
    const problem = pairs[0]?.map((name) => coordinateProblem(table, name)).find(Boolean);
    if (problem) warn(`${this.label} was read without geometry: ${problem}`);
    return problem ? [] : (pairs[0] ?? []);
  }

  private decoded(column: Column, name: string): GeoColumn {
    const values = valuesOf(column);
    const decode = decoderOf(firstValue(column), true) ?? columnFromWkt;
    const store = decode(values, {
      source: `${this.label}, column ${quote(name)}`,
      onInvalid: this.options.on_invalid,
    });
    const srids = new Set(values.map(sridOf).filter(Boolean));
    if (srids.size > 1)
      throw new GeonoteError(
        `${this.label}: column ${quote(name)} mixes the SRIDs ${listOf(srids)}. Read it as text with read_csv, and convert each part on its own.`,
      );
    const own = srids.size === 1 ? CRS.from_epsg([...srids][0]) : this.ownCrs;
    const crs =
      declaredCrs(own, this.options.crs, this.label) ??
      (decode === columnFromGeoJson && fitsDegrees(store) ? CRS.from_epsg(4326) : null);
    return new GeoColumn(store, (this.crs ??= crs));
  }

  private points(table: Table, names: string[]): GeoColumn {
    const problem = names.map((name) => coordinateProblem(table, name)).find(Boolean);
    if (problem) throw new GeonoteError(`${this.label}: ${problem}`);
    const [xs, ys] = names
      .map((name) => table.column(name))
      .map((column) =>
        isNumeric(column)
          ? column.numbers()
          : Float64Array.from(valuesOf(column), (value) => Number(value ?? NaN)),
      );
    const builder = new GeometryBuilder(table.size);
    for (let row = 0; row < table.size; row++) {
      if (Number.isFinite(xs[row] + ys[row])) builder.addPoint(xs[row], ys[row]);
      else builder.addMissing();
    }
    const store = builder.finish();
    const lacking = store.size - store.vertexCount;
    if (lacking > 0)
      warn(
        `${this.label} has ${plural(lacking, "row")} without ${quote(names[0])} or ${quote(names[1])}, so with no geometry.`,
      );
    if (this.crs === undefined)
      this.crs = declaredCrs(this.ownCrs, this.options.crs, this.label) ?? this.assumedCrs(store, names);
    return new GeoColumn(store, this.crs);
  }

  private assumedCrs(store: GeometryColumn, [x, y]: string[]): CRS | null {
    const isNamedSo = isLonLatPair(x, y);
    if (isNamedSo && fitsDegrees(store)) return crsOrNull(4326);
    warn(
      isNamedSo
        ? `${this.label}: ${quote(x)} and ${quote(y)} hold values that are no longitude and latitude, so the points have no CRS. If the columns are swapped, pass { x: ${quote(y)}, y: ${quote(x)}, crs: 4326 }; if they are projected, give their crs.`
        : `${this.label} does not say which CRS ${quote(x)} and ${quote(y)} are in, so the points have none. Give it as in { crs: ${fitsDegrees(store) ? "4326 } if they are longitude and latitude" : "32633 }"}.`,
    );
    return null;
  }
}

function firstValue(column: Column): unknown {
  for (let row = 0; row < column.size; row++) if (!column.isNull(row)) return column.get(row);
  return null;
}

function decoderOf(value: unknown, isNamedSo: boolean): typeof columnFromWkt | undefined {
  if (typeof value !== "string")
    return isNamedSo && typeof value === "object" && value !== null && "coordinates" in value
      ? columnFromGeoJson
      : undefined;
  if (WKT_START.test(value)) return columnFromWkt;
  if (HEX_WKB.test(value) && (isNamedSo || value.length >= 42)) return columnFromWkb;
  return value.startsWith("{") && /"(coordinates|geometries)"\s*:/.test(value) && /"type"\s*:/.test(value)
    ? columnFromGeoJson
    : undefined;
}

/** The SRID in PostGIS's extended WKT or little-endian WKB, or 0. */
function sridOf(value: unknown): number {
  if (typeof value !== "string") return 0;
  if (/^010[1-7]0000[26ae]0[\da-f]{8}/i.test(value))
    return Buffer.from(value.slice(10, 18), "hex").readUInt32LE();
  return Number(/^\s*SRID=(\d+);/i.exec(value)?.[1] ?? 0);
}

/** Text that spells numbers passes: JSON records often quote them, and a grid reference may start with 0. */
function coordinateProblem(table: Table, name: string): string | undefined {
  const column = table.column(name);
  if (isNumeric(column)) return undefined;
  const values = valuesOf(column);
  const row = values.findIndex(
    (value) =>
      value !== null &&
      typeof value !== "number" &&
      !(typeof value === "string" && /\d/.test(value) && Number.isFinite(Number(value))),
  );
  if (row < 0) return undefined;
  return `column ${quote(name)} should hold coordinates, but row ${row} has ${quote(String(values[row]))}. Correct it, list it in na_values, or give the decimal option.`;
}
