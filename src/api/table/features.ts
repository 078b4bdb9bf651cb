import { columnFromGeoJson } from "../../geometry/codecs/index.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { GeoColumn, type Value } from "../../table/columns/index.js";
import { Table } from "../../table/table.js";
import { tableFromData } from "./construct.js";
import { listFrom } from "./inputs.js";

/** The geometry and then the properties of GeoJSON features. */
export function tableFromFeatures(source: Value): Table {
  const what = "from_features: the argument, unless it is a FeatureCollection,";
  const features = source?.type === "Feature" ? [source] : listFrom(source?.features ?? source, what);
  const odd = features.findIndex((feature) => feature?.geometry === undefined && feature?.type !== "Feature");
  if (odd >= 0) {
    throw new GeonoteError(
      `from_features: item ${odd} is ${describeValue(features[odd])} with no geometry, not a GeoJSON feature. For plain rows, use new DataFrame(rows).`,
    );
  }
  const properties = tableFromData(
    features.map((feature) => feature.properties ?? {}),
    {},
    "from_features",
  );
  const geometry = new GeoColumn(
    columnFromGeoJson(features.map((feature) => feature.geometry ?? null)),
    null,
  );
  return new Table([["geometry", geometry], ...properties.columns], { geometry: "geometry" });
}
