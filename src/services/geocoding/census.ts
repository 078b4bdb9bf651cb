import { type Answer, askAll, inGroupsOf } from "../ask.js";
import type { KnownProvider, Link } from "../connect.js";
import { malformed } from "../http/faults.js";
import type { Geocoder } from "../provider.js";
import { type Address, type AddressParts, inParts } from "./addresses.js";
import { type CensusPlace, parseCensusResults } from "./census-results.js";

const BATCH_ROWS = 10_000;
/** With this, a full batch stays under the service's 5 MB. */
const MAX_ADDRESS_BYTES = 400;

export const census: Geocoder & KnownProvider = {
  name: "the US Census geocoder",
  base_url: "https://geocoding.geo.census.gov/geocoder",
  urlVariable: "GEONOTE_CENSUS_URL",
  keyVariable: null,
  timeout: 900,
};

export function askCensus(
  link: Link,
  addresses: readonly (Address | null)[],
  geographies: boolean,
): Promise<Answer<CensusPlace>[]> {
  return askAll(
    link,
    addresses.map((address) => (address === null ? null : inParts(address))),
    {
      scope: { geographies },
      group: inGroupsOf(BATCH_ROWS),
      ask: (batch) => askBatch(link, batch, geographies),
    },
  );
}

async function askBatch(
  { client }: Link,
  batch: AddressParts[],
  geographies: boolean,
): Promise<Answer<CensusPlace>[]> {
  // The service is known to stumble on commas within fields, quoted or not.
  const field = (part: string): string => part.replace(/[\s,"]+/g, " ").trim();
  const isTooLong = (parts: AddressParts): boolean => Buffer.byteLength(parts.join()) > MAX_ADDRESS_BYTES;
  const lines = batch.flatMap((parts, at) =>
    isTooLong(parts) ? [] : `${[at + 1, ...parts.map(field)].join()}\n`,
  );
  const form = {
    addressFile: { filename: "batch.csv", text: lines.join("") },
    benchmark: "Public_AR_Current",
    ...(geographies ? { vintage: "Current_Current" } : {}),
  };
  const path = `/${geographies ? "geographies" : "locations"}/addressbatch`;
  const { rows, unreadable } = parseCensusResults(lines.length > 0 ? await client.text(path, { form }) : "");
  if (rows.length === 0 && unreadable.length > 0) throw malformed();
  const byId = new Map(rows.map(({ id, answer }) => [id, answer]));
  return batch.map((parts, at) =>
    isTooLong(parts)
      ? { status: "rejected", reason: `an address may have ${MAX_ADDRESS_BYTES} bytes at most` }
      : (byId.get(String(at + 1)) ?? { status: "failed", reason: "the row is missing from the reply" }),
  );
}
