export type { GeoJsonGeometry } from "../../geometry/codecs/index.js";
export { box, collect, mapping, points_from_xy, shape } from "./creation.js";
export { Geometry } from "./geometry.js";
export {
  GeometryCollection,
  LinearRing,
  LineString,
  MultiLineString,
  MultiPoint,
  MultiPolygon,
  Point,
  Polygon,
} from "./shapes.js";
