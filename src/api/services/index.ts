export type { ServiceOptions } from "../../services/connect.js";
export type { GeocodeOptions, ReverseGeocodeOptions } from "../../services/geocoding/geocode.js";
export type {
  Geocoder,
  LonLat,
  Place,
  Router,
  SearchSettings,
  ServiceClient,
  ServiceRequest,
  TravelSettings,
  Trip,
} from "../../services/provider.js";
export type { IsochroneOptions } from "../../services/routing/isochrones.js";
export type { MatrixOptions, RouteOptions } from "../../services/routing/options.js";
export { geocode, read_census_results, reverse_geocode, type StreetAddress } from "./geocoding.js";
export { decode_polyline, encode_polyline, type PolylineOptions } from "./polyline.js";
export { isochrones, route, travel_matrix } from "./routing.js";
