import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions, type Rules } from "../../support/options.js";
import type { GeoColumn, Value } from "../../table/columns/index.js";
import type { RowIndex } from "../../table/row-index.js";
import type { Labelled, Table } from "../../table/table.js";
import { type Answer, askAll } from "../ask.js";
import { chooseProvider, connect, type Link, SERVICE_RULES, type ServiceOptions } from "../connect.js";
import { malformed } from "../http/faults.js";
import { isLonLat, positionsOf } from "../positions.js";
import type { Geocoder, Place, SearchSettings } from "../provider.js";
import { addressOf, oneLine } from "./addresses.js";
import { askCensus, census } from "./census.js";
import { nominatim, requirePolicy } from "./nominatim.js";
import { photon } from "./photon.js";
import { censusTable, placeTable } from "./tables.js";

/** The options of `reverse_geocode`. */
export interface ReverseGeocodeOptions extends ServiceOptions {
  /** "photon" (the default), "nominatim" (which needs `user_agent`), or your own. */
  provider?: "photon" | "nominatim" | Geocoder;
  /** The language of the addresses that come back, such as "de". */
  language?: string;
}

/** The options of `geocode`. */
export interface GeocodeOptions extends ServiceOptions, SearchSettings {
  /** "photon" (the default), "nominatim" (which needs `user_agent`), "census" for the US, or your own. */
  provider?: "photon" | "nominatim" | "census" | Geocoder;
  /** With "census": also give each match's state, county, tract and block. */
  geographies?: boolean;
}

const REVERSE_RULES: Rules<ReverseGeocodeOptions> = { provider: "any", language: "string", ...SERVICE_RULES };
const RULES: Rules<GeocodeOptions> = {
  ...REVERSE_RULES,
  countries: "names",
  bbox: "any",
  geographies: "boolean",
};

function open(call: string, options: GeocodeOptions): { provider: Geocoder; link: Link } {
  const provider = chooseProvider<Geocoder>(call, options.provider ?? "photon", {
    photon,
    nominatim,
    census,
  });
  const link = connect(call, provider, options);
  if (provider === nominatim) requirePolicy(link, options);
  return { provider, link };
}

export async function geocodeValues(
  values: readonly Value[],
  index: RowIndex,
  given?: GeocodeOptions,
): Promise<Table> {
  const call = "geocode";
  const options = checkOptions(call, given, RULES);
  const settings = searchSettings(call, options);
  const addresses = values.map((value, position) => addressOf(call, value, position));
  const { provider, link } = open(call, options);
  if (provider === census) {
    const idle = Object.entries(settings).find(([, value]) => value !== undefined);
    if (idle)
      throw new GeonoteError(`${call}: the Census geocoder has no ${idle[0]}. Drop it, or use "photon".`);
    const { geographies = false } = options;
    return censusTable(await askCensus(link, addresses, geographies), geographies, index);
  }
  if (options.geographies) throw new GeonoteError(`${call}: geographies needs { provider: "census" }.`);
  const find = provider.geocode?.bind(provider);
  if (!find) throw new GeonoteError(`${call}: the provider needs a method geocode(address, client).`);
  const answers = await askAll(
    link,
    addresses.map((address) => address && oneLine(address)),
    {
      scope: settings,
      ask: async ([address]) => [answerOf(await find(address, link.client, settings))],
    },
  );
  return placeTable(answers, index);
}

export async function reverseGeocode(
  { column, index }: Labelled<GeoColumn>,
  given?: ReverseGeocodeOptions,
): Promise<Table> {
  const call = "reverse_geocode";
  const options = checkOptions(call, given, REVERSE_RULES);
  const positions = positionsOf(call, "points", column);
  const { provider, link } = open(call, options);
  const find = provider.reverse?.bind(provider);
  if (!find)
    throw new GeonoteError(`${call}: ${provider.name} cannot find the address of a point. Use "photon".`);
  const settings = { language: options.language };
  const answers = await askAll(link, positions, {
    scope: settings,
    ask: async ([position]) => [answerOf(await find(position, link.client, settings))],
  });
  return placeTable(answers, index);
}

function searchSettings(call: string, { language, countries, bbox }: GeocodeOptions): SearchSettings {
  const codes = countries && [countries].flat().map((code) => code.toUpperCase());
  if (codes?.some((code) => !/^[A-Z]{2}$/.test(code)))
    throw new GeonoteError(`${call}: countries must be two-letter codes, such as ["GB", "IE"].`);
  const box = bbox == null ? undefined : Array.from(bbox);
  if (
    box &&
    !(
      box.length === 4 &&
      isLonLat(box.slice(0, 2)) &&
      isLonLat(box.slice(2)) &&
      box[0] < box[2] &&
      box[1] < box[3]
    )
  )
    throw new GeonoteError(
      `${call}: bbox must be [west, south, east, north] in degrees, but it is ${describeValue(bbox)}.`,
    );
  return { language, countries: codes, bbox: box };
}

function answerOf(place: Place | null): Answer<Place> {
  if (place == null) return { status: "no_match" };
  const { address, longitude, latitude } = place;
  if (!isLonLat([longitude, latitude])) throw malformed();
  return { status: "ok", value: { address: address == null ? null : String(address), longitude, latitude } };
}
