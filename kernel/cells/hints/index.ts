import type { CheckedCell, Problem } from "../converter.js";
import { adviceFor, isSyntaxError } from "./advice.js";
import { findSlips } from "./slips.js";

export type HintedProblem = Problem & { hint?: string; isSyntax?: boolean };

/** What keeps a cell from running, in the order of its lines, with advice where there is any. */
export function problemsOf(cell: CheckedCell): HintedProblem[] {
  const { file, checker, offset } = cell;
  const hinted = (problem: Problem): HintedProblem => ({
    ...problem,
    message: gist(problem.message),
    hint: adviceFor(problem, cell),
  });
  // What follows a syntax error is mostly its echo.
  const syntax = cell.problems.find(isSyntaxError);
  if (syntax) return [{ ...hinted(syntax), isSyntax: true }];

  const slips = findSlips(file, checker).map(({ node, ...slip }) => ({
    ...slip,
    start: node.getStart() - offset,
    end: node.end - offset,
  }));
  const found = cell.problems.map(hinted);
  const problems: HintedProblem[] = [...slips, ...found.filter(({ hint }) => hint), ...found];
  const lineOf = ({ start, file: path }: Problem): string =>
    path ? `${path} ${start}` : String(file.text.slice(0, start + offset).split("\n").length);
  // One for each line: the rest usually follow from it.
  return problems
    .filter((problem, i) => problems.findIndex((other) => lineOf(other) === lineOf(problem)) === i)
    .sort((a, b) => a.start - b.start);
}

/** TypeScript gives a reason for every overload and every level of a type. A reader needs one or two. */
function gist(message: string): string {
  const reasons = message
    .split(/\n +/)
    .filter((line) => !/^(No overload matches|Overload \d|The last overload)/.test(line));
  const unknownOption = reasons
    .map((line) => /Object literal may only.*?'(.+?)' does not exist/.exec(line))
    .find(Boolean);
  if (unknownOption) return `There is no option or property '${unknownOption[1]}' here.`;
  return [...new Set(reasons)].slice(0, 3).join("\n  ") || message;
}

/** Advice on an error that was thrown while a cell ran. */
export function hintForError(error: unknown): string | undefined {
  if ((error as NodeJS.ErrnoException | undefined)?.code !== "ENOENT") return undefined;
  return `Paths start from the notebook's folder, ${process.cwd()}.`;
}
