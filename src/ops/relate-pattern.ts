import { describeValue, GeonoteError } from "../support/errors.js";
import { geosTexts, type Items } from "./geos/drivers.js";

/** Whether each pair's DE-9IM matrix fits a pattern. */
export function matchesPattern(pairs: Items, pattern: string): Uint8Array {
  if (typeof pattern !== "string" || !/^[012TF*]{9}$/i.test(pattern)) {
    throw new GeonoteError(
      `relate_pattern: the pattern must be nine of 0, 1, 2, T, F and *, such as "T*F**F***", but it is ${describeValue(pattern)}.`,
    );
  }
  const fits = new RegExp(pattern.toUpperCase().replaceAll("*", ".").replaceAll("T", "[012]"));
  return Uint8Array.from(geosTexts("relate_pattern", "relate", pairs), (matrix) =>
    Number(fits.test(matrix ?? "")),
  );
}
