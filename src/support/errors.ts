import { distance } from "fastest-levenshtein";

/** An error in what geonote was given. Its message says what was found, what was expected and the fix. */
export class GeonoteError extends Error {
  /** Always "GeonoteError". */
  override name = "GeonoteError";
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Text in double quotes, cut short if it is long. */
export function quote(text: string, maxLength = 80): string {
  return JSON.stringify(text.length > maxLength ? `${text.slice(0, maxLength - 1)}…` : text);
}

/** A value in a few words, for the "found" part of a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the text ${quote(value)}`;
  if (typeof value === "number" || typeof value === "bigint") return `the number ${value}`;
  if (typeof value === "function") return "a function";
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof Promise) return "a Promise (is an `await` missing?)";
  if (Array.isArray(value)) return `an array of ${plural(value.length, "item")}`;
  const name: string = Object.getPrototypeOf(value)?.constructor?.name ?? "Object";
  return name === "Object" ? "an object" : `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

/** "1 row", "1,200 rows". */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en-US")} ${count === 1 ? one : many}`;
}

/** The first few items, with names quoted: `"a", "b" and 3 more`. */
export function listOf(items: Iterable<unknown>, limit = 12): string {
  const all = [...items];
  const shown = all.slice(0, limit).map((item) => (typeof item === "string" ? quote(item) : String(item)));
  return shown.join(", ") + (all.length > limit ? ` and ${all.length - limit} more` : "");
}

/** The candidate that `name` is most likely a slip for, if any is close. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  const wanted = plain(name);
  let best: string | undefined;
  let bestScore = Math.max(1, Math.floor(wanted.length * 0.4)) + 1;
  for (const candidate of candidates) {
    const other = plain(candidate);
    const overlaps =
      Math.min(wanted.length, other.length) >= 3 && (other.includes(wanted) || wanted.includes(other));
    const edits = distance(wanted, other);
    const isSwap = edits === 2 && [...wanted].sort().join() === [...other].sort().join();
    const score = Math.min(isSwap ? 1 : edits, overlaps ? 1.5 : Infinity);
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** ` Did you mean "x"?`, or nothing when no candidate is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}
