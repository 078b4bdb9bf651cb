import { didYouMean, GeonoteError, listOf, plural, quote } from "../../support/errors.js";
import { warn } from "../../support/warnings.js";

/** The position of the layer asked for by name or position. Without one it is the first, with a warning if there are more. */
export function chooseLayer(
  names: readonly string[],
  asked: string | number | undefined,
  label: string,
  option = "layer",
): number {
  if (names.length === 0) throw new GeonoteError(`${label} has no layers or tables in it.`);
  if (asked === undefined) {
    if (names.length > 1) {
      warn(
        `${label} has ${plural(names.length, option === "layer" ? "layer" : "sheet")}: ${listOf(names)}. The first was read; choose with the ${option} option.`,
      );
    }
    return 0;
  }
  let at = typeof asked === "number" ? asked : names.indexOf(asked);
  if (at < 0 && typeof asked === "string")
    at = names.findIndex((name) => name.toLowerCase() === asked.toLowerCase());
  if (names[at] !== undefined) return at;
  const wanted =
    typeof asked === "string"
      ? `${quote(asked)}.${didYouMean(asked, names)}`
      : `at position ${asked}, counting from 0.`;
  throw new GeonoteError(
    `${label} has no ${option === "layer" ? "layer" : "sheet"} ${wanted} It has ${listOf(names, 30)}.`,
  );
}
