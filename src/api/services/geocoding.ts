import type { Source } from "../../io/source/open.js";
import type { GeocodeOptions, ReverseGeocodeOptions } from "../../services/geocoding/geocode.js";
import { checkOptions, isPlainObject } from "../../support/options.js";
import { type Value, valuesOf } from "../../table/columns/index.js";
import { RowIndex } from "../../table/row-index.js";
import type { DataFrame } from "../data-frame.js";
import type { GeoDataFrame } from "../geo-data-frame.js";
import { FrameBase, TABLE, wrapGeoFrame } from "../internal.js";
import type { Series } from "../series.js";
import { geometriesOf, labelledOf } from "../unwrap.js";
import type { Points } from "./routing.js";

/** An address in parts. */
export interface StreetAddress {
  /** The house number and the street. */
  street: string;
  /** The city or town. */
  city?: string;
  /** The state or region. */
  state?: string;
  /** The ZIP or postal code. */
  zip?: string | number;
}

/** One address or many: as text, in parts, or as a frame with the columns street, city, state and zip. */
export type Addresses =
  string | StreetAddress | readonly (string | StreetAddress | null)[] | Series | DataFrame;

function addressValues(addresses: unknown): [values: Value[], index: RowIndex] {
  if (addresses instanceof FrameBase) {
    const table = addresses[TABLE];
    return [Array.from({ length: table.size }, (_, row) => table.row(row)), table.index];
  }
  const list = typeof addresses === "string" || isPlainObject(addresses) ? [addresses] : addresses;
  if (Array.isArray(list)) return [list, RowIndex.range(list.length)];
  const { column, index } = labelledOf(list, "geocode: addresses");
  return [valuesOf(column), index];
}

/**
 * Finds addresses with a web service, Photon by default. It gives one row for each address, in order and with
 * the same labels: `geometry` (`null` if there is no match), `address` as the service writes it, and `status`.
 * Answers are kept on disk, so running it again asks only for what is new.
 *
 * ```ts
 * const found = await geocode(["Olympischer Platz 3, Berlin", "Trinity College, Dublin"]);
 * ```
 */
export async function geocode(addresses: Addresses, options?: GeocodeOptions): Promise<GeoDataFrame> {
  const { geocodeValues } = await import("../../services/geocoding/geocode.js");
  return wrapGeoFrame(await geocodeValues(...addressValues(addresses), options));
}

/**
 * Finds the address nearest to each point, in any CRS. The rows are like those of `geocode`: `geometry` is
 * where that address is.
 */
export async function reverse_geocode(
  points: Points,
  options?: ReverseGeocodeOptions,
): Promise<GeoDataFrame> {
  const { reverseGeocode } = await import("../../services/geocoding/geocode.js");
  return wrapGeoFrame(await reverseGeocode(geometriesOf(points, "reverse_geocode: points"), options));
}

/**
 * Reads the results file of the US Census batch geocoder, in NAD83 (EPSG:4269). Ids and codes stay text, and a
 * row without a match has a `null` geometry.
 */
export async function read_census_results(
  source: Source,
  options?: { encoding?: string },
): Promise<GeoDataFrame> {
  const call = "read_census_results";
  const { encoding } = checkOptions(call, options, { encoding: "string" });
  const { readCensusResults } = await import("../../services/geocoding/census-file.js");
  return wrapGeoFrame(await readCensusResults(call, source, encoding));
}
