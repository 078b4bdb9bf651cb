import { totalBounds } from "../../geometry/bounds.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { warn } from "../../support/warnings.js";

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

/** For a format that is in degrees by definition, but that careless writers fill with anything. */
export function warnOfImpossibleDegrees(store: GeometryColumn, label: string): void {
  if (fitsDegrees(store)) return;
  warn(
    `${label} is in a format that holds longitude and latitude, but its coordinates do not fit that. ` +
      "If they are projected, declare it with set_crs(crs, { allow_override: true }); if latitude comes first, swap them.",
  );
}
