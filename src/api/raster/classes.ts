import type { RasterDType } from "../../raster/cells.js";
import { countBelow } from "../../raster/algebra.js";
import { describeValue, GeonoteError } from "../../support/errors.js";
import { checkOptions } from "../../support/options.js";
import { valueTable } from "./arguments.js";

/** Options of `reclassify`. */
export interface ReclassifyOptions {
  /** With breaks: the value of each class, one more than there are breaks. `null` makes a class missing. */
  values?: readonly (number | null)[];
  /** With breaks: whether a value on a break is in the class below it, rather than the one above. */
  right?: boolean;
  /** With a table: what becomes of the values it leaves out. They are kept by default; `null` makes them missing. */
  others?: number | null;
}

const CALL = "reclassify";

function checkClasses(values: readonly unknown[]): (number | null)[] {
  const odd = values.findIndex((value) => value !== null && !Number.isFinite(value));
  if (odd < 0) return values as (number | null)[];
  throw new GeonoteError(
    `${CALL}: a class must be a number or null, but one is ${describeValue(values[odd])}.`,
  );
}

/** The function that gives each value its class, and the classes that it can give, if they are known. */
export function reclassifier(
  classes: unknown,
  options: ReclassifyOptions | undefined,
  dtype: RasterDType,
): [(value: number) => number | null, (number | null)[] | null] {
  // A float32 cell that shows as 0.1 is on the break 0.1.
  const asCell = (value: number): number => (dtype === "float32" ? Math.fround(value) : value);
  if (!Array.isArray(classes)) {
    const { others } = checkOptions<Pick<ReclassifyOptions, "others">>(`${CALL} with a table`, options, {
      others: "any",
    });
    const table = new Map(
      [...valueTable(classes, `${CALL}: a table`)].map(([from, to]) => [asCell(from), to as number | null]),
    );
    const possible = checkClasses([...table.values(), others ?? null]);
    const classOf = (value: number): number | null =>
      table.has(value) ? (table.get(value) ?? null) : others === undefined ? value : others;
    if (others !== undefined) return [classOf, possible];
    // Kept values may be any that the type holds.
    return [
      classOf,
      dtype.endsWith("8") || dtype.endsWith("16")
        ? [...possible, 2 ** parseInt(dtype.replace(/\D+/, ""))]
        : null,
    ];
  }
  const { values, right } = checkOptions<Omit<ReclassifyOptions, "others">>(`${CALL} with breaks`, options, {
    values: "any",
    right: "boolean",
  });
  if (!classes.every((value, i) => typeof value === "number" && value > (classes[i - 1] ?? -Infinity)))
    throw new GeonoteError(
      `${CALL}: breaks must be ascending numbers, as in [5, 15], but they are [${classes.join(", ")}].`,
    );
  const given = values ?? [0, ...classes.map((_, i) => i + 1)];
  if (!Array.isArray(given) || given.length !== classes.length + 1) {
    throw new GeonoteError(
      `${CALL}: values must hold ${classes.length + 1} classes, one more than the breaks, but it is ${describeValue(given)}.`,
    );
  }
  const breaks = classes.map(asCell);
  return [(value) => given[countBelow(breaks, value, !right)], checkClasses(given)];
}
