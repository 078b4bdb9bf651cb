// Completion and help, as the contents of Jupyter's replies. Jupyter counts positions in code points.
import { type Completions, continuationIndent, type TS, ts } from "./converter.js";
import type { Executor } from "./executor.js";

const codePoints = (text: string): number => [...text].length;
const positionOf = (code: string, cursor: number): number => [...code].slice(0, cursor).join("").length;

const KINDS: Record<string, string> = {
  method: "function",
  getter: "property",
  const: "instance",
  let: "instance",
  var: "instance",
  alias: "module",
};

export function complete(executor: Executor, code: string, cursor: number): object {
  const position = positionOf(code, cursor);
  const found = columnNames(executor, code, position) ?? executor.converter.complete(code, position);
  const [start, end] = [found.start, found.end].map((place) => codePoints(code.slice(0, place)));
  const types = found.matches.map(({ text, kind }) => ({ start, end, text, type: KINDS[kind] ?? kind }));
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: { _jupyter_types_experimental: types },
  };
}

/** Inside a string in `frame.method(...)`: the frame's columns, which no type knows. */
function columnNames(executor: Executor, code: string, position: number): Completions | undefined {
  const [, name, typed] =
    /([\p{L}\p{N}_$]+)\.\w+\((?:[^()"'\n]|"[^"\n]*"|'[^'\n]*')*["']([^"'\n]*)$/u.exec(
      code.slice(0, position).split("\n").at(-1)!.slice(-300),
    ) ?? [];
  const columns = name && (executor.variable(name) as { columns?: unknown } | undefined)?.columns;
  if (!Array.isArray(columns)) return undefined;
  const matches = columns
    .filter((column) => String(column).toLowerCase().startsWith(typed.toLowerCase()))
    .map((column) => ({ text: JSON.stringify(String(column)).slice(1, -1), kind: "column" }));
  return { start: position - typed.length, end: position, matches };
}

export function inspect({ converter }: Executor, code: string, cursor: number): object {
  const position = positionOf(code, cursor);
  const isOnName = /[\p{L}\p{N}_$]/u.test(code.slice(Math.max(0, position - 1), position + 1));
  const info =
    (isOnName ? converter.inspect(code, position) : undefined) ??
    converter.inspect(code, calleeEnd(code, position));
  if (!info?.displayParts?.length) return { found: false, data: {}, metadata: {} };
  const signature = ts
    .displayPartsToString(info.displayParts)
    .replace(/^\((alias|method|property)\) /, "")
    .replace(/\nimport \S+$/, "");
  const help = [ts.displayPartsToString(info.documentation), ...(info.tags ?? []).map(tagText)].filter(
    Boolean,
  );
  const data = {
    "text/plain": [signature, ...help].join("\n\n"),
    "text/markdown": [`\`\`\`typescript\n${signature}\n\`\`\``, ...help].join("\n\n"),
  };
  return { found: true, data, metadata: {} };
}

function tagText({ name, text }: TS.JSDocTagInfo): string {
  const body = ts.displayPartsToString(text);
  return name === "example" && !body.includes("```")
    ? `\`\`\`typescript\n${body}\n\`\`\``
    : `@${name} ${body}`;
}

/** The place of the name before the bracket that is open at `position`, or has just closed. */
function calleeEnd(code: string, position: number): number {
  for (let depth = 0, at = position - (code[position - 1] === ")" ? 2 : 1); at > 0; at--) {
    if (code[at] === ")") depth++;
    else if (code[at] === "(" && depth-- === 0) return at - 1;
  }
  return position;
}

export function isComplete(code: string): object {
  const indent = continuationIndent(code);
  if (indent !== undefined) return { status: "incomplete", indent };
  const { diagnostics = [] } = ts.transpileModule(code, { reportDiagnostics: true });
  if (diagnostics.length === 0) return { status: "complete" };
  const endsEarly =
    diagnostics.every(({ start = 0 }) => start >= code.trimEnd().length) && !/\n\s*\n\s*$/.test(code);
  return endsEarly ? { status: "incomplete", indent: "" } : { status: "invalid" };
}
