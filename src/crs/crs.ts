import { describeValue, GeonoteError } from "../support/errors.js";
import type { AreaOfUse, AxisInfo, Ellipsoid, WktVersion } from "./info.js";

/** An EPSG code, "EPSG:4326", a URN, a PROJ string, WKT, PROJJSON (text or object) or a `CRS`. */
export type CrsInput = CRS | number | string | Readonly<Record<string, unknown>>;

const LON_LAT = /^(EPSG:4[0-9]{3}$|OGC:CRS84|GEOGC|\+proj=longlat)/;

/** A coordinate reference system. */
export class CRS {
  readonly #text: string;

  constructor(input: CrsInput) {
    if (input instanceof CRS) this.#text = input.#text;
    else if (typeof input === "object" && input !== null) {
      const id = input.id as { authority: string; code: number } | undefined;
      this.#text = id ? `${id.authority}:${id.code}` : JSON.stringify(input);
    } else if (typeof input === "number" || typeof input === "string") {
      const text = String(input).trim();
      this.#text = /CRS84$/.test(text) ? "OGC:CRS84" : text.replace(/^(.*epsg:+)?(\d+)$/i, "EPSG:$2");
    } else throw new GeonoteError(`Expected a CRS, but found ${describeValue(input)}.`);
  }
  static from_user_input(input: CrsInput): CRS {
    return input instanceof CRS ? input : new CRS(input);
  }
  static from_epsg(code: number | string): CRS {
    return new CRS(code);
  }
  get name(): string {
    return /"(.*?)"/.exec(this.#text)?.[1] ?? this.#text;
  }
  get is_geographic(): boolean {
    return LON_LAT.test(this.#text);
  }
  get is_projected(): boolean {
    return !this.is_geographic;
  }
  get axis_info(): AxisInfo[] {
    throw new GeonoteError("axis_info needs the table of coordinate systems.");
  }
  get ellipsoid(): Ellipsoid | null {
    throw new GeonoteError("ellipsoid needs the table of coordinate systems.");
  }
  get area_of_use(): AreaOfUse | null {
    return null;
  }
  get geodetic_crs(): CRS | null {
    return this.is_geographic ? this : null;
  }
  equals(other: CrsInput | null | undefined): boolean {
    const key = (crs: CRS): string => crs.#text.replace("OGC:CRS84", "EPSG:4326");
    return other != null && key(this) === key(CRS.from_user_input(other));
  }
  to_authority(): [string, string] | null {
    return /^\w+:\w+$/.test(this.#text) ? (this.#text.split(":") as [string, string]) : null;
  }
  to_epsg(): number | null {
    const id = this.to_authority();
    return id?.[0] === "EPSG" ? Number(id[1]) : null;
  }
  to_string(): string {
    return this.#text;
  }
  to_wkt(version: WktVersion = "WKT2_2019"): string {
    throw new GeonoteError(`${version} needs the table of coordinate systems.`);
  }
  to_json_dict(): Record<string, unknown> {
    throw new GeonoteError("PROJJSON needs the table of coordinate systems.");
  }
  to_json(): string {
    return JSON.stringify(this.to_json_dict());
  }
}

/** For a `crs` option, which may be left out. */
export function crsOrNull(input: CrsInput | null | undefined): CRS | null {
  return input == null ? null : CRS.from_user_input(input);
}
