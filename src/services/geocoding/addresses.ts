import { describeValue, GeonoteError, listOf } from "../../support/errors.js";
import { isPlainObject } from "../../support/options.js";
import type { Value } from "../../table/columns/index.js";

/** An address in the parts that the US Census geocoder takes. */
export type AddressParts = [street: string, city: string, state: string, zip: string];

/** One line, or parts. */
export type Address = string | AddressParts;

const PART_NAMES = [
  /^(street|address)$/i,
  /^(city|town)$/i,
  /^state$/i,
  /^(zip|zip_?code|post(al)?_?code)$/i,
];

const tidy = (value: Value): string =>
  String(value ?? "")
    .replace(/\s+/g, " ")
    .trim();

/** Text, or a row with a street and perhaps a city, state and zip; `null` if it is blank. */
export function addressOf(call: string, value: Value, position: number): Address | null {
  if (value == null || typeof value === "string") return tidy(value) || null;
  if (!isPlainObject(value)) {
    throw new GeonoteError(
      `${call}: addresses must be text, but the one at position ${position} is ${describeValue(value)}. ` +
        'Convert them with astype("string").',
    );
  }
  const names = PART_NAMES.map((pattern) => Object.keys(value).find((name) => pattern.test(name)));
  if (names[0] === undefined) {
    throw new GeonoteError(
      `${call}: a table of addresses needs a column "street", and may have "city", "state" and "zip", but it has ` +
        `${listOf(Object.keys(value))}. Rename them, or pass one column, as in df.get("place").`,
    );
  }
  const [street, city, state, zip] = names.map((name) => name && value[name]);
  // A spreadsheet that took ZIP codes for numbers has dropped their leading zeros.
  const parts = [street, city, state, typeof zip === "number" ? String(zip).padStart(5, "0") : zip].map(tidy);
  return parts.some(Boolean) ? (parts as AddressParts) : null;
}

export function oneLine(address: Address): string {
  return typeof address === "string" ? address : address.filter(Boolean).join(", ");
}

/** Parts a US address, such as "1 Main St, Apt 2, Providence, RI 02912", from its end. */
export function inParts(address: Address): AddressParts {
  if (typeof address !== "string") return address;
  const domestic = address.replace(/, ?(USA?|United States( of America)?)$/i, "");
  const [, rest, zip = ""] = /^(.*?)(?:[, ]+(\d{5}(?:-\d{4})?))?$/.exec(domestic) as string[];
  const pieces = rest.split(",").map(tidy).filter(Boolean);
  const cityAndState = pieces.length > 1 ? /^(.+) ([A-Z]{2})$/.exec(pieces.at(-1) as string) : null;
  if (cityAndState) pieces.splice(-1, 1, cityAndState[1], cityAndState[2]);
  const hasState = pieces.length > 2 || (pieces.length === 2 && /^[a-z]{2}$/i.test(pieces[1]));
  const state = hasState ? (pieces.pop() as string) : "";
  const city = pieces.length > 1 ? (pieces.pop() as string) : "";
  return [pieces.join(" "), city, state, zip];
}
