import { crsLabel } from "../../crs/compare.js";
import { type CRS, type CrsInput, crsOrNull } from "../../crs/crs.js";
import { MISSING, TYPE_NAMES } from "../../geometry/types.js";
import { GeonoteError, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import type { Column, GeoColumn } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import { Table } from "../../table/table.js";

export type NamedColumn = readonly [name: string, column: Column];

/** Names without repeats: a second "a" becomes "a.1", as in pandas. */
export function distinctNames(
  names: readonly string[],
  label: string,
  reserved: readonly string[] = [],
): string[] {
  const taken = new Set([...names, ...reserved]);
  const copies = new Map(reserved.map((name) => [name, 0]));
  const renames: string[] = [];
  const distinct = names.map((name) => {
    let copy = copies.get(name) ?? -1;
    for (copy++; copy > 0 && taken.has(`${name}.${copy}`);) copy++;
    copies.set(name, copy);
    if (copy === 0) return name;
    renames.push(`${quote(name)} is now ${quote(`${name}.${copy}`)}`);
    return `${name}.${copy}`;
  });
  if (renames.length > 0)
    warn(`${label} has more than one column of the same name: ${renames.slice(0, 8).join(", ")}.`);
  return distinct;
}

/** The columns of a file, followed by its geometry, if it has one, under the name "geometry". */
export function featureTable(
  columns: readonly NamedColumn[],
  geometry: GeoColumn | null,
  size: number,
  label: string,
): Table {
  const names = distinctNames(
    columns.map(([name]) => name),
    label,
    geometry ? ["geometry"] : [],
  );
  const named = columns.map(([, column], i): NamedColumn => [names[i], column]);
  if (geometry) named.push(["geometry", geometry]);
  return new Table(named, { index: RowIndex.range(size), geometry: "geometry" });
}

/** The CRS that a file declares, or else the one in the `crs` option. They may not disagree. */
export function declaredCrs(own: CRS | null, option: CrsInput | undefined, label: string): CRS | null {
  const given = crsOrNull(option);
  if (own === null || given === null || own.equals(given)) return own ?? given;
  throw new GeonoteError(
    `${label} says that it is in ${crsLabel(own)}, but the crs option says ${crsLabel(given)}. Leave the option ` +
      "out, then call to_crs(...) to reproject, or set_crs(..., { allow_override: true }) if the file is wrong.",
  );
}

/** The type that all of a table's geometries have, such as "Point Z", or "Unknown"; `null` without geometry. */
export function geometryTypeOf(table: Table): string | null {
  if (table.geometryName === null) return null;
  const { types, z } = table.geometry().store;
  const present = [...new Set(types)].filter((type) => type !== MISSING);
  return present.length === 1 ? `${TYPE_NAMES[present[0]]}${z ? " Z" : ""}` : "Unknown";
}
