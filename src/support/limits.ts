import { GeonoteError } from "./errors.js";

/** Bounds on what geonote accepts, so that a corrupt or outsized file is refused before memory runs out. */
export interface Limits {
  /** The most bytes that one compressed file or archive member may unpack to. */
  max_unpacked_bytes: number;
  /** The deepest nesting of collections, JSON values or XML elements. */
  max_nesting: number;
  /** The most bytes that the cells of one raster may take in memory. */
  max_raster_bytes: number;
}

/** The limits in force. Assign to change one: `limits.max_unpacked_bytes = 8e9`. */
export const limits: Limits = Object.seal({
  max_unpacked_bytes: 2 ** 31,
  max_nesting: 100,
  max_raster_bytes: 2 ** 31,
});

/** Throws when `amount` is over the limit. `what` starts the message: `"a.zip" unpacks to 9e9 bytes`. */
export function checkLimit(name: keyof Limits, amount: number, what: () => string): void {
  if (amount <= limits[name]) return;
  throw new GeonoteError(
    `${what()}, over the limit of ${limits[name].toLocaleString("en-US")}. If you trust the data, raise limits.${name}.`,
  );
}
