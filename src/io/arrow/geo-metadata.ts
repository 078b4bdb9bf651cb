import type { CRS } from "../../crs/crs.js";
import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { HAS_M, HAS_Z, LINE_STRING, LINEAR_RING, MISSING, TYPE_NAMES } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { GeoColumn, Value } from "../../table/columns/index.js";
import { EXTENSION_METADATA, EXTENSION_NAME } from "./library.js";
import { NATIVE_ENCODINGS } from "./native-decode.js";
import { storedCrs } from "./stored-crs.js";

export type Metadata = ReadonlyMap<string, string>;

/** How a column holds geometries. */
export interface GeometrySpec {
  /** "wkb", "wkt" or the name of a native encoding. */
  readonly encoding: string;
  readonly crs: CRS | null;
  readonly isPlanar: boolean;
  /** The paths of the columns that hold each row's xmin, ymin, xmax and ymax. */
  readonly covering?: readonly (readonly string[])[];
}

/** The geometry columns of a file, and which is active. */
export interface GeoSchema {
  readonly specs: ReadonlyMap<string, GeometrySpec>;
  readonly primary: string | null;
}

export const BOX_SIDES = ["xmin", "ymin", "xmax", "ymax"] as const;
export const DEFAULT_CRS = "OGC:CRS84";

/** What a field's own type says of it, in the words of GeoParquet's column metadata. */
export type FieldGeometry = { encoding: string; crs?: Value; edges?: string } | undefined;

/** Reads GeoParquet's "geo" metadata, of any version. A field that it leaves out may speak for itself. */
export function geoSchemaOf(
  metadata: Metadata,
  fields: ReadonlyMap<string, FieldGeometry>,
  label: string,
): GeoSchema {
  const geo = JSON.parse(metadata.get("geo") ?? "{}");
  const specs = new Map<string, GeometrySpec>();
  for (const [name, own] of fields) {
    const entry = Object.hasOwn(geo.columns ?? {}, name) ? geo.columns[name] : own;
    if (entry === undefined) continue;
    const encoding = String(entry.encoding).toLowerCase();
    if (
      encoding !== "wkb" &&
      encoding !== "wkt" &&
      NATIVE_ENCODINGS.findIndex((known) => known.name === encoding) < 1
    ) {
      throw new GeonoteError(
        `${label} holds ${quote(name)} in the encoding ${quote(encoding)}, which geonote does not read. Save it as WKB.`,
      );
    }
    const isPlanar = (entry.edges ?? "planar") === "planar";
    if (!isPlanar) {
      warn(
        `${label} says that the edges of ${quote(name)} follow the curve of the Earth. ` +
          "They are treated as straight lines, which differ where vertices are far apart.",
      );
    }
    const box = entry.covering?.bbox;
    const crs = storedCrs(label, entry.crs === undefined ? DEFAULT_CRS : entry.crs);
    specs.set(name, { encoding, crs, isPlanar, covering: box && BOX_SIDES.map((side) => box[side]) });
  }
  const primary = [geo.primary_column, "geometry", ...specs.keys()].find((name) => specs.has(name));
  return { specs, primary: primary ?? null };
}

/** What a GeoArrow extension type says. Unlike in GeoParquet, no CRS means that it is unknown. */
export function extensionGeometry(metadata: Metadata | undefined): FieldGeometry {
  const encoding = /^(?:geoarrow|ogc)\.(?!box$)(.+)/.exec(metadata?.get(EXTENSION_NAME) ?? "")?.[1];
  if (encoding === undefined) return undefined;
  const { crs = null, edges } = JSON.parse(metadata?.get(EXTENSION_METADATA) || "{}");
  return { encoding, crs, edges };
}

export function extensionMetadata(encoding: string, crs: CRS | null): Map<string, string> {
  return new Map([
    [EXTENSION_NAME, `geoarrow.${encoding}`],
    [
      EXTENSION_METADATA,
      JSON.stringify(crs === null ? {} : { crs: crs.to_json_dict(), crs_type: "projjson" }),
    ],
  ]);
}

/** A column's entry in the "geo" metadata. `nativeType` is the type that a native encoding gives every row. */
export function columnEntry(
  { store, crs }: GeoColumn,
  nativeType: number | null,
  covering: string | null,
): object {
  const bbox = totalBounds(store);
  return {
    encoding: nativeType === null ? "WKB" : NATIVE_ENCODINGS[nativeType].name,
    crs: crs?.to_json_dict() ?? null,
    geometry_types: typeNames(store, nativeType),
    ...(bbox.every(Number.isFinite) && { bbox }),
    ...(covering !== null && {
      covering: { bbox: Object.fromEntries(BOX_SIDES.map((side) => [side, [covering, side]])) },
    }),
  };
}

/** GeoParquet 1.1 has no names for types with M, and an empty list says that the types are not known. */
function typeNames(store: GeometryColumn, nativeType: number | null): string[] {
  const names = new Set<string>();
  for (let row = 0; row < store.size; row++) {
    const type = store.types[row];
    if (type === MISSING) continue;
    if (store.dimsOf(row) & HAS_M) return [];
    const name = TYPE_NAMES[nativeType ?? (type === LINEAR_RING ? LINE_STRING : type)] as string;
    names.add((nativeType === null ? store.dimsOf(row) & HAS_Z : store.z) ? `${name} Z` : name);
  }
  return [...names].sort();
}
