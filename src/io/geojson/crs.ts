import { CRS, type CrsInput } from "../../crs/crs.js";
import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError, messageOf } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Value } from "../../table/columns/index.js";

/** The CRS in a `crs` member, from before RFC 7946. `null` if there is none, or `option` stands in for a bad one. */
export function crsOfMember(member: Value, label: string, option?: CrsInput): CRS | null {
  if (member == null) return null;
  const { name, urn, code, href } = member.properties ?? {};
  const text = String(name ?? urn ?? code ?? href ?? member);
  try {
    return CRS.from_user_input(/CRS:?84$/i.test(text) ? 4326 : text);
  } catch (error) {
    if (option != null) return null;
    throw new GeonoteError(
      `${label} names a CRS that is not understood. Give the right one in the crs option. ${messageOf(error)}`,
    );
  }
}

/** Whether every coordinate could be a longitude and a latitude. */
export function fitsDegrees(store: GeometryColumn): boolean {
  const [west, south, east, north] = totalBounds(store);
  return !(west < -361 || east > 361 || south < -90.5 || north > 90.5);
}

/** Warns, and says so, if a file that is in degrees only by default cannot be. */
export function warnUnlessDegrees(store: GeometryColumn, label: string): boolean {
  if (fitsDegrees(store)) return false;
  warn(
    `${label} names no CRS, so it is taken to be in longitude and latitude (EPSG:4326), but its coordinates ` +
      `(bounds ${totalBounds(store)
        .map((value) => Number(value.toPrecision(7)))
        .join(", ")}) do not fit that. ` +
      "If they are projected, give the crs option; if latitude comes first, swap them.",
  );
  return true;
}
