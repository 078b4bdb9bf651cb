import { CRS, type CrsInput } from "../../crs/crs.js";
import { GeonoteError, messageOf } from "../../support/errors.js";
import type { Value } from "../../table/columns/index.js";
import { asBuffer, type ByteSource } from "../source/byte-source.js";

const TAIL_BYTES = 2 ** 16;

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

/** A `crs` member that follows the features, as GeoPandas' `to_json` puts it, for a reader that has not got there. */
export async function crsMemberAtEnd(source: ByteSource): Promise<unknown> {
  const bytes = asBuffer(await source.slice(Math.max(0, source.size - TAIL_BYTES), source.size));
  // Without its zeros, UTF-16 is legible enough.
  const tail = bytes.toString().replaceAll("\0", "");
  const at = tail.lastIndexOf('"crs"');
  try {
    // This parses only if the member belongs to the outermost object.
    return at < 0 ? undefined : JSON.parse(`{${tail.slice(at)}`).crs;
  } catch {
    return undefined;
  }
}

/** The `crs` member for a CRS, or `null` for the default. One without a code is named by its WKT, which GDAL reads too. */
export function memberOfCrs(crs: CRS | null): object | null {
  if (crs === null || crs.equals(4326)) return null;
  const id = crs.to_authority();
  const isExact = id !== null && crs.equals(id.join(":"));
  return {
    type: "name",
    properties: { name: isExact ? `urn:ogc:def:crs:${id[0]}::${id[1]}` : crs.to_wkt() },
  };
}
