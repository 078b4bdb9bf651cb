import { readFileSync } from "node:fs";
import { inspect, types } from "node:util";
import type { CellError } from "../outputs.js";
import type { Compiled } from "./compile.js";
import type { HintedProblem } from "./hints/index.js";

const MAX_FRAMES = 6;
const MAX_PROBLEMS = 3;

const sources = new Map<string, { name: string; text: string; compiled: Compiled }>();
const awaitedAt = new WeakMap<object, Frame[]>();

interface Frame {
  id: string;
  line: number;
}

/** Remembers code that is about to run, and returns the file name that its stack frames will have. */
export function registerSource(name: string, text: string, compiled: Compiled): string {
  const id = `geonote-cell-${sources.size + 1}`;
  sources.set(id, { name, text, compiled });
  return id;
}

/** Records an `await` that an error passed through: the stack of a failed read or download does not show it. */
export function noteAwait(error: unknown, id: string, line: number): void {
  if (error instanceof Object) awaitedAt.set(error, [...(awaitedAt.get(error) ?? []), { id, line }]);
}

const styled = (code: number, text: string): string => `\x1b[${code}m${text}\x1b[0m`;
const headline = (name: string, message: string): string => `${styled(31, name)}: ${message}`;

/** What was thrown, with the lines of the user's own code that led to it, innermost first. */
export function describeError(error: unknown, hint?: string): CellError {
  const isError = types.isNativeError(error) || error instanceof Error;
  const ename = isError ? String(error.name) : "Error";
  const evalue = isError ? String(error.message) : typeof error === "string" ? error : inspect(error);
  const traceback = [headline(ename, evalue)];
  if (isError && error.name !== "GeonoteError" && error.cause instanceof Error) {
    traceback.push(`Caused by: ${error.cause.message}`);
  }
  if (hint) traceback.push(`Hint: ${hint}`);
  const places = (isError ? framesOf(error) : []).map(({ id, line }) => {
    const { name, text } = sources.get(id)!;
    return excerpt(name, text, line);
  });
  return { ename, evalue, traceback: [...traceback, ...[...new Set(places)].slice(0, MAX_FRAMES)] };
}

function framesOf(error: Error): Frame[] {
  const frames: Frame[] = [];
  for (const [, id, row, column] of String(error.stack).matchAll(
    /^ +at .*(geonote-cell-\d+):(\d+):(\d+)/gm,
  )) {
    const line = sources.get(id)?.compiled.sourceLine(Number(row) - 1, Number(column) - 1);
    if (line !== undefined) frames.push({ id, line });
  }
  return [...frames, ...(awaitedAt.get(error) ?? [])];
}

/** The problems that keep a cell from running, each with its place underlined. */
export function describeProblems(name: string, code: string, problems: HintedProblem[]): CellError {
  const ename = problems[0].isSyntax ? "SyntaxError" : "TypeError";
  const shown = problems.slice(0, MAX_PROBLEMS);
  const traceback = shown.flatMap(({ message, hint, start, end, file }, i) => {
    const text = file ? readFileSync(file, "utf8") : code;
    const before = text.slice(0, Math.max(0, Math.min(start, text.trimEnd().length))).split("\n");
    const line = text.split("\n")[before.length - 1];
    const column = before.at(-1)!.length;
    const marks = "^".repeat(Math.max(1, Math.min(end - start, line.length - column)));
    const underline = `    ${line.slice(0, column).trimStart().replace(/[^\t]/g, " ")}${styled(31, marks)}`;
    return [
      (i > 0 ? "\n" : "") + headline(ename, message),
      ...(hint ? [`Hint: ${hint}`] : []),
      `${excerpt(file ?? name, text, before.length)}\n${underline}`,
    ];
  });
  return { ename, evalue: problems[0].message, traceback };
}

function excerpt(name: string, text: string, line: number): string {
  return `  ${styled(36, `${name}, line ${line}`)}\n    ${text.split("\n")[line - 1]?.trim() ?? ""}`;
}
