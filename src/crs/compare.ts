import { GeonoteError } from "../support/errors.js";
import { warn } from "../support/warnings.js";
import type { CRS } from "./crs.js";

/** A CRS in a few words, for a message: `EPSG:2263 (NAD83 / New York Long Island (ftUS))`. */
export function crsLabel(crs: CRS): string {
  const id = crs.to_authority();
  if (id !== null) return `${id.join(":")} (${crs.name})`;
  return JSON.stringify(crs.name === "unknown" ? shortDefinition(crs) : crs.name);
}

function shortDefinition(crs: CRS): string {
  try {
    return crs.to_proj4().replace(/ \+(no_defs|type=crs)/g, "");
  } catch {
    return `${crs.to_string().slice(0, 120)}…`;
  }
}

/** Whether both are missing, or both mean the same. */
export function sameCrs(left: CRS | null, right: CRS | null): boolean {
  return left === right || (left !== null && right !== null && left.equals(right));
}

/** The CRS of what `call` makes from two layers. Different ones are an error; a missing one warns. */
export function requireSameCrs(call: string, left: CRS | null, right: CRS | null): CRS | null {
  if (sameCrs(left, right)) return left;
  if (left !== null && right !== null) {
    throw new GeonoteError(
      `${call}: the left geometries are in ${crsLabel(left)} but the right ones are in ${crsLabel(right)}, ` +
        "so their coordinates cannot be compared. Reproject one first, as in right.to_crs(left.crs).",
    );
  }
  const known = (left ?? right) as CRS;
  warn(
    `${call}: the ${left === null ? "left" : "right"} geometries have no CRS, so they are taken to be in ` +
      `${crsLabel(known)} like the others. Declare their CRS with set_crs(...).`,
  );
  return known;
}
