import type { Value } from "../table/columns/index.js";

/** Longitude and latitude, in degrees. */
export type LonLat = [longitude: number, latitude: number];

/** The parts of a request. With `json` or `form` it is a POST. */
export interface ServiceRequest {
  /** The query string. An array repeats its name, and `undefined` is left out. */
  query?: Record<string, string | number | readonly string[] | undefined>;
  /** A body to send as JSON. */
  json?: unknown;
  /** A body to send as a multipart form. A `{ filename, text }` is a file. */
  form?: Record<string, string | { filename: string; text: string }>;
  /** Headers beside User-Agent and Content-Type. */
  headers?: Record<string, string>;
}

/** How a provider reaches its server, with the pace, retries, time-out and size limit applied. */
export interface ServiceClient {
  /** The caller's `api_key`. It is blanked out of every message. */
  readonly api_key: string | undefined;
  /** The reply from `base_url` + `path`, parsed. A status other than 2xx throws. */
  json(path: string, request?: ServiceRequest): Promise<Value>;
  /** The same, as text. */
  text(path: string, request?: ServiceRequest): Promise<string>;
}

/** What every provider says of itself. */
export interface Provider {
  /** Its name in messages and in the cache. Change it when the provider's answers change. */
  readonly name: string;
  /** Its server, unless the caller gives a `base_url`. */
  readonly base_url: string;
  /** The pace that it allows: 60 by default. */
  readonly requests_per_minute?: number;
}

/** What a geocoder found. */
export interface Place {
  /** The address as the service writes it. */
  address: string | null;
  /** Degrees east. */
  longitude: number;
  /** Degrees north. */
  latitude: number;
}

/** What narrows a search. */
export interface SearchSettings {
  /** The language of the addresses that come back, such as "de". */
  language?: string;
  /** Only these countries, by their two-letter codes. */
  countries?: readonly string[];
  /** Only within [west, south, east, north], in degrees. */
  bbox?: readonly number[];
}

/** A geocoding service of your own. Each method gives `null` when it finds nothing. */
export interface Geocoder extends Provider {
  /** Finds an address. */
  geocode?(address: string, client: ServiceClient, settings: SearchSettings): Promise<Place | null>;
  /** Finds what is at a position. */
  reverse?(position: LonLat, client: ServiceClient, settings: SearchSettings): Promise<Place | null>;
}

/** How to travel. */
export interface TravelSettings {
  /** Such as "driving-car", "cycling-regular" or "foot-walking". */
  profile: string;
  /** Left out unless the caller chose one. */
  preference?: "recommended" | "fastest" | "shortest";
  /** How many metres a point may be from a road. */
  snap_radius?: number;
}

/** A route that a router found. */
export interface Trip {
  /** Its line. */
  coordinates: LonLat[];
  /** Metres. */
  distance: number;
  /** Seconds. */
  duration: number;
}

/** A routing service of your own, for `route` and `travel_matrix`. */
export interface Router extends Provider {
  /** The route between two positions, or `null` if there is none. */
  route(from: LonLat, to: LonLat, client: ServiceClient, settings: TravelSettings): Promise<Trip | null>;
}
