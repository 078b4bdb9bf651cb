export type {
  GeoJsonFeature,
  GeoJsonFeatureCollection,
  GeoJsonOptions,
} from "../../io/geojson/collection.js";
export type { Source } from "../../io/source/open.js";
export { datasets } from "./datasets.js";
export { from_features, type FromFeaturesOptions } from "./features.js";
export { write_excel } from "./methods.js";
export type {
  ReadBatchesOptions,
  ReadCsvOptions,
  ReadExcelOptions,
  ReadFilters,
  ReadOptions,
  ToCsvOptions,
  ToExcelOptions,
  ToFileOptions,
} from "./options.js";
export { read_csv, read_excel } from "./read-tables.js";
export { list_layers, read, read_batches, read_file } from "./read.js";
