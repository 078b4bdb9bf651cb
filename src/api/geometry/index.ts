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
export {
  from_geojson,
  from_jsts,
  from_ragged_array,
  from_wkb,
  from_wkt,
  to_geojson,
  to_jsts,
  to_ragged_array,
  to_wkb,
  to_wkt,
} from "./conversions.js";
export {
  intersection_all,
  linestrings,
  nearest_points,
  points,
  polygons,
  split,
  substring,
  unary_union,
  union_all,
} from "./functions.js";
