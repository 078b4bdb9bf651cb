import { CRS, type CrsInput } from "../../crs/crs.js";
import { reprojectColumn } from "../../crs/reproject.js";
import { rowBounds, totalBounds } from "../../geometry/bounds.js";
import { appendGeoJson, type GeoJsonGeometry, rowToGeoJson } from "../../geometry/codecs/index.js";
import { GeometryBuilder } from "../../geometry/builder.js";
import { GeometryView, ROW, STORE } from "../../geometry/view.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import type { Rules } from "../../support/options.js";
import { columnFromValues, GeoColumn, type Value } from "../../table/columns/index.js";
import { formatValue } from "../../table/format.js";
import type { Table } from "../../table/table.js";
import { declaredCrs, featureTable, type NamedColumn } from "../tabular/assemble.js";
import { attributesOf, requireFinite, warnOfMeasures } from "../tabular/losses.js";
import { crsOfMember, memberOfCrs } from "./crs.js";
import { jsonObjects } from "./write.js";

/** A GeoJSON feature. */
export interface GeoJsonFeature {
  type: "Feature";
  /** The row's label, as text. */
  id?: string;
  properties: Record<string, Value>;
  geometry: GeoJsonGeometry | null;
  bbox?: number[];
}

/** A GeoJSON feature collection. */
export interface GeoJsonFeatureCollection {
  type: "FeatureCollection";
  features: GeoJsonFeature[];
  bbox?: number[];
  /** Names the CRS, unless it is longitude and latitude on WGS 84. */
  crs?: { type: "name"; properties: { name: string } };
}

/** The options of `to_json` and `to_geo_dict`. */
export interface GeoJsonOptions {
  /** Whether a missing value is written as null (the default), or its property is left out. */
  na?: "null" | "drop";
  /** Adds the bounds of each feature and of the whole. */
  show_bbox?: boolean;
  /** Leaves out the features' `id`, which is the row's label. */
  drop_id?: boolean;
  /** Reprojects to longitude and latitude, which web maps expect. */
  to_wgs84?: boolean;
}

export const GEOJSON_RULES: Rules<GeoJsonOptions> = {
  na: ["null", "drop"],
  show_bbox: "boolean",
  drop_id: "boolean",
  to_wgs84: "boolean",
};

/** A table as the text of a feature collection. */
export function collectionText(table: Table, options: GeoJsonOptions, call: string): string {
  let { store, crs } = table.geometry();
  if (options.to_wgs84) {
    if (crs === null)
      throw new GeonoteError(
        `${call}: to_wgs84 needs to know the CRS, but there is none. Declare it with set_crs(...).`,
      );
    [store, crs] = [reprojectColumn(store, crs, CRS.from_epsg(4326), { call }), null];
  }
  requireFinite(store, `${call}: GeoJSON`);
  warnOfMeasures(store, `${call}: GeoJSON`);
  const properties = jsonObjects(attributesOf(table), options.na === "drop");
  const bounds = options.show_bbox ? rowBounds(store) : null;
  const boxMember = (box: ArrayLike<number> | undefined): string =>
    box && !Number.isNaN(box[0]) ? `,"bbox":[${Array.from(box).join()}]` : "";
  const features = Array.from({ length: table.size }, (_, row) => {
    const id = options.drop_id ? "" : `"id":${JSON.stringify(formatValue(table.index.label(row)))},`;
    const geometry = JSON.stringify(rowToGeoJson(store, row));
    return `{${id}"type":"Feature","properties":${properties(row)},"geometry":${geometry}${boxMember(bounds?.subarray(4 * row, 4 * row + 4))}}`;
  });
  if (features.reduce((sum, text) => sum + text.length + 1, 0) > 530e6)
    throw new GeonoteError(
      `${call}: the GeoJSON is too long for one string. Write it with to_file("name.geojson").`,
    );
  const member = memberOfCrs(crs);
  return `{"type":"FeatureCollection","features":[${features.join()}]${boxMember(bounds ? totalBounds(store) : undefined)}${member ? `,"crs":${JSON.stringify(member)}` : ""}}`;
}

/** A table from a parsed collection, a feature, or any iterable of features. */
export function tableFromFeatures(
  input: Value,
  { crs, columns }: { crs?: CrsInput; columns?: readonly string[] },
  call: string,
): Table {
  const items = input?.type === "Feature" ? [input] : (input?.features ?? input);
  if (typeof items !== "object" || items === null || !(Symbol.iterator in items)) {
    const advice = typeof input === "string" ? " For GeoJSON text or a file, use read(...)." : "";
    throw new GeonoteError(
      `${call}: expected a FeatureCollection or an array of features, but found ${describeValue(input)}.${advice}`,
    );
  }
  const features: Value[] = [...items];
  const values = new Map<string, Value[]>(
    columns?.filter((name) => name !== "geometry").map((name) => [name, new Array(features.length)]),
  );
  features.forEach((feature, row) => {
    if (
      typeof feature !== "object" ||
      feature === null ||
      !("geometry" in feature || feature.type === "Feature")
    ) {
      throw new GeonoteError(
        `${call}: item ${row} is ${describeValue(feature)} with no "geometry". A feature is { type: "Feature", geometry, properties }.`,
      );
    }
    for (const [name, value] of Object.entries(feature.properties ?? {})) {
      if (!columns && !values.has(name)) values.set(name, new Array(features.length));
      const column = values.get(name);
      if (column) column[row] = value;
    }
  });
  const builder = new GeometryBuilder(features.length);
  const addGeometry = (row: number): void => {
    const { geometry } = features[row];
    try {
      if (geometry instanceof GeometryView) builder.addRow(geometry[STORE], geometry[ROW]);
      else appendGeoJson(builder, geometry, true);
    } catch (error) {
      throw error instanceof GeonoteError
        ? new GeonoteError(`${call}: feature ${row}: ${error.message}`)
        : error;
    }
  };
  features.forEach((_, row) => addGeometry(row));
  const label = `${call}: the collection`;
  const geometry = new GeoColumn(
    builder.finish(),
    declaredCrs(crsOfMember(input.crs, label, crs), crs, label),
  );
  return featureTable(
    Array.from(values, ([name, column]): NamedColumn => [name, columnFromValues(column)]),
    geometry,
    features.length,
    label,
  );
}
