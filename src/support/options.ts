import { describeValue, didYouMean, GeonoteError, listOf, quote } from "./errors.js";

const KINDS = {
  any: ["anything", (): boolean => true],
  boolean: ["true or false", (value: unknown): boolean => typeof value === "boolean"],
  string: ["text", (value: unknown): boolean => typeof value === "string"],
  number: ["a number", (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value)],
  positive: ["a number above 0", (value: unknown): boolean => Number.isFinite(value) && Number(value) > 0],
  integer: ["a whole number", (value: unknown): boolean => Number.isInteger(value)],
  count: [
    "a whole number, 0 or more",
    (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0,
  ],
  function: ["a function", (value: unknown): boolean => typeof value === "function"],
  object: ["an object", (value: unknown): boolean => isPlainObject(value)],
  names: [
    "a name or an array of names",
    (value: unknown): boolean => [value].flat().every((name) => typeof name === "string"),
  ],
} as const;

/** What a value must be: a kind, or a list of choices. With "any", the caller checks it. */
export type Rule = keyof typeof KINDS | readonly (string | number | boolean)[];

/** One rule for each option of `T`, so that the type and the check cannot drift apart. */
export type Rules<T> = { readonly [Name in keyof T]-?: Rule };

/** Whether a value was written as `{ ... }`, rather than made by a class. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (value === null || typeof value !== "object") return false;
  // Not compared with Object.prototype, which differs from one realm to the next.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Throws unless the argument `name` of `call` follows the rule. */
export function checkValue(call: string, name: string, value: unknown, rule: Rule): void {
  if (typeof rule === "string") {
    const [expected, accepts] = KINDS[rule];
    if (accepts(value)) return;
    throw new GeonoteError(`${call}: ${name} must be ${expected}, but it is ${describeValue(value)}.`);
  }
  if (rule.includes(value as string)) return;
  const hint = typeof value === "string" ? didYouMean(value, rule.map(String)) : "";
  throw new GeonoteError(
    `${call}: ${name} must be one of ${listOf(rule, 30)}, but it is ${describeValue(value)}.${hint}`,
  );
}

/**
 * Checks a trailing options object and returns its entries. An option set to `undefined` is left out, and
 * so is `null` (Python's `None`) unless its rule is "any", so that destructuring defaults apply.
 */
export function checkOptions<T extends object>(call: string, options: T | undefined, rules: Rules<T>): T {
  if (options === undefined) return {} as T;
  const known = Object.keys(rules);
  if (!isPlainObject(options)) {
    const example = known.length > 0 ? `, such as { ${known[0]}: ... }` : "";
    throw new GeonoteError(
      `${call}: expected an options object${example}, but found ${describeValue(options)}.`,
    );
  }
  const given: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) throw unknownOption(call, name, known);
    const rule = rules[name as keyof T];
    if (value === undefined || (value === null && rule !== "any")) continue;
    checkValue(call, name, value, rule);
    given[name] = value;
  }
  return given as T;
}

function unknownOption(call: string, name: string, known: string[]): GeonoteError {
  const hint =
    name === "inplace"
      ? ` Nothing changes in place: keep the result, as in x = x.${call}(...).`
      : didYouMean(name, known);
  const choices = known.length > 0 ? `Its options are ${known.join(", ")}.` : "It takes no options.";
  return new GeonoteError(`${call} has no option ${quote(name)}.${hint} ${choices}`);
}
