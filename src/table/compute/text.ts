import { GeonoteError, messageOf, quote } from "../../support/errors.js";
import { type Column, columnFromValues, StringColumn, type Value } from "../columns/index.js";
import { factorize } from "../keys/factorize.js";
import { sliceRows } from "../lookup.js";

/** What `compute` gives for each text, called once for each distinct one. `sample` types a result with no values. */
export function mapText(column: StringColumn, compute: (text: string) => Value, sample: Value = ""): Column {
  const { ids, firstRows } = factorize(column);
  return columnFromValues([
    ...Array.from(firstRows, (row) => compute(column.get(row) as string)),
    sample,
  ]).take(ids);
}

/** A regular expression from a `RegExp`, from its source, or from literal text. */
export function patternOf(
  pattern: string | RegExp,
  { regex = true, ignoreCase = false, flags = "" }: { regex?: boolean; ignoreCase?: boolean; flags?: string },
  call: string,
): RegExp {
  const isText = typeof pattern === "string";
  if (!isText && typeof pattern?.source !== "string")
    throw new GeonoteError(`${call}: the pattern must be text or a regular expression.`);
  const source = !isText
    ? pattern.source
    : regex
      ? pattern.replaceAll("(?P<", "(?<")
      : pattern.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const own = isText ? "" : pattern.flags.replace(/[gy]/g, "");
  try {
    return new RegExp(source, [...new Set(own + flags + (ignoreCase ? "i" : ""))].join(""));
  } catch (error) {
    throw new GeonoteError(
      `${call}: ${quote(source)} is not a regular expression (${messageOf(error)}). Put a backslash before special characters, or look for plain text with { regex: false }.`,
    );
  }
}

/** Python's `items[start:stop:step]`. */
export function sliceOf<T>(
  items: readonly T[],
  start?: number | null,
  stop?: number | null,
  step?: number | null,
): T[] {
  return Array.from(
    sliceRows(items.length, start ?? undefined, stop ?? undefined, step ?? 1),
    (at) => items[at],
  );
}

export function strip(text: string, characters: string | undefined, ends: "start" | "end" | "both"): string {
  if (characters === undefined)
    return ends === "both" ? text.trim() : ends === "start" ? text.trimStart() : text.trimEnd();
  const letters = [...text];
  let [start, end] = [0, letters.length];
  while (ends !== "end" && start < end && characters.includes(letters[start])) start++;
  while (ends !== "start" && start < end && characters.includes(letters[end - 1])) end--;
  return letters.slice(start, end).join("");
}

/** At most `limit` cuts. With no separator it cuts at runs of white space, and ignores any at the ends. */
export function split(text: string, separator: RegExp | null, limit: number): string[] {
  if (separator === null) text = text.trimStart();
  const parts: string[] = [];
  let start = 0;
  for (const match of text.matchAll(separator ?? /\s+/g)) {
    if (parts.length >= limit) break;
    parts.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  return separator === null && start === text.length ? parts : [...parts, text.slice(start)];
}

export function capitalize(text: string): string {
  const [first = "", ...rest] = text;
  return first.toUpperCase() + rest.join("").toLowerCase();
}

/** Pads to `width` characters. In the middle, an odd one goes where Python puts it. */
export function pad(text: string, width: number, side: "left" | "right" | "both", fill: string): string {
  const missing = Math.max(0, width - [...text].length);
  const before = side === "left" ? missing : side === "right" ? 0 : (missing >> 1) + (missing & width & 1);
  return fill.repeat(before) + text + fill.repeat(missing - before);
}
