export { type DecodeOptions, decodeRows, ON_INVALID, type OnInvalid } from "./decode.js";
export { appendGeoJson, columnFromGeoJson } from "./geojson-reader.js";
export { type GeoJsonGeometry, rowToGeoJson } from "./geojson-writer.js";
export {
  columnFromPackedWkb,
  columnFromWkb,
  wkbBytes,
  WkbReader,
  type WkbReadOptions,
} from "./wkb-reader.js";
export { columnToPackedWkb, type WkbWriteOptions, WkbWriter } from "./wkb-writer.js";
export { columnFromWkt, WktReader, wktText } from "./wkt-reader.js";
export { rowToWkt, type WktWriteOptions } from "./wkt-writer.js";
