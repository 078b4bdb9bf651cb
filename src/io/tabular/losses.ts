import { crsLabel } from "../../crs/compare.js";
import { CRS } from "../../crs/crs.js";
import { reprojectColumn } from "../../crs/reproject.js";
import type { GeometryColumn } from "../../geometry/column.js";
import { GeonoteError, listOf, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";
import { type Column, type DType, TemporalColumn } from "../../table/columns/index.js";
import { parseOffset } from "../../table/time/zones.js";
import type { Table } from "../../table/table.js";
import type { NamedColumn } from "./assemble.js";
import { fitsDegrees } from "./degrees.js";

// `subject` is the call and the format, as in "to_file: GeoJSON".

/** Every column but the active geometry. */
export function attributesOf(table: Table): NamedColumn[] {
  return [...table.columns].filter(([name]) => name !== table.geometryName);
}

/** Warns of the columns whose type a format lacks, which it stores as text. */
export function warnOfTextTypes(
  columns: readonly NamedColumn[],
  lacked: readonly DType[],
  subject: string,
): void {
  const lost = columns.filter(([, column]) => lacked.includes(column.dtype));
  if (lost.length === 0) return;
  const names = lost.slice(0, 12).map(([name, column]) => `${quote(name)} (${column.dtype})`);
  warn(
    `${subject} has no type for ${names.join(", ")}${lost.length > 12 ? " and more" : ""}, so the values were written as text. GeoParquet (.parquet) keeps every type.`,
  );
}

/** Warns of the columns in a zone such as "Europe/Dublin", of which text keeps only the offsets. */
export function warnOfNamedZones(columns: readonly NamedColumn[], subject: string): void {
  const hasNamedZone = (column: Column): boolean =>
    column instanceof TemporalColumn &&
    column.dtype === "instant" &&
    Number.isNaN(parseOffset(column.timeZone));
  const names = columns.filter(([, column]) => hasNamedZone(column)).map(([name]) => name);
  if (names.length > 0)
    warn(
      `${subject} keeps each time in ${listOf(names)} with its UTC offset, but not the name of the time zone.`,
    );
}

export function warnOfMeasures(store: GeometryColumn, subject: string): void {
  if (store.m !== null)
    warn(
      `${subject} has no place for measures, so the M values were left out. GeoPackage (.gpkg) keeps them.`,
    );
}

export function requireFinite({ xy }: GeometryColumn, subject: string): void {
  for (let i = 0; i < xy.length; i++) {
    if (!Number.isFinite(xy[i]))
      throw new GeonoteError(
        `${subject} cannot hold the coordinate ${xy[i]}. Leave out such rows first, as with gdf.filter(gdf.is_valid).`,
      );
  }
}

/** The active geometry in longitude and latitude, for a format that knows nothing else. */
export function inLonLat(table: Table, subject: string): GeometryColumn {
  const { store, crs } = table.geometry();
  const target = CRS.from_epsg(4326);
  if (crs === null) {
    if (!fitsDegrees(store))
      throw new GeonoteError(
        `${subject} holds only longitude and latitude, but these geometries are not in degrees and have no CRS. Declare it with set_crs(...).`,
      );
    return store;
  }
  if (crs.equals(target)) return store;
  warn(
    `${subject} holds only longitude and latitude, so the geometries were reprojected from ${crsLabel(crs)} to EPSG:4326.`,
  );
  return reprojectColumn(store, crs, target, { call: subject });
}

/** For a format in which geometries are WKT, with no place for their CRS. */
export function warnOfLostCrs(table: Table, subject: string): void {
  const crs = table.geometryName === null ? null : table.geometry().crs;
  if (crs === null) return;
  const example = crs.to_epsg() ?? "...";
  warn(
    `${subject} keeps geometries as WKT text, without their CRS, ${crsLabel(crs)}. Read the file back with { crs: ${example} }, or write a GeoPackage (.gpkg).`,
  );
}
